package analysis

import (
	"context"

	"github.com/fltl-lang/fltl/analysis/internal/questions"
	"github.com/fltl-lang/fltl/internal/logic"
)

type (
	// Goal is a property, an assert, a scenario or a system of the root file.
	Goal = questions.Goal
	// Answer is what the solver says about a goal.
	Answer = questions.Answer
	// Example is a trace that the solver found.
	Example = questions.Example
	// ExampleRequest says which traces are wanted for a goal.
	ExampleRequest = questions.ExampleRequest
	// Implication says whether one formula implies another under the assumptions.
	Implication = questions.Implication
	// Log is a trace of the root file that is read from a file.
	Log = questions.Log
	// LogStatus is the result of checking a log, in short.
	LogStatus = questions.LogStatus
)

// ErrNoExample says that it was proved that there is no further example.
var ErrNoExample = questions.ErrNoExample

// Goals returns the goals in source order.
func (s *Snapshot) Goals() []Goal { return s.spec.Goals() }

// Class returns the effective class of a well-formed goal; for a system, its nesting depth.
func (s *Snapshot) Class(g Goal) (logic.Class, bool) { return s.spec.Class(g) }

// Answers returns what is known about each goal.
func (s *Snapshot) Answers(a *Answers) []Answer { return s.spec.Answers(a.store) }

// Logs returns what is known about each log.
func (s *Snapshot) Logs(a *Answers) []LogStatus { return s.spec.Logs(a.store) }

// Summary says whether the assumptions and properties can hold together. It is empty if there are
// none, or errors keep them from being solved.
func (s *Snapshot) Summary(a *Answers) string { return s.spec.Summary(a.store) }

// Solve answers one goal. Where there is no trace, it also asks which assumptions or properties are why.
func (s *Snapshot) Solve(ctx context.Context, a *Answers, index int) Answer {
	return s.spec.Solve(ctx, a.store, index)
}

// Whole returns the goal `all`: that the properties of the file and its imports hold together.
func (s *Snapshot) Whole() Goal { return s.spec.Whole() }

// SolveWhole is Solve for that goal.
func (s *Snapshot) SolveWhole(ctx context.Context, a *Answers) Answer {
	return s.spec.Solve(ctx, a.store, len(s.spec.Goals()))
}

// Witness presents the witness of a goal's answer.
func (s *Snapshot) Witness(g Goal, answer Answer) Example { return s.spec.Witness(g, answer) }

// Examples returns different traces for a property or an assert, and why there are no more if they are too few.
func (s *Snapshot) Examples(ctx context.Context, a *Answers, g Goal, request ExampleRequest) ([]Example, error) {
	return s.spec.Examples(ctx, a.store, g, request)
}

// Inline returns a well-formed inline trace with its first claim, or the first that it violates.
func (s *Snapshot) Inline(ctx context.Context, name string) (example Example, found bool) {
	return s.spec.Inline(ctx, name)
}

// Compare says whether each of two named formulas implies the other.
func (s *Snapshot) Compare(ctx context.Context, a *Answers, first, second string) ([2]Implication, error) {
	return s.spec.Compare(ctx, a.store, first, second)
}

// Translate applies the reduction "linear", "ncs" or "formula" to a goal, or to all for the empty
// name. It returns a formatted specification that stands alone.
func (s *Snapshot) Translate(ctx context.Context, to, goal string) (string, error) {
	return s.spec.Translate(ctx, to, goal)
}
