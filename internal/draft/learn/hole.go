package learn

import (
	"bytes"
	"hash/crc64"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logs/template"
)

// hole is one of a form, with what the second pass has shown of its values.
type hole struct {
	form    *form
	isVague bool // it holds no one value, so it gets no name

	count    int
	examples []string // the first different values
	// hashes has those of its values that lie below a bound, which two holes can compare however many they have.
	hashes map[uint64]bool
	shift  int // the bound is the largest hash, shifted by this

	// These say what all its values have in common.
	letters, unit []byte // before the first digit, and after the last
	hasOther      bool   // some value is no plain number, even without the unit
	least, most   float64

	name  string
	plain string // if it proves to be a word
	class *class
}

const (
	mostHashes    = 8192
	mostValueKept = 200
)

var hashTable = crc64.MakeTable(crc64.ECMA)

// hashOf is the same in every run, so that a log always gets the same draft.
func hashOf(text []byte) uint64 {
	const odd = 0x9E3779B97F4A7C15 // spreads the bits of short texts
	hash := crc64.Checksum(text, hashTable) * odd
	return (hash ^ hash>>32) * odd
}

func (h *hole) see(text []byte) {
	if h.isVague || len(text) == 0 {
		return
	}
	digit := bytes.IndexAny(text, "0123456789")
	number := bytes.TrimRight(text, "abcdefghijklmnopqrstuvwxyzKMGB%")
	letters, unit := bytes.TrimSuffix(text[:max(0, digit)], []byte("-")), text[len(number):]
	if h.count == 0 {
		h.letters, h.unit, h.hashes = bytes.Clone(letters), bytes.Clone(unit), map[uint64]bool{}
		h.least, h.most = math.Inf(1), math.Inf(-1)
	}
	h.count++
	if !bytes.Equal(letters, h.letters) {
		h.letters = nil
	}
	h.hasOther = h.hasOther || !bytes.Equal(unit, h.unit) || !isPlainNumber(number)
	if !h.hasOther {
		amount, _ := strconv.ParseFloat(string(number), 64)
		h.least, h.most = min(h.least, amount), max(h.most, amount)
	}
	h.remember(text)
}

// isPlainNumber is false of one with a zero in front, or with more digits than an amount has.
func isPlainNumber(text []byte) bool {
	const mostDigits = 15
	whole, fraction, hasPoint := bytes.Cut(bytes.TrimPrefix(text, []byte("-")), []byte("."))
	isDigits := func(part []byte) bool { return len(part) > 0 && len(bytes.TrimLeft(part, "0123456789")) == 0 }
	return isDigits(whole) && len(whole) <= mostDigits && (whole[0] != '0' || len(whole) == 1) && (!hasPoint || isDigits(fraction))
}

func (h *hole) remember(text []byte) {
	hash := hashOf(text)
	if hash > math.MaxUint64>>h.shift || h.hashes[hash] {
		return
	}
	h.hashes[hash] = true
	if len(h.examples) < mostValueKept {
		h.examples = append(h.examples, string(text))
	}
	if len(h.hashes) > mostHashes {
		h.shift++
		maps.DeleteFunc(h.hashes, func(hash uint64, _ bool) bool { return hash > math.MaxUint64>>h.shift })
	}
}

// distinct is about how many values it has.
func (h *hole) distinct() int { return len(h.hashes) << h.shift }

func (h *hole) isNumeric() bool { return h.count > 0 && !h.hasOther }

// isTelling reports whether its values are such that no other thing would have one by chance, as it would true, 0x0 or 1.
func (h *hole) isTelling() bool {
	const shortest = 7 // with a digit in front
	return !h.isNumeric() && slices.ContainsFunc(h.examples, func(text string) bool {
		return !isConstant([]byte(text)) && (len(text) >= shortest || !isDigit(text[0]) && text[0] != '-')
	})
}

// overlap returns how many values two holes are known to share, and of how many of the smaller one that is known.
func (h *hole) overlap(other *hole) (shared, compared int) {
	if h.distinct() > other.distinct() {
		h, other = other, h
	}
	for hash := range h.hashes {
		if hash <= math.MaxUint64>>other.shift {
			compared++
		}
		if other.hashes[hash] {
			shared++
		}
	}
	return shared, compared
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
