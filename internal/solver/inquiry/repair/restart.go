package repair

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Restart goes on from a trace, or with nil from the best. It keeps what it has learnt about the rules.
func (w *LocalSearch) Restart(from logic.Trace) {
	wanted := w.best
	if from != nil {
		wanted = make([][]item, len(w.items))
		for i, position := range from {
			event := w.events[position.Event]
			wanted[event] = append(wanted[event], item{float64(i), int32(event), w.valuations.of(w.timeless(position))})
		}
	}
	for event, items := range wanted {
		if !slices.Equal(items, w.items[event]) {
			w.length += len(items) - len(w.items[event])
			w.items[event] = append(w.items[event][:0], items...)
			w.touch(int32(event))
		}
	}
}

// Likeliest returns those of some traces that have the events of the focus most often.
func (w *LocalSearch) Likeliest(traces []logic.Trace, count int) []logic.Trace {
	matters := map[string]bool{}
	for _, r := range w.focus {
		for _, event := range r.mentioned {
			matters[w.vocabulary.Events[event]] = true
		}
	}
	type scored struct {
		trace logic.Trace
		score int
	}
	var all []scored
	for _, trace := range slices.Backward(traces) {
		occurrences, score := map[string]int{}, 0
		for _, position := range trace {
			if matters[position.Event] && occurrences[position.Event] < 2 {
				occurrences[position.Event]++
				score++
			}
		}
		all = append(all, scored{trace, score})
	}
	slices.SortStableFunc(all, func(a, b scored) int { return b.score - a.score })
	traces = nil
	for _, s := range all[:min(count, len(all))] {
		traces = append(traces, s.trace)
	}
	return traces
}

// Trim takes out the repeated events that a model can do without.
func (w *LocalSearch) Trim() {
	for trimmed := true; trimmed; {
		trimmed = false
		for _, it := range w.inOrder() {
			if len(w.items[it.event]) <= max(1, len(w.best[it.event])) {
				continue
			}
			w.remove(it)
			if w.damage(it.event) > 0 {
				w.insert(it)
			} else {
				trimmed = true
			}
		}
	}
}

func (w *LocalSearch) keepIfBest() {
	kinds := func(items [][]item) (count int) {
		for _, of := range items {
			count += min(1, len(of))
		}
		return count
	}
	satisfied := !slices.ContainsFunc(w.standing, func(r *rule) bool { return w.cost(r) > 0 })
	if satisfied && (kinds(w.items) > kinds(w.best) || !w.bestIsModel) {
		w.renumber()
		w.best, w.bestIsModel = cloneItems(w.items), true
	}
}
