package logic

import "slices"

// Deadline returns a condition on the clock that must hold wherever a formula does, as `at <= e.due` must for
// `pay & at <= e.due`. Once the condition is false it stays so. It is True if no such condition is found.
func (o *Order) Deadline(f *Formula) *Formula {
	// Shared subformulas can occur exponentially often.
	const mostVisits = 1000
	search := deadlineSearch{clock: o.Clock, visitsLeft: mostVisits}
	deadline := search.find(f, true)
	readsThePresent := func(part *Formula) bool { return part.Op == OpValue }
	if !Contains(deadline, readsThePresent) {
		return True
	}
	return deadline
}

type deadlineSearch struct {
	clock      string
	inner      []string // the names bound inside the formula, whose values are not known yet
	visitsLeft int
}

func (s *deadlineSearch) find(f *Formula, positive bool) *Formula {
	s.visitsLeft--
	switch row := f.Op.Row(); {
	case s.clock == "" || !f.Wide || s.visitsLeft < 0:
		return True
	case f.Op.IsComparison():
		return s.inComparison(f, positive)
	case f.Op.IsTest() && !slices.ContainsFunc(f.Args, func(term *Formula) bool { return !s.isFixed(term) }):
		// It never changes, like such a comparison.
		return Signed(f, positive)
	case f.Op == OpNot:
		return s.find(f.Args[0], !positive)
	case f.Op == OpFreeze:
		return s.find(f.Args[0], positive)
	case f.Op == OpBind:
		s.inner = append(s.inner, f.Name)
		defer func() { s.inner = s.inner[:len(s.inner)-1] }()
		return s.find(f.Args[0], positive)
	case f.Op == OpAnd || f.Op == OpOr || f.Op == OpImplies:
		return s.inJunction(f, positive)
	case row.Looks == Future && row.Weak != positive && f.Op != OpWeakUntil:
		// Its last operand must come about, now or later.
		return s.find(f.Args[len(f.Args)-1], positive)
	default: // to find no deadline is always safe
		return True
	}
}

func (s *deadlineSearch) inJunction(f *Formula, positive bool) *Formula {
	deadlines := make([]*Formula, len(f.Args))
	for i, arg := range f.Args {
		isCondition := f.Op == OpImplies && i == 0
		deadlines[i] = s.find(arg, positive != isCondition)
	}
	if (f.Op == OpAnd) == positive {
		return And(deadlines...)
	}
	if slices.Contains(deadlines, True) {
		return True
	}
	return Or(deadlines...)
}

func (s *deadlineSearch) inComparison(f *Formula, positive bool) *Formula {
	growth := 0 // of the left side less the right, as time passes
	for _, m := range Difference(f).Terms {
		switch {
		case s.isFixed(m.Term):
		case s.isNowOrLater(m.Term) && m.Factor != 0 && (growth == 0 || (m.Factor > 0) == (growth > 0)):
			growth = m.Factor
		default:
			return True
		}
	}
	if growth == 0 {
		// It never changes, and may be the other option to a deadline, as in `e.class = "slow" | at <= e.due`.
		return Signed(f, positive)
	}
	relation := RelationOf(f.Op)
	if !positive {
		relation = relation.Negated()
	}
	endsInTime := relation.IsOneSided() && !relation.Has(OutcomeOf(growth))
	if !endsInTime && relation != Same {
		return True
	}
	f = Rewrite(f, func(part *Formula, args []*Formula) *Formula {
		if s.isNowOrLater(part) {
			return Value(s.clock)
		}
		return part.With(args...)
	})
	if relation == Same {
		return Compare(either(growth > 0, OpAtMost, OpAtLeast), f.Args[0], f.Args[1])
	}
	return Signed(f, positive)
}

// isFixed reports whether a term is the same wherever the formula is tried.
func (s *deadlineSearch) isFixed(term *Formula) bool {
	return term.Op == OpText || (term.Op == OpField || term.Op == OpMember) && !slices.ContainsFunc(s.inner, term.Reads)
}

// isNowOrLater reports whether a term is the clock, here or at an event that is named on the way here.
func (s *deadlineSearch) isNowOrLater(term *Formula) bool {
	return term.Name == s.clock && (term.Op == OpValue || term.Op == OpField && !s.isFixed(term))
}
