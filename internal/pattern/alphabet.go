package pattern

import (
	"slices"
	"sort"
	"unicode"
	"unicode/utf16"
)

// alphabet divides the characters into classes, whose members an automaton cannot tell apart.
type alphabet struct {
	starts  []rune // of stretches, in order, from 0
	classOf []int  // by stretch
	samples []rune // by class
}

// newAlphabet is given the characters at which a class may change, and what tells the classes apart.
func newAlphabet(starts []rune, signature func(rune) string) alphabet {
	const firstSurrogate, afterSurrogates = 0xD800, 0xE000
	starts = append(starts, 0, firstSurrogate, afterSurrogates)
	slices.Sort(starts)
	starts = slices.DeleteFunc(slices.Compact(starts), func(r rune) bool { return r > unicode.MaxRune })
	a := alphabet{starts: starts}
	classes := map[string]int{}
	for _, start := range starts {
		if utf16.IsSurrogate(start) {
			// No text has one.
			a.classOf = append(a.classOf, -1)
			continue
		}
		key := signature(start)
		if _, known := classes[key]; !known {
			classes[key] = len(a.samples)
			a.samples = append(a.samples, start)
		}
		a.classOf = append(a.classOf, classes[key])
	}
	return a
}

func (a *alphabet) class(r rune) int {
	return a.classOf[sort.Search(len(a.starts), func(i int) bool { return a.starts[i] > r })-1]
}

// readable lists the characters that a person reads most easily, the plainest first.
const readable = "1234567890abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ/.-_:@+=,;!#$%&'()*<>?[]^{|}~ `\"\\"

// characters returns, for each class, so many of its members if it has them: readable ones, then other printable ones, then any.
func (a *alphabet) characters(most int) [][]rune {
	members := make([][]rune, len(a.samples))
	add := func(class int, r rune) {
		if len(members[class]) < most && !slices.Contains(members[class], r) {
			members[class] = append(members[class], r)
		}
	}
	for _, r := range readable {
		add(a.class(r), r)
	}
	// Looking this far into a stretch gets past the control characters.
	const reach = 256
	for _, mustPrint := range []bool{true, false} {
		for i, class := range a.classOf {
			end := min(unicode.MaxRune+1, a.starts[i]+reach+rune(most))
			if i+1 < len(a.starts) {
				end = min(end, a.starts[i+1])
			}
			for r := a.starts[i]; class >= 0 && r < end && len(members[class]) < most; r++ {
				if !mustPrint || unicode.IsPrint(r) {
					add(class, r)
				}
			}
		}
	}
	return members
}
