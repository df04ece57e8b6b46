package questions

import (
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Log is a trace of the root file that is read from files.
type Log struct {
	Name        string
	File        string // the first
	syntax.Span        // of its keyword
	key         TaskKey

	entry *static.Entry
	files *logFiles
}

func (s *Spec) addLog(e *static.Entry) {
	files, path, err := s.findFiles(e)
	if err != nil {
		s.unread = append(s.unread, static.NewFinding(static.Site{Decl: e.Decl, Span: path.Span}, "log", "Cannot read %q: %v.", path.Text, err))
		return
	}
	s.logs = append(s.logs, Log{Name: e.Name.Text, File: files.all[0].Name, Span: e.Tokens[0].Shift(e.Offset), entry: e, files: files})
}

// keyLogs waits for all logs to be known, as the specification is made only once.
func (s *Spec) keyLogs() {
	for i := range s.logs {
		log, spec := &s.logs[i], s.ForLogs()
		log.key = TaskKey{kind: logTask, subject: spec.Digest(&spec.Traces[i], s.Host().Stamp)}
	}
}

// audited keeps only words, as the log itself may be large.
type audited struct {
	failure  error
	file     string // the title of the one that has the failure, if one does
	events   int
	notes    []string
	rules    map[string]auditedRule
	doubts   []logs.Doubt
	messages messages
}

type auditedRule struct {
	name       string
	violations int
	count      audit.Count
	line       int    // of the first
	file       string // of that, if the log has several
	story      string // how many there are, and what the first is
	first      string // just the latter
	doubts     []audit.Doubt
	gaps       []logs.Doubt // those about the whole log that concern this rule
}

func (s *Spec) audit(ctx context.Context, index int) audited {
	spec, gate := s.ForLogs(), budget.Gate(ctx)
	var slow []string
	request := spec.Traces[index].TitledRequest()
	request.OnProgress = func(int) { gate() }
	request.OnSlow = func(warning string) { slow = append(slow, warning) }
	result, err := spec.Check(ctx, request)
	if err != nil {
		refused := audited{failure: err, messages: s.messagesOf(spec.ReadMessages(ctx, request, err))}
		if inFile, hasFile := errors.AsType[*fault.FileError](err); hasFile {
			refused.failure, refused.file = inFile.Err, inFile.Name
		}
		return refused
	}
	log := result.Log
	kept := audited{events: log.Len(), notes: append(log.Notes, slow...), rules: map[string]auditedRule{}, doubts: result.Doubts}
	kept.messages = s.messagesOf(log)
	for _, verdict := range result.Verdicts {
		rule := auditedRule{name: verdict.Name, violations: len(verdict.Violations), count: verdict.Count(), doubts: verdict.Doubts}
		if rule.violations > 0 {
			first := verdict.Violations[0]
			rule.file, rule.first = log.File(int(first.Position)), audit.ForLog(log).Describe(first)
			rule.line, rule.story = log.Line(int(first.Position)), verdict.Tally(log)+". "+rule.first
		}
		for _, doubt := range result.Doubts {
			if result.Concerns(doubt, verdict.Rule) {
				rule.gaps = append(rule.gaps, doubt)
			}
		}
		kept.rules[verdict.Name] = rule
	}
	return kept
}

// judgedClaim is a claim with the results of its rules.
type judgedClaim struct {
	logs.Claim
	at       static.Site
	rules    []auditedRule // but for those that another claim speaks for
	violated bool
	complete bool // no rule of it has an error
}

func (c judgedClaim) isFalse() bool {
	return c.violated && !c.Violates || !c.violated && c.Violates && c.complete
}

// judge returns the claims of a log's trace with their results.
func (p *progress) judge(index int) (judged []judgedClaim) {
	spec, d, results := p.ForLogs(), p.logs[index].entry.Decl, p.audits[index].found().audited.rules
	claims := spec.Traces[index].Claims
	isNamed := map[string]bool{}
	for _, claim := range claims {
		isNamed[claim.String()] = isNamed[claim.String()] || !claim.All
	}
	for i, claim := range claims {
		c := judgedClaim{Claim: claim, at: static.Site{Decl: d, Span: d.Trace.Claims[i].Name.Span}, complete: true}
		for _, rule := range claim.Rules {
			result, isChecked := results[rule.Name]
			isChecked = isChecked && rule.Formula != nil
			c.complete, c.violated = c.complete && isChecked, c.violated || result.violations > 0
			hasItsOwn := claim.All && isNamed[logs.Claim{Name: rule.Name, Violates: claim.Violates}.String()]
			if isChecked && !hasItsOwn {
				c.rules = append(c.rules, result)
			}
		}
		switch {
		case claim.All && !claim.Violates:
			c.rules = append(c.rules, doubtedAssumptions(spec, claims, results)...)
		case claim.All && c.violated:
			c.rules = slices.DeleteFunc(c.rules, func(rule auditedRule) bool { return rule.violations == 0 })
		}
		judged = append(judged, c)
	}
	return judged
}

// doubtedAssumptions go with `satisfies all`, which thereby has all the doubts of eval. A broken one has a doubt of its own.
func doubtedAssumptions(spec *logs.Specification, claims []logs.Claim, results map[string]auditedRule) (doubted []auditedRule) {
	for _, rule := range spec.Assumptions() {
		isClaimed := slices.ContainsFunc(claims, func(claim logs.Claim) bool { return claim.Name == rule.Name })
		if result := results[rule.Name]; len(result.doubts) > 0 && result.violations == 0 && !isClaimed {
			doubted = append(doubted, result)
		}
	}
	return doubted
}

// proofDoubts returns those about the whole of a log.
func (p *progress) proofDoubts(index int) []logs.Doubt {
	return p.standing(p.audits[index].found().audited.doubts)
}

// standing leaves out the doubts about asserts that are not proved.
func (p *progress) standing(doubts []logs.Doubt) []logs.Doubt {
	return slices.DeleteFunc(slices.Clone(doubts), func(doubt logs.Doubt) bool { return doubt.Assert != "" && !p.isProved(doubt.Assert) })
}

func (p *progress) logFindings(index int) (findings []static.Finding) {
	l, o := p.logs[index], p.audits[index]
	result, d := o.found().audited, l.entry.Decl
	path := l.pathsSite()
	switch {
	case o == nil:
		return nil
	case result.failure != nil:
		code := "log"
		if fault, ok := errors.AsType[*fault.Error](result.failure); ok && fault.Limit {
			code = "limit"
		}
		return append(l.templateFindings(result.messages), l.failureFinding(code, result))
	case o.failure() != nil:
		return []static.Finding{internalFinding(path, o.failure())}
	case o.err != nil:
		return []static.Finding{static.NewFinding(path, "undecided", "The log is not checked: %s.", explainUndecided(o))}
	}
	findings = l.templateFindings(result.messages)
	for _, note := range result.notes {
		f := static.NewFinding(path, "log-note", "%s", note)
		if note == mapping.UnfitNote(result.messages.unfit) {
			f = l.offeringTemplate(f, result.messages)
		}
		findings = append(findings, f)
	}
	if len(d.Trace.Claims) == 0 {
		findings = append(findings, static.NewFinding(static.NameSite(d), "log-note",
			"%s claims nothing, so the log is only read. Add `satisfies` and a property.", render.Code(l.Name)))
	}
	for _, doubt := range p.proofDoubts(index) {
		findings = append(findings, l.doubtFinding(static.NameSite(d), "", doubt.Doubt))
	}
	for _, claim := range p.judge(index) {
		findings = append(findings, l.mismatches(claim)...)
		findings = append(findings, l.doubts(claim)...)
	}
	return findings
}

func (l Log) pathsSite() static.Site {
	d := l.entry.Decl
	return static.Site{Decl: d, Span: syntax.Span{Start: d.Path.Start, End: d.Paths[len(d.Paths)-1].End}}
}

func (l Log) failureFinding(code string, result audited) static.Finding {
	if result.file == "" && len(l.files.all) > 1 {
		return static.NewFinding(l.pathsSite(), code, "Cannot read these files: %v.", result.failure)
	}
	file := l.files.titled(result.file)
	f := static.NewFinding(static.Site{Decl: l.entry.Decl, Span: file.path.Span}, code, "Cannot read %q: %v.", file.title, result.failure)
	inLog, isInLog := errors.AsType[*fault.Error](result.failure)
	if !isInLog || inLog.Map == "" {
		return l.offeringTemplate(f, result.messages)
	}
	return f.FixedBy(func(s *static.Snapshot) []static.Fix {
		return []static.Fix{{Title: "Add map " + render.Quoted(prose.Harmless(inLog.Map)), Edits: s.AddMap(l.entry.Decl, inLog.Map)}}
	})
}

func (l Log) mismatches(c judgedClaim) (findings []static.Finding) {
	name := render.Code(l.Name)
	if c.Violates && c.isFalse() {
		return []static.Finding{static.NewFinding(c.at, "trace-mismatch", "%s does not violate %s: it satisfies it.", name, render.Code(c.Name))}
	}
	for _, rule := range c.rules {
		if !c.Violates && rule.violations > 0 {
			f := static.NewFinding(c.at, "trace-mismatch", "%s does not satisfy %s: %s", name, render.Code(rule.name), rule.story)
			f.LogFile, f.LogLine, f.LogNote = l.files.titled(rule.file).Name, rule.line, "The first violation starts here."
			findings = append(findings, f)
		}
	}
	return findings
}

// doubts gives a doubt that several rules of `all` have just once, with their names.
func (l Log) doubts(c judgedClaim) (findings []static.Finding) {
	var doubts []audit.Doubt
	owners := map[audit.Doubt][]string{}
	for _, rule := range c.rules {
		for _, doubt := range rule.doubts {
			if owners[doubt] == nil {
				doubts = append(doubts, doubt)
			}
			owners[doubt] = append(owners[doubt], rule.name)
		}
	}
	for _, doubt := range doubts {
		lead := ""
		if c.All {
			lead = render.List(slices.Compact(owners[doubt])) + ": "
		}
		findings = append(findings, l.doubtFinding(c.at, lead, doubt))
	}
	return findings
}

func (l Log) doubtFinding(at static.Site, lead string, doubt audit.Doubt) static.Finding {
	f := static.NewFinding(at, "doubt", "%s%s (%s)", lead, doubt.Message, doubt.Kind)
	if doubt.Line > 0 {
		f.LogFile, f.LogLine, f.LogNote = l.files.titled(doubt.File).Name, doubt.Line, "It first shows here."
	}
	return f
}
