package format

import "github.com/fltl-lang/fltl/internal/logs/value/dates"

// This file finds where a time ends in a line of text. It goes by the shape alone: what the numbers mean is settled for the whole column.

// timeKind is how much a time says, the least first.
type timeKind uint8

const (
	timeless timeKind = iota
	aCount            // 1772359200, or the seconds since a start
	aClock            // 10:00:00
	aDateToo          // 2026-03-01 10:00:00
)

// time reads one of any kind.
func (c *cursor) time() timeKind {
	start, kind := c.at, timeless
	switch {
	case c.dateAndClock():
		kind = aDateToo
	case c.clock(':', true):
		c.afterClock()
		kind = aClock
	case c.count():
		kind = aCount
	}
	// What goes on without a space is something longer, or the row of a table.
	next, after := c.ahead(0), c.ahead(1)
	if isDigit(next) || isLetter(next) || (next == ',' || next == ';') && after != ' ' || (next == ':' || next == '.') && isDigit(after) {
		kind = timeless
	}
	if kind == timeless {
		c.at = start
	}
	return kind
}

func (c *cursor) dateAndClock() bool {
	start := c.at
	hasWeekday := isLetter(c.ahead(0)) && dates.IsWeekday(c.letters())
	if !hasWeekday {
		c.at = start
	} else if !c.acceptText(", ") && !c.spaces() {
		return c.backTo(start)
	}
	if !c.compactTime() && (!c.date() || !c.clockAfterDate()) {
		return c.backTo(start)
	}
	c.afterClock()
	if end := c.at; hasWeekday && (!c.accept(' ') || !c.year()) {
		c.at = end
	}
	return true
}

func (c *cursor) year() bool {
	return (c.ahead(0) == '1' && c.ahead(1) == '9' || c.ahead(0) == '2' && c.ahead(1) == '0') && c.number(4, 4)
}

func (c *cursor) month() bool {
	start := c.at
	return isLetter(c.ahead(0)) && dates.IsMonth(c.letters()) || c.backTo(start)
}

func (c *cursor) date() bool {
	if c.month() {
		c.accept('.')
		return c.spaces() && c.number(1, 2) && c.yearAfterSpace()
	}
	length := c.digits()
	separator := c.ahead(0)
	switch {
	case length == len("20260301") || length == len("260301"):
		return true
	case length == 0 || length > len("2026"):
		return false
	case c.accept(' '):
		return c.month() && c.yearAfterSpace()
	case !c.acceptAny("-/.") || !c.number(1, 2) && !c.month():
		return false
	}
	return !c.accept(separator) || c.number(1, 4)
}

// yearAfterSpace reads one if it is there, and so never fails.
func (c *cursor) yearAfterSpace() bool {
	start := c.at
	c.accept(',')
	if !c.spaces() || !c.year() {
		c.at = start
	}
	return true
}

func (c *cursor) clockAfterDate() bool {
	start := c.at
	c.acceptAny("T_:,-")
	if c.spaces() && c.acceptAny("-@") {
		c.spaces()
	}
	return c.at > start && (c.clock(':', false) || c.clock('.', true))
}

// compactTime reads 20260301100000, or 260301 100000.
func (c *cursor) compactTime() bool {
	start := c.at
	switch c.digits() {
	case len("20260301100000"):
		return c.text[start] == '2' && c.text[start+1] == '0' && c.fraction() || c.backTo(start)
	case len("20260301"), len("260301"):
		isDate := c.text[c.at-4] <= '3' && c.text[c.at-2] <= '3'
		return isDate && c.acceptAny(" T_-") && c.ahead(0) <= '2' && c.number(6, 6) && c.fraction() || c.backTo(start)
	}
	return c.backTo(start)
}

func (c *cursor) clock(separator byte, needsSeconds bool) bool {
	start := c.at
	if !c.number(1, 2) || !c.accept(separator) || !c.number(1, 2) {
		return c.backTo(start)
	}
	if c.ahead(0) == separator && isDigit(c.ahead(1)) {
		c.at++
		return c.number(1, 2) && c.fraction() || c.backTo(start)
	}
	return !needsSeconds || c.backTo(start)
}

// fraction reads one if it is there, and so never fails.
func (c *cursor) fraction() bool {
	if isDigit(c.ahead(1)) && c.acceptAny(".,:") {
		c.digits()
	}
	return true
}

// afterClock reads AM or PM and a zone, as far as they are there.
func (c *cursor) afterClock() {
	if c.ahead(0) == ' ' && c.ahead(2) == 'M' && !isLetter(c.ahead(3)) && (c.ahead(1) == 'A' || c.ahead(1) == 'P') {
		c.at += len(" AM")
	}
	if c.accept('Z') {
		return
	}
	c.offset()
	start := c.at
	if !c.accept(' ') || c.ahead(0) > 'Z' || c.ahead(2) > 'Z' || !dates.IsZoneName(c.letters()) {
		c.at = start
		return
	}
	c.offset()
}

func (c *cursor) offset() {
	start := c.at
	c.accept(' ')
	if !c.acceptAny("+-") || !c.number(4, 4) && (!c.number(2, 2) || c.accept(':') && !c.number(2, 2)) {
		c.at = start
	}
}

// count reads the time since 1970 of a day from 2001 to 2033, or the seconds since a start in brackets, as a kernel writes them.
func (c *cursor) count() bool {
	const secondsDigits, microseconds = 10, 6
	start := c.at
	isInBrackets := start == 1 && c.text[0] == '['
	if isInBrackets {
		c.spaces()
	}
	first, length := c.ahead(0), c.digits()
	if first == '1' && length >= secondsDigits && length <= secondsDigits+9 && length%3 == 1 {
		return c.ahead(0) != '.' || c.fraction()
	}
	return isInBrackets && length > 0 && c.accept('.') && c.number(microseconds, microseconds) && c.ahead(0) == ']' || c.backTo(start)
}
