package live

import (
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// limit is the time at which something ends. A missing one is never reached.
type limit struct {
	time   decimal.Number
	isOpen bool // that time itself is already past it
}

var noLimit = limit{time: decimal.NoNumber}

func (l limit) isSet() bool { return !l.time.IsMissing() }

func (l limit) isPassedAt(now decimal.Number) bool {
	if !l.isSet() {
		return false
	}
	order := now.Compare(l.time)
	return order > 0 || order == 0 && l.isOpen
}

func (l limit) isBefore(other limit) bool {
	if !l.isSet() || !other.isSet() {
		return l.isSet()
	}
	order := l.time.Compare(other.time)
	return order < 0 || order == 0 && l.isOpen && !other.isOpen
}

func (l limit) after(start decimal.Number) limit { return limit{l.time.Plus(start), l.isOpen} }

// window is a bound in time, as the distances at which events begin to count, and cease to.
type window struct{ begins, ends limit }

func windowOf(bound *logic.Bound) window {
	w := window{noLimit, noLimit}
	if bound != nil && bound.Low != nil {
		w.begins = limit{decimal.FromRat(bound.Low.Number), !bound.LowOpen}
	}
	if bound != nil && bound.High != nil {
		w.ends = limit{decimal.FromRat(bound.High.Number), bound.HighOpen}
	}
	return w
}

func (w *window) hasBegun(start, now decimal.Number) bool {
	return !w.begins.isSet() || w.begins.after(start).isPassedAt(now)
}

func (w *window) hasEnded(start, now decimal.Number) bool {
	return w.ends.isSet() && w.ends.after(start).isPassedAt(now)
}

// deadline returns when a condition from [logic.Order.Deadline] becomes false, for a wait that starts at an event.
type deadline func(at *Event) limit

func (m *machine) deadline(condition *logic.Formula) deadline {
	atom, positive := withoutNegation(condition)
	readsTheClock := logic.Contains(atom, func(f *logic.Formula) bool { return f.Op == logic.OpValue })
	switch {
	case !readsTheClock:
		holds := m.test(condition, 0)
		return func(at *Event) limit { return neverOrNow(holds(at), at) }
	case atom.Op.IsComparison():
		return m.comparedDeadline(condition)
	case !positive || atom.Op != logic.OpAnd && atom.Op != logic.OpOr:
		panic(logic.Unexpected(atom.Op))
	}
	var parts []deadline
	for _, arg := range atom.Args {
		parts = append(parts, m.deadline(arg))
	}
	wantsEarliest := atom.Op == logic.OpAnd
	return func(at *Event) limit {
		chosen := parts[0](at)
		for _, part := range parts[1:] {
			if other := part(at); other.isBefore(chosen) == wantsEarliest {
				chosen = other
			}
		}
		return chosen
	}
}

func neverOrNow(holds bool, at *Event) limit {
	if holds {
		return noLimit
	}
	return limit{at.Time, true}
}

// comparedDeadline solves a comparison for the clock.
func (m *machine) comparedDeadline(literal *logic.Formula) deadline {
	atom, _ := withoutNegation(literal)
	clock, fixed := bySide(logic.Difference(atom))
	rest, relation := m.sum(fixed, 0), relationOf(literal)
	return func(at *Event) limit {
		time := rest(at).Over(-clock.Terms[0].Factor)
		if time.IsMissing() {
			return neverOrNow(relation.Has(logic.Unordered), at)
		}
		return limit{time, !relation.Has(logic.Same)}
	}
}

// bySide splits a sum into what it reads at the present event, and the rest.
func bySide(sum logic.Linear) (here, stored logic.Linear) {
	here.Constant, stored.Constant = decimal.Number{}.Rat(), sum.Constant
	for _, multiple := range sum.Terms {
		if len(multiple.Term.Names) == 0 {
			here.Terms = append(here.Terms, multiple)
		} else {
			stored.Terms = append(stored.Terms, multiple)
		}
	}
	return here, stored
}
