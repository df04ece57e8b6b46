package questions

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/draft"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/syntax"
)

// messages is how the templates of a log have fared. The zero value is for a log that has none.
type messages struct {
	fits  []template.Fit
	unfit template.Unfit
	next  *draft.Addition // for the commonest of the unfit, or nil
}

func (s *Spec) messagesOf(log *eventlog.Log) messages {
	if log == nil || log.Usage == nil {
		return messages{}
	}
	m := messages{fits: log.Usage.Fits, unfit: log.Usage.Unfit}
	m.unfit.Messages = nil
	m.next = draft.NextTemplate(log, func(name string) bool {
		_, isDeclared := s.Lookup(name)
		return isDeclared
	})
	return m
}

// TemplateFits returns what the templates of a trace have met, once its log has been read.
func (s *Spec) TemplateFits(a *Answers, trace string) []template.Fit {
	index := slices.IndexFunc(s.logs, func(l Log) bool { return l.Name == trace })
	if index < 0 {
		return nil
	}
	return s.currentProgress(a).audits[index].found().audited.messages.fits
}

// templateFindings are about the templates that have got no line.
func (l Log) templateFindings(m messages) (findings []static.Finding) {
	d, trace := l.entry.Decl, l.entry.Definition.Trace
	for index, written := range trace.Templates {
		if index >= len(m.fits) || m.fits[index].Count > 0 || slices.Contains(trace.Hidden, index) {
			continue
		}
		fit := m.fits[index]
		f := static.NewFinding(static.Site{Decl: d, Span: written.Span}, "unmatched-template", "This template fits no line of the log.")
		switch {
		case fit.Sample.Line > 0:
			does := "takes each line that this one fits, such as " + l.word(place{fit.Sample.File, fit.Sample.Line})
			f = l.pointingAt(static.HiddenTemplate(d, written, trace.Templates[fit.TakenBy], does), fit.Sample, "Both fit this line.")
		case fit.NearMiss.Line > 0:
			f.Message += fmt.Sprintf(" It must fit the whole message; %s only begins like it: %q.",
				l.word(place{fit.NearMiss.File, fit.NearMiss.Line}), mapping.Excerpt(fit.NearMiss.Text))
			f = l.pointingAt(f, fit.NearMiss, "This line begins like the template.")
		}
		findings = append(findings, f)
	}
	return findings
}

func (l Log) pointingAt(f static.Finding, sample template.Sample, note string) static.Finding {
	f.LogFile, f.LogLine, f.LogNote = l.files.titled(sample.File).Name, sample.Line, note
	return f
}

// offeringTemplate gives a finding the fix that adds the next template, if there is one.
func (l Log) offeringTemplate(f static.Finding, m messages) static.Finding {
	next := m.next
	if next == nil {
		return f
	}
	return l.pointingAt(f, m.unfit.First, "No template fits this line.").FixedBy(func(s *static.Snapshot) []static.Fix {
		comment := "Such as: " + prose.Harmless(mapping.Excerpt(next.Sample))
		edits := s.AddTemplates(l.entry.Decl, comment, next.Templates, next.Event, next.Attributes)
		return []static.Fix{{Title: "Add the template for " + syntax.Quote(next.Event), Edits: edits}}
	})
}
