// Package results reads a specification as a list of tests, for JUnit reports and test explorers.
package results

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/fltl-lang/fltl/analysis"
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

var bySeriousness = []State{Passed, Doubted, Pending, Undecided, Failed}

// harmless are the codes that a passing trace may well have silenced.
var harmless = []string{"doubt", "log-note", "unused"}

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

	isExcused bool // fltl:allow may have silenced its error
}

func (r *Result) lower(state State, message string) {
	if slices.Index(bySeriousness, state) > slices.Index(bySeriousness, r.State) {
		r.State, r.Messages = state, slices.Insert(r.Messages, 0, message)
	} else if !slices.Contains(r.Messages, message) {
		r.Messages = append(r.Messages, message)
	}
}

// fail is for a failure that has no diagnostic. If that was silenced, `fltl check` succeeds, so the test only does not pass.
func (r *Result) fail(message string) {
	if r.isExcused {
		r.lower(Doubted, "Silenced by `fltl:allow`: "+message)
	} else {
		r.lower(Failed, message)
	}
}

// Of returns a test for each goal and trace of the root file, in source order, and last the one named Whole.
func Of(s *analysis.Snapshot, answers *analysis.Answers) []Result {
	var tests []Result
	var decls []syntax.Placed
	for _, d := range s.Root().Syntax.Decls {
		if slices.Contains([]syntax.Kind{syntax.Property, syntax.Assert, syntax.Trace, syntax.System}, d.Keyword) && d.Name.Text != "" {
			tests = append(tests, Result{Name: d.Name.Text, Kind: kindOf(d.Decl), Span: d.Shift(d.Offset), State: Passed})
			tests[len(tests)-1].isExcused = slices.ContainsFunc(d.Allowed, func(code string) bool { return !slices.Contains(harmless, code) })
			decls = append(decls, d)
		}
	}
	whole := Result{Name: Whole, Kind: "specification", State: Passed}
	at := func(offset int) *Result {
		i, _ := slices.BinarySearchFunc(tests, offset, func(r Result, offset int) int { return r.End - offset })
		if i < len(tests) && tests[i].Touches(offset) {
			return &tests[i]
		}
		return &whole
	}
	for _, d := range s.Diagnostics(answers) {
		at(d.Start).addDiagnostic(d)
	}
	// A diagnostic can be silenced or still to come, so the verdicts count too.
	goals := s.Goals()
	for i, answer := range s.Answers(answers) {
		at(goals[i].Start).addAnswer(answer)
	}
	for _, log := range s.Logs(answers) {
		at(log.Start).addSummary(log.Summary)
	}
	for i, d := range decls {
		if d.Trace != nil {
			tests[i].addClaims(s, d.Trace)
		}
	}
	whole.isExcused = !slices.ContainsFunc(tests, func(r Result) bool { return r.State == Failed })
	if summary := s.Summary(answers); summary != "" {
		whole.addSummary(summary)
	}
	if obstacle := s.Whole().Obstacle; obstacle != "" {
		whole.lower(Undecided, "Whether the properties can hold together is open: "+obstacle+".")
	}
	return append(tests, whole)
}

func kindOf(d *syntax.Decl) string {
	if d.Keyword == syntax.Trace && d.Body != nil {
		return "scenario"
	}
	return d.Keyword.String()
}

func (r *Result) addDiagnostic(d analysis.Diagnostic) {
	switch {
	case d.Severity == analysis.Error:
		r.lower(Failed, d.Message)
	case d.Code == "undecided":
		r.lower(Undecided, d.Message)
	case d.Code == "doubt":
		r.lower(Doubted, d.Message)
	}
}

func (r *Result) addAnswer(answer analysis.Answer) {
	r.Elapsed = answer.Elapsed
	switch {
	case r.State == Failed:
	case answer.Verdict == "":
		r.lower(Pending, "It is not solved yet.")
	case answer.Vacuous:
		r.lower(Failed, "Its verdict says nothing: "+answer.Reason+".")
	case answer.Verdict == "unsat" || answer.Verdict == "fails":
		r.fail("Its verdict is `" + answer.Verdict + "`.")
	case answer.Verdict == "unknown" && r.State != Undecided:
		r.lower(Undecided, "It is undecided: "+answer.Reason+".")
	}
}

// addSummary goes by the sign that the summary of a log or a specification begins with.
func (r *Result) addSummary(summary string) {
	sign, text, _ := strings.Cut(summary, " ")
	switch {
	case sign == "✓" || r.State == Failed:
	case sign == "✗":
		r.fail(text)
	case sign != "?":
		r.lower(Pending, "It is not checked yet.")
	case r.State != Passed:
	case r.Name == Whole || text == "not checked":
		r.lower(Undecided, text)
	default:
		r.lower(Doubted, text)
	}
}

// addClaims keeps a trace from passing for claims that were never checked.
func (r *Result) addClaims(s *analysis.Snapshot, trace *syntax.TraceBody) {
	if r.isExcused && r.State == Passed {
		r.lower(Doubted, "`fltl:allow` may silence a claim that is false.")
	}
	if len(trace.Rows) > 0 && r.State != Failed && !isWellFormed(s, r.Name) {
		r.lower(Undecided, "It uses a declaration that has an error, so it is not checked.")
	}
	if len(trace.Claims) == 0 {
		r.lower(Doubted, "It claims nothing. Add `satisfies` or `violates` and a property.")
	}
	for _, claim := range trace.Claims {
		rule, declared := s.Lookup(claim.Name.Text)
		if declared && rule.Formula == nil || !declared && s.Whole().Obstacle != "" {
			r.lower(Undecided, "`"+claim.Name.Text+"` has an error, so the trace is not checked against it.")
		}
	}
}

func isWellFormed(s *analysis.Snapshot, inlineTrace string) bool {
	// With no time to work in, Inline only looks the trace up.
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, found := s.Inline(ctx, inlineTrace)
	return found
}

// IsProved reports whether an assert holds, and solves it if that is not known yet.
func IsProved(ctx context.Context, s *analysis.Snapshot, answers *analysis.Answers, assert string) bool {
	index := slices.IndexFunc(s.Goals(), func(goal analysis.Goal) bool { return goal.Name == assert })
	answer := s.Solve(ctx, answers, index)
	return answer.Verdict == "holds" && !answer.Vacuous
}
