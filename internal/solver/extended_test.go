package solver

import (
	"errors"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// alone runs one method for a fixed amount of work.
func alone(t *testing.T, m method, turns int, r *testkit.Random, f *logic.Formula) Result {
	ctx, cancel := budget.ForTurns(t.Context(), turns)
	defer cancel()
	return solveExtended(ctx, r.Vocabulary, f, Options{AnyWitness: true}, []method{m})
}

// sampledModel tries short traces at random: their numbers and times are too many to enumerate.
func sampledModel(t *testing.T, r *testkit.Random, f *logic.Formula) logic.Trace {
	for try := range 150 {
		trace := r.Complete(r.Trace(1+try%4, 2))
		if holds, _ := logic.Satisfies(t.Context(), r.Order, trace, f); holds {
			return trace
		}
	}
	return nil
}

func TestNoRefutationHasAModel(t *testing.T) {
	names, turns := []string{"unrolling", "instantiation", "instantiation for models", "translation", "weakening"}, []int{25, 40, 25, 100, 100}
	var refuted, solved, only [5]int
	for seed := *firstSeed; seed < *firstSeed+*cases/2; seed++ {
		r := testkit.NewExtended(seed)
		f := r.Specification()
		var results [5]Result
		shortest, ruledOut := 1<<30, 0
		for i, m := range methods {
			results[i] = alone(t, m, turns[i], r, f)
			if errors.Is(results[i].Cause, errRejected) {
				t.Fatalf("seed %d: %s finds a trace that is no model of %s", seed, names[i], render.Formula(f, nil))
			}
			if results[i].Verdict == Sat {
				solved[i]++
				shortest = min(shortest, len(results[i].Witness))
			}
			ruledOut = max(ruledOut, results[i].RuledOut)
		}
		if model := sampledModel(t, r, f); model != nil {
			shortest = min(shortest, len(model))
		}
		isAnswer := func(result Result) bool { return result.Verdict != Unknown }
		for i, result := range results {
			if isAnswer(result) && !slices.ContainsFunc(slices.Concat(results[:i], results[i+1:]), isAnswer) {
				only[i]++
			}
			if result.Verdict == Unsat {
				refuted[i]++
			}
			if result.Verdict == Unsat && shortest < 1<<30 || shortest <= ruledOut {
				t.Fatalf("seed %d: %s or unrolling rules out a model of length %d of %s", seed, names[i], shortest, render.Formula(f, nil))
			}
		}
	}
	t.Logf("by %v: refuted %v, solved %v, answered by no other %v", names, refuted, solved, only)
	if few := int(*cases) / 200; min(refuted[1], refuted[2], refuted[3], refuted[4], solved[0], solved[1], solved[2], solved[3]) < few {
		t.Error("too few verdicts of one kind")
	}
}

// trueOf draws so many rules, and negates those that a trace breaks.
func trueOf(t *testing.T, r *testkit.Random, trace logic.Trace, count int) (parts []*logic.Formula) {
	for range count {
		part := logic.Conjuncts(r.Specification())[0]
		holds, _ := logic.Satisfies(t.Context(), r.Order, trace, part)
		parts = append(parts, logic.Signed(part, holds))
	}
	return parts
}

// Whatever a known trace satisfies has a model, so each method may only weaken it.
func TestNoPlantedModelIsRefuted(t *testing.T) {
	found := 0
	for seed := *firstSeed; seed < *firstSeed+*cases/4; seed++ {
		r := testkit.NewExtended(seed)
		trace := r.Complete(r.Trace(3+r.IntN(5), 3))
		parts := trueOf(t, r, trace, 2+r.IntN(5))
		for i, m := range methods {
			result := alone(t, m, 60, r, logic.And(parts...))
			if result.Verdict == Unsat || result.RuledOut >= len(trace) || errors.Is(result.Cause, errRejected) {
				t.Fatalf("seed %d: method %d says %+v of %s", seed, i, result, render.Formula(logic.And(parts...), nil))
			}
			if result.Verdict == Sat {
				found++
			}
		}
	}
	t.Logf("%d models were found", found)
	if found < int(*cases)/8 {
		t.Error("the methods give up too early to show anything")
	}
}

func TestNamedAndMirroredGoalsGetTheVerdictOfTheFrozen(t *testing.T) {
	inside := 0
	for seed := *firstSeed; seed < *firstSeed+*cases/4; seed++ {
		r := testkit.New(seed, true)
		f := r.Specification()
		ctx, cancel := budget.ForTurns(t.Context(), 300)
		want := Solve(ctx, r.Vocabulary, f, Options{AnyWitness: true}).Verdict
		cancel()
		named, err := logic.UnfreezeAll(r.Order, f, func(*logic.Formula) bool { return true })
		if err != nil || want == Unknown {
			continue
		}
		mirrored := logic.Eventually(logic.And(logic.WeakNext(logic.False), logic.Mirror(logic.Normal(named, true))))
		for _, g := range []*logic.Formula{named, mirrored} {
			class, _ := fragment.Classify(fragment.ShapeOf(r.Order, g))
			turns := 100
			if class.Decidable {
				inside, turns = inside+1, 5000
			}
			ctx, cancel := budget.ForTurns(t.Context(), turns)
			got := solveExtended(ctx, r.Vocabulary, g, Options{AnyWitness: true}, methods)
			cancel()
			if got.Verdict != want && (got.Verdict != Unknown || class.Decidable) {
				t.Fatalf("seed %d: %v (%v), not %v, for %s", seed, got.Verdict, got.Cause, want, render.Formula(g, nil))
			}
		}
	}
	if inside < int(*cases)/4 {
		t.Errorf("only %d goals were in the fragment", inside)
	}
}

func TestANameThatIsReadOnlyWhereItStandsHidesNoOther(t *testing.T) {
	r, x := testkit.NewExtended(1), logic.Value("x")
	differs := logic.Compare(logic.OpNotEqual, x, logic.Field("e", "x"))
	f := logic.Bind("e", logic.Next(logic.Freeze("x", logic.And(logic.Check("x"), differs))))
	if result := alone(t, methods[3], 100, r, f); result.Verdict != Sat {
		t.Errorf("%+v", result)
	}
}
