package logic

import "math/big"

// These rewritings are for the solver, which takes every value as given unless [Vocabulary.WithPresence] has said otherwise.

// Normal returns the negation normal form of a formula without freezes and bounds, or of its negation.
// It has no `->` or `<->`, `!` stands only before events, flags, tests and whole quantifiers, and chains of `&` and `|` are flat.
func Normal(f *Formula, positive bool) *Formula {
	n := normaliser{}
	return n.normal(f, positive)
}

type normaliser map[polarised]*Formula

type polarised struct {
	digest   Digest
	positive bool
}

func (n normaliser) normal(f *Formula, positive bool) *Formula {
	key := polarised{f.Digest, positive}
	if n[key] == nil {
		n[key] = n.translate(f, positive)
	}
	return n[key]
}

func (n normaliser) translate(f *Formula, positive bool) *Formula {
	same := func(arg *Formula) *Formula { return n.normal(arg, positive) }
	switch {
	case f.Op == OpNot:
		return n.normal(f.Args[0], !positive)
	case len(f.Args) == 0, f.Op.IsTest(), f.Op.IsQuantifier():
		return Signed(f, positive)
	case f.Op.IsComparison():
		return Compare(signedOp(f.Op, positive), f.Args[0], f.Args[1])
	case f.Op == OpImplies:
		return Junction(!positive, n.normal(f.Args[0], !positive), same(f.Args[1]))
	case f.Op == OpIff:
		left, right := f.Args[0], f.Args[1]
		return Junction(true, Junction(false, n.normal(left, false), same(right)),
			Junction(false, n.normal(left, true), n.normal(right, !positive)))
	case f.Op == OpWeakUntil && !positive:
		return Until(same(f.Args[1]), Junction(true, same(f.Args[0]), same(f.Args[1])))
	case f.Op == OpSince && !positive:
		return releasedInThePast(same(f.Args[0]), same(f.Args[1]))
	default: // to negate it needs a dual, and DualOf rejects an operator without one
		args := make([]*Formula, len(f.Args))
		for i, arg := range f.Args {
			args[i] = same(arg)
		}
		return Simplified(signedOp(f.Op, positive), f.Name, args...)
	}
}

func signedOp(op Op, positive bool) Op {
	if positive {
		return op
	}
	return DualOf(op)
}

// releasedInThePast is the mirror image of a R b.
func releasedInThePast(a, b *Formula) *Formula {
	return Junction(false, Simplified(OpSince, "", b, Junction(true, a, b)), Simplified(OpHistorically, "", b))
}

// Junction builds a flat conjunction or disjunction, without constants and repeats.
func Junction(conjunction bool, parts ...*Formula) *Formula {
	// Flattening a large shared part into each of its users would be quadratic.
	const largestFlattened = 2000
	op, absorbing := either(conjunction, OpAnd, OpOr), Truth(!conjunction)
	args, seen := make([]*Formula, 0, len(parts)), map[Digest]bool{}
	for _, part := range parts {
		members := []*Formula{part}
		if part.Op == op && len(part.Args) <= largestFlattened {
			members = part.Args
		}
		for _, member := range members {
			if member.Op == absorbing.Op {
				return absorbing
			}
			if !seen[member.Digest] {
				seen[member.Digest] = true
				args = append(args, member)
			}
		}
	}
	return junction(op, Truth(conjunction), args)
}

// Simplified is New for a normal form: it folds the constants among the arguments.
func Simplified(op Op, name string, args ...*Formula) *Formula {
	last := args[len(args)-1]
	switch {
	case op == OpAnd || op == OpOr:
		return Junction(op == OpAnd, args...)
	case op == OpBind:
		return Bind(name, last)
	case op == OpNot:
		return Signed(last, false)
	case op.IsTemporal() && isTruth(last):
		return foldedTemporal(op, name, args)
	default: // there is nothing to fold
		return New(op, name, args...)
	}
}

// foldedTemporal simplifies a temporal operator whose last argument is true or false.
func foldedTemporal(op Op, name string, args []*Formula) *Formula {
	last := args[len(args)-1]
	switch op {
	case OpNext, OpWeakNext, OpPrevious, OpWeakPrevious:
		if op.Row().Weak != (last.Op == OpTrue) {
			return New(op, name, args...)
		}
	case OpWeakUntil:
		if last.Op == OpFalse {
			return Simplified(OpAlways, "", args[0])
		}
	case OpEventually, OpAlways, OpUntil, OpRelease, OpOnce, OpHistorically, OpSince:
	default:
		panic(Unexpected(op))
	}
	return last
}

// Mirror returns a normal form that holds at a position of the reversed trace where f holds on the trace.
func Mirror(f *Formula) *Formula {
	return Rewrite(f, func(g *Formula, args []*Formula) *Formula {
		switch {
		case g.Op == OpRelease:
			return releasedInThePast(args[0], args[1])
		case g.Op == OpWeakUntil:
			return Or(Since(args[0], args[1]), New(OpHistorically, "", args[0]))
		case g.Op.IsTemporal():
			return New(MirrorOf(g.Op), "", args...)
		default: // it looks at no other position
			return g.With(args...)
		}
	})
}

// WithoutBounds writes each bound as a comparison of the clock with that of a named event.
func WithoutBounds(order *Order, f *Formula) *Formula {
	// No name that a user can write has a line end, but the formula may have been through here. One serves all bounds, as none reads another's.
	start := FreshName("\rstart", f)
	return Rewrite(f, func(g *Formula, args []*Formula) *Formula {
		if g.Bound == nil {
			if g.Op.IsComparison() {
				return Bind(start, g.With(args...))
			}
			return g.With(args...)
		}
		earlier, later := Value(order.Clock), Field(start, order.Clock)
		if g.Op.looksAhead() {
			earlier, later = later, earlier
		}
		inTime, last := And(g.Bound.Conditions(New(OpMinus, "", later, earlier))...), len(args)-1
		if g.Op.Row().Weak {
			args[last] = Implies(inTime, args[last])
		} else {
			args[last] = And(inTime, args[last])
		}
		if g.Op.IsAggregate() {
			return New(g.Op, g.Name, args...)
		}
		return Bind(start, New(g.Op, g.Name, args...))
	})
}

// Threshold reads a numeric comparison as one of a single term with a constant.
func Threshold(comparison *Formula) (term *Formula, op Op, constant *big.Rat, ok bool) {
	sum := Difference(comparison)
	if len(sum.Terms) != 1 || sum.Terms[0].Factor == 0 {
		return nil, 0, nil, false
	}
	factor := sum.Terms[0].Factor
	constant = new(big.Rat).Quo(sum.Constant, big.NewRat(int64(-factor), 1))
	return sum.Terms[0].Term, either(factor > 0, comparison.Op, MirrorOf(comparison.Op)), constant, true
}

// ByCounts writes `count op constant` in terms of "at least so many", for counts up to a limit.
func ByCounts(op Op, constant *big.Rat, limit int, atLeast func(count int) *Formula) (f *Formula, ok bool) {
	if constant.Sign() < 0 {
		return Truth(op.Accepts(1)), true
	}
	if constant.Cmp(big.NewRat(int64(limit), 1)) > 0 {
		return nil, false
	}
	floor := int(new(big.Int).Quo(constant.Num(), constant.Denom()).Int64())
	above := atLeast(floor + 1)
	reached := above
	if constant.IsInt() {
		reached = atLeast(floor)
	}
	relation := RelationOf(op)
	switch {
	case !relation.IsOneSided():
		return Signed(And(reached, Not(above)), relation.Has(Same)), true
	case relation.Has(Same) == relation.Has(Less):
		return Signed(above, relation.Has(Greater)), true
	}
	return Signed(reached, relation.Has(Greater)), true
}

// AtLeast says that f has held so many times, up to and including this position.
func AtLeast(count int, f *Formula) *Formula {
	if count == 0 {
		return True
	}
	result := Once(f)
	for range count - 1 {
		result = Once(And(f, Previous(result)))
	}
	return result
}
