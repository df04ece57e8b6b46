package solver

import (
	"context"
	"errors"
	"fmt"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// tickets opens distinct tickets before any is closed, and allows only so many closings.
func tickets(r *testkit.Random, opened, closings int) *logic.Formula {
	open, closed := logic.Event("a"), logic.Event("b")
	return logic.And(
		r.Count(open, opened),
		logic.Always(logic.Implies(closed, logic.Always(closed))),
		logic.Always(logic.Implies(open, logic.Freeze("y", logic.And(
			logic.WeakNext(logic.Always(logic.Implies(open, logic.Not(logic.Check("y"))))),
			logic.Eventually(logic.And(closed, logic.Check("y"))))))),
		logic.Not(r.Count(closed, closings+1)),
	)
}

func over(order string) *testkit.Random {
	return &testkit.Random{Vocabulary: logic.NewVocabulary([]string{"a", "b"}, nil, testkit.Order(order))}
}

func TestCountingValues(t *testing.T) {
	for _, order := range []string{"y", "x y:x", "x:y y:x"} {
		r := over(order)
		for opened := 1; opened <= 5; opened++ {
			for closings, want := range map[int]Verdict{opened - 1: Unsat, opened: Sat} {
				for i, e := range portfolio[:2] {
					if got := within(t, 100_000, r, tickets(r, opened, closings), e.run); got.Verdict != want {
						t.Errorf("case %d: engine %d over %q says %v with %d closings", opened, i, order, got.Verdict, closings)
					}
				}
			}
		}
	}
}

func TestOutOfMemoryIsUnknown(t *testing.T) {
	r := over("y")
	got := Solve(t.Context(), r.Vocabulary, tickets(r, 300, 299), Options{Memory: 8 << 20})
	if got.Verdict != Unknown || !errors.Is(got.Cause, budget.ErrMemory) || got.RuledOut == 0 {
		t.Errorf("got %+v", got)
	}
}

func TestCancellationStopsWithinATurn(t *testing.T) {
	r, turns := over("y"), 0
	ctx, cancel := context.WithCancel(t.Context())
	got := Solve(budget.WithGate(ctx, func() {
		turns++
		if turns == 200 {
			cancel()
		}
	}), r.Vocabulary, tickets(r, 300, 299), Options{})
	if got.Verdict != Unknown || !errors.Is(got.Cause, context.Canceled) || turns != 200 {
		t.Errorf("got %+v after %d turns", got, turns)
	}
}

func TestNonTreeOrder(t *testing.T) {
	r := over("x y z:x,y")
	later := func(attribute string, f *logic.Formula) *logic.Formula { return logic.Freeze(attribute, logic.Next(f)) }
	z, x := logic.Check("z"), logic.Check("x")
	for i, c := range []struct {
		f    *logic.Formula
		want Verdict
	}{
		{logic.And(later("z", z), later("x", logic.Not(x))), Sat},
		{tickets(over("y"), 3, 2), Unsat},
		{later("z", logic.And(logic.Eventually(logic.And(z, logic.Event("a"))), logic.Always(logic.Not(z)))), Unsat},
		{later("z", logic.And(z, logic.Not(x))), Unsat},
	} {
		if got := Solve(t.Context(), r.Vocabulary, c.f, Options{}); got.Verdict != c.want {
			t.Errorf("case %d: got %+v", i, got)
		}
	}
}

func TestFortyIncomparableAttributes(t *testing.T) {
	var names, top string
	for i := range 40 {
		names, top = fmt.Sprint(names, " a", i), fmt.Sprint(top, ",a", i)
	}
	r, z := over(names+" z:"+top), logic.Check("z")
	f := logic.And(logic.Freeze("z", logic.Next(logic.And(z, logic.Next(logic.Not(z))))), logic.Freeze("a0", logic.Next(logic.Not(logic.Check("a0")))))
	if got := Solve(t.Context(), r.Vocabulary, f, Options{}); got.Verdict != Sat {
		t.Errorf("got %+v", got)
	}
}
