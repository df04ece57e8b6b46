package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// unsatCore is the properties that prove an assert, or forbid a scenario.
type unsatCore struct {
	properties []logic.Digest
	minimal    bool
}

// premises splits a goal's question into the properties that it takes as given, and the rest.
func (s *Spec) premises(g *Goal) (given []*logic.Formula, rest *logic.Formula) {
	isProperty := s.propertiesByFormula()
	var others []*logic.Formula
	split := func(premise *logic.Formula) {
		logic.Visit(premise, func(f *logic.Formula) bool {
			if isProperty[f.Digest] != nil {
				given = append(given, f)
				return false
			}
			if f.Op != logic.OpAnd {
				others = append(others, f)
			}
			return f.Op == logic.OpAnd
		})
	}
	claim := g.formula
	if g.Kind == syntax.Trace {
		split(g.entry.Definition.Given)
		return given, logic.And(append(others, claim)...)
	}
	for ; claim.Op == logic.OpImplies; claim = claim.Args[1] {
		split(claim.Args[0])
	}
	return given, logic.And(append(others, logic.Not(claim))...)
}

func (s *Spec) indexProperties() map[logic.Digest]*static.Entry {
	byFormula := map[logic.Digest]*static.Entry{}
	for _, e := range slices.Backward(s.Properties(s.Root())) {
		if !e.Definition.Broken {
			byFormula[e.Definition.Formula.Digest] = e
		}
	}
	return byFormula
}

func (s *Spec) findUnsatCore(asker *inquiry.Asker, g *Goal) (found unsatCore) {
	given, rest := s.premises(g)
	members, minimal := asker.MinimalConflict(rest, asker.Assumptions, given)
	for _, member := range members {
		found.properties = append(found.properties, given[member].Digest)
	}
	found.minimal = minimal
	return found
}

func (s *Spec) entriesOf(found unsatCore) (entries []*static.Entry) {
	for _, digest := range found.properties {
		if e := s.propertiesByFormula()[digest]; e != nil {
			entries = append(entries, e)
		}
	}
	return entries
}

func (p *progress) forbidden(e *static.Entry, o *outcome) static.Finding {
	at, name, by := static.NameSite(e.Decl), render.Code(e.Name.Text), p.entriesOf(o.found().unsatCore)
	switch {
	case len(by) > 0:
		f := static.NewFinding(at, "unsatisfiable", "The scenario %s cannot happen: it is forbidden by %s%s.",
			name, render.List(namesOf(by)), p.givenAssumptions())
		return notingEach(f, by, nil, "%s forbids it.")
	case o.found().unsatCore.minimal:
		return static.NewFinding(at, "unsatisfiable", "The scenario %s cannot happen, whatever the properties say.", name)
	}
	return static.NewFinding(at, "unsatisfiable", "The scenario %s cannot happen.", name)
}
