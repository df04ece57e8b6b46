package inquiry

import (
	"context"
	"flag"
	"slices"
	"testing"
	"time"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// A specification is padded to either side of manyRules with rules that a known trace satisfies.
func TestLargeSpecificationsGetTheVerdictsOfSmallOnes(t *testing.T) {
	var agreed [3]int
	for seed := range uint64(120) {
		r := testkit.New(seed, true)
		if seed%2 == 0 {
			r = testkit.NewExtended(seed)
		}
		trace := r.Complete(r.Trace(1+r.IntN(5), 2))
		var rules []*logic.Formula
		for len(rules) < manyRules {
			rule := r.Formula(1 + r.IntN(2))
			holds, _ := logic.Satisfies(t.Context(), r.Order, trace, rule)
			rules = append(rules, logic.Signed(rule, holds))
		}
		focus := r.Formula(2)
		ask := func(background ...*logic.Formula) solver.Verdict {
			ctx, cancel := context.WithTimeout(t.Context(), 200*time.Millisecond)
			defer cancel()
			a := &Asker{Context: ctx, Cache: &Cache{}, Vocabulary: r.Vocabulary, Timeout: time.Minute, MemoryLimit: budget.DefaultMemory}
			verdict := a.decide(focus, background)
			if verdict != solver.Sat {
				return verdict
			}
			if holds, _ := logic.Satisfies(t.Context(), r.Order, a.found(), logic.And(focus, logic.And(rules...))); !holds {
				t.Fatalf("seed %d: the trace is no model of %s", seed, render.Formula(focus, nil))
			}
			return verdict
		}
		large, small := ask(rules...), ask(append([]*logic.Formula{logic.And(rules[:2]...)}, rules[2:]...)...)
		if large == small {
			agreed[large]++
		} else if large != solver.Unknown && small != solver.Unknown {
			t.Fatalf("seed %d: %v, and %v with one rule fewer", seed, large, small)
		}
	}
	if min(agreed[solver.Sat], agreed[solver.Unsat]) < 10 {
		t.Errorf("too few verdicts of one kind: %v", agreed)
	}
}

var plantedBooks = flag.Uint64("books", 40, "how many large specifications to plant a trace in")

// plantedBook returns rules that a trace satisfies, over more events than one rule names.
func plantedBook(t *testing.T, seed uint64) (r *testkit.Random, rules []*logic.Formula, holds func(*logic.Formula) bool) {
	r = testkit.NewExtended(seed)
	r.Vocabulary = logic.NewVocabulary([]string{"a", "b", "c", "d", "e", "f", "g"}, r.Flags, r.Order)
	trace := r.Complete(r.Trace(4+r.IntN(12), 2))
	holds = func(f *logic.Formula) bool {
		result, _ := logic.Satisfies(t.Context(), r.Order, trace, f)
		return result
	}
	return r, r.Planted(manyRules+r.IntN(20), holds), holds
}

func TestNoPlantedBookIsRefuted(t *testing.T) {
	const questions = 5
	found := 0
	for seed := range *plantedBooks {
		r, rules, holds := plantedBook(t, seed)
		a := &Asker{Context: t.Context(), Cache: &Cache{}, Vocabulary: r.Vocabulary, Timeout: time.Hour, MemoryLimit: budget.DefaultMemory}
		for _, focus := range r.Planted(questions, holds) {
			switch a.decideInRounds(focus, rules, rounds{0, 1}) {
			case solver.Unsat:
				t.Fatalf("seed %d: %s is refuted", seed, render.Formula(focus, nil))
			case solver.Sat:
				found++
				if isModel, _ := logic.Satisfies(t.Context(), r.Order, a.found(), logic.And(focus, logic.And(rules...))); !isModel {
					t.Fatalf("seed %d: the trace is no model of %s", seed, render.Formula(focus, nil))
				}
			case solver.Unknown:
			}
		}
	}
	t.Logf("%d models were found", found)
	if found < questions*int(*plantedBooks)/2 {
		t.Error("it gives up too early to show anything")
	}
}

func TestARedundantRuleIsNoLemmaForWhatItFollowsFrom(t *testing.T) {
	var properties []*logic.Formula
	for _, name := range []string{"a", "b", "c", "d", "e"} {
		properties = append(properties, logic.Event(name))
	}
	impliedBy := map[int][]int{1: {0}, 2: {1}, 3: {4}}
	if got := premisesFor(properties, 0, impliedBy, true); !slices.Equal(got, []*logic.Formula{logic.True, logic.True, logic.True, properties[3], properties[4]}) {
		t.Errorf("case 0: the premises are %s", render.Formula(logic.And(got...), nil))
	}
}

func TestLocalRulesIgnoreOtherEvents(t *testing.T) {
	found := 0
	for seed := range uint64(30_000) {
		r := testkit.NewExtended(seed)
		f := r.NamedRule()
		if seed%2 == 0 {
			r = testkit.New(seed, true)
			f = logic.Always(logic.Implies(logic.Event(r.Events[0]), r.Formula(r.IntN(4))))
		}
		local, isLocal := logic.LocalityOf(f)
		if !isLocal {
			continue
		}
		found++
		trace := r.Complete(r.Trace(1+r.IntN(7), 2))
		own := slices.DeleteFunc(slices.Clone(trace), func(p logic.Position) bool { return !slices.Contains(local.Events, p.Event) })
		got := local.IfNone
		if len(own) > 0 {
			got, _ = logic.Satisfies(t.Context(), r.Order, own, f)
		}
		if want, _ := logic.Satisfies(t.Context(), r.Order, trace, f); got != want {
			t.Fatalf("seed %d: %s", seed, render.Formula(f, nil))
		}
	}
	if found < 1000 {
		t.Errorf("only %d rules were local", found)
	}
}

func TestOptionsThatMatterCanHold(t *testing.T) {
	mattered := 0
	for seed := range uint64(20_000) {
		r := testkit.NewExtended(seed)
		f, trace := r.Formula(1+r.IntN(3)), r.Complete(r.Trace(1+r.IntN(5), 2))
		holds := func(f *logic.Formula) bool {
			result, _ := logic.Satisfies(t.Context(), r.Order, trace, f)
			return result
		}
		for _, option := range logic.Disjuncts(f) {
			occurrences := 0
			var without func(g *logic.Formula) *logic.Formula
			without = func(g *logic.Formula) *logic.Formula {
				if g.Digest == option.Side.Digest {
					occurrences++
					return logic.False
				}
				return g.Map(without)
			}
			if variant := without(f); occurrences == 1 && holds(f) && !holds(variant) {
				mattered++
				if !holds(option.Holds) {
					t.Fatalf("seed %d: %s", seed, render.Formula(f, nil))
				}
			}
		}
	}
	if mattered < 100 {
		t.Errorf("only %d options mattered", mattered)
	}
}
