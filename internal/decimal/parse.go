package decimal

import (
	"errors"
	"fmt"
	"math/big"
	"regexp"
	"strconv"
	"strings"
)

// maxDigits bounds the digits of a number, and its exponent. Every double fits.
const maxDigits = 400

// ErrHuge says that a number has too many digits, or too large an exponent.
var ErrHuge = fmt.Errorf("a number may have %[1]d digits and an exponent of %[1]d, which is the limit", maxDigits)

var notation = regexp.MustCompile(`^[+-]?(\d+\.?\d*|\.\d+)(?:[eE]([+-]?\d+))?$`)

// Parse reads a decimal exactly.
func Parse(text string) (*big.Rat, error) {
	if whole, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(whole), nil
	}
	parts := notation.FindStringSubmatch(text)
	if parts == nil {
		return nil, errors.New("it is not a number")
	}
	exponent, err := strconv.Atoi(parts[2])
	if len(parts[1]) > maxDigits || parts[2] != "" && (err != nil || exponent > maxDigits || exponent < -maxDigits) {
		return nil, ErrHuge
	}
	value, _ := new(big.Rat).SetString(text)
	return value, nil
}

// AppendText appends what Parse reads, and a missing value for what it cannot.
func (c *Column) AppendText(text string) {
	const mostDigits = 17 // which are sure to be small
	whole, fraction, _ := strings.Cut(text, ".")
	digits, err := strconv.ParseInt(whole+fraction, 10, 64)
	if err == nil && len(text) <= mostDigits && !strings.ContainsAny(fraction, "+-") {
		c.Append(digits, len(fraction))
		return
	}
	value, _ := Parse(text)
	c.AppendExact(value)
}
