package ground

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/sat"
	"github.com/fltl-lang/fltl/internal/solver/smt"
)

// cell returns the variable of an attribute at a position, in the theory that the attribute belongs to.
func (s *Solver) cell(attribute *firstorder.Attribute, at Position) int32 {
	p := &s.positions[at]
	for len(p.cells) <= attribute.Index {
		p.cells = append(p.cells, 0)
	}
	switch cell := &p.cells[attribute.Index]; {
	case *cell > 0:
	case attribute.Role != firstorder.NumberValue:
		*cell = 1 + int32(s.NewText(false))
	case s.sorts.isOffset[attribute]:
		*cell = 1 + int32(s.NewOffset())
	default:
		*cell = 1 + int32(s.NewReal())
	}
	return p.cells[attribute.Index] - 1
}

func (s *Solver) text(attribute *firstorder.Attribute, at Position) smt.Text {
	if attribute.Role == firstorder.EventValue && s.positions[at].event != nil {
		attribute = s.positions[at].event
	}
	if !attribute.IsConstant() {
		return smt.Text(s.cell(attribute, at))
	}
	text, known := s.constants[attribute]
	if !known {
		text = s.NewText(true)
		s.constants[attribute], s.constantOf[text] = text, attribute
	}
	return text
}

// before also makes the clock keep the order.
func (s *Solver) before(a, b Position, strict bool) sat.Lit {
	first, second := &s.positions[a], &s.positions[b]
	differ := a != b && (s.Apart || first.event != nil && second.event != nil && first.event != second.event)
	lit := s.Before(first.rank, second.rank, strict || differ)
	if s.clock != nil && a != b && !s.timed[lit] {
		s.timed[lit] = true
		times := firstorder.Difference(firstorder.Cell{Attribute: s.clock, At: a}.Term(), firstorder.Cell{Attribute: s.clock, At: b}.Term())
		s.Add(lit.Not(), s.atMost(times, rational.Number{}, false))
	}
	return lit
}

func (s *Solver) linear(f firstorder.Formula) sat.Lit {
	sum := f.Sum()
	if f.Relation.IsOneSided() {
		return s.atMost(sum, f.Limit, !f.Relation.Has(logic.Same))
	}
	differ := !f.Relation.Has(logic.Same)
	below := s.atMost(sum, f.Limit, differ)
	above := s.atMost(firstorder.Scaled(sum, rational.Whole(-1)), f.Limit.Neg(), differ)
	if below == above {
		return below
	}
	return s.gate(differ, below, above)
}

func (s *Solver) atMost(sum []firstorder.Multiple, limit rational.Number, strict bool) sat.Lit {
	if s.sorts.isOffset[sum[0].Attribute] {
		return s.difference(sum, limit, strict)
	}
	if !slices.ContainsFunc(sum, func(m firstorder.Multiple) bool { return !m.IsWhole() || !m.Factor.IsWhole() }) {
		limit, strict = tightened(sum, limit, strict), false
	}
	terms := make([]smt.Term, len(sum))
	for i, m := range sum {
		terms[i] = smt.Term{Variable: s.real(m.Term), Factor: m.Factor}
	}
	return s.AtMost(terms, limit, strict)
}

// tightened returns the largest value within a limit that a sum of whole multiples of counts can have.
func tightened(sum []firstorder.Multiple, limit rational.Number, strict bool) rational.Number {
	var shared int64
	for _, m := range sum {
		shared = rational.GCD(shared, m.Factor.Numerator())
	}
	step := rational.Whole(shared)
	if strict {
		return limit.Div(step).Ceil().Mul(step).Sub(step)
	}
	return limit.Div(step).Floor().Mul(step)
}

func (s *Solver) difference(sum []firstorder.Multiple, limit rational.Number, strict bool) sat.Lit {
	if !isDifference(sum) {
		panic("a sum of attributes that were only compared by differences")
	}
	plus, minus := smt.Origin, smt.Origin
	for _, m := range sum {
		if m.Factor.Sign() > 0 {
			plus = smt.Offset(s.cell(m.Attribute, m.Args[0]))
		} else {
			minus = smt.Offset(s.cell(m.Attribute, m.Args[0]))
		}
	}
	return s.Within(plus, minus, limit, strict)
}

func (s *Solver) real(t firstorder.Term) smt.Real {
	if t.Aggregate == nil {
		if s.sorts.isOffset[t.Attribute] {
			panic("a sum with an attribute that was only compared by differences")
		}
		return smt.Real(s.cell(t.Attribute, t.Args[0]))
	}
	variable, known := s.aggregates[t]
	if !known {
		variable = s.NewReal()
		s.aggregates[t] = variable
		if t.IsWhole() {
			s.Add(s.AtMost([]smt.Term{{Variable: variable, Factor: rational.Whole(-1)}}, rational.Number{}, false))
		}
	}
	return variable
}

// AddUp makes an aggregate the sum of the shares of some positions, of which each counts just if its literal is true.
func (s *Solver) AddUp(t firstorder.Term, positions []Position, isCounted []sat.Lit) {
	one := rational.Whole(1)
	equal := func(sum []smt.Term, value rational.Number) sat.Lit {
		negated := slices.Clone(sum)
		for i := range negated {
			negated[i].Factor = negated[i].Factor.Neg()
		}
		return s.gate(false, s.AtMost(sum, value, false), s.AtMost(negated, value.Neg(), false))
	}
	total := []smt.Term{{Variable: s.real(t), Factor: one.Neg()}}
	for i, p := range positions {
		share := []smt.Term{{Variable: s.NewReal(), Factor: one}}
		total = append(total, share[0])
		s.Add(equal(share, rational.Number{}), isCounted[i])
		amount, unit := t.Share(p)
		for _, m := range amount {
			share = append(share, smt.Term{Variable: s.real(m.Term), Factor: one.Neg()})
		}
		s.Add(isCounted[i].Not(), equal(share, unit))
	}
	s.Add(equal(total, rational.Number{}))
}
