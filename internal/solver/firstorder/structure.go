package firstorder

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Structure is a trace on which formulas are evaluated. Their arguments are then its indices, from 0.
type Structure struct {
	Length  int
	Texts   [][]int32             // by attribute and index; a constant's value is its own Index
	Numbers [][]rational.Quantity // by attribute and index
	ByEvent [][]Variable          // by the Index of the event's constant
	// Spelling has real texts for the constants, and for the values that are tested against patterns. It is nil if there is no such test.
	Spelling map[int32]string

	// Override may give an aggregate another value than the trace does.
	Override func(Term) rational.Quantity
	// Distrust makes every comparison of an aggregate false.
	Distrust bool

	meter  *budget.Meter
	truths map[Formula]bool
	totals map[Term]rational.Quantity
	all    []Variable
}

// NewStructure returns one for the attributes that a builder has so far. The caller gives the values, and then calls Index.
func NewStructure(b *Builder, length int) *Structure {
	s := &Structure{Length: length, meter: b.meter, truths: map[Formula]bool{}, totals: map[Term]rational.Quantity{}}
	s.Texts, s.Numbers = make([][]int32, len(b.Attributes)), make([][]rational.Quantity, len(b.Attributes))
	s.ByEvent = make([][]Variable, len(b.Attributes))
	for _, a := range b.Attributes {
		switch {
		case a.Role == NumberValue:
			s.Numbers[a.Index] = make([]rational.Quantity, length)
		case !a.IsConstant():
			s.Texts[a.Index] = make([]int32, length)
		}
	}
	return s
}

// Index lists the positions by their events.
func (s *Structure) Index(event *Attribute) {
	for at, value := range s.Texts[event.Index] {
		s.all = append(s.all, Variable(at))
		if int(value) < len(s.ByEvent) {
			s.ByEvent[value] = append(s.ByEvent[value], Variable(at))
		}
	}
}

// View returns the same trace with nothing remembered, for another Override or Distrust.
func (s *Structure) View() *Structure {
	view := *s
	view.truths, view.totals = map[Formula]bool{}, map[Term]rational.Quantity{}
	return &view
}

// Range returns the positions that can matter to a quantifier.
func (s *Structure) Range(quantifier *Predicate) []Variable {
	switch len(quantifier.Events) {
	case 0:
		return s.all
	case 1:
		return s.ByEvent[quantifier.Events[0].Index]
	}
	var positions []Variable
	for _, event := range quantifier.Events {
		positions = append(positions, s.ByEvent[event.Index]...)
	}
	return positions
}

// Text returns the value of a cell that is no number.
func (s *Structure) Text(attribute *Attribute, at Variable) int32 {
	if attribute.IsConstant() {
		return int32(attribute.Index)
	}
	return s.Texts[attribute.Index][at]
}

// Agree reports whether two positions have the same value of an attribute.
func (s *Structure) Agree(attribute *Attribute, first, second Variable) bool {
	if attribute.Role == NumberValue {
		return s.Numbers[attribute.Index][first] == s.Numbers[attribute.Index][second]
	}
	return s.Text(attribute, first) == s.Text(attribute, second)
}

// Holds evaluates a formula.
func (s *Structure) Holds(f Formula) bool { return s.holds(&f, nil) }

// holds evaluates a part. Its variables stand for those of args, or with nil for themselves.
func (s *Structure) holds(part *Formula, args *Arguments) bool {
	s.meter.Spend(1)
	at := func(index int) Variable {
		if args == nil {
			return part.Args[index]
		}
		return args[part.Args[index]]
	}
	switch part.Kind {
	case Before:
		return at(0) < at(1) || !part.Strict && at(0) == at(1)
	case Same:
		if part.Arity == 1 {
			return (s.Texts[part.Left.Index][at(0)] == int32(part.Right.Index)) != part.Differ
		}
		return (s.Texts[part.Left.Index][at(0)] == s.Texts[part.Right.Index][at(1)]) != part.Differ
	default:
	}
	f := Formula{Predicate: part.Predicate}
	for i := range part.Arity {
		f.Args[i] = at(i)
	}
	switch part.Kind {
	case And, Or:
		decisive := f.Kind == Or
		for i := range f.Parts {
			if s.holds(&f.Parts[i], &f.Args) == decisive {
				return decisive
			}
		}
		return !decisive
	case Linear:
		isTrusted := !s.Distrust || !f.Aggregates
		return isTrusted && f.Relation.Has(logic.OutcomeOf(s.total(&f).Cmp(rational.Quantity{Real: f.Limit})))
	default:
		return s.remembered(f)
	}
}

// remembered keeps nested quantifiers from taking exponential time.
func (s *Structure) remembered(f Formula) bool {
	if f.Depth == 1 {
		return s.quantifier(f)
	}
	s.meter.Spend(5)
	holds, known := s.truths[f]
	if !known {
		holds = s.quantifier(f)
		s.truths[f] = holds
	}
	return holds
}

func (s *Structure) quantifier(f Formula) bool {
	decisive := f.Kind == Exists
	for _, v := range s.Range(f.Predicate) {
		f.Args[f.Arity] = v
		if s.holds(&f.Parts[0], &f.Args) == decisive {
			return decisive
		}
	}
	return !decisive
}

func (s *Structure) total(f *Formula) (total rational.Quantity) {
	for i := range f.Terms {
		m := &f.Terms[i]
		s.meter.Spend(2)
		if m.Aggregate == nil {
			total = total.Plus(m.Factor, s.Numbers[m.Attribute.Index][f.Args[m.Args[0]]])
		} else {
			total = total.Plus(m.Factor, s.Value(m.Under(&f.Args)))
		}
	}
	return total
}

// Value evaluates a term.
func (s *Structure) Value(t Term) rational.Quantity {
	if t.Aggregate == nil {
		return s.Numbers[t.Attribute.Index][t.Args[0]]
	}
	s.meter.Spend(8)
	total, known := s.totals[t]
	switch {
	case known:
		return total
	case s.Override != nil:
		total = s.Override(t)
	default:
		total = s.Shares(t, 0)
	}
	s.totals[t] = total
	return total
}

// End returns the first index that an aggregate does not get to.
func (t *Term) End() Variable {
	if t.Exclusive {
		return t.Args[0]
	}
	return t.Args[0] + 1
}

// Shares adds up an aggregate from an index on.
func (s *Structure) Shares(t Term, from Variable) (total rational.Quantity) {
	for v := from; v < t.End(); v++ {
		switch {
		case !s.Holds(t.Counts(v)):
		case t.IsWhole():
			total.Real = total.Real.Add(one)
		default:
			total = total.Plus(one, s.Numbers[t.Aggregate.Attribute.Index][v])
		}
	}
	return total
}
