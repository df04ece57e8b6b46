package timeline

import (
	"time"

	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// cycle is what times go round in if they lack its number: a year or a day. A time is *unrolled* once it
// counts whole cycles too. Every unrolled year has a 29 February, until the years themselves are known.
type cycle struct {
	name, remedy string
	length       int64
	start        int64 // of the one that times are read into
	// latest is how far a row may step back, and still be a late one rather than one of the next cycle.
	latest int64
}

var (
	yearly = cycle{
		name: "year", remedy: "Write the log with years",
		length: 366 * day, start: time.Date(dates.LeapYear, 1, 1, 0, 0, 0, 0, time.UTC).Unix(), latest: 91 * day,
	}
	daily = cycle{name: "day", remedy: "Read the date too, with a `map` that joins its column to this one", length: day, latest: hour}
)

func cycleOf(basis Basis) cycle {
	if basis == NoYear {
		return yearly
	}
	return daily
}

// These say how far a step across the turn of a cycle may go. The figures are for a day, and then for a year.

// slight is a step back that is taken on its own: ten minutes, or two and a half days.
func (c cycle) slight() int64 { return c.length / 144 }

// brief is a step back that is taken if later rows bear it out: an hour, or two weeks.
func (c cycle) brief() int64 { return c.length / 24 }

// near is a step on that is taken between times that need not be in order: three hours, or six weeks.
func (c cycle) near() int64 { return c.length / 8 }

// long is a step on that is taken between rows in order: six hours, or three months.
func (c cycle) long() int64 { return c.length / 4 }

// split returns the number of an unrolled time's cycle, and its place in that.
func (c cycle) split(unrolled int64) (turns, within int64) {
	turns, within = unrolled/c.length, unrolled%c.length
	if within < 0 {
		return turns - 1, within + c.length
	}
	return turns, within
}

// vote is the step that a difference shows for certain, or 0.
func (c cycle) vote(difference int64) int64 {
	switch size := max(difference, -difference); {
	case size <= c.long():
		return difference
	case size >= c.length-c.slight():
		return -difference
	}
	return 0
}
