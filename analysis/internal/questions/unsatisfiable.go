package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// diagnosis is why a property is unsatisfiable.
type diagnosis struct {
	conjuncts   []tokenRange
	assumptions []int
	weaken      []int // tokens: each an X whose change to WX makes it satisfiable
}

// mostWeakenings are enough quick fixes to choose from, and each takes a question.
const mostWeakenings = 3

func (s *Spec) diagnose(asker *inquiry.Asker, e *static.Entry) (d diagnosis) {
	var spans []syntax.Span
	var parts []*logic.Formula
	var split func(expr *syntax.Expr, always bool)
	split = func(expr *syntax.Expr, always bool) {
		expr = expr.Bare()
		// A chain that names an event hangs together.
		isChain := func(e *syntax.Expr) bool { return e.Op == syntax.And && len(e.Named()) == 0 }
		switch {
		case isChain(expr):
			for _, arg := range expr.Args {
				split(arg, always)
			}
		case expr.Op == syntax.Always && expr.Bound == nil && isChain(expr.Args[0].Bare()):
			split(expr.Args[0], true)
		case always:
			spans, parts = append(spans, expr.Span), append(parts, logic.Always(s.Reexpand(e, expr, nil)))
		default:
			spans, parts = append(spans, expr.Span), append(parts, s.Reexpand(e, expr, nil))
		}
	}
	split(e.Body, false)
	members, minimal := asker.MinimalConflict(logic.True, nil, slices.Concat(parts, asker.Assumptions))
	if !minimal {
		return d
	}
	for _, member := range members {
		if member >= len(parts) {
			d.assumptions = append(d.assumptions, member-len(parts))
			continue
		}
		d.conjuncts = append(d.conjuncts, tokensOf(e.Decl, spans[member]))
		path := static.PathTo(e.Body, spans[member])
		path[len(path)-1].Walk(func(expr *syntax.Expr) bool {
			if expr.Op == syntax.Next && s.weakeningRepairs(asker, e, expr) {
				d.weaken = append(d.weaken, e.TokenIndex(expr.Start))
			}
			return len(d.weaken) < mostWeakenings && asker.Context.Err() == nil
		})
	}
	return d
}

func (s *Spec) weakeningRepairs(asker *inquiry.Asker, e *static.Entry, next *syntax.Expr) bool {
	return asker.Possible(s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if expr == next {
			return logic.WeakNext(f.Args[0])
		}
		return f
	}))
}

func (p *progress) unsatisfiable(e *static.Entry, d diagnosis) static.Finding {
	given := p.givenAssumptions()
	if len(d.conjuncts) > 0 && len(d.assumptions) == 0 {
		given = ""
	}
	f := static.NewFinding(static.NameSite(e.Decl), "unsatisfiable", "No trace satisfies %s%s.", render.Code(e.Name.Text), given)
	var parts []string
	for _, conjunct := range d.conjuncts[:min(len(d.conjuncts), mostRelated)] {
		at := conjunct.in(e.Decl)
		f, parts = f.Noting(at, "This part is in the clash."), append(parts, static.Shortened(e.Slice(at.Span)))
	}
	assumptions := pick(p.Assumptions, d.assumptions)
	f = notingEach(f, assumptions, nil, "The assumption %s is in the clash.")
	switch {
	case len(assumptions) > 0:
		f.Message += " The clash is between " + render.List(parts) + " and what is assumed in " + render.List(namesOf(assumptions)) + "."
	case len(parts) > 1:
		f.Message += " The parts " + render.List(parts) + " cannot hold together."
	case len(parts) == 1 && d.conjuncts[0] != tokensOf(e.Decl, e.Body.Bare().Span):
		f.Message += " The part " + render.List(parts) + " cannot hold."
	}
	if len(d.weaken) > 0 {
		f.Message += " Traces are finite, and `X` fails at the last position; `WX` holds there."
	}
	return f.FixedBy(func(s *static.Snapshot) (fixes []static.Fix) {
		for _, token := range d.weaken {
			at := tokenRange{token, token}.in(e.Decl)
			path := static.PathTo(e.Body, at.Span)
			title := "Change X to WX in " + static.Shortened(e.Slice(path[len(path)-1].Span))
			fixes = append(fixes, static.Fix{Title: title, Edits: s.Replace(at, "WX")})
		}
		return fixes
	})
}
