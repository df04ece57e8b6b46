package value

import (
	"bytes"
	"regexp"
	"slices"
	"strings"
)

// Oddity is a way in which a value looks damaged, if it is an identifier.
type Oddity uint8

// The oddities.
const (
	Exponent Oddity = iota + 1 // 4.00012E+15
	Decimals                   // 17.0 beside 17
	Nothing                    // NULL
	List                       // ['a', 'b']
	Lines                      // a text with a line end in it
	Extended                   // o1 (retry) beside o1
)

var (
	wordsForNothing = strings.Fields(`null none nan nil - -- n/a na #n/a undefined \n <nil> <null> (null) (none) <na> nat`)
	// Without a point or a sign, 12e4567 is as likely a hash.
	exponentForm = regexp.MustCompile(`^-?\d([.,]\d+[eE][+-]?|[eE][+-])\d{1,3}$`)
	bareExponent = regexp.MustCompile(`^\d[eE]\d{1,2}$`)
	bracketed    = regexp.MustCompile(`^(\[([\d ]*|.*[,;'"].*)\]|\(.*,.*\)|\{.*,.*\}|\{\})$`)
)

// suspectBytes marks the bytes of which an odd value has one, unless it is a word for nothing.
var suspectBytes = func() (marks [256]bool) {
	for _, c := range []byte(".,;|+[{eE\n") {
		marks[c] = true
	}
	return marks
}()

// Oddities finds the values that would be damaged as identifiers.
func (t *Texts) Oddities() map[int32]Oddity {
	odd := map[int32]Oddity{}
	for _, word := range wordsForNothing {
		for _, spelling := range []string{word, strings.ToUpper(word), strings.ToUpper(word[:1]) + word[1:], "NaN", "NaT"} {
			if number := t.Find([]byte(spelling)); number >= 0 {
				odd[number] = Nothing
			}
		}
	}
	for number := range int32(len(t.ends)) {
		text := t.Text(number)
		if t.isSet(number) || !slices.ContainsFunc(text, func(c byte) bool { return suspectBytes[c] }) {
			continue
		}
		if oddity := t.oddityOf(text); oddity != 0 {
			odd[number] = oddity
		}
	}
	return odd
}

// AddExtended adds the values that are an id with more words, as a hole makes them of a line that says more than its template.
func (t *Texts) AddExtended(odd map[int32]Oddity) {
	for number := range int32(len(t.ends)) {
		first, _, hasMore := bytes.Cut(t.Text(number), []byte(" "))
		if hasMore && odd[number] == 0 && !t.isSet(number) && bytes.ContainsAny(first, "0123456789") && t.Find(first) >= 0 {
			odd[number] = Extended
		}
	}
}

func (t *Texts) oddityOf(text []byte) Oddity {
	const longestExponent = 30 // a double has at most 17 digits
	if bytes.IndexByte(bytes.TrimSpace(text), '\n') >= 0 {
		return Lines
	}
	numeric := text[0]-'0' <= 9 || text[0] == '-'
	if numeric && len(text) < longestExponent && bytes.ContainsAny(text, "eE") && (exponentForm.Match(text) || bareExponent.Match(text)) {
		return Exponent
	}
	if whole := withoutZeros(text); len(whole) < len(text) && t.Find(whole) >= 0 {
		return Decimals
	}
	if strings.IndexByte("[({", text[0]) >= 0 && bracketed.Match(text) {
		return List
	}
	if bytes.ContainsAny(text, ",;|") {
		parts := bytes.FieldsFunc(text, func(r rune) bool { return strings.ContainsRune(",;|", r) })
		if len(parts) > 1 && slices.ContainsFunc(parts, func(part []byte) bool { return t.Find(bytes.TrimSpace(part)) >= 0 }) {
			return List
		}
	}
	return 0
}
