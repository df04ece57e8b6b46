package testkit

import (
	"math/big"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Rules about totals are drawn from few bodies and windows, so that the laws that relate two totals come into play.

func (r *Random) window() *logic.Bound {
	if r.IntN(5) < 3 {
		return nil
	}
	return &logic.Bound{High: logic.Constant(big.NewRat(Pick(r.Rand, []int64{1, 2, 2, 3, 4, 6}), 2)), HighOpen: r.IntN(2) == 0}
}

func (r *Random) total(op logic.Op) *logic.Formula {
	parts := []*logic.Formula{logic.Event(Pick(r.Rand, r.Events[:2]))}
	if r.IntN(6) == 0 {
		parts[0] = logic.Or(logic.Event(r.Events[0]), logic.Event(r.Events[1]))
	}
	if len(r.names) > 0 && r.IntN(2) == 0 {
		parts = append(parts, logic.Equal(logic.Value("x"), r.field("x")))
	}
	attribute := map[logic.Op]string{logic.OpSum: "n", logic.OpDistinct: Pick(r.Rand, []string{"x", "y"})}[op]
	return logic.Within(r.window(), op, attribute, logic.And(parts...))
}

func (r *Random) totalComparison() *logic.Formula {
	kinds := []logic.Op{logic.OpCount, logic.OpCount, logic.OpSum, logic.OpSum, logic.OpDistinct}
	op, limit := Pick(r.Rand, kinds), logic.Constant(big.NewRat(int64(r.IntN(9)-1), Pick(r.Rand, []int64{1, 1, 2})))
	relation := Pick(r.Rand, []logic.Op{logic.OpAtMost, logic.OpAtMost, r.relation()})
	switch r.IntN(6) {
	case 0, 1:
		return logic.Compare(relation, r.total(op), r.total(op))
	case 2:
		return logic.Compare(relation, logic.New(logic.OpMinus, "", r.total(op), r.total(Pick(r.Rand, kinds))), limit)
	}
	return logic.Compare(relation, r.total(op), limit)
}

// TotalsRule draws a rule about counts and sums, or one about the values that those add up.
func (r *Random) TotalsRule() *logic.Formula {
	trigger := logic.Event(Pick(r.Rand, r.Events[:2]))
	switch r.IntN(8) {
	case 0:
		return logic.Always(logic.Implies(trigger, logic.Compare(r.relation(), logic.Value("n"), r.number())))
	case 1:
		isText := func(text string) *logic.Formula { return logic.Equal(logic.Value("x"), logic.Text(text)) }
		return logic.Always(logic.Or(isText("0"), isText("1")))
	case 2, 3:
		return logic.Always(r.totalComparison())
	}
	return logic.Always(r.named(func() *logic.Formula { return logic.Implies(trigger, r.totalComparison()) }))
}

// Planted draws so many formulas, each negated if need be so that a trace satisfies it. Holds is the reference evaluator.
// Rules that hold are preferred, as they leave the solver the least room.
func (r *Random) Planted(count int, holds func(*logic.Formula) bool) (parts []*logic.Formula) {
	draws := []func() *logic.Formula{r.TotalsRule, r.demand}
	if r.IntN(3) > 0 {
		draws = draws[r.IntN(2):][:1]
	}
	for len(parts) < count {
		f := Pick(r.Rand, draws)()
		if isTrue := holds(f); isTrue || len(parts) == 0 || r.IntN(4) == 0 {
			parts = append(parts, logic.Signed(f, isTrue))
		}
	}
	return parts
}
