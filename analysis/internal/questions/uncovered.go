package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/syntax"
)

// An assert that holds must not stand beside a trace that violates it without a word on why both are right.

func (p *progress) planProofs(ask func(TaskKey, int) *outcome) {
	for i := range p.goals {
		if p.goals[i].Kind == syntax.Assert && p.verdicts[i].found().solved.Verdict == solver.Unsat {
			p.proved = append(p.proved, p.ruleOf(p.goals[i].entry))
		}
	}
	if len(p.Sources()) > 1 && len(p.inline)+len(p.logs) > 0 {
		isLeftOut := func(assert logs.Rule) bool { return !assert.Imported || assert.Formula == nil }
		p.proved = append(p.proved, slices.DeleteFunc(slices.Clone(p.ForLogs().Asserts), isLeftOut)...)
	}
	if len(p.proved) == 0 || len(p.inline) == 0 {
		return
	}
	p.inlines = make([]*outcome, len(p.inline))
	code := logs.DigestOf(slices.Concat(p.proved, p.ForLogs().Assumptions()))
	for i, e := range p.inline {
		if p.isSensitive() || p.claimsToViolateAProof(e) {
			p.inlines[i] = ask(TaskKey{kind: inlineTask, context: p.context, subject: e.Definition.Trace.Digest(), code: code}, i)
		}
	}
}

func (p *progress) claimsToViolateAProof(e *static.Entry) bool {
	return slices.ContainsFunc(e.Trace.Claims, func(c syntax.Claim) bool { return c.Violates && p.isProved(c.Name.Text) })
}

func (p *progress) isProved(assert string) bool {
	return slices.ContainsFunc(p.proved, func(rule logs.Rule) bool { return rule.Name == assert })
}

// inlineFindings mention a broken assumption only where it explains a claim: to show one, a trace may well break it.
func (p *progress) inlineFindings() (findings []static.Finding) {
	for i, o := range p.inlines {
		e := p.inline[i]
		for _, doubt := range o.found().uncovered {
			if doubt.Kind == logs.BrokenAssumption && !p.claimsToViolateAProof(e) {
				continue
			}
			f := static.NewFinding(static.NameSite(e.Decl), "doubt", "%s (%s)", doubt.Message, doubt.Kind)
			findings = append(findings, f.Noting(static.Site{Decl: e.Decl, Span: e.Trace.Rows[doubt.Line-1].Span}, "It first shows here."))
		}
		if failure := o.failure(); failure != nil {
			findings = append(findings, internalFinding(static.NameSite(e.Decl), failure))
		}
	}
	return findings
}

// givenValues warns of dropping a rule that only missing values can break, as a log may have those.
func (s *Spec) givenValues(rules ...*static.Entry) string {
	attributes := s.ForLogs().SensitiveAttributes(formulas(rules)...)
	if len(attributes) == 0 {
		return ""
	}
	return " The proof takes " + render.List(attributes) + " as given at every event, and a log may lack a value."
}
