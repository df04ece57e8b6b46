package ruleinfo

import (
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/syntax"
)

// WrittenTemplate is the value of an option `template`, which may be half typed. Its spans are in its declaration.
type WrittenTemplate struct {
	syntax.Span             // with its quotes
	Event       syntax.Name // the zero value if it has none
	Holes       []WrittenHole
	// Text is where the text after its = begins, or 0.
	Text int
}

// WrittenHole is a {name} or a *.
type WrittenHole struct {
	syntax.Span
	Name syntax.Name // the zero value for a *
}

// TemplatesIn goes by the tokens, so it also works in a trace that has an error.
func TemplatesIn(d *syntax.Decl) (templates []WrittenTemplate) {
	for i := range d.Tokens {
		if t, isTemplate := TemplateAt(d, i); isTemplate {
			templates = append(templates, t)
		}
	}
	return templates
}

// TemplateAt reads a token, if it is a template.
func TemplateAt(d *syntax.Decl, index int) (t WrittenTemplate, isTemplate bool) {
	if index == 0 || d.Tokens[index-1].Role != syntax.LogOption || d.Slice(d.Tokens[index-1].Span) != "template" || d.Text[d.Tokens[index].Start] != '"' {
		return t, false
	}
	t.Span = d.Tokens[index].Span
	text, offsets := unescaped(d, d.Tokens[index])
	nameAt := func(start, end int) syntax.Name {
		return syntax.Name{Text: text[start:end], Span: syntax.Span{Start: offsets[start], End: offsets[end]}}
	}
	start, end, hasEvent := template.EventSpan(text)
	if !hasEvent {
		return t, true
	}
	t.Event, t.Text = nameAt(start, end), offsets[strings.IndexByte(text, '=')+1]
	for _, hole := range template.HolesIn(text) {
		written := WrittenHole{Span: nameAt(hole.Start, hole.End).Span}
		if hole.Name != "" {
			start := hole.Start + strings.Index(text[hole.Start:], hole.Name)
			written.Name = nameAt(start, start+len(hole.Name))
		}
		t.Holes = append(t.Holes, written)
	}
	return t, true
}

// unescaped returns the text of a string that may lack its last quote, and where each of its bytes and its end are written.
func unescaped(d *syntax.Decl, token syntax.Token) (text string, offsets []int) {
	var plain strings.Builder
	end := token.End
	if token.Kind == syntax.String {
		end--
	}
	for at := token.Start + 1; at < end; at++ {
		offsets = append(offsets, at)
		if d.Text[at] == '\\' && at+1 < end && (d.Text[at+1] == '\\' || d.Text[at+1] == '"') {
			at++
		}
		plain.WriteByte(d.Text[at])
	}
	return plain.String(), append(offsets, end)
}
