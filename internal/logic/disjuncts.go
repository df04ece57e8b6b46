package logic

// Disjunct is a side of a disjunction that a formula requires.
type Disjunct struct {
	Side *Formula
	// Holds is true of every trace on which the side holds at a position where it counts.
	Holds *Formula
}

// Disjuncts returns those of a closed formula, each before the ones inside it; or none if they are too many to list.
func Disjuncts(f *Formula) (disjuncts []Disjunct) {
	// Shared subformulas can occur exponentially often.
	const mostVisits = 20_000
	visitsLeft := mostVisits
	var walk func(f *Formula, wrap func(*Formula) *Formula)
	walk = func(f *Formula, wrap func(*Formula) *Formula) {
		visitsLeft--
		if visitsLeft < 0 {
			return
		}
		around := func(g *Formula) *Formula { return g }
		required := f.Args
		switch {
		case f.Op == OpAnd || f.Op == OpOr:
		case f.Op == OpImplies:
			required, around = f.Args[1:], func(g *Formula) *Formula { return And(f.Args[0], g) }
		case f.Op == OpFreeze || f.Op == OpBind:
			around = func(g *Formula) *Formula { return f.With(g) }
		case f.Op.IsTemporal():
			around = func(g *Formula) *Formula { return somewhere(f.Op, g) }
		default: // nothing below it is known to be required
			return
		}
		inner := func(g *Formula) *Formula { return wrap(around(g)) }
		for _, arg := range required {
			if f.Op == OpOr {
				disjuncts = append(disjuncts, Disjunct{arg, wrap(arg)})
			}
			walk(arg, inner)
		}
	}
	walk(f, func(g *Formula) *Formula { return g })
	if visitsLeft < 0 {
		return nil
	}
	return disjuncts
}

// somewhere says that a formula holds at a position that an operator can look at.
func somewhere(op Op, f *Formula) *Formula {
	switch future := op.Row().Looks == Future; {
	case op.IsStep() && future:
		return Next(f)
	case op.IsStep():
		return Previous(f)
	case future:
		return Eventually(f)
	}
	return Once(f)
}

// EventsOf returns the events that formulas name, each once.
func EventsOf(formulas ...*Formula) (events []string) {
	Visit(And(formulas...), func(f *Formula) bool {
		if f.Op == OpEvent {
			events = append(events, f.Name)
		}
		return true
	})
	return events
}
