// Package learn finds the templates of messages, and names their events and their values.
//
// It cuts each message into words and values (tokens.go), groups the messages by their words (groups.go), and makes a template of each group
// (form.go). It then fits the messages to those, and the values that the holes get show which of them belong together (join.go).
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
	messages    []template.Message // the first ones, and the examples among the rest
	size        int                // of those, in bytes
	headerParts int                // how many of the doubtful ones nearly all lines have
	isSettled   bool
	shapes      map[uint64]*shape
	tokenizer   tokenizer
	key         []byte
	seen        int
}

// shape is the messages that differ only in what are plainly values.
type shape struct {
	count   int
	first   int // the number of the first such message
	example example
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
	// mostKept is the bytes of messages whose values are compared.
	mostKept = 16 << 20
	// mostExamples of a shape are kept even beyond that.
	mostExamples = 8
)

var seed = maphash.MakeSeed()

// Add takes the next message, and keeps none of its bytes.
func (s *Sample) Add(message template.Message) {
	isExample := s.isSettled && s.add(message)
	if s.size < mostKept || isExample && s.size < 2*mostKept {
		const overhead = 100
		s.messages, s.size = append(s.messages, s.pared(message)), s.size+len(message.Text)+overhead
	}
	if !s.isSettled && (len(s.messages) == headerSample || s.size >= mostKept) {
		s.settle()
	}
}

// pared returns a copy without the parts that are known to be the header's.
func (s *Sample) pared(message template.Message) template.Message {
	message.Longer = message.Longer[:max(0, len(message.Longer)-s.headerParts)]
	return message.Kept()
}

// settle leaves those parts to the header that nine lines in ten have.
func (s *Sample) settle() {
	var lengths []int
	for _, message := range s.messages {
		lengths = append(lengths, len(message.Longer))
	}
	slices.Sort(lengths)
	if len(lengths) > 0 {
		s.headerParts = lengths[len(lengths)/10]
	}
	s.isSettled, s.shapes = true, map[uint64]*shape{}
	for _, message := range s.messages {
		s.add(message)
	}
}

// textOf gives a message back the parts that are not the header's, as far as a template can spell them out.
func (s *Sample) textOf(message template.Message) []byte {
	text := message.Text
	for extra := len(message.Longer) - s.headerParts; extra > 0; extra-- {
		tokens := s.tokenizer.cut(message.Longer[extra-1])
		mayBeHole := extra == 1 && template.LeadingValue(message.Longer[0]) != nil
		if len(tokens) > 1 && (!tokens[0].isValue() || !tokens[1].isSpaced || mayBeHole) {
			text = message.Longer[extra-1]
			break
		}
	}
	if message.IsContinued {
		text, _, _ = bytes.Cut(text, []byte("\n"))
	}
	return text
}

// add reports whether a message has become an example.
func (s *Sample) add(message template.Message) bool {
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
		return false
	}
	hash := maphash.Bytes(seed, s.key)
	found := s.shapes[hash]
	if found == nil {
		s.makeRoom()
		found = &shape{first: s.seen}
		s.shapes[hash] = found
	}
	found.count++
	if found.count == 1 {
		kept := message.Kept()
		found.example = example{kept, s.textOf(kept)}
	}
	return found.count <= mostExamples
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
