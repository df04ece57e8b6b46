package static

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/syntax"
)

// Parts returns those of a well-formed formula without parameters, each after the ones inside it.
// StandIn, if given, makes what another rule's name stands for.
func (s *Snapshot) Parts(rule string, standIn func(name string) *logic.Formula) (parts []ruleinfo.Part) {
	e := s.DeclarationOf(rule)
	if e == nil || e.Body == nil || e.Definition.Broken || e.Definition.isTerm || len(e.Definition.parameters) > 0 {
		return nil
	}
	s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		part := ruleinfo.Part{Expr: expr, Formula: f}
		if s.isRule(expr) {
			part.Rule = expr.Name.Text
		}
		if part.Rule != "" && standIn != nil {
			part.Formula = standIn(part.Rule)
		}
		parts = append(parts, part)
		return part.Formula
	})
	return parts
}

// isRule reports whether a well-formed part is the name of an assumption, a property or an assert, or `all`.
func (s *Snapshot) isRule(expr *syntax.Expr) bool {
	if expr.Op != syntax.Identifier || len(expr.Args) > 0 {
		return false
	}
	named := s.DeclarationOf(expr.Name.Text)
	if expr.Name.Text == All && (named == nil || !mayHideAll(named.Keyword)) {
		return true
	}
	return named != nil && hasFormula(named.Keyword) && named.Keyword != syntax.Let
}
