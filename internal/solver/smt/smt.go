// Package smt puts four theories beside the SAT solver: the order of positions, equality of texts, differences of
// numbers, and linear arithmetic. They share no variables, so each checks its own atoms as they become true.
//
// An atom's literal implies its meaning, but not conversely: one that is false says nothing.
package smt

import (
	"encoding/binary"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

type (
	// Rank is a place in a linear order.
	Rank int32
	// Text is a value that is only equal to others, or not.
	Text int32
	// Offset is a number that is only compared with a constant, or with one other offset plus a constant.
	Offset int32
	// Real is any number.
	Real int32
)

// Origin is the offset whose value is 0.
const Origin Offset = 0

type atomKind uint8

const (
	noAtom atomKind = iota
	rankAtom
	offsetAtom
	sameAtom
	apartAtom
	boundAtom
)

// atom is comparable, so that each has one literal.
type atom struct {
	kind   atomKind
	side   side
	a, b   int32
	weight length
	limit  rational.Quantity
}

type assertion struct {
	index int // in the trail
	lit   sat.Lit
}

// Solver is a SAT solver with theories. It panics with [rational.ErrOverflow] if an offset outgrows a machine word.
type Solver struct {
	*sat.Solver
	meter *budget.Meter
	grid  rational.Number

	ranks, offsets differences
	texts          equality
	reals          simplex

	lits     map[atom]sat.Lit
	atoms    []atom
	atomOf   []int32 // by variable: its place in atoms, where 0 is none
	slacks   map[string]Real
	asserted []assertion
}

// New returns a solver without clauses. Each constant that offsets are compared with must be a multiple of 1/grid.
func New(meter *budget.Meter, grid int64) *Solver {
	s := &Solver{Solver: sat.New(meter), meter: meter, grid: rational.Whole(grid), lits: map[atom]sat.Lit{}, slacks: map[string]Real{}}
	s.ranks.meter, s.offsets.meter, s.texts.meter, s.reals.meter = meter, meter, meter, meter
	s.atoms = make([]atom, 1)
	s.offsets.newNode()
	s.SetTheory((*theories)(s))
	return s
}

// NewRank returns a new variable.
func (s *Solver) NewRank() Rank { return Rank(s.ranks.newNode()) }

// NewText returns a new variable, or a constant that differs from all others.
func (s *Solver) NewText(isConstant bool) Text { return s.texts.newText(isConstant) }

// NewOffset returns a new variable.
func (s *Solver) NewOffset() Offset { return Offset(s.offsets.newNode()) }

// NewReal returns a new variable.
func (s *Solver) NewReal() Real { return s.reals.newVariable() }

func truth(holds bool) sat.Lit {
	if holds {
		return sat.True
	}
	return sat.False
}

// tinyOf is the number of infinitesimals by which a bound is tighter than its constant.
func tinyOf(strict bool) int64 {
	if strict {
		return -1
	}
	return 0
}

// Before says a <= b, or a < b.
func (s *Solver) Before(a, b Rank, strict bool) sat.Lit {
	return s.difference(rankAtom, int32(a), int32(b), 0, strict)
}

// Within says a - b <= limit, or a - b < limit.
func (s *Solver) Within(a, b Offset, limit rational.Number, strict bool) sat.Lit {
	steps := limit.Mul(s.grid)
	if !steps.IsWhole() {
		panic("a constant is off the grid")
	}
	if max(steps.Numerator(), -steps.Numerator()) > longest {
		panic(rational.ErrOverflow)
	}
	return s.difference(offsetAtom, int32(a), int32(b), steps.Numerator(), strict)
}

func (s *Solver) difference(kind atomKind, a, b int32, steps int64, strict bool) sat.Lit {
	weight := length{steps, tinyOf(strict)}
	if a == b {
		return truth(!weight.less(length{}))
	}
	opposite := atom{kind: kind, a: b, b: a, weight: length{-steps, tinyOf(!strict)}}
	alsoStrict := atom{kind: kind, a: b, b: a, weight: length{-steps, tinyOf(true)}}
	if !strict {
		return s.literal(atom{kind: kind, a: a, b: b, weight: weight}, opposite)
	}
	return s.literal(atom{kind: kind, a: a, b: b, weight: weight}, opposite, alsoStrict)
}

// Same says that two texts are equal, or that they differ.
func (s *Solver) Same(a, b Text, differ bool) sat.Lit {
	switch {
	case a == b:
		return truth(!differ)
	case s.texts.isConstant(a) && s.texts.isConstant(b):
		return truth(differ)
	}
	same := atom{kind: sameAtom, a: int32(min(a, b)), b: int32(max(a, b))}
	apart := same
	apart.kind = apartAtom
	if differ {
		return s.literal(apart, same)
	}
	return s.literal(same, apart)
}

// AtMost says that a sum is at most a limit, or less.
func (s *Solver) AtMost(terms []Term, limit rational.Number, strict bool) sat.Lit {
	var sum row
	for _, term := range terms {
		sum = sum.plus(one, row{term}, nil)
	}
	sum = slices.DeleteFunc(sum, func(term Term) bool { return term.Factor.Sign() == 0 })
	if len(sum) == 0 {
		return truth(limit.Sign() > 0 || limit.Sign() == 0 && !strict)
	}
	scale := one.Div(sum[0].Factor)
	a := atom{kind: boundAtom, side: upper, a: int32(s.variableOf(row{}.plus(scale, sum, nil)))}
	sign := rational.Whole(int64(scale.Sign()))
	if scale.Sign() < 0 {
		a.side = lower
	}
	a.limit = rational.Quantity{Real: limit.Mul(scale), Tiny: sign.Mul(rational.Whole(tinyOf(strict)))}
	opposite := a
	opposite.side, opposite.limit.Tiny = 1-a.side, a.limit.Tiny.Add(sign)
	return s.literal(a, opposite)
}

// variableOf is given a sum whose first factor is 1.
func (s *Solver) variableOf(sum row) Real {
	if len(sum) == 1 {
		return sum[0].Variable
	}
	var key []byte
	for _, term := range sum {
		key = term.Factor.Append(binary.AppendVarint(key, int64(term.Variable)))
	}
	slack, known := s.slacks[string(key)]
	if !known {
		slack = s.reals.newSlack(sum)
		s.slacks[string(key)] = slack
	}
	return slack
}

// literal returns that of an atom. Clauses against its opposites save the theory a conflict for each.
func (s *Solver) literal(a atom, opposites ...atom) sat.Lit {
	s.meter.Spend(8)
	lit, known := s.lits[a]
	if known {
		return lit
	}
	const bytesPerAtom = 250
	s.meter.Hold(bytesPerAtom)
	s.meter.Spend(50)
	lit = s.NewLit()
	s.lits[a] = lit
	for len(s.atomOf) <= lit.Var() {
		s.atomOf = append(s.atomOf, 0)
	}
	s.atomOf[lit.Var()] = int32(len(s.atoms))
	s.atoms = append(s.atoms, a)
	for _, opposite := range opposites {
		if other, exists := s.lits[opposite]; exists {
			s.Add(lit.Not(), other.Not())
		}
	}
	return lit
}

// theories is the solver as the SAT solver sees it.
type theories Solver

func (t *theories) Assert(trail []sat.Lit, from int) []sat.Lit {
	for index := from; index < len(trail); index++ {
		lit := trail[index]
		if lit.Negative() || lit.Var() >= len(t.atomOf) || t.atomOf[lit.Var()] == 0 {
			continue
		}
		if conflict := t.assert(lit); conflict != nil {
			return conflict
		}
		t.asserted = append(t.asserted, assertion{index, lit})
	}
	return t.reals.check()
}

func (a *atom) edge(lit sat.Lit) edge { return edge{from: a.b, to: a.a, weight: a.weight, lit: lit} }

func (a *atom) bound(lit sat.Lit) bound { return bound{Real(a.a), a.side, a.limit, lit} }

func (t *theories) assert(lit sat.Lit) []sat.Lit {
	t.meter.Spend(3)
	switch a := &t.atoms[t.atomOf[lit.Var()]]; a.kind {
	case rankAtom:
		return t.ranks.assert(a.edge(lit))
	case offsetAtom:
		return t.offsets.assert(a.edge(lit))
	case sameAtom:
		return t.texts.assertSame(Text(a.a), Text(a.b), lit)
	case apartAtom:
		return t.texts.assertApart(Text(a.a), Text(a.b), lit)
	default:
		return t.reals.assert(a.bound(lit))
	}
}

func (t *theories) Retract(from int) {
	for len(t.asserted) > 0 && t.asserted[len(t.asserted)-1].index >= from {
		lit := t.asserted[len(t.asserted)-1].lit
		t.asserted = t.asserted[:len(t.asserted)-1]
		switch a := &t.atoms[t.atomOf[lit.Var()]]; a.kind {
		case rankAtom:
			t.ranks.retract(a.edge(lit))
		case offsetAtom:
			t.offsets.retract(a.edge(lit))
		case sameAtom:
			t.texts.retractSame(Text(a.a), Text(a.b))
		case apartAtom:
			t.texts.retractApart(Text(a.a), Text(a.b))
		default:
			t.reals.retract(a.bound(lit))
		}
	}
}
