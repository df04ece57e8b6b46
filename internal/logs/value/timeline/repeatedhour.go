package timeline

import (
	"math"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// lateRow is how far a row may step back where the clocks do, and still be merely late.
const lateRow = minute

// repeatedRun is consecutive rows in an hour that the zone has twice.
type repeatedRun struct {
	rows []int
	offsets
	// The times of the rows above and below it, or decimal.Missing.
	above, below int64
}

// applyZone gives each row without an offset that of a zone. Only rows in order can settle a repeated hour.
func (c *Column) applyZone(zone *time.Location, isOrdered bool) {
	w, cache := c.Walls, zoneCache{zone: zone}
	direction, isClear := c.direction()
	var runs []*repeatedRun
	var open *repeatedRun
	previous, hasSkipped := int64(decimal.Missing), false
	for row, wall := range w.timed {
		o := offsets{int64(w.Offsets[row]), int64(w.Offsets[row])}
		if w.Offsets[row] == NoOffset {
			o = cache.at(wall)
			w.Offsets[row] = int32(o.before)
		}
		if o.isSkipped() && !hasSkipped {
			c.doubtValue(c.Rows.Line(row), "is a time that the clocks of %s skip. Check the option `zone`", zone)
			c.Hazard, hasSkipped = new(c.Doubts[len(c.Doubts)-1]), true
		}
		if open != nil && (!o.isRepeated() || max(wall-previous, previous-wall) > day) {
			open.below, open = wall, nil
		}
		if open == nil && o.isRepeated() {
			open = &repeatedRun{offsets: o, above: previous, below: decimal.Missing}
			runs = append(runs, open)
		}
		if open != nil {
			open.rows = append(open.rows, row)
		} else if previous != decimal.Missing && direction*(wall-previous) < -lateRow {
			isOrdered = false
		}
		previous = wall
	}
	c.settleRuns(runs, direction, isOrdered && isClear, zone)
}

func (c *Column) settleRuns(runs []*repeatedRun, direction int64, isOrdered bool, zone *time.Location) {
	var unsettled *repeatedRun
	for _, run := range runs {
		isSettled := run.settle(c.Walls, direction, c.Rows.IsSortKey) && isOrdered
		if !isSettled && unsettled == nil {
			unsettled = run
		}
	}
	if unsettled == nil {
		return
	}
	const text = "is in the hour that the clocks of %s repeat, and the order of the rows does not show which of the two. " +
		"Write the log with offsets, or in UTC"
	if line := c.Rows.Line(unsettled.rows[0]); c.Rows.IsSortKey || c.Rows.File != "" {
		c.doubtOrder(line, text, zone)
	} else {
		c.doubtValue(line, text, zone)
	}
}

// settle moves the rows of the second pass through the hour to its offset. It reports whether the rows show which those are.
func (r *repeatedRun) settle(w *Walls, direction int64, mayBeLate bool) bool {
	if direction < 0 {
		slices.Reverse(r.rows)
		r.above, r.below = r.below, r.above
	}
	turn, turns, furthest := 0, 0, int64(0)
	for i := 1; i < len(r.rows); i++ {
		back := w.Seconds[r.rows[i-1]] - w.Seconds[r.rows[i]]
		if back > lateRow {
			turns++
		}
		if back > max(lateRow, furthest) {
			turn, furthest = i, back
		}
	}
	isSettled := turns == 1 && (!mayBeLate || 2*furthest > r.before-r.after)
	if turns == 0 {
		// The log may end in the first pass, or begin in the second.
		fromAbove, toBelow := gap(r.above, w.Seconds[r.rows[0]]), gap(w.Seconds[r.rows[len(r.rows)-1]], r.below)
		if fromAbove <= toBelow {
			turn = len(r.rows)
		}
		isSettled = min(fromAbove, toBelow) <= lateRow && max(fromAbove, toBelow) == math.MaxInt64
	}
	for _, row := range r.rows[turn:] {
		w.Offsets[row] = int32(r.after)
	}
	return isSettled
}

func gap(from, to int64) int64 {
	if from == decimal.Missing || to == decimal.Missing {
		return math.MaxInt64
	}
	return max(to-from, from-to)
}
