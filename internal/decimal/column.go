// Package decimal reads exact decimal numbers, and stores long columns of them.
package decimal

import (
	"math"
	"math/big"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// Missing stands for a missing value among small numbers.
const Missing = math.MinInt64

// SmallLimit is above the size of every small number, so that the difference of two fits too.
const SmallLimit = 1 << 62

// Column is a column of exact decimals, as whole multiples of one power of ten. They are all small
// if they fit, and all large if not.
type Column struct {
	Places  int // after the point
	Small   []int64
	Large   []*big.Int // nil for a missing one
	Largest int64      // the greatest size of a small one
}

// Power returns ten to a power.
func Power(exponent int) *big.Int {
	return new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(exponent)), nil)
}

var smallPowers = func() (powers [19]int64) {
	for exponent := range powers {
		powers[exponent] = Power(exponent).Int64()
	}
	return powers
}()

// scaledUp multiplies by a power of ten, and reports whether the result is small.
func scaledUp(value int64, exponent int) (int64, bool) {
	if exponent >= len(smallPowers) {
		return 0, value == 0
	}
	return value * smallPowers[exponent], max(value, -value) < SmallLimit/smallPowers[exponent]
}

// Len returns the number of values.
func (c *Column) Len() int { return len(c.Small) + len(c.Large) }

// Append adds digits / 10^places, or with Missing a missing value.
func (c *Column) Append(digits int64, places int) {
	if digits == Missing {
		c.AppendExact(nil)
		return
	}
	for places > c.Places && digits%10 == 0 {
		digits, places = digits/10, places-1
	}
	if places > c.Places {
		c.refine(places)
	}
	value, fits := scaledUp(digits, c.Places-places)
	if !fits || c.Large != nil {
		c.AppendExact(new(big.Rat).SetFrac(big.NewInt(digits), Power(places)))
		return
	}
	c.Small, c.Largest = alloc.Push(c.Small, value), max(c.Largest, value, -value)
}

// AppendExact adds a decimal, or with nil a missing value.
func (c *Column) AppendExact(value *big.Rat) {
	var scaled *big.Int
	if value != nil {
		places, _ := value.FloatPrec()
		if places > c.Places {
			c.refine(places)
		}
		scaled = new(big.Int).Mul(value.Num(), Power(c.Places))
		scaled.Quo(scaled, value.Denom())
	}
	switch {
	case c.Large != nil || scaled != nil && scaled.CmpAbs(big.NewInt(SmallLimit)) >= 0:
		c.enlarge()
		c.Large = append(c.Large, scaled)
	case scaled == nil:
		c.Small = append(c.Small, Missing)
	default:
		c.Small, c.Largest = append(c.Small, scaled.Int64()), max(c.Largest, scaled.Int64(), -scaled.Int64())
	}
}

func (c *Column) refine(places int) {
	largest, fits := scaledUp(c.Largest, places-c.Places)
	if !fits {
		c.enlarge()
	}
	for i, value := range c.Small {
		if value != Missing {
			c.Small[i], _ = scaledUp(value, places-c.Places)
		}
	}
	factor := Power(places - c.Places)
	for i, value := range c.Large {
		if value != nil {
			c.Large[i] = new(big.Int).Mul(value, factor)
		}
	}
	c.Places, c.Largest = places, largest
}

func (c *Column) enlarge() {
	if c.Large != nil {
		return
	}
	values := make([]*big.Int, len(c.Small))
	for i := range values {
		values[i] = c.Scaled(i)
	}
	c.Small, c.Large = nil, values
}

// Scaled returns a value times 10^Places, or nil if it is missing. It must not be changed.
func (c *Column) Scaled(i int) *big.Int {
	switch {
	case c.Large != nil:
		return c.Large[i]
	case c.Small[i] == Missing:
		return nil
	}
	return big.NewInt(c.Small[i])
}

// Has reports whether a position has a value.
func (c *Column) Has(i int) bool {
	if c.Large != nil {
		return c.Large[i] != nil
	}
	return c.Small[i] != Missing
}

// At returns a value that is not missing.
func (c *Column) At(i int) *big.Rat { return new(big.Rat).SetFrac(c.Scaled(i), Power(c.Places)) }

// Compare orders two values that are not missing.
func (c *Column) Compare(i, j int) int {
	if c.Large != nil {
		return c.Large[i].Cmp(c.Large[j])
	}
	return int(max(-1, min(1, c.Small[i]-c.Small[j])))
}

// Truncate drops the values from a position on.
func (c *Column) Truncate(length int) {
	if c.Large != nil {
		c.Large = c.Large[:length]
	} else {
		c.Small = c.Small[:length]
	}
}

// Copy gives one position the value of another.
func (c *Column) Copy(to, from int) {
	if c.Large != nil {
		c.Large[to] = c.Large[from]
	} else {
		c.Small[to] = c.Small[from]
	}
}

// Select returns the values of some positions.
func (c *Column) Select(positions []int) *Column {
	if c.Large != nil {
		return &Column{Places: c.Places, Large: alloc.Pick(c.Large, positions)}
	}
	return &Column{Places: c.Places, Small: alloc.Pick(c.Small, positions), Largest: c.Largest}
}

// AppendSeconds adds whole seconds and the nanoseconds after them.
func (c *Column) AppendSeconds(seconds int64, nanos int) {
	switch {
	case nanos == 0:
		c.Append(seconds, 0)
	case max(seconds, -seconds) < SmallLimit/1_000_000_000:
		c.Append(seconds*1e9+int64(nanos), 9)
	default:
		c.AppendExact(new(big.Rat).Add(big.NewRat(seconds, 1), big.NewRat(int64(nanos), 1e9)))
	}
}

// Whole returns a value that is not missing, without its fraction. One that is too large gives SmallLimit, with its sign.
func (c *Column) Whole(i int) int64 {
	if c.Large == nil && c.Places == 0 {
		return c.Small[i]
	}
	if c.Large == nil && c.Places < len(smallPowers) {
		return c.Small[i] / smallPowers[c.Places]
	}
	whole := new(big.Int).Quo(c.Scaled(i), Power(c.Places))
	if whole.CmpAbs(big.NewInt(SmallLimit)) > 0 {
		return int64(whole.Sign()) * SmallLimit
	}
	return whole.Int64()
}
