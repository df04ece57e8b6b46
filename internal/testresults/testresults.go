// Package testresults is a specification as a list of tests, for JUnit reports and test explorers. Package
// analysis works them out, and hands them over here without adding to its API.
package testresults

import (
	"context"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/syntax"
)

// State is how a test came out.
type State string

// The states. Only what was shown to be right has passed.
const (
	Passed    State = "passed"
	Doubted   State = "doubted" // nothing is wrong, but little or nothing was put to the test
	Pending   State = "pending"
	Undecided State = "undecided"
	Failed    State = "failed"
)

// Seriousness orders the states, from the one that needs no attention.
func (s State) Seriousness() int {
	return slices.Index([]State{Passed, Doubted, Pending, Undecided, Failed}, s)
}

// Whole is the name of the test for the rest of the file, and for its properties together.
const Whole = "(specification)"

// Result is a test with its outcome.
type Result struct {
	Name        string
	Kind        string // a keyword, "scenario" or "specification"
	syntax.Span        // of its declaration
	State       State
	Messages    []string // why it has not passed, the most serious first
	Elapsed     time.Duration
}

// Source works out the results of one specification, given the store of the solver's answers.
type Source[Answers any] interface {
	// Tests returns one for each goal and trace of the root file, in source order, and last the one named Whole.
	Tests(Answers) []Result
	// IsProved reports whether an assert holds, and solves it if that is not known yet.
	IsProved(ctx context.Context, answers Answers, assert string) bool
}

// Holder lets a public type carry a source, by embedding, without exposing it.
type Holder[Answers any] struct{ held Source[Answers] }

// Hold keeps a source.
func Hold[Answers any](source Source[Answers]) Holder[Answers] { return Holder[Answers]{source} }

func (h Holder[Answers]) source() Source[Answers] { return h.held }

// Of returns the source of anything that embeds a Holder.
func Of[Answers any](holder interface{ source() Source[Answers] }) Source[Answers] {
	return holder.source()
}
