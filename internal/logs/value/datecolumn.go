package value

import (
	"bytes"
	"cmp"
	"errors"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// dateColumn collects dates. Those that need nothing from other rows go straight into the values.
type dateColumn struct {
	timeline.Column
	form   dates.Form
	orders *dateOrders // for the Numeric form
	first  dates.Date
}

var bases = [...]timeline.Basis{
	dates.Full: timeline.Absolute, dates.Numeric: timeline.Absolute, dates.Yearless: timeline.NoYear, dates.TimeOfDay: timeline.NoDay,
}

func newDateColumn(name string, form dates.Form, hasZone bool) *dateColumn {
	c := &dateColumn{Column: timeline.Column{Title: Quote(name), Basis: bases[form]}, form: form}
	if form == dates.Full && !hasZone {
		c.Values = &decimal.Column{}
	} else {
		c.Walls = &timeline.Walls{}
	}
	if form == dates.Numeric {
		c.orders = &dateOrders{}
	}
	return c
}

func (c *dateColumn) add(date dates.Date, text []byte, line int) error {
	offset := date.Offset
	date.Offset = 0
	wall, exists := date.Seconds()
	switch {
	case c.orders != nil:
		if !c.orders.add(date, text, line) {
			return errors.New("no date, with day and month in the order that the rows above have")
		}
	case !exists:
		return errors.New("a date or a time of day that does not exist")
	case c.form == dates.TimeOfDay && c.FirstLine > 0 && date.Day != c.first.Day:
		return errors.New("on another day than the rows above, and the option `time-format` has no month to go with the day")
	}
	c.see(date, text, line)
	switch {
	case c.Values != nil:
		c.Values.AppendSeconds(wall-int64(offset), date.Nanos)
	case date.HasZone:
		c.Walls.Append(wall, date.Nanos, offset)
	default:
		c.Walls.Append(wall, date.Nanos, timeline.NoOffset)
	}
	return nil
}

func (c *dateColumn) see(date dates.Date, text []byte, line int) {
	if c.FirstLine == 0 {
		c.FirstLine, c.first = line, date
		c.HasTimeOfDay = bytes.ContainsRune(text, ':') || len(text) > len("2026-03-01") && isNumeral(text)
	}
	if c.form == dates.TimeOfDay && date.Weekday != c.first.Weekday && c.Hazard == nil {
		text := c.Title + " names another day of the week, but only its time of day is read. Write the log with dates"
		c.Hazard = &fault.Doubt{Kind: fault.TimeOrder, Text: text, Line: line}
		c.Doubts = append(c.Doubts, *c.Hazard)
	}
	if date.HasZone {
		c.ZonedLine = cmp.Or(c.ZonedLine, line)
	} else {
		c.LocalLine = cmp.Or(c.LocalLine, line)
	}
	c.HasTimeOfDay = c.HasTimeOfDay || date.Hour+date.Minute+date.Second > 0
}

func (c *dateColumn) skip() {
	if c.orders != nil {
		c.orders.skip()
	}
	if c.Values != nil {
		c.Values.Append(decimal.Missing, 0)
	} else {
		c.Walls.Append(decimal.Missing, 0, timeline.NoOffset)
	}
}

func (c *dateColumn) finish() (*timeline.Column, error) {
	if c.orders == nil {
		return &c.Column, nil
	}
	err := c.orders.choose(&c.Column)
	return &c.Column, err
}
