package inquiry

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/shorten"
)

// ExampleOptions says what kind of example is wanted.
type ExampleOptions struct {
	Illustrative bool          // it fires the triggers, has the events named, and uses two values where it can
	Unlike       []logic.Trace // earlier examples
}

// Example returns a trace that satisfies f and the assumptions.
func (a *Asker) Example(f *logic.Formula, want ExampleOptions) solver.Result {
	parts := []*logic.Formula{f}
	for _, earlier := range want.Unlike {
		parts = append(parts, logic.Not(a.exactly(earlier, f)))
	}
	best := a.Solve(parts...)
	if best.Verdict != solver.Sat {
		return best
	}
	// The witness in hand always meets all that was granted so far, in case time runs out.
	granted := len(parts)
	grant := func(want *logic.Formula) bool {
		if a.Context.Err() != nil {
			return false
		}
		if !a.holdsOn(best.Witness, want) {
			ctx, cancel := a.withTimeout()
			defer cancel()
			result := a.solve(ctx, logic.And(slices.Concat(a.Assumptions, parts, []*logic.Formula{want})...), false)
			if result.Verdict != solver.Sat {
				return false
			}
			best = result
		}
		parts = append(parts, want)
		return true
	}
	var triggers []logic.Trigger
	if want.Illustrative {
		triggers = slices.DeleteFunc(logic.Triggers(f), func(t logic.Trigger) bool { return !grant(t.Fires()) })
		showMembers(f, triggers, grant)
		a.showEvents(f, triggers, grant)
	}
	for _, earlier := range want.Unlike {
		grant(logic.Not(containing(earlier)))
	}
	for _, attribute := range a.comparedIDs(f) {
		twice := func(where *logic.Formula) bool {
			return grant(logic.Eventually(logic.And(where, logic.Freeze(attribute,
				logic.Next(logic.Eventually(logic.And(where, logic.Not(logic.Check(attribute)))))))))
		}
		if want.Illustrative && !slices.ContainsFunc(triggers, func(t logic.Trigger) bool { return t.Anywhere && twice(t.Where) }) {
			twice(logic.True)
		}
	}
	if len(parts) > granted {
		best.Witness = shorten.Model(a.Context, a.Vocabulary.Order, best.Witness, a.withAssumptions(parts...))
	}
	return best
}

// showMembers asks for a member in each set that an `every` goes through: at a trigger, if it can.
func showMembers(f *logic.Formula, triggers []logic.Trigger, grant func(*logic.Formula) bool) {
	logic.Visit(f, func(g *logic.Formula) bool {
		if g.Op == logic.OpEvery {
			size := logic.New(logic.OpSize, "", logic.Value(g.Args[0].Name))
			hasMember := logic.Compare(logic.OpGreater, size, logic.Whole(0))
			atTrigger := func(t logic.Trigger) bool {
				return t.Anywhere && grant(logic.Eventually(logic.And(t.Where, hasMember)))
			}
			if !slices.ContainsFunc(triggers, atTrigger) {
				grant(logic.Eventually(hasMember))
			}
		}
		return g.Wide
	})
}

// showEvents asks for each event that a formula names: after its first trigger, if it can.
func (a *Asker) showEvents(f *logic.Formula, triggers []logic.Trigger, grant func(*logic.Formula) bool) {
	for _, event := range logic.EventsOf(f) {
		happens := logic.Eventually(logic.Event(event))
		afterTrigger := len(triggers) > 0 && triggers[0].Anywhere && !looksBack(f)
		if !afterTrigger || !grant(logic.Eventually(logic.And(triggers[0].Where, happens))) {
			grant(happens)
		}
	}
}

func looksBack(f *logic.Formula) bool {
	return logic.Contains(f, func(g *logic.Formula) bool {
		return g.Op.IsAggregate() || g.Op.IsTemporal() && g.Op.Row().Looks != logic.Future
	})
}

// comparedIDs returns the attributes that a formula checks, or reads as text of a named event.
func (a *Asker) comparedIDs(f *logic.Formula) (attributes []string) {
	add := func(attribute string) {
		if !slices.Contains(attributes, attribute) {
			attributes = append(attributes, attribute)
		}
	}
	logic.VisitChecks(f, func(_, check *logic.Formula) { add(check.Name) })
	logic.Visit(f, func(g *logic.Formula) bool {
		if g.Op == logic.OpField && a.Vocabulary.Order.Type(g.Name) == logic.TextType {
			add(g.Name)
		}
		return g.Wide
	})
	return attributes
}

// containing holds on traces that have the events of this one in order: those are only a padded copy.
func containing(trace logic.Trace) *logic.Formula {
	f := logic.Eventually(logic.Event(trace[len(trace)-1].Event))
	for _, position := range slices.Backward(trace[:len(trace)-1]) {
		f = logic.Eventually(logic.And(logic.Event(position.Event), logic.Next(f)))
	}
	return f
}

// exactly holds on traces with the events and flags of this one, in which the values that subject
// checks recur at the same places nearby.
func (a *Asker) exactly(trace logic.Trace, subject *logic.Formula) *logic.Formula {
	const nearby = 8 // positions; comparing all pairs would be quadratic
	evaluator := logic.NewEvaluator(a.Context, a.Vocabulary.Order, trace)
	signed := func(f *logic.Formula, holds bool) *logic.Formula {
		if holds {
			return f
		}
		return logic.Not(f)
	}
	attributes := a.comparedIDs(subject)
	rest := logic.WeakNext(logic.False)
	for i := len(trace) - 1; ; i-- {
		parts := []*logic.Formula{logic.Event(trace[i].Event), rest}
		for _, flag := range a.Vocabulary.Flags {
			parts = append(parts, signed(logic.Flag(flag), slices.Contains(trace[i].Flags, flag)))
		}
		for _, attribute := range attributes {
			pattern := logic.True
			for j := min(len(trace)-1, i+nearby); j > i; j-- {
				same, _ := evaluator.HoldsUnder(attribute, i, logic.Check(attribute), j)
				pattern = logic.Next(logic.And(signed(logic.Check(attribute), same), pattern))
			}
			parts = append(parts, logic.Freeze(attribute, pattern))
		}
		if i == 0 {
			return logic.And(parts...)
		}
		rest = logic.Next(logic.And(parts...))
	}
}
