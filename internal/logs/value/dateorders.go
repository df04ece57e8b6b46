package value

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// The orders of the three numbers in a date like 01/02/03.
const (
	dayFirst = iota
	monthFirst
	yearFirst
	orderCount
)

var orderDirectives = [orderCount][]string{{"%d", "%m", "%Y"}, {"%m", "%d", "%Y"}, {"%Y", "%m", "%d"}}

// dateOrders reads numeric dates in every order, until a row rules one out.
type dateOrders struct {
	seconds    [orderCount][]int64
	isRuledOut [orderCount]bool
	// differing is, for two orders, the first date that they read differently.
	differing [orderCount][orderCount]fault.Occurrence
}

// add reports whether any order is left.
func (o *dateOrders) add(date dates.Date, text []byte, line int) bool {
	var seconds [orderCount]int64
	ruledOut := o.isRuledOut
	for order, reading := range [orderCount]dates.Date{date, date.Swapped(), date.YearFirst()} {
		if ruledOut[order] {
			continue
		}
		var exists bool
		seconds[order], exists = reading.Seconds()
		ruledOut[order] = !exists || order == yearFirst && !date.MayBeYearFirst
	}
	if !slices.Contains(ruledOut[:], false) {
		return false
	}
	o.isRuledOut = ruledOut
	for order := range orderCount {
		if ruledOut[order] {
			o.seconds[order] = nil
			continue
		}
		o.seconds[order] = alloc.Push(o.seconds[order], seconds[order])
		for other := range order {
			if o.differing[other][order].Line == 0 && seconds[other] != seconds[order] {
				o.differing[other][order] = fault.Occurrence{Text: Displayed(text), Line: line}
			}
		}
	}
	return true
}

func (o *dateOrders) skip() {
	for order := range orderCount {
		if !o.isRuledOut[order] {
			o.seconds[order] = alloc.Push(o.seconds[order], decimal.Missing)
		}
	}
}

// conflict returns a date that shows two orders to differ, if both are left.
func (o *dateOrders) conflict(first, second int) (fault.Occurrence, bool) {
	sample := o.differing[first][second]
	return sample, sample.Line > 0 && !o.isRuledOut[first] && !o.isRuledOut[second]
}

// choose gives a column the times of the one order that is left.
func (o *dateOrders) choose(column *timeline.Column) error {
	if sample, isOpen := o.conflict(dayFirst, monthFirst); isOpen {
		return o.refuse(column, sample, "the day or the month")
	}
	chosen := slices.Index(o.isRuledOut[:], false)
	column.Walls.Seconds = o.seconds[chosen]
	sample, isOpen := o.conflict(chosen, yearFirst)
	if !isOpen {
		return nil
	}
	// In the wrong order, the days of a log lie a year apart.
	const fewestDays, leastRatio = 3, 10
	days, extent := spread(o.seconds[chosen])
	_, otherExtent := spread(o.seconds[yearFirst])
	switch {
	case extent > otherExtent:
		return o.refuse(column, sample, "the year")
	case extent == otherExtent && strings.Count(sample.Text, ".") > 1:
		// Those who write dates with points put the year last.
	case days < fewestDays || leastRatio*extent > otherExtent:
		text := fmt.Sprintf("%s is %s, which is taken to end with the year, though no row shows that. Say so with the option `time-format`: %s",
			column.Title, Quote(sample.Text), o.notations(sample.Text))
		column.Doubts = append(column.Doubts, fault.Doubt{Kind: fault.OddValue, Text: text, Line: sample.Line})
	}
	return nil
}

// spread returns on at least how many days some times lie, and how far apart they are.
func spread(seconds []int64) (days int, extent int64) {
	first, last, day := int64(math.MaxInt64), int64(math.MinInt64), int64(math.MinInt64)
	for _, s := range seconds {
		if s == decimal.Missing {
			continue
		}
		// Only a day beyond those so far is surely a new one.
		if s/secondsPerDay != day && (s < first || s > last) {
			days++
		}
		first, last, day = min(first, s), max(last, s), s/secondsPerDay
	}
	return days, last - first
}

func (o *dateOrders) refuse(column *timeline.Column, sample fault.Occurrence, what string) error {
	return fault.At(sample.Line, "%s is %s, and no row shows whether %s comes first; say which with the option `time-format`: %s",
		column.Title, Quote(sample.Text), what, o.notations(sample.Text))
}

// notations lists every order that is left, as advising just one would be a guess.
func (o *dateOrders) notations(sample string) string {
	var all []string
	for order, directives := range orderDirectives {
		if !o.isRuledOut[order] {
			all = append(all, "--time-format "+Quote(notationOf(sample, directives)))
		}
	}
	return strings.Join(all, " or ")
}

// notationOf describes a numeric date whose numbers are in some order.
func notationOf(sample string, order []string) string {
	const digits = "0123456789"
	notation, parts := "", slices.Concat(order, []string{"%H", "%M", "%S"})
	for len(parts) > 0 && strings.ContainsAny(sample, digits) {
		start := strings.IndexAny(sample, digits)
		rest := strings.TrimLeft(sample[start:], digits)
		if parts[0] == "%Y" && len(sample)-start-len(rest) == 2 {
			parts[0] = "%y"
		}
		notation, sample, parts = notation+sample[:start]+parts[0], rest, parts[1:]
	}
	if end := strings.ToUpper(sample); strings.HasSuffix(end, "AM") || strings.HasSuffix(end, "PM") {
		return strings.Replace(notation, "%H", "%I", 1) + " %p"
	}
	return notation
}
