package inquiry

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Interactions is what the properties of a consistent specification do to each other.
type Interactions struct {
	Prevented []Prevention
	ImpliedBy map[int][]int
	Events    []DeadEvent
	Options   []DeadOption
}

// Prevention is a trigger that other properties keep from firing.
type Prevention struct {
	Property int
	Trigger  logic.Trigger
	By       []int
}

// Interactions examines the properties that skip does not exclude, as those already have a finding.
func (a *Asker) Interactions(properties []*logic.Formula, skip []bool) Interactions {
	found := Interactions{Events: a.deadEvents(properties)}
	skip = slices.Clone(skip)
	reported := map[logic.Digest]bool{}
	for i := 0; i < len(properties) && a.Context.Err() == nil; i++ {
		if skip[i] {
			continue
		}
		others := without(properties, i)
		for _, trigger := range a.unfired(properties[i], others) {
			skip[i] = true
			// Several properties may share the trigger that one conflict kills.
			if fires := trigger.Fires(); !reported[fires.Digest] {
				reported[fires.Digest] = true
				if by, minimal := a.MinimalConflict(logic.And(properties[i], fires), a.Assumptions, others); minimal && len(by) > 0 {
					found.Prevented = append(found.Prevented, Prevention{i, trigger, by})
				}
			}
		}
		if !skip[i] {
			found.Options = append(found.Options, a.deadOptions(i, properties[i], others)...)
		}
	}
	found.ImpliedBy = a.redundancies(properties, skip)
	if err := a.Context.Err(); err != nil {
		a.fail(err)
	}
	return found
}

func without(all []*logic.Formula, i int) []*logic.Formula {
	others := slices.Clone(all)
	others[i] = logic.True
	return others
}

// roundsByPass are those of each question in one pass over a large specification.
var roundsByPass = []rounds{{0, 2}, {2, 4}, {4, 0}}

// redundancies sets a redundant property aside before it examines the next, so that all can be removed
// together. In a large specification the hard questions come last, lest they take the time of the easy ones.
func (a *Asker) redundancies(properties []*logic.Formula, skip []bool) map[int][]int {
	impliedBy, kept := map[int][]int{}, properties
	var open []int
	for i := range slices.Backward(properties) {
		if !skip[i] {
			open = append(open, i)
		}
	}
	timeout, isLarge := a.Timeout, len(a.Assumptions)+len(properties) >= manyRules
	defer func() { a.Timeout = timeout }()
	for _, pass := range roundsByPass {
		if deadline, isLimited := a.Context.Deadline(); isLimited && pass.end == 0 && len(open) > 0 {
			// Nothing else waits now, so the few that are left share all the time.
			a.Timeout = max(timeout, time.Until(deadline)/time.Duration(len(open)))
		}
		open = slices.DeleteFunc(open, func(i int) bool {
			others, violated := without(kept, i), logic.Not(properties[i])
			background := slices.Concat(a.Assumptions, others)
			var verdict solver.Verdict
			if isLarge {
				verdict = a.decideInRounds(violated, background, pass)
			} else {
				verdict = a.decide(violated, background)
			}
			if verdict != solver.Unsat {
				return verdict == solver.Sat || !isLarge
			}
			by, minimal := a.MinimalConflict(violated, a.Assumptions, others)
			if (minimal || isLarge) && len(by) > 0 {
				impliedBy[i], kept = by, others
			}
			return true
		})
	}
	return impliedBy
}
