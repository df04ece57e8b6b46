package template

import (
	"bytes"
	"regexp"
	"slices"
)

// A hole takes any text, so the first place where the next piece occurs is always right, and no choice is ever taken back. The time is
// therefore linear in the message. A regular expression means the same, but is far slower.

// Fits reports whether a whole message fits. If so, values has the text of each hole.
func (t *Template) Fits(message []byte, values [][]byte) bool {
	if t.hasPlainSpace {
		return t.fitsExpression(message, values)
	}
	s := scan{text: message, takesWholeRuns: true}
	if s.fits(t, values) {
		return true
	}
	// Two spaces of the template may have to share a run, around a hole that holds nothing.
	sparing := scan{text: message}
	return s.hasTakenMore && sparing.fits(t, values) && t.fitsExpression(message, values)
}

// scan is one pass over a message.
type scan struct {
	text []byte
	at   int
	// takesWholeRuns says how much white space a space before a hole takes: all, or as little as it can.
	takesWholeRuns bool
	hasTakenMore   bool
}

func (s *scan) fits(t *Template, values [][]byte) bool {
	first, last := &t.pieces[0], &t.pieces[len(t.Holes)]
	if first.words == nil {
		s.takeRestOfRun()
	} else if !s.take(first, s.endOfRun(0)) {
		return false
	}
	end := s.startOfRun(len(s.text))
	if t.Holes == nil {
		return s.at == end
	}
	if last.words != nil && !s.endsWith(last, end) {
		return false
	}
	for i := 1; i < len(t.Holes); i++ {
		start := s.at
		found := s.find(&t.pieces[i])
		if found < 0 {
			return false
		}
		values[i-1] = s.text[start:found]
	}
	end = s.startOfLast(last, max(end, s.at))
	if end < 0 {
		return false
	}
	values[len(t.Holes)-1] = s.text[s.at:end]
	return true
}

func (s *scan) endOfRun(at int) int {
	for at < len(s.text) && IsSpace(s.text[at]) {
		at++
	}
	return at
}

// startOfRun goes back no further than the scan has come.
func (s *scan) startOfRun(at int) int {
	for at > s.at && IsSpace(s.text[at-1]) {
		at--
	}
	return at
}

func (s *scan) takeRestOfRun() {
	if !s.takesWholeRuns {
		return
	}
	end := s.endOfRun(s.at)
	s.hasTakenMore, s.at = s.hasTakenMore || end > s.at, end
}

// take goes past a piece if its words begin at an offset.
func (s *scan) take(p *piece, at int) bool {
	for i, word := range p.words {
		start := at
		if i > 0 {
			start = s.endOfRun(at)
		}
		if i > 0 && start == at || !bytes.HasPrefix(s.text[start:], word) {
			return false
		}
		at = start + len(word)
	}
	if !p.spaceAfter {
		s.at = at
		return true
	}
	if at == len(s.text) || !IsSpace(s.text[at]) {
		return false
	}
	s.at = at + 1
	s.takeRestOfRun()
	return true
}

// find goes past the next place of a piece, and returns where that begins, or -1.
func (s *scan) find(p *piece) int {
	for from := s.at; from <= len(s.text); from++ {
		if p.words != nil {
			offset := bytes.Index(s.text[from:], p.words[0])
			if offset < 0 {
				break
			}
			from += offset
		}
		start := from
		if p.spaceBefore {
			start = s.startOfRun(from)
		}
		if (start < from || !p.spaceBefore) && s.take(p, from) {
			return start
		}
	}
	return -1
}

// endsWith rules out most messages before any search.
func (s *scan) endsWith(last *piece, end int) bool {
	return bytes.HasSuffix(s.text[:end], last.words[len(last.words)-1])
}

// startOfLast returns where the last piece begins if it ends at an offset, or -1.
func (s *scan) startOfLast(p *piece, end int) int {
	for i, word := range slices.Backward(p.words) {
		if !bytes.HasSuffix(s.text[s.at:end], word) {
			return -1
		}
		end -= len(word)
		if i == 0 && !p.spaceBefore {
			break
		}
		start := s.startOfRun(end)
		if start == end {
			return -1
		}
		end = start
	}
	return end
}

func (t *Template) compile() *regexp.Regexp {
	const space = `[\t-\r ]`
	text := []byte(`(?s)^` + space + `*`)
	for i, p := range t.pieces {
		if i > 0 {
			text = append(text, `(.*?)`...)
		}
		text = p.appendTo(text, space+`+`, regexp.QuoteMeta)
	}
	return regexp.MustCompile(string(text) + space + `*$`)
}

func (t *Template) fitsExpression(message []byte, values [][]byte) bool {
	groups := t.expression().FindSubmatch(message)
	if groups == nil {
		return false
	}
	copy(values, groups[1:])
	return true
}
