// Package rational is exact arithmetic on fractions. Those of machine words, which nearly all are, take no allocation,
// and are some fifty times as fast as math/big. Equal numbers are ==, so they can be parts of keys.
package rational

import (
	"cmp"
	"encoding/binary"
	"errors"
	"math"
	"math/big"
	"math/bits"
	"unique"
)

// ErrOverflow is what to panic with where a number must fit machine words, and does not.
var ErrOverflow = errors.New("a number is too large or too fine")

// Number is a fraction in lowest terms. The zero value is 0.
type Number struct {
	numerator int64                 // of a large one, just its sign
	excess    int64                 // the denominator less 1; -1 for a large one
	large     unique.Handle[string] // its spelling
}

// Whole returns an integer.
func Whole(value int64) Number { return Number{numerator: value} }

// Fraction returns a quotient, whose denominator must not be 0.
func Fraction(numerator, denominator int64) Number {
	shared := GCD(numerator, denominator)
	if denominator < 0 {
		shared = -shared
	}
	return Number{numerator: numerator / shared, excess: denominator/shared - 1}
}

// FromBig converts a number.
func FromBig(value *big.Rat) Number {
	if value.Num().IsInt64() && value.Denom().IsInt64() && value.Num().Int64() != math.MinInt64 {
		return Number{numerator: value.Num().Int64(), excess: value.Denom().Int64() - 1}
	}
	return Number{int64(value.Sign()), -1, unique.Make(value.String())}
}

// Big converts a number.
func (a Number) Big() *big.Rat {
	if a.IsSmall() {
		return big.NewRat(a.numerator, a.excess+1)
	}
	value, _ := new(big.Rat).SetString(a.large.Value())
	return value
}

// IsSmall reports whether the numerator and the denominator fit machine words.
func (a Number) IsSmall() bool { return a.excess >= 0 }

// Numerator has the number's sign. It panics with [ErrOverflow] unless the number is small.
func (a Number) Numerator() int64 {
	if !a.IsSmall() {
		panic(ErrOverflow)
	}
	return a.numerator
}

// Denominator is positive. It panics with [ErrOverflow] unless the number is small.
func (a Number) Denominator() int64 {
	if !a.IsSmall() {
		panic(ErrOverflow)
	}
	return a.excess + 1
}

// Append appends bytes that tell the number from all others, whatever follows them.
func (a Number) Append(key []byte) []byte {
	key = binary.AppendVarint(binary.AppendVarint(key, a.numerator), a.excess)
	if a.IsSmall() {
		return key
	}
	return append(append(key, a.large.Value()...), 0)
}

// IsWhole reports whether the number is an integer.
func (a Number) IsWhole() bool { return a.excess == 0 || !a.IsSmall() && a.Big().IsInt() }

// Sign returns -1, 0 or 1.
func (a Number) Sign() int { return cmp.Compare(a.numerator, 0) }

// Neg returns -a.
func (a Number) Neg() Number {
	if a.IsSmall() {
		return Number{numerator: -a.numerator, excess: a.excess}
	}
	return FromBig(new(big.Rat).Neg(a.Big()))
}

// words does arithmetic on machine words, and notes whether all of it has fitted.
type words struct{ overflown bool }

func (w *words) sum(a, b int64) int64 {
	total := a + b
	w.overflown = w.overflown || (total^a)&(total^b) < 0 || total == math.MinInt64
	return total
}

func (w *words) product(a, b int64) int64 {
	high, low := bits.Mul64(uint64(max(a, -a)), uint64(max(b, -b)))
	w.overflown = w.overflown || high != 0 || low > math.MaxInt64
	return a * b
}

// Add returns a + b.
func (a Number) Add(b Number) Number {
	var w words
	switch {
	case a.excess|b.excess == 0:
		if total := w.sum(a.numerator, b.numerator); !w.overflown {
			return Whole(total)
		}
	case a.IsSmall() && b.IsSmall():
		shared := GCD(a.excess+1, b.excess+1)
		forA, forB := (b.excess+1)/shared, (a.excess+1)/shared
		numerator, denominator := w.sum(w.product(a.numerator, forA), w.product(b.numerator, forB)), w.product(a.excess+1, forA)
		if !w.overflown {
			return Fraction(numerator, denominator)
		}
	}
	return FromBig(new(big.Rat).Add(a.Big(), b.Big()))
}

// Sub returns a - b.
func (a Number) Sub(b Number) Number { return a.Add(b.Neg()) }

// Mul returns a × b.
func (a Number) Mul(b Number) Number {
	var w words
	if a.IsSmall() && b.IsSmall() {
		numerator, denominator := w.product(a.numerator, b.numerator), w.product(a.excess+1, b.excess+1)
		switch {
		case w.overflown:
		case denominator == 1:
			return Whole(numerator)
		default:
			return Fraction(numerator, denominator)
		}
	}
	return FromBig(new(big.Rat).Mul(a.Big(), b.Big()))
}

// Div returns a / b, for a b that is not 0.
func (a Number) Div(b Number) Number {
	if b.IsSmall() {
		return a.Mul(Fraction(b.excess+1, b.numerator))
	}
	return FromBig(new(big.Rat).Quo(a.Big(), b.Big()))
}

// Cmp returns the sign of a - b.
func (a Number) Cmp(b Number) int {
	if a.excess == b.excess && a.IsSmall() {
		return cmp.Compare(a.numerator, b.numerator)
	}
	return a.Sub(b).Sign()
}

// Floor returns the largest integer that is at most a.
func (a Number) Floor() Number {
	if a.excess == 0 {
		return a
	}
	value := a.Big()
	return FromBig(value.SetInt(new(big.Int).Div(value.Num(), value.Denom())))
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

// LCM returns the least common multiple of two positive numbers, or panics with [ErrOverflow].
func LCM(a, b int64) int64 { return Whole(a / GCD(a, b)).Mul(Whole(b)).Numerator() }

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
