package questions

import (
	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// tautology is why a property always holds: its innermost part that has one truth everywhere, and that it depends on.
type tautology struct {
	part  tokenRange
	holds bool
	hint  string
}

func (s *Spec) findTautology(asker *inquiry.Asker, e *static.Entry) *tautology {
	type part struct {
		expr    *syntax.Expr
		formula *logic.Formula
	}
	var parts []part // inner ones first
	s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if f.IsClosed() && (f.Op.Row().Precedence <= logic.ComparisonLevel || f.Op.IsTest()) && (len(expr.Args) > 0 || expr.Op == syntax.Identifier) {
			parts = append(parts, part{expr, f})
		}
		return f
	})
	canFailWith := func(swap func(*syntax.Expr, *logic.Formula) *logic.Formula) bool {
		return asker.Possible(logic.Not(s.Reexpand(e, e.Body, swap)))
	}
	for _, p := range parts {
		for _, holds := range []bool{false, true} {
			opposite := func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
				if expr == p.expr {
					return logic.Signed(logic.False, holds)
				}
				return f
			}
			if !asker.Impossible(logic.Eventually(logic.Signed(p.formula, !holds))) || !canFailWith(opposite) {
				continue
			}
			found := &tautology{part: tokensOf(e.Decl, p.expr.Span), holds: holds}
			switch {
			case !holds && p.formula.Op == logic.OpAnd && countEvents(p.formula.Args) > 1:
				found.hint = " A position has only one event."
			case holds && canFailWith(strictly):
				found.hint = " `F` and `O` count the present position too; `X F` and `Y O` do not."
			}
			return found
		}
	}
	return nil
}

func strictly(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
	if expr != expr.Bare() {
		return f
	}
	switch f.Op {
	case logic.OpEventually:
		return logic.Next(f)
	case logic.OpOnce:
		return logic.Previous(f)
	default: // no stricter form is suggested
		return f
	}
}

func countEvents(formulas []*logic.Formula) (count int) {
	for _, f := range formulas {
		if f.Op == logic.OpEvent {
			count++
		}
	}
	return count
}

// explain adds the reason to a finding.
func (t *tautology) explain(f static.Finding, e *static.Entry) static.Finding {
	if t == nil {
		return f
	}
	at, truth := t.part.in(e.Decl), "can never hold"
	if t.holds {
		truth = "holds at every position"
	}
	if at.Span != e.Body.Span && at.Span != e.Body.Bare().Span {
		f.Message += " The reason: " + render.Code(static.Shortened(e.Slice(at.Span))) + " " + truth + "."
		f = f.Noting(at, "This %s.", truth)
	}
	f.Message += t.hint
	return f
}
