package debugger

import (
	"fmt"
	"slices"
	"strings"

	"github.com/mattn/go-runewidth"

	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// Text draws the grid for a terminal, and says below it why each cell on the path is as it is.
func (g *Grid) Text() string {
	var text strings.Builder
	fmt.Fprintf(&text, "%s on %s. %s\n%s\n", render.Code(g.Rule), render.Code(g.Trace), g.Summary, g.Sentence)
	for _, note := range g.Notes {
		text.WriteString(note + "\n")
	}
	text.WriteString("\n" + aligned(g.table()) + "\n")
	for n, place := range g.Path {
		column := slices.IndexFunc(g.Columns, func(c Column) bool { return c.Position == place.Position })
		row := g.Rows[place.Row]
		cell := row.Cells[column]
		line := fmt.Sprintf("[%d] %s %s at %s. %s", n+1, render.Code(row.Text), truth(cell.Holds), g.Columns[column].Label, cell.Why)
		text.WriteString(strings.TrimSpace(line) + "\n")
		for _, value := range cell.Values {
			if written := orElse(value.Value, "missing"); written != value.Term {
				fmt.Fprintf(&text, "    %s is %s\n", value.Term, written)
			}
		}
		if cell.Window != nil && cell.Window.Time != "" {
			fmt.Fprintf(&text, "    Its window is %s.\n", cell.Window.Time)
		}
	}
	return text.String()
}

func orElse(value *string, missing string) string {
	if value == nil {
		return missing
	}
	return *value
}

func (g *Grid) table() (table [][]string) {
	const longestValue, longestPart = 24, 56 // characters, so that a few events fit a terminal
	add := func(heading string, cell func(n int, c Column) string) {
		line := []string{prose.Clipped(heading, longestPart)}
		for n, c := range g.Columns {
			line = append(line, prose.Clipped(cell(n, c), longestValue))
		}
		if slices.ContainsFunc(line[1:], func(text string) bool { return text != "" }) {
			table = append(table, line)
		}
	}
	add("", func(_ int, c Column) string { return c.Label })
	add("", func(_ int, c Column) string { return c.Event })
	add("", func(_ int, c Column) string { return strings.Join(c.Names, ", ") })
	for k, field := range g.Fields {
		add(prose.Harmless(field), func(_ int, c Column) string { return orElse(c.Values[k], "–") })
	}
	add("", func(_ int, c Column) string { return c.Offset })
	table = append(table, nil)
	for k, row := range g.Rows {
		add(strings.Repeat("  ", row.Depth)+row.Text, func(n int, c Column) string {
			mark := either(row.Cells[n].Holds, "✓", "✗")
			if step := slices.Index(g.Path, Place{k, c.Position}); step >= 0 {
				mark += fmt.Sprintf(" [%d]", step+1)
			}
			return mark
		})
	}
	return table
}

func aligned(table [][]string) string {
	const gap = 2
	var widths []int
	for _, line := range table {
		for n, cell := range line {
			if n == len(widths) {
				widths = append(widths, 0)
			}
			widths[n] = max(widths[n], runewidth.StringWidth(cell))
		}
	}
	var text strings.Builder
	for _, line := range table {
		var padded strings.Builder
		for n, cell := range line {
			padded.WriteString(runewidth.FillRight(cell, widths[n]+gap))
		}
		text.WriteString(strings.TrimRight(padded.String(), " ") + "\n")
	}
	return text.String()
}
