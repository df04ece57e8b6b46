package arith

import (
	"cmp"
	"maps"
	"math/big"
	"slices"
)

// tableau is the general simplex of Dutertre and de Moura, with Bland's rule. After the variables
// comes a slack for each constraint, which stands for its sum. Only slacks have bounds.
type tableau struct {
	System
	rows  []row // by variable; nil for one that is not basic
	value []quantity
}

type row map[int]*big.Rat

// quantity is a rational and a multiple of an infinitesimal, which makes strict bounds exact.
type quantity struct{ real, tiny *big.Rat }

func (q quantity) compare(other quantity) int {
	return cmp.Or(q.real.Cmp(other.real), q.tiny.Cmp(other.tiny))
}

func (q quantity) plus(factor *big.Rat, other quantity) quantity {
	return quantity{addProduct(q.real, factor, other.real), addProduct(q.tiny, factor, other.tiny)}
}

func addProduct(sum, a, b *big.Rat) *big.Rat {
	product := new(big.Rat).Mul(a, b)
	if sum == nil {
		return product
	}
	return product.Add(product, sum)
}

func newTableau(s System) *tableau {
	t := &tableau{System: s, rows: make([]row, s.Variables)}
	for _, c := range s.Constraints {
		sum := row{}
		for _, term := range c.Terms {
			sum[term.Variable] = big.NewRat(int64(term.Factor), 1)
		}
		t.rows = append(t.rows, sum)
	}
	t.value = slices.Repeat([]quantity{{new(big.Rat), new(big.Rat)}}, len(t.rows))
	return t
}

func (t *tableau) bound(slack int) quantity {
	c := t.Constraints[slack-t.Variables]
	if c.Strict {
		return quantity{c.Bound, big.NewRat(-1, 1)}
	}
	return quantity{c.Bound, new(big.Rat)}
}

func (t *tableau) conflict() []int {
	for {
		violated := t.Variables
		for violated < len(t.rows) && (t.rows[violated] == nil || t.value[violated].compare(t.bound(violated)) <= 0) {
			violated++
		}
		t.Spend(10 * len(t.rows))
		if violated == len(t.rows) {
			return nil
		}
		columns := slices.Sorted(maps.Keys(t.rows[violated]))
		entering := slices.IndexFunc(columns, func(v int) bool {
			return v < t.Variables || t.rows[violated][v].Sign() > 0 || t.value[v].compare(t.bound(v)) < 0
		})
		if entering >= 0 {
			t.pivot(violated, columns[entering])
			continue
		}
		conflict := append(columns, violated)
		for i := range conflict {
			conflict[i] -= t.Variables
		}
		return conflict
	}
}

// pivot brings a basic slack to its bound, and solves its row for another variable.
func (t *tableau) pivot(leaving, entering int) {
	old := t.rows[leaving]
	inverse := new(big.Rat).Inv(old[entering])
	excess := t.bound(leaving).plus(big.NewRat(-1, 1), t.value[leaving])
	change := quantity{}.plus(inverse, excess)
	solved := row{leaving: inverse}
	for v, factor := range old {
		if v != entering {
			solved[v] = new(big.Rat).Neg(addProduct(nil, factor, inverse))
		}
	}
	t.rows[leaving], t.value[leaving] = nil, t.bound(leaving)
	t.value[entering] = t.value[entering].plus(big.NewRat(1, 1), change)
	for basic, sum := range t.rows {
		factor := sum[entering]
		if factor == nil {
			continue
		}
		t.value[basic] = t.value[basic].plus(factor, change)
		delete(sum, entering)
		for v, inner := range solved {
			sum[v] = addProduct(sum[v], factor, inner)
			if sum[v].Sign() == 0 {
				delete(sum, v)
			}
		}
		t.Spend(40 * (2 + len(solved)))
	}
	t.rows[entering] = solved
}
