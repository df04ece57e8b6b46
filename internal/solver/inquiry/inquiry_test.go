package inquiry

import (
	"slices"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/testkit"
)

// judge checks claims by asking the solver each whole question afresh.
type judge struct {
	*testing.T
	*testkit.Random
	*Asker
	seed       uint64
	properties []*logic.Formula
}

func eachSpecification(t *testing.T, cases uint64, check func(judge)) {
	for seed := range cases {
		r := testkit.New(seed, true)
		j := judge{t, r, &Asker{Context: t.Context(), Cache: &Cache{}, Vocabulary: r.Vocabulary, Timeout: time.Hour}, seed, nil}
		if assumption := r.Formula(2); r.IntN(3) == 0 && j.possible(assumption) {
			j.Assumptions = []*logic.Formula{assumption}
		}
		j.properties = slices.DeleteFunc(logic.Conjuncts(logic.And(r.Specification(), r.Specification())), func(f *logic.Formula) bool { return !j.possible(f) })
		check(j)
	}
}

func (j judge) possible(parts ...*logic.Formula) bool {
	return solver.Solve(j.T.Context(), j.Asker.Vocabulary, logic.And(slices.Concat(j.Assumptions, parts)...), solver.Options{AnyWitness: true}).Verdict == solver.Sat
}

func (j judge) holds(trace logic.Trace, f *logic.Formula) bool {
	holds, _ := logic.Satisfies(j.T.Context(), j.Order, trace, f)
	return holds
}

func (j judge) isMinimalClash(focus *logic.Formula, members []int) {
	var parts []*logic.Formula
	for _, member := range members {
		parts = append(parts, j.properties[member])
	}
	if j.possible(append(parts, focus)...) {
		j.Fatalf("seed %d: %v do not clash", j.seed, members)
	}
	for i := range parts {
		if !j.possible(append(slices.Delete(slices.Clone(parts), i, i+1), focus)...) {
			j.Fatalf("seed %d: %v is not minimal", j.seed, members)
		}
	}
}

func requireSeen(t *testing.T, seen map[string]int, kinds ...string) {
	for _, kind := range kinds {
		if seen[kind] < 10 {
			t.Errorf("%s was met only %d times", kind, seen[kind])
		}
	}
}

func TestConflictsAndSurveysAreTrueAndMinimal(t *testing.T) {
	seen := map[string]int{}
	eachSpecification(t, 400, func(j judge) {
		consistency := j.Consistency(j.properties)
		if j.possible(j.properties...) != (consistency.Verdict == solver.Sat) || (consistency.Verdict == solver.Sat) != (consistency.Conflicts == nil) {
			t.Fatalf("seed %d: %+v", j.seed, consistency)
		}
		for _, conflict := range consistency.Conflicts {
			seen["conflict"]++
			j.isMinimalClash(logic.True, conflict)
		}
		if consistency.Verdict != solver.Sat {
			return
		}
		found := j.Interactions(j.properties, make([]bool, len(j.properties)))
		for _, p := range found.Prevented {
			seen["prevented"]++
			j.isMinimalClash(logic.And(j.properties[p.Property], p.Trigger.Fires()), p.By)
		}
		kept := slices.Clone(j.properties)
		for property, by := range found.ImpliedBy {
			seen["redundant"]++
			j.isMinimalClash(logic.Not(j.properties[property]), by)
			kept[property] = logic.True
		}
		if j.possible(logic.And(kept...), logic.Not(logic.And(j.properties...))) {
			t.Fatalf("seed %d: the redundant properties cannot all go", j.seed)
		}
	})
	requireSeen(t, seen, "conflict", "prevented", "redundant")
}

func TestReviewsAreTrue(t *testing.T) {
	seen := map[string]int{}
	eachSpecification(t, 200, func(j judge) {
		for _, property := range j.properties {
			// The one occurrence is every check of one attribute.
			checked := j.comparedIDs(property)
			replaced := func(constants map[int]bool) *logic.Formula {
				return logic.Rewrite(property, func(f *logic.Formula, args []*logic.Formula) *logic.Formula {
					if f.Op == logic.OpCheck && f.Name == checked[0] {
						return map[bool]*logic.Formula{true: logic.True, false: logic.False}[constants[0]]
					}
					return logic.New(f.Op, f.Name, args...)
				})
			}
			vacuity := j.Vacuity(property, []Occurrence{{true, true}}[:min(1, len(checked))], replaced)
			var proved []*logic.Formula
			if vacuity.AlwaysTrue {
				seen["always true"]++
				proved = append(proved, property)
			} else if len(vacuity.Unfired) == 0 && !j.possible(logic.Not(property)) {
				t.Fatalf("seed %d: a valid property is missed", j.seed)
			}
			for _, trigger := range vacuity.Unfired {
				seen["vacuous"]++
				proved = append(proved, logic.Implies(property, logic.Not(trigger.Fires())))
			}
			if len(vacuity.DeadChecks) > 0 {
				seen["dead"]++
				proved = append(proved, logic.Iff(property, replaced(vacuity.DeadChecks)))
			}
			claim := logic.Implies(logic.And(j.Assumptions...), logic.And(proved...))
			if j.possible(logic.Not(claim)) || !j.holds(j.Trace(1+j.IntN(6), 2), claim) {
				t.Fatalf("seed %d: %+v is false", j.seed, vacuity)
			}
		}
	})
	requireSeen(t, seen, "always true", "vacuous", "dead")
}

func TestExamplesFireTriggersAndDiffer(t *testing.T) {
	seen := map[string]int{}
	eachSpecification(t, 100, func(j judge) {
		for _, property := range j.properties {
			first := j.Example(property, ExampleOptions{Illustrative: true}).Witness
			if !j.holds(first, logic.And(append(j.Assumptions, property)...)) {
				t.Fatalf("seed %d: the example is none", j.seed)
			}
			if triggers := logic.Triggers(property); len(triggers) > 0 && j.possible(property, triggers[0].Fires()) {
				seen["trigger"]++
				if !j.holds(first, triggers[0].Fires()) {
					t.Fatalf("seed %d: the trigger does not fire", j.seed)
				}
			}
			if second := j.Example(property, ExampleOptions{Illustrative: true, Unlike: []logic.Trace{first}}).Witness; second != nil {
				seen["another"]++
				if cmp.Equal(first, second) || !j.holds(second, property) {
					t.Fatalf("seed %d: the second example is wrong", j.seed)
				}
			}
		}
	})
	requireSeen(t, seen, "trigger", "another")
}
