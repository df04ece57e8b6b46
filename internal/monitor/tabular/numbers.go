package tabular

import (
	"math"
	"math/big"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// NoNumber stands for a missing value among small numbers.
const NoNumber = math.MinInt64

// SmallLimit is above the size of every small number, so that the difference of two fits too.
const SmallLimit = 1 << 62

// Numbers is a column of exact decimals, as whole multiples of one power of ten. They are all small
// if they fit, and all large if not.
type Numbers struct {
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
func (n *Numbers) Len() int { return len(n.Small) + len(n.Large) }

// Append adds digits / 10^places, or with NoNumber a missing value.
func (n *Numbers) Append(digits int64, places int) {
	if digits == NoNumber {
		n.AppendExact(nil)
		return
	}
	for places > n.Places && digits%10 == 0 {
		digits, places = digits/10, places-1
	}
	if places > n.Places {
		n.refine(places)
	}
	value, fits := scaledUp(digits, n.Places-places)
	if !fits || n.Large != nil {
		n.AppendExact(new(big.Rat).SetFrac(big.NewInt(digits), Power(places)))
		return
	}
	n.Small, n.Largest = alloc.Push(n.Small, value), max(n.Largest, value, -value)
}

// AppendExact adds a decimal, or with nil a missing value.
func (n *Numbers) AppendExact(value *big.Rat) {
	var scaled *big.Int
	if value != nil {
		if places, _ := value.FloatPrec(); places > n.Places {
			n.refine(places)
		}
		scaled = new(big.Int).Mul(value.Num(), Power(n.Places))
		scaled.Quo(scaled, value.Denom())
	}
	switch {
	case n.Large != nil || scaled != nil && scaled.CmpAbs(big.NewInt(SmallLimit)) >= 0:
		n.enlarge()
		n.Large = append(n.Large, scaled)
	case scaled == nil:
		n.Small = append(n.Small, NoNumber)
	default:
		n.Small, n.Largest = append(n.Small, scaled.Int64()), max(n.Largest, scaled.Int64(), -scaled.Int64())
	}
}

func (n *Numbers) refine(places int) {
	largest, fits := scaledUp(n.Largest, places-n.Places)
	if !fits {
		n.enlarge()
	}
	for i, value := range n.Small {
		if value != NoNumber {
			n.Small[i], _ = scaledUp(value, places-n.Places)
		}
	}
	factor := Power(places - n.Places)
	for i, value := range n.Large {
		if value != nil {
			n.Large[i] = new(big.Int).Mul(value, factor)
		}
	}
	n.Places, n.Largest = places, largest
}

func (n *Numbers) enlarge() {
	if n.Large != nil {
		return
	}
	values := make([]*big.Int, len(n.Small))
	for i := range values {
		values[i] = n.Scaled(i)
	}
	n.Small, n.Large = nil, values
}

// Scaled returns a value times 10^Places, or nil if it is missing. It must not be changed.
func (n *Numbers) Scaled(i int) *big.Int {
	switch {
	case n.Large != nil:
		return n.Large[i]
	case n.Small[i] == NoNumber:
		return nil
	}
	return big.NewInt(n.Small[i])
}

// Has reports whether a position has a value.
func (n *Numbers) Has(i int) bool {
	if n.Large != nil {
		return n.Large[i] != nil
	}
	return n.Small[i] != NoNumber
}

// At returns a value that is not missing.
func (n *Numbers) At(i int) *big.Rat { return new(big.Rat).SetFrac(n.Scaled(i), Power(n.Places)) }

// Compare orders two values that are not missing.
func (n *Numbers) Compare(i, j int) int {
	if n.Large != nil {
		return n.Large[i].Cmp(n.Large[j])
	}
	return int(max(-1, min(1, n.Small[i]-n.Small[j])))
}

// Truncate drops the values from a position on.
func (n *Numbers) Truncate(length int) {
	if n.Large != nil {
		n.Large = n.Large[:length]
	} else {
		n.Small = n.Small[:length]
	}
}

// Copy gives one position the value of another.
func (n *Numbers) Copy(to, from int) {
	if n.Large != nil {
		n.Large[to] = n.Large[from]
	} else {
		n.Small[to] = n.Small[from]
	}
}

// Select returns the values of some positions.
func (n *Numbers) Select(positions []int) *Numbers {
	if n.Large != nil {
		return &Numbers{Places: n.Places, Large: Pick(n.Large, positions)}
	}
	return &Numbers{Places: n.Places, Small: Pick(n.Small, positions), Largest: n.Largest}
}

// Pick returns the entries of a column at some positions.
func Pick[T any](column []T, positions []int) []T {
	picked := make([]T, len(positions))
	for i, position := range positions {
		picked[i] = column[position]
	}
	return picked
}
