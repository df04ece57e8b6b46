package inquiry

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Consistency says whether properties can hold together under the assumptions.
type Consistency struct {
	Verdict    solver.Verdict
	Conflicts  [][]int // disjoint minimal sets of two or more
	Unnarrowed []int   // a further set that conflicts, which there was no time to make minimal
}

// Consistency examines properties that are each satisfiable, or undecided.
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
		if len(members) > 1 {
			result.Conflicts = append(result.Conflicts, members)
		}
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
	survey := Survey{ImpliedBy: map[int][]int{}, Events: a.deadEvents(properties)}
	skip = slices.Clone(skip)
	without := func(all []*logic.Formula, i int) []*logic.Formula {
		others := slices.Clone(all)
		others[i] = logic.True
		return others
	}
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
	// A redundant property is set aside before the next is examined, so that all can be removed together.
	kept := properties
	for i := len(properties) - 1; i >= 0 && a.Context.Err() == nil; i-- {
		if others, violated := without(kept, i), logic.Not(properties[i]); !skip[i] && a.Impossible(violated, others...) {
			if by, minimal := a.Clash(violated, a.Assumptions, others); minimal && len(by) > 0 {
				survey.ImpliedBy[i], kept = by, others
			}
		}
	}
	if err := a.Context.Err(); err != nil {
		a.doubt(err)
	}
	return survey
}
