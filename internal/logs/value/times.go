package value

import (
	"bytes"
	"cmp"
	"errors"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// timeReader reads times into seconds. They are all numbers, or all dates of one form.
type timeReader struct {
	numberReader
	format    TimeFormat
	first     fault.Occurrence
	dated     bool
	isSortKey bool // it only orders the rows, so it may hold any numbers, whatever the option time-format says
	form      dates.Form

	// Numeric dates are read both ways, until a row rules one out.
	monthFirst  *decimal.Column
	notDayFirst bool
	ambiguous   fault.Occurrence

	calendar calendar
}

var (
	epochUnits = []string{"s", "ms", "us", "ns"}
	errNoTime  = errors.New("not a time that fltl knows; describe it with the option `time-format`, as in --time-format \"%d/%m/%Y %H:%M\"")
)

func (r *timeReader) Add(text []byte, line int) error {
	if len(text) == 0 {
		r.Skip()
		return nil
	}
	if r.first.Line == 0 && !slices.Contains(wordsForNothing, strings.ToLower(string(text))) {
		date, isDate := r.parse(text)
		if !isDate && r.isSortKey {
			r.format.layout = nil
			date, isDate = r.parse(text)
		}
		r.first, r.dated, r.form = fault.Occurrence{Text: Displayed(text), Line: line}, isDate || r.format.layout != nil, date.Form
		if isDate && date.Form == dates.Numeric {
			r.monthFirst = &decimal.Column{Small: slices.Clone(r.values.Small)}
		}
	}
	if !r.dated {
		return r.addNumber(text, line)
	}
	date, isDate := r.parse(text)
	switch {
	case isDate && date.Form == r.form:
		return r.addDate(date, text, line)
	case slices.Contains(wordsForNothing, strings.ToLower(string(text))):
		r.Skip()
		return nil
	case r.format.layout != nil:
		return errors.New("not what the option `time-format` describes")
	}
	return r.unlikeTheFirst(line)
}

func (r *timeReader) parse(text []byte) (dates.Date, bool) {
	text = bytes.TrimSpace(text)
	if r.format.layout != nil {
		return r.format.layout.Parse(text)
	}
	// Digits alone are an epoch, unless they are as many as in 20260301100000.
	_, _, isNumber := plainNumber(text)
	if r.format.unit != "" ||
		isNumber && (len(text) != len("20260301100000") || text[0] != '2' && text[0] != '1' || bytes.ContainsRune(text, '.')) {
		return dates.Date{}, false
	}
	return dates.Parse(text)
}

func (r *timeReader) addNumber(text []byte, line int) error {
	err := r.numberReader.Add(text, line)
	if errors.Is(err, errNoNumber) {
		return r.unlikeTheFirst(line)
	}
	return err
}

func (r *timeReader) unlikeTheFirst(line int) error {
	if line == r.first.Line {
		return errNoTime
	}
	return errors.New("no time of the form that the column began with, " + Quote(r.first.Text))
}

func (r *timeReader) addDate(date dates.Date, text []byte, line int) error {
	if r.form == dates.Yearless {
		date = r.calendar.place(date)
	}
	seconds, exists := date.Seconds()
	if r.monthFirst != nil {
		swapped, swappedExists := date.Swapped().Seconds()
		r.notDayFirst = r.notDayFirst || !exists
		if !swappedExists {
			r.monthFirst = nil
		} else {
			appendTime(r.monthFirst, swapped, date.Nanos)
		}
		if swapped != seconds && r.ambiguous.Line == 0 {
			r.ambiguous = fault.Occurrence{Text: Displayed(text), Line: line}
		}
		exists = swappedExists || !r.notDayFirst
	}
	if !exists {
		return errors.New("no date, with day and month in the order that the rows above have")
	}
	appendTime(r.values, seconds, date.Nanos)
	return nil
}

func appendTime(column *decimal.Column, seconds int64, nanos int) {
	switch {
	case nanos == 0:
		column.Append(seconds, 0)
	case max(seconds, -seconds) < decimal.SmallLimit/1_000_000_000:
		column.Append(seconds*1e9+int64(nanos), 9)
	default:
		column.AppendExact(new(big.Rat).Add(big.NewRat(seconds, 1), big.NewRat(int64(nanos), 1e9)))
	}
}

func (r *timeReader) Skip() {
	r.numberReader.Skip()
	if r.monthFirst != nil {
		r.monthFirst.Append(decimal.Missing, 0)
	}
}

func (r *timeReader) Finish() (*decimal.Column, error) {
	switch {
	case !r.dated:
		return r.finishEpochs()
	case r.notDayFirst:
		return r.monthFirst, nil
	case r.monthFirst != nil && r.ambiguous.Line > 0:
		return nil, fault.At(r.ambiguous.Line, "%s is %s, and no row shows whether the day or the month comes first; say which with the option "+
			"`time-format`, as in --time-format %s", Quote(r.name), Quote(r.ambiguous.Text), Quote(dayFirstNotation(r.ambiguous.Text)))
	}
	return r.values, nil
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
func (r *timeReader) finishEpochs() (*decimal.Column, error) {
	values, err := r.numberReader.Finish()
	if err != nil {
		return nil, err
	}
	unit := slices.Index(epochUnits, r.format.unit)
	if unit < 0 {
		least, greatest := extremeSizes(values)
		unit = unitOf(greatest)
		if least >= smallestEpoch && unitOf(least) != unit && !r.isSortKey {
			return nil, fault.At(r.first.Line, "%s has times in %s and in %s, going by their size; name one unit with the option `time-format`",
				Quote(r.name), epochUnits[unitOf(least)], epochUnits[unit])
		}
	}
	values.Places += digitsPerUnit * unit
	return values, nil
}

const (
	// smallestEpoch is in March 1973. A smaller number of seconds is more likely a duration or a counter.
	smallestEpoch       = 1e8
	smallestEpochDigits = 8
	digitsPerUnit       = 3
)

// unitOf returns an index into epochUnits.
func unitOf(size float64) int {
	extraDigits := int(math.Floor(math.Log10(max(1, size)) - smallestEpochDigits))
	return min(len(epochUnits)-1, max(0, extraDigits/digitsPerUnit))
}

func extremeSizes(values *decimal.Column) (least, greatest float64) {
	least = math.Inf(1)
	see := func(value float64) {
		if size := math.Abs(value); size > 0 {
			least, greatest = min(least, size), max(greatest, size)
		}
	}
	for _, value := range values.Small {
		if value != decimal.Missing {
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

const secondsPerDay = 24 * 60 * 60

// calendar gives years to dates without one: a common year unless it has a 29 February, and the next after December.
type calendar struct{ years, month, leapDays int }

func (c *calendar) place(date dates.Date) dates.Date {
	const commonYear = 2001 // any year that is no leap year
	const halfYear = 6      // months; a shorter step back is a row out of order
	if date.Month+halfYear < cmp.Or(c.month, date.Month) {
		c.years++
	}
	c.month, date.Year = date.Month, commonYear+c.years
	if date.Month == 2 && date.Day == 29 {
		c.leapDays, date.Day = 1, 28
	}
	date.Offset -= secondsPerDay * c.leapDays
	return date
}
