package monitor

// Triggers come in order, so a search mostly ends near where the last one did. It gallops from there.

// shortSpan is how many entries are searched without a cursor.
const shortSpan = 16

// cursors remembers where the last search ended in each long span of some lists. It is for one goroutine.
type cursors struct {
	*lists
	last []int32 // by the start of a span; long ones start far enough apart
}

// gallop is how fast a search speeds up as it leaves the last result. The next is mostly near, but may be anywhere.
const gallop = 4

// rank returns the first entry of a span that is at a position or after it.
func (c *cursors) rank(start, end, position int) int {
	if end-start <= shortSpan {
		return c.bisect(start, end, position)
	}
	if c.last == nil {
		c.last = make([]int32, len(c.positions)/shortSpan+1)
	}
	last := &c.last[start/shortSpan]
	low := start + int(*last)
	high := low
	for stride := 1; high < end && int(c.positions[high]) < position; stride *= gallop {
		low, high = high+1, min(end, high+stride)
	}
	for stride := 1; low > start && int(c.positions[low-1]) >= position; stride *= gallop {
		low, high = max(start, low-stride), low-1
	}
	found := c.bisect(low, high, position)
	*last = int32(found - start)
	return found
}

func (l *lists) bisect(start, end, position int) int {
	for start < end {
		middle := (start + end) / 2
		if int(l.positions[middle]) < position {
			start = middle + 1
		} else {
			end = middle
		}
	}
	return start
}

// nearest returns the first entry that one meets on going from a position by step. It may lie just outside the span.
func (c *cursors) nearest(start, end, position, step int) int {
	if step > 0 {
		return c.rank(start, end, position)
	}
	return c.rank(start, end, position+1) - 1
}

// edge is one end of a window.
type edge struct {
	within func(earlier, later int) bool // nil where the bound has no such end
	last   int                           // the answer before
}

// firstBeyond returns the first position from i, going by step, that is not within. It may lie just outside the log.
func (e *edge) firstBeyond(i, step, length int) int {
	outside := i + 1
	if step > 0 {
		outside = length - i
	}
	isWithin := func(offset int) bool {
		if step > 0 {
			return e.within(i, i+offset)
		}
		return e.within(i-offset, i)
	}
	low := max(0, min(outside, (e.last-i)*step))
	high := low
	for stride := 1; high < outside && isWithin(high); stride *= gallop {
		low, high = high+1, min(outside, high+stride)
	}
	for stride := 1; low > 0 && !isWithin(low-1); stride *= gallop {
		low, high = max(0, low-stride), low-1
	}
	for low < high {
		if middle := (low + high) / 2; isWithin(middle) {
			low = middle + 1
		} else {
			high = middle
		}
	}
	e.last = i + step*low
	return e.last
}
