package analysis

import (
	"context"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/testresults"
	"github.com/fltl-lang/fltl/syntax"
)

// testSource reads a snapshot as a list of tests.
type testSource struct{ snapshot *Snapshot }

// test is a result while it is worked out.
type test struct {
	testresults.Result
	isExcused bool // fltl:allow may have silenced its error
}

func (source testSource) Tests(answers *Answers) []testresults.Result {
	s := source.snapshot
	var tests []test
	var decls []syntax.Placed
	for _, d := range s.Root().Syntax.Decls {
		if slices.Contains([]syntax.Kind{syntax.Property, syntax.Assert, syntax.Trace, syntax.System}, d.Keyword) && d.Name.Text != "" {
			result := testresults.Result{Name: d.Name.Text, Kind: kindOf(d.Decl), Span: d.Shift(d.Offset), State: testresults.Passed}
			isExcused := slices.ContainsFunc(d.Allowed, func(code string) bool { return !slices.Contains(harmless, code) })
			tests = append(tests, test{result, isExcused})
			decls = append(decls, d)
		}
	}
	whole := test{Result: testresults.Result{Name: testresults.Whole, Kind: "specification", State: testresults.Passed}}
	at := func(offset int) *test {
		i, _ := slices.BinarySearchFunc(tests, offset, func(r test, offset int) int { return r.End - offset })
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
	whole.isExcused = !slices.ContainsFunc(tests, func(r test) bool { return r.State == testresults.Failed })
	if summary := s.Summary(answers); summary != "" {
		whole.addSummary(summary)
	}
	if obstacle := s.Whole().Obstacle; obstacle != "" {
		whole.lower(testresults.Undecided, "Whether the properties can hold together is open: "+obstacle+".")
	}
	var all []testresults.Result
	for _, t := range append(tests, whole) {
		all = append(all, t.Result)
	}
	return all
}

func kindOf(d *syntax.Decl) string {
	if d.Keyword == syntax.Trace && d.Body != nil {
		return "scenario"
	}
	return d.Keyword.String()
}

func (r *test) addDiagnostic(d Diagnostic) {
	switch {
	case d.Severity == Error:
		r.lower(testresults.Failed, d.Message)
	case d.Code == "undecided":
		r.lower(testresults.Undecided, d.Message)
	case d.Code == "doubt":
		r.lower(testresults.Doubted, d.Message)
	}
}

func (r *test) addAnswer(answer Answer) {
	r.Elapsed = answer.Elapsed
	switch {
	case r.State == testresults.Failed:
	case answer.Verdict == "":
		r.lower(testresults.Pending, "It is not solved yet.")
	case answer.Vacuous:
		r.lower(testresults.Failed, "Its verdict says nothing: "+answer.Reason+".")
	case answer.Verdict == "unsat" || answer.Verdict == "fails":
		r.fail("Its verdict is `" + answer.Verdict + "`.")
	case answer.Verdict == "unknown" && r.State != testresults.Undecided:
		r.lower(testresults.Undecided, "It is undecided: "+answer.Reason+".")
	}
}

// addSummary goes by the sign that the summary of a log or a specification begins with.
func (r *test) addSummary(summary string) {
	sign, text, _ := strings.Cut(summary, " ")
	switch {
	case sign == "✓" || r.State == testresults.Failed:
	case sign == "✗":
		r.fail(text)
	case sign != "?":
		r.lower(testresults.Pending, "It is not checked yet.")
	case r.State != testresults.Passed:
	case r.Name == testresults.Whole || text == "not checked":
		r.lower(testresults.Undecided, text)
	default:
		r.lower(testresults.Doubted, text)
	}
}

// addClaims keeps a trace from passing for claims that were never checked.
func (r *test) addClaims(s *Snapshot, trace *syntax.TraceBody) {
	if r.isExcused && r.State == testresults.Passed {
		r.lower(testresults.Doubted, "`fltl:allow` may silence a claim that is false.")
	}
	if len(trace.Rows) > 0 && r.State != testresults.Failed && !isWellFormed(s, r.Name) {
		r.lower(testresults.Undecided, "It uses a declaration that has an error, so it is not checked.")
	}
	if len(trace.Claims) == 0 {
		r.lower(testresults.Doubted, "It claims nothing. Add `satisfies` or `violates` and a property.")
	}
	for _, claim := range trace.Claims {
		rule, declared := s.Lookup(claim.Name.Text)
		if declared && rule.Formula == nil || !declared && s.Whole().Obstacle != "" {
			r.lower(testresults.Undecided, "`"+claim.Name.Text+"` has an error, so the trace is not checked against it.")
		}
	}
}

func isWellFormed(s *Snapshot, inlineTrace string) bool {
	// With no time to work in, Inline only looks the trace up.
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	_, found := s.Inline(ctx, inlineTrace)
	return found
}

func (source testSource) IsProved(ctx context.Context, answers *Answers, assert string) bool {
	s := source.snapshot
	index := slices.IndexFunc(s.Goals(), func(goal Goal) bool { return goal.Name == assert })
	answer := s.Solve(ctx, answers, index)
	return answer.Verdict == "holds" && !answer.Vacuous
}

func (r *test) lower(state testresults.State, message string) {
	if state.Seriousness() > r.State.Seriousness() {
		r.State, r.Messages = state, slices.Insert(r.Messages, 0, message)
	} else if !slices.Contains(r.Messages, message) {
		r.Messages = append(r.Messages, message)
	}
}

// fail is for a failure that has no diagnostic. If that was silenced, `fltl check` succeeds, so the test only does not pass.
func (r *test) fail(message string) {
	if r.isExcused {
		r.lower(testresults.Doubted, "Silenced by `fltl:allow`: "+message)
	} else {
		r.lower(testresults.Failed, message)
	}
}

// harmless are the codes that a passing trace may well have silenced.
var harmless = []string{"doubt", "log-note", "unused"}
