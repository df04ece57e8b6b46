// Package solver decides whether some finite trace satisfies a formula. This folder says only which method runs
// when. The methods are in `freeze`, which is complete on the paper's logic, and in `extended`, for the rest.
package solver

import (
	"context"
	"errors"
	"fmt"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/extended"
	"github.com/fltl-lang/fltl/internal/solver/freeze"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Verdict is the answer to a question.
type Verdict = sat.Verdict

// The verdicts.
const (
	Unknown = sat.Unknown
	Sat     = sat.Sat
	Unsat   = sat.Unsat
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
	Turns      int  // if not 0: after so many turns the search ends with [ErrHard]

	// Lemmas must follow from the formula. They help instantiation.
	Lemmas []*logic.Formula
}

// engine is one for the paper's logic, with its share of the work.
type engine struct {
	run   freeze.Engine
	share int
}

// method is one for the extended language.
type method struct {
	run   extended.Method
	share int
	exact bool // its candidates are models, so one that is not is a bug

	shortest bool // no short model is shorter than the one that it finds
}

// They take turns in this order. The unrollings get the smallest shares, as they find a short model soon or not at all.
var (
	portfolio     = []engine{{freeze.DepthFirst, 3}, {freeze.IC3, 3}, {freeze.BMC, 1}}
	deepPortfolio = []engine{{freeze.IC3, 12}, {freeze.DepthFirst, 1}}
	methods       = []method{
		{run: extended.Relaxed(extended.BMC, true), share: 2, exact: true, shortest: true},
		{run: extended.Instantiate(instantiation.Options{}), share: 5, exact: true},
		{run: extended.Instantiate(instantiation.ForModels), share: 3, exact: true},
		{run: extended.Relaxed(extended.Translate, false), share: 3, exact: true},
		{run: extended.Relaxed(extended.Abstract, false), share: 2},
	}
)

// headStartPerTerm is work that the first engine does alone, since most questions are easy and each
// engine has to encode the formula anew.
const headStartPerTerm = 200

// Solve answers a closed formula over a vocabulary. What it tests with `has` may be missing. The time budget is that of ctx.
func Solve(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, options Options) Result {
	switch {
	case !f.IsClosed():
		return Result{Cause: errors.New("a check has no freeze")}
	case !vocabulary.Order.IsPapers(f):
		return solveExtended(ctx, vocabulary, f, options, methods)
	case options.Deep:
		return solveFreeze(ctx, vocabulary, f, options, deepPortfolio)
	}
	return solveFreeze(ctx, vocabulary, f, options, portfolio)
}

// ErrHard says that a question was given up after the work that it was allowed, and not for lack of time.
var ErrHard = errors.New("it takes more work")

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
