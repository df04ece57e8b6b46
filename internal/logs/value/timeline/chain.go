package timeline

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// chain places the rows of one column, each by the one above it.
type chain struct {
	cycle
	*Column
	direction int64
	cases     []int32
	lastRows  []int // by case
	// lastNearTurn is the last row that lies just past the turn of a cycle, going in that direction.
	lastNearTurn int
	// restarts puts each case that follows all those above it into the first cycle.
	restarts bool

	previous      int64
	previousRow   int
	reach         int // the last row of any case that has begun
	steps, backed int // of those that move at all
	guess         *guess
	matters       bool // some guess could change a verdict, even if the rows keep their order
	strayCase     int  // the first row of the first case that does not just carry on the one above it, or 0
}

// certainty is how well the rows settle a step.
type certainty uint8

const (
	certain   certainty = iota
	ifOrdered           // it is the only reading that keeps the rows in order
	backwards           // it goes back, but might as well go on
)

// guess is a step that could also be read in another way.
type guess struct {
	row       int
	step      int64
	certainty certainty
}

// unroll gives each time its cycle. A heading settles that of the row below it.
func (c *Column) unroll() {
	k := chain{cycle: cycleOf(c.Basis), Column: c, previousRow: -1}
	c.Walls.shift(-k.start)
	if c.Rows.Cases != nil {
		k.cases = c.Rows.Cases()
		k.lastRows = lastRows(k.cases)
	}
	k.direction = k.findDirection()
	for row, seconds := range c.Walls.timed {
		if _, past := k.split(k.direction * seconds); past <= k.brief() {
			k.lastNearTurn = row
		}
	}
	fresh := k
	k.placeAll()
	if k.strayCase > 0 && c.Rows.Headings == nil {
		// The cases are in no order, so to add up their steps would drift away.
		for row, seconds := range c.Walls.timed {
			_, c.Walls.Seconds[row] = k.split(seconds)
		}
		c.strayLine = c.Rows.Line(k.strayCase)
		k, k.restarts = fresh, true
		k.placeAll()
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

// findDirection returns 1, or -1 for a file that is newest first. The steps within cases count before all others.
func (k *chain) findDirection() int64 {
	var trend int64
	if k.cases != nil {
		above := slices.Repeat([]int64{decimal.Missing}, len(k.lastRows))
		for row, seconds := range k.Walls.timed {
			if from := above[k.cases[row]]; from != decimal.Missing {
				trend += max(-1, min(1, k.vote(seconds-from)))
			}
			above[k.cases[row]] = seconds
		}
	}
	if k.cases == nil || trend == 0 && k.Rows.IsSortKey {
		trend = k.trend(k.vote)
	}
	if trend < 0 {
		return -1
	}
	return 1
}

func (k *chain) placeAll() {
	for row, seconds := range k.Walls.timed {
		switch heading := k.newHeading(row); {
		case heading != decimal.Missing:
			seconds = underHeading(heading, seconds)
			k.leadUpTo(row, seconds)
		case k.previousRow >= 0 && (!k.restarts || !k.followsAllCases(row)):
			seconds = k.previous + k.direction*k.stepTo(row, seconds)
		}
		k.Walls.Seconds[row], k.previous, k.previousRow = seconds, seconds, row
		if k.cases != nil {
			k.reach = max(k.reach, k.lastRows[k.cases[row]])
		}
	}
}

// followsAllCases reports whether every case above a row has ended. Among several files, one may yet go on.
func (k *chain) followsAllCases(row int) bool {
	return k.cases != nil && k.reach < row && k.Rows.File == ""
}

func (k *chain) stepTo(row int, seconds int64) int64 {
	_, from := k.split(k.previous)
	written := k.direction * (seconds - from)
	isOneTrace := k.cases == nil || k.cases[row] == k.cases[k.previousRow]
	step, certainty := k.read(written, row, isOneTrace)
	if step != 0 {
		k.steps++
	}
	if step < 0 {
		k.backed++
	}
	switch {
	case k.followsAllCases(row):
		if k.strayCase == 0 && (certainty != certain || step != written && step > k.brief()) {
			k.strayCase = row
		}
	case certainty != certain:
		if k.guess == nil || certainty > k.guess.certainty {
			k.guess = &guess{row, step, certainty}
		}
		k.matters = k.matters || !isOneTrace
	}
	return step
}

// read takes the difference of two times as written, counted in the direction of their file. It returns the
// nearest reading, but goes across the turn only where that is much nearer, or keeps one trace in order.
func (k *chain) read(written int64, row int, isOneTrace bool) (int64, certainty) {
	back, on := written-k.length, written+k.length
	switch isSorted := k.Rows.IsSortKey; {
	case written >= 0 && (-back <= k.slight() || -back <= k.brief() && row < k.lastNearTurn):
		return back, certain
	case written >= 0 && -back <= k.near() && isSorted:
		return back, backwards
	case written > k.length/2:
		return written, ifOrdered
	case written >= -k.latest:
		return written, certain
	case on <= k.near(), on <= k.long() && !isSorted:
		return on, certain
	case on <= k.length/2 && isOneTrace:
		return on, ifOrdered
	}
	return written, backwards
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
