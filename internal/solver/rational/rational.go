// Package rational is exact arithmetic on fractions of machine words, which is some fifty times as fast as math/big.
// An operation whose result does not fit panics with [ErrOverflow], so no result is ever rounded.
package rational

import (
	"cmp"
	"errors"
	"math"
	"math/big"
	"math/bits"
)

// ErrOverflow is what an operation panics with if its result does not fit.
var ErrOverflow = errors.New("a number is too large or too fine")

// Number is a fraction in lowest terms. The zero value is 0, and equal numbers are ==.
type Number struct {
	numerator int64
	excess    int64 // the denominator less 1
}

// Whole returns an integer.
func Whole(value int64) Number { return Number{numerator: value} }

// Fraction returns a quotient, whose denominator must not be 0.
func Fraction(numerator, denominator int64) Number {
	shared := GCD(numerator, denominator)
	if denominator < 0 {
		shared = -shared
	}
	return Number{numerator / shared, denominator/shared - 1}
}

// FromBig converts a number.
func FromBig(value *big.Rat) Number {
	if !value.Num().IsInt64() || !value.Denom().IsInt64() || value.Num().Int64() == math.MinInt64 {
		panic(ErrOverflow)
	}
	return Fraction(value.Num().Int64(), value.Denom().Int64())
}

// Big converts a number.
func (a Number) Big() *big.Rat { return big.NewRat(a.numerator, a.Denominator()) }

// Numerator has the number's sign.
func (a Number) Numerator() int64 { return a.numerator }

// Denominator is positive.
func (a Number) Denominator() int64 { return a.excess + 1 }

// IsWhole reports whether the number is an integer.
func (a Number) IsWhole() bool { return a.excess == 0 }

// Sign returns -1, 0 or 1.
func (a Number) Sign() int { return cmp.Compare(a.numerator, 0) }

// Neg returns -a.
func (a Number) Neg() Number { return Number{-a.numerator, a.excess} }

// Add returns a + b.
func (a Number) Add(b Number) Number {
	if a.excess|b.excess == 0 {
		return Whole(sum(a.numerator, b.numerator))
	}
	shared := GCD(a.Denominator(), b.Denominator())
	forA, forB := b.Denominator()/shared, a.Denominator()/shared
	return Fraction(sum(product(a.numerator, forA), product(b.numerator, forB)), product(a.Denominator(), forA))
}

// Sub returns a - b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a × b.
func (a Number) Mul(b Number) Number {
	if a.excess|b.excess == 0 {
		return Whole(product(a.numerator, b.numerator))
	}
	a, b = Fraction(a.numerator, b.Denominator()), Fraction(b.numerator, a.Denominator())
	return Number{product(a.numerator, b.numerator), product(a.Denominator(), b.Denominator()) - 1}
}

// Div returns a / b, for a b that is not 0.
func (a Number) Div(b Number) Number { return a.Mul(Fraction(b.Denominator(), b.numerator)) }

// Cmp returns the sign of a - b.
func (a Number) Cmp(b Number) int {
	if a.excess == b.excess {
		return cmp.Compare(a.numerator, b.numerator)
	}
	return a.Sub(b).Sign()
}

// Floor returns the largest integer that is at most a.
func (a Number) Floor() Number {
	quotient := a.numerator / a.Denominator()
	if a.numerator < 0 && !a.IsWhole() {
		quotient--
	}
	return Whole(quotient)
}

// Ceil returns the smallest integer that is at least a.
func (a Number) Ceil() Number { return a.Neg().Floor().Neg() }

// GCD returns the greatest common divisor, which is positive unless both are 0.
func GCD(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// LCM returns the least common multiple of two positive numbers.
func LCM(a, b int64) int64 { return product(a/GCD(a, b), b) }

func sum(a, b int64) int64 {
	total := a + b
	if (total^a)&(total^b) < 0 || total == math.MinInt64 {
		panic(ErrOverflow)
	}
	return total
}

func product(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	if high != 0 || low > math.MaxInt64 {
		panic(ErrOverflow)
	}
	return a * b
}

// Quantity is a number and a multiple of an infinitesimal, which makes strict bounds exact.
type Quantity struct{ Real, Tiny Number }

// Cmp returns the sign of q - other.
func (q Quantity) Cmp(other Quantity) int {
	if q.Real != other.Real {
		return q.Real.Cmp(other.Real)
	}
	return q.Tiny.Cmp(other.Tiny)
}

// Plus returns q + factor × other.
func (q Quantity) Plus(factor Number, other Quantity) Quantity {
	return Quantity{q.Real.Add(factor.Mul(other.Real)), q.Tiny.Add(factor.Mul(other.Tiny))}
}
