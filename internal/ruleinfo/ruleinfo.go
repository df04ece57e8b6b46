// Package ruleinfo is what the editor and the debugger need to know about a rule: its parts, an example, and how the
// file's traces fare with it. Package analysis works that out, and hands it over here without adding to its API.
package ruleinfo

import (
	"context"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/syntax"
)

// Part is a piece of a rule's text, with what it means.
type Part struct {
	Expr    *syntax.Expr
	Formula *logic.Formula
	Rule    string // the name of the rule, or `all`, if the piece is just that
}

// Inline is a well-formed trace that is written out.
type Inline struct {
	Decl      syntax.Placed
	Positions logic.Trace
	Claims    []logs.Claim
}

// Source answers for one specification, given the store of the solver's answers.
type Source[Answers any] interface {
	// Parts returns those of a well-formed formula without parameters, each after the ones inside it.
	// StandIn, if given, makes what another rule's name stands for.
	Parts(rule string, standIn func(name string) *logic.Formula) []Part
	// Example returns a short trace for a goal as a declaration, or nothing. A property's fires its trigger.
	Example(answers Answers, goal int) string
	// InlineTrace returns the trace of that name, or nil.
	InlineTrace(name string) *Inline
	// LogOutcomes returns how the logs fare with the rules that they make claims about.
	LogOutcomes(answers Answers) []Outcome
	// TemplateFits returns what the templates of a trace have met, or nil until its log has been read.
	TemplateFits(answers Answers, trace string) []template.Fit
	// InlineOutcomes returns the same for the inline traces, and for the empty name for all rules. It evaluates them if need be.
	InlineOutcomes(rule string) []Outcome
	// IsClassAnAside reports whether the file goes beyond the paper's logic, so that its class gives nothing to act on.
	IsClassAnAside() bool
	// Proof shows why no trace satisfies a goal, or why an assert holds. It alone waits for the solver.
	// The index after the last goal's stands for all properties together.
	Proof(ctx context.Context, answers Answers, goal int) (*proof.Proof, error)
}

// Holder lets a public type carry a source, by embedding, without exposing it.
type Holder[Answers any] struct{ held Source[Answers] }

// Hold keeps a source.
func Hold[Answers any](source Source[Answers]) Holder[Answers] { return Holder[Answers]{source} }

func (h Holder[Answers]) rules() Source[Answers] { return h.held }

// Of returns the source of anything that embeds a Holder.
func Of[Answers any](holder interface{ rules() Source[Answers] }) Source[Answers] {
	return holder.rules()
}
