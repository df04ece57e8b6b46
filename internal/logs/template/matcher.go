package template

import (
	"bytes"
	"slices"
)

// Message is the text that templates are tried on.
type Message struct {
	Text []byte
	// Longer has the text with more and more of those last parts of its header that may as well be its own beginning.
	Longer [][]byte
	// IsContinued says that it goes on in lines that were written below it, such as a stack trace.
	IsContinued bool
}

// Matcher finds the first of some templates that fits. It is not safe for concurrent use.
type Matcher struct {
	Templates []*Template

	byFirstByte       [256][]int // those that a message with such a beginning may fit, in order
	spellingOut       [256][]int // those of them that say something of its first word
	beginningWithHole []int      // and have some word
	values, spare     [][]byte
}

// None stands for no template.
const None = -1

// NewMatcher keeps the order of the templates.
func NewMatcher(templates []*Template) *Matcher {
	m := &Matcher{Templates: templates}
	for index, t := range templates {
		if len(t.Holes) > len(m.values) {
			m.values, m.spare = make([][]byte, len(t.Holes)), make([][]byte, len(t.Holes))
		}
		words := t.pieces[0].words
		if words == nil && t.hasWords() {
			m.beginningWithHole = append(m.beginningWithHole, index)
		}
		for c := range m.byFirstByte {
			if words != nil && !t.hasPlainSpace && words[0][0] != byte(c) {
				continue
			}
			m.byFirstByte[c] = append(m.byFirstByte[c], index)
			if t.beginsWithText() {
				m.spellingOut[c] = append(m.spellingOut[c], index)
			}
		}
	}
	return m
}

// Fit returns the index of the first template that fits, or None. The values of its holes are valid until the next call.
func (m *Matcher) Fit(message Message) (index int, values [][]byte) {
	var pairs pairSet
	pairs.add(message.Text)
	index = len(m.Templates)
	for _, candidate := range m.candidates(message.Text) {
		if pairs.hasAll(m.Templates[candidate].pairs) && m.fits(candidate, message.Text, message.IsContinued) {
			index = candidate
			break
		}
	}
	for _, longer := range message.Longer {
		index = m.fitLonger(longer, message.IsContinued, index)
	}
	if len(message.Longer) > 0 && (index == len(m.Templates) || m.Templates[index].pieces[0].words == nil) {
		index = m.fitLostValue(message, &pairs, index)
	}
	if index == len(m.Templates) {
		return None, nil
	}
	return index, m.values[:len(m.Templates[index].Holes)]
}

// fitLonger returns an earlier template than the best so far if one spells out the start of a text, and else that best one with its values.
func (m *Matcher) fitLonger(text []byte, isContinued bool, best int) int {
	for _, candidate := range m.spellingOut[text[0]] {
		if candidate >= best {
			break
		}
		if m.Templates[candidate].fitsLines(text, isContinued, m.spare) {
			m.values, m.spare = m.spare, m.values
			return candidate
		}
	}
	return best
}

// fitLostValue is fitLonger for a template that begins with a hole, where the header has taken just the value of that.
// It is not tried if a template fits the first word of the message.
func (m *Matcher) fitLostValue(message Message, pairs *pairSet, best int) int {
	text := message.Longer[0]
	if len(m.beginningWithHole) == 0 || m.beginningWithHole[0] >= best {
		return best
	}
	first := LeadingValue(text)
	pairs.add(text[:len(text)-len(message.Text)])
	for _, candidate := range m.beginningWithHole {
		if candidate >= best || first == nil {
			break
		}
		t := m.Templates[candidate]
		if pairs.hasAll(t.pairs) && t.fitsLines(text, message.IsContinued, m.spare) && len(m.spare[0]) == len(first) {
			m.values, m.spare = m.spare, m.values
			return candidate
		}
	}
	return best
}

// LeadingValue returns the first word of a header's last part if that may as well be a value, as bob.smith and o12 may.
func LeadingValue(part []byte) []byte {
	word, _, _ := bytes.Cut(part, []byte(" "))
	isMarked := slices.ContainsFunc(word, func(c byte) bool { return c == '.' || c-'0' <= 9 })
	if !isMarked || word[0] == '[' || word[len(word)-1] == ':' {
		return nil
	}
	return word
}

// AlsoFits reports whether a template would fit a message if it came first. It ends the values of Fit.
func (m *Matcher) AlsoFits(index int, message Message) bool {
	fitsLonger := func(longer []byte) bool { return m.fits(index, longer, message.IsContinued) }
	return fitsLonger(message.Text) || m.Templates[index].beginsWithText() && slices.ContainsFunc(message.Longer, fitsLonger)
}

// Hider returns an earlier template that fits every message that one fits, or None. It may miss an odd case, but never names a wrong one.
func (m *Matcher) Hider(index int) int {
	t := m.Templates[index]
	message := t.anyMessage()
	for _, earlier := range m.candidates(message) {
		if earlier < index && !t.hasPlainSpace && !m.Templates[earlier].hasPlainSpace && m.fits(earlier, message, false) {
			return earlier
		}
	}
	return None
}

// Knows reports whether a text plainly is a message: it fits a template that begins with a word, or with a value of one word.
func (m *Matcher) Knows(text []byte) bool {
	return slices.ContainsFunc(m.candidates(text), func(index int) bool {
		t := m.Templates[index]
		if t.pieces[0].words != nil {
			return t.Fits(text, m.spare)
		}
		return t.Holes[0].Name != "" && t.hasWords() && t.Fits(text, m.spare) && isOneWord(m.spare[0])
	})
}

func (m *Matcher) candidates(text []byte) []int {
	for _, c := range text {
		if !IsSpace(c) {
			return m.byFirstByte[c]
		}
	}
	return m.byFirstByte[' ']
}

func (m *Matcher) fits(index int, text []byte, isContinued bool) bool {
	return m.Templates[index].fitsLines(text, isContinued, m.values)
}

// fitsLines tries the first line of a continued message before all of it, so that a stack trace neither hides an event nor becomes part of an id.
func (t *Template) fitsLines(text []byte, isContinued bool, values [][]byte) bool {
	if !isContinued {
		return t.Fits(text, values)
	}
	firstLine, _, _ := bytes.Cut(text, []byte("\n"))
	if t.Fits(firstLine, values) && (!t.endsInHole() || isOneWord(values[len(t.Holes)-1])) {
		return true
	}
	return t.Fits(text, values)
}

func isOneWord(text []byte) bool { return len(text) > 0 && !slices.ContainsFunc(text, IsSpace) }
