package logic_test

import (
	"slices"
	"testing"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/testkit"
)

func permutations(names []string) (all [][]string) {
	if len(names) == 0 {
		return [][]string{nil}
	}
	for i, name := range names {
		for _, rest := range permutations(slices.Delete(slices.Clone(names), i, i+1)) {
			all = append(all, append(rest, name))
		}
	}
	return all
}

// matchesByDefinition tries every bijection. Without a trace it ignores the values.
func matchesByDefinition(order *logic.Order, frozen, checked string, trace logic.Trace) bool {
	for _, p := range order.Closure(frozen) {
		from := order.Closure(p)
		for _, to := range permutations(order.Closure(checked)) {
			fits := len(from) == len(to)
			for i := 0; fits && i < len(from); i++ {
				if trace != nil {
					stored, given := trace[0].Data[from[i]]
					fits = given && stored == trace[1].Data[to[i]]
				}
				for j := range from {
					fits = fits && order.Below(from[i], from[j]) == order.Below(to[i], to[j])
				}
			}
			if fits {
				return true
			}
		}
	}
	return false
}

func TestChecksFollowTheDefinition(t *testing.T) {
	matched := 0
	for seed := range uint64(3000) {
		r := testkit.New(seed, seed%2 == 0)
		trace := r.Trace(2, 2)
		for _, frozen := range r.Order.Attributes {
			checked := testkit.Pick(r.Rand, r.Order.Attributes).Name
			got, _ := logic.Satisfies(t.Context(), r.Order, trace, logic.Freeze(frozen.Name, logic.Next(logic.Check(checked))))
			can := len(r.Order.Targets(r.Order.Level(frozen.Name), r.Order.Level(checked))) > 0
			if got != matchesByDefinition(r.Order, frozen.Name, checked, trace) || can != matchesByDefinition(r.Order, frozen.Name, checked, nil) {
				t.Fatalf("seed %d: freeze %s, check %s", seed, frozen.Name, checked)
			}
			if got {
				matched++
			}
		}
	}
	if matched < 1000 {
		t.Errorf("only %d matched", matched)
	}
}

func TestOrderClass(t *testing.T) {
	for notation, want := range map[string]logic.Class{
		"":                  {Decidable: true},
		"a b":               {Decidable: true, Depth: 1},
		"a:b b:a c:a,b":     {Decidable: true, Depth: 2},
		"c:a,b b:a a":       {Decidable: true, Depth: 3},
		"a b c:a,b d:c":     {Depth: 3},
		"a b:a c:a d:b,c":   {Depth: 3},
		"a b c:a,d d:b,c e": {Depth: 2},
	} {
		if got := testkit.Order(notation).Class(); got != want {
			t.Errorf("%q: %+v", notation, got)
		}
	}
}
