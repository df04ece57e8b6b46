package read

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// timeNames are what logs call the time of the event itself, the likeliest first.
var timeNames = strings.Fields("timestamp @timestamp time:timestamp eventtime eventtimestamp datetime time ts at _time @t when " +
	"logtime loggedat occurredat recordedat completetimestamp timegenerated timecreated asctime utc epoch eventdate date")

// offerTime lets the time be watched in the likeliest of some columns, unless one was taken before.
func (w *wishes) offerTime(names []string) {
	if c := w.columns[w.time]; c.name == "" {
		c.name = firstAmong(timeNames, names)
		c.folded = fold(c.name)
	}
}

// timeWatch notices when a column that no rule reads, but which is plainly the time, goes backwards.
// It follows both orders of day and month, and complains only if neither is in order.
type timeWatch struct {
	readings [2]timeReading
	steps    int
	counts   bool // it has small numbers, which may be durations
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

func (w *timeWatch) see(text []byte, trace, line int) {
	w.steps++
	if moment, isNumber := numericInstant(text); isNumber {
		const smallestEpoch = 1e8
		w.counts = w.counts || moment.seconds < smallestEpoch
		w.readings[0].step(moment, trace, line, 0)
		return
	}
	date, isDate := dates.Parse(text)
	if !isDate {
		return
	}
	// Without a year or a day, a long step back is the start of the next.
	wrap := [...]int64{dates.Yearless: 183 * 86400, dates.TimeOfDay: 12 * 3600}[date.Form]
	w.readings[0].stepTo(date, trace, line, wrap)
	if date.Form == dates.Numeric {
		w.readings[1].stepTo(date.Swapped(), trace, line, wrap)
	}
}

func numericInstant(text []byte) (moment instant, isNumber bool) {
	const mostDigits = 19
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

// firstBackwards returns the first line whose time is before that of the one above it in its trace, or 0.
func (w *timeWatch) firstBackwards() (line int) {
	const fewSteps = 8
	for _, r := range w.readings {
		if r.impossible || r.last == nil {
			continue
		}
		looksRandom := w.counts && w.steps > fewSteps && 4*r.backwards > w.steps && 4*r.backwards < 3*w.steps
		if r.backwards == 0 || looksRandom {
			return 0
		}
		line = max(line, r.firstLine)
	}
	return line
}

func (i instant) isBefore(other instant) bool {
	return other.known && (i.seconds < other.seconds || i.seconds == other.seconds && i.nanos < other.nanos)
}

// timeSpan is the times of a file's first and last rows, in a column that no rule reads.
type timeSpan struct {
	first, last instant
	opening     Sighting
}

func (w *timeWatch) span(column string) timeSpan {
	r := w.readings[0]
	if r.impossible {
		r = w.readings[1]
	}
	return timeSpan{r.first, r.latest, Sighting{Text: column, Line: r.openingLine}}
}
