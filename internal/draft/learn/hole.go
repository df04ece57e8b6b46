package learn

import (
	"bytes"
	"math"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logs/template"
)

// hole is one of a form, with what is known of its values.
type hole struct {
	form    *form
	isVague bool // it holds no one value, so it gets no name

	count    int
	examples []string // the first different values
	distinct int
	shared   map[*hole]int // how many values it has in common with others

	// These say what all its values have in common.
	letters, unit []byte // before the first digit, and after the last
	hasOther      bool   // some value is no plain number, even without the unit
	hasPhrases    bool   // some value has several words
	least, most   float64

	name  string
	plain string // if it proves to be a word
	class *class
}

// holders has the holes that have had a value.
type holders map[string][]*hole

const (
	mostExampleValues = 200
	// mostHolders of one value bound the time. One that is everywhere tells nothing.
	mostHolders = 200
)

func (h *hole) see(text []byte, holders holders) {
	if h.isVague || len(text) == 0 {
		return
	}
	h.count++
	others := holders[string(text)]
	if slices.Contains(others, h) {
		return
	}
	h.describe(text)
	if len(others) == mostHolders {
		return
	}
	for _, other := range others {
		h.shared[other]++
	}
	holders[string(text)] = append(others, h)
}

// describe takes a value that is new to it.
func (h *hole) describe(text []byte) {
	digit := bytes.IndexAny(text, "0123456789")
	number := bytes.TrimRight(text, "abcdefghijklmnopqrstuvwxyzKMGB%")
	letters, unit := bytes.TrimSuffix(text[:max(0, digit)], []byte("-")), text[len(number):]
	if h.distinct == 0 {
		h.letters, h.unit, h.shared = letters, unit, map[*hole]int{}
		h.least, h.most = math.Inf(1), math.Inf(-1)
	}
	if !bytes.Equal(letters, h.letters) {
		h.letters = nil
	}
	h.hasOther = h.hasOther || !bytes.Equal(unit, h.unit) || !IsPlainNumber(number)
	if !h.hasOther {
		amount, _ := strconv.ParseFloat(string(number), 64)
		h.least, h.most = min(h.least, amount), max(h.most, amount)
	}
	if len(h.examples) < mostExampleValues {
		h.examples = append(h.examples, string(text))
	}
	h.hasPhrases = h.hasPhrases || bytes.IndexByte(text, ' ') >= 0
	h.distinct++
}

// IsPlainNumber is false of one with a zero in front, or with more digits than an amount has.
func IsPlainNumber(text []byte) bool {
	const mostDigits = 15
	whole, fraction, hasPoint := bytes.Cut(bytes.TrimPrefix(text, []byte("-")), []byte("."))
	isDigits := func(part []byte) bool {
		return len(part) > 0 && !slices.ContainsFunc(part, func(c byte) bool { return !isDigit(c) })
	}
	return isDigits(whole) && len(whole) <= mostDigits && (whole[0] != '0' || len(whole) == 1) && (!hasPoint || isDigits(fraction))
}

func (h *hole) isNumeric() bool { return h.count > 0 && !h.hasOther }

// isTelling reports whether its values are such that no other thing would have one by chance, as it would true, 0x0 or 1.
func (h *hole) isTelling() bool {
	const shortest = 7 // with a digit in front
	return !h.isNumeric() && slices.ContainsFunc(h.examples, func(text string) bool {
		return !isConstant([]byte(text)) && (len(text) >= shortest || !isDigit(text[0]) && text[0] != '-')
	})
}

// overlap returns how many values two holes share, and how many the smaller one has.
func (h *hole) overlap(other *hole) (shared, of int) {
	return h.shared[other] + other.shared[h], min(h.distinct, other.distinct)
}

func (h *hole) written() string {
	switch {
	case h.plain != "":
		return template.Escaped(h.plain)
	case h.name == "":
		return "*"
	case h.isNumeric():
		return "{" + h.name + "}" + string(h.unit)
	}
	return "{" + h.name + "}"
}
