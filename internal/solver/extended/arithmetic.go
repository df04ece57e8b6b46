package extended

import (
	"encoding/binary"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/extended/arith"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// arithmetic is the theory of atoms about numeric cells. They are checked only once SAT has a model, and each conflict becomes a clause.
type arithmetic struct {
	circuit   *encode.Circuit
	cells     []encode.Cell
	variables map[encode.Cell]int
	atoms     []numericAtom
	byKey     map[string]sat.Lit
}

type numericAtom struct {
	arith.Constraint
	lit sat.Lit
}

type multiple struct {
	cell   encode.Cell
	factor int
}

func newArithmetic(c *encode.Circuit) arithmetic {
	return arithmetic{circuit: c, variables: map[encode.Cell]int{}, byKey: map[string]sat.Lit{}}
}

func (n *arithmetic) termsOf(parts []multiple) (terms []arith.Term) {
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
func (n *arithmetic) compare(parts []multiple, op logic.Op, constant *big.Rat) sat.Lit {
	terms := n.termsOf(parts)
	if len(terms) == 0 {
		return encode.Signed(sat.True, !op.Accepts(constant.Sign()))
	}
	below := arith.Constraint{Terms: terms, Bound: new(big.Rat).Neg(constant), Strict: !op.Accepts(0)}
	above := below.Negated()
	above.Strict = below.Strict
	relation := logic.RelationOf(op)
	switch {
	case relation.IsOneSided() && relation.Has(logic.Less):
		return n.atom(below)
	case relation.IsOneSided():
		return n.atom(above)
	case relation.Has(logic.Same):
		return n.circuit.All(n.atom(below), n.atom(above))
	}
	return n.circuit.Any(n.atom(above), n.atom(below))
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

func (n *arithmetic) atom(c arith.Constraint) sat.Lit {
	key := keyOf(c)
	lit, known := n.byKey[key]
	if known {
		return lit
	}
	lit = n.circuit.Fresh()
	n.circuit.Meter.Spend(100)
	n.circuit.Meter.Hold(250)
	n.byKey[key], n.atoms = lit, append(n.atoms, numericAtom{c, lit})
	if opposite, exists := n.byKey[keyOf(c.Negated())]; exists {
		n.circuit.Exclude(lit, opposite)
	}
	return lit
}

func (n *arithmetic) neverFalls(before, after encode.Cell) {
	n.circuit.Add(n.compare([]multiple{{before, 1}, {after, -1}}, logic.OpAtMost, new(big.Rat)))
}

func (n *arithmetic) asserted() (s arith.System, lits []sat.Lit) {
	s = arith.System{Variables: len(n.cells), Spend: n.circuit.Meter.Spend}
	for _, a := range n.atoms {
		if n.circuit.Value(a.lit) {
			s.Constraints, lits = append(s.Constraints, a.Constraint), append(lits, a.lit)
		}
	}
	return s, lits
}

// mostConflicts at a time save rounds of the SAT solver, and more would mostly repeat each other.
const mostConflicts = 8

// conflicts returns clauses that the model breaks.
func (n *arithmetic) conflicts() (clauses [][]sat.Lit) {
	s, lits := n.asserted()
	for conflict := s.Conflict(); conflict != nil && len(clauses) < mostConflicts; conflict = s.Conflict() {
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
func (n *arithmetic) choose(clock string, write func(encode.Cell, string)) bool {
	s, _ := n.asserted()
	values := s.Solution(func(variable int) int64 {
		if attribute := n.cells[variable].Attribute; attribute == clock || strings.HasPrefix(attribute, shareMark) {
			return 0
		}
		return 1
	})
	for variable, value := range values {
		write(n.cells[variable], logic.Constant(value).Name)
	}
	return len(values) == len(n.cells)
}
