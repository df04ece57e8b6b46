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

func (e *Evaluator) passes(test *Formula, i int, stored *register) bool {
	subject := e.term(test.Args[0], i, stored)
	if subject.missing {
		return false
	}
	switch test.Op {
	case OpHas:
		return true
	case OpLike, OpMatches, OpWithin:
		return PatternOf(test).Matches(subject.text)
	case OpOneOf:
		return slices.ContainsFunc(test.Args[1:], func(constant *Formula) bool { return constant.Name == subject.text })
	case OpIn:
		return slices.Contains(e.members(test.Args[1], i, stored), subject.text)
	default:
		panic(Unexpected(test.Op))
	}
}

func (e *Evaluator) members(set *Formula, i int, stored *register) []string {
	v := e.term(set, i, stored)
	if v.missing {
		return nil
	}
	return Members(v.text)
}

var arithmetic = map[Op]func(result, left, right *big.Rat) *big.Rat{OpPlus: (*big.Rat).Add, OpMinus: (*big.Rat).Sub, OpTimes: (*big.Rat).Mul}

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
		return e.valueAt(f.Name, stored.find(f.Names[0]).position)
	case OpMember:
		return value{text: stored.find(f.Names[0]).member}
	case OpSize:
		return value{number: big.NewRat(int64(len(e.members(f.Args[0], i, stored))), 1)}
	case OpPlus, OpMinus, OpTimes:
		left, right := e.term(f.Args[0], i, stored), e.term(f.Args[1], i, stored)
		if left.missing || right.missing {
			return value{missing: true}
		}
		return value{number: arithmetic[f.Op](new(big.Rat), left.number, right.number)}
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
	if v.order.Type(attribute).IsNumeric() {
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

// IsWritable reports whether all numbers of a trace are decimals. The solver may come upon others.
func (t Trace) IsWritable(order *Order) bool {
	for _, position := range t {
		for attribute, value := range position.Data {
			if _, err := decimal.Parse(value); err != nil && order.Type(attribute).IsNumeric() {
				return false
			}
		}
	}
	return t != nil
}

// KeepsTime reports whether a trace's clock never runs backwards.
func (t Trace) KeepsTime(order *Order) bool {
	return order.Clock == "" || slices.IsSortedFunc(t.Numbers(order, order.Clock), (*big.Rat).Cmp)
}
