package solver

import (
	"cmp"
	"context"
	"errors"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
	"github.com/fltl-lang/fltl/internal/solver/refute"
)

// Beyond the paper's fragment satisfiability is undecidable, so three methods take turns: the complete
// engines on a translation, where there is one; unrolling, for models; and weakening, for refutations.

// question is a formula of the wider language.
type question struct {
	ctx         context.Context
	vocabulary  *logic.Vocabulary
	formula     *logic.Formula
	memory      int
	normal      *logic.Formula // without freezes and bounds
	differences map[*logic.Formula]logic.Linear
	ruledOut    int
	failure     error // of an engine below
}

// A method returns a candidate model, or a verdict of Unsat, or Unknown if it has to give up.
type method struct {
	run   func(q *question, meter *budget.Meter) (Verdict, logic.Trace)
	share int
	exact bool // its candidates are models
}

var methods = []method{{unrollNamed, 2, true}, {translate, 3, true}, {weaken, 3, false}}

var errNoDecimals = errors.New("the traces that it found need numbers that are no decimals, or it has no way left to search")

func solveWide(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, options Options, methods []method) (result Result) {
	q := &question{ctx: ctx, vocabulary: vocabulary, formula: f, differences: map[*logic.Formula]logic.Linear{}}
	// Half is for the methods, and half for the engines that they call.
	q.memory = cmp.Or(options.Memory, budget.DefaultMemory) / 2
	named, err := logic.UnfreezeAll(vocabulary.Order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		return Result{Cause: err}
	}
	q.normal = logic.Normal(logic.WithoutBounds(vocabulary.Order, named), true)
	if readsTooManyNames(q.normal) {
		return Result{Cause: errors.New("too many names are read at once")}
	}
	searches := make([]budget.Search, len(methods))
	for i, m := range methods {
		searches[i] = budget.Search{Share: m.share, Run: func(meter *budget.Meter) bool {
			verdict, witness := m.run(q, meter)
			if verdict == Sat && !q.accepts(witness, m.exact) {
				verdict, witness = Unknown, nil
			}
			result.Verdict, result.Witness = verdict, witness
			return verdict != Unknown || q.failure != nil
		}}
	}
	err = budget.Race(ctx, q.memory, searches...)
	switch {
	case q.failure != nil:
		return Result{Cause: q.failure}
	case result.Verdict == Unknown:
		result.RuledOut, result.Cause = q.ruledOut, cmp.Or(errors.Join(err, ctx.Err()), errNoDecimals)
	case result.Verdict == Sat && !options.AnyWitness:
		result.Witness = Shorten(ctx, vocabulary.Order, result.Witness, f)
	}
	return result
}

func readsTooManyNames(f *logic.Formula) (tooMany bool) {
	logic.Visit(f, func(g *logic.Formula) bool {
		tooMany = tooMany || len(g.Names) > maxRead
		return g.Wide
	})
	return tooMany
}

// accepts replays a candidate. One that is no trace, as it has a number that is no decimal, is nobody's fault.
func (q *question) accepts(witness logic.Trace, exact bool) bool {
	for _, position := range witness {
		for attribute, value := range position.Data {
			if _, err := decimal.Parse(value); err != nil && q.vocabulary.Order.Type(attribute) != logic.TextType {
				return false
			}
		}
	}
	if witness == nil {
		return false
	}
	order := q.vocabulary.Order
	accepted, err := logic.Satisfies(q.ctx, order, witness, q.formula)
	accepted = accepted && witness.KeepsTime(order)
	if !accepted && err == nil && exact {
		q.failure = errRejected
	}
	return accepted
}

// solveBelow runs the paper's engines within one method's turns.
func (q *question) solveBelow(meter *budget.Meter, vocabulary *logic.Vocabulary, f *logic.Formula, anyWitness bool) Result {
	result := solve(budget.Within(q.ctx, meter), vocabulary, f, Options{Memory: q.memory, AnyWitness: anyWitness}, portfolio)
	if bug.Is(result.Cause) {
		q.failure = result.Cause
	}
	return result
}

func translate(q *question, meter *budget.Meter) (Verdict, logic.Trace) {
	t, outside := fragment.Translate(q.vocabulary, q.formula)
	if outside != nil {
		return Unknown, nil
	}
	result := q.solveBelow(meter, t.Vocabulary, logic.And(t.Formulas[0], t.Laws), true)
	if result.Verdict != Sat {
		return result.Verdict, nil
	}
	return Sat, t.Restore(result.Witness)
}

func weaken(q *question, meter *budget.Meter) (Verdict, logic.Trace) {
	if !refute.HasData(q.normal) {
		// It would only repeat the translation.
		return Unknown, nil
	}
	refuted, candidate := refute.Refute(
		q.ctx,
		q.vocabulary,
		q.normal,
		meter,
		func(vocabulary *logic.Vocabulary, f *logic.Formula) (logic.Trace, bool) {
			result := q.solveBelow(meter, vocabulary, f, false)
			return result.Witness, result.Verdict == Unsat
		},
	)
	switch {
	case refuted:
		return Unsat, nil
	case candidate != nil:
		return Sat, candidate
	}
	return Unknown, nil
}
