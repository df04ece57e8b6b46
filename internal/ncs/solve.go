package ncs

import (
	"context"
	"errors"

	"github.com/fltl-lang/fltl/internal/budget"
)

// Result is a run if the target is coverable, a cause if that is unknown, and neither if it is not.
type Result struct {
	Run   []Step
	Cause error
}

// Uncoverable reports whether it was proved that no run exists.
func (r Result) Uncoverable() bool { return r.Run == nil && r.Cause == nil }

// Solve decides coverability. The backward search always ends; the forward one finds runs sooner,
// and settles systems with finitely many configurations.
func Solve(ctx context.Context, system *System, memory int) Result {
	return solve(ctx, system, memory, searchForwards, searchBackwards)
}

func solve(ctx context.Context, system *System, memory int, engines ...func(*machine) []Step) (result Result) {
	var searches []budget.Search
	for _, engine := range engines {
		searches = append(searches, budget.Search{Run: func(meter *budget.Meter) bool {
			result.Run = engine(newMachine(system, meter))
			return true
		}})
	}
	result.Cause = budget.Race(ctx, memory, searches...)
	if result.Run != nil && !system.Accepts(result.Run) {
		return Result{Cause: errors.New("internal error: the run that was found does not replay")}
	}
	return result
}
