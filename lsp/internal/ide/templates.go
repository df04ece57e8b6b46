package ide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

// coloursOf cuts the string of a template into its event, its holes and the rest.
func coloursOf(t ruleinfo.WrittenTemplate, offset int) (colours []Coloured) {
	done := t.Start
	add := func(span syntax.Span, category Category) {
		for _, c := range []Coloured{{syntax.Span{Start: done, End: span.Start}, StringCategory, false}, {span, category, false}} {
			if c.Start < c.End {
				colours, done = append(colours, Coloured{c.Shift(offset), c.Category, false}), c.End
			}
		}
	}
	add(t.Event.Span, EventCategory)
	for _, hole := range t.Holes {
		if hole.Name.Text == "" {
			add(hole.Span, KeywordCategory)
		} else {
			add(hole.Span, AttributeCategory)
		}
	}
	add(syntax.Span{Start: done, End: t.End}, StringCategory)
	return colours
}

// template tells how many lines one fits, with a sample and its values.
func (h *hover) template(c cursor, written ruleinfo.WrittenTemplate) {
	const longestSample, longestValue = 400, 80
	index := slices.IndexFunc(ruleinfo.TemplatesIn(c.Decl), func(t ruleinfo.WrittenTemplate) bool { return t.Span == written.Span })
	fits := ruleinfo.Of(h.Snapshot).TemplateFits(h.answers, c.Name.Text)
	shown := func(text string, longest int) string {
		return prose.Harmless(prose.OneLine(value.Displayed([]byte(text)), longest))
	}
	if index >= len(fits) {
		h.option("template")
		return
	}
	fit := fits[index]
	if fit.Count == 0 {
		h.say("This template gets no line of the log.")
		h.option("template")
		return
	}
	which := "The first is"
	if fit.Count == 1 {
		which = "It is"
	}
	h.add(theirs, fmt.Sprintf("This template fits %s. %s %s:", prose.Count(fit.Count, "line"), which, fault.Place(fit.Sample.File, fit.Sample.Line)))
	h.add(drawing, shown(fit.Sample.Text, longestSample))
	var rows []string
	width := 0
	for _, hole := range written.Holes {
		width = max(width, len([]rune(hole.Name.Text)))
	}
	for i, hole := range written.Holes[:min(len(written.Holes), len(fit.Values))] {
		if hole.Name.Text != "" {
			rows = append(rows, fmt.Sprintf("%-*s = %s", width, hole.Name.Text, render.Value(shown(fit.Values[i], longestValue))))
		}
	}
	h.add(drawing, strings.Join(rows, "\n"))
}

// templateAround finds the one whose quotes are around an offset.
func templateAround(file *syntax.File, offset int) (d syntax.Placed, t ruleinfo.WrittenTemplate, found bool) {
	if len(file.Decls) == 0 {
		return d, t, false
	}
	d = file.Decls[file.IndexAt(offset)]
	at := offset - d.Offset
	index := d.TokenIndex(at - 1)
	if index == len(d.Tokens) || d.Tokens[index].Start >= at || d.Tokens[index].Kind == syntax.String && d.Tokens[index].End == at {
		return d, t, false
	}
	t, found = ruleinfo.TemplateAt(d.Decl, index)
	return d, t, found
}

// openHole returns where the name begins of a hole that an offset is in, or -1.
func openHole(d syntax.Placed, t ruleinfo.WrittenTemplate, offset int) int {
	before := d.Text[t.Start : offset-d.Offset]
	brace := strings.LastIndexByte(before, '{')
	if t.Text == 0 || brace < t.Text-t.Start || brace+1 < len(before) && !template.IsName(before[brace+1:]) {
		return -1
	}
	// In a string, both \{ and \\{ are a plain brace, and \\\\{ is a backslash before a hole.
	if backslashes := brace - len(strings.TrimRight(before[:brace], `\`)); (backslashes+1)/2%2 == 1 {
		return -1
	}
	return d.Offset + t.Start + brace + 1
}

// inTemplate offers the events before the =, and in a hole the attributes that the template lacks.
func (c *completer) inTemplate(d syntax.Placed, t ruleinfo.WrittenTemplate, offset int) {
	text, kinds, closer := c.Root().Syntax.Text, []syntax.Kind{syntax.Attribute, syntax.Flags}, "}"
	start := openHole(d, t, offset)
	if first := d.Offset + t.Start + 1; start < 0 && (first == offset || template.IsName(text[first:offset]) && !strings.Contains(text[first:offset], " ")) {
		start, kinds, closer = first, []syntax.Kind{syntax.Events}, "="
	}
	if start < 0 {
		return
	}
	c.typed, c.typedSpan, c.word = text[start:offset], syntax.Span{Start: start, End: offset}, syntax.Span{Start: start, End: offset}
	rest, _, isClosed := strings.Cut(text[offset:d.Offset+t.End], closer)
	if isClosed && (rest == "" || template.IsName(rest) && !strings.Contains(rest, " ")) {
		c.word.End, closer = offset+len(rest), ""
	}
	for _, sym := range c.Symbols() {
		isElsewhere := func(hole ruleinfo.WrittenHole) bool {
			return hole.Name.Text == sym.Name && !hole.Shift(d.Offset).Touches(offset)
		}
		if slices.Contains(kinds, sym.Decl.Keyword) && template.IsName(sym.Name) && !slices.ContainsFunc(t.Holes, isElsewhere) {
			item := Completion{Label: sym.Name, Text: sym.Name + closer, Detail: nounOf(sym), Category: CategoryOf(sym.Decl.Keyword)}
			item.Doc.add(theirs, sym.Decl.Doc)
			c.add(item)
		}
	}
}
