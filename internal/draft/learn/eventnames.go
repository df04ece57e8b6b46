package learn

import (
	"cmp"
	"slices"
	"strings"
	"unicode"
)

// nameEvents takes the commonest first, so that those get the shortest names.
func (n *namer) nameEvents(forms []*form) {
	namesakes := map[string][][]string{} // by short name: the words of the events that would have it
	for _, f := range forms {
		words, length := f.tellingWords()
		short := strings.Join(words[:length], "_")
		f.event = n.fresh(cmp.Or(n.toldApart(short, words, namesakes[short]), "other"))
		namesakes[short] = append(namesakes[short], words)
	}
}

// toldApart adds to a name a word that its namesakes lack, or else says which of theirs it lacks.
func (n *namer) toldApart(name string, words []string, namesakes [][]string) string {
	if n.isFree(name) {
		return name
	}
	var endings []string
	for _, word := range words {
		isShared := slices.ContainsFunc(namesakes, func(other []string) bool { return slices.Contains(other, word) })
		if !isShared && !strings.Contains(name, word) {
			endings = append(endings, word)
		}
	}
	for _, word := range slices.Concat(namesakes...) {
		if !slices.Contains(words, word) {
			endings = append(endings, "no_"+word)
		}
	}
	for _, ending := range append(endings, "event") {
		if longer := name + "_" + ending; name != "" && n.isFree(longer) {
			return longer
		}
	}
	return name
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
