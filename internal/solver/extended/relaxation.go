package extended

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/relax"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Relaxed lets a method that knows only comparisons take tests of texts, missing values and sets too. The laws
// of the relaxation are for one that they cannot keep from an answer.
func Relaxed(method Method, withLaws bool) Method {
	return func(q *Question, meter *budget.Meter) (sat.Verdict, logic.Trace) {
		if q.normal != nil {
			return method(q, meter)
		}
		r, err := relax.Of(q.vocabulary, q.formula, meter.Spend)
		if err != nil {
			return sat.Unknown, nil
		}
		f := r.Formula
		if withLaws {
			f = logic.And(f, r.Laws)
		}
		plain, err := NewQuestion(q.ctx, r.Vocabulary, f, q.solveFreeze)
		if err != nil {
			return sat.Unknown, nil
		}
		plain.Longest = q.Longest
		defer func() { q.RuledOut = max(q.RuledOut, plain.RuledOut) }()
		verdict, model := method(plain, meter)
		if model == nil {
			return verdict, nil
		}
		model = r.Restore(model)
		if !r.IsExact && !q.isModel(model) {
			return sat.Unknown, nil
		}
		return verdict, model
	}
}

func (q *Question) isModel(candidate logic.Trace) bool {
	if !candidate.IsWritable(q.vocabulary.Order) {
		return false
	}
	accepted, _ := logic.Satisfies(q.ctx, q.vocabulary.Order, candidate, q.formula)
	return accepted
}
