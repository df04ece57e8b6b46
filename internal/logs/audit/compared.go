package audit

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// reading says at which events a rule compares an attribute.
type reading struct {
	attribute string
	possible  []bool // by event
	named     []bool // those that the rule singles out for it, as in `use & check res`
}

// eventSet is the events at which a part of a rule matters. It is a string, so that it can be a key.
type eventSet struct {
	members string // 0 or 1 for each event
	named   bool
}

// site is where a walk stands: its events, and those of the freeze around it.
type site struct {
	here     eventSet
	frozen   string
	frozenAt eventSet // empty while the walk is still at the position of the freeze
}

type readingFinder struct {
	order    *logic.Order
	events   []string
	anywhere eventSet
	readings []reading
	seen     map[visitKey]bool
}

type visitKey struct {
	digest logic.Digest
	site
}

func comparedValues(order *logic.Order, events []string, rule *logic.Formula) []reading {
	r := readingFinder{order: order, events: events, seen: map[visitKey]bool{}}
	r.anywhere.members = string(slices.Repeat([]byte{1}, len(events)))
	r.walk(rule, site{here: r.anywhere})
	return r.readings
}

func (r *readingFinder) walk(f *logic.Formula, at site) {
	const mostVisits = 100_000
	if !f.Open {
		at = site{here: at.here}
	}
	if r.seen[visitKey{f.Digest, at}] || len(r.seen) > mostVisits {
		return
	}
	r.seen[visitKey{f.Digest, at}] = true
	switch {
	case f.Op == logic.OpCheck:
		stored, checked := r.order.Compared(at.frozen, f.Name)
		r.record(stored, at.settled().frozenAt)
		r.record(checked, at.here)
	case f.Op == logic.OpFreeze:
		at = site{here: at.here, frozen: f.Name}
	case f.Op.IsTemporal():
		at = at.settled()
		at.here = r.anywhere
	case f.Op == logic.OpImplies:
		r.walk(f.Args[0], at)
		at.here = r.narrowed(at.here, f.Args[0], true)
		r.walk(f.Args[1], at)
		return
	case f.Op == logic.OpAnd || f.Op == logic.OpOr:
		at.here = r.narrowed(at.here, f, f.Op == logic.OpAnd)
	}
	for _, arg := range f.Args {
		r.walk(arg, at)
	}
}

// settled fixes the events of the freeze, before the walk leaves its position.
func (s site) settled() site {
	if s.frozenAt.members == "" {
		s.frozenAt = s.here
	}
	return s
}

// narrowed keeps the events at which a formula can have a value.
func (r *readingFinder) narrowed(set eventSet, f *logic.Formula, value bool) eventSet {
	members := []byte(set.members)
	for i, event := range r.events {
		if members[i] == 1 && !canBe(f, value, event, 0) {
			members[i] = 0
		}
	}
	const noEvent = "\n"
	return eventSet{string(members), set.named || !canBe(f, value, noEvent, 0)}
}

func canBe(f *logic.Formula, value bool, event string, depth int) bool {
	const deepest = 8
	can := func(value bool) func(*logic.Formula) bool {
		return func(arg *logic.Formula) bool { return canBe(arg, value, event, depth+1) }
	}
	switch {
	case depth > deepest:
	case f.Op == logic.OpEvent:
		return value == (f.Name == event)
	case f.Op == logic.OpNot:
		return can(!value)(f.Args[0])
	case f.Op == logic.OpFreeze:
		return can(value)(f.Args[0])
	case f.Op == logic.OpImplies && !value:
		return can(true)(f.Args[0]) && can(false)(f.Args[1])
	case f.Op == logic.OpAnd && value, f.Op == logic.OpOr && !value:
		return !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return !can(value)(arg) })
	case f.Op == logic.OpAnd, f.Op == logic.OpOr:
		return slices.ContainsFunc(f.Args, can(value))
	}
	return true
}

func (r *readingFinder) record(attributes []string, at eventSet) {
	for _, attribute := range attributes {
		index := slices.IndexFunc(r.readings, func(known reading) bool { return known.attribute == attribute })
		if index < 0 {
			index = len(r.readings)
			r.readings = append(r.readings, reading{attribute, make([]bool, len(r.events)), make([]bool, len(r.events))})
		}
		found := r.readings[index]
		for event, member := range []byte(at.members) {
			found.possible[event] = found.possible[event] || member == 1
			found.named[event] = found.named[event] || member == 1 && at.named
		}
	}
}
