package repair

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Restart goes on from a trace, or with nil from the best. It keeps what it has learnt about the rules.
func (s *LocalSearch) Restart(from logic.Trace) {
	wanted := s.best
	if from != nil {
		wanted = make([][]item, len(s.items))
		for i, position := range from {
			event := s.events[position.Event]
			wanted[event] = append(wanted[event], item{float64(i), int32(event), s.valuations.of(s.timeless(position))})
		}
	}
	for event, items := range wanted {
		if !slices.Equal(items, s.items[event]) {
			s.length += len(items) - len(s.items[event])
			s.items[event] = append(s.items[event][:0], items...)
			s.touch(int32(event))
		}
	}
}

// Likeliest returns those of some traces that have the events of the focus most often.
func (s *LocalSearch) Likeliest(traces []logic.Trace, count int) []logic.Trace {
	matters := map[string]bool{}
	for _, r := range s.focus {
		for _, event := range r.mentioned {
			matters[s.vocabulary.Events[event]] = true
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
	for _, best := range all[:min(count, len(all))] {
		traces = append(traces, best.trace)
	}
	return traces
}

// Trim takes out the repeated events that a model can do without.
func (s *LocalSearch) Trim() {
	for trimmed := true; trimmed; {
		trimmed = false
		for _, it := range s.inOrder() {
			if len(s.items[it.event]) <= max(1, len(s.best[it.event])) {
				continue
			}
			s.remove(it)
			if s.damage(it.event) > 0 {
				s.insert(it)
			} else {
				trimmed = true
			}
		}
	}
}

func (s *LocalSearch) keepIfBest() {
	kinds := func(items [][]item) (count int) {
		for _, of := range items {
			count += min(1, len(of))
		}
		return count
	}
	satisfied := !slices.ContainsFunc(s.standing, func(r *rule) bool { return s.cost(r) > 0 })
	if satisfied && (kinds(s.items) > kinds(s.best) || !s.bestIsModel) {
		s.renumber()
		s.best, s.bestIsModel = cloneItems(s.items), true
	}
}
