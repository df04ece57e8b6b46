package questions

import (
	"io"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/syntax"
)

// newSpecification says the book in the terms of package logs. Its traces are in the order of the book's logs.
func (s *Book) newSpecification() *logs.Specification {
	spec := &logs.Specification{Vocabulary: s.Vocabulary()}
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
	return spec
}

func (s *Book) ruleOf(e *static.Entry) logs.Rule {
	rule := logs.Rule{Name: e.Name.Text, Decl: e.Decl, Imported: e.Source != s.Root()}
	if s.IsSound(e) {
		rule.Formula = e.Definition.Formula
	}
	return rule
}

func (s *Book) traceOf(log Log) logs.Trace {
	host := s.Host()
	trace := logs.Trace{Name: log.Name, File: eventlog.File{Name: log.File, Open: func() (io.ReadCloser, error) { return host.Open(log.File) }}}
	for _, option := range log.entry.Trace.Options {
		trace.Settings = append(trace.Settings, logs.Setting{Name: option.Name.Text, Value: option.Value.Text})
	}
	for _, c := range log.entry.Definition.Trace.Claims {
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
		trace.Claims = append(trace.Claims, claim)
	}
	return trace
}

func (s *Book) addLog(e *static.Entry) {
	file, err := s.Host().Resolve(e.Source.Name, e.Path.Text)
	if err != nil {
		s.unread = append(s.unread, static.NewFinding(static.Site{Decl: e.Decl, Span: e.Path.Span}, "log", "Cannot read %q: %v.", e.Path.Text, err))
		return
	}
	s.logs = append(s.logs, Log{Name: e.Name.Text, File: file, Span: e.Tokens[0].Shift(e.Offset), entry: e})
}

// Fixes returns the quick fixes of a diagnostic that harm neither the logs nor the others, which may be nil.
func (s *Book) Fixes(d static.Diagnostic, others func() []*static.Snapshot) []static.Fix {
	losesALog := func(before, after *static.Snapshot) bool {
		return NewBook(before).ForLogs().LosesALog(NewBook(after).ForLogs())
	}
	return s.Snapshot.Fixes(d, static.Surroundings{Others: others, LosesALog: losesALog})
}

// keyLogs waits for all logs to be known, as the specification is made only once.
func (s *Book) keyLogs() {
	for i := range s.logs {
		log, spec := &s.logs[i], s.ForLogs()
		subject := logic.DigestOf(log.File, logic.DigestOf(s.Host().Stamp(log.File)), spec.Digest(&spec.Traces[i]))
		log.key = TaskKey{kind: logTask, subject: subject}
	}
}
