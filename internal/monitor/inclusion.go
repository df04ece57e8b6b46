package monitor

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

type signedCube struct {
	cube
	sign int64
}

// product is a conjunction whose positions are added to a total, or taken from it.
type product struct {
	literals []*logic.Formula
	sign     int64
}

// minusBoth returns what to add to two totals, so that no position counts twice.
func minusBoth(as, bs []product) (products []product) {
	for _, a := range as {
		for _, b := range bs {
			isShared := func(literal *logic.Formula) bool {
				return slices.ContainsFunc(a.literals, func(other *logic.Formula) bool { return other.Digest == literal.Digest })
			}
			products = append(products, product{slices.Concat(a.literals, slices.DeleteFunc(slices.Clone(b.literals), isShared)), -a.sign * b.sign})
		}
	}
	return products
}

// mostLists bounds the products, which each `|` and `!=` doubles.
const mostLists = 64

// inclusionExclusion writes a formula as lists that are added and subtracted, or returns nil.
func (m *Monitor) inclusionExclusion(f *logic.Formula) (plan []signedCube) {
	var union []product
	for _, literals := range (splitter{}).split(f, true) {
		own := []product{{slices.DeleteFunc(slices.Clone(literals), m.isExclusion), 1}}
		for _, literal := range literals {
			if m.isExclusion(literal) && len(own) <= mostLists {
				own = append(own, minusBoth(own, []product{{[]*logic.Formula{logic.Signed(literal, false)}, 1}})...)
			}
		}
		union = slices.Concat(union, own, minusBoth(union, own))
		if len(union) > mostLists {
			return nil
		}
	}
	for _, p := range union {
		c := newCube(m.log.Order, p.literals)
		if len(c.rest) > 0 || c.choice != nil && !c.choice.isDisjoint {
			return nil
		}
		plan = append(plan, signedCube{c, p.sign})
	}
	return plan
}

// isExclusion reports whether a literal is the negation of one that chooses a list.
func (m *Monitor) isExclusion(literal *logic.Formula) bool {
	if literal.IsClosed() || isFixed(literal) {
		return false
	}
	p, isProbe := newProbe(m.log.Order, literal)
	return isProbe && p.relation == logic.Different || literal.Op == logic.OpNot && literal.Args[0].Op == logic.OpIn
}
