package lsp

import (
	"cmp"
	"strings"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

// proofStep is a line of a proof, with the place of the rule that it applies. A supposition has that of the goal.
type proofStep struct {
	proof.Line
	Location *protocol.Location `json:"location,omitempty"`
}

func hasProof(answer analysis.Answer) bool {
	return answer.Verdict == "holds" || answer.Verdict == "unsat"
}

func (r request) addProof(e *evidence, name string, whole bool) {
	index := len(r.Goals())
	if !whole {
		index, _ = r.goal(name)
	}
	found, err := ruleinfo.Of(r.Snapshot).Proof(r.ctx, r.answers, index)
	if err != nil {
		e.note("There is no proof to show: " + err.Error() + ".")
		return
	}
	for _, line := range found.Lines {
		step := proofStep{Line: line}
		if line.Kind == proof.Suppose {
			step.Rule = cmp.Or(step.Rule, name)
		}
		if rule, declared := r.Lookup(step.Rule); declared && step.Rule != "" {
			step.Location = new(r.location(analysis.Location{Source: rule.Source, Span: rule.Decl.Name.Shift(rule.Decl.Offset)}))
		}
		e.Proof = append(e.Proof, step)
	}
	for line := range strings.Lines(found.String()) {
		e.Text += "// " + line
	}
}
