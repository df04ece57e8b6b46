package value

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// TimeOrder notices when a column that no rule reads, but which is plainly the time, goes backwards.
// It follows each order of day, month and year, and complains only if the rows are in order under none.
type TimeOrder struct {
	readings        [3]timeReading
	steps           int
	hasSmallNumbers bool
}

type timeReading struct {
	last                []instant // by trace
	first, latest       instant
	openingLine         int
	firstLine           int
	backwards, forwards int
	impossible          bool
	isUnsure            bool // whether the first step back is one
}

type instant struct {
	seconds, nanos int64
	cycle          int64 // the length of the year or the day, if it lacks that
	known          bool
}

// See takes the next time of a trace.
func (o *TimeOrder) See(text []byte, trace, line int) {
	o.steps++
	if moment, isNumber := numericInstant(text); isNumber {
		o.hasSmallNumbers = o.hasSmallNumbers || moment.seconds < smallestEpoch
		o.readings[0].step(moment, trace, line)
		return
	}
	date, isDate := dates.Parse(text)
	if !isDate {
		return
	}
	o.readings[0].stepTo(date, trace, line)
	if date.Form == dates.Numeric {
		o.readings[1].stepTo(date.Swapped(), trace, line)
	}
	if date.MayBeYearFirst {
		o.readings[2].stepTo(date.YearFirst(), trace, line)
	}
}

func numericInstant(text []byte) (moment instant, isNumber bool) {
	const mostDigits = 19 // nanoseconds since 1970
	for i, c := range text {
		switch {
		case c-'0' <= 9 && i < mostDigits:
			moment.seconds = 10*moment.seconds + int64(c-'0')
		case c == '.' || c == ',':
			fraction, err := strconv.ParseUint((string(text[i+1:]) + "000000000")[:9], 10, 32)
			moment.nanos = int64(fraction)
			return moment, err == nil
		default:
			return moment, false
		}
	}
	return moment, true
}

func (r *timeReading) stepTo(date dates.Date, trace, line int) {
	cycle := [...]int64{dates.Yearless: 366 * secondsPerDay, dates.TimeOfDay: secondsPerDay}[date.Form]
	seconds, exists := date.Seconds()
	if !exists {
		r.impossible = r.impossible || date.Form == dates.Numeric
		return
	}
	above := r.step(instant{seconds: seconds, nanos: int64(date.Nanos), cycle: cycle}, trace, line)
	if r.firstLine == line && !date.HasZone {
		r.isUnsure = timeline.MayBeMisordered(bases[date.Form], above.seconds, seconds)
	}
}

// step returns the time above in the trace.
func (r *timeReading) step(now instant, trace, line int) (above instant) {
	for len(r.last) <= trace {
		r.last = append(r.last, instant{})
	}
	above, now.known = r.last[trace], true
	if now.isBefore(above) {
		r.firstLine = cmp.Or(r.firstLine, line)
		r.backwards++
	} else if above.known && above.isBefore(now) {
		r.forwards++
	}
	r.last[trace], r.latest = now, now
	if !r.first.known {
		r.first, r.openingLine = now, line
	}
	return above
}

// FirstBackwards returns the first line whose time is before that of the one above it in its trace, or 0. It is
// unsure if the time lacks the day, the year or the zone that would show it to be earlier.
func (o *TimeOrder) FirstBackwards() (line int, isUnsure bool) {
	for _, r := range o.readings {
		if r.impossible || r.last == nil {
			continue
		}
		if r.backwards == 0 || o.looksLikeDurations(r.backwards) {
			return 0, false
		}
		if r.firstLine > line {
			line, isUnsure = r.firstLine, r.isUnsure
		}
	}
	return line, isUnsure
}

// isMostlyOrdered reports whether nine steps in ten go the same way.
func (o *TimeOrder) isMostlyOrdered() bool {
	return slices.ContainsFunc(o.readings[:], func(r timeReading) bool {
		return !r.impossible && r.last != nil && 10*min(r.backwards, r.forwards) <= r.backwards+r.forwards
	})
}

// looksLikeDurations reports whether small numbers go back in between a quarter and three quarters of their steps, as random ones do.
func (o *TimeOrder) looksLikeDurations(backwards int) bool {
	const tooFewSteps = 8 // to tell chance from disorder
	return o.hasSmallNumbers && o.steps > tooFewSteps && 4*backwards > o.steps && 4*backwards < 3*o.steps
}

// isBefore takes a step back by half a cycle for one into the next, and a step on by nearly all of it for one into the last.
func (i instant) isBefore(other instant) bool {
	step := i.seconds - other.seconds
	switch {
	case !other.known || i.cycle != other.cycle:
		return false
	case i.cycle > 0 && (step <= -i.cycle/2 || step >= i.cycle-i.cycle/24):
		return step > 0
	}
	return step < 0 || step == 0 && i.nanos < other.nanos
}

// TimeSpan is the times of a file's first and last rows, in a column that no rule reads.
type TimeSpan struct {
	first, last instant
	Opening     fault.Occurrence // the column, at its first time
}

// IsKnown reports whether the file had a time.
func (s TimeSpan) IsKnown() bool { return s.last.known }

// BeginsBeforeEndOf reports whether time would go backwards if this file came after another.
func (s TimeSpan) BeginsBeforeEndOf(other TimeSpan) bool {
	return s.first.known && s.first.isBefore(other.last)
}

// Span returns the span of the times seen, in the column of that name.
func (o *TimeOrder) Span(column string) TimeSpan {
	r := o.readings[0]
	if r.impossible {
		r = o.readings[1]
	}
	return TimeSpan{r.first, r.latest, fault.Occurrence{Text: column, Line: r.openingLine}}
}
