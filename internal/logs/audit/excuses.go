package audit

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// In `call as c & path like "/admin/*" -> …`, a call to another path needs none of the values that the rule goes on to read.

// place is where a rule reads an attribute: at some events, if they pass some tests.
type place struct {
	events string // as in an [eventSet]
	tests  []*logic.Formula
}

func (p place) hasTests() bool { return len(p.tests) > 0 }

// isTestedElsewhere reports whether a rule asks `has` of a named event's attribute, and so expects it to be missing.
func isTestedElsewhere(rule *logic.Formula, attribute string) bool {
	return logic.Contains(rule, func(f *logic.Formula) bool {
		return f.Op == logic.OpHas && f.Args[0].Op == logic.OpField && f.Args[0].Name == attribute
	})
}

// withTests adds to some tests those of the present event that must hold if a formula is to have a value.
func (r *readingFinder) withTests(known logic.Digest, f *logic.Formula, value bool) logic.Digest {
	parts := []*logic.Formula{f}
	switch {
	case !logic.HasTests(f):
		return known
	case value:
		parts = logic.Conjuncts(f)
	case f.Op == logic.OpOr:
		parts = f.Args
	}
	looksAround := func(g *logic.Formula) bool { return g.Op.IsTemporal() || g.Op.IsAggregate() }
	tests := slices.Clone(r.tests[known])
	for _, part := range parts {
		if part.IsClosed() && logic.HasTests(part) && !logic.Contains(part, looksAround) {
			tests = append(tests, logic.Signed(part, value))
		}
	}
	digest := logic.And(tests...).Digest
	r.tests[digest] = tests
	return digest
}

// excuse holds of an event that is none of the place's, or that fails one of its tests with all that this reads given.
func (d *doubter) excuse(p place) *logic.Formula {
	var events, options []*logic.Formula
	for event, name := range d.log.EventNames {
		if p.events[event] == 1 {
			events = append(events, logic.Event(name))
		}
	}
	for _, test := range p.tests {
		parts := []*logic.Formula{logic.Not(test)}
		logic.Visit(test, func(g *logic.Formula) bool {
			if g.Op == logic.OpValue && d.log.Order.Type(g.Name) != logic.SetType {
				parts = append(parts, logic.Has(g))
			}
			return g.Op != logic.OpHas
		})
		options = append(options, logic.And(parts...))
	}
	return logic.Or(append(options, logic.Not(logic.Or(events...)))...)
}

// unexcused returns the positions of some events that lack an attribute, and at which the rule may have needed it.
func (d *doubter) unexcused(r reading, isNeeded []bool) (missing positions) {
	var excuses []*logic.Formula
	for _, p := range r.places {
		excuses = append(excuses, d.excuse(p))
	}
	isFine := logic.Or(logic.Has(logic.Value(r.attribute)), logic.Junction(true, excuses...))
	truth, err := new(monitor.Compiler).Monitor(d.ctx, &d.log.Table).Truth(isFine)
	for position, event := range d.log.Events {
		if isNeeded[event] && (err != nil || !truth.At(position)) {
			missing.add(positions{position, 1})
		}
	}
	return missing
}
