package analysis

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// reviewed is what is amiss with a satisfiable property, and where.
type reviewed struct {
	inquiry.Review
	triggers []tokenRange // of Unfired
	checks   []tokenRange // by occurrence
}

func (s *Snapshot) review(asker *inquiry.Asker, e *entry) (r reviewed) {
	index := map[*syntax.Expr]int{}
	var occurrences []inquiry.Occurrence
	s.eachCheck(e.Body, inquiry.Occurrence{Weakens: true}, func(check *syntax.Expr, occurrence inquiry.Occurrence) {
		if !slices.ContainsFunc(e.definition.findings, func(f finding) bool { return f.span == check.Span && severities[f.code] == Warning }) {
			index[check], occurrences, r.checks = len(occurrences), append(occurrences, occurrence), append(r.checks, tokensOf(e.Decl, check.Span))
		}
	})
	r.Review = asker.Review(e.definition.formula, occurrences, func(constants map[int]bool) *logic.Formula {
		return s.reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
			if i, isCheck := index[expr]; isCheck {
				if constant, replaced := constants[i]; replaced && constant {
					return logic.True
				} else if replaced {
					return logic.False
				}
			}
			return f
		})
	})
	for _, trigger := range r.Unfired {
		r.triggers = append(r.triggers, tokensOf(e.Decl, s.triggerSite(e, trigger).span))
	}
	return r
}

// isConstantCheck picks the findings that already name the cause of whatever a review would add.
func isConstantCheck(f finding) bool {
	return (f.code == "unreachable-check" || f.code == "trivial-check") && !f.silenced()
}

// eachCheck visits the checks in a declaration's text, and the uses of lets that are just one.
func (s *Snapshot) eachCheck(expr *syntax.Expr, effect inquiry.Occurrence, visit func(*syntax.Expr, inquiry.Occurrence)) {
	if expr.Op == syntax.Check {
		visit(expr, effect)
	} else if sym, found := s.symbols[expr.Name.Text]; expr.Op == syntax.Identifier && found && sym.Keyword == syntax.Let && sym.definition.formula.Op == logic.OpCheck {
		visit(expr, effect)
	}
	for i, arg := range expr.Args {
		inner := effect
		switch {
		case expr.Op == syntax.Iff || expr.Op == syntax.Identifier:
			inner = inquiry.Occurrence{Weakens: true, Strengthens: true}
		case expr.Op == syntax.Not || expr.Op == syntax.Implies && i == 0:
			inner = inquiry.Occurrence{Weakens: effect.Strengthens, Strengthens: effect.Weakens}
		}
		s.eachCheck(arg, inner, visit)
	}
}

// triggerSite is the trigger's condition if the declaration's own text has it, or else its name.
func (s *Snapshot) triggerSite(e *entry, trigger logic.Trigger) site {
	var sites []site
	s.reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if expr.Op == syntax.Implies && f.Digest == trigger.Implication {
			sites = append(sites, site{e.Decl, expr.Args[0].Span})
		}
		return f
	})
	return append(sites, nameSite(e.Decl))[0]
}

func (r reviewed) appendFindings(findings []finding, e *entry) []finding {
	if (r.AlwaysTrue || len(r.Unfired) > 0) && slices.ContainsFunc(e.definition.findings, isConstantCheck) {
		return findings
	}
	if r.AlwaysTrue {
		scope := "every trace"
		if r.ByAssuming {
			scope = "every trace that satisfies the assumptions"
		}
		findings = append(findings, newFinding(nameSite(e.Decl), "always-true", "%s holds on %s, so it requires nothing. If that is the claim, make it an assert.", render.Code(e.Name.Text), scope))
	}
	for i, trigger := range r.Unfired {
		findings = append(findings, newFinding(r.triggers[i].in(e.Decl), "vacuous",
			"The trigger %s can never fire: %s holds only on traces where it does not. What it asks for is impossible, or the trigger itself is.",
			render.Code(render.Excerpt(trigger.Condition)), render.Code(e.Name.Text)))
	}
	for i := 0; len(r.DeadChecks) > 0 && i < len(r.checks); i++ {
		if constant, dead := r.DeadChecks[i]; dead {
			at := r.checks[i].in(e.Decl)
			findings = append(findings, newFinding(at, "dead-check", "%s never affects the outcome: with `%t` in its place, %s means the same.",
				render.Code(shortened(e.Slice(at.span))), constant, render.Code(e.Name.Text)))
		}
	}
	return findings
}

// shortened makes source text fit into a sentence.
func shortened(text string) string {
	const longest = 60
	runes := []rune(strings.Join(strings.Fields(text[:min(len(text), 20*longest)]), " "))
	if len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return string(runes)
}
