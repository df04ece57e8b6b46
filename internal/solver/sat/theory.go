package sat

import (
	"cmp"
	"slices"
)

// Theory gives some variables a meaning. It hears only of those that become true, so an atom and its opposite are two variables.
type Theory interface {
	// Assert takes the literals of the trail from an index on. It returns true literals that cannot hold together, or nil.
	Assert(trail []Lit, from int) []Lit
	// Retract forgets all that it was told from an index of the trail on.
	Retract(from int)
}

// SetTheory must come before the first query.
func (s *Solver) SetTheory(theory Theory) { s.theory = theory }

// propagateAll is propagate, followed by the theory's check.
func (s *Solver) propagateAll() clauseRef {
	for {
		conflict := s.propagate()
		if conflict != noClause || s.theory == nil {
			return conflict
		}
		clash := s.theory.Assert(s.trail, s.told)
		s.told = len(s.trail)
		if clash == nil {
			return noClause
		}
		conflict = s.addTheoryConflict(clash)
		if conflict != noClause || s.broken {
			return conflict
		}
	}
}

// addTheoryConflict learns that some true literals exclude each other. It returns the clause, unless that has just one literal.
func (s *Solver) addTheoryConflict(clash []Lit) clauseRef {
	levelOf := func(lit Lit) int32 { return s.vars[lit.Var()].level }
	s.lemma = s.lemma[:0]
	for _, lit := range clash {
		if levelOf(lit) > 0 {
			s.lemma = append(s.lemma, lit.Not())
		}
	}
	slices.SortFunc(s.lemma, func(a, b Lit) int { return cmp.Or(cmp.Compare(levelOf(b), levelOf(a)), cmp.Compare(a, b)) })
	s.lemma = slices.Compact(s.lemma)
	switch len(s.lemma) {
	case 0:
		s.broken = true
		return noClause
	case 1:
		s.backtrack(0)
		s.assign(s.lemma[0], noClause)
		return noClause
	}
	s.backtrack(int(levelOf(s.lemma[0])))
	return s.store(s.lemma, s.glue())
}
