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

// Hints says what each freeze stores besides its own attribute, and where its scope or that of a
// named event ends if no parenthesis shows that.
func Hints(s *analysis.Snapshot, span syntax.Span) (hints []Hint) {
	const mostNamed = 4 // a hint stands in the middle of a line
	for _, d := range declsIn(s, span) {
		hints = append(hints, scopeEnds(s, d, span)...)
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

func scopeEnds(s *analysis.Snapshot, d syntax.Placed, span syntax.Span) (hints []Hint) {
	r := readingOf(s, s.Root(), d.Decl)
	for i := 1; i+1 < len(r.around); i++ {
		kind, end := d.Tokens[i].Kind, d.Offset+d.Tokens[i-1].End
		if kind != syntax.Or && kind != syntax.Iff && kind != syntax.Implies || !span.Touches(end) {
			continue
		}
		after := r.visibleAt(i + 1)
		for _, name := range r.visibleAt(i) {
			if !slices.Contains(after, name) {
				hints = append(hints, Hint{end, "end of " + syntax.Quote(r.nameAt(name))})
			}
		}
	}
	return hints
}
