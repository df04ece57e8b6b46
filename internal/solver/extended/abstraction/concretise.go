package abstraction

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/extended/arith"
)

// cell is a value at a position, or with position -1 a constant.
type cell struct {
	op       logic.Op
	name     string
	position int
}

func cellOf(term *logic.Formula, position int) cell {
	if isConstant(term) {
		position = -1
	}
	return cell{term.Op, term.Name, position}
}

// withValues gives a model of the flags values that bear them out, with the constants as further
// attributes. If there are none, it reports whether it has learnt a law that excludes the model.
func (a *atoms) withValues(vocabulary *logic.Vocabulary, model logic.Trace, meter *budget.Meter) (trace logic.Trace, learnt bool) {
	holds := make([]map[string]bool, len(model))
	for i, abstract := range model {
		holds[i] = map[string]bool{}
		var flags []string
		for _, flag := range abstract.Flags {
			holds[i][flag] = true
			if slices.Contains(vocabulary.Flags, flag) {
				flags = append(flags, flag)
			}
		}
		trace = append(trace, logic.Position{Event: abstract.Event, Flags: flags, Data: map[string]string{}})
	}
	if a.learnFromConstants(holds[0], meter) {
		return nil, true
	}
	numbers, consistent := a.numbers(holds, meter)
	if !consistent {
		return nil, false
	}
	texts := a.textValues(holds)
	for _, attribute := range slices.Concat(a.order.Attributes, a.constants) {
		term := logic.Value(attribute.Name)
		for i := range trace {
			if attribute.Type == logic.TextType {
				trace[i].Data[attribute.Name] = texts(cellOf(term, i))
			} else {
				trace[i].Data[attribute.Name] = logic.Constant(numbers(cellOf(term, i))).Name
			}
		}
	}
	return trace, false
}

// textValues makes texts differ unless the flags say that they are equal.
func (a *atoms) textValues(holds []map[string]bool) func(cell) string {
	leaders := map[cell]cell{}
	find := func(c cell) cell {
		for leader, merged := leaders[c]; merged; leader, merged = leaders[c] {
			c = leader
		}
		return c
	}
	written := map[string]bool{}
	for _, constants := range a.texts {
		for _, constant := range constants {
			written[constant.Name] = true
		}
	}
	for _, known := range a.all {
		for i := 0; known.texts != nil && i < len(holds); i++ {
			left, right := find(cellOf(known.texts[0], i)), find(cellOf(known.texts[1], i))
			if left.op == logic.OpText {
				left, right = right, left
			}
			if holds[i][known.flag.Name] && left != right {
				leaders[left] = right
			}
		}
	}
	values, last := map[cell]string{}, 0
	return func(c cell) string {
		c = find(c)
		if c.op == logic.OpText {
			return c.name
		}
		for values[c] == "" || written[values[c]] {
			last++
			values[c] = strconv.Itoa(last)
		}
		return values[c]
	}
}

// system collects constraints on cells.
type system struct {
	arith.System
	variables map[cell]int
	literals  []*logic.Formula
}

func newSystem(meter *budget.Meter) *system {
	return &system{System: arith.System{Spend: meter.Spend}, variables: map[cell]int{}}
}

func (s *system) variable(c cell) int {
	if _, known := s.variables[c]; !known {
		s.variables[c] = s.Variables
		s.Variables++
	}
	return s.variables[c]
}

func (s *system) assert(known *atom, position int, holds bool) {
	c := arith.Constraint{Bound: new(big.Rat).Neg(known.Constant), Strict: known.strict}
	for _, m := range known.Terms {
		c.Terms = append(c.Terms, arith.Term{Variable: s.variable(cellOf(m.Term, position)), Factor: m.Factor})
	}
	if !holds {
		c = c.Negated()
	}
	s.Constraints, s.literals = append(s.Constraints, c), append(s.literals, logic.Signed(known.flag, holds))
}

// learnFromConstants adds a law for each of a few conflicts among the numeric constants, and reports whether there was one.
func (a *atoms) learnFromConstants(holds map[string]bool, meter *budget.Meter) bool {
	const mostConflicts = 16 // several at a time save rounds
	s, before := newSystem(meter), len(a.learnt)
	for _, known := range a.all {
		if known.rigid && known.texts == nil {
			s.assert(known, 0, holds[known.flag.Name])
		}
	}
	for conflict := s.Conflict(); conflict != nil && len(a.learnt) < before+mostConflicts; conflict = s.Conflict() {
		var together []*logic.Formula
		for _, index := range conflict {
			together = append(together, s.literals[index])
		}
		a.learnt = append(a.learnt, logic.Not(logic.And(together...)))
		latest := slices.Max(conflict)
		s.Constraints, s.literals = slices.Delete(s.Constraints, latest, latest+1), slices.Delete(s.literals, latest, latest+1)
	}
	return len(a.learnt) > before
}

func (a *atoms) numbers(holds []map[string]bool, meter *budget.Meter) (value func(cell) *big.Rat, consistent bool) {
	s := newSystem(meter)
	for i := range holds {
		for _, known := range a.all {
			if known.texts == nil && (i == 0 || !known.rigid) {
				s.assert(known, i, holds[i][known.flag.Name])
			}
		}
		if clock := logic.Value(a.order.Clock); i > 0 && clock.Name != "" {
			terms := []arith.Term{{Variable: s.variable(cellOf(clock, i-1)), Factor: 1}, {Variable: s.variable(cellOf(clock, i)), Factor: -1}}
			s.Constraints = append(s.Constraints, arith.Constraint{Terms: terms, Bound: new(big.Rat)})
		}
	}
	if s.Conflict() != nil {
		return nil, false
	}
	values := s.Solution(func(int) int64 { return 0 })
	return func(c cell) *big.Rat {
		if variable, constrained := s.variables[c]; constrained {
			return values[variable]
		}
		return new(big.Rat)
	}, len(values) == s.Variables
}
