package timeline

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/fault"
)

const (
	// Where 29 February lies in an unrolled year.
	leapDayStart, leapDayEnd = (31 + 28) * day, (31 + 29) * day
	// earliestStandIn is where the search begins for a year to put times in, if nothing gives them one.
	earliestStandIn = 2001
)

func isLeap(year int64) bool { return year%4 == 0 && (year%100 != 0 || year%400 == 0) }

// unrolledYear takes seconds since 1970. Its cycle is the year.
func unrolledYear(seconds int64) int64 {
	moment := time.Unix(seconds, 0).UTC()
	year := int64(moment.Year())
	within := seconds - startOf(year)
	if within >= leapDayStart && !isLeap(year) {
		within += day
	}
	return year*yearly.length + within
}

func startOf(year int64) int64 { return time.Date(int(year), 1, 1, 0, 0, 0, 0, time.UTC).Unix() }

// settleYears makes the times of some columns count from 1970. Known, unless it is empty, is the span of the other files.
func settleYears(columns []*Column, known span, givenYear int) error {
	for _, c := range columns {
		c.unroll()
	}
	isAnchored := known != emptySpan && givenYear == 0
	if isAnchored {
		yearly.align(columns, span{unrolledYear(known.first), unrolledYear(known.last)})
	} else {
		yearly.align(columns, emptySpan)
		startIn(columns, int64(givenYear))
	}
	if known != emptySpan && !isAnchored {
		followOn(columns, span{unrolledYear(known.first), unrolledYear(known.last)})
	}
	for _, c := range columns {
		if err := c.intoYears(); err != nil {
			return err
		}
		if isAnchored || givenYear != 0 {
			c.Basis = Absolute
		}
	}
	return nil
}

// followOn moves times into the next year if they carry on a file with years, which then has the log's earliest time.
func followOn(columns []*Column, known span) {
	all := spanOf(columns)
	ownYear, _ := yearly.split(all.first)
	// In its own zone, that time may be a day earlier.
	knownYear, _ := yearly.split(known.first - day)
	if ownYear != knownYear || known.distance(all) <= yearly.long() || known.distance(all.shifted(yearly.length)) > yearly.brief() {
		return
	}
	for _, c := range columns {
		c.Walls.shift(yearly.length)
	}
}

// startIn puts the earliest time in a year, or with 0 in the first one that gives each 29 February a leap year.
func startIn(columns []*Column, year int64) {
	first, _ := yearly.split(spanOf(columns).first)
	if year == 0 {
		year = standIn(columns, first)
	}
	for _, c := range columns {
		c.Walls.shift((year - first) * yearly.length)
	}
}

// february is what a log has around the end of that month, in one year.
type february struct {
	year                   int64
	lastBefore, firstAfter int64
	column                 *Column // of the latter
	row                    int
	hasLeapDay             bool
}

func februaries(columns []*Column) map[int64]*february {
	byYear := map[int64]*february{}
	var f *february
	for _, c := range columns {
		for row, seconds := range c.Walls.timed {
			year, within := yearly.split(seconds)
			if f == nil || f.year != year {
				f = cmp.Or(byYear[year], &february{year: year, lastBefore: -1, firstAfter: math.MaxInt64})
				byYear[year] = f
			}
			switch {
			case within < leapDayStart:
				f.lastBefore = max(f.lastBefore, within)
			case within < leapDayEnd:
				f.hasLeapDay = true
			case within < f.firstAfter:
				f.firstAfter, f.column, f.row = within, c, row
			}
		}
	}
	return byYear
}

// standIn returns a year for the first cycle. Without a 29 February in the log, there may still have been one.
func standIn(columns []*Column, first int64) int64 {
	byYear := februaries(columns)
	cycles := slices.Sorted(maps.Keys(byYear))
	if leap := slices.IndexFunc(cycles, func(cycle int64) bool { return byYear[cycle].hasLeapDay }); leap >= 0 {
		year := int64(earliestStandIn)
		for !isLeap(year + cycles[leap] - first) {
			year++
		}
		return year
	}
	for _, cycle := range cycles {
		f := byYear[cycle]
		// A log that goes on within the hour was hardly silent for just a day more.
		if f.column != nil && (f.lastBefore >= 0 || cycle > first) && f.firstAfter-day-f.lastBefore > hour {
			f.column.doubtValue(f.column.Rows.Line(f.row),
				"has passed the end of February, and has no year to show whether there was a 29th. Give that with the option `year`")
			break
		}
	}
	return earliestStandIn
}

// intoYears takes the cycles of unrolled times for their years.
func (c *Column) intoYears() error {
	year, start := int64(math.MinInt64), int64(0)
	for row, seconds := range c.Walls.timed {
		turns, within := yearly.split(seconds)
		if turns != year {
			year, start = turns, startOf(turns)
		}
		if within >= leapDayStart && !isLeap(year) {
			if within < leapDayEnd {
				return c.errorAt(row, "is on 29 February, but would lie in %d, which has none. The option `year` names the year of the log's earliest time",
					year)
			}
			within -= day
		}
		c.Walls.Seconds[row] = start + within
	}
	return nil
}

func (c *Column) errorAt(row int, format string, args ...any) error {
	doubt := c.orderDoubt(c.Rows.Line(row), format, args...)
	return fault.In(doubt.File, &fault.Error{Line: doubt.Line, Message: doubt.Text, Attribute: c.Rows.Attribute})
}
