package learn

import (
	"bytes"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/template"
)

// form is a template in the making.
type form struct {
	group *group
	parts []part
	// hasVariant says that some messages go on below their first line, in a format where that is part of the message.
	hasVariant bool
	count      int // of the messages that it has got
	event      string
}

// part is plain text or a hole.
type part struct {
	text   string // with a space for white space
	isWord bool
	hole   *hole
}

// The symbols for the tokens between two words, beside the text of marks and units.
const (
	spaceSymbol = " "
	valueSymbol = "\x00"
	whenSymbol  = "\x01"
	restSymbol  = "\x02"
)

// gap is what one member has between two words.
type gap struct {
	symbols []string
	count   int
}

func formOf(g *group) *form {
	f := &form{group: g}
	gaps := make([][]gap, len(g.words)+1)
	longer := 0
	for _, m := range g.members {
		tokens := m.tokens
		if last := tokens[len(tokens)-1]; last.kind == rest && last.isSpaced && len(tokens) > 1 {
			tokens = tokens[:len(tokens)-1]
			longer++
		}
		for i, symbols := range symbolsOf(tokens) {
			gaps[i] = append(gaps[i], gap{symbols, m.count})
		}
	}
	for i := range gaps {
		f.addGap(gaps[i])
		if i < len(g.words) {
			f.parts = append(f.parts, part{text: g.words[i], isWord: true})
		}
	}
	if longer == len(g.members) {
		f.addSymbols([]string{spaceSymbol, restSymbol})
	}
	f.hasVariant = 0 < longer && longer < len(g.members)
	return f
}

// symbolsOf returns those before each word, and after the last. The parts of a date are one symbol.
func symbolsOf(tokens []token) [][]string {
	gaps := make([][]string, 1)
	for i := 0; i < len(tokens); i++ {
		t, symbols := tokens[i], &gaps[len(gaps)-1]
		if t.isSpaced {
			*symbols = append(*symbols, spaceSymbol)
		}
		switch length := lengthOfDate(tokens[i:]); {
		case length > 0:
			*symbols = append(*symbols, whenSymbol)
			i += length - 1
		case t.kind == word:
			gaps = append(gaps, nil)
		case t.kind == datum:
			*symbols = append(*symbols, valueSymbol)
		case t.kind == rest:
			*symbols = append(*symbols, restSymbol)
		default:
			*symbols = append(*symbols, string(t.text))
		}
	}
	return gaps
}

// lengthOfDate returns how many of some tokens make a date or a time.
func lengthOfDate(tokens []token) (length int) {
	if tokens[0].kind != when && (len(tokens) == 1 || tokens[1].kind != when || tokens[0].kind != datum || !isTime(tokens[0].text)) {
		return 0
	}
	for length = 1; length < len(tokens); length++ {
		t := tokens[length]
		isDayOrYear := t.kind == datum && len(t.text) <= len("2026") && len(bytes.Trim(t.text, "0123456789")) == 0 && tokens[0].text[0] >= 'A'
		if t.kind != when && !isDayOrYear {
			break
		}
	}
	return length
}

// addGap keeps what all members have at the start and at the end of a gap, and puts a hole for the rest.
func (f *form) addGap(gaps []gap) {
	start, end := gaps[0].symbols, gaps[0].symbols
	shortest := len(start)
	for _, g := range gaps {
		start, end, shortest = commonStart(start, g.symbols), commonEnd(end, g.symbols), min(shortest, len(g.symbols))
	}
	if !slices.ContainsFunc(gaps, func(g gap) bool { return len(g.symbols) > len(start) }) {
		f.addSymbols(start)
		return
	}
	end = end[max(0, len(start)+len(end)-shortest):]
	// Of two holes side by side, the first would get nothing.
	for len(start) > 0 && start[len(start)-1] <= restSymbol {
		start = start[:len(start)-1]
	}
	for len(end) > 0 && end[0] <= restSymbol {
		end = end[1:]
	}
	values, all, hasUnit := 0, 0, false
	for _, g := range gaps {
		middle := g.symbols[len(start) : len(g.symbols)-len(end)]
		if len(middle) == 0 || slices.Equal(middle, []string{valueSymbol}) {
			values += g.count
		}
		all, hasUnit = all+g.count, hasUnit || len(middle) > 0 && isUnit([]byte(middle[0]))
	}
	f.addSymbols(start)
	if holes := f.holes(); hasUnit && len(holes) > 0 {
		// A number whose unit varies cannot be compared.
		holes[len(holes)-1].isVague = true
	}
	f.parts = append(f.parts, part{hole: &hole{form: f, isVague: 10*values < 9*all}})
	f.addSymbols(end)
}

func (f *form) addSymbols(symbols []string) {
	for _, symbol := range symbols {
		if symbol <= restSymbol {
			f.parts = append(f.parts, part{hole: &hole{form: f, isVague: symbol != valueSymbol}})
		} else {
			f.parts = append(f.parts, part{text: symbol})
		}
	}
}

func commonStart(a, b []string) []string {
	length := 0
	for length < min(len(a), len(b)) && a[length] == b[length] {
		length++
	}
	return a[:length]
}

func commonEnd(a, b []string) []string {
	length := 0
	for length < min(len(a), len(b)) && a[len(a)-1-length] == b[len(b)-1-length] {
		length++
	}
	return a[len(a)-length:]
}

func (f *form) holes() (holes []*hole) {
	for _, p := range f.parts {
		if p.hole != nil {
			holes = append(holes, p.hole)
		}
	}
	return holes
}

// texts writes the template without its event, after its variant for longer messages if it has one.
func (f *form) texts() []string {
	var text strings.Builder
	for _, p := range f.parts {
		if p.hole == nil {
			text.WriteString(template.Escaped(p.text))
		} else {
			text.WriteString(p.hole.written())
		}
	}
	if f.hasVariant {
		return []string{text.String() + " *", text.String()}
	}
	return []string{text.String()}
}

// plainLength is how much of a message it spells out.
func (f *form) plainLength() (length int) {
	for _, p := range f.parts {
		length += len(p.text)
	}
	return length
}
