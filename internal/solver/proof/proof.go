// Package proof makes the steps of a refutation by instantiation into a proof: as few steps as will do, told in
// numbered lines for a person, and in SMT-LIB for another solver.
package proof

import (
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Premise is one of the formulas that cannot hold together.
type Premise struct {
	Formula *logic.Formula
	Name    string // empty for what is supposed in order to be refuted
	IsLemma bool
}

// Kind says what a line of a proof does.
type Kind string

// The kinds.
const (
	Suppose       Kind = "suppose"
	ByRule        Kind = "rule"
	ByLemma       Kind = "lemma"
	ByLaw         Kind = "law"
	ByLine        Kind = "follows" // from an earlier line
	Induction     Kind = "induction"
	Cases         Kind = "cases"
	Case          Kind = "case"
	Contradiction Kind = "contradiction"
)

// Line is a numbered step of a proof. Names and comparisons in its text are in backticks.
type Line struct {
	Number int    `json:"number"`
	Depth  int    `json:"depth"` // of nested cases
	Kind   Kind   `json:"kind"`
	Text   string `json:"text"`
	Rule   string `json:"rule,omitempty"` // the name of the premise that it applies
	Uses   []int  `json:"uses,omitempty"` // the numbers of earlier lines
}

// Proof shows that some premises contradict each other.
type Proof struct {
	Lines []Line
	SMT   string
}

// ErrNone says that the search gave up, or used all the work that it was allowed.
var ErrNone = errors.New("no proof by instances was found")

// ErrModel says that the premises do not contradict each other.
var ErrModel = errors.New("a trace satisfies the premises")

// Refutation is a few steps that contradict each other.
type Refutation struct {
	instantiation.Result
	premises   []Premise
	background []ground.Step // laws that go without saying
}

// Refute searches for so many turns, which are some 0.1 ms each, and then leaves out the steps that it did not need.
func Refute(ctx context.Context, vocabulary *logic.Vocabulary, premises []Premise, turns, memory int) (*Refutation, error) {
	r := &Refutation{premises: premises}
	formulas := make([]*logic.Formula, len(premises))
	for i, premise := range premises {
		formulas[i] = premise.Formula
	}
	err := within(ctx, turns, memory, func(meter *budget.Meter) {
		r.Result = instantiation.Solve(vocabulary, formulas, instantiation.Options{}, meter)
	})
	switch {
	case err != nil:
		return nil, err
	case r.Verdict == sat.Sat:
		return nil, ErrModel
	case r.Verdict == sat.Unknown:
		return nil, ErrNone
	}
	r.setBackgroundAside()
	// It may stop at any point, and what is left is still a refutation.
	return r, within(ctx, turns, memory, r.minimise)
}

// within runs some work for at most so many turns. It fails only if ctx ends.
func within(ctx context.Context, turns, memory int, work func(*budget.Meter)) error {
	limited, cancel := budget.ForTurns(ctx, turns)
	defer cancel()
	_ = budget.Race(limited, memory, budget.Search{Run: func(meter *budget.Meter) bool {
		defer instantiation.GiveUpOnLimits()
		work(meter)
		return true
	}})
	return ctx.Err()
}

// Premises returns the indices of those that the steps come from.
func (r *Refutation) Premises() (indices []int) {
	for _, step := range r.Steps {
		if step.Rule == ground.Premise {
			indices = append(indices, step.Premise)
		}
	}
	return slices.Compact(indices)
}

// PremisesUsed is Premises for the result of a search, without the work to make that least.
func PremisesUsed(ctx context.Context, refuted instantiation.Result, turns, memory int) []int {
	r := &Refutation{Result: refuted}
	r.setBackgroundAside()
	_ = within(ctx, turns, memory, r.keepCores)
	return r.Premises()
}

var errNoContradiction = &bug.Error{Detail: "the steps of a proof do not contradict each other"}

// Tell words the refutation, with as many case splits as make it easier to follow.
func (r *Refutation) Tell(ctx context.Context, turns, memory int) (*Proof, error) {
	var best *narrator
	for _, splits := range [...]splitting{needfulSplits, allSplits} {
		var told *narrator
		err := within(ctx, turns, memory, func(meter *budget.Meter) { told = r.narrate(splits, mostCases(best), meter) })
		if err != nil {
			return nil, err
		}
		// Cases are easier to follow than a list of conditions, and so are worth some more lines.
		const extraLines = 4
		if told != nil && (best == nil || len(told.lines) <= len(best.lines)*3/2+extraLines) {
			best = told
		}
	}
	if best == nil {
		best = r.list()
	}
	return &Proof{Lines: best.lines, SMT: r.script(best.wording)}, nil
}

// mostCases bounds the cases that are examined, given a way to tell the proof that is already known, or nil.
func mostCases(known *narrator) int {
	const alone, perLine = 400, 2 // more would make a proof that nobody reads
	if known == nil {
		return alone
	}
	return perLine * len(known.lines)
}
