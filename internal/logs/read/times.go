package read

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// timeColumn reads times into seconds. They are all numbers, or all dates of one form.
type timeColumn struct {
	numberColumn
	format timeFormat
	first  Sighting
	dated  bool
	orders bool // it only orders the rows, so it may hold any numbers, whatever the option time-format says
	form   dates.Form

	// Numeric dates are read both ways, until a row rules one out.
	monthFirst  *tabular.Numbers
	notDayFirst bool
	ambiguous   Sighting

	calendar calendar
}

// timeFormat is what the option time-format says: a layout, a unit, or nothing.
type timeFormat struct {
	layout *dates.Layout
	unit   string
}

var (
	epochUnits = []string{"s", "ms", "us", "ns"}
	errNoTime  = errors.New("not a time that fltl knows; describe it with the option `time-format`, as in --time-format \"%d/%m/%Y %H:%M\"")
)

func (c *timeColumn) add(text []byte, line int) error {
	if len(text) == 0 {
		c.skip()
		return nil
	}
	if c.first.Line == 0 && !slices.Contains(wordsForNothing, strings.ToLower(string(text))) {
		date, isDate := c.parse(text)
		if !isDate && c.orders {
			c.format.layout = nil
			date, isDate = c.parse(text)
		}
		c.first, c.dated, c.form = Sighting{Text: displayed(text), Line: line}, isDate || c.format.layout != nil, date.Form
		if isDate && date.Form == dates.Numeric {
			c.monthFirst = &tabular.Numbers{Small: slices.Clone(c.values.Small)}
		}
	}
	if !c.dated {
		return c.addNumber(text, line)
	}
	date, isDate := c.parse(text)
	switch {
	case isDate && date.Form == c.form:
		return c.addDate(date, text, line)
	case slices.Contains(wordsForNothing, strings.ToLower(string(text))):
		c.skip()
		return nil
	case c.format.layout != nil:
		return errors.New("not what the option `time-format` describes")
	}
	return c.unlikeTheFirst(line)
}

func (c *timeColumn) parse(text []byte) (dates.Date, bool) {
	text = bytes.TrimSpace(text)
	if c.format.layout != nil {
		return c.format.layout.Parse(text)
	}
	// Digits alone are an epoch, unless they are as many as in 20260301100000.
	_, _, isNumber := plainNumber(text)
	if c.format.unit != "" ||
		isNumber && (len(text) != len("20260301100000") || text[0] != '2' && text[0] != '1' || bytes.ContainsRune(text, '.')) {
		return dates.Date{}, false
	}
	return dates.Parse(text)
}

func (c *timeColumn) addNumber(text []byte, line int) error {
	err := c.numberColumn.add(text, line)
	if errors.Is(err, errNoNumber) {
		return c.unlikeTheFirst(line)
	}
	return err
}

func (c *timeColumn) unlikeTheFirst(line int) error {
	if line == c.first.Line {
		return errNoTime
	}
	return errors.New("no time of the form that the column began with, " + quote(c.first.Text))
}

func (c *timeColumn) addDate(date dates.Date, text []byte, line int) error {
	if c.form == dates.Yearless {
		date = c.calendar.place(date)
	}
	seconds, exists := date.Seconds()
	if c.monthFirst != nil {
		swapped, swappedExists := date.Swapped().Seconds()
		c.notDayFirst = c.notDayFirst || !exists
		if !swappedExists {
			c.monthFirst = nil
		} else {
			appendTime(c.monthFirst, swapped, date.Nanos)
		}
		if swapped != seconds && c.ambiguous.Line == 0 {
			c.ambiguous = Sighting{Text: displayed(text), Line: line}
		}
		exists = swappedExists || !c.notDayFirst
	}
	if !exists {
		return errors.New("no date, with day and month in the order that the rows above have")
	}
	appendTime(c.values, seconds, date.Nanos)
	return nil
}

func appendTime(column *tabular.Numbers, seconds int64, nanos int) {
	switch {
	case nanos == 0:
		column.Append(seconds, 0)
	case max(seconds, -seconds) < tabular.SmallLimit/1_000_000_000:
		column.Append(seconds*1e9+int64(nanos), 9)
	default:
		column.AppendExact(new(big.Rat).Add(big.NewRat(seconds, 1), big.NewRat(int64(nanos), 1e9)))
	}
}

func (c *timeColumn) skip() {
	c.numberColumn.skip()
	if c.monthFirst != nil {
		c.monthFirst.Append(tabular.NoNumber, 0)
	}
}

func (c *timeColumn) finish() (*tabular.Numbers, error) {
	switch {
	case !c.dated:
		return c.finishEpochs()
	case c.notDayFirst:
		return c.monthFirst, nil
	case c.monthFirst != nil && c.ambiguous.Line > 0:
		return nil, errorAt(c.ambiguous.Line, "%s is %s, and no row shows whether the day or the month comes first; say which with the option "+
			"`time-format`, as in --time-format %s", quote(c.name), quote(c.ambiguous.Text), quote(dayFirstNotation(c.ambiguous.Text)))
	}
	return c.values, nil
}

// dayFirstNotation describes a numeric date, for the user to correct.
func dayFirstNotation(sample string) string {
	notation, parts := "", []string{"%d", "%m", "%Y", "%H", "%M", "%S"}
	for len(parts) > 0 && strings.ContainsAny(sample, "0123456789") {
		start := strings.IndexAny(sample, "0123456789")
		rest := strings.TrimLeft(sample[start:], "0123456789")
		if parts[0] == "%Y" && len(sample)-start-len(rest) == 2 {
			parts[0] = "%y"
		}
		notation, sample, parts = notation+sample[:start]+parts[0], rest, parts[1:]
	}
	if strings.HasSuffix(strings.ToUpper(sample), "M") {
		return strings.Replace(notation, "%H", "%I", 1) + " %p"
	}
	return notation
}

// finishEpochs takes the unit from the size: in any of them, the years from 1973 to 5138 have sizes of their own.
func (c *timeColumn) finishEpochs() (*tabular.Numbers, error) {
	values, err := c.numberColumn.finish()
	if err != nil {
		return nil, err
	}
	unit := slices.Index(epochUnits, c.format.unit)
	if unit < 0 {
		const smallestEpoch = 1e8
		unitOf := func(size float64) int { return min(3, max(0, int(math.Floor(math.Log10(max(1, size))-8))/3)) }
		least, greatest := extremeSizes(values)
		unit = unitOf(greatest)
		if least >= smallestEpoch && unitOf(least) != unit && !c.orders {
			return nil, errorAt(c.first.Line, "%s has times in %s and in %s, going by their size; name one unit with the option `time-format`",
				quote(c.name), epochUnits[unitOf(least)], epochUnits[unit])
		}
	}
	values.Places += 3 * unit
	return values, nil
}

func extremeSizes(values *tabular.Numbers) (least, greatest float64) {
	least = math.Inf(1)
	see := func(value float64) {
		if size := math.Abs(value); size > 0 {
			least, greatest = min(least, size), max(greatest, size)
		}
	}
	for _, value := range values.Small {
		if value != tabular.NoNumber {
			see(float64(value))
		}
	}
	for _, value := range values.Large {
		if value != nil {
			size, _ := value.Float64()
			see(size)
		}
	}
	return least / math.Pow10(values.Places), greatest / math.Pow10(values.Places)
}

// calendar gives years to dates without one: a common year unless it has a 29 February, and the next after December.
type calendar struct{ years, month, leapDays int }

func (c *calendar) place(date dates.Date) dates.Date {
	const commonYear = 2001
	if date.Month+6 < cmp.Or(c.month, date.Month) {
		c.years++
	}
	c.month, date.Year = date.Month, commonYear+c.years
	if date.Month == 2 && date.Day == 29 {
		c.leapDays, date.Day = 1, 28
	}
	date.Offset -= 86400 * c.leapDays
	return date
}
