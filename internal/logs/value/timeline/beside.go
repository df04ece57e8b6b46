package timeline

import "github.com/fltl-lang/fltl/internal/decimal"

// SettleAsWritten gives the Values to a column whose rows do not follow from each other, such as a deadline.
// Times of day stay seconds since midnight.
func (c *Column) SettleAsWritten(options Options) { c.finish(options.Zone, false) }

// CanPlace reports whether a settled column has the year or the day that another lacks.
func (c *Column) CanPlace(other *Column) bool {
	if other.Values != nil {
		return false
	}
	return other.Basis == NoYear && (c.Basis == Absolute || c.Basis == NoYear) || other.Basis == NoDay && c.Basis != Unknown
}

// SettleBeside takes the year or the day of each time from the settled time in its row, or else from the last one above.
func (c *Column) SettleBeside(reference *Column, options Options) error {
	cycle, isDoubted := cycleOf(c.Basis), false
	c.Walls.shift(-cycle.start)
	var instant int64
	for _, instant = range reference.timed {
		break
	}
	for row, seconds := range c.Walls.Seconds {
		if reference.Values.Has(row) {
			instant = reference.Values.Whole(row)
		}
		if seconds == decimal.Missing {
			continue
		}
		from := c.unrolledAt(row, instant, reference, options)
		_, within := cycle.split(from)
		step := seconds - within
		switch size := max(step, -step); {
		case cycle.length-size <= cycle.near():
			step -= step / size * cycle.length
		case size > cycle.length/2 && !isDoubted:
			c.doubtValue(c.Rows.Line(row), "has no %s, and is taken to have that of %s, which is %s away. %s",
				cycle.name, reference.Title, roughly(size), cycle.remedy)
			isDoubted = true
		}
		c.Walls.Seconds[row] = from + step
	}
	if c.Basis == NoDay {
		c.lentBy = reference
	}
	if c.Basis == NoYear {
		if err := c.intoYears(); err != nil {
			return err
		}
	}
	c.Basis = reference.Basis
	c.SettleAsWritten(options)
	return nil
}

// unrolledAt returns what the wall shows at an instant of another column, in the cycles of this one.
func (c *Column) unrolledAt(row int, instant int64, reference *Column, options Options) int64 {
	switch offset := c.Walls.Offsets[row]; {
	case offset != NoOffset:
		instant += int64(offset)
	case options.Zone != nil && reference.Basis != NoDay:
		instant += offsetAt(options.Zone, instant)
	}
	if c.Basis == NoYear {
		return unrolledYear(instant)
	}
	return instant
}

// CompareWith raises a doubt if two settled columns, which a rule compares, may not count from the same instant.
func (c *Column) CompareWith(other *Column, options Options) {
	switch {
	case c.strayLine > 0 && c.Basis == Absolute && other.Basis == Absolute && other.lentBy == nil:
		c.doubtStrayCases()
	case c.Basis == NoYear && other.Basis == Absolute:
		c.doubtValue(c.FirstLine, "has no year, but a rule compares it with %s, which has one. Give the year with the option `year`", other.Title)
	case c.Basis == NoDay && (other.Basis == Absolute || other.Basis == NoYear):
		c.doubtValue(c.FirstLine, "has no day, but a rule compares it with %s, which has one. %s", other.Title, daily.remedy)
	case c.LocalLine > 0 && c.HasTimeOfDay && other.ZonedLine > 0 && options.Zone == nil && c.Basis != NoDay:
		c.doubtValue(c.LocalLine, "has no zone and is taken for UTC, but a rule compares it with %s, which has one. "+
			"Name the zone with the option `zone`", other.Title)
	}
}

// CompareWithConstant is CompareWith for a rule that reads the value itself, and not just differences.
func (c *Column) CompareWithConstant() {
	switch {
	case c.lentBy != nil && c.Basis != NoDay:
		c.doubtValue(c.FirstLine, "has taken its day from %s, which one rule compares it with, but another compares it with a fixed time. "+
			"Map the column to a second attribute for that rule", c.lentBy.Title)
	case c.strayLine > 0 && c.Basis == Absolute:
		c.doubtStrayCases()
	case c.Basis == NoYear:
		c.doubtValue(c.FirstLine, "has no year, but a rule compares it with a fixed time. Give the year with the option `year`")
	case c.Basis == NoDay:
		for row, seconds := range c.timed {
			if seconds >= day || seconds < 0 && c.lentBy != nil {
				c.doubtValue(c.Rows.Line(row), "has passed midnight, and so is no longer the time of day, but a rule compares it with a fixed time. "+
					"For that rule, map the column to a second attribute, of the type `time`")
				return
			}
		}
	}
}

func (c *Column) doubtStrayCases() {
	c.doubtValue(c.strayLine, "has no year, and the cases are in no order that would show which year each is in. %s", yearly.remedy)
}
