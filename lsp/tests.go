package lsp

import (
	"slices"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/testresults"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

type testResult struct {
	Name     string            `json:"name"`
	Kind     string            `json:"kind"`
	Range    protocol.Range    `json:"range"`
	State    testresults.State `json:"state"`
	Messages []string          `json:"messages"`
	Seconds  float64           `json:"seconds"`
	Outcomes string            `json:"outcomes"` // how the traces fare with it, in short
}

// tests never waits: what is not solved yet is pending.
func tests(r request) (any, error) {
	list := []testResult{}
	if r.isCopy {
		return list, nil
	}
	outcomes := ide.Outcomes(r.Snapshot, r.answers, "")
	for _, test := range testresults.Of(r.Snapshot).Tests(r.answers) {
		result := testResult{test.Name, test.Kind, r.rangeOf(test.Span), test.State, test.Messages, test.Elapsed.Seconds(), ""}
		if outcomes[test.Name] != nil && r.isDeclaredAt(test.Name, test.Start) {
			result.addOutcomes(outcomes[test.Name])
		}
		list = append(list, result)
	}
	return list, nil
}

// addOutcomes keeps a rule from passing while a trace belies a claim about it.
func (t *testResult) addOutcomes(outcomes []ruleinfo.Outcome) {
	var titles []string
	for _, o := range ide.OutcomeTitles(outcomes) {
		titles = append(titles, o.Title)
	}
	t.Outcomes = strings.Join(titles, " · ")
	for _, o := range outcomes {
		message := strings.TrimSpace(render.Code(o.Trace) + ": " + o.Words() + ". " + o.Story)
		switch {
		case o.State().Seriousness() > t.State.Seriousness():
			t.State, t.Messages = o.State(), slices.Insert(t.Messages, 0, message)
		case o.State() != testresults.Passed:
			t.Messages = append(t.Messages, message)
		}
	}
}
