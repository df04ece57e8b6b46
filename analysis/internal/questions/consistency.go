package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
)

// consistencyFindings reports what the properties do to each other.
func (p *progress) consistencyFindings() (findings []static.Finding) {
	if p.consistency == nil {
		return nil
	}
	consistency, interactions := p.consistency.found().consistency, p.interactions.found().interactions
	first := p.InRoot(static.NameSite(p.together[min(p.imported, len(p.together)-1)].Decl))
	if consistency.Verdict == solver.Unknown {
		findings = appendUndecided(findings, first, p.consistency, "all properties can hold together")
	} else {
		findings = appendUndecided(findings, first, p.interactions, "the properties make each other vacuous or redundant")
	}
	if members := pick(p.together, consistency.NotMinimal); len(members) > 0 {
		findings = append(findings, static.NewFinding(p.InRoot(static.NameSite(members[len(members)-1].Decl)), "conflict",
			"No trace satisfies %s together%s. Which of them are to blame is open: %s.",
			render.List(namesOf(members)), p.givenAssumptions(), explainUndecided(p.consistency)))
	}
	for _, conflict := range consistency.Conflicts {
		findings = append(findings, p.conflictFindings(pick(p.together, conflict))...)
	}
	for _, prevention := range interactions.Prevented {
		e, by := p.together[prevention.Property], pick(p.together, prevention.By)
		f := static.NewFinding(p.triggerSite(e, prevention.Trigger), "vacuous",
			"The trigger %s can never fire in the whole specification, because of %s%s.",
			triggerName(e, prevention.Trigger), render.List(namesOf(by)), p.givenAssumptions())
		findings = append(findings, notingEach(f, by, nil, "%s keeps it from firing."))
	}
	for index, implying := range interactions.ImpliedBy {
		e, by := p.together[index], pick(p.together, implying)
		f := static.NewFinding(static.NameSite(e.Decl), "redundant-property", "%s follows from %s%s. To keep it as a claim, make it an assert.",
			render.Code(e.Name.Text), render.List(namesOf(by)), p.givenAssumptions())
		f.Message += p.givenValues(append([]*static.Entry{e}, by...)...)
		findings = append(findings, notingEach(f, by, nil, "It follows from %s."))
	}
	return append(findings, p.deadFindings(interactions)...)
}

// conflictFindings marks each member in the root file, or the import if there is none. Imported members come first.
func (p *progress) conflictFindings(members []*static.Entry) (findings []static.Finding) {
	if len(members) == 1 {
		at, name := static.NameSite(members[0].Decl), render.Code(members[0].Name.Text)
		f := static.NewFinding(p.InRoot(at), "unsatisfiable", "No trace satisfies the imported %s%s.", name, p.givenAssumptions())
		return []static.Finding{f.Noting(at, "%s is declared here.", name)}
	}
	for i, e := range members {
		if e.Source != p.Root() && i < len(members)-1 {
			continue
		}
		at, name := p.InRoot(static.NameSite(e.Decl)), render.Code(e.Name.Text)
		f := static.NewFinding(at, "conflict", "%s conflicts with %s: each can be satisfied, but no trace satisfies them together%s.",
			name, render.List(slices.Delete(namesOf(members), i, i+1)), p.givenAssumptions())
		var marked *static.Entry
		if e.Source == p.Root() {
			marked = e
		}
		findings = append(findings, notingEach(f, members, marked, "%s is part of the conflict."))
	}
	return findings
}

func (p *progress) deadFindings(interactions inquiry.Interactions) (findings []static.Finding) {
	for _, event := range interactions.Events {
		at, declared := p.SiteOf(event.Name)
		if !declared {
			continue
		}
		by := pick(p.together, event.By)
		f := static.NewFinding(p.InRoot(at), "dead-event",
			"%s can never happen: %s exclude it together%s.", render.Code(event.Name), render.List(namesOf(by)), p.givenAssumptions())
		findings = append(findings, notingEach(f, by, nil, "%s helps to exclude it."))
	}
	for _, option := range interactions.Options {
		e, by := p.together[option.Property], pick(p.together, option.By)
		for _, at := range p.sidesOf(e, option.Side) {
			f := static.NewFinding(at, "dead-option", "The option %s can never be taken, because of %s%s.",
				render.Code(static.Shortened(e.Slice(at.Span))), render.List(namesOf(by)), p.givenAssumptions())
			findings = append(findings, notingEach(f, by, nil, "%s rules it out."))
		}
	}
	return findings
}
