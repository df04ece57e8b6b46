package value

import (
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

var epochUnits = []string{"s", "ms", "us", "ns"}

const (
	// smallestEpoch is in March 1973. A smaller number of seconds is more likely a duration or a counter.
	smallestEpoch       = 1e8
	smallestEpochDigits = 8
	digitsPerUnit       = 3
	// The likely times are those from 2001 to 2100. Before that, logs counted only whole seconds.
	earliestLikely, latestLikely = 1e9, 4.1e9
)

// finishNumbers takes the unit from the size: in any of them, the years from 1973 to 5138 have sizes of their own.
func (r *timeReader) finishNumbers() (*timeline.Column, error) {
	column, err := r.numberReader.Finish()
	if err != nil || r.first.Line == 0 {
		return column, err
	}
	least, greatest := extremeSizes(column.Values)
	unit := slices.Index(epochUnits, r.options.TimeFormat.unit)
	if unit < 0 {
		if dated := r.asDates(column); dated != nil {
			return dated, nil
		}
		unit = unitOf(greatest)
		if least >= smallestEpoch && unitOf(least) != unit && !r.isSortKey {
			return nil, r.mixedUnits(least, greatest)
		}
		r.doubtCount(column, least, greatest)
	}
	column.Values.Places += digitsPerUnit * unit
	column.FirstLine = r.first.Line
	if seconds := greatest / math.Pow10(digitsPerUnit*unit); seconds >= smallestEpoch {
		column.Basis, column.ZonedLine, column.HasTimeOfDay = timeline.Absolute, r.first.Line, true
		r.doubtRounding(column, unit)
	}
	return column, nil
}

func (r *timeReader) mixedUnits(least, greatest float64) error {
	const widestCount = 100 // units differ by a thousand
	remedy := "write them all in one"
	if greatest < widestCount*least {
		remedy = "if they are all in one, name that with the option `time-format`"
	}
	return fault.At(r.first.Line, "%s has times in %s and in %s, going by their size; %s",
		Quote(r.name), epochUnits[unitOf(least)], epochUnits[unitOf(greatest)], remedy)
}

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
	smallest, largest := int64(math.MaxInt64), int64(0)
	for _, value := range values.Small {
		if value != decimal.Missing && value != 0 {
			smallest, largest = min(smallest, max(value, -value)), max(largest, value, -value)
		}
	}
	if largest > 0 {
		see(float64(smallest))
		see(float64(largest))
	}
	for _, value := range values.Large {
		if value != nil {
			size, _ := value.Float64()
			see(size)
		}
	}
	return least / math.Pow10(values.Places), greatest / math.Pow10(values.Places)
}

// doubt is about the unit, and so not about the order of the rows.
func (r *timeReader) doubt(column *timeline.Column, format string, args ...any) {
	text := fmt.Sprintf("%s is %s, which ", column.Title, Quote(r.first.Text)) + fmt.Sprintf(format, args...)
	column.Doubts = append(column.Doubts, fault.Doubt{Kind: fault.OddValue, Text: text, Line: r.first.Line, Attribute: r.name})
}

// doubtCount looks for numbers that count something else than their size says.
func (r *timeReader) doubtCount(column *timeline.Column, least, greatest float64) {
	const advice = "Say what it counts with the option `time-format`"
	unit := unitOf(greatest)
	for name, count := range dateCounts {
		if count.isLikely(least, greatest) {
			r.doubt(column, "is read as %s, but looks like %s. %s: %s, or %[1]s", epochUnits[unit], count.title, advice, name)
			return
		}
	}
	seconds := greatest / math.Pow10(digitsPerUnit*unit)
	switch notation := digitNotation(column.Values); {
	case notation != "":
		r.doubt(column, "is read as %s, but all its values fit %s. %s: that notation, or %[1]s", epochUnits[unit], notation, advice)
		column.Hazard = &column.Doubts[len(column.Doubts)-1]
	case r.isPadded:
		r.doubt(column, "is read as %s, but some values have a zero in front, as dates and times of day do. %s: its notation, or %[1]s",
			epochUnits[unit], advice)
		column.Hazard = &column.Doubts[len(column.Doubts)-1]
	case seconds > latestLikely || unit > 0 && seconds < earliestLikely:
		year := time.Unix(int64(min(seconds, decimal.SmallLimit>>8)), 0).UTC().Year()
		r.doubt(column, "is read as %s since 1970, and so lies in the year %d. %s", epochUnits[unit], year, advice)
	}
}

// doubtRounding looks for times that a spreadsheet has cut to a few digits.
func (r *timeReader) doubtRounding(column *timeline.Column, unit int) {
	sample := r.rounding.first
	if r.rounding.finest <= digitsPerUnit*unit {
		sample = fault.Occurrence{}
	}
	if sample.Line == 0 && isRounded(column.Values) {
		sample = r.first
	}
	if sample.Line > 0 {
		text := fmt.Sprintf("%s is %s, so a spreadsheet may have rounded its digits. Export the column in full", column.Title, Quote(sample.Text))
		column.Doubts = append(column.Doubts, fault.Doubt{Kind: fault.OddValue, Text: text, Line: sample.Line})
	}
}

// isRounded reports whether times have only six digits, as those do that were once in exponent form, and some have thus become equal.
func isRounded(values *decimal.Column) bool {
	const step, hour = 10_000, 3600
	previous, hasTie, isOffTheHour := int64(0), false, false
	for row := range values.Len() {
		if !values.Has(row) {
			continue
		}
		seconds := values.Whole(row)
		if seconds%step != 0 || !values.At(row).IsInt() {
			return false
		}
		hasTie, isOffTheHour = hasTie || seconds == previous, isOffTheHour || seconds%hour != 0
		previous = seconds
	}
	return hasTie && isOffTheHour
}
