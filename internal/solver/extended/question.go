// Package extended has the methods for the language beyond the paper's logic: the past, several named events,
// values, time and counts. Satisfiability is undecidable there, so each method may give up. They are [BMC], for
// short models; [Instantiate], for refutations and long models; [Translate], where the paper's logic can say the same;
// and [Abstract], for refutations that follow a few values through all time.
package extended

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/relax"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// A Method returns a candidate model, or the verdict Unsat, or Unknown if it has to give up.
type Method func(*Question, *budget.Meter) (sat.Verdict, logic.Trace)

// FreezeSolver decides a formula of the paper's logic within one method's turns. It shortens the model if asked to.
type FreezeSolver func(meter *budget.Meter, vocabulary *logic.Vocabulary, f *logic.Formula, shorten bool) (sat.Verdict, logic.Trace)

// Question is a formula as the methods see it.
type Question struct {
	RuledOut int              // the methods have shown that no model is this short
	Longest  int              // no longer model is of interest
	Lemmas   []*logic.Formula // they follow from the formula
	Limit    error            // that has ended a method, if one has

	ctx         context.Context
	solveFreeze FreezeSolver
	vocabulary  *logic.Vocabulary
	formula     *logic.Formula
	normal      *logic.Formula // without freezes and bounds; nil if the formula has to be relaxed first
	differences map[*logic.Formula]logic.Linear
}

// NewQuestion prepares a closed formula.
func NewQuestion(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula, solveFreeze FreezeSolver) (*Question, error) {
	named, err := logic.UnfreezeAll(vocabulary.Order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		return nil, err
	}
	if err := checkPatterns(f); err != nil {
		return nil, err
	}
	vocabulary = vocabulary.ForGoal(f)
	normal := logic.Normal(logic.WithoutBounds(vocabulary.Order, named), true)
	if readsTooManyNames(normal) {
		return nil, errors.New("too many names are read at once")
	}
	if relax.IsNeeded(vocabulary, f) {
		normal = nil
	}
	return &Question{
		Longest: maxUnrolled - 1,
		ctx:     ctx, solveFreeze: solveFreeze, vocabulary: vocabulary, formula: f, normal: normal,
		differences: map[*logic.Formula]logic.Linear{},
	}, nil
}

func checkPatterns(f *logic.Formula) (err error) {
	logic.Visit(f, func(g *logic.Formula) bool {
		if g.Op.TakesPattern() && g.Args[0].Op != logic.OpText {
			if cause := logic.PatternOf(g).Check(); cause != nil {
				err = &PatternError{g, cause}
			}
		}
		return g.Wide && err == nil
	})
	return err
}

// PatternError says that the solver cannot take the pattern of a test.
type PatternError struct {
	Test  *logic.Formula
	cause error
}

func (e *PatternError) Unwrap() error { return e.cause }

func (e *PatternError) Error() string {
	const longest = 60 // characters, which fit into a sentence
	source := prose.Clipped(prose.Harmless(strings.ReplaceAll(e.Test.Args[1].Name, "`", "'")), longest)
	return fmt.Sprintf("the pattern `%s` is too large for the solver: %v, though logs can still be checked against it", source, e.cause)
}

func readsTooManyNames(f *logic.Formula) (tooMany bool) {
	logic.Visit(f, func(g *logic.Formula) bool {
		tooMany = tooMany || len(g.Names) > maxRead
		return g.Wide
	})
	return tooMany
}
