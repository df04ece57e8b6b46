package reduce

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit"
)

func satisfiable(t *testing.T, vocabulary *logic.Vocabulary, f *logic.Formula) solver.Verdict {
	ctx, cancel := budget.ForTurns(t.Context(), 500)
	defer cancel()
	return solver.Solve(ctx, vocabulary, f, solver.Options{AnyWitness: true}).Verdict
}

func coverable(t *testing.T, system *ncs.System) solver.Verdict {
	ctx, cancel := budget.ForTurns(t.Context(), 500)
	defer cancel()
	switch result := ncs.Solve(ctx, system, budget.DefaultMemory); {
	case result.Run != nil:
		return solver.Sat
	case result.Uncoverable():
		return solver.Unsat
	}
	return solver.Unknown
}

// differential fails if a verdict changes, or if fewer than that share of each kind can be compared.
func differential(t *testing.T, cases uint64, percent int, both func(r *testkit.Random) (before, after solver.Verdict)) {
	var asked, compared [3]int
	for seed := range cases {
		before, after := both(testkit.New(seed, true))
		asked[before]++
		if before == solver.Unknown || after == solver.Unknown {
			continue
		}
		compared[before]++
		if before != after {
			t.Fatalf("seed %d: %v became %v", seed, before, after)
		}
	}
	t.Logf("compared %d of %d sat, %d of %d unsat", compared[solver.Sat], asked[solver.Sat], compared[solver.Unsat], asked[solver.Unsat])
	for _, verdict := range []solver.Verdict{solver.Sat, solver.Unsat} {
		if compared[verdict] < max(int(cases)/20, asked[verdict]*percent/100) {
			t.Error("too few finished")
		}
	}
}

func linearOf(t *testing.T, r *testkit.Random) *Linear {
	linear, err := NewLinear(r.Vocabulary, func(*logic.Level) bool { return true }, Names{})
	if err != nil || linear.Vocabulary.Order.Class() != r.Order.Class() {
		t.Fatalf("the class changed: %v", err)
	}
	return linear
}

func TestLinearKeepsVerdicts(t *testing.T) {
	differential(t, 1000, 95, func(r *testkit.Random) (before, after solver.Verdict) {
		f, linear := r.Specification(), linearOf(t, r)
		return satisfiable(t, r.Vocabulary, f), satisfiable(t, linear.Vocabulary, logic.And(linear.Frames, linear.Translate(f)))
	})
}

func framed(l *Linear, trace logic.Trace) (frames logic.Trace) {
	for i, position := range trace {
		for branch, leaf := range l.leaves {
			next := logic.Position{Event: position.Event, Flags: slices.Clone(position.Flags), Data: map[string]string{}}
			if len(l.markers) > 0 {
				next.Flags = append(next.Flags, l.markers[branch])
			}
			for level := leaf; level != nil; level = level.Ancestor(level.Depth - 1) {
				var values []string
				for _, member := range level.Members {
					values = append(values, cmp.Or(position.Data[member], fmt.Sprint(member, i)))
				}
				slices.Sort(values)
				next.Data[l.levels[level.Depth-1]] = fmt.Sprint(values)
			}
			frames = append(frames, next)
		}
	}
	return frames
}

func TestLinearAgreesOnEncodedTraces(t *testing.T) {
	broken := 0
	for seed := range uint64(2000) {
		r := testkit.New(seed, true)
		f, linear, trace := r.Formula(1+r.IntN(4)), linearOf(t, r), r.Trace(1+r.IntN(12), 2)
		holds := func(trace logic.Trace, f *logic.Formula) bool {
			result, _ := logic.Satisfies(t.Context(), linear.Vocabulary.Order, trace, f)
			return result
		}
		frames := framed(linear, trace)
		if want, _ := logic.Satisfies(t.Context(), r.Order, trace, f); !holds(frames, linear.Frames) || holds(frames, linear.Translate(f)) != want {
			t.Fatalf("seed %d: want %v", seed, want)
		}
		if len(linear.markers) == 0 {
			continue
		}
		broken++
		i := r.IntN(len(frames))
		if holds(slices.Delete(frames, i, i+1), linear.Frames) {
			t.Fatalf("seed %d: a broken frame is accepted", seed)
		}
	}
	if broken < 200 {
		t.Errorf("only %d frames were broken", broken)
	}
}

func TestSystemsKeepVerdicts(t *testing.T) {
	differential(t, 400, 70, func(r *testkit.Random) (before, after solver.Verdict) {
		f := logic.And(r.Formula(1+r.IntN(2)), r.Formula(1+r.IntN(3)), r.Count(logic.True, 1+r.IntN(3)))
		system, err := ToSystem(t.Context(), r.Vocabulary, f)
		if errors.Is(err, ErrTooLarge) {
			return satisfiable(t, r.Vocabulary, f), solver.Unknown
		}
		if want := logic.Classify(r.Order, f).Depth + 1; err != nil || system.Depth() != want {
			t.Fatalf("the depth is not %d: %v", want, err)
		}
		return satisfiable(t, r.Vocabulary, f), coverable(t, system)
	})
}

func TestFormulasKeepVerdicts(t *testing.T) {
	differential(t, 400, 85, func(r *testkit.Random) (before, after solver.Verdict) {
		system := r.System(1 + r.IntN(3))
		runs := ToFormulas([]*ncs.System{system}, Names{})
		if runs.Vocabulary.Order.Class().Depth != system.Depth() {
			t.Fatal("the depth changed")
		}
		return coverable(t, system), satisfiable(t, runs.Vocabulary, runs.Formulas[0])
	})
}

func TestLongRunIsAcceptedAndCorruptionsAreNot(t *testing.T) {
	const tokens = 60
	system := &ncs.System{Start: ncs.Node("a"), Cover: ncs.Node("a", slices.Repeat([]*ncs.Configuration{ncs.Node("done")}, tokens)...), Rules: []ncs.Rule{
		{Left: []string{"a"}, Right: []string{"a", "new"}},
		{Left: []string{"a", "new"}, Right: []string{"a", "done"}},
	}}
	runs := ToFormulas([]*ncs.System{system}, Names{})
	const create, finish, boot, stop = 0, 1, 2, 3
	encode := func() (trace logic.Trace) {
		step := func(rule, node int) {
			trace = append(trace, logic.Position{Event: runs.Vocabulary.Events[rule], Data: map[string]string{"level1": strconv.Itoa(node)}})
		}
		step(boot, 0)
		for i := range 2 * tokens {
			step([]int{create, finish}[i/tokens], i%tokens)
		}
		step(stop, 0)
		for node := range tokens {
			step(stop+1+node, node)
		}
		slices.Reverse(trace)
		return trace
	}
	accepts := func(trace logic.Trace) bool {
		holds, _ := logic.Satisfies(t.Context(), runs.Vocabulary.Order, trace, runs.Formulas[0])
		return holds
	}
	if !accepts(encode()) {
		t.Fatal("the run is rejected")
	}
	for i := 0; i < len(encode()); i += 7 {
		if accepts(slices.Delete(encode(), i, i+1)) {
			t.Errorf("the run is accepted without position %d", i)
		}
	}
	twice := encode()
	twice[0].Data = twice[1].Data
	if accepts(twice) {
		t.Error("one node covers two")
	}
}
