package ruleinfo

import (
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/testresults"
)

// Outcome is how one trace fares with one rule.
type Outcome struct {
	Rule, Trace string
	IsLog       bool
	Claim       Claim
	IsExcused   bool // fltl:allow silences a false claim of the trace

	IsPending bool
	Unchecked string // why there is no result, if so
	audit.Count
	Doubt string // the first, in a few words
	Story string // of the first violation or doubt in a log
	File  string // where that is
	Line  int
}

// Claim is what a trace says about a rule.
type Claim uint8

// The claims.
const (
	Satisfies Claim = iota
	Violates
	ViolatesSome // `violates all` leaves open which
)

// IsFalse reports whether the trace belies its claim.
func (o Outcome) IsFalse() bool {
	isChecked := !o.IsPending && o.Unchecked == ""
	return isChecked && (o.Claim == Satisfies && o.Violations > 0 || o.Claim == Violates && o.Violations == 0)
}

// State is what the outcome makes of the rule's test.
func (o Outcome) State() testresults.State {
	switch {
	case o.IsPending:
		return testresults.Pending
	case o.IsFalse() && !o.IsExcused:
		return testresults.Failed
	case o.IsFalse(), o.Unchecked != "", o.Doubt != "":
		return testresults.Doubted
	}
	return testresults.Passed
}

// Sign is the mark that a lens begins with.
func (o Outcome) Sign() string {
	switch {
	case o.IsPending:
		return "…"
	case o.IsFalse():
		return "✗"
	case o.State() == testresults.Doubted:
		return "?"
	}
	return "✓"
}

// Words says how the trace fares, without its name.
func (o Outcome) Words() string {
	switch {
	case o.IsPending:
		return "being read"
	case o.Unchecked != "":
		return "not checked, as " + o.Unchecked
	}
	words := "kept"
	switch {
	case o.Violations > 0:
		words = "broken " + times(o.Violations)
	case o.HasTrigger && o.Fired == 0:
		words += ", never fired"
	case o.HasTrigger && o.AtLeast:
		words += ", fired at least " + times(o.Fired)
	case o.HasTrigger:
		words += ", fired " + times(o.Fired)
	}
	switch {
	case o.Claim == Violates && o.Violations == 0:
		words += ", but it should break it"
	case o.Claim != Satisfies && o.Violations > 0:
		words += ", as claimed"
	}
	if o.Doubt != "" && o.Doubt != NeverFired {
		words += ", but " + o.Doubt
	}
	return words
}

// NeverFired is the doubt that the count says by itself.
const NeverFired = "never triggers it"

func times(n int) string {
	if n == 1 {
		return "once"
	}
	return prose.Count(n, "time")
}
