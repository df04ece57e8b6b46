package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/internal/testresults"
)

type testResult struct {
	Name     string            `json:"name"`
	Kind     string            `json:"kind"`
	Range    protocol.Range    `json:"range"`
	State    testresults.State `json:"state"`
	Messages []string          `json:"messages"`
	Seconds  float64           `json:"seconds"`
}

// tests never waits: what is not solved yet is pending.
func tests(r request) (any, error) {
	list := []testResult{}
	if r.isCopy {
		return list, nil
	}
	for _, test := range testresults.Of(r.Snapshot).Tests(r.answers) {
		list = append(list, testResult{test.Name, test.Kind, r.rangeOf(test.Span), test.State, test.Messages, test.Elapsed.Seconds()})
	}
	return list, nil
}
