package smt

import (
	"cmp"

	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// The values of the last model, which last until a clause or an atom is added.

// RankOrder returns a linear order that keeps the true atoms. Two ranks are level only if those make them so.
func (s *Solver) RankOrder() func(a, b Rank) int {
	component := s.ranks.components()
	return func(a, b Rank) int {
		return cmp.Or(cmp.Compare(s.ranks.values[a].tiny, s.ranks.values[b].tiny), cmp.Compare(component[a], component[b]))
	}
}

// Class returns a text that is the same for all that the true atoms make equal: their constant, if they have one.
func (s *Solver) Class(t Text) Text {
	leader := s.texts.leader(t)
	if constant := s.texts.members[leader].constant; constant != noConstant {
		return constant
	}
	return leader
}

// MayEqual reports whether the true atoms allow two texts to be equal.
func (s *Solver) MayEqual(a, b Text) bool {
	a, b = s.texts.leader(a), s.texts.leader(b)
	near, _, _ := s.texts.obstacle(a, b)
	return a == b || near == noConstant
}

// OffsetValue returns the value of a variable.
func (s *Solver) OffsetValue(o Offset) rational.Quantity {
	value, origin := s.offsets.values[o], s.offsets.values[Origin]
	return rational.Quantity{Real: rational.Whole(value.steps - origin.steps).Div(s.grid), Tiny: rational.Whole(value.tiny - origin.tiny)}
}

// RealValue returns the value of a variable.
func (s *Solver) RealValue(r Real) rational.Quantity { return s.reals.columns[r].value }
