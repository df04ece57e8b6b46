package solver

import (
	"cmp"
	"errors"
	"math/big"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// withGaps lets x and n be missing in half of the questions, and fills in all other values.
func withGaps(seed uint64) (r *testkit.Random, draw func(length, values int) logic.Trace) {
	r = testkit.NewWithSets(seed)
	if seed%2 == 0 {
		r.Vocabulary = r.WithOptional("n", "x")
	}
	return r, func(length, values int) logic.Trace {
		trace := r.Complete(r.Trace(length, values))
		for _, position := range trace {
			if len(r.Optional) > 0 && r.IntN(3) == 0 {
				delete(position.Data, testkit.Pick(r.Rand, r.Optional))
			}
		}
		return trace
	}
}

// pinned holds of one trace alone.
func pinned(r *testkit.Random, trace logic.Trace) *logic.Formula {
	if len(trace) == 0 {
		return logic.False
	}
	parts := []*logic.Formula{logic.Event(trace[0].Event), logic.WeakNext(logic.False)}
	if len(trace) > 1 {
		parts[1] = logic.Next(pinned(r, trace[1:]))
	}
	for _, flag := range r.Flags {
		parts = append(parts, logic.Signed(logic.Flag(flag), strings.Contains(strings.Join(trace[0].Flags, " "), flag)))
	}
	for _, a := range r.Order.Attributes {
		parts = append(parts, pinnedValue(a, trace[0]))
	}
	return logic.And(parts...)
}

func pinnedValue(a logic.Attribute, position logic.Position) *logic.Formula {
	read := logic.Value(a.Name)
	switch value, given := position.Data[a.Name]; {
	case a.Type == logic.SetType:
		parts, options := []*logic.Formula{}, []*logic.Formula{}
		for _, member := range logic.Members(value) {
			parts = append(parts, logic.In(logic.Text(member), read))
			options = append(options, logic.Equal(logic.Member("m"), logic.Text(member)))
		}
		return logic.And(append(parts, logic.Quantify(logic.OpEvery, "m", read, logic.Or(options...)))...)
	case !given:
		return logic.Not(logic.Has(read))
	case a.Type == logic.TextType:
		return logic.Equal(read, logic.Text(value))
	default:
		number, _ := new(big.Rat).SetString(value)
		return logic.Equal(read, logic.Constant(number))
	}
}

// With only one trace left to choose, the solver is an evaluator, and can be wrong in both directions.
func TestAPinnedTraceGetsTheVerdictOfTheReference(t *testing.T) {
	verdicts := map[Verdict]int{}
	for seed := *firstSeed; seed < *firstSeed+*cases/6; seed++ {
		r, draw := withGaps(seed)
		trace, f := draw(1+r.IntN(3), 1+r.IntN(5)), testkit.Pick(r.Rand, []*logic.Formula{r.Formula(1 + r.IntN(3)), r.NamedRule()})
		holds, _ := logic.Satisfies(t.Context(), r.Order, trace, f)
		for i, m := range methods {
			result := alone(t, m, 30, r, logic.And(pinned(r, trace), f))
			if result.Verdict != Unknown && (result.Verdict == Sat) != holds || errors.Is(result.Cause, errRejected) {
				t.Fatalf("seed %d: method %d says %+v of %s, which is %v of %v", seed, i, result, render.Formula(f, nil), holds, trace)
			}
			if i == 1 {
				verdicts[result.Verdict]++
			}
		}
	}
	t.Log(verdicts)
	if min(verdicts[Sat], verdicts[Unsat]) < int(*cases)/20 {
		t.Errorf("too few verdicts of one kind: %v", verdicts)
	}
}

func TestNoPlantedModelWithSetsIsRefuted(t *testing.T) {
	found := 0
	for seed := *firstSeed; seed < *firstSeed+*cases/12; seed++ {
		r, draw := withGaps(seed)
		trace := draw(2+r.IntN(5), 2+r.IntN(4))
		parts := trueOf(t, r, trace, 2+r.IntN(6))
		for i, m := range methods {
			result := alone(t, m, 40, r, logic.And(parts...))
			if result.Verdict == Unsat || result.RuledOut >= len(trace) || errors.Is(result.Cause, errRejected) {
				t.Fatalf("seed %d: method %d says %+v of %s", seed, i, result, render.Formula(logic.And(parts...), nil))
			}
			if result.Verdict == Sat && i == 1 {
				found++
			}
		}
	}
	t.Logf("instantiation found %d models", found)
	if found < int(*cases)/24 {
		t.Error("the methods give up too early to show anything")
	}
}

// These lie on both sides of the size up to which members are named.
func TestAPinnedSetHasItsSize(t *testing.T) {
	r := testkit.NewWithSets(1)
	for n := range 7 * 13 {
		size, halves := n/13, int64(n%13-1)
		set := logic.Position{Data: map[string]string{"s": logic.SetOf(strings.Split("abcdef"[:size], "")...)}}
		op := testkit.Pick(r.Rand, []logic.Op{logic.OpEqual, logic.OpNotEqual, logic.OpLess, logic.OpAtMost, logic.OpGreater, logic.OpAtLeast})
		f := logic.Compare(op, logic.New(logic.OpSize, "", logic.Value("s")), logic.Constant(big.NewRat(halves, 2)))
		result := alone(t, methods[1], 300, r, logic.And(pinnedValue(logic.Attribute{Name: "s", Type: logic.SetType}, set), f))
		want, isCounted := op.Accepts(cmp.Compare(2*int64(size), halves)), halves >= 2*4
		if result.Verdict == Unknown && isCounted && !errors.Is(result.Cause, errRejected) {
			continue
		}
		if result.Verdict == Unknown || (result.Verdict == Sat) != want {
			t.Fatalf("case %d: %s is %v of %d members: %+v", n, render.Formula(f, nil), want, size, result)
		}
	}
}

func TestAPinnedChoiceOfTextsMeetsAPatternIfOneOfThemDoes(t *testing.T) {
	r, x := testkit.NewWithSets(1), logic.Value("x")
	for n, source := range []string{"a*", "b*", "c*", "d*"} {
		f := logic.And(logic.OneOf(x, logic.Text("a"), logic.Text("b"), logic.Text("c")), logic.Fits(logic.OpLike, x, source))
		if result := alone(t, methods[1], 100, r, f); result.Verdict == Unknown || (result.Verdict == Unsat) != (source == "d*") {
			t.Fatalf("case %d: %+v", n, result)
		}
	}
}
