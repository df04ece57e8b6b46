package inquiry

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/shorten"
)

// Vacuity is what was proved to be amiss with a satisfiable property. At most one kind of fault is set.
type Vacuity struct {
	AlwaysTrue bool
	ByAssuming bool            // it is always true only under the assumptions
	Unfired    []logic.Trigger // those that cannot fire, without the ones inside them
	DeadChecks map[int]bool    // by occurrence: the constant that it can be replaced by

	// Firing is a short trace that satisfies the property and fires a trigger, if one was found on the way.
	Firing logic.Trace
}

// Occurrence is a check in a property. Weakens and Strengthens say what replacing it by true can do.
type Occurrence struct{ Weakens, Strengthens bool }

// Vacuity examines a property. Replaced returns it with some occurrences replaced by constants.
func (a *Asker) Vacuity(property *logic.Formula, occurrences []Occurrence, replaced func(map[int]bool) *logic.Formula) (vacuity Vacuity) {
	valid := a.Impossible(logic.Not(property))
	if valid && (len(a.Assumptions) == 0 || a.decide(logic.Not(property), nil) == solver.Unsat) {
		return Vacuity{AlwaysTrue: true}
	}
	vacuity.Unfired = a.unfired(property, nil)
	vacuity.Firing = a.firing(property)
	if len(vacuity.Unfired) > 0 {
		return vacuity
	}
	if valid {
		return Vacuity{AlwaysTrue: true, ByAssuming: true}
	}
	for i, occurrence := range occurrences {
		for _, constant := range []bool{false, true} {
			if a.Context.Err() != nil {
				a.fail(a.Context.Err())
				return vacuity
			}
			together := map[int]bool{i: constant}
			maps.Copy(together, vacuity.DeadChecks)
			// It must be dead alone, and also with the others: of two that cover for each other, only one is.
			if a.equivalent(property, replaced(map[int]bool{i: constant}), occurrence, constant) &&
				(len(together) == 1 || a.equivalent(property, replaced(together), occurrence, constant)) {
				vacuity.DeadChecks = together
				break
			}
		}
	}
	return vacuity
}

// equivalent proves only the directions that the replacement can affect.
func (a *Asker) equivalent(property, variant *logic.Formula, occurrence Occurrence, constant bool) bool {
	weaker, stronger := occurrence.Weakens, occurrence.Strengthens
	if !constant {
		weaker, stronger = stronger, weaker
	}
	return (!weaker || a.Impossible(logic.And(variant, logic.Not(property)))) &&
		(!stronger || a.Impossible(logic.And(property, logic.Not(variant))))
}

func (a *Asker) unfired(property *logic.Formula, others []*logic.Formula) (unfired []logic.Trigger) {
	triggers := logic.Triggers(property)
	dead := make([]bool, len(triggers))
	for i, trigger := range triggers {
		dead[i] = trigger.Outer >= 0 && dead[trigger.Outer]
		if !dead[i] && a.Impossible(logic.And(property, trigger.Fires()), others...) {
			dead[i], unfired = true, append(unfired, trigger)
		}
	}
	return unfired
}

// firing picks from the models in hand the one that fires the most triggers, and shortens it.
func (a *Asker) firing(property *logic.Formula) logic.Trace {
	const mostTried = 8 // triggers; an example for more is too long to show
	triggers := logic.Triggers(property)
	var best *model
	var met []*logic.Formula
	for _, m := range a.models {
		var fired []*logic.Formula
		for _, trigger := range triggers[:min(len(triggers), mostTried)] {
			if m.satisfies(trigger.Fires()) {
				fired = append(fired, trigger.Fires())
			}
		}
		if len(fired) > len(met) && m.satisfies(property) && !slices.ContainsFunc(a.Assumptions, m.violates) {
			best, met = m, fired
		}
	}
	if best == nil {
		return nil
	}
	return shorten.Model(a.Context, a.Vocabulary.Order, best.trace, logic.And(slices.Concat(a.Assumptions, met, []*logic.Formula{property})...))
}
