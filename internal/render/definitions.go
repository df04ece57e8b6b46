package render

import (
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// Definition is a declaration with a formula.
type Definition struct {
	Keyword syntax.Kind
	Name    string
	Formula *logic.Formula
}

// Definitions writes declarations, after a let for each large part that occurs more than once. Without
// those the text could be exponential. Fresh makes a name free.
func Definitions(definitions []Definition, fresh func(string) string) string {
	const worthNaming = 12 // nodes; a smaller part reads better in place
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
		sizes[f.Digest] = size
		if uses[f.Digest] > 1 && size >= worthNaming {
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
