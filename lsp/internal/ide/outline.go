package ide

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/syntax"
)

// Item is an entry of a file's outline.
type Item struct {
	Name, Detail string
	Category     Category
	Whole, Span  syntax.Span
	Children     []Item
	Local        bool // it means nothing outside its declaration
}

// Outline lists what a file declares.
func Outline(file *syntax.File) (items []Item) {
	for _, d := range file.Decls {
		item := func(name syntax.Name, whole syntax.Span) Item {
			// A name in backticks can be blank, which editors refuse.
			if strings.TrimSpace(name.Text) == "" {
				name.Text = syntax.Quote(name.Text)
			}
			return Item{Name: name.Text, Detail: detailOf(d.Decl), Category: CategoryOf(d.Keyword),
				Whole: whole.Shift(d.Offset), Span: name.Shift(d.Offset)}
		}
		for i := 0; (d.Keyword == syntax.Events || d.Keyword == syntax.Flags) && i < len(d.List); i++ {
			items = append(items, item(d.List[i], d.List[i].Span))
		}
		if len(d.Names) > 1 {
			for _, name := range d.Names {
				items = append(items, item(name, name.Span))
			}
			continue
		}
		if d.Name.Text == "" {
			continue
		}
		declaration := item(d.Name, d.Span)
		for i := 0; d.System != nil && i < len(d.System.Rules); i++ {
			if rule := d.System.Rules[i]; rule.Name.Text != "" {
				child := item(rule.Name, rule.Span)
				child.Detail, child.Category = "rule", FormulaCategory
				declaration.Children = append(declaration.Children, child)
			}
		}
		for _, token := range d.Tokens {
			if token.Role == syntax.NamesEvent {
				child := item(d.NameOf(token), token.Span)
				child.Detail, child.Category, child.Local = "named event", ParameterCategory, true
				declaration.Children = append(declaration.Children, child)
			}
		}
		items = append(items, declaration)
	}
	return items
}

func detailOf(d *syntax.Decl) string {
	switch {
	case isScenario(d):
		return "scenario"
	case d.Type.Text != "":
		return d.Keyword.String() + ": " + d.Type.Text
	}
	return d.Keyword.String()
}

// Fold is a range of lines that can be collapsed.
type Fold struct {
	First, Last int
	Comment     bool
}

// Folds returns the declarations, parentheses and runs of comments that span several lines.
func Folds(source *analysis.Source) (folds []Fold) {
	lines, taken := source.Lines(), map[int]bool{}
	add := func(fold Fold) {
		if fold.First < fold.Last && !taken[fold.First] {
			taken[fold.First], folds = true, append(folds, fold)
		}
	}
	for _, d := range source.Syntax.Decls {
		line := func(offset int) int { return lines.At(d.Offset + offset) }
		// A closing bracket on a line of its own stays in sight.
		lastBefore := func(closing int) int { return line(d.Tokens[closing-1].End) }
		if n := len(d.Tokens); n > 1 && d.Tokens[n-1].Kind == syntax.RightBrace {
			add(Fold{line(d.Start), lastBefore(n - 1), false})
		} else {
			add(Fold{line(d.Start), line(d.End), false})
		}
		var open []int
		for i, token := range d.Tokens {
			if token.Kind == syntax.LeftParen {
				open = append(open, token.Start)
			} else if token.Kind == syntax.RightParen && len(open) > 0 {
				add(Fold{line(open[len(open)-1]), lastBefore(i), false})
				open = open[:len(open)-1]
			}
		}
		for i := 0; i < len(d.Comments); i++ {
			first := d.Comments[i]
			for i+1 < len(d.Comments) && line(d.Comments[i+1].Start) == line(d.Comments[i].End)+1 && d.TokenIndex(d.Comments[i+1].Start) == d.TokenIndex(first.Start) {
				i++
			}
			add(Fold{line(first.Start), line(d.Comments[i].End), true})
		}
	}
	slices.SortFunc(folds, func(a, b Fold) int { return a.First - b.First })
	return folds
}

// Selections returns ever smaller spans around an offset, from the whole file down to a token.
func Selections(file *syntax.File, offset int) []syntax.Span {
	spans := []syntax.Span{{End: len(file.Text)}}
	if len(file.Decls) == 0 {
		return spans
	}
	d := file.Decls[file.IndexAt(offset)]
	narrow := func(span syntax.Span) bool {
		span, outer := span.Shift(d.Offset), spans[len(spans)-1]
		fits := span.Touches(offset) && outer.Start <= span.Start && span.End <= outer.End
		if fits && span != outer {
			spans = append(spans, span)
		}
		return fits
	}
	narrow(d.Span)
	d.Body.Walk(func(e *syntax.Expr) bool { return narrow(e.Span) })
	for i := 0; d.Trace != nil && i < len(d.Trace.Rows); i++ {
		narrow(d.Trace.Rows[i].Span)
	}
	for i := 0; d.System != nil && i < len(d.System.Rules); i++ {
		narrow(d.System.Rules[i].Span)
	}
	if i := d.TokenAt(offset - d.Offset); i >= 0 {
		narrow(d.Tokens[i].Span)
	}
	const mostRanges = 200 // they are nested in the answer, and clients recurse
	return append(spans[:1], spans[max(1, len(spans)-mostRanges):]...)
}
