package solver

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/extended"
	"github.com/fltl-lang/fltl/internal/solver/freeze"
	"github.com/fltl-lang/fltl/internal/solver/shorten"
)

// Engines and methods take turns until one has a verdict. A model counts only once the reference evaluator accepts it.

var (
	errRejected   = &bug.Error{Detail: "the reference evaluator rejected the solver's trace"}
	errDisagree   = &bug.Error{Detail: "one method refuted what another found a model of"}
	errIrregular  = errors.New("the attribute order is too irregular to search")
	errNoDecimals = errors.New("the traces that it found need numbers that are no decimals, or it has no way left to search")
)

// race is the state of one question.
type race struct {
	ctx        context.Context
	searching  context.Context // it also ends with the turns, which a witness is checked and shortened without
	vocabulary *logic.Vocabulary
	formula    *logic.Formula
	memory     int

	verdict Verdict
	witness logic.Trace
	winner  method
	failure error // one competitor is at fault, so no other's word is taken either
}

func (r *race) limit(turns int) (release func()) {
	r.searching, release = r.ctx, func() {}
	if turns > 0 {
		r.searching, release = budget.ForTurns(r.ctx, turns)
	}
	return release
}

func solveFreeze(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, options Options, engines []engine) Result {
	r := &race{ctx: ctx, vocabulary: vocabulary, formula: f, memory: cmp.Or(options.Memory, budget.DefaultMemory)}
	defer r.limit(options.Turns)()
	var p *freeze.Problem
	err := budget.Race(r.searching, r.memory, budget.Search{Run: func(meter *budget.Meter) bool {
		p = freeze.NewProblem(vocabulary, f, meter)
		return true
	}})
	if err != nil {
		return r.result(options, 0, err)
	}
	searches := make([]budget.Search, len(engines))
	for i, e := range engines {
		searches[i] = budget.Search{Share: e.share, Run: func(meter *budget.Meter) bool {
			verdict, candidate := e.run(p, meter)
			// Where the engines solve a relaxation, its models need not be those of the formula.
			return r.settles(verdict, candidate, p.Exact)
		}}
	}
	searches[0].HeadStart = headStartPerTerm * p.Size()
	err = budget.Race(r.searching, r.memory, searches...)
	return r.result(options, p.RuledOut, cmp.Or(errors.Join(err, ctx.Err()), errIrregular))
}

func solveExtended(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, options Options, methods []method) Result {
	// Half of the memory is for the methods, and half for the engines that they call.
	r := &race{ctx: ctx, vocabulary: vocabulary, formula: f, memory: cmp.Or(options.Memory, budget.DefaultMemory) / 2}
	defer r.limit(options.Turns)()
	q, err := extended.NewQuestion(ctx, vocabulary, f, r.solveWithin)
	if err != nil {
		return Result{Cause: err}
	}
	q.Lemmas = options.Lemmas
	err = r.runMethods(r.searching, q, methods)
	result := r.result(options, q.RuledOut, cmp.Or(errors.Join(err, ctx.Err()), q.Limit, errNoDecimals))
	if result.Verdict == Sat && !options.AnyWitness && !r.winner.shortest {
		return r.shortest(q, methods, result)
	}
	return result
}

func (r *race) runMethods(ctx context.Context, q *extended.Question, methods []method) error {
	searches := make([]budget.Search, len(methods))
	for i, m := range methods {
		searches[i] = budget.Search{Share: m.share, Run: func(meter *budget.Meter) bool {
			verdict, candidate := m.run(q, meter)
			if verdict == Sat && !candidate.IsWritable(r.vocabulary.Order) {
				verdict = Unknown
			}
			r.winner = m
			return r.settles(verdict, candidate, m.exact)
		}}
	}
	return budget.Race(ctx, r.memory, searches...)
}

// shortest gives bounded model checking a little more work, as a shortest model reads best.
func (r *race) shortest(q *extended.Question, methods []method, found Result) Result {
	const turns, withinReach = 80, 16 // some 20 ms, in which it seldom gets to a longer model
	if len(found.Witness) <= q.RuledOut+1 || len(found.Witness) > withinReach {
		return found
	}
	ctx, cancel := budget.ForTurns(r.ctx, turns)
	defer cancel()
	r.verdict, q.Longest = Unknown, len(found.Witness)-1
	_ = r.runMethods(ctx, q, slices.DeleteFunc(slices.Clone(methods), func(m method) bool { return !m.shortest }))
	switch {
	case r.failure != nil:
		return Result{Cause: r.failure}
	case r.verdict == Unsat:
		return Result{Cause: errDisagree}
	case r.verdict == Sat:
		found.Witness = r.witness
	}
	return found
}

// solveWithin runs the paper's engines within one method's turns.
func (r *race) solveWithin(meter *budget.Meter, vocabulary *logic.Vocabulary, f *logic.Formula, shorten bool) (Verdict, logic.Trace) {
	result := solveFreeze(budget.Within(r.ctx, meter), vocabulary, f, Options{Memory: r.memory, AnyWitness: !shorten}, portfolio)
	if bug.Is(result.Cause) {
		r.failure = result.Cause
	}
	return result.Verdict, result.Witness
}

// settles takes a competitor's answer, and reports whether the race is over.
func (r *race) settles(verdict Verdict, candidate logic.Trace, exact bool) bool {
	if verdict == Sat {
		order := r.vocabulary.Order
		accepted, err := logic.Satisfies(r.ctx, order, candidate, r.formula)
		switch {
		case accepted && candidate.KeepsTime(order):
			r.witness = candidate
		case err == nil && exact:
			r.failure = errRejected
		default:
			verdict = Unknown
		}
	}
	r.verdict = verdict
	return verdict != Unknown || r.failure != nil
}

// result is given what to say if there is no verdict.
func (r *race) result(options Options, ruledOut int, cause error) Result {
	switch {
	case r.failure != nil:
		return Result{Cause: r.failure}
	case r.verdict == Unknown && r.searching.Err() != nil && r.ctx.Err() == nil:
		return Result{Cause: ErrHard, RuledOut: ruledOut}
	case r.verdict == Unknown:
		return Result{Cause: cause, RuledOut: ruledOut}
	case r.verdict == Sat && !options.AnyWitness:
		r.witness = shorten.Model(r.ctx, r.vocabulary.Order, r.witness, r.formula)
	}
	return Result{Verdict: r.verdict, Witness: r.witness}
}
