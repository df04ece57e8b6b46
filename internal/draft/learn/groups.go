package learn

import (
	"bytes"
	"hash/maphash"
	"slices"
	"strings"
)

// group is the shapes that have the same words, once those that prove to be values are left out. It becomes one template.
type group struct {
	words   []string
	members []*member
	count   int
}

// member is a shape with its tokens.
type member struct {
	*shape
	tokens []token
}

// grouping finds the words that are values.
type grouping struct {
	members []*member
	groups  []*group        // the commonest first
	isValue map[string]bool // by word: it is one somewhere
	// hasValue is by the words around a place: some message has a word there that is a value.
	hasValue map[surroundings]bool
}

const (
	// manyVariants of one word, among the same others, show that it is a value. Fewer are as often events of their own.
	manyVariants = 6
	// fewVariants are enough after a word such as "for".
	fewVariants = 3
	// rarity is how much commoner plain values must be in a place, for a word there to be one too.
	rarity = 10
	// mostRounds bounds the time. Each round finds one more value in a message.
	mostRounds = 12
)

func groupsOf(shapes []*shape) []*group {
	g := grouping{isValue: map[string]bool{}, hasValue: map[surroundings]bool{}}
	for _, s := range shapes {
		var z tokenizer
		g.members = append(g.members, &member{s, z.cut(s.example.text)})
	}
	g.regroup()
	for round := 0; round < mostRounds && g.findValues(); round++ {
		g.regroup()
	}
	return g.groups
}

func (g *grouping) regroup() {
	byWords := map[string]*group{}
	g.groups = nil
	for _, m := range g.members {
		var words []string
		for _, t := range m.tokens {
			if t.kind == word {
				words = append(words, string(t.text))
			}
		}
		key := strings.Join(words, " ")
		if byWords[key] == nil {
			byWords[key] = &group{words: words}
			g.groups = append(g.groups, byWords[key])
		}
		byWords[key].members = append(byWords[key].members, m)
		byWords[key].count += m.count
	}
	slices.SortStableFunc(g.groups, func(a, b *group) int { return b.count - a.count })
}

// place is where some groups have different words among the same others.
type place struct {
	others uint64 // their hash
	index  int    // among the words
}

// hashesOf returns that of some words, and that of the others for each of them.
func hashesOf(words []string) (all uint64, others []uint64) {
	const base = 1099511628211
	others = make([]uint64, len(words))
	for i, word := range words {
		hash := maphash.String(seed, word)
		for before := range i {
			others[before] = others[before]*base + hash
		}
		others[i], all = all, all*base+hash
	}
	return all, others
}

// findValues reports whether it has found any.
func (g *grouping) findValues() (found bool) {
	var places []place
	variants, byWords := map[place][]*group{}, map[uint64]*group{}
	for _, one := range g.groups {
		all, others := hashesOf(one.words)
		byWords[all] = one
		for i := range one.words {
			p := place{others[i], i}
			if variants[p] == nil {
				places = append(places, p)
			}
			variants[p] = append(variants[p], one)
		}
	}
	slices.SortStableFunc(places, func(a, b place) int { return len(variants[b]) - len(variants[a]) })
	isChanged := map[*group]bool{}
	for _, p := range places {
		unchanged := slices.DeleteFunc(variants[p], func(one *group) bool { return isChanged[one] })
		for _, one := range g.valuesAmong(unchanged, p, byWords[p.others]) {
			g.isValue[one.words[p.index]], g.hasValue[one.around(p.index)] = true, true
			one.makeValue(p.index)
			isChanged[one], found = true, true
		}
	}
	return found
}

// valuesAmong returns those variants whose word at a place is a value. Without is the group that has no word there, if any.
func (g *grouping) valuesAmong(variants []*group, p place, without *group) []*group {
	if len(variants) == 0 || len(variants[0].words) == 1 {
		return nil
	}
	nouns := slices.DeleteFunc(slices.Clone(variants), func(one *group) bool { return !one.mayHaveValueAt(p.index) })
	if len(nouns) >= manyVariants && 2*len(nouns) > len(variants) && len(variants[0].words) > 2 {
		return variants
	}
	words := len(nouns)
	return slices.DeleteFunc(nouns, func(one *group) bool {
		plainValues := without.valuesInPlaceOf(one, p.index)
		kinds := words + min(1, plainValues)
		isKnown, around := g.isValue[one.words[p.index]], one.around(p.index)
		standsAlone := around.next == "" || isFiller(around.next)
		switch one.cueAt(p.index) {
		case strongCue:
			isNamed := isPreposition(around.second) && standsAlone
			return kinds < 2 && !isKnown && !isNamed
		case weakCue:
			isParty := (around.last == "for" || around.last == "by") && isPreposition(around.next)
			isEnough := kinds >= fewVariants || isParty && (kinds > 1 || g.hasValue[around])
			return !isEnough && !isKnown && plainValues == 0
		default:
			return plainValues < rarity*one.count && (words < manyVariants || !isKnown)
		}
	})
}

// surroundings are the two words before a word, and the one after it.
type surroundings struct{ second, last, next string }

func (one *group) around(index int) surroundings {
	at := func(i int) string {
		if i < 0 || i >= len(one.words) {
			return ""
		}
		return strings.ToLower(one.words[i])
	}
	return surroundings{at(index - 2), at(index - 1), at(index + 1)}
}

// indexOfWord returns the index among the tokens of one among the words, or their number.
func (m *member) indexOfWord(index int) int {
	for i, t := range m.tokens {
		if t.kind == word && index == 0 {
			return i
		}
		if t.kind == word {
			index--
		}
	}
	return len(m.tokens)
}

func (one *group) makeValue(index int) {
	for _, m := range one.members {
		m.tokens[m.indexOfWord(index)].kind = datum
	}
}

// valuesBetween counts those between two words, by their indexes.
func (m *member) valuesBetween(first, last int) (count int) {
	start := 0
	if first >= 0 {
		start = m.indexOfWord(first)
	}
	for _, t := range m.tokens[start:m.indexOfWord(last)] {
		if t.kind == datum {
			count++
		}
	}
	return count
}

// valuesInPlaceOf counts the messages that have a value where another group has a word. One that merely lacks the word has none, as
// "Order 12 shipped" has none for the word in "Order 12 not shipped".
func (one *group) valuesInPlaceOf(other *group, index int) (count int) {
	if one == nil {
		return 0
	}
	first := other.members[0]
	beside := first.valuesBetween(index-1, index+1)
	// The value in LOCAL(0) is part of the word.
	for _, t := range first.tokens[first.indexOfWord(index)+1:] {
		if t.isSpaced || t.kind == word {
			break
		}
		if t.kind == datum {
			beside--
		}
	}
	for _, m := range one.members {
		if m.valuesBetween(index-1, index) > beside {
			count += m.count
		}
	}
	return count
}

// mayHaveValueAt is false of a word that tells what has happened, as in "Order 12 shipped", and of the name of a value.
func (one *group) mayHaveValueAt(index int) bool {
	m, text := one.members[0], strings.ToLower(one.words[index])
	next := m.indexOfWord(index) + 1
	isKey := next < len(m.tokens) && m.tokens[next].is("=") && !m.tokens[next].isSpaced
	isKey = isKey || next < len(m.tokens) && m.tokens[next].kind == datum && one.cueAt(index) == noCue
	return !isKey && !isVerb(text) && !isFiller(text) && (!isNameOfAName(text) || one.cueAt(index) == strongCue)
}

// cue is how surely the text before a word announces a value.
type cue uint8

const (
	noCue cue = iota
	weakCue
	strongCue
)

func (one *group) cueAt(index int) cue {
	m := one.members[0]
	at := m.indexOfWord(index)
	text := m.tokens[at].text
	for at--; at > 0 && m.tokens[at].kind == mark && bytes.ContainsAny(m.tokens[at].text, `(["':<`); {
		at--
	}
	if at < 0 {
		return noCue
	}
	before := strings.ToLower(string(m.tokens[at].text))
	switch {
	case isNameOfAName(before):
		return strongCue
	case before == "=" && at > 0 && isNameOfAName(strings.ToLower(string(m.tokens[at-1].text))):
		return strongCue
	case bytes.Equal(text, bytes.ToUpper(text)):
		// A word in capitals is a state, or a kind of request.
		return noCue
	case before == "=" || isPreposition(before):
		return weakCue
	}
	return noCue
}
