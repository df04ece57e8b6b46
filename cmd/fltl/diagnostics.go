package main

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/mattn/go-runewidth"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

type placeJSON struct {
	File      string `json:"file"`
	Line      int    `json:"line"`
	Column    int    `json:"column"`
	EndLine   int    `json:"end_line"`
	EndColumn int    `json:"end_column"`
}

type diagnosticJSON struct {
	placeJSON
	Severity analysis.Severity `json:"severity"`
	Code     string            `json:"code"`
	Message  string            `json:"message"`
	Related  []relatedJSON     `json:"related,omitempty"`
}

type relatedJSON struct {
	placeJSON
	Message string `json:"message"`
}

func placeOf(at analysis.Location) placeJSON {
	lines := at.Source.Lines()
	position := func(offset int) (line, column int) {
		column, _ = lines.Column(offset)
		return lines.At(offset) + 1, column + 1
	}
	place := placeJSON{File: at.Source.Name}
	place.Line, place.Column = position(at.Start)
	place.EndLine, place.EndColumn = position(at.End)
	return place
}

func toJSON(s *analysis.Snapshot, diagnostics []analysis.Diagnostic) (results []diagnosticJSON) {
	for _, d := range diagnostics {
		result := diagnosticJSON{placeOf(analysis.Location{Source: s.Root(), Span: d.Span}), d.Severity, d.Code, d.Message, nil}
		for _, related := range d.Related {
			place := placeJSON{related.File, related.Line, 1, related.Line, 1}
			if related.Source != nil {
				place = placeOf(related.Location)
			}
			result.Related = append(result.Related, relatedJSON{place, related.Message})
		}
		results = append(results, result)
	}
	return results
}

var severityStyles = map[analysis.Severity]style{analysis.Error: red, analysis.Warning: yellow, analysis.Info: blue, analysis.Hint: cyan}

func (t *terminal) diagnostics(s *analysis.Snapshot, diagnostics []analysis.Diagnostic) {
	// Each fix is tried before it is offered, which takes an analysis of the file.
	const withFixes = 20
	for i, d := range toJSON(s, diagnostics) {
		colour := severityStyles[d.Severity]
		label := t.paint(colour, string(d.Severity)+"["+d.Code+"]:")
		if d.Code == "complexity" && ruleinfo.Of(s).IsClassAnAside() {
			t.printf("%s %s %s\n", t.place(d.placeJSON), label, strings.TrimSuffix(d.Message, " "+render.WorstCase))
			continue
		}
		t.printf("%s %s %s\n", t.place(d.placeJSON), label, d.Message)
		t.excerpt(s.Root(), diagnostics[i].Span, colour)
		for _, related := range d.Related {
			t.printf("  %s %s %s\n", t.paint(faint, "note:"), t.place(related.placeJSON), related.Message)
		}
		if i < withFixes {
			for _, fix := range s.Fixes(diagnostics[i]) {
				t.printf("  %s %s\n", t.paint(green, "fix:"), fix.Title)
			}
		}
		t.printf("\n")
	}
}

func (t *terminal) place(p placeJSON) styled {
	return t.paint(bold, p.File+":"+strconv.Itoa(p.Line)+":"+strconv.Itoa(p.Column)+":")
}

// excerpt shows the first line of a span, or the part of it nearby, with the span underlined.
func (t *terminal) excerpt(source *analysis.Source, span syntax.Span, colour style) {
	const context = 100 // bytes on either side, which fit a terminal
	text, number := source.Syntax.Text, source.Lines().At(span.Start)
	line := source.Lines().Span(number)
	end := max(span.Start, min(span.End, line.End, span.Start+context))
	from, to := max(line.Start, span.Start-context), max(end, min(line.End, end+context))
	for _, offset := range []*int{&from, &end, &to} {
		for *offset > line.Start && *offset < line.End && !utf8.RuneStart(text[*offset]) {
			*offset--
		}
	}
	shown := func(part string) string { return prose.Harmless(strings.ReplaceAll(part, "\t", "    ")) }
	end = max(end, span.Start)
	before, marked, after := shown(text[from:span.Start]), shown(text[span.Start:end]), shown(text[end:max(end, to)])
	if from > line.Start {
		before = "…" + before
	}
	if to < line.End {
		after += "…"
	}
	gutter := strconv.Itoa(number + 1)
	t.printf("  %s %s\n", t.paint(faint, gutter+" |"), before+marked+after)
	t.printf("  %s %s%s\n", t.paint(faint, strings.Repeat(" ", len(gutter))+" |"), strings.Repeat(" ", runewidth.StringWidth(before)),
		t.paint(colour, strings.Repeat("^", max(1, runewidth.StringWidth(marked)))))
}

// obstacles returns the errors that matter to a command that only solves or evaluates.
func (a *app) obstacles(s *analysis.Snapshot) []analysis.Diagnostic {
	errors := slices.DeleteFunc(s.Diagnostics(nil), func(d analysis.Diagnostic) bool {
		return d.Severity != analysis.Error || !logs.IsObstacle(d.Code)
	})
	if len(errors) > 0 {
		a.err.diagnostics(s, errors)
		_ = a.err.Flush()
		a.raise(exitFault)
		a.troubles = append(a.troubles,
			s.Root().Name+" has "+prose.Count(len(errors), "error")+", and a rule with one is not checked. "+errors[0].Message)
	}
	return errors
}

// cautions prints what makes a rule say less than it seems to, so that a log passes it too easily.
func (a *app) cautions(s *analysis.Snapshot) {
	codes := []string{"precedence", "first-event-only", "empty-bound", "unreachable-check", "trivial-check", "unused-freeze"}
	found := slices.DeleteFunc(s.Diagnostics(nil), func(d analysis.Diagnostic) bool { return !slices.Contains(codes, d.Code) })
	if len(found) > 0 {
		a.err.diagnostics(s, found)
		_ = a.err.Flush()
	}
}
