package questions

import (
	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// describeForLogs gives the rules and traces in the terms of package logs. Its traces are in the order of s.logs.
func (s *Spec) describeForLogs() *logs.Specification {
	spec := &logs.Specification{Vocabulary: s.Vocabulary(), Declared: s.declared}
	for i := range s.Entries() {
		switch e := &s.Entries()[i]; e.Keyword {
		case syntax.Assume, syntax.Property:
			spec.Rules = append(spec.Rules, s.ruleOf(e))
		case syntax.Assert:
			spec.Asserts = append(spec.Asserts, s.ruleOf(e))
		}
	}
	for _, log := range s.logs {
		spec.Traces = append(spec.Traces, s.traceOf(log))
	}
	for _, e := range s.inline {
		if satisfiesAll(e) {
			spec.Examples = append(spec.Examples, e.Definition.Trace.Positions)
		}
	}
	for _, goal := range s.goals {
		if goal.Kind == syntax.Trace && goal.Obstacle == "" {
			spec.Scenarios = append(spec.Scenarios, goal.entry.Definition.Formula)
		}
	}
	return spec
}

func satisfiesAll(trace *static.Entry) bool {
	for _, claim := range trace.Definition.Trace.Claims {
		if claim.IsAll && !claim.Violates {
			return true
		}
	}
	return false
}

func (s *Spec) declared(name string) *syntax.Decl {
	if e := s.DeclarationOf(name); e != nil {
		return e.Decl
	}
	return nil
}

func (s *Spec) ruleOf(e *static.Entry) logs.Rule {
	rule := logs.Rule{Name: e.Name.Text, Decl: e.Decl, Imported: e.Source != s.Root()}
	if s.IsSound(e) {
		rule.Formula = e.Definition.Formula
	}
	return rule
}

func (s *Spec) traceOf(log Log) logs.Trace {
	trace := logs.Trace{Name: log.Name, Paths: log.files.paths, HasPattern: log.files.hasPattern, IsEmpty: log.files.isEmpty}
	for _, file := range log.files.all {
		trace.Files, trace.Titles = append(trace.Files, file.File), append(trace.Titles, file.title)
	}
	for _, pattern := range log.files.unmatched {
		trace.Notes = append(trace.Notes, "No file fits "+render.Quoted(pattern.Text)+".")
	}
	for _, option := range log.entry.Trace.Options {
		trace.Settings = append(trace.Settings, logs.Setting{Name: option.Name.Text, Value: option.Value.Text})
	}
	trace.Claims = s.claimsOf(log.entry)
	return trace
}

func (s *Spec) claimsOf(trace *static.Entry) (claims []logs.Claim) {
	for _, c := range trace.Definition.Trace.Claims {
		claim := logs.Claim{Name: c.Name.Text, Violates: c.Violates, All: c.IsAll}
		switch {
		case c.IsAll:
			for _, e := range s.Properties(s.Root()) {
				claim.Rules = append(claim.Rules, s.ruleOf(e))
			}
		case c.Formula == nil:
			claim.Rules = []logs.Rule{{Name: c.Name.Text}}
		default:
			claim.Rules = []logs.Rule{s.ruleOf(s.DeclarationOf(c.Name.Text))}
		}
		claims = append(claims, claim)
	}
	return claims
}
