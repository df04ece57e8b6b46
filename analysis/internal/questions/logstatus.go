package questions

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/prose"
)

// LogStatus is the result of checking a log, in short.
type LogStatus struct {
	Log
	Summary   string // empty while it is awaited
	Line      int    // the most telling line of the log, from 1
	Cancelled bool
}

// Logs returns what is known about each log.
func (s *Spec) Logs(a *Answers) []LogStatus {
	if len(s.logs) == 0 {
		return nil
	}
	p, statuses := s.currentProgress(a), make([]LogStatus, len(s.logs))
	for i := range statuses {
		statuses[i] = p.logStatus(i)
	}
	return statuses
}

func (p *progress) logStatus(index int) LogStatus {
	status, o := LogStatus{Log: p.logs[index], Line: 1}, p.audits[index]
	result := o.found().audited
	switch fault, hasLine := errors.AsType[*fault.Error](result.failure); {
	case o == nil:
	case hasLine && fault.Line > 0:
		status.Summary, status.Line = fmt.Sprint("✗ the log has an error at line ", fault.Line), fault.Line
	case result.failure != nil:
		status.Summary = "✗ the log cannot be read"
	case o.failure() != nil:
		status.Summary = "✗ not checked, because of a fault in fltl"
	case o.err != nil:
		status.Summary, status.Cancelled = "? not checked", true
	default:
		summary := summarise(p.judge(index), p.proofDoubts(index))
		status.Summary = summary.mark() + " " + strings.Join(append(summary.parts, prose.Count(result.events, "event")), " · ")
		status.Line = cmp.Or(summary.violationLine, summary.doubtLine, 1)
	}
	return status
}

var doubtSummaries = map[string]string{
	"never-fired": "never triggers it", "absent-event": "an event may be misspelt", "missing-value": "values are missing",
	"time-order": "time goes backwards", "odd-value": "an id looks damaged", "skipped-rows": "lines were left out",
	logs.BrokenAssumption: "breaks an assumption",
}

type logSummary struct {
	parts                    []string
	isFalse, isDoubted       bool
	violationLine, doubtLine int
}

func (s *logSummary) mark() string {
	switch {
	case s.isFalse:
		return "✗"
	case s.isDoubted:
		return "?"
	}
	return "✓"
}

func summarise(claims []judgedClaim, doubts []logs.Doubt) *logSummary {
	s := &logSummary{}
	if len(claims) == 0 {
		s.doubt("nothing is claimed", 0)
	}
	if slices.ContainsFunc(claims, func(c judgedClaim) bool { return !c.complete }) {
		s.doubt("a claim has an error", 0)
	}
	for _, claim := range claims {
		s.isFalse = s.isFalse || claim.isFalse()
		hasRemark := func(rule auditedRule) bool { return rule.violations > 0 || len(rule.doubts) > 0 }
		if claim.All && claim.complete && !claim.violated && !slices.ContainsFunc(claim.rules, hasRemark) {
			s.parts = append(s.parts, "satisfies "+claim.Name)
			continue
		}
		for _, rule := range claim.rules {
			s.add(rule)
		}
	}
	for _, doubt := range doubts {
		s.doubt(doubtSummaries[doubt.Kind], doubt.Line)
	}
	return s
}

func (s *logSummary) add(rule auditedRule) {
	s.isDoubted = s.isDoubted || len(rule.doubts) > 0
	switch {
	case rule.violations > 0:
		s.parts = append(s.parts, fmt.Sprintf("violates %s at line %d (%s)", rule.name, rule.line, prose.Count(rule.violations, "violation")))
		s.violationLine = cmp.Or(s.violationLine, rule.line)
	case len(rule.doubts) > 0:
		s.doubt("satisfies "+rule.name+", but "+doubtSummaries[rule.doubts[0].Kind], rule.doubts[0].Line)
	default:
		s.parts = append(s.parts, "satisfies "+rule.name)
	}
}

func (s *logSummary) doubt(words string, line int) {
	if !slices.Contains(s.parts, words) {
		s.parts = append(s.parts, words)
	}
	s.isDoubted, s.doubtLine = true, cmp.Or(s.doubtLine, line)
}
