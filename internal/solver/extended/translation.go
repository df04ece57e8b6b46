package extended

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Translate decides a formula that has an equivalent in the paper's logic, on the trace or on its mirror image.
func Translate(q *Question, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	t, outside := fragment.Translate(q.vocabulary, q.formula)
	if outside != nil {
		return sat.Unknown, nil
	}
	verdict, model := q.solveFreeze(meter, t.Vocabulary, logic.And(t.Formulas[0], t.Laws), false)
	if verdict != sat.Sat {
		return verdict, nil
	}
	return sat.Sat, t.Restore(model)
}
