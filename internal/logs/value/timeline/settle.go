package timeline

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
)

// Options supply what times may lack.
type Options struct {
	Zone *time.Location // nil for UTC, unless something speaks against that
	Year int            // of the earliest time, or 0
}

// Settle gives the Values to a column that runs with the rows, such as the clock. It takes that column of every file.
func Settle(columns []*Column, options Options) error {
	isEmpty := func(c *Column) bool { return c.FirstLine == 0 }
	for _, c := range columns {
		if isEmpty(c) {
			c.finish(nil, false)
		}
	}
	columns = slices.DeleteFunc(slices.Clone(columns), isEmpty)
	s := settler{options, columns}
	s.trustStandards()
	if yearless := s.with(NoYear); len(yearless) > 0 {
		if err := settleYears(yearless, s.knownSpan(), options.Year); err != nil {
			return err
		}
	}
	if dayless := s.with(NoDay); len(dayless) > 0 {
		s.settleDays(dayless)
	}
	var zoneless []*Column
	for _, c := range columns {
		if c.LocalLine > 0 {
			c.noticeHalfDays()
		}
		if c.LocalLine > 0 && (!knowsChanges(options.Zone) || c.Basis == NoDay) {
			c.noticeClockChanges()
			zoneless = append(zoneless, c)
		}
	}
	noticeChangesBetween(zoneless)
	for _, c := range columns {
		c.finish(options.Zone, true)
	}
	s.compareBases()
	return nil
}

type settler struct {
	Options
	columns []*Column
}

// trustStandards takes the times of a format that prescribes UTC as such, unless `zone` can only be meant for them.
func (s settler) trustStandards() {
	isLocal := func(c *Column) bool { return c.LocalLine > 0 && !c.Rows.IsUTC }
	if s.Zone != nil && !slices.ContainsFunc(s.columns, isLocal) {
		return
	}
	for _, c := range s.columns {
		if c.Rows.IsUTC && c.LocalLine > 0 {
			c.ZonedLine, c.LocalLine = c.LocalLine, 0
		}
	}
}

func (s settler) with(basis Basis) []*Column {
	return slices.DeleteFunc(slices.Clone(s.columns), func(c *Column) bool { return c.Basis != basis })
}

// knownSpan is that of the columns that count from 1970, on the wall.
func (s settler) knownSpan() span {
	known := emptySpan
	for _, c := range s.with(Absolute) {
		extent := c.span()
		if c.Walls == nil && s.Zone != nil {
			extent = extent.shifted(offsetAt(s.Zone, extent.first))
		}
		known = known.with(extent)
	}
	return known
}

// settleDays follows settleYears, whose columns give a day even if they have no true year.
func (s settler) settleDays(dayless []*Column) {
	var floating []*Column
	for _, c := range dayless {
		c.unroll()
		if c.Rows.Headings == nil {
			floating = append(floating, c)
		} else {
			c.Basis = Absolute
		}
	}
	if floating == nil {
		return
	}
	known, basis := s.knownSpan(), Absolute
	for _, c := range s.with(NoYear) {
		known, basis = known.with(c.span()), NoYear
	}
	daily.align(floating, known)
	firstDay, _ := daily.split(spanOf(floating).first)
	for _, c := range floating {
		if known == emptySpan {
			c.Walls.shift(-firstDay * day)
		} else {
			c.Basis = basis
		}
	}
}

// finish turns times on the wall into instants.
func (c *Column) finish(zone *time.Location, isOrdered bool) {
	if c.Values != nil {
		return
	}
	if zone != nil && c.LocalLine > 0 {
		if c.Basis != Absolute {
			zone = c.standInZone(zone)
		}
		c.applyZone(zone, isOrdered)
	}
	c.Values = &decimal.Column{Small: alloc.Make[int64](0, len(c.Walls.Seconds)+1)}
	for row, seconds := range c.Walls.Seconds {
		if offset := c.Walls.Offsets[row]; offset != NoOffset && seconds != decimal.Missing {
			seconds -= int64(offset)
		}
		c.Values.AppendSeconds(seconds, int(c.Walls.Nanos[row]))
	}
	c.Walls = nil
}

// compareBases raises a doubt where times are merged that may not count from the same instant.
func (s settler) compareBases() {
	first := func(fits func(*Column) bool) *Column {
		if index := slices.IndexFunc(s.columns, fits); index >= 0 {
			return s.columns[index]
		}
		return nil
	}
	local := first(func(c *Column) bool { return c.LocalLine > 0 })
	zoned := first(func(c *Column) bool { return c.ZonedLine > 0 })
	if local != nil && zoned != nil && s.Zone == nil {
		local.doubtOrder(local.LocalLine, "has no zone and is taken for UTC, but has one at %s. Name the zone with the option `zone`",
			fault.Place(zoned.Rows.File, zoned.ZonedLine))
	}
	dateOnly := first(func(c *Column) bool { return c.Basis == Absolute && !c.HasTimeOfDay })
	timed := first(func(c *Column) bool { return c.HasTimeOfDay })
	if dateOnly != nil && timed != nil && dateOnly.span().with(dateOnly.span().shifted(day)).distance(timed.span()) == 0 {
		dateOnly.doubtOrder(dateOnly.FirstLine, "has no time of day and is taken for midnight, but has one at %s. Give all files the same clock",
			fault.Place(timed.Rows.File, timed.FirstLine))
	}
	counted := first(func(c *Column) bool { return c.Basis == Unknown })
	dated := first(func(c *Column) bool { return c.Basis == Absolute || c.Basis == NoYear })
	if counted != nil && dated != nil {
		counted.doubtOrder(counted.FirstLine, "is too small a number to be a date, but is one at %s. Give all files the same clock",
			fault.Place(dated.Rows.File, dated.FirstLine))
	}
}
