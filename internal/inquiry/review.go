package inquiry

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Review is what was proved to be amiss with a satisfiable property. At most one kind is set.
type Review struct {
	AlwaysTrue bool
	ByAssuming bool            // it is always true only under the assumptions
	Unfired    []logic.Trigger // those that cannot fire, without the ones inside them
	DeadChecks map[int]bool    // by occurrence: the constant that it can be replaced by
}

// Occurrence is a check in a property. Weakens and Strengthens say what replacing it by true can do.
type Occurrence struct{ Weakens, Strengthens bool }

// Review examines a property. Replaced returns it with some occurrences replaced by constants.
func (a *Asker) Review(property *logic.Formula, occurrences []Occurrence, replaced func(map[int]bool) *logic.Formula) (review Review) {
	valid := a.Impossible(logic.Not(property))
	if valid && (len(a.Assumptions) == 0 || a.decide(logic.Not(property), nil) == solver.Unsat) {
		return Review{AlwaysTrue: true}
	}
	if review.Unfired = a.unfired(property, nil); len(review.Unfired) > 0 {
		return review
	}
	if valid {
		return Review{AlwaysTrue: true, ByAssuming: true}
	}
	// Replacements add up: of two checks that cover for each other, only one is dead.
	review.DeadChecks = map[int]bool{}
	for i, occurrence := range occurrences {
		for _, constant := range []bool{false, true} {
			if a.Context.Err() != nil {
				a.doubt(a.Context.Err())
				return review
			}
			review.DeadChecks[i] = constant
			variant := replaced(review.DeadChecks)
			weaker, stronger := occurrence.Weakens, occurrence.Strengthens
			if !constant {
				weaker, stronger = stronger, weaker
			}
			if (!weaker || a.Impossible(logic.And(variant, logic.Not(property)))) && (!stronger || a.Impossible(logic.And(property, logic.Not(variant)))) {
				break
			}
			delete(review.DeadChecks, i)
		}
	}
	return review
}

func (a *Asker) unfired(property *logic.Formula, others []*logic.Formula) (unfired []logic.Trigger) {
	triggers := logic.Triggers(property)
	dead := make([]bool, len(triggers))
	for i, trigger := range triggers {
		if dead[i] = trigger.Outer >= 0 && dead[trigger.Outer]; !dead[i] && a.Impossible(logic.And(property, trigger.Fires()), others...) {
			dead[i], unfired = true, append(unfired, trigger)
		}
	}
	return unfired
}
