package audit

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// reading says at which events a rule compares an attribute.
type reading struct {
	attribute  string
	identifies bool   // it is compared with another event's
	isTotalled bool   // a sum or another aggregate reads it
	isCompared bool   // something else does
	isAddress  bool   // it is tested against a network
	possible   []bool // by event
	named      []bool // those that the rule singles out for it, as in `use & check res`
	places     []place
}

// eventSet is the events at which a part of a rule matters. It is a string, so that it can be a key.
type eventSet struct {
	members string // 0 or 1 for each event
	named   bool
	tests   logic.Digest // of those that an event must pass too; see [readingFinder.withTests]
}

// site is where a walk stands: its events, and those of the freeze and the names around it.
type site struct {
	here  eventSet
	outer *origin
}

// origin is a freeze or a named event. Its events are empty while the walk is still at its position.
type origin struct {
	binder *logic.Formula
	events eventSet
	outer  *origin
}

// find returns the innermost event of a name, or for the empty name the innermost freeze.
func (o *origin) find(name string) *origin {
	for (o.binder.Op == logic.OpFreeze) != (name == "") || name != "" && o.binder.Name != name {
		o = o.outer
	}
	return o
}

type readingFinder struct {
	order    *logic.Order
	events   []string
	anywhere eventSet
	readings []reading
	seen     map[visitKey]bool
	tests    map[logic.Digest][]*logic.Formula
}

type visitKey struct {
	digest logic.Digest
	site
}

func comparedValues(order *logic.Order, events []string, rule *logic.Formula) []reading {
	r := readingFinder{order: order, events: events, seen: map[visitKey]bool{}, tests: map[logic.Digest][]*logic.Formula{}}
	r.anywhere.members = string(slices.Repeat([]byte{1}, len(events)))
	r.walk(rule, site{here: r.anywhere})
	return r.readings
}

func (r *readingFinder) walk(f *logic.Formula, at site) {
	const mostVisits = 100_000 // shared subformulas can occur exponentially often
	if f.IsClosed() {
		at = site{here: at.here}
	}
	if r.seen[visitKey{f.Digest, at}] || len(r.seen) > mostVisits {
		return
	}
	r.seen[visitKey{f.Digest, at}] = true
	switch {
	case f.Op == logic.OpCheck:
		frozen := at.settled().outer.find("")
		stored, checked := r.order.Compared(frozen.binder.Name, f.Name)
		r.record(frozen.events, true, stored...)
		r.record(at.here, true, checked...)
	case f.Op == logic.OpFreeze || f.Op == logic.OpBind:
		at.outer = &origin{binder: f, outer: at.outer}
	case f.Op.IsComparison():
		r.compare(f, at)
		return
	case f.Op.IsTest():
		r.test(f, at)
		return
	case f.Op.IsQuantifier():
		r.readMembers(f, at)
		r.walk(f.Args[1], at)
		return
	case f.Op.IsTemporal():
		r.readClock(f, at)
		at = at.settled()
		at.here = r.anywhere
	case f.Op == logic.OpImplies:
		r.walk(f.Args[0], at)
		at.here = r.narrowed(at.here, f.Args[0], true)
		r.walk(f.Args[1], at)
		return
	case f.Op == logic.OpAnd || f.Op == logic.OpOr:
		at.here = r.narrowed(at.here, f, f.Op == logic.OpAnd)
	default: // it reads values only through its parts
	}
	for _, arg := range f.Args {
		r.walk(arg, at)
	}
}

func (r *readingFinder) compare(f *logic.Formula, at site) {
	terms := logic.Difference(f).Terms
	identifies := !slices.ContainsFunc(terms, func(m logic.Multiple) bool { return m.Term.Op == logic.OpText })
	for _, m := range terms {
		switch term := m.Term; term.Op {
		case logic.OpText, logic.OpMember:
		case logic.OpValue, logic.OpField:
			r.read(term, at, identifies)
		case logic.OpSize:
			r.read(term.Args[0], at, false)
		case logic.OpCount, logic.OpSum, logic.OpDistinct:
			r.readClock(term, at)
			r.walk(term.Args[0], site{r.anywhere, at.settled().outer})
			if term.Op != logic.OpCount {
				r.add(r.narrowed(r.anywhere, term.Args[0], true), true, term.Name).isTotalled = true
			}
		default:
			panic(logic.Unexpected(term.Op))
		}
	}
}

// read takes a value or a field.
func (r *readingFinder) read(term *logic.Formula, at site, identifies bool) *reading {
	events := at.here
	if term.Op == logic.OpField {
		events = at.settled().outer.find(term.Names[0]).events
	}
	found := r.add(events, identifies, term.Name)
	found.isCompared = true
	return found
}

// test passes over `has`, to which a missing value is no surprise.
func (r *readingFinder) test(f *logic.Formula, at site) {
	identifies := f.Op == logic.OpIn && f.Args[0].Op != logic.OpText
	for _, term := range f.Args {
		if term.IsRead() && f.Op != logic.OpHas {
			found := r.read(term, at, identifies)
			found.isAddress = found.isAddress || f.Op == logic.OpWithin
		}
	}
}

// readMembers takes a set to be used as its members are.
func (r *readingFinder) readMembers(quantifier *logic.Formula, at site) {
	found := r.read(quantifier.Args[0], at, false)
	isMember := func(term *logic.Formula) bool { return term.Op == logic.OpMember && term.Reads(quantifier.Name) }
	isConstant := func(term *logic.Formula) bool { return term.Op == logic.OpText }
	logic.Visit(quantifier.Args[1], func(f *logic.Formula) bool {
		if slices.ContainsFunc(f.Args, isMember) {
			found.identifies = found.identifies || !slices.ContainsFunc(f.Args, isConstant)
			found.isAddress = found.isAddress || f.Op == logic.OpWithin
		}
		return f.Reads(quantifier.Name)
	})
}

func (r *readingFinder) readClock(f *logic.Formula, at site) {
	if f.Bound != nil {
		r.record(at.here, false, r.order.Clock)
		r.record(r.narrowed(r.anywhere, f.Args[len(f.Args)-1], !f.Op.Row().Weak), false, r.order.Clock)
	}
}

// settled fixes the events of the freeze and the names, before the walk leaves their position.
func (s site) settled() site {
	if s.outer == nil || s.outer.events.members != "" {
		return s
	}
	return site{s.here, &origin{s.outer.binder, s.here, site{s.here, s.outer.outer}.settled().outer}}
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
	return eventSet{string(members), set.named || !canBe(f, value, noEvent, 0), r.withTests(set.tests, f, value)}
}

func canBe(f *logic.Formula, value bool, event string, depth int) bool {
	const deepest = 8 // the search is exponential
	can := func(value bool) func(*logic.Formula) bool {
		return func(arg *logic.Formula) bool { return canBe(arg, value, event, depth+1) }
	}
	switch {
	case depth > deepest:
		return true
	case f.Op == logic.OpEvent:
		return value == (f.Name == event)
	case f.Op == logic.OpNot:
		return can(!value)(f.Args[0])
	case f.Op == logic.OpFreeze || f.Op == logic.OpBind:
		return can(value)(f.Args[0])
	case f.Op == logic.OpImplies && !value:
		return can(true)(f.Args[0]) && can(false)(f.Args[1])
	case f.Op == logic.OpAnd && value, f.Op == logic.OpOr && !value:
		return !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return !can(value)(arg) })
	case f.Op == logic.OpAnd, f.Op == logic.OpOr:
		return slices.ContainsFunc(f.Args, can(value))
	default: // "it can" is the safe answer
		return true
	}
}

func (r *readingFinder) record(at eventSet, identifies bool, attributes ...string) {
	for _, attribute := range attributes {
		r.add(at, identifies, attribute).isCompared = true
	}
}

func (r *readingFinder) add(at eventSet, identifies bool, attribute string) *reading {
	index := slices.IndexFunc(r.readings, func(known reading) bool { return known.attribute == attribute })
	if index < 0 {
		index = len(r.readings)
		r.readings = append(r.readings, reading{attribute: attribute, possible: make([]bool, len(r.events)), named: make([]bool, len(r.events))})
	}
	found := &r.readings[index]
	found.identifies = found.identifies || identifies
	found.places = append(found.places, place{at.members, r.tests[at.tests]})
	for event, member := range []byte(at.members) {
		found.possible[event] = found.possible[event] || member == 1
		found.named[event] = found.named[event] || member == 1 && at.named
	}
	return found
}
