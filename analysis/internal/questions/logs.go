package questions

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/budget"
	"github.com/fltl-lang/fltl/syntax"
)

// Log is a trace of the root file that is read from a file.
type Log struct {
	Name        string
	File        string
	syntax.Span // of its keyword
	key         TaskKey

	entry *static.Entry
}

// LogStatus is the result of checking a log, in short.
type LogStatus struct {
	Log
	Summary   string // empty while it is awaited
	Line      int    // the most telling line of the log, from 1
	Cancelled bool
}

// audited keeps only words, as the log itself may be large.
type audited struct {
	failure error
	events  int
	notes   []string
	claims  []auditedClaim
}

type auditedClaim struct {
	violations int
	line       int // of the first
	story      string
	doubts     []audit.Doubt
}

func (s *Book) addLog(e *static.Entry) {
	file, err := s.Host().Resolve(e.Source.Name, e.Path.Text)
	if err != nil {
		s.unread = append(
			s.unread,
			static.NewFinding(static.Site{Decl: e.Decl, Span: e.Path.Span}, "log", "Cannot read %q: %v.", e.Path.Text, err),
		)
		return
	}
	digests := []logic.Digest{logic.DigestOf(s.Host().Stamp(file))}
	for _, c := range e.Definition.Trace.Claims {
		digests = append(digests, c.Formula.Digest)
	}
	for _, option := range e.Trace.Options {
		digests = append(digests, logic.DigestOf(option.Name.Text+"="+option.Value.Text))
	}
	s.logs = append(s.logs, Log{e.Name.Text, file, e.Tokens[0].Shift(e.Offset),
		TaskKey{kind: logTask, context: s.Vocabulary().Digest, subject: logic.DigestOf(file, digests...)}, e})
}

func (s *Book) audit(ctx context.Context, l Log) audited {
	input, err := s.Host().Open(l.File)
	if err != nil {
		return audited{failure: err}
	}
	defer func() { _ = input.Close() }()
	trace := l.entry.Definition.Trace
	rules := make([]*logic.Formula, len(trace.Claims))
	for i, c := range trace.Claims {
		rules[i] = c.Formula
	}
	gate := budget.Gate(ctx)
	log, err := read.Read(ctx, input, s.Vocabulary(), rules, trace.Options, func(int) { gate() })
	if err != nil {
		return audited{failure: err}
	}
	reports, err := audit.Check(ctx, log, rules, func(part *logic.Formula) { log.Notes = append(log.Notes, audit.Slowness(part)) })
	result := audited{failure: err, events: log.Len(), notes: log.Notes}
	for _, report := range reports {
		c := auditedClaim{violations: len(report.Violations), doubts: report.Doubts}
		if c.violations > 0 {
			c.line, c.story = log.Line(int(report.Violations[0].Position)), audit.ForLog(log).Describe(report.Violations[0])
		}
		result.claims = append(result.claims, c)
	}
	return result
}

func (l Log) findings(o *outcome) (findings []static.Finding) {
	result, d := o.found().audited, l.entry.Decl
	path := static.Site{Decl: d, Span: d.Path.Span}
	if result.failure != nil {
		code := "log"
		if fault, ok := errors.AsType[*read.Error](result.failure); ok && fault.Limit {
			code = "limit"
		}
		return []static.Finding{static.NewFinding(path, code, "Cannot read %q: %v.", d.Path.Text, result.failure)}
	}
	if failure := o.failure(); failure != nil {
		return []static.Finding{internalFinding(path, failure)}
	}
	if o != nil && o.doubt != nil {
		return []static.Finding{static.NewFinding(path, "undecided", "The log is not checked: %s.", explainDoubt(o))}
	}
	for _, note := range result.notes {
		findings = append(findings, static.NewFinding(path, "log-note", "%s", note))
	}
	if o != nil && len(d.Trace.Claims) == 0 {
		findings = append(
			findings,
			static.NewFinding(static.NameSite(d), "log-note", "%s claims nothing, so the log is only read. Add `satisfies` and a property.",
				render.Code(l.Name)),
		)
	}
	for i, audited := range result.claims {
		c := l.entry.Definition.Trace.Claims[i]
		at, names := static.Site{Decl: d, Span: c.Name.Span}, []any{render.Code(l.Name), render.Code(c.Name.Text)}
		if c.Violates && audited.violations == 0 {
			findings = append(findings, static.NewFinding(at, "trace-mismatch", "%s does not violate %s: it satisfies it.", names...))
		} else if !c.Violates && audited.violations > 0 {
			f := static.NewFinding(at, "trace-mismatch", "%s does not satisfy %s: %s, the first at line %d. %s",
				append(names, render.Count(audited.violations, "violation"), audited.line, audited.story)...)
			f.LogFile, f.LogLine, f.LogNote = l.File, audited.line, "The first violation starts here."
			findings = append(findings, f)
		}
		for _, doubt := range audited.doubts {
			f := static.NewFinding(at, "doubt", "%s (%s)", doubt.Message, doubt.Kind)
			if doubt.Line > 0 {
				f.LogFile, f.LogLine, f.LogNote = l.File, doubt.Line, "It first shows here."
			}
			findings = append(findings, f)
		}
	}
	return findings
}

// Logs returns what is known about each log.
func (s *Book) Logs(a *Answers) []LogStatus {
	if len(s.logs) == 0 {
		return nil
	}
	statuses := make([]LogStatus, len(s.logs))
	for i, o := range s.consult(a).audits {
		statuses[i] = s.logs[i].status(o)
	}
	return statuses
}

var doubtSummaries = map[string]string{
	"never-fired": "never triggers it", "absent-event": "an event may be misspelt", "missing-value": "values are missing",
	"time-order": "time goes backwards", "odd-value": "an id looks damaged", "skipped-rows": "lines were left out",
}

func (l Log) status(o *outcome) LogStatus {
	status, result := LogStatus{Log: l}, o.found().audited
	var parts []string
	doubtLine := 0
	mark := "✓ "
	if len(result.claims) < len(l.entry.Trace.Claims) {
		mark, parts = "? ", []string{"a claim has an error"}
	} else if len(result.claims) == 0 {
		mark, parts = "? ", []string{"nothing is claimed"}
	}
	for i, audited := range result.claims {
		c := l.entry.Definition.Trace.Claims[i]
		if c.Violates != (audited.violations > 0) {
			mark = "✗ "
		} else if len(audited.doubts) > 0 && mark != "✗ " {
			mark = "? "
		}
		switch {
		case audited.violations > 0:
			parts = append(
				parts,
				fmt.Sprintf("violates %s at line %d (%s)", c.Name.Text, audited.line, render.Count(audited.violations, "violation")),
			)
			status.Line = cmp.Or(status.Line, audited.line)
		case len(audited.doubts) > 0:
			parts = append(parts, "satisfies "+c.Name.Text+", but "+doubtSummaries[audited.doubts[0].Kind])
			doubtLine = cmp.Or(doubtLine, audited.doubts[0].Line)
		default:
			parts = append(parts, "satisfies "+c.Name.Text)
		}
	}
	switch fault, hasLine := errors.AsType[*read.Error](result.failure); {
	case o == nil:
	case hasLine && fault.Line > 0:
		status.Summary, status.Line = fmt.Sprint("✗ the log has an error at line ", fault.Line), fault.Line
	case result.failure != nil:
		status.Summary = "✗ the log cannot be read"
	case o.failure() != nil:
		status.Summary = "✗ not checked, because of a fault in fltl"
	case o.doubt != nil:
		status.Summary, status.Cancelled = "? not checked", true
	default:
		status.Summary = mark + strings.Join(append(parts, render.Count(result.events, "event")), " · ")
	}
	status.Line = cmp.Or(status.Line, doubtLine, 1)
	return status
}
