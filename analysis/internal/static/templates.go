package static

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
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

// moveOption puts an option before an earlier one, given their values. The comments above each stay with it.
func (s *Snapshot) moveOption(d *syntax.Decl, moved, earlier syntax.Span) []syntax.Edit {
	// A gap begins after the comma or the `with`.
	gapBefore := func(value syntax.Span) int { return d.Tokens[d.TokenIndex(value.Start)-2].End }
	from := gapBefore(moved)
	text := strings.ReplaceAll(d.Text[from:moved.End], "\r\n", "\n")
	return together(s.insert(d, gapBefore(earlier), text+","), s.Replace(Site{d, syntax.Span{Start: from - len(","), End: moved.End}}, ""))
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

// AddTemplates gives the trace of a log its last templates, below a comment, and declares their event and their new attributes.
func (s *Snapshot) AddTemplates(trace *syntax.Decl, comment string, templates []string, event string, attributes []logic.Attribute) []syntax.Edit {
	end, lead := trace.Paths[len(trace.Paths)-1].End, "\n  with"
	if options := trace.Trace.Options; len(options) > 0 {
		end, lead = options[len(options)-1].Value.End, ","
	}
	var settings []logs.Setting
	for _, text := range templates {
		settings = append(settings, logs.Setting{Name: "template", Value: text})
	}
	edits := s.declare(syntax.Events, render.InFormula(event), trace)
	for _, kind := range []logic.Type{logic.TextType, logic.NumberType} {
		var names []string
		for _, a := range attributes {
			if a.Type == kind {
				names = append(names, syntax.Quote(a.Name))
			}
		}
		if names != nil {
			edits = append(edits, s.declare(syntax.Attribute, strings.Join(names, ", ")+map[logic.Type]string{logic.NumberType: ": number"}[kind], trace)...)
		}
	}
	return joinedAtOnePlace(append(edits, s.insert(trace, end, lead+"\n  // "+comment+"\n  "+logs.Written(settings))...))
}

// joinedAtOnePlace sorts insertions, and makes one of those at the same place, whose order an editor need not keep.
func joinedAtOnePlace(edits []syntax.Edit) (joined []syntax.Edit) {
	slices.SortStableFunc(edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	for _, edit := range edits {
		if last := len(joined) - 1; last >= 0 && joined[last].Span == edit.Span {
			joined[last].Text += edit.Text
		} else {
			joined = append(joined, edit)
		}
	}
	return joined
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
