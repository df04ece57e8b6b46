package pattern

import (
	"container/heap"
	"encoding/binary"
	"slices"
	"strings"
	"unicode"
)

// Test is a pattern that a text must match, or must not.
type Test struct {
	*Pattern
	Passes bool
}

// Language is the texts that meet some tests. It builds the product of their automata as far as it has to.
type Language struct {
	tests    []Test
	automata []*automaton
	spend    func(work int)

	alphabet
	classes [][]int // by class of the product: that of each automaton
	states  []productState
	numbers map[string]int32

	texts      []string // the plainest ones
	isComplete bool     // it has no others
}

type productState struct {
	parts   []uint16
	next    []int32 // by class; nil until it is asked for
	accepts bool
}

// hopeless stands for the states from which some test can no longer be met.
const hopeless = -1

// NewLanguage fails with [ErrTooLarge]. Spend hears of the work, and may end it by a panic.
func NewLanguage(tests []Test, spend func(work int)) (*Language, error) {
	l := &Language{tests: tests, spend: spend, numbers: map[string]int32{}}
	var starts []rune
	for _, test := range tests {
		a, err := test.automaton()
		if err != nil {
			return nil, err
		}
		l.automata, starts = append(l.automata, a), append(starts, a.starts...)
	}
	spend(len(starts) * (1 + len(tests)))
	l.alphabet = newAlphabet(starts, func(r rune) string {
		var signature []byte
		for _, class := range l.classesOf(r) {
			signature = binary.AppendUvarint(signature, uint64(class))
		}
		return string(signature)
	})
	for _, r := range l.samples {
		l.classes = append(l.classes, l.classesOf(r))
	}
	l.isComplete = l.number(make([]uint16, len(tests))) == hopeless
	return l, nil
}

func (l *Language) classesOf(r rune) []int {
	classes := make([]int, len(l.automata))
	for i, a := range l.automata {
		classes[i] = a.class(r)
	}
	return classes
}

func (l *Language) number(parts []uint16) int32 {
	l.spend(5 + len(parts))
	var key []byte
	accepts := true
	for i, state := range parts {
		if !l.automata[i].allows(state, l.tests[i].Passes) {
			return hopeless
		}
		key = binary.LittleEndian.AppendUint16(key, state)
		accepts = accepts && l.automata[i].accepts[state] == l.tests[i].Passes
	}
	if _, known := l.numbers[string(key)]; !known {
		l.numbers[string(key)] = int32(len(l.states))
		l.states = append(l.states, productState{parts: slices.Clone(parts), accepts: accepts})
	}
	return l.numbers[string(key)]
}

func (l *Language) successors(state int32) []int32 {
	if l.states[state].next == nil {
		next, parts := make([]int32, len(l.classes)), make([]uint16, len(l.automata))
		for class, own := range l.classes {
			for i, a := range l.automata {
				parts[i] = a.next[l.states[state].parts[i]][own[i]]
			}
			next[class] = l.number(parts)
		}
		l.states[state].next = next
	}
	return l.states[state].next
}

// Pick returns the plainest text that is not taken. If there is none, [Language.All] has every text of the language.
// It fails with [ErrTooLarge].
func (l *Language) Pick(isTaken func(text string) bool) (text string, found bool, err error) {
	for {
		// A log cannot have the empty text, so that is the last resort.
		index := slices.IndexFunc(l.texts, func(text string) bool { return text != "" && !isTaken(text) })
		switch {
		case index >= 0:
			return l.texts[index], true, nil
		case l.isComplete:
			return "", slices.Contains(l.texts, "") && !isTaken(""), nil
		}
		if err := l.list(2 * max(1, len(l.texts))); err != nil {
			return "", false, err
		}
	}
}

// All returns the texts that are known so far.
func (l *Language) All() []string { return l.texts }

// mostProductStates is higher than the limit for one pattern, as the product is at least as large as its parts.
const mostProductStates = 10 * MostStates

// list finds so many of the plainest texts. To that end no state needs more than so many of the texts that lead to it.
func (l *Language) list(wanted int) error {
	characters := l.characters(wanted)
	visits := map[int32]int{}
	queue := &walks{{}}
	l.texts = nil
	for found := 0; queue.Len() > 0; {
		w := heap.Pop(queue).(*walk)
		if visits[w.state] == wanted {
			continue
		}
		visits[w.state]++
		if l.states[w.state].accepts {
			l.texts = append(l.texts, w.text())
		}
		if len(l.texts) == wanted {
			return nil
		}
		for class, state := range l.successors(w.state) {
			for i := 0; state != hopeless && i < min(len(characters[class]), wanted-visits[state]); i++ {
				l.spend(20)
				found++
				heap.Push(queue, w.extended(characters[class][i], state, found))
			}
		}
		if len(l.states) > mostProductStates {
			return ErrTooLarge
		}
	}
	l.isComplete = true
	return nil
}

// walk is a text, and the state that it leads to.
type walk struct {
	before *walk
	last   rune
	state  int32
	cost   int
	order  int // breaks ties
}

func (w *walk) extended(r rune, state int32, order int) *walk {
	const perCharacter, unfamiliar, unprintable = 1000, 5000, 1_000_000
	cost := strings.IndexRune(readable, r)
	switch {
	case !unicode.IsPrint(r):
		cost = unprintable
	case cost < 0:
		cost = unfamiliar
	}
	return &walk{w, r, state, w.cost + perCharacter + cost, order}
}

func (w *walk) text() string {
	var characters []rune
	for ; w.before != nil; w = w.before {
		characters = append(characters, w.last)
	}
	slices.Reverse(characters)
	return string(characters)
}

// walks is a heap, with the cheapest on top.
type walks []*walk

func (h *walks) Len() int      { return len(*h) }
func (h *walks) Swap(i, j int) { (*h)[i], (*h)[j] = (*h)[j], (*h)[i] }
func (h *walks) Push(w any)    { *h = append(*h, w.(*walk)) }

func (h *walks) Less(i, j int) bool {
	a, b := (*h)[i], (*h)[j]
	return a.cost < b.cost || a.cost == b.cost && a.order < b.order
}

func (h *walks) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
