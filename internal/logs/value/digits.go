package value

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// Digits alone may be a date, as in 20260301100000, or a count. Their number mostly tells which.

const dayDigits, minuteDigits, secondDigits = len("20260301"), len("202603011000"), len("20260301100000")

// epochDigits are the lengths of present times since 1970 that a date can have too, from the year 2032 on.
var epochDigits = []int{10, 16, 19}

// dateInDigits reads a date of this or the last century.
func dateInDigits(text []byte) (dates.Date, bool) {
	date, isDate := dates.Parse(text)
	_, exists := date.Seconds()
	return date, isDate && exists && date.Form == dates.Full && isRecent(date)
}

func isRecent(date dates.Date) bool { return 1900 <= date.Year && date.Year < 2100 }

// isPlainlyADate reports whether digits are a date, and so many that no usual count has them.
func isPlainlyADate(text []byte) bool {
	whole := len(text) - len(bytes.TrimLeft(text, "0123456789"))
	if whole == secondDigits && (text[0] == '1' || text[0] == '2') {
		_, isDate := dates.Parse(text)
		return isDate
	}
	_, isDate := dateInDigits(text)
	return isDate && whole >= minuteDigits && !slices.Contains(epochDigits, whole)
}

// asDates reads a column of whole numbers again if each is a date. Otherwise it returns nil.
func (r *timeReader) asDates(numbers *timeline.Column) *timeline.Column {
	values := numbers.Values
	if _, isDate := dateInDigits([]byte(r.first.Text)); !isDate || values.Places > 0 || values.Large != nil {
		return nil
	}
	column := newDateColumn(r.name, dates.Full, r.options.Zone != nil)
	var text []byte
	fitting, others := 0, 0
	for _, number := range values.Small {
		text = strconv.AppendInt(text[:0], number, 10)
		date, isDate := dateInDigits(text)
		switch {
		case number == decimal.Missing:
			column.skip()
		case isDate && column.add(date, text, r.first.Line) == nil:
			fitting++
		default:
			others++
		}
	}
	switch {
	case others > fitting:
		return nil
	case others > 0:
		r.doubt(numbers, "looks like a date, but is read as a count, as not every row has a date. Mend those rows, or name the unit with `time-format`")
		return nil
	case len(r.first.Text) > dayDigits:
		r.doubt(&column.Column, "is read as a date that begins with its year, but could be a count since 1970. Say which with the option `time-format`")
	}
	return &column.Column
}

// shortNotation is that of a date in digits which no size tells from a count.
type shortNotation struct {
	notation string
	digits   int
	least    int64 // below it, a count is far likelier
}

// A spreadsheet drops a zero in front, so some have one digit less.
var shortNotations = []shortNotation{
	{"%d%m%Y%H%M%S", 14, 1e12}, {"%m%d%Y%H%M%S", 14, 1e12}, {"%y%m%d%H%M%S", 12, 1e10}, {"%y%m%d%H%M", 10, 2e9},
	{"%d%m%Y", 8, 1e6}, {"%m%d%Y", 8, 1e6}, {"%y%m%d", 6, 1e4}, {"%H%M%S", 6, 1e4},
}

// digitNotation returns one of those that fits every value, if it would change their differences.
func digitNotation(values *decimal.Column) string {
	for _, short := range shortNotations {
		if values.Large == nil && short.fitsAll(values) {
			return short.notation
		}
	}
	return ""
}

func (s shortNotation) fitsAll(values *decimal.Column) bool {
	layout, _ := dates.NewLayout(s.notation)
	var text []byte
	var firstShift int64 // from a number to its time
	isFirst, shiftsDiffer, areRound := true, false, true
	for row := range values.Len() {
		if !values.Has(row) {
			continue
		}
		number := values.Whole(row)
		text = fmt.Appendf(text[:0], "%0*d", s.digits, number)
		date, isDate := layout.Parse(text)
		seconds, exists := date.Seconds()
		if !isDate || !exists || date.Second == 60 || date.Hour == 24 || !isRecent(date) || isFirst && number < s.least {
			return false
		}
		if isFirst {
			isFirst, firstShift = false, seconds-number
		}
		shiftsDiffer = shiftsDiffer || seconds-number != firstShift
		areRound = areRound && number%100 == 0
	}
	// Short counts in a log that was typed are often whole hundreds.
	return shiftsDiffer && (!areRound || s.digits > dayDigits)
}
