package inquiry

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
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
