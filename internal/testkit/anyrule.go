package testkit

import "github.com/fltl-lang/fltl/internal/logic"

// AnyRule draws a vocabulary and a rule for logs, from all the kinds that there are generators for.
func AnyRule(seed uint64) (*Random, *logic.Formula) {
	r := NewExtended(seed)
	switch seed % 8 {
	case 0:
		r = New(seed, seed%32 != 0)
		return r, Pick(r.Rand, []*logic.Formula{r.Specification(), logic.Always(r.Formula(1 + r.IntN(4)))})
	case 1:
		r = NewWithSets(seed)
		return r, Pick(r.Rand, []*logic.Formula{r.NamedRule(), logic.Always(r.Formula(1 + r.IntN(4)))})
	case 2:
		return r, r.NamedRule()
	case 3:
		return r, Pick(r.Rand, []*logic.Formula{r.DeadlineRule(), r.BusyRule(), r.TotalsRule()})
	case 4:
		return r, logic.And(r.Formula(1+r.IntN(3)), logic.Always(r.Formula(1+r.IntN(2))))
	case 5, 6:
		return r, logic.Always(r.named(func() *logic.Formula { return logic.Implies(r.atom(), r.keyed(1+r.IntN(2))) }))
	}
	return r, logic.Always(r.Formula(1 + r.IntN(4)))
}

// keyed draws what people write under a trigger: operators whose events share an id with it, and may meet further conditions.
func (r *Random) keyed(depth int) *logic.Formula {
	tied := func() *logic.Formula {
		parts := []*logic.Formula{logic.Event(Pick(r.Rand, r.Events))}
		for _, key := range Pick(r.Rand, [][]string{{"x"}, {"x"}, {"x"}, {"x", "y"}, {"y"}, {"n"}, {}}) {
			parts = append(parts, logic.Equal(logic.Value(key), r.field(key)))
		}
		switch choice := r.IntN(8); {
		case choice == 0:
			parts = append(parts, r.comparison())
		case choice == 1:
			parts = append(parts, logic.Compare(r.relation(), logic.Value("n"), r.field("n")))
		case choice == 2:
			parts = append(parts, logic.Compare(logic.OpNotEqual, logic.Value("y"), r.field("y")))
		case choice < 6 && depth > 1:
			parts = append(parts, r.keyed(depth-1))
		}
		return logic.And(parts...)
	}
	either := func() *logic.Formula {
		if r.IntN(5) == 0 {
			return logic.Or(tied(), tied())
		}
		return tied()
	}
	var f *logic.Formula
	switch op := Pick(r.Rand, []logic.Op{logic.OpOnce, logic.OpSince, logic.OpSince, logic.OpHistorically, logic.OpCount,
		logic.OpEventually, logic.OpAlways, logic.OpUntil, logic.OpWeakUntil, logic.OpRelease}); {
	case op == logic.OpCount:
		return r.aggregate(either())
	case op == logic.OpRelease:
		f = logic.New(op, "", either(), logic.Not(either()))
	case op.IsInfix():
		f = r.bounded(op, "", logic.Not(either()), either())
	default: // it has one operand
		f = r.bounded(op, "", logic.Signed(either(), !op.Row().Weak))
	}
	if r.IntN(3) == 0 {
		steps := map[logic.Direction][]logic.Op{logic.Past: {logic.OpPrevious, logic.OpWeakPrevious}, logic.Future: {logic.OpNext, logic.OpWeakNext}}
		f = logic.New(Pick(r.Rand, steps[f.Op.Row().Looks]), "", f)
	}
	return logic.Signed(f, r.IntN(6) > 0)
}
