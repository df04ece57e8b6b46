package smt

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// The incremental simplex of Dutertre and de Moura, with Bland's rule. An atom is a bound on a variable or on a
// slack, which stands for a sum. Going back only loosens bounds, so the tableau and the values stay.

// Term is a multiple of a variable.
type Term struct {
	Variable Real
	Factor   rational.Number
}

// row is a sum, sorted by variable.
type row []Term

func (r row) factorOf(v Real) rational.Number {
	for _, term := range r {
		if term.Variable == v {
			return term.Factor
		}
	}
	return rational.Number{}
}

// plus appends r + factor × other to a row.
func (r row) plus(factor rational.Number, other, sum row) row {
	for len(r) > 0 || len(other) > 0 {
		switch {
		case len(other) == 0 || len(r) > 0 && r[0].Variable < other[0].Variable:
			sum, r = append(sum, r[0]), r[1:]
		case len(r) == 0 || other[0].Variable < r[0].Variable:
			sum, other = append(sum, Term{other[0].Variable, factor.Mul(other[0].Factor)}), other[1:]
		default:
			if total := r[0].Factor.Add(factor.Mul(other[0].Factor)); total.Sign() != 0 {
				sum = append(sum, Term{r[0].Variable, total})
			}
			r, other = r[1:], other[1:]
		}
	}
	return sum
}

// side is lower or upper.
type side uint8

const (
	lower side = iota
	upper
)

// exceeds reports whether a value is beyond a limit on that side.
func (s side) exceeds(value, limit rational.Quantity) bool {
	if s == upper {
		return value.Cmp(limit) > 0
	}
	return value.Cmp(limit) < 0
}

// bound is absent if its literal is sat.True.
type bound struct {
	variable Real
	side     side
	limit    rational.Quantity
	lit      sat.Lit
}

type column struct {
	value   rational.Quantity
	bounds  [2]bound
	isBasic bool
	row     row    // of a basic variable
	users   []Real // of any other: the rows that have it
	suspect bool
}

type simplex struct {
	meter    *budget.Meter
	columns  []column
	replaced []bound
	suspects []Real // the basic variables that may be out of bounds
	scratch  row
}

var one = rational.Whole(1)

func (t *simplex) newVariable() Real {
	t.columns = append(t.columns, column{})
	return Real(len(t.columns) - 1)
}

func (t *simplex) newSlack(sum row) Real {
	slack := t.newVariable()
	var definition row
	var value rational.Quantity
	for _, term := range sum {
		c := &t.columns[term.Variable]
		value = value.Plus(term.Factor, c.value)
		if c.isBasic {
			definition = definition.plus(term.Factor, c.row, nil)
		} else {
			definition = definition.plus(one, row{term}, nil)
		}
	}
	t.columns[slack].value, t.columns[slack].isBasic = value, true
	t.setRow(slack, definition)
	return slack
}

// setRow copies a row in, and keeps the lists of users right.
func (t *simplex) setRow(basic Real, r row) {
	old := t.columns[basic].row
	t.meter.Spend(4 * (len(old) + len(r)))
	const bytesPerTerm = 32
	t.meter.Hold(bytesPerTerm * (len(r) - len(old)))
	for rest := r; len(old) > 0 || len(rest) > 0; {
		switch {
		case len(rest) == 0 || len(old) > 0 && old[0].Variable < rest[0].Variable:
			users := t.columns[old[0].Variable].users
			users[slices.Index(users, basic)] = users[len(users)-1]
			t.columns[old[0].Variable].users, old = users[:len(users)-1], old[1:]
		case len(old) == 0 || rest[0].Variable < old[0].Variable:
			t.columns[rest[0].Variable].users = append(t.columns[rest[0].Variable].users, basic)
			rest = rest[1:]
		default:
			old, rest = old[1:], rest[1:]
		}
	}
	t.columns[basic].row = append(t.columns[basic].row[:0], r...)
}

// assert returns a conflict with the opposite bound, and then changes nothing. Others are left to check.
func (t *simplex) assert(b bound) []sat.Lit {
	c := &t.columns[b.variable]
	if opposite := c.bounds[1-b.side]; opposite.lit != sat.True && b.side.exceeds(opposite.limit, b.limit) {
		return []sat.Lit{b.lit, opposite.lit}
	}
	old := c.bounds[b.side]
	t.replaced = append(t.replaced, old)
	if old.lit != sat.True && !b.side.exceeds(old.limit, b.limit) {
		return nil
	}
	c.bounds[b.side] = b
	switch {
	case !b.side.exceeds(c.value, b.limit):
	case c.isBasic:
		t.suspect(b.variable)
	default:
		t.move(b.variable, b.limit.Plus(one.Neg(), c.value))
	}
	return nil
}

func (t *simplex) retract(b bound) {
	t.columns[b.variable].bounds[b.side] = t.replaced[len(t.replaced)-1]
	t.replaced = t.replaced[:len(t.replaced)-1]
}

func (t *simplex) suspect(v Real) {
	if !t.columns[v].suspect {
		t.columns[v].suspect = true
		t.suspects = append(t.suspects, v)
	}
}

// move changes the value of a variable that is not basic.
func (t *simplex) move(v Real, by rational.Quantity) {
	c := &t.columns[v]
	c.value = c.value.Plus(one, by)
	for _, basic := range c.users {
		user := &t.columns[basic]
		user.value = user.value.Plus(user.row.factorOf(v), by)
		t.suspect(basic)
	}
	t.meter.Spend(6 * len(c.users))
}

// violated returns the bound that the first variable out of bounds breaks.
func (t *simplex) violated() (first bound, found bool) {
	t.meter.Spend(2 * len(t.suspects))
	t.suspects = slices.DeleteFunc(t.suspects, func(v Real) bool {
		c := &t.columns[v]
		c.suspect = false
		for _, b := range c.bounds {
			if b.lit == sat.True || !b.side.exceeds(c.value, b.limit) {
				continue
			}
			c.suspect = true
			if !found || v < first.variable {
				first, found = b, true
			}
		}
		return !c.suspect
	})
	return first, found
}

// check brings all variables within their bounds, or returns a conflict.
func (t *simplex) check() []sat.Lit {
	// Pivots on short columns keep the tableau sparse, but only Bland's rule is sure to end.
	const freePivots = 50
	for pivots := 0; ; pivots++ {
		broken, found := t.violated()
		if !found {
			return nil
		}
		conflict, entering := []sat.Lit{broken.lit}, Real(-1)
		for _, term := range t.columns[broken.variable].row {
			c, towards := &t.columns[term.Variable], broken.side
			if term.Factor.Sign() > 0 {
				towards = 1 - towards
			}
			switch b := c.bounds[towards]; {
			case b.lit != sat.True && b.limit == c.value:
				conflict = append(conflict, b.lit)
			case entering < 0, pivots < freePivots && len(c.users) < len(t.columns[entering].users):
				entering = term.Variable
			}
		}
		if entering < 0 {
			return conflict
		}
		t.pivot(broken, entering)
	}
}

// pivot brings a basic variable to its bound, and solves its row for another.
func (t *simplex) pivot(broken bound, entering Real) {
	leaving := &t.columns[broken.variable]
	inverse := one.Div(leaving.row.factorOf(entering))
	t.move(entering, rational.Quantity{}.Plus(inverse, broken.limit.Plus(one.Neg(), leaving.value)))
	// This sum is 0, and has the entering variable with the factor -1.
	zero := row{{broken.variable, inverse}}.plus(inverse.Neg(), leaving.row, nil)
	t.setRow(broken.variable, nil)
	for _, basic := range slices.Clone(t.columns[entering].users) {
		r := t.columns[basic].row
		t.scratch = r.plus(r.factorOf(entering), zero, t.scratch[:0])
		t.setRow(basic, t.scratch)
	}
	leaving.isBasic, t.columns[entering].isBasic = false, true
	t.setRow(entering, slices.DeleteFunc(zero, func(term Term) bool { return term.Variable == entering }))
	t.suspect(entering)
}
