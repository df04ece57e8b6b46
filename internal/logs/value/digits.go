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
	const earliest, latest = 1900, 2099
	date, isDate := dates.Parse(text)
	_, exists := date.Seconds()
	return date, isDate && exists && date.Form == dates.Full && earliest <= date.Year && date.Year <= latest
}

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

// shortNotations are those of dates in digits that no size tells from a count.
var shortNotations = []struct {
	notation string
	digits   int
}{{"%y%m%d%H%M%S", 12}, {"%d%m%Y%H%M%S", 14}, {"%m%d%Y%H%M%S", 14}, {"%y%m%d", 6}, {"%H%M%S", 6}}

// digitNotation returns one of those that fits every value, if it would change their differences. A spreadsheet drops a leading zero.
func digitNotation(values *decimal.Column) string {
	if values.Large != nil {
		return ""
	}
	for _, short := range shortNotations {
		layout, _ := dates.NewLayout(short.notation)
		if fitsAll(values, layout, short.digits) {
			return short.notation
		}
	}
	return ""
}

func fitsAll(values *decimal.Column, layout *dates.Layout, digits int) bool {
	var text []byte
	var shifts []int64 // the first two different ones, from a number to its time
	hasFullLength := false
	for row := range values.Len() {
		if !values.Has(row) {
			continue
		}
		number := values.Whole(row)
		text = fmt.Appendf(text[:0], "%0*d", digits, number)
		date, isDate := layout.Parse(text)
		seconds, exists := date.Seconds()
		if !isDate || !exists || date.Second == 60 || date.Hour == 24 {
			return false
		}
		// A count that starts small soon passes 59, but a sparse one may not. So the first value must be long.
		hasFullLength = hasFullLength || shifts == nil && !bytes.HasPrefix(text, []byte("00"))
		if !hasFullLength {
			return false
		}
		if shift := seconds - number; len(shifts) < 2 && !slices.Contains(shifts, shift) {
			shifts = append(shifts, shift)
		}
	}
	return len(shifts) > 1 && slices.ContainsFunc(values.Small, func(v int64) bool { return v != decimal.Missing && v%100 != 0 })
}
