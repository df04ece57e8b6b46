package decimal

import (
	"cmp"
	"encoding/binary"
	"math/big"
)

const nanosPerUnit = 1_000_000_000

// Number is one exact number, or a missing one. One with up to nine places, as times have, needs no allocation.
// Equal numbers are stored alike. The zero value is 0.
type Number struct {
	whole     int64 // rounded down, and below SmallLimit in size
	nanos     int32
	isMissing bool
	large     *big.Rat // if those cannot hold it
}

// NoNumber is a missing number. Arithmetic with it gives another.
var NoNumber = Number{isMissing: true}

// FromSeconds takes a whole number, and the billionths after it.
func FromSeconds(whole int64, nanos int) Number {
	if -SmallLimit < whole && whole < SmallLimit {
		return Number{whole: whole, nanos: int32(nanos)}
	}
	return FromRat(Number{whole: whole, nanos: int32(nanos)}.Rat())
}

// FromDigits returns digits / 10^places.
func FromDigits(digits int64, places int) Number {
	const mostPlaces = 9
	switch {
	case places == 0:
		return FromSeconds(digits, 0)
	case places > mostPlaces:
		return FromRat(new(big.Rat).SetFrac(big.NewInt(digits), Power(places)))
	}
	whole, rest := digits/smallPowers[places], digits%smallPowers[places]
	if rest < 0 {
		whole, rest = whole-1, rest+smallPowers[places]
	}
	return FromSeconds(whole, int(rest*smallPowers[mostPlaces-places]))
}

// FromRat takes a value that must not be changed afterwards.
func FromRat(value *big.Rat) Number {
	billion := big.NewInt(nanosPerUnit)
	scaled := new(big.Rat).Mul(value, new(big.Rat).SetInt(billion))
	whole, nanos := new(big.Int).DivMod(scaled.Num(), billion, new(big.Int))
	if !scaled.IsInt() || whole.CmpAbs(big.NewInt(SmallLimit)) >= 0 {
		return Number{large: value}
	}
	return Number{whole: whole.Int64(), nanos: int32(nanos.Int64())}
}

// Number returns the value at a position.
func (c *Column) Number(i int) Number {
	switch {
	case !c.Has(i):
		return NoNumber
	case c.Large != nil:
		return FromRat(c.At(i))
	}
	return FromDigits(c.Small[i], c.Places)
}

// IsMissing reports whether there is no number.
func (n Number) IsMissing() bool { return n.isMissing }

// Rat returns a number that is not missing. The result must not be changed.
func (n Number) Rat() *big.Rat {
	if n.large != nil {
		return n.large
	}
	whole := new(big.Rat).SetInt64(n.whole)
	if n.nanos == 0 {
		return whole
	}
	return whole.Add(whole, big.NewRat(int64(n.nanos), nanosPerUnit))
}

// Float returns the nearest float, for measurements.
func (n Number) Float() float64 {
	if n.large != nil {
		nearest, _ := n.large.Float64()
		return nearest
	}
	return float64(n.whole) + float64(n.nanos)/nanosPerUnit
}

// Compare orders two numbers that are not missing.
func (n Number) Compare(other Number) int {
	switch {
	case n.large != nil || other.large != nil:
		return n.Rat().Cmp(other.Rat())
	case n.whole != other.whole:
		return cmp.Compare(n.whole, other.whole)
	}
	return cmp.Compare(n.nanos, other.nanos)
}

// Sign returns -1, 0 or 1.
func (n Number) Sign() int { return n.Compare(Number{}) }

// Plus returns the sum.
func (n Number) Plus(other Number) Number {
	switch {
	case n.isMissing || other.isMissing:
		return NoNumber
	case n.large != nil || other.large != nil:
		return FromRat(new(big.Rat).Add(n.Rat(), other.Rat()))
	}
	whole, nanos := n.whole+other.whole, n.nanos+other.nanos
	if nanos >= nanosPerUnit {
		whole, nanos = whole+1, nanos-nanosPerUnit
	}
	return FromSeconds(whole, int(nanos))
}

// Minus returns the difference.
func (n Number) Minus(other Number) Number { return n.Plus(other.Times(-1)) }

// Times returns a multiple.
func (n Number) Times(factor int) Number {
	const smallFactor = 1 << 30 // two such fit a word
	size := int64(max(factor, -factor))
	switch {
	case factor == 1 || n.isMissing:
		return n
	case n.large != nil || size > smallFactor || size > 1 && max(n.whole, -n.whole) >= SmallLimit/size:
		return FromRat(new(big.Rat).Mul(n.Rat(), big.NewRat(int64(factor), 1)))
	}
	fraction := FromDigits(int64(n.nanos)*int64(factor), 9)
	return FromSeconds(n.whole*int64(factor)+fraction.whole, int(fraction.nanos))
}

// Shifted divides by a power of ten.
func (n Number) Shifted(places int) Number {
	switch {
	case places == 0 || n.isMissing:
		return n
	case n.large == nil && n.nanos == 0:
		return FromDigits(n.whole, places)
	}
	return FromRat(new(big.Rat).Quo(n.Rat(), new(big.Rat).SetInt(Power(places))))
}

// Over returns a quotient.
func (n Number) Over(divisor int) Number {
	if n.isMissing || divisor == 1 || divisor == -1 {
		return n.Times(divisor)
	}
	return FromRat(new(big.Rat).Quo(n.Rat(), big.NewRat(int64(divisor), 1)))
}

// The first byte of an encoded number.
const (
	missingTag = iota
	smallTag
	largeTag
)

// Append adds an encoding that is the same for equal numbers, and begins no other one. Saved state has it, so it must not change.
func (n Number) Append(into []byte) []byte {
	switch {
	case n.isMissing:
		return append(into, missingTag)
	case n.large != nil:
		text := n.large.String()
		return append(binary.AppendUvarint(append(into, largeTag), uint64(len(text))), text...)
	}
	return binary.AppendUvarint(binary.AppendVarint(append(into, smallTag), n.whole), uint64(n.nanos))
}

// Decode undoes [Number.Append], and returns the bytes that follow. It panics on any other input.
func Decode(encoded []byte) (Number, []byte) {
	tag, rest := encoded[0], encoded[1:]
	switch tag {
	case missingTag:
		return NoNumber, rest
	case largeTag:
		length, width := binary.Uvarint(rest)
		value, _ := new(big.Rat).SetString(string(rest[width:][:length]))
		return FromRat(value), rest[width:][length:]
	}
	whole, width := binary.Varint(rest)
	nanos, more := binary.Uvarint(rest[width:])
	return FromSeconds(whole, int(nanos)), rest[width+more:]
}
