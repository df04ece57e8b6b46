package static

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// checkFirstEventOnly reports `a -> F b`, which asks nothing of any `a` but one at the very start.
func (b *builder) checkFirstEventOnly() {
	rule := b.made.Formula
	for rule.Op == logic.OpBind || rule.Op == logic.OpFreeze {
		rule = rule.Args[0]
	}
	isRule := b.Keyword == syntax.Property || b.Keyword == syntax.Assume
	if !isRule || b.made.Broken || rule.Op != logic.OpImplies || hasTemporalOperator(rule.Args[0]) {
		return
	}
	d, at := b.Decl, b.Body.Bare()
	if at.Op == syntax.Implies {
		at = at.Args[0]
	}
	b.report(NewFinding(b.at(at.Span), "first-event-only",
		"%s speaks of the first event alone: it holds on every trace where %s is false at the start. For \"whenever\", write %s.",
		render.Code(b.Name.Text), render.Code(render.Excerpt(rule.Args[0])), render.Code("G (… -> …)")).
		FixedBy(func(s *Snapshot) []Fix {
			edits := together(s.insert(d, d.Body.Start, "G ("), s.insert(d, d.Body.End, ")"))
			if d.Body.Op == syntax.LeftParen {
				edits = s.insert(d, d.Body.Start, "G ")
			}
			return []Fix{{Title: "Add G", Edits: edits}}
		}))
}

func hasTemporalOperator(f *logic.Formula) bool {
	return logic.Contains(f, func(part *logic.Formula) bool { return part.Op.IsTemporal() })
}
