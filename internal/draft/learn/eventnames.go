package learn

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// nameEvents takes the commonest first, so that those get the shortest names.
func (n *namer) nameEvents(forms []*form) {
	shorts, words := make([]string, len(forms)), make([][]string, len(forms))
	for i, f := range forms {
		var length int
		words[i], length = f.tellingWords()
		shorts[i] = cmp.Or(strings.Join(words[i][:length], "_"), "other")
	}
	for i, f := range forms {
		var namesakes []string // the words of those that would have the same name
		for j := range forms {
			if j != i && shorts[j] == shorts[i] {
				namesakes = append(namesakes, words[j]...)
			}
		}
		f.event = n.fresh(n.toldApart(shorts[i], words[i], namesakes))
	}
}

// toldApart adds to a name a word that its namesakes lack, so that no event seems to stand for the others too. Without such a word it
// keeps the name, or says which of theirs it lacks.
func (n *namer) toldApart(name string, words, namesakes []string) string {
	var names []string
	for _, word := range words {
		if namesakes != nil && !slices.Contains(namesakes, word) {
			names = append(names, name+"_"+word)
		}
	}
	names = append(names, name)
	for _, word := range namesakes {
		if !slices.Contains(words, word) {
			names = append(names, name+"_no_"+word)
		}
	}
	if free := slices.IndexFunc(names, n.isFree); free >= 0 {
		return names[free]
	}
	return name + "_event"
}

// tellingWords returns the words that may be in the name of the event, the best first, and how many of them are enough.
func (f *form) tellingWords() (words []string, length int) {
	const usual, most = 2, 4
	var lesser []string // the names of values, and a label in front
	for i, p := range f.parts {
		name := ""
		if p.isWord && strings.ContainsFunc(p.text, unicode.IsLetter) {
			name = nameOf(p.text)
		}
		switch {
		case name == "" || isFiller(name) || slices.Contains(words, name):
		case f.namesAValue(i, len(words) > 0), i < f.endOfLabel() && !isVerb(name):
			lesser = append(lesser, name)
		default:
			words = append(words, name)
		}
	}
	if words == nil {
		return lesser, min(len(lesser), usual)
	}
	// The verb is what has happened.
	length = min(len(words), usual)
	if verb := slices.IndexFunc(words, isVerb); verb < most {
		length = max(length, verb+1)
	}
	for length < len(words) && needsMore(words[length-1]) {
		length++
	}
	return append(words, lesser...), length
}

// endOfLabel returns the index of the first space, if what stands before that is a label such as auth(login):, or else 0.
func (f *form) endOfLabel() int {
	space := slices.IndexFunc(f.parts, func(p part) bool { return p.text == spaceSymbol })
	if space < 1 || f.parts[space-1].text != ":" {
		return 0
	}
	return space
}

// namesAValue reports whether a word is a key, or the noun before a hole late in a message.
func (f *form) namesAValue(index int, hasWords bool) bool {
	isHole := func(p part) bool { return p.hole != nil }
	after := f.parts[index+1:]
	if len(after) > 0 && after[0].text == "=" || index > 0 && f.parts[index-1].text == "=" {
		return true
	}
	next := slices.IndexFunc(after, func(p part) bool { return p.isWord || isHole(p) })
	isBeforeHole := next >= 0 && isHole(after[next]) && !isVerb(nameOf(f.parts[index].text))
	return hasWords && isBeforeHole && slices.ContainsFunc(f.parts[:index], isHole)
}
