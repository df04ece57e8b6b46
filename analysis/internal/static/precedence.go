package static

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// checkPrecedence reports `G a -> F b`, which says far less than `G (a -> F b)`.
func (b *builder) checkPrecedence() {
	implication := b.Body.Bare()
	if b.Keyword != syntax.Property && b.Keyword != syntax.Assume || implication.Op != syntax.Implies {
		return
	}
	always := implication.Args[0]
	for always.Op == syntax.And || always.Op == syntax.Or {
		// Whoever writes `G a & G b` knows how far a G reaches.
		if slices.ContainsFunc(always.Args[1:], func(e *syntax.Expr) bool { return e.Op == syntax.Always }) {
			return
		}
		always = always.Args[0]
	}
	if always.Op != syntax.Always || always.Args[0].Bare().Op == syntax.Implies {
		return
	}
	d, operand := b.Decl, always.Args[0]
	short := Shortened(d.Slice(always.Span))
	b.report(NewFinding(b.at(always.Span), "precedence",
		"`G` binds tighter than `->`, so this means %s, which holds as soon as %s is false once. For \"whenever\", write %s.",
		render.Code("("+short+") -> …"), render.Code(Shortened(d.Slice(operand.Span))), render.Code("G (… -> …)")).
		FixedBy(func(s *Snapshot) []Fix {
			return []Fix{
				{Title: "Apply G to the whole implication", Edits: s.parenthesise(d, syntax.Span{Start: operand.Start, End: implication.End})},
				{Title: "Keep the meaning: (" + short + ")", Edits: s.parenthesise(d, always.Span)},
			}
		}))
}
