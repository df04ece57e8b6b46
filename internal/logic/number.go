package logic

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// MaxDigits bounds the digits of a number, and its exponent. Every double fits.
const MaxDigits = 400

// ErrHugeNumber says that a number is past MaxDigits.
var ErrHugeNumber = fmt.Errorf("a number may have %[1]d digits and an exponent of %[1]d, which is the limit", MaxDigits)

var decimal = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)

// ParseNumber reads a decimal exactly.
func ParseNumber(text string) (*big.Rat, error) {
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(whole), nil
	}
	parts := decimal.FindStringSubmatch(text)
	if parts == nil {
		return nil, errors.New("it is not a number")
	}
	exponent, err := strconv.Atoi(parts[2])
	if len(parts[1]) > MaxDigits || parts[2] != "" && (err != nil || exponent > MaxDigits || exponent < -MaxDigits) {
		return nil, ErrHugeNumber
	}
	value, _ := new(big.Rat).SetString(text)
	return value, nil
}

// units are in seconds.
var units = map[string]*big.Rat{
	"": big.NewRat(
		1,
		1,
	),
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
	value, err := ParseNumber(digits)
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
