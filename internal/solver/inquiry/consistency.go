package inquiry

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Consistency says whether properties can hold together under the assumptions.
type Consistency struct {
	Verdict    solver.Verdict
	Conflicts  [][]int // disjoint minimal sets
	NotMinimal []int   // a further set that conflicts, which there was no time to make minimal
}

// Consistency examines properties together. One that no trace satisfies is a conflict on its own.
func (a *Asker) Consistency(properties []*logic.Formula) (result Consistency) {
	rest := slices.Clone(properties)
	result.Verdict = a.decide(logic.True, slices.Concat(a.Assumptions, rest))
	for conflicts := result.Verdict == solver.Unsat; conflicts; conflicts = a.Impossible(logic.True, rest...) {
		members, minimal := a.MinimalConflict(logic.True, a.Assumptions, rest)
		if !minimal || len(members) == 0 {
			result.NotMinimal = slices.DeleteFunc(members, func(member int) bool { return rest[member] == logic.True })
			break
		}
		for _, member := range members {
			rest[member] = logic.True
		}
		result.Conflicts = append(result.Conflicts, members)
	}
	return result
}
