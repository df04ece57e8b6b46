package rational

import (
	"math/big"
	"testing"
)

func TestResultsAreExactOnBothSidesOfAMachineWord(t *testing.T) {
	edges := []string{"1", "2", "3", "10", "4294967297", "3037000499", "3037000500", "9223372036854775807", "9223372036854775808", "1e30"}
	numbers := []Number{{}}
	for _, numerator := range edges {
		for _, denominator := range edges {
			top, _ := new(big.Rat).SetString(numerator)
			bottom, _ := new(big.Rat).SetString(denominator)
			numbers = append(numbers, FromBig(top.Quo(top, bottom)), FromBig(top.Neg(top)))
		}
	}
	keys := map[string]Number{}
	for _, a := range numbers {
		if other, isTaken := keys[string(a.Append(nil))]; isTaken && other != a {
			t.Fatalf("%v and %v have one key", a.Big(), other.Big())
		}
		keys[string(a.Append(nil))] = a
		for _, b := range numbers {
			check := func(operation string, got Number, want *big.Rat) {
				if got.Big().Cmp(want) != 0 || got != FromBig(want) || got.Sign() != want.Sign() || got.IsWhole() != want.IsInt() {
					t.Fatalf("%v %s %v is %v, not %v", a.Big(), operation, b.Big(), got.Big(), want)
				}
			}
			check("+", a.Add(b), new(big.Rat).Add(a.Big(), b.Big()))
			check("-", a.Sub(b), new(big.Rat).Sub(a.Big(), b.Big()))
			check("*", a.Mul(b), new(big.Rat).Mul(a.Big(), b.Big()))
			check("against", Whole(int64(a.Cmp(b))), big.NewRat(int64(a.Big().Cmp(b.Big())), 1))
			if b.Sign() != 0 {
				check("/", a.Div(b), new(big.Rat).Quo(a.Big(), b.Big()))
			}
		}
		if below, above := a.Floor(), a.Ceil(); !below.IsWhole() || below.Cmp(a) > 0 || above.Cmp(a) < 0 || above.Sub(below).Cmp(Whole(1)) > 0 {
			t.Fatalf("%v is not between %v and %v", a.Big(), below.Big(), above.Big())
		}
	}
}
