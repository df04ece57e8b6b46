// Package timeline turns what a log says about its times into instants. It supplies the year, the day and the
// zone where the rows lack them: from the neighbouring rows, the other files and the options. A guess that
// these do not settle becomes a doubt.
package timeline

import (
	"fmt"
	"math"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
)

// Lengths of time, in seconds.
const (
	minute = 60
	hour   = 60 * minute
	day    = 24 * hour
)

// Basis is what the values of a column count from.
type Basis uint8

// The bases.
const (
	Unknown  Basis = iota // they are plain numbers, or there are none
	Absolute              // 1970
	NoYear                // the start of a year that is not known
	NoDay                 // the start of a day that is not known
)

// Column is the numbers or times of one column in one file.
type Column struct {
	Title  string          // what messages call it, quoted
	Values *decimal.Column // nil until Walls are settled
	Walls  *Walls
	Basis  Basis
	// The first lines with a value, with a time that has a zone, and with one that has none; or 0.
	FirstLine, ZonedLine, LocalLine int
	HasTimeOfDay                    bool // it is not just dates

	Rows   Rows
	Doubts []fault.Doubt
	// Hazard, if there is one, says why sorting by this column might give the wrong order.
	Hazard *fault.Doubt

	strayLine int     // where cases without a year or a day turn out to be in no order, or 0
	lentBy    *Column // that has given this one its days
}

// Rows is what a file says about the rows of a column, other than their values.
type Rows struct {
	Attribute string // that the column is read for
	File      string // if the log has several
	Line      func(row int) int
	// Cases, if the log is split, returns the case of each row.
	Cases func() []int32
	// Headings, if the file has such, gives for each row the last date above it in seconds, or decimal.Missing.
	Headings []int64
	IsUTC    bool // by the standard of its format
	// IsSortKey says that the rows will be sorted by this column, so that they may come in any order.
	IsSortKey bool
}

// Walls are times as a clock on the wall shows them, in seconds since 1970. Those without a year
// lie in dates.LeapYear, and those without a day in the first one.
type Walls struct {
	Seconds []int64 // decimal.Missing for a row without a time
	Nanos   []int32
	Offsets []int32 // in seconds east of UTC, or NoOffset
}

// NoOffset is that of a time without a zone.
const NoOffset = math.MinInt32

// Append adds a row.
func (w *Walls) Append(seconds int64, nanos, offset int) {
	w.Seconds = alloc.Push(w.Seconds, seconds)
	w.Nanos = alloc.Push(w.Nanos, int32(nanos))
	w.Offsets = alloc.Push(w.Offsets, int32(offset))
}

// Rearrange takes, for each new row, the old one.
func (c *Column) Rearrange(order []int) {
	if c.Values != nil {
		c.Values = c.Values.Select(order)
		return
	}
	c.Walls = &Walls{alloc.Pick(c.Walls.Seconds, order), alloc.Pick(c.Walls.Nanos, order), alloc.Pick(c.Walls.Offsets, order)}
	if c.Rows.Headings != nil {
		c.Rows.Headings = alloc.Pick(c.Rows.Headings, order)
	}
}

// timed yields the rows that have a time, with its seconds.
func (w *Walls) timed(yield func(row int, seconds int64) bool) {
	for row, seconds := range w.Seconds {
		if seconds != decimal.Missing && !yield(row, seconds) {
			return
		}
	}
}

// timed yields the rows that have a time, with its whole seconds, as far as they are settled.
func (c *Column) timed(yield func(row int, seconds int64) bool) {
	if c.Values == nil {
		c.Walls.timed(yield)
		return
	}
	for row := range c.Values.Len() {
		if c.Values.Has(row) && !yield(row, c.Values.Whole(row)) {
			return
		}
	}
}

func (w *Walls) shift(by int64) {
	if by == 0 {
		return
	}
	for row := range w.timed {
		w.Seconds[row] += by
	}
}

// span is the earliest and the latest of some times.
type span struct{ first, last int64 }

var emptySpan = span{math.MaxInt64, math.MinInt64}

func (s span) with(other span) span { return span{min(s.first, other.first), max(s.last, other.last)} }

func (s span) shifted(by int64) span { return span{s.first + by, s.last + by} }

// distance is 0 for spans that overlap.
func (s span) distance(other span) int64 { return max(0, s.first-other.last, other.first-s.last) }

func (c *Column) span() span {
	all := emptySpan
	for _, seconds := range c.timed {
		all = all.with(span{seconds, seconds})
	}
	return all
}

func spanOf(columns []*Column) span {
	all := emptySpan
	for _, c := range columns {
		all = all.with(c.span())
	}
	return all
}

// trend is how many more steps go on than back. Size turns a difference of two times into the step that it counts as.
func (c *Column) trend(size func(difference int64) int64) (trend int64) {
	previous := int64(decimal.Missing)
	for _, seconds := range c.timed {
		if previous != decimal.Missing {
			trend += max(-1, min(1, size(seconds-previous)))
		}
		previous = seconds
	}
	return trend
}

func asWritten(difference int64) int64 { return difference }

// direction is 1, or -1 for a file that is newest first. One step back does not show that, as the clocks may have made it.
func (c *Column) direction() (direction int64, isClear bool) {
	trend := c.trend(asWritten)
	if trend < -1 {
		return -1, true
	}
	return 1, trend > 1 || !c.Rows.IsSortKey
}

// orderDoubt is one for every rule, as it concerns the order of the events.
func (c *Column) orderDoubt(line int, format string, args ...any) fault.Doubt {
	return fault.Doubt{Kind: fault.TimeOrder, Text: c.Title + " " + fmt.Sprintf(format, args...), Line: line, File: c.Rows.File}
}

func (c *Column) doubtOrder(line int, format string, args ...any) {
	c.Doubts = append(c.Doubts, c.orderDoubt(line, format, args...))
}

// doubtValue raises a doubt for the rules that read the column.
func (c *Column) doubtValue(line int, format string, args ...any) {
	doubt := c.orderDoubt(line, format, args...)
	doubt.Attribute = c.Rows.Attribute
	c.Doubts = append(c.Doubts, doubt)
}
