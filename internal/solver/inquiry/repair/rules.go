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

func (w *LocalSearch) newRule(f *logic.Formula) *rule {
	local, isLocal := logic.LocalityOf(f)
	r := &rule{formula: f, local: isLocal, ifNone: local.IfNone, known: map[string]int{}}
	r.reads = slices.Sorted(maps.Keys(logic.NamesRead(w.vocabulary.Order, f)))
	r.compiled = w.compile(r.body())
	for _, event := range local.Events {
		r.mentioned = append(r.mentioned, int32(w.events[event]))
	}
	for event := range int32(len(w.items)) {
		if !isLocal || slices.Contains(r.mentioned, event) {
			r.events, w.byEvent[event] = append(r.events, event), append(w.byEvent[event], r)
		}
	}
	return r
}

// seenBy returns the items that a rule sees. They last until the next call.
func (w *LocalSearch) seenBy(r *rule) []item {
	w.seen = w.seen[:0]
	for _, event := range r.events {
		w.seen = append(w.seen, w.items[event]...)
	}
	slices.SortFunc(w.seen, byPlace)
	return w.seen
}

func (w *LocalSearch) cost(r *rule) int {
	if !r.current {
		r.violations, r.current = w.costOn(r, w.seenBy(r)), true
	}
	return r.violations
}

func (r *rule) body() *logic.Formula {
	if r.formula.IsInvariant() {
		return r.formula.Args[0]
	}
	return r.formula
}

func (w *LocalSearch) costOn(r *rule, items []item) int {
	if r.compiled == nil || len(items) == 0 || len(items) > wordSize {
		return w.evaluate(r, items)
	}
	w.work += 1 + len(items)
	return bits.OnesCount64(w.masks.evaluate(r.compiled, items, r.formula.IsInvariant()))
}

func (w *LocalSearch) evaluate(r *rule, items []item) int {
	const mostKnown = 5000
	w.key = w.key[:0]
	for _, it := range items {
		w.key = binary.AppendUvarint(w.key, uint64(it.event))
		if len(r.reads) > 0 {
			w.key = binary.AppendUvarint(w.key, uint64(it.valuation))
		}
	}
	w.work += 1 + len(items)
	cost, known := r.known[string(w.key)]
	if !known {
		if len(r.known) > mostKnown {
			clear(r.known)
		}
		cost = w.violations(r, w.spell(items))
		w.work += 20 * len(items)
		r.known[string(w.key)] = cost
	}
	return cost
}

// violations counts the positions at which an invariant fails, so that mending one of two is progress.
func (w *LocalSearch) violations(r *rule, trace logic.Trace) (count int) {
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
	evaluator := logic.NewEvaluator(w.ctx, w.vocabulary.Order, trace)
	for i := range positions {
		if holds, _ := evaluator.HoldsAt(f, i); !holds {
			count++
		}
	}
	return count
}

func (w *LocalSearch) spell(items []item) logic.Trace {
	trace := make(logic.Trace, len(items))
	for i, it := range items {
		trace[i] = w.valuations.all[it.valuation]
		trace[i].Event = w.vocabulary.Events[it.event]
	}
	return trace
}
