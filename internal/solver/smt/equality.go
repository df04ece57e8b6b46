package smt

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Equality of texts: classes that can be split again in the order in which they were joined.

const noConstant Text = -1

type member struct {
	leader   Text
	next     Text // round its class
	size     int32
	constant Text // of a leader: the one in its class
	isFixed  bool // it is a constant

	same, apart []link // the asserted ones
	reachedBy   link
	search      int32
}

type link struct {
	other Text
	lit   sat.Lit
}

// join remembers what to undo. Its two leaders are the same if the texts were already equal.
type join struct{ absorbed, into, constant Text }

type equality struct {
	meter    *budget.Meter
	members  []member
	joins    []join
	searches int32
	queue    []Text
}

func (e *equality) newText(isConstant bool) Text {
	text := Text(len(e.members))
	m := member{leader: text, next: text, size: 1, constant: noConstant, isFixed: isConstant}
	if isConstant {
		m.constant = text
	}
	e.members = append(e.members, m)
	return text
}

func (e *equality) leader(t Text) Text { return e.members[t].leader }

func (e *equality) isConstant(t Text) bool { return e.members[t].isFixed }

// assertApart returns a conflict, and then changes nothing.
func (e *equality) assertApart(a, b Text, lit sat.Lit) []sat.Lit {
	if e.leader(a) == e.leader(b) {
		return e.explain([]sat.Lit{lit}, a, b)
	}
	e.members[a].apart = append(e.members[a].apart, link{b, lit})
	e.members[b].apart = append(e.members[b].apart, link{a, lit})
	return nil
}

func (e *equality) retractApart(a, b Text) {
	for _, t := range [...]Text{a, b} {
		e.members[t].apart = e.members[t].apart[:len(e.members[t].apart)-1]
	}
}

// assertSame returns a conflict, and then changes nothing.
func (e *equality) assertSame(a, b Text, lit sat.Lit) []sat.Lit {
	if e.members[e.leader(a)].size > e.members[e.leader(b)].size {
		a, b = b, a
	}
	small, large := e.leader(a), e.leader(b)
	if small != large {
		near, far, apart := e.obstacle(small, large)
		if near != noConstant {
			return e.explain(e.explain([]sat.Lit{lit, apart}, a, near), b, far)
		}
	}
	e.members[a].same = append(e.members[a].same, link{b, lit})
	e.members[b].same = append(e.members[b].same, link{a, lit})
	e.joins = append(e.joins, join{small, large, e.members[large].constant})
	if small != large {
		e.relabel(small, large)
		absorbed, into := &e.members[small], &e.members[large]
		absorbed.next, into.next = into.next, absorbed.next
		into.size += absorbed.size
		into.constant = max(into.constant, absorbed.constant)
	}
	return nil
}

func (e *equality) retractSame(a, b Text) {
	for _, t := range [...]Text{a, b} {
		e.members[t].same = e.members[t].same[:len(e.members[t].same)-1]
	}
	last := e.joins[len(e.joins)-1]
	e.joins = e.joins[:len(e.joins)-1]
	if last.absorbed != last.into {
		absorbed, into := &e.members[last.absorbed], &e.members[last.into]
		absorbed.next, into.next = into.next, absorbed.next
		into.size -= absorbed.size
		into.constant = last.constant
		e.relabel(last.absorbed, last.absorbed)
	}
}

func (e *equality) relabel(class, leader Text) {
	e.members[class].leader = leader
	for t := e.members[class].next; t != class; t = e.members[t].next {
		e.members[t].leader = leader
	}
}

// obstacle returns a member of each of two classes that must differ, and why; or noConstant.
func (e *equality) obstacle(first, second Text) (near, far Text, why sat.Lit) {
	near, far = e.members[first].constant, e.members[second].constant
	if near != noConstant && far != noConstant {
		return near, far, sat.True
	}
	t := first
	for range e.members[first].size {
		e.meter.Spend(1 + len(e.members[t].apart))
		for _, l := range e.members[t].apart {
			if e.leader(l.other) == second {
				return t, l.other, l.lit
			}
		}
		t = e.members[t].next
	}
	return noConstant, noConstant, sat.True
}

// explain appends the literals of a shortest chain of equalities between two members of a class.
func (e *equality) explain(lits []sat.Lit, from, to Text) []sat.Lit {
	e.searches++
	e.members[from].search = e.searches
	e.queue = append(e.queue[:0], from)
	for i := 0; e.members[to].search != e.searches; i++ {
		for _, l := range e.members[e.queue[i]].same {
			if next := &e.members[l.other]; next.search != e.searches {
				next.search, next.reachedBy = e.searches, link{e.queue[i], l.lit}
				e.queue = append(e.queue, l.other)
			}
		}
	}
	for t := to; t != from; t = e.members[t].reachedBy.other {
		lits = append(lits, e.members[t].reachedBy.lit)
	}
	e.meter.Spend(2 * len(e.queue))
	return lits
}
