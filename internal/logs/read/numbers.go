package read

import (
	"bytes"
	"errors"
	"math/big"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// numberColumn reads numbers as programs and spreadsheets write them. 1,234 and 1.234 are each a
// fraction in one country and a thousand in another, so they wait until the column shows its decimal mark.
type numberColumn struct {
	name     string
	values   *tabular.Numbers
	mark     byte // the decimal one, once it is known
	markLine int  // 0 if an option gave it
	currency string
	waiting  [2]unsettled // by point and comma
}

// unsettled is the values with one mark that may be a thousands separator. They are stored as fractions.
type unsettled struct {
	positions []int32
	first     Sighting
}

var errNoNumber = errors.New("not a number")

func (c *numberColumn) add(text []byte, line int) error {
	if len(text) == 0 {
		c.values.Append(tabular.NoNumber, 0)
		return nil
	}
	digits, places, isPlain := plainNumber(text)
	if isPlain && (places == 0 || c.mark == '.') {
		c.values.Append(digits, places)
		return nil
	}
	if isPlain && c.mark == 0 && places == 3 && mayBeGrouped(text) {
		c.wait('.', text, line)
		c.values.Append(digits, places)
		return nil
	}
	return c.addSpelled(text, line)
}

// plainNumber reads up to 18 digits with an optional minus and point.
func plainNumber(text []byte) (digits int64, places int, isPlain bool) {
	const mostDigits = 18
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

func (c *numberColumn) wait(mark byte, text []byte, line int) {
	waiting := &c.waiting[strings.IndexByte(".,", mark)]
	if waiting.positions == nil {
		waiting.first = Sighting{Text: displayed(text), Line: line}
	}
	waiting.positions = append(waiting.positions, int32(c.values.Len()))
}

var (
	spelledNumber = regexp.MustCompile(`^([+-]?)(\p{Sc}?) ?([+-]?)([\d., ']*\d[.,]?)([eE][+-]?\d+)?(-?) ?(\p{Sc}?)$`)
	grouped       = regexp.MustCompile(`^[1-9]\d{0,2}([., ']\d{2,3})*[., ']\d{3}$`)
	plainSigns    = strings.NewReplacer("\u00A0", " ", "\u202F", " ", "\u2009", " ", "’", "'", "−", "-")
)

func (c *numberColumn) addSpelled(text []byte, line int) error {
	spelled := strings.TrimSpace(plainSigns.Replace(displayed(text)))
	if spelled == "" || slices.Contains(wordsForNothing, strings.ToLower(spelled)) {
		c.values.Append(tabular.NoNumber, 0)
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
	if currency != "" && c.currency != "" && currency != c.currency {
		return errorAt(line, "%s is in %s here, and in %s above", quote(c.name), quote(currency), quote(c.currency))
	}
	c.currency = max(c.currency, currency)
	digits, err := c.withoutGroups(parts[4], exponent != "", text, line)
	if err != nil {
		return err
	}
	value, err := logic.ParseNumber(sign + digits + exponent)
	if errors.Is(err, logic.ErrHugeNumber) {
		return &Error{Line: line, Message: quote(c.name) + " is " + quote(spelled) + ", but " + err.Error(), Limit: true}
	}
	if err != nil {
		return errNoNumber
	}
	c.values.AppendExact(value)
	return nil
}

// withoutGroups returns digits with a point or none, and learns the column's decimal mark where they show it.
func (c *numberColumn) withoutGroups(digits string, hasExponent bool, text []byte, line int) (string, error) {
	whole, fraction, shown := digits, "", byte(0)
	if at := strings.LastIndexAny(digits, ".,"); at >= 0 {
		last := digits[at]
		couldGroup := !hasExponent && grouped.MatchString(digits) && !strings.ContainsAny(digits, " '"+string(otherMark(last)))
		switch {
		case couldGroup && (strings.Count(digits, string(last)) > 1 || c.mark == otherMark(last)):
			shown = otherMark(last)
		case couldGroup && c.mark == 0:
			c.wait(last, text, line)
			return digits[:at] + "." + digits[at+1:], nil
		default:
			whole, fraction, shown = digits[:at], "."+digits[at+1:], last
		}
	}
	if strings.ContainsAny(whole, "., '") && (!grouped.MatchString(whole) || strings.IndexByte(whole, shown) >= 0) {
		return "", errNoNumber
	}
	if shown != 0 && c.mark == 0 {
		c.mark, c.markLine = shown, line
	}
	if shown != 0 && shown != c.mark {
		return "", c.otherMark(text, line)
	}
	return strings.NewReplacer(".", "", ",", "", " ", "", "'", "").Replace(whole) + fraction, nil
}

func otherMark(mark byte) byte { return '.' + ',' - mark }

func (c *numberColumn) otherMark(text []byte, line int) error {
	if c.markLine == 0 {
		return errorAt(line, "%s is %s, but the option `decimal` makes %q the decimal mark", quote(c.name), quote(displayed(text)), c.mark)
	}
	return errorAt(
		line,
		"%s is %s, but on line %d its decimal mark is %q; write all in one way",
		quote(c.name),
		quote(displayed(text)),
		c.markLine,
		c.mark,
	)
}

func (c *numberColumn) finish() (*tabular.Numbers, error) {
	thousands := c.waiting[1]
	if c.mark == ',' {
		thousands = c.waiting[0]
	}
	if thousands.positions == nil {
		return c.values, nil
	}
	if c.mark == 0 {
		return nil, errorAt(
			thousands.first.Line,
			"%s is %s, and no other row shows whether that comma is a decimal mark or separates thousands; "+
				"name the decimal mark with the option `decimal`, as in --decimal .",
			quote(c.name),
			quote(thousands.first.Text),
		)
	}
	settled := &tabular.Numbers{}
	for i := range c.values.Len() {
		var value *big.Rat
		if c.values.Has(i) {
			value = c.values.At(i)
		}
		if _, isThousands := slices.BinarySearch(thousands.positions, int32(i)); isThousands {
			value.Mul(value, big.NewRat(1000, 1))
		}
		settled.AppendExact(value)
	}
	return settled, nil
}

func (c *numberColumn) skip() { c.values.Append(tabular.NoNumber, 0) }
