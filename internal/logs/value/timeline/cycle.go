package timeline

import (
	"fmt"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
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

// brief is a step that is taken across the turn of a cycle in either direction: an hour, or two weeks.
func (c cycle) brief() int64 { return c.length / 24 }

// long is a step that is too long to be taken across the turn without a word.
func (c cycle) long() int64 { return c.length / 4 }

// split returns the number of an unrolled time's cycle, and its place in that.
func (c cycle) split(unrolled int64) (turns, within int64) {
	within = (unrolled%c.length + c.length) % c.length
	return (unrolled - within) / c.length, within
}

// vote is the step that a difference shows for certain, or 0.
func (c cycle) vote(difference int64) int64 {
	switch size := max(difference, -difference); {
	case size <= c.long():
		return difference
	case size >= c.length-c.brief():
		return -difference
	}
	return 0
}

// certainty is how well the rows settle a step.
type certainty uint8

const (
	certain   certainty = iota
	ifOrdered           // it is the only reading that keeps the rows in order
	backwards           // it goes back, but might as well go on into the next cycle
)

// step reads the difference of two times as written, counted in the direction of their file. It takes the
// nearest reading, but goes across the turn only where that is much nearer, or keeps one trace in order.
func (c cycle) step(written int64, isOneTrace, isSorted bool) (int64, certainty) {
	back, on := written-c.length, written+c.length
	switch {
	case written >= 0 && -back <= c.brief():
		return back, certain
	case written >= 0 && -back <= c.long() && isSorted:
		return back, backwards
	case written > c.length/2:
		return written, ifOrdered
	case written >= -c.latest:
		return written, certain
	case on <= c.long():
		return on, certain
	case on <= c.length/2 && isOneTrace:
		return on, ifOrdered
	}
	return written, backwards
}

// chain places the rows of one column, each by the one above it.
type chain struct {
	cycle
	*Column
	direction int64
	cases     []int32
	lastRows  []int // by case

	previous      int64
	previousRow   int
	reach         int // the last row of any case that has begun
	steps, backed int // of those that move at all
	guess         *guess
	matters       bool // some guess could change a verdict, even if the rows keep their order
}

// guess is a step that could also be read in another way.
type guess struct {
	row       int
	step      int64
	certainty certainty
}

// unroll gives each time its cycle. A heading settles that of the row below it.
func (c *Column) unroll() {
	k := chain{cycle: cycleOf(c.Basis), Column: c, direction: 1, previousRow: -1}
	c.Walls.shift(-k.start)
	if c.trend(k.vote) < 0 {
		k.direction = -1
	}
	if c.Rows.Cases != nil {
		k.cases = c.Rows.Cases()
		k.lastRows = lastRows(k.cases)
	}
	for row, seconds := range c.Walls.timed {
		k.place(row, seconds)
	}
	k.report()
}

func lastRows(cases []int32) (last []int) {
	for row, c := range cases {
		for len(last) <= int(c) {
			last = append(last, 0)
		}
		last[c] = row
	}
	return last
}

func (k *chain) place(row int, seconds int64) {
	switch heading := k.newHeading(row); {
	case heading != decimal.Missing:
		seconds = underHeading(heading, seconds)
		k.leadUpTo(row, seconds)
	case k.previousRow >= 0:
		seconds = k.previous + k.direction*k.stepTo(row, seconds)
	}
	k.Walls.Seconds[row], k.previous, k.previousRow = seconds, seconds, row
	if k.cases != nil {
		k.reach = max(k.reach, k.lastRows[k.cases[row]])
	}
}

func (k *chain) stepTo(row int, seconds int64) int64 {
	_, from := k.split(k.previous)
	isOneTrace := k.cases == nil || k.cases[row] == k.cases[k.previousRow]
	step, certainty := k.step(k.direction*(seconds-from), isOneTrace, k.Rows.IsSortKey)
	if step != 0 {
		k.steps++
	}
	if step < 0 {
		k.backed++
	}
	// Between cases that do not overlap, any reading will do.
	isBetweenCases := !isOneTrace && k.reach < row && k.Rows.File == ""
	if certainty == certain || isBetweenCases {
		return step
	}
	if k.guess == nil || certainty > k.guess.certainty {
		k.guess = &guess{row, step, certainty}
	}
	k.matters = k.matters || !isOneTrace
	return step
}

func (k *chain) newHeading(row int) int64 {
	headings := k.Rows.Headings
	if headings == nil || k.Basis != NoDay || k.previousRow >= 0 && headings[row] == headings[k.previousRow] {
		return decimal.Missing
	}
	return headings[row]
}

// underHeading takes a time to be on the day of its heading, unless midnight has just passed between the two.
func underHeading(heading, seconds int64) int64 {
	_, within := daily.split(heading)
	switch step := seconds - within; {
	case step+day <= daily.brief():
		return heading + step + day
	case day-step <= lateRow && within > 0:
		return heading + step - day
	default:
		return heading + step
	}
}

// leadUpTo moves the rows above the first heading to the days before the row below it.
func (k *chain) leadUpTo(row int, seconds int64) {
	if k.previousRow < 0 || k.Rows.Headings[k.previousRow] != decimal.Missing {
		return
	}
	turns, _ := k.split(seconds + lateRow - k.previous)
	(&Walls{Seconds: k.Walls.Seconds[:row]}).shift(turns * day)
	k.doubtOrder(k.FirstLine, "has no day, and no #Date line stands above it. %s", k.remedy)
}

// fewestShuffled is how many steps it takes to tell rows in no order from rows in order with a gap.
const fewestShuffled = 8

func (k *chain) report() {
	if k.guess == nil {
		return
	}
	extent := k.span()
	isShuffled := k.steps >= fewestShuffled && 4*k.backed >= k.steps
	if isShuffled && extent.last-extent.first <= k.length/2 && k.cases == nil {
		return
	}
	on := (k.guess.step + k.length) % k.length
	after, before := on, k.length-on
	if k.direction < 0 {
		after, before = before, after
	}
	k.Hazard = new(k.orderDoubt(k.Rows.Line(k.guess.row), "has no %s, so this row may be %s after the one above it, or %s before it. %s",
		k.name, roughly(after), roughly(before), k.remedy))
	if k.Rows.IsSortKey || k.matters {
		k.Doubts = append(k.Doubts, *k.Hazard)
	}
}

func roughly(seconds int64) string {
	if seconds > 2*day {
		return fmt.Sprint((seconds+day/2)/day, " days")
	}
	return fmt.Sprintf("%.1f hours", float64(seconds)/hour)
}
