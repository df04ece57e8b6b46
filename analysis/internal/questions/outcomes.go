package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

// eachClaimed visits each rule that a trace makes a claim about, once. A claim by name goes before `all`.
func (s *Spec) eachClaimed(trace *static.Entry, claims []logs.Claim, visit func(logs.Rule, ruleinfo.Outcome)) {
	seen := map[string]bool{}
	for _, isAll := range []bool{false, true} {
		for _, claim := range claims {
			outcome := ruleinfo.Outcome{Trace: trace.Name.Text, IsExcused: slices.Contains(trace.Allowed, "trace-mismatch")}
			if claim.Violates {
				outcome.Claim = map[bool]ruleinfo.Claim{false: ruleinfo.Violates, true: ruleinfo.ViolatesSome}[claim.All]
			}
			for _, rule := range claim.Rules {
				if claim.All == isAll && rule.Formula != nil && !seen[rule.Name] {
					seen[rule.Name], outcome.Rule = true, rule.Name
					visit(rule, outcome)
				}
			}
		}
	}
}

// LogOutcomes returns how the logs fare with the rules that they make claims about.
func (s *Spec) LogOutcomes(a *Answers) (outcomes []ruleinfo.Outcome) {
	if len(s.logs) == 0 {
		return nil
	}
	p := s.currentProgress(a)
	for i, log := range s.logs {
		s.eachClaimed(log.entry, s.ForLogs().Traces[i].Claims, func(_ logs.Rule, outcome ruleinfo.Outcome) {
			outcomes = append(outcomes, p.filled(outcome, i))
		})
	}
	return outcomes
}

// filled adds what the check of a log found.
func (p *progress) filled(outcome ruleinfo.Outcome, index int) ruleinfo.Outcome {
	l, o := p.logs[index], p.audits[index]
	result := o.found().audited
	rule, isChecked := result.rules[outcome.Rule]
	outcome.IsLog, outcome.Count = true, rule.count
	at, doubts := place{rule.file, rule.line}, slices.Clone(rule.doubts)
	for _, gap := range p.standing(rule.gaps) {
		doubts = append(doubts, gap.Doubt)
	}
	switch {
	case o == nil:
		outcome.IsPending = true
	case result.failure != nil && o.err == nil:
		outcome.Unchecked = "the log cannot be read"
	case !isChecked || o.err != nil:
		outcome.Unchecked = "the check did not finish"
	case len(doubts) > 0:
		first := doubts[0]
		outcome.Doubt, outcome.Story = doubtSummaries[first.Kind], first.Message
		if rule.violations == 0 {
			at = place{first.File, first.Line}
		}
	}
	if rule.violations > 0 {
		outcome.Story = rule.first
	}
	outcome.File, outcome.Line = l.files.titled(at.file).Name, max(1, at.line)
	return outcome
}

// InlineOutcomes returns how the inline traces fare with a rule, or for the empty name with all that they make claims about.
func (s *Spec) InlineOutcomes(name string) (outcomes []ruleinfo.Outcome) {
	for _, e := range s.inline {
		s.eachClaimed(e, s.claimsOf(e), func(rule logs.Rule, outcome ruleinfo.Outcome) {
			if name != "" && rule.Name != name {
				return
			}
			if count := e.Definition.Trace.Counter.Count(rule.Formula); count != nil {
				outcome.Count = *count
			} else {
				outcome.Unchecked = "it takes too long for an inline trace"
			}
			outcomes = append(outcomes, outcome)
		})
	}
	return outcomes
}

// InlineTrace returns the well-formed inline trace of that name, or nil.
func (s *Spec) InlineTrace(name string) *ruleinfo.Inline {
	e := s.DeclarationOf(name)
	if e == nil || e.Definition.Trace == nil || len(e.Definition.Trace.Positions) == 0 {
		return nil
	}
	return &ruleinfo.Inline{Decl: e.Placed, Positions: e.Definition.Trace.Positions, Claims: s.claimsOf(e)}
}
