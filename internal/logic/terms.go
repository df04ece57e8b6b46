package logic

import "math/big"

// Value is an attribute's value at the position where it is read.
func Value(attribute string) *Formula { return New(OpValue, attribute) }

// Field is an attribute's value at a named event.
func Field(event, attribute string) *Formula {
	return finish(&Formula{Op: OpField, Name: attribute, Names: []string{event}})
}

// Text is a constant.
func Text(text string) *Formula { return New(OpText, text) }

// Number is a constant, which remembers how it was written.
func Number(written string, value *big.Rat) *Formula {
	return finish(&Formula{Op: OpNumber, Name: written, Number: value})
}

// Constant is a number that nobody wrote.
func Constant(value *big.Rat) *Formula {
	text, exact := Decimal(value)
	if !exact {
		text = value.String()
	}
	return Number(text, value)
}

// Whole is a whole number.
func Whole(value int) *Formula { return Constant(big.NewRat(int64(value), 1)) }

// Compare builds a comparison of two terms.
func Compare(op Op, left, right *Formula) *Formula { return New(op, "", left, right) }

// Equal builds an equality.
func Equal(left, right *Formula) *Formula { return Compare(OpEqual, left, right) }

// ComparesText reports whether a comparison is one of texts.
func (o *Order) ComparesText(comparison *Formula) bool {
	switch left := comparison.Args[0]; left.Op {
	case OpValue, OpField:
		return o.Type(left.Name) == TextType
	case OpText, OpMember:
		return true
	case OpNumber, OpPlus, OpMinus, OpTimes, OpCount, OpSum, OpDistinct, OpSize:
		return false
	default:
		panic(Unexpected(left.Op))
	}
}

// Bound restricts an operator to the positions whose clock differs from the present one's by so much.
// Its ends are numbers, or nil.
type Bound struct {
	Low, High         *Formula
	LowOpen, HighOpen bool
}

// Conditions says what a bound demands of a distance in time.
func (b *Bound) Conditions(distance *Formula) (conditions []*Formula) {
	if b.Low != nil {
		conditions = append(conditions, Compare(either(b.LowOpen, OpGreater, OpAtLeast), distance, b.Low))
	}
	if b.High != nil {
		conditions = append(conditions, Compare(either(b.HighOpen, OpLess, OpAtMost), distance, b.High))
	}
	return conditions
}

func either(first bool, a, b Op) Op {
	if first {
		return a
	}
	return b
}

// Contains reports whether a distance is within the bound.
func (b *Bound) Contains(distance *big.Rat) bool {
	return (b.Low == nil || either(b.LowOpen, OpGreater, OpAtLeast).Accepts(distance.Cmp(b.Low.Number))) &&
		(b.High == nil || either(b.HighOpen, OpLess, OpAtMost).Accepts(distance.Cmp(b.High.Number)))
}

// IsEmpty reports whether no distance is within the bound.
func (b *Bound) IsEmpty() bool {
	if b.High == nil {
		return false
	}
	if b.Low == nil || b.Low.Number.Sign() < 0 {
		return !b.Contains(new(big.Rat)) && b.High.Number.Sign() <= 0
	}
	order := b.Low.Number.Cmp(b.High.Number)
	return order > 0 || order == 0 && (b.LowOpen || b.HighOpen)
}

func (b *Bound) digest() Digest {
	var parts [3]Digest
	for i, end := range []*Formula{b.Low, b.High} {
		if end != nil {
			parts[i] = end.Digest
		}
	}
	parts[2][0], parts[2][1] = byte(either(b.LowOpen, 1, 0)), byte(either(b.HighOpen, 1, 0))
	return DigestOf("bound", parts[:]...)
}
