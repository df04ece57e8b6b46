package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/proof"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/internal/solver/refutation"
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

// findUnsatCore is given the asserts that the goal had as lemmas.
func (s *Spec) findUnsatCore(asker *inquiry.Asker, index int, lemmas []int) (found unsatCore) {
	given, rest := s.premises(&s.goals[index])
	var members []int
	switch used, usedLemmas, isProved := s.usedByInstances(asker, index, lemmas); {
	case isProved && usedLemmas == nil:
		given = used
		members, found.minimal = asker.Narrow(rest, given)
	case isProved || len(lemmas) > 0:
		return s.coreThroughLemmas(asker, used, usedLemmas, lemmas)
	default:
		members, found.minimal = asker.MinimalConflict(rest, asker.Assumptions, given)
	}
	for _, member := range members {
		found.properties = append(found.properties, given[member].Digest)
	}
	return found
}

// usedByInstances returns the properties and lemmas that a proof by instances uses. If there is none, it returns them all.
func (s *Spec) usedByInstances(asker *inquiry.Asker, index int, lemmas []int) (given []*logic.Formula, used []int, isProved bool) {
	properties := s.givenProperties(&s.goals[index])
	if !s.isExtended(&s.goals[index]) || s.MoreEvents {
		return formulas(properties), lemmas, false
	}
	premises := s.premisesOfClaim(index, properties, lemmas)
	const turns = 3 * inquiry.EasyTurns // it is seldom found later, and the verdict is known already
	limits := refutation.Limits{Turns: turns, Memory: asker.MemoryLimit}
	refuted, err := refutation.Find(asker.Context, asker.Vocabulary, proof.Formulas(premises), limits)
	if err != nil {
		return formulas(properties), lemmas, false
	}
	for _, at := range refuted.Premises() {
		at -= len(s.Assumptions)
		switch {
		case at >= 0 && at < len(properties):
			given = append(given, properties[at].Definition.Formula)
		case at >= len(properties) && at < len(properties)+len(lemmas):
			used = append(used, lemmas[at-len(properties)])
		}
	}
	return given, used, true
}

// coreThroughLemmas adds what the lemmas that were used rest on. Each of those had the ones before it.
func (s *Spec) coreThroughLemmas(asker *inquiry.Asker, given []*logic.Formula, used, lemmas []int) (found unsatCore) {
	needed := map[logic.Digest]bool{}
	for _, f := range given {
		needed[f.Digest] = true
	}
	for _, lemma := range used {
		earlier := slices.DeleteFunc(slices.Clone(lemmas[:slices.Index(lemmas, lemma)]), func(i int) bool {
			return !s.claims()[i].Serves(s.claims()[lemma])
		})
		for _, digest := range s.findUnsatCore(asker, lemma, earlier).properties {
			needed[digest] = true
		}
	}
	for _, e := range s.Properties(s.Root()) {
		if !e.Definition.Broken && needed[e.Definition.Formula.Digest] {
			found.properties = append(found.properties, e.Definition.Formula.Digest)
			delete(needed, e.Definition.Formula.Digest)
		}
	}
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
