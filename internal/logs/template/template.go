// Package template reads the templates of messages, such as "paid=Charged {amount} for order {order}", and fits messages to them.
package template

import (
	"bytes"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"sync"
	"unicode"
	"unicode/utf8"
)

// Template gives the messages of one form an event, and names their values.
type Template struct {
	Event string
	Holes []Hole

	pieces []piece // the text around the holes, so one more than those
	// hasPlainSpace says that a backslash has made white space part of a word.
	hasPlainSpace bool
	pairs         []byte // the places of those in its words
	expression    func() *regexp.Regexp
}

// Hole is a {name}, or a * if it has no name.
type Hole struct {
	Name       string
	Start, End int // in the template as it is written, with the braces
}

// piece is words with white space between them. One of white space alone has it after its words.
type piece struct {
	words                   [][]byte
	spaceBefore, spaceAfter bool
}

// NoEvent is how a template says that its messages are none of the declared events.
const NoEvent = "_"

// longest bounds the time for each byte of a message.
const longest = 10_000

// Parse reads EVENT=TEXT.
func Parse(written string) (*Template, error) {
	start, end, hasEvent := EventSpan(written)
	switch {
	case !hasEvent:
		return nil, errors.New(`a template has the form EVENT=TEXT, as in "paid=Charged {amount} for order {order}"`)
	case len(written) > longest:
		return nil, fmt.Errorf("a template may have %d bytes, which is the limit; put * for the rest of the text", longest)
	case !utf8.ValidString(written):
		return nil, errors.New("the template is not in UTF-8; write it so, and name the log's code page with the option `encoding`")
	}
	t := &Template{Event: written[start:end], pieces: make([]piece, 1)}
	if err := t.readText(written); err != nil {
		return nil, err
	}
	for _, p := range t.pieces {
		for _, word := range p.words {
			t.pairs = appendPairs(t.pairs, word)
		}
	}
	t.expression = sync.OnceValue(t.compile)
	return t, nil
}

// EventSpan returns where a template has the name of its event, and whether it has one.
func EventSpan(written string) (start, end int, found bool) {
	const margin = " \t`"
	left, _, found := strings.Cut(written, "=")
	start, end = len(left)-len(strings.TrimLeft(left, margin)), len(strings.TrimRight(left, margin))
	// A hole there shows that the = is part of the text.
	return start, end, found && start < end && !strings.Contains(left, "{")
}

// HolesIn returns those of a template that may be half written, as far as it can be read.
func HolesIn(written string) []Hole {
	t := &Template{pieces: make([]piece, 1)}
	_ = t.readText(written)
	return t.Holes
}

func (t *Template) readText(written string) error {
	isSpaced := false
	for at := strings.IndexByte(written, '=') + 1; at < len(written); at++ {
		c := written[at]
		switch {
		case IsSpace(c):
			isSpaced = !t.isEmpty()
			continue
		case c == '*':
			t.addHole(Hole{Start: at, End: at + 1}, isSpaced)
		case c == '{':
			hole, err := t.holeAt(written, at)
			if err != nil {
				return err
			}
			t.addHole(hole, isSpaced)
			at = hole.End - 1
		case c == '\\' && at+1 == len(written):
			return errors.New("the template ends in a backslash, which has no character to make plain; write a backslash as two")
		case c == '\\':
			at++
			t.hasPlainSpace = t.hasPlainSpace || IsSpace(written[at])
			t.addByte(written[at], isSpaced)
		default:
			t.addByte(c, isSpaced)
		}
		isSpaced = false
	}
	if t.isEmpty() {
		return fmt.Errorf("the template for %q has no text after its =; write * for any message", t.Event)
	}
	return nil
}

func (t *Template) isEmpty() bool { return t.Holes == nil && t.pieces[0].words == nil }

func (t *Template) holeAt(written string, start int) (Hole, error) {
	const advice = `write a value as {name}, and a plain brace as \{`
	inside, _, isClosed := strings.Cut(written[start+1:], "}")
	hole := Hole{Name: strings.Trim(inside, " `"), Start: start, End: start + len(inside) + len("{}")}
	switch {
	case !isClosed:
		return hole, errors.New("the template has a { that is not closed; " + advice)
	case !IsName(hole.Name):
		return hole, fmt.Errorf("the template has %q, which is no name; %s", written[hole.Start:hole.End], advice)
	case slices.ContainsFunc(t.Holes, func(other Hole) bool { return other.Name == hole.Name }):
		return hole, fmt.Errorf("the template has {%s} twice, and an event has one value for it; write * for one of them", hole.Name)
	}
	return hole, nil
}

// IsName reports whether a hole can have a name.
func IsName(name string) bool {
	isOther := func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) && !strings.ContainsRune("_-. ", r)
	}
	return name != "" && !strings.ContainsFunc(name, isOther)
}

func (t *Template) addHole(hole Hole, isSpaced bool) {
	t.pieces[len(t.Holes)].spaceAfter = isSpaced
	t.Holes, t.pieces = append(t.Holes, hole), append(t.pieces, piece{})
}

func (t *Template) addByte(c byte, isSpaced bool) {
	p := &t.pieces[len(t.Holes)]
	if p.words == nil {
		p.spaceBefore = isSpaced
	}
	if p.words == nil || isSpaced {
		p.words = append(p.words, nil)
	}
	last := len(p.words) - 1
	p.words[last] = append(p.words[last], c)
}

// IsSpace reports whether a space in a template matches a byte.
func IsSpace(c byte) bool { return c == ' ' || c-'\t' <= '\r'-'\t' }

var escapes = strings.NewReplacer(`\`, `\\`, `{`, `\{`, `*`, `\*`)

// Escaped returns a text as a template writes it to mean just that.
func Escaped(text string) string { return escapes.Replace(text) }

// anyMessage returns one that only a template fits which fits all of this one's. No word has the byte that it puts for a hole, so only a
// hole can take that, and that would take any other text as well.
func (t *Template) anyMessage() (message []byte) {
	const anything = 0xFF
	for i, p := range t.pieces {
		if i > 0 {
			message = append(message, anything)
		}
		message = p.appendTo(message, " ", func(word string) string { return word })
	}
	return message
}

// appendTo writes a piece out, with a text for each run of white space.
func (p piece) appendTo(text []byte, space string, spell func(word string) string) []byte {
	for i, word := range p.words {
		if i > 0 || p.spaceBefore {
			text = append(text, space...)
		}
		text = append(text, spell(string(word))...)
	}
	if p.spaceAfter {
		text = append(text, space...)
	}
	return text
}

// beginsWithText reports whether a template says something of a message's first word.
func (t *Template) beginsWithText() bool {
	for _, p := range t.pieces {
		if p.words != nil || p.spaceAfter {
			return p.words != nil && !p.spaceBefore
		}
	}
	return false
}

func (t *Template) hasWords() bool {
	return slices.ContainsFunc(t.pieces, func(p piece) bool { return p.words != nil })
}

func (t *Template) endsInHole() bool { return t.pieces[len(t.Holes)].words == nil }

// beginsLike reports whether a message has the first two words of a template, or its only one before a hole, in either case.
func (t *Template) beginsLike(message []byte) bool {
	words := t.pieces[0].words
	for _, word := range words[:min(len(words), 2)] {
		message = bytes.TrimLeft(message, " \t")
		if len(message) < len(word) || !bytes.EqualFold(message[:len(word)], word) {
			return false
		}
		message = message[len(word):]
	}
	return words != nil
}
