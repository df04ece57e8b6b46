package logic

import (
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// value is what a term comes to. A missing text is known by where it is missing.
type value struct {
	text      string
	number    *big.Rat
	missing   bool
	missingAt int
}

// outcome says how the two sides of a comparison stand to each other.
func (e *Evaluator) outcome(f *Formula, i int, stored *register) Relation {
	left, right := e.term(f.Args[0], i, stored), e.term(f.Args[1], i, stored)
	isText := e.order.ComparesText(f)
	switch {
	case isText && left == right:
		return Same
	case isText, left.missing, right.missing:
		return Unordered
	}
	return OutcomeOf(left.number.Cmp(right.number))
}

func (e *Evaluator) term(f *Formula, i int, stored *register) value {
	e.step()
	switch f.Op {
	case OpText:
		return value{text: f.Name}
	case OpNumber:
		return value{number: f.Number}
	case OpValue:
		return e.valueAt(f.Name, i)
	case OpField:
		return e.valueAt(f.Name, stored.positionOf(f.Names[0]))
	case OpPlus, OpMinus:
		left, right := e.term(f.Args[0], i, stored), e.term(f.Args[1], i, stored)
		if left.missing || right.missing {
			return value{missing: true}
		}
		if f.Op == OpPlus {
			return value{number: new(big.Rat).Add(left.number, right.number)}
		}
		return value{number: new(big.Rat).Sub(left.number, right.number)}
	case OpCount, OpSum, OpDistinct:
		return value{number: e.aggregate(f, i, stored)}
	default:
		panic(Unexpected(f.Op))
	}
}

func (e *Evaluator) aggregate(f *Formula, i int, stored *register) *big.Rat {
	count, sum, different := 0, new(big.Rat), map[string]bool{}
	for j := range i + 1 {
		if !e.within(f.Bound, j, i) || !e.holds(f.Args[0], j, stored) {
			continue
		}
		count++
		if f.Op == OpCount {
			continue
		}
		switch v := e.valueAt(f.Name, j); {
		case v.missing:
		case f.Op == OpSum:
			sum.Add(sum, v.number)
		case v.number != nil:
			different[v.number.String()] = true
		default:
			different[v.text] = true
		}
	}
	switch f.Op {
	case OpCount:
		return big.NewRat(int64(count), 1)
	case OpDistinct:
		return big.NewRat(int64(len(different)), 1)
	case OpSum:
		return sum
	default:
		panic(Unexpected(f.Op))
	}
}

// within reports whether a bound, if there is one, allows the time from one position to a later one.
func (e *Evaluator) within(bound *Bound, earlier, later int) bool {
	if bound == nil {
		return true
	}
	clock := e.numbersOf(e.order.Clock)
	return bound.Contains(new(big.Rat).Sub(clock[later], clock[earlier]))
}

func (v *valuations) valueAt(attribute string, i int) value {
	if v.order.Type(attribute) != TextType {
		number := v.numbersOf(attribute)[i]
		return value{number: number, missing: number == nil}
	}
	if text, given := v.trace[i].Data[attribute]; given {
		return value{text: text}
	}
	return value{text: attribute, missing: true, missingAt: i}
}

func (v *valuations) numbersOf(attribute string) []*big.Rat {
	if v.parsed[attribute] == nil {
		v.parsed[attribute] = v.trace.Numbers(v.order, attribute)
	}
	return v.parsed[attribute]
}

// Numbers returns the values of a numeric attribute, with nil for a missing one. A position without
// the clock keeps the time of the one before.
func (t Trace) Numbers(order *Order, attribute string) []*big.Rat {
	numbers, last := make([]*big.Rat, len(t)), new(big.Rat)
	for i, position := range t {
		if text, given := position.Data[attribute]; given {
			numbers[i], _ = decimal.Parse(text)
			last = numbers[i]
		} else if attribute == order.Clock {
			numbers[i] = last
		}
	}
	return numbers
}

// KeepsTime reports whether a trace's clock never runs backwards.
func (t Trace) KeepsTime(order *Order) bool {
	return order.Clock == "" || slices.IsSortedFunc(t.Numbers(order, order.Clock), (*big.Rat).Cmp)
}
