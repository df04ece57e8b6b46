package extended

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/extended/abstraction"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Abstract refutes a formula through weaker ones without data. Its candidates need not be models.
func Abstract(q *Question, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	if !abstraction.HasData(q.normal) {
		// It would only repeat the translation.
		return sat.Unknown, nil
	}
	decide := func(vocabulary *logic.Vocabulary, f *logic.Formula) (logic.Trace, bool) {
		verdict, model := q.solveFreeze(meter, vocabulary, f, true)
		return model, verdict == sat.Unsat
	}
	refuted, candidate := abstraction.Refute(q.ctx, q.vocabulary, q.normal, meter, decide)
	switch {
	case refuted:
		return sat.Unsat, nil
	case candidate != nil:
		return sat.Sat, candidate
	}
	return sat.Unknown, nil
}
