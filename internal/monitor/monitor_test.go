package monitor

import (
	"flag"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

var cases = flag.Uint64("cases", 6000, "how many random rules to compare with the reference evaluator")

func eachCase(t *testing.T, cases uint64, check func(seed uint64, r *testkit.Random, f *logic.Formula, trace logic.Trace, m *Monitor)) {
	for seed := range cases {
		r := testkit.New(seed, seed%4 != 0)
		f, lengths := r.Formula(1+r.IntN(5)), []int{1 + r.IntN(6), 1 + r.IntN(70)}
		if seed%3 != 0 {
			r = testkit.NewExtended(seed)
			f, lengths[1] = r.Formula(1+r.IntN(4)), 1+r.IntN(30)
		}
		if seed%30 == 1 {
			// A list of several hundred entries has three levels of blocks.
			f, lengths[1] = r.NamedRule().Args[0], 60+r.IntN(600)
		}
		if seed%15 == 2 {
			f = r.DeadlineRule().Args[0]
		}
		if seed%4 == 3 {
			r = testkit.NewWithSets(seed)
			f, lengths[1] = testkit.Pick(r.Rand, []*logic.Formula{r.Formula(1 + r.IntN(4)), r.NamedRule().Args[0]}), 1+r.IntN(30)
		}
		if seed%20 == 0 {
			r = testkit.NewExtended(seed)
			f, lengths[1] = r.BusyRule().Args[0], 1+r.IntN(200)
		}
		var compiler Compiler
		for _, length := range lengths {
			trace := r.Trace(length, 2+r.IntN(3))
			check(seed, r, f, trace, compiler.Monitor(t.Context(), tabular.FromTrace(r.Order, trace)))
		}
	}
}

func TestAgreesWithReferenceEvaluator(t *testing.T) {
	eachCase(t, *cases, func(seed uint64, r *testkit.Random, f *logic.Formula, trace logic.Trace, m *Monitor) {
		truth, err := m.Truth(f)
		if err != nil {
			t.Fatal(err)
		}
		reference := logic.NewEvaluator(t.Context(), r.Order, trace)
		for i := range trace {
			if want, _ := reference.HoldsAt(f, i); truth.At(i) != want {
				t.Fatalf("seed %d: %s at position %d: want %v", seed, render.Formula(f, nil), i, want)
			}
		}
	})
}

func TestFailuresAreCertainWhereTheySay(t *testing.T) {
	breaches := 0
	eachCase(t, *cases/2, func(seed uint64, r *testkit.Random, f *logic.Formula, trace logic.Trace, m *Monitor) {
		truth, _ := m.Truth(f)
		possible, _ := m.Possible(f)
		failure, fails := m.Explainer(f).Explain(0)
		if fails == truth.At(0) || (fails && failure.Certain < len(trace)) == possible.At(0) {
			t.Fatalf("seed %d: %s: holds %v, possible %v, but %+v", seed, render.Formula(f, nil), truth.At(0), possible.At(0), failure)
		}
		if !fails {
			return
		}
		reference := logic.NewEvaluator(t.Context(), r.Order, trace)
		if holds, _ := reference.HoldsIn(failure.Scope, failure.Part, failure.At); holds == failure.Positive {
			t.Fatalf("seed %d: the blamed part does not fail", seed)
		}
		if failure.Certain == len(trace) {
			return
		}
		breaches++
		prefix := trace[: failure.Certain+1 : failure.Certain+1]
		for more := range 5 {
			if holds, _ := logic.Satisfies(t.Context(), r.Order, r.Continued(prefix, more, 3), f); holds {
				t.Fatalf("seed %d: a continuation after %d satisfies the formula", seed, failure.Certain)
			}
		}
		if failure.Certain > 0 {
			if earlier, _ := m.Compiler.Monitor(t.Context(), tabular.FromTrace(r.Order, prefix[:failure.Certain])).Possible(f); !earlier.At(0) {
				t.Fatalf("seed %d: it was certain before %d", seed, failure.Certain)
			}
		}
	})
	if breaches < 1000 {
		t.Errorf("only %d breaches", breaches)
	}
}

func TestPreparingChangesNothing(t *testing.T) {
	for seed := range uint64(8) {
		r := testkit.New(seed, seed%4 != 0)
		f, log := logic.And(r.Specification(), r.Specification()), tabular.FromTrace(r.Order, r.Trace(50_000, 300))
		prepared := new(Compiler).Monitor(t.Context(), log)
		prepared.Prepare(f)
		plain := new(Compiler).Monitor(t.Context(), log)
		logic.Visit(f, func(part *logic.Formula) bool {
			got, _ := prepared.Truth(part)
			if want, _ := plain.Truth(part); !slices.Equal(got, want) {
				t.Fatalf("seed %d", seed)
			}
			return part.Op != logic.OpFreeze
		})
	}
}
