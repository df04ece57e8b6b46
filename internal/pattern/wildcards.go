package pattern

import (
	"regexp"
	"strings"
	"unicode/utf8"
)

// wildcards is the stretches between the stars of a pattern. It has at least one.
type wildcards []stretch

// stretch is the plain texts around some question marks. It has at least one.
type stretch []string

func isWildcard(c byte) bool { return c == '*' || c == '?' }

// parseWildcards takes a backslash for itself unless a wildcard follows, so that most Windows paths need no escapes.
// Before a wildcard, two backslashes are one, and an odd one makes the wildcard plain.
func parseWildcards(source string) wildcards {
	w := wildcards{{""}}
	for source != "" {
		last := &w[len(w)-1]
		text := &(*last)[len(*last)-1]
		at := strings.IndexAny(source, "*?")
		if at < 0 {
			*text += source
			break
		}
		plain := strings.TrimRight(source[:at], `\`)
		backslashes := at - len(plain)
		*text += plain + strings.Repeat(`\`, backslashes/2)
		switch {
		case backslashes%2 == 1:
			*text += source[at : at+1]
		case source[at] == '?':
			*last = append(*last, "")
		default:
			w = append(w, stretch{""})
		}
		source = source[at+1:]
	}
	return w
}

// Escaped returns wildcards that match just one text.
func Escaped(text string) string {
	var escaped strings.Builder
	backslashes := 0
	for i := range len(text) {
		if isWildcard(text[i]) {
			escaped.WriteString(strings.Repeat(`\`, backslashes+1))
		}
		backslashes++
		if text[i] != '\\' {
			backslashes = 0
		}
		escaped.WriteByte(text[i])
	}
	return escaped.String()
}

// matches takes each inner stretch at its first place, which leaves the most for the rest.
func (w wildcards) matches(text string) bool {
	text, fits := w[0].cutPrefix(text)
	if !fits || len(w) == 1 {
		return fits && text == ""
	}
	for _, inner := range w[1 : len(w)-1] {
		text, fits = inner.cutFirst(text)
		if !fits {
			return false
		}
	}
	return w[len(w)-1].isSuffix(text)
}

func (s stretch) cutPrefix(text string) (rest string, fits bool) {
	text, fits = strings.CutPrefix(text, s[0])
	for _, plain := range s[1:] {
		if !fits || text == "" {
			return "", false
		}
		_, size := utf8.DecodeRuneInString(text)
		text, fits = strings.CutPrefix(text[size:], plain)
	}
	return text, fits
}

func (s stretch) cutFirst(text string) (rest string, fits bool) {
	for {
		at := strings.Index(text, s[0])
		if at < 0 {
			return "", false
		}
		rest, fits = s.cutPrefix(text[at:])
		if fits || at == len(text) {
			return rest, fits
		}
		_, size := utf8.DecodeRuneInString(text[at:])
		text = text[at+size:]
	}
}

func (s stretch) isSuffix(text string) bool {
	text, fits := strings.CutSuffix(text, s[len(s)-1])
	for i := len(s) - 2; i >= 0; i-- {
		if !fits || text == "" {
			return false
		}
		_, size := utf8.DecodeLastRuneInString(text)
		text, fits = strings.CutSuffix(text[:len(text)-size], s[i])
	}
	return fits
}

func (w wildcards) expression() string {
	stretches := make([]string, len(w))
	for i, s := range w {
		plain := make([]string, len(s))
		for j, text := range s {
			plain[j] = regexp.QuoteMeta(text)
		}
		stretches[i] = strings.Join(plain, ".")
	}
	return `(?s)\A` + strings.Join(stretches, ".*") + `\z`
}
