// Package repair looks for models of a large book of rules by editing one that it has, as WalkSAT
// does: take a rule that is broken, and make the edit that mends it and breaks least else.
//
// It proves nothing when it fails, but the rules that it broke again and again are the likely reason.
package repair

import (
	"cmp"
	"context"
	"math/rand/v2"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// LocalSearch keeps a trace for many questions over one vocabulary. All its events have the time 0.
type LocalSearch struct {
	ctx        context.Context
	vocabulary *logic.Vocabulary
	random     *rand.Rand
	events     map[string]int
	valuations valuations
	masks      masks

	rules    map[logic.Digest]*rule
	byEvent  [][]*rule // the rules that an event can matter to
	standing []*rule   // those that have been in a background

	items  [][]item // by event, in order
	length int
	best   [][]item // the longest trace that has satisfied all standing rules

	active, focus []*rule
	work          int
	scratch
}

// item is a position. Its place orders it among the others.
type item struct {
	place            float64
	event, valuation int32
}

// New returns a workshop whose trace is one event.
func New(ctx context.Context, vocabulary *logic.Vocabulary) *LocalSearch {
	w := &LocalSearch{
		ctx:        ctx,
		vocabulary: vocabulary,
		random:     rand.New(rand.NewPCG(1, 1)),
		events:     map[string]int{},
		rules:      map[logic.Digest]*rule{},
	}
	for index, event := range vocabulary.Events {
		w.events[event] = index
	}
	w.byEvent, w.items = make([][]*rule, len(vocabulary.Events)), make([][]item, len(vocabulary.Events))
	w.masks.ofEvent = make([]uint64, len(vocabulary.Events))
	w.valuations = newValuations(vocabulary.Order)
	w.insert(item{valuation: w.valuations.of(vocabulary.Position("", nil))})
	w.best = cloneItems(w.items)
	return w
}

func cloneItems(items [][]item) [][]item {
	clone := make([][]item, len(items))
	for event := range items {
		clone[event] = slices.Clone(items[event])
	}
	return clone
}

// Begin sets the question, and goes back to the best trace.
func (w *LocalSearch) Begin(focus *logic.Formula, background []*logic.Formula) {
	for _, r := range w.active {
		r.weight, r.repairs = 0, 0
	}
	w.active = w.active[:0]
	w.Restart(nil)
	for _, f := range background {
		r := w.activate(f, 1)
		if !r.standing {
			r.standing, w.standing = true, append(w.standing, r)
		}
	}
	w.focus = w.focus[:0]
	for _, f := range logic.Conjuncts(focus) {
		w.focus = append(w.focus, w.activate(f, focusWeight))
	}
}

func (w *LocalSearch) activate(f *logic.Formula, weight int) *rule {
	r := w.rules[f.Digest]
	if r == nil {
		r = w.newRule(f)
		w.rules[f.Digest] = r
	}
	if r.weight == 0 {
		w.active = append(w.active, r)
	}
	r.weight = weight
	return r
}

// Search makes up to so many edits, and reports whether the trace then satisfies the question.
func (w *LocalSearch) Search(edits int) bool {
	// Rules that are not local make an edit costly, so work is bounded too.
	const workToAnEdit = 20_000
	w.work = 0
	var broken []*rule
	for edit := 0; w.ctx.Err() == nil; edit++ {
		broken = broken[:0]
		for _, r := range w.active {
			if w.cost(r) > 0 {
				broken = append(broken, r)
			}
		}
		if len(broken) == 0 {
			return w.confirm()
		}
		if edit == edits || w.work > edits*workToAnEdit {
			break
		}
		chosen := broken[w.random.IntN(len(broken))]
		chosen.weight++
		chosen.repairs++
		w.repair(chosen)
	}
	return false
}

// confirm has the reference evaluator judge the trace.
func (w *LocalSearch) confirm() bool {
	for _, r := range w.active {
		if !r.confirmed && w.evaluate(r, w.seenBy(r)) > 0 && w.ctx.Err() == nil {
			panic("a compiled rule disagrees with the reference evaluator")
		}
		r.confirmed = w.ctx.Err() == nil
	}
	w.keepIfBest()
	return w.ctx.Err() == nil
}

// Broken returns the rules of the question that a trace breaks: first those that had to be mended most often.
func (w *LocalSearch) Broken(trace logic.Trace) (formulas []*logic.Formula) {
	occurs := make([]bool, len(w.items))
	for _, position := range trace {
		occurs[w.events[position.Event]] = true
	}
	var broken []*rule
	for _, r := range w.active {
		own := trace
		if r.local && !slices.ContainsFunc(r.events, func(event int32) bool { return occurs[event] }) {
			own = nil
		} else if r.local {
			isForeign := func(p logic.Position) bool { return !slices.Contains(r.events, int32(w.events[p.Event])) }
			own = slices.DeleteFunc(slices.Clone(trace), isForeign)
		}
		if w.violations(r, own) > 0 {
			broken = append(broken, r)
		}
	}
	slices.SortStableFunc(broken, func(a, b *rule) int { return b.repairs - a.repairs })
	for _, r := range broken {
		formulas = append(formulas, r.formula)
	}
	return formulas
}

const focusWeight = 8

// Trace returns the present trace.
func (w *LocalSearch) Trace() logic.Trace { return w.spell(w.inOrder()) }

func (w *LocalSearch) inOrder() []item {
	all := slices.Concat(w.items...)
	slices.SortFunc(all, byPlace)
	return all
}

func byPlace(a, b item) int { return cmp.Compare(a.place, b.place) }

// renumber makes room between neighbours, which halving uses up.
func (w *LocalSearch) renumber() {
	all := w.inOrder()
	for event := range w.items {
		w.items[event] = w.items[event][:0]
	}
	for i, it := range all {
		it.place = float64(i)
		w.items[it.event] = append(w.items[it.event], it)
	}
}

func (w *LocalSearch) insert(it item) {
	at, _ := slices.BinarySearchFunc(w.items[it.event], it, byPlace)
	w.items[it.event] = slices.Insert(w.items[it.event], at, it)
	w.length++
	w.touch(it.event)
}

func (w *LocalSearch) remove(it item) {
	w.items[it.event] = slices.DeleteFunc(w.items[it.event], func(other item) bool { return other == it })
	w.length--
	w.touch(it.event)
}

func (w *LocalSearch) touch(event int32) {
	for _, r := range w.byEvent[event] {
		r.current, r.confirmed = false, false
	}
}
