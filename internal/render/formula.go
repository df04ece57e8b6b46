// Package render writes formulas, traces and systems as .fltl text.
package render

import (
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// Excerpt writes a formula, cut short if it is long.
func Excerpt(f *logic.Formula) string {
	const longest = 80
	w := formulaWriter{limit: 4 * longest}
	w.write(f)
	if runes := []rune(w.String()); len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return w.String()
}

// Formula writes a formula, with names in place of the subformulas that have one.
func Formula(f *logic.Formula, names map[logic.Digest]string) string {
	w := formulaWriter{names: names}
	w.write(f)
	return w.String()
}

type formulaWriter struct {
	strings.Builder
	names map[logic.Digest]string
	limit int
}

func (w *formulaWriter) write(f *logic.Formula) {
	switch {
	case f.Op == logic.OpEvent || f.Op == logic.OpFlag:
		w.WriteString(syntax.Quote(f.Name))
	case f.Op == logic.OpCheck:
		w.WriteString(f.Op.Spelling() + " " + syntax.Quote(f.Name))
	case f.Op == logic.OpFreeze:
		w.WriteString(f.Op.Spelling() + " " + syntax.Quote(f.Name) + " ")
		w.operand(f.Args[0], isBinary(f.Args[0]))
	case len(f.Args) == 0:
		w.WriteString(f.Op.Spelling())
	case len(f.Args) == 1:
		w.WriteString(f.Op.Spelling())
		if f.Op != logic.OpNot {
			w.WriteString(" ")
		}
		w.operand(f.Args[0], isBinary(f.Args[0]))
	}
	for i := 0; len(f.Args) > 1 && i < len(f.Args); i++ {
		if i > 0 {
			w.WriteString(" " + f.Op.Spelling() + " ")
		}
		arg, isUntil := f.Args[i], f.Op.IsTemporal()
		w.operand(arg, isBinary(arg) && (arg.Op.Row().Precedence <= f.Op.Row().Precedence || arg.Op.IsTemporal()) || isUntil && endsInFreeze(arg))
	}
}

func (w *formulaWriter) operand(f *logic.Formula, parenthesise bool) {
	switch name, named := w.names[f.Digest]; {
	case w.limit > 0 && w.Len() > w.limit:
	case named:
		w.WriteString(syntax.Quote(name))
	case parenthesise:
		w.WriteString("(")
		w.write(f)
		w.WriteString(")")
	default:
		w.write(f)
	}
}

func isBinary(f *logic.Formula) bool { return len(f.Args) > 1 }

// endsInFreeze reports whether a U after f would fall into the scope of a freeze.
func endsInFreeze(f *logic.Formula) bool {
	return f.Op == logic.OpFreeze || len(f.Args) == 1 && endsInFreeze(f.Args[0])
}

// Definition is a declaration with a formula.
type Definition struct {
	Keyword syntax.Kind
	Name    string
	Formula *logic.Formula
}

// Definitions writes declarations, after a let for each large part that occurs more than once. Without
// those the text could be exponential. Fresh makes a name free.
func Definitions(definitions []Definition, fresh func(string) string) string {
	const worthNaming = 12
	uses, sizes, names := map[logic.Digest]int{}, map[logic.Digest]int{}, map[logic.Digest]string{}
	var bodies []*logic.Formula
	for _, d := range definitions {
		bodies = append(bodies, d.Formula)
	}
	all := logic.New(logic.OpAnd, "", bodies...)
	logic.Visit(all, func(f *logic.Formula) bool {
		for _, arg := range f.Args {
			uses[arg.Digest]++
		}
		return true
	})
	var text strings.Builder
	logic.Rewrite(all, func(f *logic.Formula, _ []*logic.Formula) *logic.Formula {
		size := 1
		for _, arg := range f.Args {
			size += sizes[arg.Digest]
		}
		if sizes[f.Digest] = size; uses[f.Digest] > 1 && size >= worthNaming {
			name := fresh(fmt.Sprint("part", len(names)+1))
			fmt.Fprintf(&text, "let %s = %s\n", name, Formula(f, names))
			names[f.Digest], sizes[f.Digest] = name, 1
		}
		return f
	})
	for _, d := range definitions {
		body, named := names[d.Formula.Digest]
		if !named {
			body = Formula(d.Formula, names)
		}
		fmt.Fprintf(&text, "\n%s %s: %s\n", d.Keyword, syntax.Quote(d.Name), body)
	}
	return text.String()
}
