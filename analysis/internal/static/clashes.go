package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// duplicateName reports a second declaration. If the first is an import's, the file can only rename its own.
func duplicateName(e *Entry, name syntax.Name, first symbol) Finding {
	f := NewFinding(Site{e.Decl, name.Span}, "duplicate-name",
		"%s is already declared as %s. All declarations share one namespace, so rename one of the two.",
		render.Code(name.Text), render.Noun(first.Keyword)).Noting(first.site(), "It is first declared here.")
	if first.Source == e.Source {
		return f
	}
	d, theirs := e.Decl, first.Decl
	return f.FixedBy(func(s *Snapshot) []Fix { return s.renameOwn(d, name, theirs) })
}

func (s *Snapshot) renameOwn(d *syntax.Decl, name syntax.Name, theirs *syntax.Decl) []Fix {
	hasParameters := func(d *syntax.Decl) bool { return d.Keyword == syntax.Let && len(d.List) > 0 }
	// An event, a flag or an attribute that is declared twice is probably meant to be one.
	if d.Keyword == theirs.Keyword && d.Keyword <= syntax.Attribute {
		return nil
	}
	suffixes := map[syntax.Kind]string{syntax.Events: "_event", syntax.Flags: "_flag", syntax.Attribute: "_value", syntax.Trace: "_trace"}
	suffix, isKnown := suffixes[d.Keyword]
	if !isKnown {
		suffix = "_rule"
	}
	fresh := s.FreshName(name.Text + suffix)
	edits := s.Replace(Site{d, name.Span}, syntax.Quote(fresh))
	for _, user := range s.root.Syntax.Decls {
		isHidden := user.Keyword == syntax.Let && slices.ContainsFunc(user.List, func(p syntax.Name) bool { return p.Text == name.Text })
		for i, token := range user.Tokens {
			if !token.Role.IsUse() || user.NameOf(token).Text != name.Text || isHidden || d.Keyword == syntax.Trace {
				continue
			}
			isCall := token.Role == syntax.UsesFormula && i+1 < len(user.Tokens) && user.Tokens[i+1].Kind == syntax.LeftParen
			// In its own definition, the name can only mean the import's.
			if isCall == hasParameters(d) && user.Decl != d {
				edits = append(edits, s.Replace(Site{user.Decl, token.Span}, syntax.Quote(fresh))...)
			}
		}
		if d.Keyword > syntax.Attribute || user.Trace == nil || user.Path.End == 0 {
			continue
		}
		// The log still has the old name. An option that mentions it would need more care than a fix can take.
		if slices.ContainsFunc(user.Trace.Options, func(o syntax.Field) bool { return mentions(o, name.Text) }) {
			return nil
		}
		edits = append(edits, s.AddMap(user.Decl, fresh+"="+name.Text)...)
	}
	return []Fix{{Title: "Rename it to " + syntax.Quote(fresh), Edits: edits, uncovers: true}}
}

func mentions(option syntax.Field, name string) bool {
	return slices.Contains(logs.Setting{Name: option.Name.Text, Value: option.Value.Text}.Mentions(), name)
}

// AddMap gives the trace of a log one more option `map`.
func (s *Snapshot) AddMap(trace *syntax.Decl, value string) []syntax.Edit {
	if options := trace.Trace.Options; len(options) > 0 {
		return s.insert(trace, options[len(options)-1].Value.End, ", map "+render.Quoted(value))
	}
	return s.insert(trace, trace.Paths[len(trace.Paths)-1].End, " with map "+render.Quoted(value))
}
