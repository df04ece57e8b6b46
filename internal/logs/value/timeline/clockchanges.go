package timeline

import (
	"sync"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// changingZones has a zone for each set of dates and hours at which many people's clocks change, or did.
var changingZones = sync.OnceValue(func() (zones []*time.Location) {
	for _, name := range []string{
		"Europe/Berlin", "Europe/London", "Europe/Helsinki", "Europe/Moscow", "Europe/Chisinau", "Atlantic/Azores",
		"America/New_York", "America/Mexico_City", "America/Havana", "America/Santiago", "America/Sao_Paulo", "America/Asuncion",
		"Australia/Sydney", "Pacific/Auckland", "Asia/Jerusalem", "Asia/Beirut", "Asia/Tehran", "Africa/Cairo", "Africa/Casablanca",
	} {
		if zone, err := time.LoadLocation(name); err == nil {
			zones = append(zones, zone)
		}
	}
	return zones
})

// longestGap is how long a log may be silent beside a skipped hour, for that hour to be the likelier cause of its gap.
const longestGap = 15 * minute

// clockChanges says of an hour on the wall whether some zone repeats or skips it.
type clockChanges struct {
	basis Basis
	known map[int64]offsets
}

func (c *clockChanges) at(wall int64) offsets {
	_, within := daily.split(wall)
	const lastNightHour, firstNightHour = 3, 23 // clocks change at night
	if within/hour > lastNightHour && within/hour < firstNightHour {
		return offsets{}
	}
	start := wall - within%hour
	found, isKnown := c.known[start]
	if !isKnown {
		found = c.lookUp(start)
		c.known[start] = found
	}
	return found
}

func (c *clockChanges) lookUp(wall int64) offsets {
	walls := []int64{wall}
	if c.basis == NoYear {
		// In these years, every date falls on every day of the week.
		const firstYear, lastYear = 2024, 2035
		moment := time.Unix(wall, 0).UTC()
		walls = nil
		for year := firstYear; year <= lastYear; year++ {
			walls = append(walls, moment.AddDate(year-moment.Year(), 0, 0).Unix())
		}
	}
	for _, zone := range changingZones() {
		for _, wall := range walls {
			if o := offsetsAt(zone, wall); o.before != o.after {
				return o
			}
		}
	}
	return offsets{}
}

// isRepeated takes times without a day to be in any night.
func (c *clockChanges) isRepeated(wall int64) bool {
	if c.basis == NoDay {
		_, within := daily.split(wall)
		return hour <= within && within < 4*hour
	}
	return c.at(wall).isRepeated()
}

// isSkippedBetween reports whether a step is little more than an hour that the clocks skip.
func (c *clockChanges) isSkippedBetween(from, to int64) bool {
	if to-from <= hour || to-from > hour+longestGap || from/hour+2 != to/hour {
		return false
	}
	if c.basis == NoDay {
		return c.isRepeated(from + hour)
	}
	return c.at(from + hour).isSkipped()
}

// noticeClockChanges looks, in times that have no zone, for the steps that the start and the end of summer time leave.
func (c *Column) noticeClockChanges() {
	changes := clockChanges{c.Basis, map[int64]offsets{}}
	direction, isClear := c.direction()
	previous, hasRepeated, hasSkipped := int64(decimal.Missing), false, false
	for row, wall := range c.timed {
		from, to := previous, wall
		previous = wall
		if from == decimal.Missing {
			continue
		}
		if direction < 0 || !isClear && from-to > hour {
			from, to = to, from
		}
		mayBeTurned := isTurnedBack(from, to) || !isClear && isTurnedBack(to, from)
		if !hasRepeated && mayBeTurned && changes.isRepeated(to) {
			c.noticeRepeatedHour(row)
			hasRepeated = true
		}
		if !hasSkipped && changes.isSkippedBetween(from, to) {
			c.noticeSkippedHour(row)
			hasSkipped = true
		}
	}
}

// noticeChangesBetween looks for those steps from the end of one file to the start of another.
func noticeChangesBetween(columns []*Column) {
	if len(columns) < 2 {
		return
	}
	changes, spans := clockChanges{columns[0].Basis, map[int64]offsets{}}, make([]span, len(columns))
	for i, c := range columns {
		spans[i] = c.span()
	}
	for later, c := range columns {
		for earlier := range columns {
			from, to := spans[earlier].last, spans[later].first
			switch {
			case earlier == later:
			case from/hour == to/hour && changes.isRepeated(to) && (c.Basis != NoDay || isTurnedBack(from, to)):
				c.doubtOrder(c.Rows.Line(c.rowAt(to)), "is in an hour that clocks repeat when summer time ends, and another file ends in that hour. %s",
					c.zoneRemedy())
				return
			case changes.isSkippedBetween(from, to):
				c.noticeSkippedHour(c.rowAt(to))
				return
			}
		}
	}
}

// rowAt returns the first row with a time.
func (c *Column) rowAt(seconds int64) int {
	for row, own := range c.timed {
		if own == seconds {
			return row
		}
	}
	return 0
}

func (c *Column) noticeSkippedHour(row int) {
	c.doubtValue(c.Rows.Line(row), "jumps by an hour, as clocks do when summer time begins. %s", c.zoneRemedy())
}

// MayBeMisordered reports whether a time that is earlier than the one above it, and has no zone, may well be the later one.
func MayBeMisordered(basis Basis, above, wall int64) bool {
	changes := clockChanges{basis, map[int64]offsets{}}
	return isTurnedBack(above, wall) && changes.isRepeated(wall) || basis != Absolute && above-wall > cycleOf(basis).latest
}

func isTurnedBack(from, to int64) bool { return from-to > lateRow && from/hour == to/hour }

func (c *Column) zoneRemedy() string {
	switch c.Basis {
	case NoYear:
		return "Name the log's zone and year with the options `zone` and `year`"
	case NoDay:
		return daily.remedy + ", so that the option `zone` can tell"
	default:
		return "Give the option `zone` the name of the log's zone, such as Europe/Berlin, or UTC"
	}
}

func (c *Column) noticeRepeatedHour(row int) {
	c.Hazard = new(c.orderDoubt(c.Rows.Line(row), "is out of order in an hour that clocks repeat when summer time ends. %s", c.zoneRemedy()))
	if c.Rows.IsSortKey || c.Rows.Cases != nil && c.Basis != NoDay {
		c.Doubts = append(c.Doubts, *c.Hazard)
	}
}
