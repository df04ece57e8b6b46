package timeline

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"time"
	_ "time/tzdata" // a machine may have no files of zones

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// lateRow is how far a row may step back where the clocks do, and still be merely late.
const lateRow = minute

// ParseZone takes an IANA name or an offset.
func ParseZone(name string) (*time.Location, error) {
	name = strings.TrimSpace(name)
	// To Go, Local is the zone of the machine, which must not decide a verdict.
	if name != "" && !strings.HasPrefix(strings.ToLower(name), "local") {
		if zone, err := time.LoadLocation(name); err == nil {
			return zone, nil
		}
	}
	if offset, isOffset := dates.ParseOffset(strings.ToUpper(name)); isOffset {
		return time.FixedZone(name, offset), nil
	}
	return nil, fmt.Errorf("the zone %q is not known; give a name such as Europe/Berlin or UTC, or an offset such as +02:00", name)
}

// knowsChanges is false for no zone, and for a mere offset, which may hold for only half of the year.
func knowsChanges(zone *time.Location) bool {
	if zone == nil {
		return false
	}
	start, end := time.Unix(0, 0).In(zone).ZoneBounds()
	return !start.IsZero() || !end.IsZero() || offsetAt(zone, 0) == 0
}

func offsetAt(zone *time.Location, instant int64) int64 {
	_, offset := time.Unix(instant, 0).In(zone).Zone()
	return int64(offset)
}

// offsets are those that a zone may have at a time on the wall. They differ only where the clocks change: the
// first is greater in an hour that is repeated, and smaller in one that is skipped.
type offsets struct{ before, after int64 }

func (o offsets) isRepeated() bool { return o.before > o.after }
func (o offsets) isSkipped() bool  { return o.before < o.after }

func offsetsAt(zone *time.Location, wall int64) offsets {
	before, after := offsetAt(zone, wall-day), offsetAt(zone, wall+day)
	fitsBefore, fitsAfter := offsetAt(zone, wall-before) == before, offsetAt(zone, wall-after) == after
	switch {
	case fitsBefore == fitsAfter:
		return offsets{before, after}
	case fitsBefore:
		return offsets{before, before}
	}
	return offsets{after, after}
}

// zoneCache saves asking for each row of a day on which the clocks stay as they are.
type zoneCache struct {
	zone      *time.Location
	day       int64
	offset    int64
	isSteady  bool
	hasAnyDay bool
}

func (z *zoneCache) at(wall int64) offsets {
	if number, _ := daily.split(wall); number != z.day || !z.hasAnyDay {
		z.day, z.hasAnyDay = number, true
		z.offset = offsetAt(z.zone, (number-1)*day)
		z.isSteady = z.offset == offsetAt(z.zone, (number+2)*day)
	}
	if z.isSteady {
		return offsets{z.offset, z.offset}
	}
	return offsetsAt(z.zone, wall)
}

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

// standInZone returns a zone for times whose year or day is not known, and so neither when its clocks change.
func (c *Column) standInZone(zone *time.Location) *time.Location {
	const recentYear, drift = 2025, 7 * day // the day of a change moves within a week
	if c.Basis == NoDay {
		return time.UTC
	}
	extent := c.span()
	extent = extent.shifted(startOf(recentYear) - startOf(int64(time.Unix(extent.first, 0).UTC().Year())))
	offset := offsetAt(zone, extent.first)
	for at := extent.first - drift; at <= min(extent.last, extent.first+yearly.length)+drift; at += day {
		if offsetAt(zone, at) != offset {
			c.Hazard = new(c.orderDoubt(c.FirstLine, "has no year, and the clocks of %s change around that time. Give the year with the option `year`", zone))
			c.Doubts = append(c.Doubts, *c.Hazard)
			break
		}
	}
	return time.FixedZone("", int(offset))
}
