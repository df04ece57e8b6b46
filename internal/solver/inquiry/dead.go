package inquiry

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// DeadEvent is one that several properties exclude together, though none does alone.
type DeadEvent struct {
	Name string
	By   []int
}

// DeadOption is a side of a disjunction in a property that the others never let hold.
type DeadOption struct {
	Property int
	Side     *logic.Formula
	By       []int
}

func (a *Asker) deadEvents(properties []*logic.Formula) (dead []DeadEvent) {
	for _, event := range logic.EventsOf(slices.Concat(a.Assumptions, properties)...) {
		happens := logic.Eventually(logic.Event(event))
		if !a.Impossible(happens, properties...) {
			continue
		}
		excludesAlone := func(property *logic.Formula) bool { return !a.Possible(logic.And(happens, property)) }
		if slices.ContainsFunc(properties, excludesAlone) {
			continue
		}
		by, minimal := a.MinimalConflict(happens, a.Assumptions, properties)
		if minimal {
			dead = append(dead, DeadEvent{event, by})
		}
	}
	return dead
}

// deadOptions leaves out a side inside a dead one, and one that is dead in just one of its places.
func (a *Asker) deadOptions(index int, property *logic.Formula, others []*logic.Formula) (dead []DeadOption) {
	var sides []*logic.Formula
	places := map[logic.Digest][]*logic.Formula{}
	for _, option := range logic.Disjuncts(property) {
		if places[option.Side.Digest] == nil {
			sides = append(sides, option.Side)
		}
		places[option.Side.Digest] = append(places[option.Side.Digest], option.Holds)
	}
	covered := map[logic.Digest]bool{}
	for _, side := range sides {
		holds := logic.And(property, logic.Or(places[side.Digest]...))
		if covered[side.Digest] || !a.Impossible(holds, others...) {
			continue
		}
		logic.Visit(side, func(part *logic.Formula) bool {
			covered[part.Digest] = true
			return true
		})
		by, minimal := a.MinimalConflict(holds, a.Assumptions, others)
		if minimal && len(by) > 0 {
			dead = append(dead, DeadOption{index, side, by})
		}
	}
	return dead
}
