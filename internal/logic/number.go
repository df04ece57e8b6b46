package logic

import (
	"errors"
	"math/big"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// units are in seconds.
var units = map[string]*big.Rat{
	"":   big.NewRat(1, 1),
	"ms": big.NewRat(1, 1000),
	"s":  big.NewRat(1, 1),
	"m":  big.NewRat(60, 1),
	"h":  big.NewRat(3600, 1),
	"d":  big.NewRat(86400, 1),
}

// IsUnit reports whether a number may end in these letters.
func IsUnit(letters string) bool { return units[letters] != nil }

// ParseQuantity reads a decimal with an optional unit of time.
func ParseQuantity(text string) (*big.Rat, error) {
	digits := strings.TrimRight(text, "mshd")
	value, err := decimal.Parse(digits)
	if err != nil {
		return nil, err
	}
	if !IsUnit(text[len(digits):]) {
		return nil, errors.New("it is not a number")
	}
	return value.Mul(value, units[text[len(digits):]]), nil
}

// Decimal writes a number, and reports whether that is exact.
func Decimal(value *big.Rat) (text string, exact bool) {
	places, exact := value.FloatPrec()
	return value.FloatString(places), exact
}
