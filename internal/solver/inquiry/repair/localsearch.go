// Package repair looks for models of a large specification by editing one that it has, as WalkSAT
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

// New returns a search whose trace is one event.
func New(ctx context.Context, vocabulary *logic.Vocabulary) *LocalSearch {
	s := &LocalSearch{
		ctx:        ctx,
		vocabulary: vocabulary,
		random:     rand.New(rand.NewPCG(1, 1)),
		events:     map[string]int{},
		rules:      map[logic.Digest]*rule{},
	}
	for index, event := range vocabulary.Events {
		s.events[event] = index
	}
	s.byEvent, s.items = make([][]*rule, len(vocabulary.Events)), make([][]item, len(vocabulary.Events))
	s.masks.ofEvent = make([]uint64, len(vocabulary.Events))
	s.valuations = newValuations(vocabulary.Order)
	s.insert(item{valuation: s.valuations.of(vocabulary.Position("", nil))})
	s.best = cloneItems(s.items)
	return s
}

func cloneItems(items [][]item) [][]item {
	clone := make([][]item, len(items))
	for event := range items {
		clone[event] = slices.Clone(items[event])
	}
	return clone
}

// Begin sets the question, and goes back to the best trace.
func (s *LocalSearch) Begin(focus *logic.Formula, background []*logic.Formula) {
	for _, r := range s.active {
		r.weight, r.repairs = 0, 0
	}
	s.active = s.active[:0]
	s.Restart(nil)
	for _, f := range background {
		r := s.activate(f, 1)
		if !r.standing {
			r.standing, s.standing = true, append(s.standing, r)
		}
	}
	s.focus = s.focus[:0]
	for _, f := range logic.Conjuncts(focus) {
		s.focus = append(s.focus, s.activate(f, focusWeight))
	}
}

func (s *LocalSearch) activate(f *logic.Formula, weight int) *rule {
	r := s.rules[f.Digest]
	if r == nil {
		r = s.newRule(f)
		s.rules[f.Digest] = r
	}
	if r.weight == 0 {
		s.active = append(s.active, r)
	}
	r.weight = weight
	return r
}

// Search makes up to so many edits, and reports whether the trace then satisfies the question.
func (s *LocalSearch) Search(edits int) bool {
	// Rules that are not local make an edit costly, so work is bounded too.
	const workToAnEdit = 20_000
	s.work = 0
	var broken []*rule
	for edit := 0; s.ctx.Err() == nil; edit++ {
		broken = broken[:0]
		for _, r := range s.active {
			if s.cost(r) > 0 {
				broken = append(broken, r)
			}
		}
		if len(broken) == 0 {
			return s.confirm()
		}
		if edit == edits || s.work > edits*workToAnEdit {
			break
		}
		chosen := broken[s.random.IntN(len(broken))]
		chosen.weight++
		chosen.repairs++
		s.repair(chosen)
	}
	return false
}

// confirm has the reference evaluator judge the trace.
func (s *LocalSearch) confirm() bool {
	for _, r := range s.active {
		if !r.confirmed && s.evaluate(r, s.seenBy(r)) > 0 && s.ctx.Err() == nil {
			panic("a compiled rule disagrees with the reference evaluator")
		}
		r.confirmed = s.ctx.Err() == nil
	}
	s.keepIfBest()
	return s.ctx.Err() == nil
}

// Broken returns the rules of the question that a trace breaks: first those that had to be repaired most often.
func (s *LocalSearch) Broken(trace logic.Trace) (formulas []*logic.Formula) {
	occurs := make([]bool, len(s.items))
	for _, position := range trace {
		occurs[s.events[position.Event]] = true
	}
	var broken []*rule
	for _, r := range s.active {
		own := trace
		if r.local && !slices.ContainsFunc(r.events, func(event int32) bool { return occurs[event] }) {
			own = nil
		} else if r.local {
			isForeign := func(p logic.Position) bool { return !slices.Contains(r.events, int32(s.events[p.Event])) }
			own = slices.DeleteFunc(slices.Clone(trace), isForeign)
		}
		if s.violations(r, own) > 0 {
			broken = append(broken, r)
		}
	}
	slices.SortStableFunc(broken, func(a, b *rule) int { return b.repairs - a.repairs })
	for _, r := range broken {
		formulas = append(formulas, r.formula)
	}
	return formulas
}

// focusWeight keeps an edit from undoing what was asked for in order to repair one rule of the background.
const focusWeight = 8

// Trace returns the present trace.
func (s *LocalSearch) Trace() logic.Trace { return s.spell(s.inOrder()) }

func (s *LocalSearch) inOrder() []item {
	all := slices.Concat(s.items...)
	slices.SortFunc(all, byPlace)
	return all
}

func byPlace(a, b item) int { return cmp.Compare(a.place, b.place) }

// renumber makes room between neighbours, which halving uses up.
func (s *LocalSearch) renumber() {
	all := s.inOrder()
	for event := range s.items {
		s.items[event] = s.items[event][:0]
	}
	for i, it := range all {
		it.place = float64(i)
		s.items[it.event] = append(s.items[it.event], it)
	}
}

func (s *LocalSearch) insert(it item) {
	at, _ := slices.BinarySearchFunc(s.items[it.event], it, byPlace)
	s.items[it.event] = slices.Insert(s.items[it.event], at, it)
	s.length++
	s.touch(it.event)
}

func (s *LocalSearch) remove(it item) {
	s.items[it.event] = slices.DeleteFunc(s.items[it.event], func(other item) bool { return other == it })
	s.length--
	s.touch(it.event)
}

func (s *LocalSearch) touch(event int32) {
	for _, r := range s.byEvent[event] {
		r.current, r.confirmed = false, false
	}
}
