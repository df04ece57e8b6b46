// Package proof tells a refutation by instantiation: in numbered lines for a person, and in SMT-LIB for another solver.
package proof

import (
	"context"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/refutation"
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

// argument is a refutation with what its premises are called.
type argument struct {
	*refutation.Refutation
	premises []Premise
}

// Formulas returns those of some premises.
func Formulas(premises []Premise) []*logic.Formula {
	formulas := make([]*logic.Formula, len(premises))
	for i, premise := range premises {
		formulas[i] = premise.Formula
	}
	return formulas
}

// Find refutes some premises and words that, with as many case splits as make it easier to follow.
func Find(ctx context.Context, vocabulary *logic.Vocabulary, premises []Premise, limits refutation.Limits) (*Proof, error) {
	refuted, err := refutation.Find(ctx, vocabulary, Formulas(premises), limits)
	if err != nil {
		return nil, err
	}
	r := argument{refuted, premises}
	var best *narrator
	for _, splits := range [...]splitting{needfulSplits, allSplits} {
		var told *narrator
		err := limits.Run(ctx, func(meter *budget.Meter) { told = r.narrate(splits, mostCases(best), meter) })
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
