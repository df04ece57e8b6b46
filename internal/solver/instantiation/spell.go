package instantiation

import (
	"math/big"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/extended/arith"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// A candidate's values are whatever the theories had at hand, with infinitesimals among them. A witness gets plain
// ones: the atoms that make the goal true are collected, and the values are chosen anew to keep just those.

type speller struct {
	*firstorder.Builder
	trace *firstorder.Structure
	meter *budget.Meter
	seen  map[formula]bool

	apart     map[int32][]int32 // texts, by their value in the structure
	tested    []int32           // the values that must keep the texts that the structure has for them
	variables map[firstorder.Cell]int
	cells     []firstorder.Cell
	system    arith.System
}

// Spell returns a trace that satisfies a goal as a structure does, or nil if that takes numbers that are no decimals.
func Spell(b *firstorder.Builder, structure *firstorder.Structure, goal []formula, meter *budget.Meter) logic.Trace {
	s := speller{Builder: b, trace: structure, meter: meter, seen: map[formula]bool{}}
	s.apart, s.variables = map[int32][]int32{}, map[firstorder.Cell]int{}
	for _, f := range goal {
		s.keep(f)
	}
	for index := range variable(structure.Length - 1) {
		if clock := b.Clock(); clock != nil {
			before, after := firstorder.Cell{Attribute: clock, At: index}, firstorder.Cell{Attribute: clock, At: index + 1}
			s.keepAtMost(firstorder.Difference(before.Term(), after.Term()), zero, false)
		}
	}
	spelling, isConstant := textConstants(b)
	for _, value := range s.tested {
		spelling[value], isConstant[structure.Spelling[value]] = structure.Spelling[value], true
	}
	trace := withTexts(b, structure, func(value int32) string { return s.spell(value, spelling, isConstant) })
	if !s.writeNumbers(trace) {
		return nil
	}
	return finished(b, structure, trace)
}

// keep collects the atoms that make a true formula true.
func (s *speller) keep(f formula) {
	s.meter.Spend(5)
	if f.Depth > 0 {
		if s.seen[f] {
			return
		}
		s.seen[f] = true
	}
	switch f.Kind {
	case firstorder.And:
		for i := range f.Parts {
			s.keep(f.Part(i))
		}
	case firstorder.Or:
		s.keepOne(f.Members(firstorder.Or))
	case firstorder.ForAll:
		for _, v := range s.trace.Range(f.Predicate) {
			s.keep(f.At(v))
		}
	case firstorder.Exists:
		positions := s.trace.Range(f.Predicate)
		s.keep(f.At(positions[slices.IndexFunc(positions, func(v variable) bool { return s.trace.Holds(f.At(v)) })]))
	case firstorder.Same:
		if f.Left.Role == firstorder.TestValue {
			s.tested = append(s.tested, s.trace.Text(f.Left.Subject, f.Args[0]))
		}
		if f.Differ && f.Left.Role == firstorder.TextValue {
			left, right := s.trace.Text(f.Left, f.Args[0]), s.trace.Text(f.Right, f.Args[1])
			s.apart[left], s.apart[right] = append(s.apart[left], right), append(s.apart[right], left)
		}
	case firstorder.Linear:
		s.keepComparison(f)
	case firstorder.Before:
	}
}

// keepOne prefers an option that leaves all values free.
func (s *speller) keepOne(options []formula) {
	isFree := func(f formula) bool {
		isOfEventOrFlag := f.Kind == firstorder.Same && f.Left.Role != firstorder.TextValue && f.Left.Role != firstorder.TestValue
		return (f.Kind == firstorder.Before || isOfEventOrFlag) && s.trace.Holds(f)
	}
	if !slices.ContainsFunc(options, isFree) {
		s.keep(options[slices.IndexFunc(options, s.trace.Holds)])
	}
}

func (s *speller) keepComparison(f formula) {
	var sum []firstorder.Multiple
	var value rational.Quantity
	limit := f.Limit
	for _, m := range f.Sum() {
		value = value.Plus(m.Factor, s.trace.Value(m.Term))
		if m.Aggregate == nil {
			sum = append(sum, m)
			continue
		}
		for v := range m.End() {
			counted := m.Counts(v)
			if !s.trace.Holds(counted) {
				s.keep(s.Not(counted))
				continue
			}
			s.keep(counted)
			amount, unit := m.Share(v)
			sum, limit = append(sum, firstorder.Scaled(amount, m.Factor)...), limit.Sub(unit.Mul(m.Factor))
		}
	}
	strict, sign := !f.Relation.Has(logic.Same), value.Cmp(rational.Quantity{Real: f.Limit})
	if sign <= 0 {
		s.keepAtMost(sum, limit, strict)
	}
	if sign > 0 || f.Relation == logic.Same {
		s.keepAtMost(firstorder.Scaled(sum, one.Neg()), limit.Neg(), strict)
	}
}

// keepAtMost is given whole multiples of attributes, as a goal has no others.
func (s *speller) keepAtMost(sum []firstorder.Multiple, limit rational.Number, strict bool) {
	var terms []arith.Term
	for _, m := range sum {
		cell := firstorder.Cell{Attribute: m.Attribute, At: m.Args[0]}
		number, known := s.variables[cell]
		if !known {
			number = len(s.cells)
			s.variables[cell], s.cells = number, append(s.cells, cell)
		}
		at, found := slices.BinarySearchFunc(terms, number, func(t arith.Term, v int) int { return t.Variable - v })
		if !found {
			terms = slices.Insert(terms, at, arith.Term{Variable: number})
		}
		terms[at].Factor += int(m.Factor.Numerator())
	}
	terms = slices.DeleteFunc(terms, func(t arith.Term) bool { return t.Factor == 0 })
	if len(terms) > 0 {
		const bytesPerConstraint, bytesPerTerm = 150, 16
		s.meter.Hold(bytesPerConstraint + bytesPerTerm*len(terms))
		s.system.Constraints = append(s.system.Constraints, arith.Constraint{Terms: terms, Bound: limit.Big(), Strict: strict})
	}
}

func textConstants(b *firstorder.Builder) (spelling map[int32]string, isConstant map[string]bool) {
	spelling, isConstant = map[int32]string{}, map[string]bool{}
	for _, a := range b.Attributes {
		if a.Role == firstorder.TextConstant {
			spelling[int32(a.Index)], isConstant[a.Name] = a.Name, true
		}
	}
	return spelling, isConstant
}

// withTexts returns a trace with the events, flags and texts of a structure, and the plainest numbers.
func withTexts(b *firstorder.Builder, structure *firstorder.Structure, spell func(value int32) string) (trace logic.Trace) {
	for index := range variable(structure.Length) {
		position := b.Vocabulary.Position(b.Attributes[structure.Text(b.Event, index)].Name, nil)
		for _, a := range b.Attributes {
			if a.Role == firstorder.TextValue && !b.IsKey(a) {
				position.Data[a.Name] = spell(structure.Text(a, index))
			}
			if a.Role == firstorder.FlagValue && isSet(b, structure, a, index) {
				position.Flags = append(position.Flags, a.Name)
			}
		}
		trace = append(trace, position)
	}
	return trace
}

// spell gives a text its constant, or the first number that nothing keeps it from.
func (s *speller) spell(value int32, spelling map[int32]string, isConstant map[string]bool) string {
	if text, known := spelling[value]; known {
		return text
	}
	taken := map[string]bool{}
	for _, other := range s.apart[value] {
		taken[spelling[other]] = true
	}
	for n := 1; ; n++ {
		if text := strconv.Itoa(n); !taken[text] && !isConstant[text] {
			spelling[value] = text
			return text
		}
	}
}

func (s *speller) writeNumbers(trace logic.Trace) bool {
	s.system.Variables, s.system.Spend = len(s.cells), s.meter.Spend
	var values []*big.Rat
	if len(s.cells) > 0 {
		values = s.system.Solution(func(number int) int64 {
			if s.cells[number].Attribute == s.Clock() {
				return 0
			}
			return 1
		})
	}
	for number, value := range values {
		trace[s.cells[number].At].Data[s.cells[number].Attribute.Name] = logic.Constant(value).Name
	}
	return len(values) == len(s.cells)
}
