package extended

import (
	"errors"
	"fmt"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
	"github.com/fltl-lang/fltl/internal/solver/extended/abstraction"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Instantiate refutes a formula by instances of its rules, or finds a model, however long.
func Instantiate(options instantiation.Options) Method {
	return func(q *Question, meter *budget.Meter) (sat.Verdict, logic.Trace) {
		if q.normal != nil && !abstraction.HasData(q.normal) {
			// The translation decides such a formula, and far sooner.
			return sat.Unknown, nil
		}
		result := instantiation.Solve(q.vocabulary, append([]*logic.Formula{q.formula}, q.Lemmas...), options, meter)
		if errors.Is(result.Limit, pattern.ErrTooLarge) {
			q.Limit = fmt.Errorf("the patterns of one text are too many for the solver: together, %w", result.Limit)
		}
		return result.Verdict, result.Model
	}
}
