package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// vacuity is what is amiss with a satisfiable property, and where.
type vacuity struct {
	inquiry.Vacuity
	triggers  []tokenRange // of Unfired
	checks    []tokenRange // by occurrence
	tautology *tautology
}

func (s *Spec) findVacuity(asker *inquiry.Asker, e *static.Entry) (r vacuity) {
	index := map[*syntax.Expr]int{}
	var occurrences []inquiry.Occurrence
	s.eachCheck(e.Body, inquiry.Occurrence{Weakens: true}, func(check *syntax.Expr, occurrence inquiry.Occurrence) {
		if !slices.ContainsFunc(e.Definition.Findings, func(f static.Finding) bool {
			return f.Span == check.Span && static.Severities[f.Code] == static.Warning
		}) {
			index[check] = len(occurrences)
			occurrences = append(occurrences, occurrence)
			r.checks = append(r.checks, tokensOf(e.Decl, check.Span))
		}
	})
	r.Vacuity = asker.Vacuity(e.Definition.Formula, occurrences, func(constants map[int]bool) *logic.Formula {
		return s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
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
	if r.AlwaysTrue {
		r.tautology = s.findTautology(asker, e)
	}
	for _, trigger := range r.Unfired {
		r.triggers = append(r.triggers, tokensOf(e.Decl, s.triggerSite(e, trigger).Span))
	}
	return r
}

// isConstantCheck picks the findings that already name the cause of whatever the questions of vacuity would add.
func isConstantCheck(f static.Finding) bool {
	return (f.Code == "unreachable-check" || f.Code == "trivial-check") && !f.Silenced() && !f.MayBeMeant
}

// eachCheck visits the checks in a declaration's text, and the uses of lets that are just one.
func (s *Spec) eachCheck(expr *syntax.Expr, effect inquiry.Occurrence, visit func(*syntax.Expr, inquiry.Occurrence)) {
	if expr.Op == syntax.Check || expr.Op == syntax.Identifier && isJustACheck(s.DeclarationOf(expr.Name.Text)) {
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

func (s *Spec) appendVacuity(findings []static.Finding, e *static.Entry, r vacuity) []static.Finding {
	if (r.AlwaysTrue || len(r.Unfired) > 0) && slices.ContainsFunc(e.Definition.Findings, isConstantCheck) {
		return findings
	}
	if r.AlwaysTrue {
		scope := "every trace"
		if r.ByAssuming {
			scope = "every trace that satisfies the assumptions"
		}
		f := static.NewFinding(static.NameSite(e.Decl), "always-true",
			"%s holds on %s, so it requires nothing.", render.Code(e.Name.Text), scope)
		f = r.tautology.explain(f, e)
		f.Message += " If that is the claim, make it an assert." + s.givenValues(e)
		findings = append(findings, f)
	}
	for i, trigger := range r.Unfired {
		findings = append(findings, static.NewFinding(r.triggers[i].in(e.Decl), "vacuous",
			"The trigger %s can never fire%s: %s holds only on traces where it does not. What it asks for is impossible, or the trigger itself is.",
			triggerName(e, trigger), s.givenAssumptions(), render.Code(e.Name.Text)))
	}
	for i := 0; len(r.DeadChecks) > 0 && i < len(r.checks); i++ {
		if constant, dead := r.DeadChecks[i]; dead {
			at := r.checks[i].in(e.Decl)
			findings = append(
				findings,
				static.NewFinding(at, "dead-check", "%s never affects the outcome: with `%t` in its place, %s means the same%s.",
					render.Code(static.Shortened(e.Slice(at.Span))), constant, render.Code(e.Name.Text), s.givenAssumptions()),
			)
		}
	}
	return findings
}

func isJustACheck(e *static.Entry) bool {
	return e != nil && e.Keyword == syntax.Let && e.Definition.Formula.Op == logic.OpCheck
}
