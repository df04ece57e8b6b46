package prose

import (
	"strings"
	"unicode"

	"github.com/agnivade/levenshtein"
)

// Similar reports whether one name could well be meant for the other: a slip, another form of the
// word, or the same word within a longer name.
func Similar(a, b string) bool {
	const shortestStem = 3   // shorter words are too often parts of others
	const longest = 100      // the distance takes quadratic time
	const lettersPerSlip = 6 // more slips make another word
	short, long := []rune(lettersOf(a)), []rune(lettersOf(b))
	if len(short) > len(long) {
		short, long = long, short
	}
	if len(short) == 0 || len(long) > longest {
		return false
	}
	if len(short) < shortestStem {
		return string(short) == string(long)
	}
	stem := 0
	for stem < len(short) && short[stem] == long[stem] {
		stem++
	}
	// create and creating share a stem, and pay and paid all but a letter of the shorter.
	isTwoThirds := 3*stem >= 2*len(short)
	sharesStem := stem > shortestStem && isTwoThirds || stem == len(short)-1 && len(long) <= len(short)+1
	isSlip := levenshtein.ComputeDistance(string(short), string(long)) <= 1+len(short)/lettersPerSlip || IsSwapOf(string(short), string(long))
	return sharesStem || isSlip || strings.Contains(string(long), string(short))
}

func lettersOf(name string) string {
	return strings.Map(func(r rune) rune {
		if !unicode.IsLetter(r) && !unicode.IsDigit(r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
}

// IsSwapOf reports whether two neighbouring letters changed places, which counts as two edits.
func IsSwapOf(a, b string) bool {
	for i := 0; len(a) == len(b) && i+1 < len(a); i++ {
		if a[i] != b[i] {
			return a[i] == b[i+1] && a[i+1] == b[i] && a[i+2:] == b[i+2:]
		}
	}
	return false
}
