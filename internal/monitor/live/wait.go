package live

import (
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// wait is an operator of the future. At each event an until comes to `right | left & itself`, a release to `right & (left | itself)`,
// and a step to its operand.
type wait struct {
	*node
	window
	id          int
	isUntil     bool
	isTimer     bool     // it is `F[> d] true`, which only the clock can settle
	left, right *node    // left may be nil
	atEnd       bool     // its value if the trace ends first
	deadline    deadline // or nil
	slots       []int    // of the names that it reads
	wakers      []waker
}

// waker is one kind of event that can change a wait. Any other event passes it by.
type waker struct {
	selector
	index  int // of its buckets in a trace
	*sieve     // or nil
}

func (w *wait) isStep() bool { return w.formula.Op.IsStep() }

func (m *machine) newWait(n *node) *wait {
	f := n.formula
	w := &wait{node: n, window: windowOf(f.Bound), atEnd: f.Op.Row().Weak == n.positive}
	w.right = m.node(f.Args[len(f.Args)-1], n.positive, 0)
	if len(f.Args) == 2 {
		w.left = m.node(f.Args[0], n.positive, 0)
	}
	for _, name := range f.Names {
		w.slots = append(w.slots, m.slotOf(name))
	}
	wakes := logic.True
	w.isTimer = f.Op == logic.OpEventually && f.Args[0].Op == logic.OpTrue && w.begins.isSet() && !w.ends.isSet()
	if w.isTimer {
		// As a wait that ends well when its window begins, it need not be woken by each event.
		w.window, w.isUntil, wakes = window{noLimit, w.begins}, !n.positive, logic.False
	} else if !w.isStep() {
		goal, meanwhile, negated := monitor.AsUntil(f)
		w.isUntil, wakes = n.positive != negated, logic.Or(mayBe(goal, true), mayBe(meanwhile, false))
	}
	if condition := monitor.FindDeadline(m.Order, f); condition != logic.True {
		w.deadline = m.deadline(condition)
	}
	for _, c := range cubesOf(monitor.Ways(wakes)) {
		w.wakers = append(w.wakers, waker{m.newSelector(c, 0), m.indexes, m.newSieve(f, c.rest)})
		m.indexes++
	}
	w.id, m.waits = len(m.waits), append(m.waits, w)
	return w
}

// mayBe returns a stateless condition without which an event does not leave a formula the chance of a value.
func mayBe(f *logic.Formula, value bool) *logic.Formula {
	switch {
	case isStateless(f):
		return logic.Signed(f, value)
	case f.Op == logic.OpNot:
		return mayBe(f.Args[0], !value)
	case f.Op == logic.OpImplies:
		return logic.Junction(!value, mayBe(f.Args[0], !value), mayBe(f.Args[1], value))
	case f.Op == logic.OpBind:
		return logic.Bind(f.Name, mayBe(f.Args[0], value))
	case f.Op == logic.OpAnd || f.Op == logic.OpOr:
		parts := make([]*logic.Formula, len(f.Args))
		for n, arg := range f.Args {
			parts[n] = mayBe(arg, value)
		}
		return logic.Junction((f.Op == logic.OpAnd) == value, parts...)
	default: // to wake a wait needlessly is safe
		return logic.True
	}
}

// outcome is what a part comes to at an event: a truth value, or a cell that waits for more events.
type outcome struct {
	holds   bool
	pending *cell
}

func (o outcome) is(value bool) bool { return o.pending == nil && o.holds == value }

// open evaluates a part at the newest event, as far as that can be done.
func (m *machine) open(n *node, at *Event) outcome {
	if n.holds != nil {
		return outcome{holds: n.holds(at)}
	}
	switch n.kind {
	case allNode, anyNode:
		return m.openJunction(n, at)
	case bindNode:
		outer := m.names[n.slot]
		m.names[n.slot].event = at
		result := m.open(n.args[0], at)
		m.names[n.slot] = outer
		return result
	case everyNode, someNode:
		outer, isAll := m.names[n.slot], n.kind == everyNode
		result := outcome{holds: isAll}
		for _, member := range n.members(at) {
			m.names[n.slot] = binding{member: member}
			result = m.join(isAll, result, m.open(n.args[0], at))
		}
		m.names[n.slot] = outer
		return result
	default:
		return m.openWait(n.wait, at)
	}
}

// openJunction asks the parts that are settled at once first, which mostly saves making cells.
func (m *machine) openJunction(n *node, at *Event) outcome {
	isAll := n.kind == allNode
	for _, arg := range n.args {
		if arg.holds != nil && arg.holds(at) != isAll {
			return outcome{holds: !isAll}
		}
	}
	result := outcome{holds: isAll}
	for _, arg := range n.args {
		if arg.holds == nil && !result.is(!isAll) {
			result = m.join(isAll, result, m.open(arg, at))
		}
	}
	return result
}

func (m *machine) openWait(w *wait, at *Event) outcome {
	from := m.stepFrom
	m.stepFrom = nil
	if from == nil || w.begins.isSet() {
		from = at
	}
	if w.isStep() {
		return outcome{pending: m.newWaiting(w, at, at.Time, noLimit)}
	}
	ends := w.endFrom(at)
	if ends.isPassedAt(at.Time) {
		return outcome{holds: !w.isUntil}
	}
	right, left := m.operandsOf(w, at.Time, at)
	if right.is(w.isUntil) || left.is(!w.isUntil) {
		return right
	}
	itself := outcome{pending: m.newWaiting(w, from, at.Time, ends)}
	return m.join(!w.isUntil, right, m.join(w.isUntil, left, itself))
}

// endFrom returns when a wait that starts at an event is over, by its bound or by a deadline in its goal.
func (w *wait) endFrom(at *Event) limit {
	ends := w.ends.after(at.Time)
	if w.deadline == nil {
		return ends
	}
	if other := w.deadline(at); other.isBefore(ends) {
		return other
	}
	return ends
}

// operandsOf leaves out the left one if the right one settles the wait.
func (m *machine) operandsOf(w *wait, start decimal.Number, at *Event) (right, left outcome) {
	right, left = outcome{holds: !w.isUntil}, outcome{holds: w.isUntil}
	if w.hasBegun(start, at.Time) {
		right = m.open(w.right, at)
	}
	if w.left != nil && !right.is(w.isUntil) {
		left = m.open(w.left, at)
	}
	return right, left
}

// advance takes a waiting cell through the newest event.
func (m *machine) advance(c *cell, at *Event) {
	w := c.wait
	m.restoreNames(c)
	if w.isStep() {
		if w.right.kind == waitNode {
			m.stepFrom = c.from
		}
		m.settle(c, m.open(w.right, at), at)
		return
	}
	right, left := m.operandsOf(w, c.start, at)
	if right.is(w.isUntil) || left.is(!w.isUntil) {
		m.settle(c, right, at)
		return
	}
	if right.pending != nil {
		c.addBeside(right.pending, !w.isUntil)
	}
	if left.pending != nil {
		c.addBeside(left.pending, w.isUntil)
	}
}

func (m *machine) restoreNames(c *cell) {
	for n, slot := range c.wait.slots {
		m.names[slot] = c.names[n]
	}
}

// advanceAll ends the waits whose time is up, and then takes those through an event that it can change.
func (m *machine) advanceAll(at *Event) {
	t := m.trace
	for len(t.deadlines) > 0 && t.deadlines[0].ends.isPassedAt(at.Time) {
		c := t.deadlines[0]
		m.restoreNames(c)
		m.settle(c, outcome{holds: !c.wait.isUntil}, at)
	}
	for _, w := range m.waits {
		for i := range w.wakers {
			m.wake(&w.wakers[i], at)
		}
	}
	for _, c := range m.woken {
		if c.isFiled() {
			m.noteChange(c)
			m.advance(c, at)
		}
	}
	m.reconsiderOverdue()
	clear(m.woken)
	m.woken = m.woken[:0]
}

func (m *machine) wake(w *waker, at *Event) {
	buckets := m.trace.buckets[w.index]
	if len(buckets) == 0 {
		return
	}
	w.eachKey(at, func(key []byte) {
		head := buckets[string(key)]
		if head != nil && w.sieve != nil && !m.mayWake(w.sieve, head, at) {
			return
		}
		for l := head; l != nil; l = l.next {
			if l.cell.wokenAt != at.serial {
				l.cell.wokenAt, m.woken = at.serial, append(m.woken, l.cell)
			}
		}
	})
}
