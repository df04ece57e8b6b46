package timeline

import "github.com/fltl-lang/fltl/internal/decimal"

// noticeHalfDays looks for a clock that counts to twelve, in a log without AM and PM.
func (c *Column) noticeHalfDays() {
	const lateMorning, earlyAfternoon = 9, 5
	previous, first := int64(decimal.Missing), -1
	for row, wall := range c.timed {
		hours := wall % day / hour
		if hours < 1 || hours > 12 {
			return
		}
		if first < 0 && previous/day == wall/day && previous%day/hour >= lateMorning && hours <= earlyAfternoon {
			first = row
		}
		previous = wall
	}
	if first < 0 || c.trend(asWritten) < -1 {
		return
	}
	c.Hazard = new(c.orderDoubt(c.Rows.Line(first), "goes back by hours and never passes 12, so it may lack AM and PM. Write the log with those"))
	if c.Rows.IsSortKey {
		c.Doubts = append(c.Doubts, *c.Hazard)
	}
}
