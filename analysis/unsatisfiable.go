package analysis

import (
	"slices"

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

func (s *Snapshot) diagnose(asker *inquiry.Asker, e *entry) (d diagnosis) {
	var spans []syntax.Span
	var parts []*logic.Formula
	var split func(expr *syntax.Expr, always bool)
	split = func(expr *syntax.Expr, always bool) {
		switch expr = expr.Bare(); {
		case expr.Op == syntax.And:
			for _, arg := range expr.Args {
				split(arg, always)
			}
		case expr.Op == syntax.Always && expr.Args[0].Bare().Op == syntax.And:
			split(expr.Args[0], true)
		case always:
			spans, parts = append(spans, expr.Span), append(parts, logic.Always(s.reexpand(e, expr, nil)))
		default:
			spans, parts = append(spans, expr.Span), append(parts, s.reexpand(e, expr, nil))
		}
	}
	split(e.Body, false)
	members, minimal := asker.Clash(logic.True, nil, slices.Concat(parts, asker.Assumptions))
	if !minimal {
		return d
	}
	for _, member := range members {
		if member >= len(parts) {
			d.assumptions = append(d.assumptions, member-len(parts))
			continue
		}
		d.conjuncts = append(d.conjuncts, tokensOf(e.Decl, spans[member]))
		path := pathTo(e.Body, spans[member])
		path[len(path)-1].Walk(func(expr *syntax.Expr) bool {
			if expr.Op == syntax.Next && s.weakeningRepairs(asker, e, expr) {
				d.weaken = append(d.weaken, e.TokenIndex(expr.Start))
			}
			return len(d.weaken) < 3 && asker.Context.Err() == nil
		})
	}
	return d
}

func (s *Snapshot) weakeningRepairs(asker *inquiry.Asker, e *entry, next *syntax.Expr) bool {
	return asker.Possible(s.reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if expr == next {
			return logic.WeakNext(f.Args[0])
		}
		return f
	}))
}

func (p *progress) unsatisfiable(e *entry, d diagnosis) finding {
	f := newFinding(nameSite(e.Decl), "unsatisfiable", "No trace satisfies %s.", render.Code(e.Name.Text))
	var parts []string
	for _, conjunct := range d.conjuncts[:min(len(d.conjuncts), 50)] {
		at := conjunct.in(e.Decl)
		f, parts = f.noting(at, "This part is in the clash."), append(parts, shortened(e.Slice(at.span)))
	}
	assumptions := pick(p.assumptions, d.assumptions)
	f = notingEach(f, assumptions, nil, "The assumption %s is in the clash.")
	switch {
	case len(assumptions) > 0:
		f.message += " The clash is between " + render.List(parts) + " and what is assumed in " + render.List(namesOf(assumptions)) + "."
	case len(parts) > 1:
		f.message += " The parts " + render.List(parts) + " cannot hold together."
	case len(parts) == 1 && d.conjuncts[0] != tokensOf(e.Decl, e.Body.Bare().Span):
		f.message += " The part " + render.List(parts) + " cannot hold."
	}
	if len(d.weaken) > 0 {
		f.message += " Traces are finite, and `X` fails at the last position; `WX` holds there."
	}
	return f.fixedBy(func(s *Snapshot) (fixes []Fix) {
		for _, token := range d.weaken {
			at := tokenRange{token, token}.in(e.Decl)
			path := pathTo(e.Body, at.span)
			title := "Change X to WX in " + shortened(e.Slice(path[len(path)-1].Span))
			fixes = append(fixes, Fix{Title: title, Edits: s.replace(at, "WX")})
		}
		return fixes
	})
}
