package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// specificationFindings reports what the properties do to each other.
func (p *progress) specificationFindings() (findings []static.Finding) {
	consistency, survey := p.consistency.found().consistency, p.survey.found().survey
	if consistency.Verdict == solver.Unknown && p.consistency != nil {
		findings = appendDoubt(findings, static.NameSite(p.satisfiable[0].Decl), p.consistency, "all properties can hold together")
	} else if p.survey != nil {
		findings = appendDoubt(findings, static.NameSite(p.satisfiable[0].Decl), p.survey, "the properties make each other vacuous or redundant")
	}
	if members := pick(p.satisfiable, consistency.Unnarrowed); len(members) > 0 {
		findings = append(findings, static.NewFinding(
			static.NameSite(members[len(members)-1].Decl),
			"conflict",
			"No trace satisfies %s together. Which of them are to blame is open: %s.",
			render.List(namesOf(members)),
			explainDoubt(p.consistency),
		))
	}
	for _, conflict := range consistency.Conflicts {
		members := pick(p.satisfiable, conflict)
		for i, e := range members {
			f := static.NewFinding(
				static.NameSite(e.Decl),
				"conflict",
				"%s conflicts with %s: each can be satisfied, but no trace satisfies them together.",
				render.Code(e.Name.Text),
				render.List(slices.Delete(namesOf(members), i, i+1)),
			)
			findings = append(findings, notingEach(f, members, e, "%s is part of the conflict."))
		}
	}
	for _, prevention := range survey.Prevented {
		e, by := p.satisfiable[prevention.Property], pick(p.satisfiable, prevention.By)
		f := static.NewFinding(
			p.triggerSite(e, prevention.Trigger),
			"vacuous",
			"The trigger %s can never fire in the whole specification, because of %s.",
			render.Code(render.Excerpt(prevention.Trigger.Condition)),
			render.List(namesOf(by)),
		)
		findings = append(findings, notingEach(f, by, nil, "%s keeps it from firing."))
	}
	for index, implying := range survey.ImpliedBy {
		e, by := p.satisfiable[index], pick(p.satisfiable, implying)
		f := static.NewFinding(
			static.NameSite(e.Decl),
			"redundant-property",
			"%s follows from %s. To keep it as a claim, make it an assert.",
			render.Code(e.Name.Text),
			render.List(namesOf(by)),
		)
		findings = append(findings, notingEach(f, by, nil, "It follows from %s."))
	}
	return append(findings, p.deadFindings(survey)...)
}

func (p *progress) deadFindings(survey inquiry.Survey) (findings []static.Finding) {
	for _, event := range survey.Events {
		at, declared := p.SiteOf(event.Name)
		if !declared {
			continue
		}
		by := pick(p.satisfiable, event.By)
		f := static.NewFinding(p.InRoot(at), "dead-event",
			"%s can never happen: %s exclude it together.", render.Code(event.Name), render.List(namesOf(by)))
		findings = append(findings, notingEach(f, by, nil, "%s helps to exclude it."))
	}
	for _, option := range survey.Options {
		e, by := p.satisfiable[option.Property], pick(p.satisfiable, option.By)
		for _, at := range p.sidesOf(e, option.Side) {
			f := static.NewFinding(at, "dead-option", "The option %s can never be taken, because of %s.",
				render.Code(static.Shortened(e.Slice(at.Span))), render.List(namesOf(by)))
			findings = append(findings, notingEach(f, by, nil, "%s rules it out."))
		}
	}
	return findings
}

// sidesOf finds a side of a `|` in a declaration's own text. One in a let may serve its other uses.
func (s *Book) sidesOf(e *static.Entry, side *logic.Formula) (sites []static.Site) {
	isSide := map[*syntax.Expr]bool{}
	s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		isSide[expr] = f.Digest == side.Digest
		for _, arg := range expr.Args {
			if expr.Op == syntax.Or && (isSide[arg] || isSide[arg.Bare()]) {
				sites = append(sites, static.Site{Decl: e.Decl, Span: arg.Span})
			}
		}
		return f
	})
	return sites
}
