package timeline

import (
	"fmt"
	"strings"
	"time"
	_ "time/tzdata" // a machine may have no files of zones

	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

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
			c.Hazard = new(c.orderDoubt(c.FirstLine,
				"has no year, and the clocks of %s change around that time. Give the year with the option `year`", zone))
			c.Doubts = append(c.Doubts, *c.Hazard)
			break
		}
	}
	return time.FixedZone("", int(offset))
}
