package solver

import (
	"context"
	"errors"
	"flag"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/freeze"
	"github.com/fltl-lang/fltl/internal/testkit"
)

var (
	cases     = flag.Uint64("cases", 3000, "how many random questions to compare the engines on")
	firstSeed = flag.Uint64("first", 0, "the seed of the first")
)

// within runs one engine for a fixed amount of work, so that the test does not depend on the machine.
func within(t *testing.T, turns int, r *testkit.Random, f *logic.Formula, run freeze.Engine) Result {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	finished := false
	watched := func(p *freeze.Problem, meter *budget.Meter) (Verdict, logic.Trace) {
		defer func() { finished = true }()
		return run(p, meter)
	}
	clock := func(_ *freeze.Problem, meter *budget.Meter) (Verdict, logic.Trace) {
		for turn := 0; turn < turns && !finished; turn++ {
			meter.Spend(10_000)
		}
		cancel()
		return Unknown, nil
	}
	return solveFreeze(ctx, r.Vocabulary, f, Options{AnyWitness: true}, []engine{{watched, 1}, {clock, 1}})
}

// shortestModel enumerates traces as far as is quick, and returns 0 if it finds none.
func shortestModel(t *testing.T, r *testkit.Random, f *logic.Formula) int {
	for length := 1; length <= 6 && testkit.CountTraces(r.Vocabulary, length) < 1500; length++ {
		for trace := range testkit.Traces(r.Vocabulary, length) {
			if holds, _ := logic.Satisfies(t.Context(), r.Order, trace, f); holds {
				return length
			}
		}
	}
	return 0
}

func TestEnginesAgreeWithPlainSearchAndEnumeration(t *testing.T) {
	engines := []struct {
		name  string
		turns int
		run   freeze.Engine
	}{{"plain", 300, freeze.PlainDepthFirst}, {"depth-first", 300, freeze.DepthFirst}, {"frames", 300, freeze.IC3}, {"unroll", 5, freeze.BMC}}
	var verdicts [3]int
	undecidedTrees := 0
	for seed := *firstSeed; seed < *firstSeed+*cases; seed++ {
		tree := seed%8 != 0
		r := testkit.New(seed, tree)
		f := r.Specification()
		agreed, shortest, ruledOut := Unknown, 1<<30, 0
		for _, e := range engines {
			result := within(t, e.turns, r, f, e.run)
			if errors.Is(result.Cause, errRejected) || result.Verdict != Unknown && agreed != Unknown && result.Verdict != agreed {
				t.Fatalf("seed %d: %s says %v (%v), another engine %v", seed, e.name, result.Verdict, result.Cause, agreed)
			}
			agreed, ruledOut = max(agreed, result.Verdict), max(ruledOut, result.RuledOut)
			if result.Verdict == Sat {
				shortest = min(shortest, len(result.Witness))
			}
		}
		if agreed != Sat {
			if length := shortestModel(t, r, f); length > 0 {
				t.Fatalf("seed %d: verdict %v, but there is a model of length %d", seed, agreed, length)
			}
		}
		if shortest <= ruledOut {
			t.Fatalf("seed %d: a model of length %d was ruled out", seed, shortest)
		}
		verdicts[agreed]++
		if tree && agreed == Unknown {
			undecidedTrees++
		}
	}
	t.Logf("%d sat, %d unsat, %d unknown (%d of them on tree orders)", verdicts[Sat], verdicts[Unsat], verdicts[Unknown], undecidedTrees)
	if total := int(*cases); min(verdicts[Sat], verdicts[Unsat]) < total/5 || undecidedTrees > total/1000 {
		t.Error("too few verdicts of one kind")
	}
}

// A formula that some known trace satisfies is satisfiable, however long that trace is.
func TestFindsPlantedModels(t *testing.T) {
	found := make([]int, len(portfolio))
	for seed := range *cases / 3 {
		r := testkit.New(seed, true)
		trace := r.Trace(4+r.IntN(10), 3)
		var parts []*logic.Formula
		for range 12 {
			part := r.Specification()
			if part.Op == logic.OpAnd {
				part = part.Args[0]
			}
			if holds, _ := logic.Satisfies(t.Context(), r.Order, trace, part); !holds {
				part = logic.Not(part)
			}
			parts = append(parts, part)
		}
		for i, e := range portfolio {
			result := within(t, 100, r, logic.And(parts...), e.run)
			if result.Verdict == Unsat || result.RuledOut >= len(trace) || errors.Is(result.Cause, errRejected) {
				t.Fatalf("seed %d: engine %d says %+v", seed, i, result)
			}
			if result.Verdict == Sat {
				found[i]++
			}
		}
	}
	t.Logf("models found by each engine: %v", found)
	if slices.Min(found) < int(*cases)/6 {
		t.Error("an engine finds fewer than half of the models")
	}
}

func TestWitnessIsRepeatableAndHasNothingToDrop(t *testing.T) {
	long := 0
	for seed := range uint64(600) {
		r := testkit.New(seed, true)
		f := r.Specification()
		witness := Solve(t.Context(), r.Vocabulary, f, Options{}).Witness
		again := Solve(t.Context(), r.Vocabulary, f, Options{}).Witness
		if diff := cmp.Diff(witness, again); diff != "" {
			t.Fatalf("seed %d: %s", seed, diff)
		}
		if len(witness) > 1 {
			long++
		}
		for i := 0; len(witness) > 1 && i < len(witness); i++ {
			if holds, _ := logic.Satisfies(t.Context(), r.Order, slices.Delete(slices.Clone(witness), i, i+1), f); holds {
				t.Fatalf("seed %d: position %d can be dropped", seed, i)
			}
		}
	}
	t.Logf("%d witnesses have several positions", long)
	if long < 100 {
		t.Error("that is too few")
	}
}
