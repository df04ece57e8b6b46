package solver

import (
	"encoding/binary"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/arith"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// numbers are atoms about numeric cells. They are checked only once SAT has a model, and each conflict becomes a clause.
type numbers struct {
	circuit   *circuit
	cells     []cell
	variables map[cell]int
	atoms     []numericAtom
	byKey     map[string]sat.Lit
}

type numericAtom struct {
	arith.Constraint
	lit sat.Lit
}

type multiple struct {
	cell   cell
	factor int
}

func newNumbers(c *circuit) numbers {
	return numbers{circuit: c, variables: map[cell]int{}, byKey: map[string]sat.Lit{}}
}

func (n *numbers) termsOf(parts []multiple) (terms []arith.Term) {
	for _, part := range parts {
		variable, known := n.variables[part.cell]
		if !known {
			variable = len(n.cells)
			n.variables[part.cell], n.cells = variable, append(n.cells, part.cell)
		}
		at, found := slices.BinarySearchFunc(terms, variable, func(t arith.Term, v int) int { return t.Variable - v })
		if !found {
			terms = slices.Insert(terms, at, arith.Term{Variable: variable})
		}
		terms[at].Factor += part.factor
	}
	return slices.DeleteFunc(terms, func(t arith.Term) bool { return t.Factor == 0 })
}

// compare says that a sum with a constant stands in a relation to 0.
func (n *numbers) compare(parts []multiple, op logic.Op, constant *big.Rat) sat.Lit {
	terms := n.termsOf(parts)
	if len(terms) == 0 {
		return signed(sat.True, !op.Accepts(constant.Sign()))
	}
	below := arith.Constraint{Terms: terms, Bound: new(big.Rat).Neg(constant), Strict: !op.Accepts(0)}
	above := below.Negated()
	above.Strict = below.Strict
	switch {
	case op == logic.OpEqual:
		return n.circuit.all(n.atom(below), n.atom(above))
	case op == logic.OpNotEqual:
		return n.circuit.any(n.atom(above), n.atom(below))
	case op.Accepts(-1):
		return n.atom(below)
	}
	return n.atom(above)
}

func keyOf(c arith.Constraint) string {
	key := []byte(c.Bound.RatString() + "<")
	if !c.Strict {
		key[len(key)-1] = '='
	}
	for _, term := range c.Terms {
		key = binary.AppendVarint(binary.AppendVarint(key, int64(term.Variable)), int64(term.Factor))
	}
	return string(key)
}

func (n *numbers) atom(c arith.Constraint) sat.Lit {
	key := keyOf(c)
	lit, known := n.byKey[key]
	if known {
		return lit
	}
	lit = n.circuit.fresh()
	n.circuit.meter.Spend(100)
	n.circuit.meter.Hold(250)
	n.byKey[key], n.atoms = lit, append(n.atoms, numericAtom{c, lit})
	if opposite, exists := n.byKey[keyOf(c.Negated())]; exists {
		n.circuit.exclude(lit, opposite)
	}
	return lit
}

func (n *numbers) neverFalls(before, after cell) {
	n.circuit.Add(n.compare([]multiple{{before, 1}, {after, -1}}, logic.OpAtMost, new(big.Rat)))
}

func (n *numbers) asserted() (s arith.System, lits []sat.Lit) {
	s = arith.System{Variables: len(n.cells), Spend: n.circuit.meter.Spend}
	for _, a := range n.atoms {
		if n.circuit.Value(a.lit) {
			s.Constraints, lits = append(s.Constraints, a.Constraint), append(lits, a.lit)
		}
	}
	return s, lits
}

// conflicts returns clauses that the model breaks. Several at a time save rounds.
func (n *numbers) conflicts() (clauses [][]sat.Lit) {
	const most = 8
	s, lits := n.asserted()
	for conflict := s.Conflict(); conflict != nil && len(clauses) < most; conflict = s.Conflict() {
		var clause []sat.Lit
		for _, index := range conflict {
			clause = append(clause, lits[index].Not())
		}
		clauses = append(clauses, clause)
		latest := slices.Max(conflict)
		s.Constraints, lits = slices.Delete(s.Constraints, latest, latest+1), slices.Delete(lits, latest, latest+1)
	}
	return clauses
}

// choose gives each cell a value, for a model without conflicts, and reports whether it could.
func (n *numbers) choose(clock string, write func(cell, string)) bool {
	s, _ := n.asserted()
	values := s.Solution(func(variable int) int64 {
		if attribute := n.cells[variable].attribute; attribute == clock || strings.HasPrefix(attribute, shareMark) {
			return 0
		}
		return 1
	})
	for variable, value := range values {
		write(n.cells[variable], logic.Constant(value).Name)
	}
	return len(values) == len(n.cells)
}
