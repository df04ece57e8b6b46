package monitor

import (
	"math"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
)

// distinct returns false for a formula that no index serves.
func (e *evaluation) distinct(f *logic.Formula, w window, o outlook) (amount, bool) {
	cubes := e.cubesOf(f.Args[0])
	if len(cubes) != 1 || len(cubes[0].rest) > 0 || cubes[0].choice != nil {
		return amount{}, false
	}
	t := e.newTally(signedCube{cubes[0], 1}, o)
	var unequal []probe
	for _, p := range cubes[0].filters {
		if p.relation == logic.Different {
			unequal = append(unequal, p)
		}
	}
	switch {
	case len(t.axes) > 0 || len(unequal) > 1:
		return amount{}, false
	case len(t.clock) > 0 && unequal == nil:
		return e.countingFirsts(f, w, t), true
	}
	return e.sliding(f, w, t, unequal), true
}

// numberedByKey gives the entries of some lists numbers that are equal where both the key and a value are.
func (l *lists) numberedByKey(ids []int32) (numbers []int32, table *pairs) {
	numbers, table = alloc.Make[int32](len(l.positions), len(l.positions)), &pairs{}
	for key := range int32(len(l.starts) - 1) {
		for entry := l.starts[key]; entry < l.starts[key+1]; entry++ {
			numbers[entry] = table.of(key, ids[l.positions[entry]])
		}
	}
	return numbers, table
}

// countingFirsts counts the entries whose value last came before the window. It is for windows that jump about.
func (e *evaluation) countingFirsts(f *logic.Formula, w window, t *tally) amount {
	valueOf, values := t.numberedByKey(e.numberingOf(f.Name).ids)
	has := e.hasValue(f.Name)
	// Both hold an entry plus 1, or 0.
	latest, previous := make([]int64, values.count), make([]int64, len(valueOf))
	for entry, value := range valueOf {
		previous[entry], latest[value] = latest[value], int64(entry+1)
		if !has(int(t.positions[entry])) {
			previous[entry] = math.MaxInt64
		}
	}
	all := points{coordinates: [][]int64{previous}}
	return smallAmount(0, float64(e.log.Len()), func(i int) int64 {
		last, first, _ := w.around(i)
		from, to := t.between(first, last)
		return all.total(from, to, &box{{0, int64(from)}})
	})
}

// sliding keeps a window for each key, and how often each value is in it. Triggers come in order, so it mostly moves forwards.
// It may be given one `!=`.
func (e *evaluation) sliding(f *logic.Formula, w window, t *tally, unequal []probe) amount {
	type state struct{ from, to, different int32 }
	states := make([]state, len(t.starts))
	for key, start := range t.starts {
		states[key] = state{from: start, to: start}
	}
	valueOf, values := t.numberedByKey(e.numberingOf(f.Name).ids)
	occurrences, has := make([]int32, values.count), e.hasValue(f.Name)
	var left *leftOut
	if unequal != nil {
		left = e.newLeftOut(t.lists, valueOf, values.count, unequal[0])
	}
	change := func(s *state, entry, by int32) {
		if !e.step(f) || !has(int(t.positions[entry])) {
			return
		}
		s.different += changed(&occurrences[valueOf[entry]], by)
		if left != nil {
			left.change(entry, valueOf[entry], by)
		}
	}
	return smallAmount(0, float64(e.log.Len()), func(i int) int64 {
		last, first, _ := w.around(i)
		from, to := t.between(first, last)
		if from == to {
			return 0
		}
		s := &states[t.key()]
		for ; int(s.to) < to; s.to++ {
			change(s, s.to, 1)
		}
		for ; int(s.from) > from; s.from-- {
			change(s, s.from-1, 1)
		}
		for ; int(s.from) < from; s.from++ {
			change(s, s.from, -1)
		}
		for ; int(s.to) > to; s.to-- {
			change(s, s.to-1, -1)
		}
		if left != nil {
			return int64(s.different - left.count(t.key()))
		}
		return int64(s.different)
	})
}

// changed adds to a count, and returns 1 if it has left 0, or -1 if it has come back there.
func changed(count *int32, by int32) int32 {
	before := *count
	*count += by
	return min(1, *count) - min(1, before)
}

// leftOut counts the values that a `!=` takes from a window: those that come with no other label than the one that it rules out.
// A label is what the `!=` reads of an entry, together with the key.
type leftOut struct {
	labels   *pairs
	ruledOut func() int32
	labelOf  []int32 // by entry
	pairOf   []int32 // by entry: of its value and its label

	occurrences []int32 // by pair
	labelCounts []int32 // by value
	labelXors   []int32 // by value: its label, if it has just one
	alone       []int32 // by label: the values that have just that
}

func (e *evaluation) newLeftOut(l *lists, valueOf []int32, values int32, p probe) *leftOut {
	here, ruledOut := e.keyPart(p)
	o := &leftOut{ruledOut: ruledOut, pairOf: make([]int32, len(valueOf))}
	o.labelOf, o.labels = l.numberedByKey(here.ids)
	var both pairs
	for entry, value := range valueOf {
		o.pairOf[entry] = both.of(value, o.labelOf[entry])
	}
	o.occurrences, o.alone = make([]int32, both.count), make([]int32, o.labels.count)
	o.labelCounts, o.labelXors = make([]int32, values), make([]int32, values)
	return o
}

func (o *leftOut) change(entry, value, by int32) {
	if changed(&o.occurrences[o.pairOf[entry]], by) == 0 {
		return
	}
	if o.labelCounts[value] == 1 {
		o.alone[o.labelXors[value]]--
	}
	o.labelCounts[value] += by
	o.labelXors[value] ^= o.labelOf[entry]
	if o.labelCounts[value] == 1 {
		o.alone[o.labelXors[value]]++
	}
}

func (o *leftOut) count(key int32) int32 {
	label := o.labels.find(key, o.ruledOut())
	if label == noKey {
		return 0
	}
	return o.alone[label]
}
