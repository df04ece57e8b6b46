package value

import (
	"cmp"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// TimeOrder notices when a column that no rule reads, but which is plainly the time, goes backwards.
// It follows both orders of day and month, and complains only if neither is in order.
type TimeOrder struct {
	readings        [2]timeReading
	steps           int
	hasSmallNumbers bool
}

type timeReading struct {
	last          []instant // by trace
	first, latest instant
	openingLine   int
	firstLine     int
	backwards     int
	impossible    bool
}

type instant struct {
	seconds, nanos int64
	known          bool
}

// See takes the next time of a trace.
func (o *TimeOrder) See(text []byte, trace, line int) {
	o.steps++
	if moment, isNumber := numericInstant(text); isNumber {
		o.hasSmallNumbers = o.hasSmallNumbers || moment.seconds < smallestEpoch
		o.readings[0].step(moment, trace, line, 0)
		return
	}
	date, isDate := dates.Parse(text)
	if !isDate {
		return
	}
	// Without a year or a day, a step back by half of one is the start of the next.
	wrap := [...]int64{dates.Yearless: 183 * secondsPerDay, dates.TimeOfDay: secondsPerDay / 2}[date.Form]
	o.readings[0].stepTo(date, trace, line, wrap)
	if date.Form == dates.Numeric {
		o.readings[1].stepTo(date.Swapped(), trace, line, wrap)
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

func (r *timeReading) stepTo(date dates.Date, trace, line int, wrap int64) {
	if seconds, exists := date.Seconds(); exists {
		r.step(instant{seconds: seconds, nanos: int64(date.Nanos)}, trace, line, wrap)
	} else if date.Form == dates.Numeric {
		r.impossible = true
	}
}

func (r *timeReading) step(now instant, trace, line int, wrap int64) {
	for len(r.last) <= trace {
		r.last = append(r.last, instant{})
	}
	last := r.last[trace]
	earlier := now.isBefore(last)
	if earlier && (wrap == 0 || last.seconds-now.seconds < wrap) {
		r.firstLine = cmp.Or(r.firstLine, line)
		r.backwards++
	}
	now.known = true
	r.last[trace], r.latest = now, now
	if !r.first.known {
		r.first, r.openingLine = now, line
	}
}

// FirstBackwards returns the first line whose time is before that of the one above it in its trace, or 0.
func (o *TimeOrder) FirstBackwards() (line int) {
	for _, r := range o.readings {
		if r.impossible || r.last == nil {
			continue
		}
		if r.backwards == 0 || o.looksLikeDurations(r.backwards) {
			return 0
		}
		line = max(line, r.firstLine)
	}
	return line
}

// looksLikeDurations reports whether small numbers go back in between a quarter and three quarters of their steps, as random ones do.
func (o *TimeOrder) looksLikeDurations(backwards int) bool {
	const tooFewSteps = 8 // to tell chance from disorder
	return o.hasSmallNumbers && o.steps > tooFewSteps && 4*backwards > o.steps && 4*backwards < 3*o.steps
}

func (i instant) isBefore(other instant) bool {
	return other.known && (i.seconds < other.seconds || i.seconds == other.seconds && i.nanos < other.nanos)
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
