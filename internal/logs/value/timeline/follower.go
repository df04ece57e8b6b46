package timeline

import (
	"cmp"
	"fmt"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
)

// Anchor is the last time that a live log has shown, in any of its files. The next one takes what it lacks from that.
type Anchor struct {
	Instant int64
	Basis   Basis // Unknown until there has been a date. With NoYear or NoDay, the year or the day of Instant only stands in.
	// It has had times with a zone, and without.
	HasZoned, HasLocal bool
}

// Wall is one time as it is written.
type Wall struct {
	Seconds int64 // as in [Walls]
	Offset  int   // or NoOffset
	Basis   Basis
	Heading *int64
	Line    int
}

// Follower settles the times of one column as they come, each by the one before. It is [Settle] for a live log.
type Follower struct {
	Options
	Column Column // for its title and its doubts
	Anchor Anchor
	// IsOrdered is false for a column whose rows do not follow from each other, such as a deadline.
	IsOrdered bool
	// NeedsAnchor says that some time has lacked the year, the day or the offset, so that it mattered what came before.
	NeedsAnchor bool

	offsets     zoneCache
	lastHeading *int64
	isDoubted   map[string]bool
}

// Follow returns the instant of a time, in whole seconds.
func (f *Follower) Follow(w Wall) (instant int64, err error) {
	basis := w.Basis
	switch {
	case basis == NoYear && (f.Year != 0 || f.Anchor.Basis == Absolute), basis == NoDay && w.Heading != nil:
		basis = Absolute
	case basis == NoDay && f.IsOrdered:
		basis = cmp.Or(f.Anchor.Basis, NoDay)
	}
	if err := f.checkBasis(basis, w.Line); err != nil {
		return 0, err
	}
	switch {
	case w.Basis == NoYear:
		w.Seconds, err = f.withYear(w)
	case w.Basis == NoDay && f.IsOrdered:
		w.Seconds = f.withDay(w)
	}
	if err != nil {
		return 0, err
	}
	instant = w.Seconds - f.offsetOf(w, basis)
	f.noticeSkippedHour(w, basis, instant)
	f.NeedsAnchor = f.NeedsAnchor || w.Basis != Absolute || w.Offset == NoOffset && f.Zone != nil
	f.Anchor.Instant, f.Anchor.Basis = instant, basis
	f.noteZone(w)
	return instant, nil
}

// checkBasis refuses a true date after times whose year or day was made up.
func (f *Follower) checkBasis(basis Basis, line int) error {
	switch {
	case !f.IsOrdered || f.Anchor.Basis == Unknown || basis >= f.Anchor.Basis:
		return nil
	case f.Anchor.Basis == NoYear:
		return f.guess(line, "has a year here, but earlier times had none. Give theirs with the option `year`")
	}
	return f.guess(line, "has a day here, but earlier times had none. %s", daily.remedy)
}

func (f *Follower) guess(line int, format string, args ...any) error {
	return &fault.Error{Line: line, Message: f.Column.Title + " " + fmt.Sprintf(format, args...), NeedsOption: true}
}

// doubt says each thing once.
func (f *Follower) doubt(line int, format string, args ...any) {
	if f.isDoubted == nil {
		f.isDoubted = map[string]bool{}
	}
	if !f.isDoubted[format] {
		f.isDoubted[format] = true
		f.Column.doubtOrder(line, format, args...)
	}
}

// anchorOnTheWall is off by the change of the clocks at most.
func (f *Follower) anchorOnTheWall(w Wall) int64 {
	switch {
	case w.Offset != NoOffset:
		return f.Anchor.Instant + int64(w.Offset)
	case f.Zone != nil && f.Anchor.Basis != NoDay:
		return f.Anchor.Instant + offsetAt(f.Zone, f.Anchor.Instant)
	}
	return f.Anchor.Instant
}

// stepFrom returns the step from an unrolled time to a place in the cycle. A row may be a little late; beyond that, time goes on.
func (f *Follower) stepFrom(c cycle, from, within int64, line int) int64 {
	_, before := c.split(from)
	step, furthestBack := (within-before+c.length)%c.length, c.latest
	if !f.IsOrdered {
		furthestBack = c.length / 2
	}
	switch isAcrossTheTurn := within < before; {
	case c.length-step <= furthestBack && (isAcrossTheTurn || !f.IsOrdered || c.length-step <= c.brief()):
		return step - c.length
	case isAcrossTheTurn && step > c.long() && f.IsOrdered:
		f.doubt(line, "has no %s, and is taken to be %s after the row before it, though it may be earlier. %s", c.name, roughly(step), c.remedy)
	}
	return step
}

func (f *Follower) withYear(w Wall) (int64, error) {
	within := w.Seconds - yearly.start
	unrolled := int64(cmp.Or(f.Year, earliestStandIn))*yearly.length + within
	isMadeUp := f.Year == 0 && f.Anchor.Basis != Absolute
	if f.Anchor.Basis != Unknown {
		from := unrolledYear(f.anchorOnTheWall(w))
		unrolled = from + f.stepFrom(yearly, from, within, w.Line)
		_, before := yearly.split(from)
		if isMadeUp && before < leapDayStart && within >= leapDayEnd && within-day-before > hour {
			f.doubt(w.Line, "has passed the end of February, and has no year to show whether there was a 29th. Give that with the option `year`")
		}
	}
	year, _ := yearly.split(unrolled)
	switch {
	case within < leapDayStart || isLeap(year):
		return startOf(year) + within, nil
	case within >= leapDayEnd:
		return startOf(year) + within - day, nil
	}
	return 0, f.guess(w.Line, "is on 29 February, but would lie in a year that has none. Give the year of the earliest time with the option `year`")
}

func (f *Follower) withDay(w Wall) int64 {
	isNewHeading := w.Heading != nil && (f.lastHeading == nil || *f.lastHeading != *w.Heading)
	switch {
	case isNewHeading:
		f.lastHeading = new(*w.Heading)
		return underHeading(*w.Heading, w.Seconds)
	case f.Anchor.Basis == Unknown:
		return w.Seconds
	}
	from := f.anchorOnTheWall(w)
	return from + f.stepFrom(daily, from, w.Seconds, w.Line)
}

func (f *Follower) offsetOf(w Wall, basis Basis) int64 {
	switch {
	case w.Offset != NoOffset:
		return int64(w.Offset)
	case f.Zone == nil || basis == NoDay:
		return 0
	case basis == NoYear:
		return f.standInOffset(w)
	}
	f.offsets.zone = f.Zone
	o := f.offsets.at(w.Seconds)
	isKnown := f.IsOrdered && f.Anchor.Basis != Unknown
	switch {
	case o.isSkipped():
		f.doubt(w.Line, "is a time that the clocks of %s skip. Check the option `zone`", f.Zone)
	case o.isRepeated() && isKnown && w.Seconds-o.before < f.Anchor.Instant-lateRow:
		return o.after
	case o.isRepeated() && (!isKnown || w.Seconds-o.before-f.Anchor.Instant > hour/2):
		f.doubt(w.Line, "is in the hour that the clocks of %s repeat, and is taken to be in the first of the two. "+
			"Write the log with offsets, or in UTC", f.Zone)
	}
	return o.before
}

// standInOffset is that of the first time, as without a year it is not known when the clocks change.
func (f *Follower) standInOffset(w Wall) int64 {
	today, _ := daily.split(w.Seconds)
	if f.offsets.zone == nil || today != f.offsets.day {
		one := Column{Title: f.Column.Title, Basis: NoYear, FirstLine: w.Line, Walls: &Walls{Seconds: []int64{w.Seconds}}}
		standIn := one.standInZone(f.Zone)
		f.offsets.zone, f.offsets.day = cmp.Or(f.offsets.zone, standIn), today
		if one.Hazard != nil {
			f.doubt(w.Line, "has no year, and the clocks of %s change around that time. Give the year with the option `year`", f.Zone)
		}
	}
	return offsetAt(f.offsets.zone, 0)
}

// noticeSkippedHour is for times without a zone that knows when summer time begins. Where it ends, events are late.
func (f *Follower) noticeSkippedHour(w Wall, basis Basis, instant int64) {
	step := instant - f.Anchor.Instant
	isLocal := w.Offset == NoOffset && !f.Column.Rows.IsUTC
	if step <= hour || !f.IsOrdered || f.Anchor.Basis == Unknown || !isLocal || knowsChanges(f.Zone) && basis != NoDay {
		return
	}
	changes := clockChanges{basis, map[int64]offsets{}}
	f.Column.Basis = basis
	if changes.isSkippedBetween(w.Seconds-step, w.Seconds) {
		f.doubt(w.Line, "jumps by an hour, as clocks do when summer time begins. %s", f.Column.zoneRemedy())
	}
}

func (f *Follower) noteZone(w Wall) {
	if !f.IsOrdered || f.Zone != nil {
		return
	}
	isLocal := w.Offset == NoOffset && !f.Column.Rows.IsUTC
	f.Anchor.HasLocal, f.Anchor.HasZoned = f.Anchor.HasLocal || isLocal, f.Anchor.HasZoned || !isLocal
	if f.Anchor.HasLocal && f.Anchor.HasZoned {
		f.doubt(w.Line, "has a zone in some rows and none in others, which are taken for UTC. Name the zone with the option `zone`")
	}
}

// See takes a count since 1970, which needs no settling but anchors the times of other files.
func (f *Follower) See(seconds decimal.Number, line int) error {
	_, err := f.Follow(Wall{Seconds: int64(seconds.Float()), Basis: Absolute, Line: line})
	return err
}
