// Package learn finds the templates of messages, and names their events and their values.
//
// It takes two passes. In the first, a [Sample] groups the messages by their words. In the second, the [Forms] that come of it see the
// values of their holes, which shows the holes that belong together.
package learn

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/template"
)

// Sample keeps a few messages of every shape, wherever in a log they are. The zero value is ready for use.
type Sample struct {
	first       []template.Message // until the header is known
	headerParts int                // how many of the doubtful ones nearly all lines have
	isSettled   bool
	shapes      map[uint64]*shape
	tokenizer   tokenizer
	key         []byte
	seen        int
}

// shape is the messages that differ only in what are plainly values.
type shape struct {
	count    int
	first    int // the number of the first such message
	examples []example
}

type example struct {
	template.Message
	text []byte // what its template has to describe
}

const (
	// headerSample is how many messages settle what belongs to the header.
	headerSample = 2000
	// mostShapes bounds the memory and the time for a log of free text.
	mostShapes = 20_000
	// mostExamples show the values of a shape well enough to compare them with words.
	mostExamples = 8
)

var seed = maphash.MakeSeed()

// Add takes the next message, and keeps none of its bytes.
func (s *Sample) Add(message template.Message) {
	if s.isSettled {
		s.add(message)
		return
	}
	s.first = append(s.first, message.Kept())
	if len(s.first) == headerSample {
		s.settle()
	}
}

// settle leaves those parts to the header that nine lines in ten have.
func (s *Sample) settle() {
	var lengths []int
	for _, message := range s.first {
		lengths = append(lengths, len(message.Longer))
	}
	slices.Sort(lengths)
	if len(lengths) > 0 {
		s.headerParts = lengths[len(lengths)/10]
	}
	s.isSettled, s.shapes = true, map[uint64]*shape{}
	for _, message := range s.first {
		s.add(message)
	}
	s.first = nil
}

// textOf gives a message back the parts that are not the header's, as far as a template can spell them out.
func (s *Sample) textOf(message template.Message) []byte {
	text := message.Text
	for extra := len(message.Longer) - s.headerParts; extra > 0; extra-- {
		tokens := s.tokenizer.cut(message.Longer[extra-1])
		if len(tokens) > 1 && (!tokens[0].isValue() || !tokens[1].isSpaced) {
			text = message.Longer[extra-1]
			break
		}
	}
	if message.IsContinued {
		text, _, _ = bytes.Cut(text, []byte("\n"))
	}
	return text
}

func (s *Sample) add(message template.Message) {
	s.seen++
	s.key = s.key[:0]
	for _, t := range s.tokenizer.cut(s.textOf(message)) {
		if t.isSpaced {
			s.key = append(s.key, ' ')
		}
		if t.isValue() {
			s.key = append(s.key, byte(t.kind))
		} else {
			s.key = append(s.key, t.text...)
		}
	}
	if len(s.key) == 0 {
		return
	}
	hash := maphash.Bytes(seed, s.key)
	found := s.shapes[hash]
	if found == nil {
		s.makeRoom()
		found = &shape{first: s.seen}
		s.shapes[hash] = found
	}
	found.count++
	if len(found.examples) < mostExamples {
		kept := message.Kept()
		found.examples = append(found.examples, example{kept, s.textOf(kept)})
	}
}

// makeRoom forgets the rarer half of the shapes when there are too many.
func (s *Sample) makeRoom() {
	if len(s.shapes) < mostShapes {
		return
	}
	middle := s.commonestFirst()[mostShapes/2]
	maps.DeleteFunc(s.shapes, func(_ uint64, other *shape) bool { return compareShapes(other, middle) >= 0 })
}

func (s *Sample) commonestFirst() []*shape {
	return slices.SortedFunc(maps.Values(s.shapes), compareShapes)
}

func compareShapes(a, b *shape) int { return cmp.Or(b.count-a.count, a.first-b.first) }
