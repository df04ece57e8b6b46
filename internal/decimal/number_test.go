package decimal

import (
	"math"
	"math/big"
	"testing"
)

func TestNumbersAgreeWithRationals(t *testing.T) {
	var numbers []Number
	for _, digits := range []int64{0, 1, 999_999_999, 1_000_000_000, 1 << 32, SmallLimit/3 + 1, SmallLimit - 1, SmallLimit, math.MaxInt64} {
		for _, places := range []int{0, 1, 9, 10} {
			for _, signed := range []int64{digits, -digits} {
				n := FromDigits(signed, places)
				if n.Rat().Cmp(new(big.Rat).SetFrac(big.NewInt(signed), Power(places))) != 0 {
					t.Fatalf("%d at %d places is %v", signed, places, n.Rat())
				}
				numbers = append(numbers, n)
			}
		}
	}
	expect := func(got Number, want *big.Rat) {
		t.Helper()
		decoded, rest := Decode(got.Append(nil))
		if got.Rat().Cmp(want) != 0 || string(got.Append(nil)) != string(FromRat(want).Append(nil)) || decoded.Compare(got) != 0 || len(rest) > 0 {
			t.Fatalf("%v, want %v", got.Rat(), want)
		}
	}
	for _, a := range numbers {
		for _, b := range numbers {
			expect(a.Plus(b), new(big.Rat).Add(a.Rat(), b.Rat()))
			expect(a.Minus(b), new(big.Rat).Sub(a.Rat(), b.Rat()))
			if a.Compare(b) != a.Rat().Cmp(b.Rat()) {
				t.Fatalf("%v against %v", a.Rat(), b.Rat())
			}
		}
		for _, factor := range []int{1, -1, 3, -3, 1 << 30, -1 << 30, 1<<30 + 1, 1e15} {
			expect(a.Times(factor), new(big.Rat).Mul(a.Rat(), big.NewRat(int64(factor), 1)))
			expect(a.Over(factor), new(big.Rat).Quo(a.Rat(), big.NewRat(int64(factor), 1)))
		}
		expect(a.Times(0), new(big.Rat))
		expect(a.Shifted(6), new(big.Rat).Quo(a.Rat(), big.NewRat(1e6, 1)))
		if !a.Plus(NoNumber).IsMissing() || !NoNumber.Times(0).IsMissing() {
			t.Fatal("a missing number has come to something")
		}
	}
}
