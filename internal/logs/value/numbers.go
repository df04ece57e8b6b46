package value

import (
	"bytes"
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// numberReader reads numbers as programs and spreadsheets write them. 1,234 and 1.234 are each a
// fraction in one country and a thousand in another, so they wait until the column shows its decimal mark.
type numberReader struct {
	name     string
	values   *decimal.Column
	mark     byte // the decimal one, once it is known
	markLine int  // 0 if an option gave it
	currency string
	waiting  [2]unsettled // by point and comma
	rounding rounding
}

// unsettled is the values with one mark that may be a thousands separator. They are stored as fractions.
type unsettled struct {
	positions []int32
	first     fault.Occurrence
}

// groupLength is how many digits follow a thousands separator.
const groupLength = 3

var errNoNumber = errors.New("not a number")

func (r *numberReader) Add(text []byte, line int, isLiteral bool) error {
	if len(text) == 0 {
		r.values.Append(decimal.Missing, 0)
		return nil
	}
	digits, places, isPlain := plainNumber(text)
	if isPlain && (places == 0 || r.mark == '.' || isLiteral && (r.mark == ',' || places == groupLength)) {
		r.values.Append(digits, places)
		return nil
	}
	if isLiteral && r.mark == ',' {
		if value, err := decimal.Parse(string(text)); err == nil {
			r.values.AppendExact(value)
			return nil
		}
	}
	if isPlain && r.mark == 0 && places == groupLength && mayBeGrouped(text) {
		r.postpone('.', text, line)
		r.values.Append(digits, places)
		return nil
	}
	return r.addSpelled(text, line)
}

// plainNumber reads up to 18 digits with an optional minus and point.
func plainNumber(text []byte) (digits int64, places int, isPlain bool) {
	const mostDigits = 18 // are below decimal.SmallLimit, as are 19 that begin with less than 4
	rest, negative := bytes.CutPrefix(text, []byte("-"))
	point := len(rest) - 1
	for i, c := range rest {
		switch {
		case c-'0' <= 9:
			digits = 10*digits + int64(c-'0')
		case c == '.' && point == len(rest)-1 && 0 < i && i < point:
			point = i
		default:
			return 0, 0, false
		}
	}
	if negative {
		digits = -digits
	}
	isEpoch := len(rest) == mostDigits+1 && rest[0] < '4'
	return digits, len(rest) - 1 - point, len(rest) > 0 && (len(rest) <= mostDigits || isEpoch)
}

func mayBeGrouped(text []byte) bool {
	text = bytes.TrimPrefix(text, []byte("-"))
	return len(text) <= len("999.999") && text[0] != '0'
}

func (r *numberReader) postpone(mark byte, text []byte, line int) {
	waiting := &r.waiting[strings.IndexByte(".,", mark)]
	if waiting.positions == nil {
		waiting.first = fault.Occurrence{Text: Displayed(text), Line: line}
	}
	waiting.positions = append(waiting.positions, int32(r.values.Len()))
}

var (
	spelledNumber = regexp.MustCompile(`^([+-]?)(\p{Sc}?) ?([+-]?)([\d., ']*\d[.,]?)([eE][+-]?\d+)?(-?) ?(\p{Sc}?)$`)
	grouped       = regexp.MustCompile(`^[1-9]\d{0,2}([., ']\d{2,3})*[., ']\d{3}$`)
	plainSigns    = strings.NewReplacer("\u00A0", " ", "\u202F", " ", "\u2009", " ", "’", "'", "−", "-")
)

func (r *numberReader) addSpelled(text []byte, line int) error {
	spelled := strings.TrimSpace(plainSigns.Replace(Displayed(text)))
	if spelled == "" || slices.Contains(wordsForNothing, strings.ToLower(spelled)) {
		r.values.Append(decimal.Missing, 0)
		return nil
	}
	if strings.HasPrefix(spelled, "(") && strings.HasSuffix(spelled, ")") {
		spelled = "-" + spelled[1:len(spelled)-1]
	}
	parts := spelledNumber.FindStringSubmatch(spelled)
	if parts == nil || len(parts[1]+parts[3]+parts[6]) > 1 {
		return errNoNumber
	}
	sign, currency, exponent := parts[1]+parts[3]+parts[6], parts[2]+parts[7], parts[5]
	if currency != "" && r.currency != "" && currency != r.currency {
		return fault.At(line, "%s is in %s here, and in %s above", Quote(r.name), Quote(currency), Quote(r.currency))
	}
	r.currency = max(r.currency, currency)
	digits, err := r.withoutGroups(parts[4], exponent != "", text, line)
	if err != nil {
		return err
	}
	value, err := decimal.Parse(sign + digits + exponent)
	if errors.Is(err, decimal.ErrHuge) {
		return fault.LimitAt(line, "%s is %s, but %v", Quote(r.name), Quote(spelled), err)
	}
	if err != nil {
		return errNoNumber
	}
	if exponent != "" {
		r.rounding.see(digits, exponent, fault.Occurrence{Text: spelled, Line: line})
	}
	r.values.AppendExact(value)
	return nil
}

// rounding is how coarse a column's numbers in exponent form are.
type rounding struct {
	first  fault.Occurrence
	finest int // the power of ten of the last digit, where that is least
}

func (r *rounding) see(digits, exponent string, at fault.Occurrence) {
	power, _ := strconv.Atoi(exponent[1:])
	_, fraction, _ := strings.Cut(digits, ".")
	if r.first.Line == 0 {
		r.first, r.finest = at, power
	}
	r.finest = min(r.finest, power-len(fraction))
}

// withoutGroups returns digits with a point or none, and learns the column's decimal mark where they show it.
func (r *numberReader) withoutGroups(digits string, hasExponent bool, text []byte, line int) (string, error) {
	whole, fraction, shown := digits, "", byte(0)
	if at := strings.LastIndexAny(digits, ".,"); at >= 0 {
		last := digits[at]
		couldGroup := !hasExponent && grouped.MatchString(digits) && !strings.ContainsAny(digits, " '"+string(otherMark(last)))
		switch {
		case couldGroup && (strings.Count(digits, string(last)) > 1 || r.mark == otherMark(last)):
			shown = otherMark(last)
		case couldGroup && r.mark == 0:
			r.postpone(last, text, line)
			return digits[:at] + "." + digits[at+1:], nil
		default:
			whole, fraction, shown = digits[:at], "."+digits[at+1:], last
		}
	}
	if strings.ContainsAny(whole, "., '") && (!grouped.MatchString(whole) || strings.IndexByte(whole, shown) >= 0) {
		return "", errNoNumber
	}
	if shown != 0 && r.mark == 0 {
		r.mark, r.markLine = shown, line
	}
	if shown != 0 && shown != r.mark {
		return "", r.markError(text, line)
	}
	return strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(whole) + fraction, nil
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func (r *numberReader) markError(text []byte, line int) error {
	if r.markLine == 0 {
		return fault.At(line, "%s is %s, but the option `decimal` makes %q the decimal mark", Quote(r.name), Quote(Displayed(text)), r.mark)
	}
	return fault.At(line, "%s is %s, but on line %d its decimal mark is %q; write all in one way",
		Quote(r.name), Quote(Displayed(text)), r.markLine, r.mark)
}

func (r *numberReader) Finish() (*timeline.Column, error) {
	values, err := r.settled()
	return &timeline.Column{Title: Quote(r.name), Values: values}, err
}

func (r *numberReader) settled() (*decimal.Column, error) {
	thousands := r.waiting[1]
	if r.mark == ',' {
		thousands = r.waiting[0]
	}
	if thousands.positions == nil {
		return r.values, nil
	}
	if r.mark == 0 {
		return nil, fault.At(
			thousands.first.Line,
			"%s is %s, and no other row shows whether that comma is a decimal mark or separates thousands; "+
				"name the decimal mark with the option `decimal`, as --decimal , or --decimal .",
			Quote(r.name),
			Quote(thousands.first.Text),
		)
	}
	settled := &decimal.Column{}
	for i := range r.values.Len() {
		var value *big.Rat
		if r.values.Has(i) {
			value = r.values.At(i)
		}
		if _, isThousands := slices.BinarySearch(thousands.positions, int32(i)); isThousands {
			value.Mul(value, big.NewRat(1000, 1))
		}
		settled.AppendExact(value)
	}
	return settled, nil
}

func (r *numberReader) Skip() { r.values.Append(decimal.Missing, 0) }
