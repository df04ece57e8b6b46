package abstraction

import (
	"cmp"
	"math/big"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// inequality says that a sum is at most 0, or strictly less. Its terms are sorted, and none cancels out.
type inequality struct {
	logic.Linear
	strict bool
}

// byInequalities splits a numeric comparison into inequalities, and joins what each is translated to.
func byInequalities(comparison *logic.Formula, translate func(inequality) *logic.Formula) *logic.Formula {
	relation := logic.RelationOf(comparison.Op)
	below := combine(1, inequality{Linear: logic.Difference(comparison)}, 0, inequality{})
	below.strict = !relation.Has(logic.Same)
	above := below.negated()
	above.strict = below.strict
	switch {
	case !relation.IsOneSided():
		return logic.Junction(relation.Has(logic.Same), translate(below), translate(above))
	case relation.Has(logic.Less):
		return logic.Junction(true, translate(below))
	}
	return logic.Junction(true, translate(above))
}

// combine adds multiples of two inequalities, and divides by what their factors share.
func combine(times int, a inequality, and int, b inequality) inequality {
	sum := inequality{logic.Linear{Constant: new(big.Rat).Mul(a.Constant, big.NewRat(int64(times), 1))}, a.strict || b.strict}
	if and != 0 {
		sum.Constant.Add(sum.Constant, new(big.Rat).Mul(b.Constant, big.NewRat(int64(and), 1)))
	}
	add := func(factor int, terms []logic.Multiple) {
		for _, m := range terms {
			at, found := slices.BinarySearchFunc(sum.Terms, m, compareTerms)
			if !found {
				sum.Terms = slices.Insert(sum.Terms, at, logic.Multiple{Term: m.Term})
			}
			sum.Terms[at].Factor += factor * m.Factor
		}
	}
	add(times, a.Terms)
	add(and, b.Terms)
	sum.Terms = slices.DeleteFunc(sum.Terms, func(m logic.Multiple) bool { return m.Factor == 0 })
	divisor := 0
	for _, m := range sum.Terms {
		for rest := max(m.Factor, -m.Factor); rest != 0; {
			divisor, rest = rest, divisor%rest
		}
	}
	for i := range sum.Terms {
		sum.Terms[i].Factor /= divisor
	}
	if divisor > 1 {
		sum.Constant.Quo(sum.Constant, big.NewRat(int64(divisor), 1))
	}
	return sum
}

// compareTerms puts the constants last.
func compareTerms(a, b logic.Multiple) int {
	rank := func(term *logic.Formula) int {
		if isConstant(term) {
			return 1
		}
		return 0
	}
	return cmp.Or(rank(a.Term)-rank(b.Term), cmp.Compare(a.Term.Name, b.Term.Name), slices.Compare(a.Term.Names, b.Term.Names))
}

func (q inequality) negated() inequality {
	opposite := combine(-1, q, 0, inequality{})
	opposite.strict = !q.strict
	return opposite
}

func (q inequality) factorOf(term *logic.Formula) int {
	for _, m := range q.Terms {
		if m.Term.Digest == term.Digest {
			return m.Factor
		}
	}
	return 0
}

// resolve adds two inequalities so that a term cancels out, if they bound it from opposite sides.
func resolve(a, b inequality, term *logic.Formula) (sum inequality, ok bool) {
	inA, inB := a.factorOf(term), b.factorOf(term)
	if !a.isModest() || !b.isModest() || inA*inB >= 0 {
		return sum, false
	}
	sum = combine(max(inB, -inB), a, max(inA, -inA), b)
	return sum, sum.isModest()
}

// isModest keeps the products of factors far from overflowing, and the sums that can be derived few.
func (q inequality) isModest() bool {
	const largestFactor = 1000
	return !slices.ContainsFunc(q.Terms, func(m logic.Multiple) bool { return max(m.Factor, -m.Factor) > largestFactor })
}

// with puts another term in place of the first.
func (q inequality) with(term *logic.Formula) inequality {
	q.Terms = slices.Clone(q.Terms)
	q.Terms[0].Term = term
	return q
}

// direction names the terms with their factors.
func (q inequality) direction() (key string) {
	for _, m := range q.Terms {
		key += strconv.Itoa(m.Factor) + "*" + m.Term.Name + "\r"
	}
	return key
}

func (q inequality) op() logic.Op {
	if q.strict {
		return logic.OpLess
	}
	return logic.OpAtMost
}

func (q inequality) formula() *logic.Formula {
	if len(q.Terms) == 0 {
		return logic.Truth(q.op().Accepts(q.Constant.Sign()))
	}
	sum := logic.Constant(q.Constant)
	for _, m := range q.Terms {
		op := logic.OpPlus
		if m.Factor < 0 {
			op = logic.OpMinus
		}
		term := m.Term
		if size := max(m.Factor, -m.Factor); size != 1 {
			term = logic.New(logic.OpTimes, "", logic.Whole(size), term)
		}
		sum = logic.New(op, "", sum, term)
	}
	return logic.Compare(q.op(), sum, zero)
}

var zero = logic.Whole(0)
