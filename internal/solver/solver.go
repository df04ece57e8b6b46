// Package solver decides whether some finite trace satisfies a formula. It is complete on the
// paper's fragment. Beyond that it finds models, and refutes only through a weakening.
package solver

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/budget"
)

// Verdict is the answer to a question.
type Verdict uint8

// The verdicts.
const (
	Unknown Verdict = iota
	Sat
	Unsat
)

// Result is a verdict with its evidence.
type Result struct {
	Verdict Verdict
	Witness logic.Trace // with Sat; the reference evaluator has accepted it

	// With Unknown: why the search stopped, and the length up to which there is no model.
	Cause    error
	RuledOut int
}

// Options adjust one call of Solve. The zero value is the default.
type Options struct {
	Memory     int  // in bytes
	AnyWitness bool // skip shortening
	Deep       bool // models and refutations are expected to take dozens of events
}

// Solve answers a closed formula over a vocabulary. The time budget is that of ctx.
func Solve(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, options Options) Result {
	if !f.IsClosed() {
		return Result{Cause: errors.New("a check has no freeze")}
	}
	if !vocabulary.Order.IsPapers(f) {
		return solveWide(ctx, vocabulary, f, options, methods)
	}
	if options.Deep {
		return solve(ctx, vocabulary, f, options, deepPortfolio)
	}
	return solve(ctx, vocabulary, f, options, portfolio)
}

// An engine returns a candidate model, or a verdict of Unsat, or Unknown if it has to give up.
type engine struct {
	run   func(p *problem, meter *budget.Meter) (Verdict, []letter)
	share int
}

// The first engine gets a head start, since most questions are easy and each engine has to encode
// the formula anew.
var portfolio = []engine{{searchDepthFirst, 3}, {learnFrames, 3}, {unroll, 1}}

var deepPortfolio = []engine{{learnFrames, 12}, {searchDepthFirst, 1}}

var errRejected = &bug.Error{Detail: "the reference evaluator rejected the solver's trace"}

func solve(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, options Options, engines []engine) (result Result) {
	options.Memory = cmp.Or(options.Memory, budget.DefaultMemory)
	var p *problem
	result.Cause = budget.Race(ctx, options.Memory, budget.Search{Run: func(meter *budget.Meter) bool {
		p = newProblem(vocabulary, f, meter)
		return true
	}})
	if result.Cause != nil {
		return result
	}

	searches := make([]budget.Search, len(engines))
	for i, e := range engines {
		searches[i] = budget.Search{Share: e.share, Run: func(meter *budget.Meter) bool {
			verdict, letters := e.run(p, meter)
			if verdict == Sat {
				witness := p.trace(letters)
				if accepted, err := logic.Satisfies(ctx, vocabulary.Order, witness, f); !accepted {
					// A model of a relaxation need not be one of the formula.
					if err == nil && p.exact {
						result.Cause = errRejected
					}
					return false
				}
				result.Witness = witness
			}
			result.Verdict = verdict
			return verdict != Unknown
		}}
	}
	searches[0].HeadStart = 200 * len(p.terms)
	err := budget.Race(ctx, options.Memory, searches...)
	switch {
	case result.Cause != nil:
		// An engine is at fault, so no other's word is taken either.
		return Result{Cause: result.Cause}
	case result.Verdict == Unknown:
		result.RuledOut = p.ruledOut
		result.Cause = errors.Join(err, ctx.Err())
		if result.Cause == nil {
			result.Cause = errors.New("the attribute order is too irregular to search")
		}
	case result.Verdict == Sat && !options.AnyWitness:
		result.Witness = Shorten(ctx, vocabulary.Order, result.Witness, f)
	}
	return result
}

// Explain says why a search stopped.
func Explain(cause error) string {
	switch {
	case errors.Is(cause, budget.ErrMemory):
		return "the solver ran out of memory"
	case errors.Is(cause, context.DeadlineExceeded):
		return "the solver ran out of time"
	case errors.Is(cause, context.Canceled):
		return "the solver was cancelled"
	}
	return fmt.Sprint(cause)
}
