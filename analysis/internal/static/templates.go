package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

// checkTemplates finds those of a trace that can never count, whatever its log has.
func (b *builder) checkTemplates(templates []*template.Template) {
	written, matcher := ruleinfo.TemplatesIn(b.Decl), template.NewMatcher(templates)
	b.made.Trace.Templates = written
	for index := range templates {
		if hider := matcher.Hider(index); hider != template.None {
			b.made.Trace.Hidden = append(b.made.Trace.Hidden, index)
			b.report(HiddenTemplate(b.Decl, written[index], written[hider], "fits every message that this one fits"))
		}
	}
}

// HiddenTemplate words a finding about a template, given what an earlier one does.
func HiddenTemplate(d *syntax.Decl, hidden, hider ruleinfo.WrittenTemplate, does string) Finding {
	f := NewFinding(Site{d, hidden.Span}, "hidden-template", "This template gets no line: the earlier one for %s %s, and the first that fits counts.",
		render.Code(hider.Event.Text), does)
	f.MayBeMeant = true
	return f.Noting(Site{d, hider.Span}, "This is the earlier template.").FixedBy(func(s *Snapshot) []Fix {
		return []Fix{{Title: "Move it above the template for " + syntax.Quote(hider.Event.Text), Edits: s.moveOption(d, hidden.Span, hider.Span)}}
	})
}

// findStrayNames finds the events and holes of templates that nothing declares or reads, as those are likely misspelt.
func (s *Snapshot) findStrayNames() {
	for i := range s.entries {
		e := &s.entries[i]
		if e.Source != s.root || e.Definition.Trace == nil || e.Definition.Trace.Templates == nil {
			continue
		}
		isRead := s.namesReadBy(e.Decl)
		for _, t := range e.Definition.Trace.Templates {
			if event := t.Event; event.Text != template.NoEvent && !s.isDeclaredAs(event.Text, syntax.Events) && !isRead[event.Text] {
				s.addStrayName(e.Decl, event, syntax.Events, "%s is not a declared event, so no rule can tell the lines of this template from others.")
			}
			for _, hole := range t.Holes {
				if hole.Name.Text != "" && !isRead[hole.Name.Text] && !isRead[columns.Fold(hole.Name.Text)] {
					s.addStrayName(e.Decl, hole.Name, syntax.Attribute, "%s is not a declared attribute, so no rule can read this hole.")
				}
			}
		}
	}
}

func (s *Snapshot) isDeclaredAs(name string, kind syntax.Kind) bool {
	return s.symbols[name].Entry != nil && s.symbols[name].Keyword == kind
}

// namesReadBy returns the columns that a trace's log is read for, also folded, and the words that its maps give to events.
func (s *Snapshot) namesReadBy(trace *syntax.Decl) map[string]bool {
	names := slices.Clone(s.vocabulary.Flags)
	for _, attribute := range s.vocabulary.Order.Attributes {
		names = append(names, attribute.Name)
	}
	for _, option := range trace.Trace.Options {
		names = append(names, logs.Setting{Name: option.Name.Text, Value: option.Value.Text}.Columns()...)
	}
	isRead := map[string]bool{}
	for _, name := range names {
		isRead[name], isRead[columns.Fold(name)] = true, true
	}
	return isRead
}

func (s *Snapshot) addStrayName(d *syntax.Decl, name syntax.Name, kind syntax.Kind, format string) {
	if len(s.findings) >= mostFindings {
		return
	}
	at := Site{d, name.Span}
	f := NewFinding(at, "undeclared-in-template", format, render.Code(name.Text)).FixedBy(func(s *Snapshot) (fixes []Fix) {
		for _, nearest := range slices.DeleteFunc(s.nearestNames(d, name.Text, []syntax.Kind{kind}), func(n string) bool { return !template.IsName(n) }) {
			fixes = append(fixes, Fix{Title: "Change to " + syntax.Quote(nearest), Edits: s.Replace(at, nearest)})
		}
		quoted := syntax.Quote(name.Text)
		return append(fixes, Fix{Title: "Declare " + quoted + " as " + render.Noun(kind), Edits: s.declare(kind, quoted, d)})
	})
	f.MayBeMeant = true
	s.findings = append(s.findings, f)
}

// changesTemplates reports whether some log may be read as other events or values.
func (c change) changesTemplates() bool {
	templatesOf := func(s *Snapshot) (texts []string) {
		for _, d := range s.root.Syntax.Decls {
			for _, t := range ruleinfo.TemplatesIn(d.Decl) {
				texts = append(texts, d.Slice(t.Span))
			}
		}
		return texts
	}
	return !slices.Equal(templatesOf(c.before), templatesOf(c.after))
}
