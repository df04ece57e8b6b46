// Package arith decides linear constraints over the rationals, exactly. Differences of two variables,
// which times and most numbers come to, are a matter of shortest paths; the rest takes the simplex.
package arith

import (
	"math/big"
	"slices"
)

// Term is a multiple of a variable. Variables count from 0.
type Term struct{ Variable, Factor int }

// Constraint says that a sum is at most a bound, or strictly less. Its variables differ, and no factor is 0.
type Constraint struct {
	Terms  []Term
	Bound  *big.Rat
	Strict bool
}

// Negated returns the opposite constraint.
func (c Constraint) Negated() Constraint {
	terms := slices.Clone(c.Terms)
	for i := range terms {
		terms[i].Factor = -terms[i].Factor
	}
	return Constraint{terms, new(big.Rat).Neg(c.Bound), !c.Strict}
}

func (c Constraint) isDifference() bool {
	isUnit := func(n int) bool { return c.Terms[n].Factor*c.Terms[n].Factor == 1 }
	return len(c.Terms) == 1 && isUnit(0) || len(c.Terms) == 2 && isUnit(0) && c.Terms[0].Factor == -c.Terms[1].Factor
}

// System is constraints over so many variables. Spend hears of the work done.
type System struct {
	Variables   int
	Constraints []Constraint
	Spend       func(work int)
}

// Conflict returns the indices of some constraints that cannot hold together, or nil if all can.
func (s System) Conflict() []int {
	if cycle := s.graph(s.exactGrid()).negativeCycle(); cycle != nil || s.hasOnlyDifferences() {
		return cycle
	}
	return newTableau(s).conflict()
}

func (s System) hasOnlyDifferences() bool {
	return !slices.ContainsFunc(s.Constraints, func(c Constraint) bool { return !c.isDifference() })
}

// exactGrid returns how many steps a unit needs, for one step to stand for "strictly" in any cycle.
func (s System) exactGrid() *big.Int {
	grid := big.NewInt(1)
	for _, c := range s.Constraints {
		if !c.Bound.IsInt() {
			shared := new(big.Int).GCD(nil, nil, grid, c.Bound.Denom())
			grid.Mul(grid, shared.Quo(c.Bound.Denom(), shared))
		}
	}
	return grid.Mul(grid, big.NewInt(int64(s.Variables+1)))
}

// Solution returns decimal values for a system without a conflict: whole ones where it can, as near
// to the preferred ones as it can. It returns nil if it finds no decimals.
func (s System) Solution(preferred func(variable int) int64) []*big.Rat {
	if !s.hasOnlyDifferences() {
		var decimal bool
		s, decimal = s.withSumsFixed(preferred)
		if !decimal {
			return nil
		}
	}
	finest := s.exactGrid()
	// A power of ten has under four times the bits of the power of two that divides it.
	const bitsPerDigit = 4
	for grid := big.NewInt(1); grid.BitLen() < bitsPerDigit*(finest.BitLen()+1); grid = new(big.Int).Mul(grid, big.NewInt(10)) {
		if g := s.graph(grid); g.negativeCycle() == nil {
			return g.leastSolution(preferred)
		}
	}
	return nil
}

func atLeast(variable int, value *big.Rat) Constraint {
	return Constraint{Terms: []Term{{variable, -1}}, Bound: new(big.Rat).Neg(value)}
}

func (s System) with(more ...Constraint) System {
	s.Constraints = slices.Concat(s.Constraints, more)
	return s
}

// withSumsFixed gives a decimal to each variable of a constraint that is no difference, and returns the differences that are left.
func (s System) withSumsFixed(preferred func(int) int64) (rest System, decimal bool) {
	var variables []int
	var preferences []Constraint
	for _, c := range s.Constraints {
		for i := 0; !c.isDifference() && i < len(c.Terms); i++ {
			if v := c.Terms[i].Variable; !slices.Contains(variables, v) {
				variables, preferences = append(variables, v), append(preferences, atLeast(v, big.NewRat(preferred(v), 1)))
			}
		}
	}
	t := newTableau(s.with(preferences...))
	if t.conflict() != nil {
		t = newTableau(s)
		t.conflict()
	}
	s = t.System
	for _, v := range variables {
		fixedAt := func(value *big.Rat) System {
			return s.with(atLeast(v, value), Constraint{Terms: []Term{{v, 1}}, Bound: value})
		}
		if found := t.value[v]; found.real.IsInt() && found.tiny.Sign() == 0 {
			s = fixedAt(found.real)
			continue
		}
		decimal = false
		for candidate := range nearby(t.value[v].real) {
			t = newTableau(fixedAt(candidate))
			if t.conflict() == nil {
				s, decimal = t.System, true
				break
			}
		}
		if !decimal {
			return s, false
		}
	}
	s.Constraints = slices.DeleteFunc(slices.Clone(s.Constraints), func(c Constraint) bool { return !c.isDifference() })
	return s, true
}

// nearby lists ever finer decimals around a value.
func nearby(value *big.Rat) func(yield func(*big.Rat) bool) {
	const extraPlaces = 6 // a finer number would not help a reader
	return func(yield func(*big.Rat) bool) {
		places, _ := value.FloatPrec()
		grid := big.NewInt(1)
		for range places + extraPlaces {
			floor := new(big.Int).Mul(value.Num(), grid)
			floor.Div(floor, value.Denom())
			for _, offset := range []int64{0, 1, -1} {
				if !yield(new(big.Rat).SetFrac(new(big.Int).Add(floor, big.NewInt(offset)), grid)) {
					return
				}
			}
			grid.Mul(grid, big.NewInt(10))
		}
	}
}
