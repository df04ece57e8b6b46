package instantiation

import (
	"maps"
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/testkit"
)

const lawPositions = 4

// lawsAbout states every law about some totals, whether or not a model would suggest it.
func lawsAbout(r *testkit.Random, b *firstorder.Builder, terms []term, windows []*logic.Bound) map[string]formula {
	position := func() variable { return variable(r.IntN(lawPositions)) }
	placed := func(t term) term {
		t = t.Under(&firstorder.Arguments{position(), position(), position(), position()})
		return t.UpTo(position(), r.IntN(3) == 0)
	}
	first, second := placed(testkit.Pick(r.Rand, terms)), placed(testkit.Pick(r.Rand, terms))
	alike, key := placed(first), b.Declared(testkit.Pick(r.Rand, []string{"x", "y", "n"}))
	constant := rational.Fraction(int64(r.IntN(7)-2), 2)
	sum := []firstorder.Multiple{{Factor: rational.Whole(int64(r.IntN(3) + 1)), Term: first}, {Factor: constant, Term: second}}
	laws := map[string]formula{
		"same total": sameTotalLaw(b, first, alike.UpTo(alike.Args[0], first.Exclusive)),
		"growth":     growthLaw(b, testkit.Pick(r.Rand, []*term{nil, &alike, &alike}), first, testkit.Pick(r.Rand, []variable{absent, position()})),
		"last":       lastLaw(b, first),
		"compare":    compareLaw(b, sum),
	}
	atEnd := slices.Clone(sum)
	atEnd[0].Term, atEnd[1].Term = first.UpTo(0, false), second.UpTo(0, false)
	if comparison := b.Compare(atEnd, logic.Less, zero); comparison.Aggregates {
		laws["first"] = firstLaw(b, comparison, 0)
	}
	if first.Aggregate.Op != logic.OpDistinct && second.Aggregate.Op != logic.OpDistinct {
		laws["group"] = groupLaw(b, sum, key)
	}
	if !first.IsWhole() {
		laws["average"] = averageLaw(b, first, testkit.Pick(r.Rand, []logic.Relation{logic.Less, logic.Greater}), constant)
	}
	if first.Aggregate.Op == logic.OpCount {
		laws["crowd"] = crowdLaw(b, first, key, rational.Whole(int64(1+r.IntN(2))))
	}
	if len(windows) > 0 {
		short := testkit.Pick(r.Rand, windows)
		if count, ok := pieces(first.Aggregate.Window, short); ok {
			laws["split"] = splitLaw(b, first.UpTo(first.Outline().From, false), short, count)
		}
	}
	return laws
}

func TestEveryLawIsTrueOfEveryTrace(t *testing.T) {
	checked := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*cases/2; seed++ {
		r := testkit.NewExtended(seed)
		b := firstorder.NewBuilder(r.Vocabulary, budget.Unlimited())
		goal := []formula{b.Translate(r.TotalsRule()), b.Translate(r.TotalsRule()), b.Translate(r.NamedRule())}
		var terms []term
		firstorder.Visit(goal, func(p *firstorder.Predicate) {
			for _, m := range p.Terms {
				if m.Aggregate != nil && p.Arity <= lawPositions {
					terms = append(terms, m.Term)
				}
			}
		})
		if terms == nil {
			continue
		}
		laws := lawsAbout(r, b, terms, surveyOf(goal, b.Clock()).windows)
		for _, name := range slices.Sorted(maps.Keys(laws)) {
			// A window is split wrongly only if the events fall on its edges, which takes more tries.
			for range map[bool]int{true: 40, false: 2}[name == "split"] {
				trace := withGaps(r, laws[name])
				judge, index := newReference(t, r.Vocabulary, trace), make([]int, lawPositions)
				for p := range index {
					index[p] = testkit.Pick(r.Rand, []int{r.IntN(len(trace)), len(trace) - 1})
				}
				if !judge.holds(laws[name], index) {
					t.Fatalf("seed %d: the law %q is false at %v of %v", seed, name, index, trace)
				}
				checked[name]++
			}
		}
	}
	const laws = 9
	if len(checked) != laws || slices.Min(slices.Collect(maps.Values(checked))) < int(*cases)/10 {
		t.Errorf("too few of some law: %v", checked)
	}
}
