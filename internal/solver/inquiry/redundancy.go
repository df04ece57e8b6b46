package inquiry

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// roundsByPass are those of each question in one pass over a large specification.
var roundsByPass = []rounds{{0, 2}, {2, 6}, {6, 0}}

// redundancies sets a redundant property aside before it examines the next, so that all can be removed
// together. In a large specification the hard questions come last, lest they take the time of the easy ones.
func (a *Asker) redundancies(properties []*logic.Formula, skip []bool) map[int][]int {
	impliedBy, implied := map[int][]int{}, map[*logic.Formula]bool{}
	var open []int
	for i := range slices.Backward(properties) {
		if !skip[i] {
			open = append(open, i)
		}
	}
	timeout, isLarge := a.Timeout, len(a.Assumptions)+len(properties) >= manyRules
	defer func() { a.Timeout, a.implied = timeout, nil }()
	for _, pass := range roundsByPass {
		if deadline, isLimited := a.Context.Deadline(); isLimited && pass.end == 0 && len(open) > 0 {
			// Nothing else waits now, so the few that are left share all the time.
			a.Timeout = max(timeout, time.Until(deadline)/time.Duration(len(open)))
		}
		open = slices.DeleteFunc(open, func(i int) bool {
			others, violated := premisesFor(properties, i, impliedBy, isLarge), logic.Not(properties[i])
			background := slices.Concat(a.Assumptions, others)
			var verdict solver.Verdict
			if isLarge {
				a.implied = implied
				verdict = a.decideInRounds(violated, background, pass)
			} else {
				verdict = a.decide(violated, background)
			}
			if verdict != solver.Unsat {
				return verdict == solver.Sat || !isLarge
			}
			// Among fewer rules, none is known to follow from the others.
			a.implied = nil
			by, minimal := a.MinimalConflict(violated, a.Assumptions, others)
			by = slices.DeleteFunc(by, func(member int) bool { return others[member] == logic.True })
			if (minimal || isLarge && a.Context.Err() == nil) && len(by) > 0 {
				impliedBy[i], implied[properties[i]] = by, true
			}
			return true
		})
	}
	return impliedBy
}

// premisesFor returns the properties that one may follow from, with true in place of the rest. A redundant one
// saves deriving it again, and so may stay as a lemma, unless it goes back to that one.
func premisesFor(properties []*logic.Formula, examined int, impliedBy map[int][]int, withLemmas bool) []*logic.Formula {
	dependent := map[int]bool{examined: true}
	var depends func(i int) bool
	depends = func(i int) bool {
		_, known := dependent[i]
		if !known && impliedBy[i] != nil {
			dependent[i] = slices.ContainsFunc(impliedBy[i], depends)
		}
		return dependent[i]
	}
	premises := without(properties, examined)
	for i := range impliedBy {
		if !withLemmas || depends(i) {
			premises[i] = logic.True
		}
	}
	return premises
}
