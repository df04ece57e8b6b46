package live

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// In `pay as p -> WX G (pay & user = p.user -> amount >= p.amount)`, each payment would wake the waits of all the user's earlier ones.
// But if it does not break the wait with the largest amount, it breaks none. That wait is the *loosest* of its bucket.

// sieve is what a waker asks of an event beyond its key.
type sieve struct {
	passes test
	// conditions together say that one wait lets through every event that another does.
	conditions []func(a, b *cell) bool
}

// newSieve returns nil if there is nothing to ask, or if it would read a member.
func (m *machine) newSieve(wait *logic.Formula, literals []*logic.Formula) *sieve {
	all := logic.And(literals...)
	if literals == nil || logic.Contains(all, func(f *logic.Formula) bool { return f.Op == logic.OpMember || f.Op.GivesName() }) {
		return nil
	}
	s := &sieve{passes: m.test(all, 0)}
	eventOf := func(field *logic.Formula) int { return slices.Index(wait.Names, field.Names[0]) }
	for _, literal := range literals {
		if side := m.storedSide(literal, eventOf); side != nil {
			relation := relationOf(literal)
			s.conditions = append(s.conditions, func(a, b *cell) bool { return passesSooner(relation, side(a), side(b)) })
			continue
		}
		logic.Visit(literal, func(f *logic.Formula) bool {
			if f.Op == logic.OpField {
				name, value := eventOf(f), logic.Value(f.Name)
				s.conditions = append(s.conditions, func(a, b *cell) bool { return m.isSameAt(value, a.names[name].event, b.names[name].event) })
			}
			return true
		})
	}
	return s
}

// storedSide returns what the names of a wait add to a bound, or nil if the literal is no bound on plain fields.
func (m *machine) storedSide(literal *logic.Formula, eventOf func(field *logic.Formula) int) func(*cell) decimal.Number {
	if !m.isOneSided(literal) {
		return nil
	}
	atom, _ := withoutNegation(literal)
	_, stored := bySide(logic.Difference(atom))
	var names, indexes []int
	for _, multiple := range stored.Terms {
		if multiple.Term.Op != logic.OpField {
			return nil
		}
		names, indexes = append(names, eventOf(multiple.Term)), append(indexes, m.Index(multiple.Term.Name))
	}
	return func(c *cell) (sum decimal.Number) {
		for n, multiple := range stored.Terms {
			sum = sum.Plus(c.names[names[n]].event.Number(indexes[n]).Times(multiple.Factor))
		}
		return sum
	}
}

// looser returns the one of two waits that stands for both, or nil if neither does. The first may be nil already.
func (s *sieve) looser(a, b *cell) *cell {
	covers := func(a, b *cell) bool {
		return !slices.ContainsFunc(s.conditions, func(holds func(a, b *cell) bool) bool { return !holds(a, b) })
	}
	switch {
	case a == nil:
		return nil
	case covers(b, a):
		return b
	case covers(a, b):
		return a
	}
	return nil
}

// mayWake reports whether an event has to go through a bucket. If so, it finds the loosest anew, as the old one may be over.
func (m *machine) mayWake(s *sieve, head *link, at *Event) bool {
	if head.loosest != nil {
		m.restoreNames(head.loosest)
		if !s.passes(at) {
			return false
		}
	}
	head.loosest = head.cell
	for l := head.next; l != nil && head.loosest != nil; l = l.next {
		head.loosest = s.looser(head.loosest, l.cell)
	}
	return true
}
