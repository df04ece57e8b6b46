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
	var from int64
	for _, seconds := range reference.timed {
		from = c.unrolledAt(seconds, reference, options)
		break
	}
	for row, seconds := range c.Walls.Seconds {
		if reference.Values.Has(row) {
			from = c.unrolledAt(reference.Values.Whole(row), reference, options)
		}
		if seconds == decimal.Missing {
			continue
		}
		_, within := cycle.split(from)
		step, certainty := cycle.step(seconds-within, true, false)
		c.Walls.Seconds[row] = from + step
		if certainty == ifOrdered && !isDoubted {
			c.doubtValue(c.Rows.Line(row), "has no %s, and is taken to be %s after %s. %s", cycle.name, roughly(step), reference.Title, cycle.remedy)
			isDoubted = true
		}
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
func (c *Column) unrolledAt(instant int64, reference *Column, options Options) int64 {
	if options.Zone != nil && reference.Basis != NoDay {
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
	switch c.Basis {
	case NoYear:
		c.doubtValue(c.FirstLine, "has no year, but a rule compares it with a fixed time. Give the year with the option `year`")
	case NoDay:
		for row, seconds := range c.timed {
			if seconds >= day {
				c.doubtValue(c.Rows.Line(row), "has passed midnight and counts on from 24 hours, but a rule compares it with a fixed time. "+
					"To read the time of day, map the column to an attribute of the type `time` too")
				return
			}
		}
	case Absolute, Unknown:
	}
}
