package instantiation

import (
	"cmp"
	"flag"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/sat"
	"github.com/fltl-lang/fltl/internal/testkit"
)

var (
	cases     = flag.Uint64("cases", 3000, "how many goals to plant a trace in")
	firstSeed = flag.Uint64("first", 0, "the seed of the first")
)

// searched runs a search for so many turns, and returns it however far it got.
func searched(t *testing.T, r *testkit.Random, parts []*logic.Formula, options Options, turns int) (s *search, result Result) {
	ctx, cancel := budget.ForTurns(t.Context(), turns)
	defer cancel()
	_ = budget.Race(ctx, budget.DefaultMemory, budget.Search{Run: func(meter *budget.Meter) bool {
		defer GiveUpOnLimits()
		s = newSearch(r.Vocabulary, parts, options, meter)
		result.Verdict, result.Model = s.run()
		return true
	}})
	if s != nil {
		s.Builder.SetMeter(budget.Unlimited())
	}
	return s, result
}

func satisfies(t *testing.T, r *testkit.Random, trace logic.Trace) func(*logic.Formula) bool {
	return func(f *logic.Formula) bool {
		holds, _ := logic.Satisfies(t.Context(), r.Order, trace, f)
		return holds
	}
}

// withGaps draws a trace that lacks only values whose absence the solver need not know of: a time, which is then the
// one before, and a text, which then equals no other, unless a distinct would skip it. All others it takes as given.
func withGaps(r *testkit.Random, formulas ...formula) logic.Trace {
	trace, skips := r.Trace(1+r.IntN(7), 2), false
	firstorder.Visit(formulas, func(p *firstorder.Predicate) {
		skips = skips || slices.ContainsFunc(p.Terms, func(m firstorder.Multiple) bool { return m.Aggregate != nil && m.Aggregate.Op == logic.OpDistinct })
	})
	for _, position := range trace {
		for _, attribute := range r.Order.Attributes {
			if attribute.Type == logic.NumberType || attribute.Type == logic.TextType && skips {
				position.Data[attribute.Name] = cmp.Or(position.Data[attribute.Name], "0")
			}
		}
	}
	return trace
}

func TestATranslationSaysWhatTheFormulaSays(t *testing.T) {
	var truths [2]int
	for seed := *firstSeed; seed < *firstSeed+*cases; seed++ {
		r := testkit.NewExtended(seed)
		f := testkit.Pick(r.Rand, []*logic.Formula{r.Formula(1 + r.IntN(3)), r.NamedRule(), r.TotalsRule(), logic.Always(r.Formula(2))})
		translated := firstorder.NewBuilder(r.Vocabulary, budget.Unlimited()).Translate(f)
		for range 3 {
			trace := withGaps(r, translated)
			want := satisfies(t, r, trace)(f)
			if newReference(t, r.Vocabulary, trace).holds(translated, nil) != want {
				t.Fatalf("seed %d: the translation of %s is not %v of %v", seed, render.Formula(f, nil), want, trace)
			}
			truths[map[bool]int{true: 1}[want]]++
		}
	}
	if slices.Min(truths[:]) < int(*cases)/2 {
		t.Errorf("too few of one truth: %v", truths)
	}
}

// place gives each position of a search an index in a trace: a witness if its quantifier has one, and the nearest if a step says so.
func place(r *testkit.Random, s *search, judge *reference) []int {
	index := make([]int, len(s.origins))
	for i, made := range s.steps {
		if made.Rule != ground.Witness {
			continue
		}
		tries := r.Perm(judge.length)
		if i+1 < len(s.steps) && s.steps[i+1].Rule == ground.Nearest {
			slices.SortFunc(tries, func(a, b int) int { return (a - b) * int(made.From.Looks) })
		}
		for _, index[made.At] = range tries {
			if judge.holds(made.Fact, index) {
				break
			}
		}
	}
	return index
}

// A solver that checks a proof only shows that its steps contradict each other. This shows that they follow.
func TestEveryStepIsTrueOfEveryTraceThatSatisfiesItsSource(t *testing.T) {
	const mostSteps = 60
	checked := map[ground.Rule]int{}
	for seed := *firstSeed; seed < *firstSeed+*cases/5; seed++ {
		r := testkit.NewExtended(seed)
		parts := r.Planted(2+r.IntN(4), satisfies(t, r, r.Complete(r.Trace(4+r.IntN(8), 2))))
		s, _ := searched(t, r, parts, Options{}, 10)
		for try := 0; s != nil && try < 2; try++ {
			s.steps = slices.DeleteFunc(s.steps[:min(len(s.steps), mostSteps)], func(taken *step) bool { return taken.offer != nil })
			var facts []formula
			for _, taken := range s.steps {
				facts = append(facts, taken.Fact)
			}
			trace := withGaps(r, facts...)
			judge := newReference(t, r.Vocabulary, trace)
			index := place(r, s, judge)
			for _, taken := range s.steps {
				if !follows(r, taken, parts, judge, index) {
					t.Fatalf("seed %d: a step of rule %d for %s is false of %v", seed, taken.Rule, render.Formula(logic.And(parts...), nil), trace)
				}
				checked[taken.Rule]++
			}
		}
	}
	t.Log(checked)
	for rule := ground.Premise; rule <= ground.Average; rule++ {
		if checked[rule] == 0 {
			t.Errorf("no step of rule %d was checked", rule)
		}
	}
}

func follows(r *testkit.Random, taken *step, parts []*logic.Formula, judge *reference, index []int) bool {
	switch {
	case taken.Rule == ground.Premise:
		isSatisfied, _ := judge.HoldsAt(parts[taken.Premise], 0)
		return !isSatisfied || judge.holds(taken.Fact, index)
	case taken.HasQuantifier():
		return !judge.holds(taken.From, index) || judge.holds(taken.Fact, index)
	}
	// A law holds wherever its positions are.
	elsewhere := slices.Clone(index)
	for range 3 {
		if !judge.holds(taken.Fact, elsewhere) {
			return false
		}
		for _, p := range taken.Fact.Variables() {
			elsewhere[p] = testkit.Pick(r.Rand, []int{r.IntN(judge.length), judge.length - 1})
		}
	}
	return true
}

func TestNoPlantedGoalIsRefuted(t *testing.T) {
	found, withTotals := 0, 0
	for seed := *firstSeed; seed < *firstSeed+*cases; seed++ {
		r := testkit.NewExtended(seed)
		parts := r.Planted(2+r.IntN(7), satisfies(t, r, r.Complete(r.Trace(2+r.IntN(8), 2))))
		goal := logic.And(parts...)
		_, result := searched(t, r, parts, testkit.Pick(r.Rand, []Options{{}, {}, ForModels}), 20)
		if result.Verdict == sat.Unsat {
			t.Fatalf("seed %d: %s is refuted", seed, render.Formula(goal, nil))
		}
		if result.Model == nil {
			continue
		}
		if !result.Model.KeepsTime(r.Order) || !satisfies(t, r, result.Model)(goal) {
			t.Fatalf("seed %d: %v is no model of %s", seed, result.Model, render.Formula(goal, nil))
		}
		found++
		if goal.HasAggregate() {
			withTotals++
		}
	}
	t.Logf("%d models were found, %d of goals with totals", found, withTotals)
	if found < int(*cases)/2 || withTotals < int(*cases)/4 {
		t.Error("it gives up too early to show anything")
	}
}
