package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// findUnused says nothing about the names of a file without goals and traces: that is a library.
func (s *Snapshot) findUnused() {
	used, isLibrary := make(map[string]bool, 64), true
	for i := range s.entries {
		e := &s.entries[i]
		for _, u := range e.Definition.uses {
			used[u.name] = true
		}
		// A rule with an error may have a bound that was not reached.
		mayNeedClock := e.Definition.needsClock || e.Definition.Broken && hasFormula(e.Keyword)
		if mayNeedClock && s.vocabulary.Order.Clock != "" {
			used[s.vocabulary.Order.Clock] = true
		}
		if e.Source == s.root && (e.Keyword == syntax.Property || e.Keyword == syntax.Assert || e.Keyword == syntax.Trace) {
			isLibrary = false
		}
	}
	for _, name := range s.namesInOptions() {
		used[name] = true
	}
	for i := range s.entries {
		e := &s.entries[i]
		if e.Source != s.root || e.Keyword < syntax.Events || e.Keyword > syntax.Let || e.Definition.Broken {
			continue
		}
		for _, name := range declared(e.Decl) {
			if !isLibrary && !used[name.Text] && s.symbols[name.Text] == (symbol{e, name.Span}) && len(s.findings) < mostFindings {
				s.findings = append(s.findings, unusedName(e.Decl, name, used))
			}
		}
		for p, kind := range e.Definition.parameters {
			if kind == unusedParameter {
				s.findings = append(s.findings, unusedParameterOf(e.Decl, p))
			}
		}
	}
}

// namesInOptions returns the declared names that the options of the root file's logs may mean.
func (s *Snapshot) namesInOptions() (names []string) {
	for _, d := range s.root.Syntax.Decls {
		for i := 0; d.Trace != nil && i < len(d.Trace.Options); i++ {
			option := d.Trace.Options[i]
			names = append(names, logs.Setting{Name: option.Name.Text, Value: option.Value.Text}.Mentions()...)
		}
	}
	return slices.DeleteFunc(names, func(name string) bool {
		return s.symbols[name].Entry == nil || s.symbols[name].Keyword > syntax.Attribute
	})
}

func unusedName(d *syntax.Decl, name syntax.Name, used map[string]bool) Finding {
	f := NewFinding(Site{d, name.Span}, "unused", "%s is never used in this file.", render.Code(name.Text))
	return f.FixedBy(func(s *Snapshot) []Fix {
		title := "Remove " + syntax.Quote(name.Text)
		switch {
		case len(d.Names) > 1:
			return []Fix{{Title: title, Edits: s.deleteItem(d, name.Span, 0)}}
		case d.Keyword > syntax.Flags:
			return []Fix{{Title: title, Edits: s.deleteDeclaration(d)}}
		case d.Keyword == syntax.Flags || s.hasUnnamedEvent():
			return []Fix{{Title: title, Edits: s.deleteItem(d, name.Span, 0)}}
		}
		opening := Fix{Title: title + ", and allow other events with ...", Edits: s.Replace(Site{d, name.Span}, "..."), isFallback: true}
		if name.End != d.End {
			opening.Edits = together(s.deleteItem(d, name.Span, 0), s.insert(d, d.End, ", ..."))
		}
		// Without an event that is none of the others, verdicts would change.
		if !slices.ContainsFunc(s.vocabulary.Events, func(other string) bool { return other != name.Text && !used[other] }) {
			return []Fix{opening}
		}
		return []Fix{{Title: title, Edits: s.deleteItem(d, name.Span, 0)}, opening}
	})
}

func unusedParameterOf(d *syntax.Decl, parameter int) Finding {
	name := d.List[parameter]
	return NewFinding(Site{d, name.Span}, "unused", "The parameter %s is never used.", render.Code(name.Text)).FixedBy(func(s *Snapshot) []Fix {
		var spans []syntax.Span
		for _, p := range d.List {
			spans = append(spans, p.Span)
		}
		edits := s.deleteArgument(d, d.Name.Span, spans, parameter)
		for _, user := range s.root.Syntax.Decls {
			user.Body.Walk(func(e *syntax.Expr) bool {
				if e.Op != syntax.Identifier || e.Name.Text != d.Name.Text || len(e.Args) != len(d.List) {
					return true
				}
				spans = spans[:0]
				for _, arg := range e.Args {
					spans = append(spans, arg.Span)
				}
				edits = append(edits, s.deleteArgument(user.Decl, e.Name.Span, spans, parameter)...)
				return false
			})
		}
		return []Fix{{Title: "Remove the parameter and its arguments", Edits: edits}}
	})
}

func (s *Snapshot) deleteArgument(d *syntax.Decl, name syntax.Span, arguments []syntax.Span, index int) []syntax.Edit {
	switch {
	case len(arguments) == 1:
		closing := d.Tokens[d.TokenIndex(arguments[0].End)]
		return s.deleteSpan(d, syntax.Span{Start: name.End, End: closing.End})
	case index == 0:
		return s.deleteSpan(d, syntax.Span{Start: arguments[0].Start, End: arguments[1].Start})
	}
	return s.deleteSpan(d, syntax.Span{Start: arguments[index-1].End, End: arguments[index].End})
}
