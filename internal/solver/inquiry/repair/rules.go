package repair

import (
	"encoding/binary"
	"maps"
	"math/bits"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// rule is a formula that the reference evaluator judges on its own events alone, where that gives the same.
type rule struct {
	formula   *logic.Formula
	mentioned []int32
	events    []int32 // that can matter to it
	local     bool
	ifNone    bool
	reads     []string
	compiled  compiledRule   // of its body, if it is an invariant; or nil
	known     map[string]int // its violations, by what it sees

	standing           bool
	weight, repairs    int // weight is 0 while it is no part of the question
	violations         int
	current, confirmed bool
}

type scratch struct {
	key         []byte
	seen, tried []item
	changes     []change
	bestIsModel bool
}

func (s *LocalSearch) newRule(f *logic.Formula) *rule {
	local, isLocal := logic.LocalityOf(f)
	r := &rule{formula: f, local: isLocal, ifNone: local.IfNone, known: map[string]int{}}
	r.reads = slices.Sorted(maps.Keys(logic.NamesRead(s.vocabulary.Order, f)))
	r.compiled = s.compile(r.body())
	for _, event := range local.Events {
		r.mentioned = append(r.mentioned, int32(s.events[event]))
	}
	for event := range int32(len(s.items)) {
		if !isLocal || slices.Contains(r.mentioned, event) {
			r.events, s.byEvent[event] = append(r.events, event), append(s.byEvent[event], r)
		}
	}
	return r
}

// seenBy returns the items that a rule sees. They last until the next call.
func (s *LocalSearch) seenBy(r *rule) []item {
	s.seen = s.seen[:0]
	for _, event := range r.events {
		s.seen = append(s.seen, s.items[event]...)
	}
	slices.SortFunc(s.seen, byPlace)
	return s.seen
}

func (s *LocalSearch) cost(r *rule) int {
	if !r.current {
		r.violations, r.current = s.costOn(r, s.seenBy(r)), true
	}
	return r.violations
}

func (r *rule) body() *logic.Formula {
	if r.formula.IsInvariant() {
		return r.formula.Args[0]
	}
	return r.formula
}

func (s *LocalSearch) costOn(r *rule, items []item) int {
	if r.compiled == nil || len(items) == 0 || len(items) > wordSize {
		return s.evaluate(r, items)
	}
	s.work += 1 + len(items)
	return bits.OnesCount64(s.masks.evaluate(r.compiled, items, r.formula.IsInvariant()))
}

func (s *LocalSearch) evaluate(r *rule, items []item) int {
	const mostKnown = 5000 // bounds the memory for a rule
	s.key = s.key[:0]
	for _, it := range items {
		s.key = binary.AppendUvarint(s.key, uint64(it.event))
		if len(r.reads) > 0 {
			s.key = binary.AppendUvarint(s.key, uint64(it.valuation))
		}
	}
	s.work += 1 + len(items)
	cost, known := r.known[string(s.key)]
	if !known {
		if len(r.known) > mostKnown {
			clear(r.known)
		}
		cost = s.violations(r, s.spell(items))
		const workPerEvaluated = 20 // against a position of a compiled rule
		s.work += workPerEvaluated * len(items)
		r.known[string(s.key)] = cost
	}
	return cost
}

// violations counts the positions at which an invariant fails, so that mending one of two is progress.
func (s *LocalSearch) violations(r *rule, trace logic.Trace) (count int) {
	if len(trace) == 0 && r.ifNone {
		return 0
	}
	if len(trace) == 0 {
		return 1
	}
	f, positions := r.body(), 1
	if r.formula.IsInvariant() {
		positions = len(trace)
	}
	evaluator := logic.NewEvaluator(s.ctx, s.vocabulary.Order, trace)
	for i := range positions {
		if holds, _ := evaluator.HoldsAt(f, i); !holds {
			count++
		}
	}
	return count
}

func (s *LocalSearch) spell(items []item) logic.Trace {
	trace := make(logic.Trace, len(items))
	for i, it := range items {
		trace[i] = s.valuations.all[it.valuation]
		trace[i].Event = s.vocabulary.Events[it.event]
	}
	return trace
}
