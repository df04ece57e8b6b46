package live

import (
	"maps"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

func TestTimersAgreeWithTheWholeLog(t *testing.T) {
	violations := 0
	for seed := range *cases / 2 {
		r, rule, trace := randomCase(seed)
		if r.Order.Clock == "" {
			continue
		}
		_, demand := logic.Demands(rule)
		timer := logic.Within(&logic.Bound{Low: logic.Whole(r.IntN(4)), LowOpen: r.IntN(2) == 0}, logic.OpEventually, "", logic.True)
		rule = logic.Always(testkit.Pick(r.Rand, []*logic.Formula{
			timer, logic.Not(timer), logic.Implies(timer, demand), logic.Or(demand, timer), logic.Iff(timer, demand), logic.Until(demand, timer),
		}))
		live := newRun(t, r.Vocabulary, rule)
		for line, position := range trace {
			live.observe(eventOf(live.Layout, position, line))
			if seed%3 == 0 && r.IntN(5) == 0 {
				live.restart()
			}
		}
		got, want := live.finish(), expected(t, r.Order, rule, trace)
		if !maps.Equal(got, want) {
			t.Fatalf("seed %d: %s gives %v, not %v", seed, render.Formula(rule, nil), got, want)
		}
		violations += len(want)
	}
	if violations == 0 {
		t.Error("no rule was violated")
	}
}
