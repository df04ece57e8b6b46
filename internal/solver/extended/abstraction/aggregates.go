package abstraction

import (
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// withoutAggregates returns a normal form that follows from one with aggregates. Small counts lose nothing.
func withoutAggregates(order *logic.Order, f *logic.Formula) *logic.Formula {
	return logic.Normal(logic.Replace(f, func(g *logic.Formula) *logic.Formula {
		switch {
		case !g.Wide:
			return g
		case !g.Op.IsComparison():
			return nil
		case !g.HasAggregate():
			return g
		}
		return withoutAggregates(order, logic.Normal(consequenceOf(g), true))
	}), true)
}

func consequenceOf(comparison *logic.Formula) *logic.Formula {
	const largestCount, largestDistinct = 32, 4 // spelled out, a count grows linearly and a distinct quadratically
	aggregate, op, constant, isThreshold := logic.Threshold(comparison)
	if !isThreshold || aggregate.Op == logic.OpSum {
		return byFewEvents(comparison)
	}
	counted := aggregate.Args[0]
	limit, atLeast := largestCount, func(n int) *logic.Formula { return logic.AtLeast(n, counted) }
	if aggregate.Op == logic.OpDistinct {
		limit, atLeast = largestDistinct, func(n int) *logic.Formula { return differentValues(aggregate, n, nil) }
	}
	if exact, small := logic.ByCounts(op, constant, limit, atLeast); small {
		return exact
	}
	if op.Accepts(-1) {
		return logic.True
	}
	return atLeast(limit)
}

// differentValues says that a distinct sees so many more values, unlike those of some named events.
func differentValues(distinct *logic.Formula, count int, others []*logic.Formula) *logic.Formula {
	if count == 0 {
		return logic.True
	}
	parts := []*logic.Formula{distinct.Args[0]}
	for _, other := range others {
		parts = append(parts, logic.Compare(logic.OpNotEqual, logic.Value(distinct.Name), other))
	}
	name := logic.FreshName("\rvalue", append(others, distinct)...)
	if count > 1 {
		earlier := differentValues(distinct, count-1, append(slices.Clip(others), logic.Field(name, distinct.Name)))
		parts = append(parts, logic.Bind(name, logic.Previous(earlier)))
	}
	return logic.Once(logic.And(parts...))
}

// byFewEvents says what a comparison comes to if its first aggregate counts no position, or one.
func byFewEvents(comparison *logic.Formula) *logic.Formula {
	var aggregates []*logic.Formula
	for _, m := range logic.Difference(comparison).Terms {
		if m.Term.Op.IsAggregate() {
			aggregates = append(aggregates, m.Term)
		}
	}
	if len(aggregates) > 1 {
		return logic.True
	}
	aggregate, here := aggregates[0], logic.FreshName("\rhere", comparison)
	with := func(value *logic.Formula) *logic.Formula {
		return logic.Replace(comparison, func(g *logic.Formula) *logic.Formula {
			if g.Op == logic.OpValue {
				return logic.Field(here, g.Name)
			}
			if g.Digest == aggregate.Digest {
				return value
			}
			return nil
		})
	}
	counted, single := aggregate.Args[0], logic.Whole(1)
	if aggregate.Op == logic.OpSum {
		single = logic.Value(aggregate.Name)
	}
	none := logic.And(logic.Not(logic.Once(counted)), with(logic.Constant(new(big.Rat))))
	return logic.Bind(here, logic.Or(none, logic.Once(logic.And(counted, with(single))), logic.AtLeast(2, counted)))
}
