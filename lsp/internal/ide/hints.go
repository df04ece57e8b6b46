package ide

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Hint is text that an editor shows inside a line.
type Hint struct {
	Offset int
	Label  string
}

// Hints says what each freeze stores besides its own attribute, and where its scope ends if no
// parenthesis shows that.
func Hints(s *analysis.Snapshot, span syntax.Span) (hints []Hint) {
	const mostNamed = 4
	for _, d := range declsIn(s, span) {
		for i, token := range d.Tokens {
			if token.Kind != syntax.Freeze || !span.Touches(token.Start+d.Offset) {
				continue
			}
			attribute, known := declaredAttributeAfter(s, d.Decl, i)
			if !known {
				continue
			}
			if stored := s.Vocabulary().Order.Closure(attribute); len(stored) > mostNamed {
				hints = append(hints, Hint{d.Offset + d.Tokens[i+1].End, "stores …, " + render.Names(stored[len(stored)-mostNamed:], ", ")})
			} else if len(stored) > 1 {
				hints = append(hints, Hint{d.Offset + d.Tokens[i+1].End, "stores " + render.Names(stored, ", ")})
			}
		}
		d.Body.Walk(func(e *syntax.Expr) bool {
			if e.Op != syntax.Freeze || e.Args[0].Op == syntax.LeftParen || !span.Touches(e.End+d.Offset) {
				return true
			}
			if next := d.TokenIndex(e.End); e.Args[0].Op.IsBinary() || next < len(d.Tokens) && d.Tokens[next].Kind.IsBinary() {
				hints = append(hints, Hint{d.Offset + e.End, "end of freeze " + syntax.Quote(e.Name.Text)})
			}
			return true
		})
	}
	slices.SortStableFunc(hints, func(a, b Hint) int { return a.Offset - b.Offset })
	return hints
}
