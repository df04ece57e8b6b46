package inquiry

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Consistency says whether properties can hold together under the assumptions.
type Consistency struct {
	Verdict    solver.Verdict
	Conflicts  [][]int // disjoint minimal sets
	Unnarrowed []int   // a further set that conflicts, which there was no time to make minimal
}

// Consistency examines properties together. One that no trace satisfies is a conflict on its own.
func (a *Asker) Consistency(properties []*logic.Formula) (result Consistency) {
	rest := slices.Clone(properties)
	result.Verdict = a.decide(logic.True, slices.Concat(a.Assumptions, rest))
	for clashes := result.Verdict == solver.Unsat; clashes; clashes = a.Impossible(logic.True, rest...) {
		members, minimal := a.Clash(logic.True, a.Assumptions, rest)
		if !minimal || len(members) == 0 {
			result.Unnarrowed = slices.DeleteFunc(members, func(member int) bool { return rest[member] == logic.True })
			break
		}
		for _, member := range members {
			rest[member] = logic.True
		}
		result.Conflicts = append(result.Conflicts, members)
	}
	return result
}

// Survey is what the properties of a consistent specification do to each other.
type Survey struct {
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

// Survey examines the properties that skip does not exclude, as those already have a finding.
func (a *Asker) Survey(properties []*logic.Formula, skip []bool) Survey {
	survey := Survey{Events: a.deadEvents(properties)}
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
				if by, minimal := a.Clash(logic.And(properties[i], fires), a.Assumptions, others); minimal && len(by) > 0 {
					survey.Prevented = append(survey.Prevented, Prevention{i, trigger, by})
				}
			}
		}
		if !skip[i] {
			survey.Options = append(survey.Options, a.deadOptions(i, properties[i], others)...)
		}
	}
	survey.ImpliedBy = a.redundancies(properties, skip)
	if err := a.Context.Err(); err != nil {
		a.doubt(err)
	}
	return survey
}

func without(all []*logic.Formula, i int) []*logic.Formula {
	others := slices.Clone(all)
	others[i] = logic.True
	return others
}

// redundancies sets a redundant property aside before it examines the next, so that all can be removed
// together. In a large book the hard questions come last, lest they take the time of the easy ones.
func (a *Asker) redundancies(properties []*logic.Formula, skip []bool) map[int][]int {
	impliedBy, kept := map[int][]int{}, properties
	var open []int
	for i := range slices.Backward(properties) {
		if !skip[i] {
			open = append(open, i)
		}
	}
	for _, rounds := range []int{2, 5, 8, 0} {
		open = slices.DeleteFunc(open, func(i int) bool {
			others, violated := without(kept, i), logic.Not(properties[i])
			a.mostRounds = rounds
			verdict := a.decide(violated, slices.Concat(a.Assumptions, others))
			a.mostRounds = 0
			if verdict != solver.Unsat {
				return verdict == solver.Sat || len(a.Assumptions)+len(properties) < largeBook
			}
			by, minimal := a.Clash(violated, a.Assumptions, others)
			if minimal && len(by) > 0 {
				impliedBy[i], kept = by, others
			}
			return true
		})
	}
	return impliedBy
}
