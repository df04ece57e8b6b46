package live

import (
	"container/heap"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// cell is a part of what is left of a rule for one trigger: a wait, or all or any of some other cells.
// The *obligation* of a trigger is the topmost cell.
type cell struct {
	parent, previous, next *cell

	// Of a junction.
	first *cell
	isAll bool

	// Of a wait.
	wait    *wait
	from    *Event // that its story is told from
	start   decimal.Number
	ends    limit
	names   []binding // like wait.slots
	links   []link    // like wait.wakers; nil once it is over
	inHeap  int       // its place there, plus one
	wokenAt int
	// Most waits have one name and one waker, and so need no further allocation.
	nameRoom [1]binding
	linkRoom [1]link

	// Of an obligation.
	trigger *Event
	overdue *overdue // if it has been said to be
}

// link puts a cell into the bucket of one key. A bucket is a chain of links.
type link struct {
	cell           *cell // nil if no event can have its key
	key            string
	previous, next *link
	loosest        *cell // of the first link, if its waker has a sieve: a wait that stands for all in the bucket; or nil
}

func (c *cell) isFiled() bool { return c.links != nil }

// newWaiting keeps the names that a wait reads, and files it under them.
func (m *machine) newWaiting(w *wait, from *Event, start decimal.Number, ends limit) *cell {
	c := &cell{wait: w, from: from.Keep(), start: start, ends: ends}
	c.names, c.links = c.nameRoom[:0], c.linkRoom[:0]
	for _, slot := range w.slots {
		name := m.names[slot]
		if name.event != nil {
			name.event = name.event.Keep()
		}
		c.names = append(c.names, name)
	}
	for range w.wakers {
		c.links = append(c.links, link{})
	}
	for n := range w.wakers {
		m.file(c, &c.links[n], &w.wakers[n])
	}
	if ends.isSet() {
		heap.Push(&m.trace.deadlines, c)
	}
	return c
}

func (m *machine) file(c *cell, l *link, w *waker) {
	key, canMatch := w.wantedKey()
	if !canMatch {
		return
	}
	if m.trace.buckets[w.index] == nil {
		m.trace.buckets[w.index] = map[string]*link{}
	}
	buckets := m.trace.buckets[w.index]
	l.cell = c
	head := buckets[string(key)]
	if head == nil {
		l.key, l.loosest = string(key), c
		buckets[l.key] = l
		return
	}
	l.key, l.previous, l.next = head.key, head, head.next
	if l.next != nil {
		l.next.previous = l
	}
	head.next = l
	if w.sieve != nil {
		head.loosest = w.looser(head.loosest, c)
	}
}

func (l *link) leave(buckets map[string]*link) {
	if l.next != nil {
		l.next.previous = l.previous
	}
	switch {
	case l.cell == nil:
	case l.previous != nil:
		l.previous.next = l.next
	case l.next != nil:
		buckets[l.key], l.next.loosest = l.next, l.loosest
	default:
		delete(buckets, l.key)
	}
}

// discard takes all the waits in a cell out of the indexes.
func (m *machine) discard(c *cell) {
	for child := c.first; child != nil; child = child.next {
		m.discard(child)
	}
	for n := range c.links {
		c.links[n].leave(m.trace.buckets[c.wait.wakers[n].index])
	}
	// It may live on as the loosest of a bucket, and must not hold on to others.
	clear(c.links)
	c.links = nil
	if c.inHeap > 0 {
		heap.Remove(&m.trace.deadlines, c.inHeap-1)
	}
}

// join is the conjunction or the disjunction of two outcomes.
func (m *machine) join(isAll bool, a, b outcome) outcome {
	if a.pending != nil && b.pending == nil {
		a, b = b, a
	}
	switch {
	case a.is(isAll):
		return b
	case a.pending == nil && b.pending != nil:
		m.discard(b.pending)
		return a
	case a.pending == nil:
		return a
	case a.pending.wait == nil && a.pending.isAll == isAll:
		a.pending.adopt(b.pending)
		return a
	}
	junction := &cell{isAll: isAll}
	junction.adopt(a.pending)
	junction.adopt(b.pending)
	return outcome{pending: junction}
}

// adopt puts a child in front, so the oldest comes last.
func (c *cell) adopt(child *cell) {
	child.parent, child.previous, child.next = c, nil, c.first
	if c.first != nil {
		c.first.previous = child
	}
	c.first = child
}

func (c *cell) detach() {
	if c.next != nil {
		c.next.previous = c.previous
	}
	if c.previous != nil {
		c.previous.next = c.next
	} else {
		c.parent.first = c.next
	}
	c.parent, c.previous, c.next = nil, nil, nil
}

// giveWayTo puts another cell in this one's place.
func (c *cell) giveWayTo(other *cell) {
	parent := c.parent
	c.detach()
	parent.adopt(other)
	other.trigger, other.overdue, c.trigger, c.overdue = c.trigger, c.overdue, nil, nil
	if other.overdue != nil {
		other.overdue.obligation = other
	}
}

// addBeside replaces a cell by its conjunction or disjunction with another.
func (c *cell) addBeside(other *cell, isAll bool) {
	if c.trigger != nil || c.parent.isAll != isAll {
		junction := &cell{isAll: isAll}
		c.giveWayTo(junction)
		junction.adopt(c)
	}
	c.parent.adopt(other)
}

// settle replaces a wait by what it has come to at an event, and passes a truth value up as far as that decides.
func (m *machine) settle(wait *cell, result outcome, at *Event) {
	c := wait
	for result.pending == nil && c.trigger == nil && c.parent.isAll != result.holds {
		c = c.parent
	}
	m.discard(c)
	switch parent := c.parent; {
	case result.pending != nil:
		c.giveWayTo(result.pending)
	case c.trigger != nil:
		c.detach()
		m.conclude(c, result.holds, wait, at)
	default:
		c.detach()
		if only := parent.first; only.next == nil {
			only.detach()
			parent.giveWayTo(only)
		}
	}
}

// deadlines is a heap of the waits that end at some time.
type deadlines []*cell

func (d deadlines) Len() int { return len(d) }

// Less lets a timer go first, so that a deadline beside it is the one to blame.
func (d deadlines) Less(i, j int) bool {
	return d[i].ends.isBefore(d[j].ends) || d[i].wait.isTimer && !d[j].wait.isTimer && !d[j].ends.isBefore(d[i].ends)
}

func (d deadlines) Swap(i, j int) {
	d[i], d[j] = d[j], d[i]
	d[i].inHeap, d[j].inHeap = i+1, j+1
}

func (d *deadlines) Push(item any) {
	c := item.(*cell)
	*d = append(*d, c)
	c.inHeap = len(*d)
}

func (d *deadlines) Pop() any {
	last := len(*d) - 1
	c := (*d)[last]
	(*d)[last], *d, c.inHeap = nil, (*d)[:last], 0
	return c
}
