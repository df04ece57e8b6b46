package rational

import (
	"errors"
	"math"
	"math/big"
	"testing"
)

func TestResultsAreExactOrOverflow(t *testing.T) {
	edges := []int64{0, 1, 2, 3, 10, 1 << 31, 1<<32 + 1, 3037000499, 3037000500, 1 << 62, math.MaxInt64 - 1, math.MaxInt64}
	var numbers []Number
	for _, numerator := range edges {
		for _, denominator := range edges[1:] {
			numbers = append(numbers, Fraction(numerator, denominator), Fraction(numerator, -denominator))
		}
	}
	operations := map[string]struct {
		ours   func(a, b Number) Number
		theirs func(z, a, b *big.Rat) *big.Rat
	}{
		"+": {Number.Add, (*big.Rat).Add}, "-": {Number.Sub, (*big.Rat).Sub}, "*": {Number.Mul, (*big.Rat).Mul}, "/": {Number.Div, (*big.Rat).Quo},
		"cmp": {
			func(a, b Number) Number { return Whole(int64(a.Cmp(b))) },
			func(z, a, b *big.Rat) *big.Rat { return z.SetInt64(int64(a.Cmp(b))) },
		},
		"floor": {
			func(a, _ Number) Number { return a.Floor() },
			func(z, a, _ *big.Rat) *big.Rat { return z.SetInt(new(big.Int).Div(a.Num(), a.Denom())) },
		},
	}
	exact, overflown := 0, 0
	for name, operation := range operations {
		for _, a := range numbers {
			for _, b := range numbers {
				func() {
					defer func() {
						cause := recover()
						if err, _ := cause.(error); errors.Is(err, ErrOverflow) {
							overflown++
						} else if cause != nil {
							panic(cause)
						}
					}()
					if name == "/" && b.Sign() == 0 {
						return
					}
					got, want := operation.ours(a, b), operation.theirs(new(big.Rat), a.Big(), b.Big())
					if got.Big().Cmp(want) != 0 || got != FromBig(want) {
						t.Fatalf("%v %s %v is %v, not %v", a.Big(), name, b.Big(), got.Big(), want)
					}
					exact++
				}()
			}
		}
	}
	if overflown == 0 || exact < overflown {
		t.Errorf("%d results were exact, and %d did not fit", exact, overflown)
	}
}
