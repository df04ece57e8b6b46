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
	"github.com/fltl-lang/fltl/internal/ruleinfo"
)

// LogStatus is the result of checking a log, in short.
type LogStatus struct {
	Log
	Summary   string // empty while it is awaited
	Line      int    // the most telling line of the log, from 1; File is the one that has it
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
	switch inLog, hasLine := errors.AsType[*fault.Error](result.failure); {
	case o == nil:
	case hasLine && inLog.Line > 0:
		at := place{result.file, inLog.Line}
		status.Summary, status.Line, status.File = "✗ the log has an error at "+status.word(at), at.line, status.files.titled(at.file).Name
	case result.failure != nil:
		status.Summary, status.File = "✗ the log cannot be read", status.files.titled(result.file).Name
	case o.failure() != nil:
		status.Summary = "✗ not checked, because of a fault in fltl"
	case o.err != nil:
		status.Summary, status.Cancelled = "? not checked", true
	default:
		summary := status.summarise(p.judge(index), p.proofDoubts(index))
		size := prose.Count(result.events, "event")
		if files := len(status.files.all); files > 1 {
			size += " in " + prose.Count(files, "file")
		}
		status.Summary = summary.mark() + " " + strings.Join(append(summary.parts, size), " · ")
		at := cmp.Or(summary.firstViolation, summary.firstDoubt, place{line: 1})
		status.Line, status.File = at.line, status.files.titled(at.file).Name
	}
	return status
}

var doubtSummaries = map[string]string{
	"never-fired": ruleinfo.NeverFired, "absent-event": "an event may be misspelt", "missing-value": "values are missing",
	"time-order": "the times are in doubt", "odd-value": "a value looks damaged", "skipped-rows": "lines were left out",
	fault.RepeatedRows:    "rows may be repeated",
	logs.BrokenAssumption: "breaks an assumption",
}

// place is a line of a log. Its file is a title, and may be empty if the log has only one.
type place struct {
	file string
	line int
}

func (l Log) word(at place) string {
	if len(l.files.all) == 1 {
		return fault.Place("", at.line)
	}
	return fault.Place(l.files.titled(at.file).title, at.line)
}

type logSummary struct {
	log                        Log
	parts                      []string
	isFalse, isDoubted         bool
	firstViolation, firstDoubt place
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

func (l Log) summarise(claims []judgedClaim, doubts []logs.Doubt) *logSummary {
	s := &logSummary{log: l}
	if len(claims) == 0 {
		s.doubt("nothing is claimed", place{})
	}
	if slices.ContainsFunc(claims, func(c judgedClaim) bool { return !c.complete }) {
		s.doubt("a claim has an error", place{})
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
		s.doubt(doubtSummaries[doubt.Kind], place{doubt.File, doubt.Line})
	}
	return s
}

func (s *logSummary) add(rule auditedRule) {
	s.isDoubted = s.isDoubted || len(rule.doubts) > 0
	switch {
	case rule.violations > 0:
		at := place{rule.file, rule.line}
		s.parts = append(s.parts, fmt.Sprintf("violates %s at %s (%s)", rule.name, s.log.word(at), prose.Count(rule.violations, "violation")))
		s.firstViolation = cmp.Or(s.firstViolation, at)
	case len(rule.doubts) > 0:
		first := rule.doubts[0]
		s.doubt("satisfies "+rule.name+", but "+doubtSummaries[first.Kind], place{first.File, first.Line})
	default:
		s.parts = append(s.parts, "satisfies "+rule.name)
	}
}

func (s *logSummary) doubt(words string, at place) {
	if !slices.Contains(s.parts, words) {
		s.parts = append(s.parts, words)
	}
	s.isDoubted, s.firstDoubt = true, cmp.Or(s.firstDoubt, at)
}
