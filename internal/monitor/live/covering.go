package live

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// Of the earlier payments of a user, only the largest matters to `amount > e.amount`. It *covers* the others.

// setCovering lets a history drop the events that a later one covers.
func (h *history) setCovering(rest []*logic.Formula) {
	var conditions []func(a, b *Event) bool
	bounds := 0
	for _, literal := range rest {
		switch reads := readHere(literal); {
		case len(reads) == 0:
		case h.m.isOneSided(literal):
			conditions, bounds = append(conditions, h.m.isLooser(literal)), bounds+1
		default:
			conditions = append(conditions, h.m.haveSame(reads))
			h.needsTwo = h.m.isUnequal(literal)
		}
	}
	h.covers = func(a, b *Event) bool {
		return !slices.ContainsFunc(conditions, func(holds func(a, b *Event) bool) bool { return !holds(a, b) })
	}
	h.needsTwo = h.needsTwo && len(conditions) == 1
	switch {
	case len(conditions) == 0:
		h.isShort = h.isTimeless || !h.begins.isSet()
	case !h.begins.isSet():
		h.isShort = h.needsTwo || h.isTimeless && bounds == 1 && len(conditions) == 1
	}
}

// readHere returns the events, flags and values that a stateless formula reads at its own position.
func readHere(f *logic.Formula) (reads []*logic.Formula) {
	logic.Visit(f, func(g *logic.Formula) bool {
		switch g.Op {
		case logic.OpEvent, logic.OpFlag, logic.OpValue:
			reads = append(reads, g)
		case logic.OpBind:
			for _, attribute := range logic.FieldsRead(g.Args[0], g.Name) {
				reads = append(reads, logic.Value(attribute))
			}
		default: // it reads only through its parts
		}
		return true
	})
	return reads
}

func (m *machine) isOneSided(literal *logic.Formula) bool {
	atom, _ := withoutNegation(literal)
	return atom.Op.IsComparison() && relationOf(literal).IsOneSided()
}

func (m *machine) isUnequal(literal *logic.Formula) bool {
	t, isTie := tieOf(logic.Not(literal))
	return isTie && !t.isMembership()
}

// isLooser compares the sides that two events give to a bound.
func (m *machine) isLooser(literal *logic.Formula) func(a, b *Event) bool {
	atom, _ := withoutNegation(literal)
	here, _ := bySide(logic.Difference(atom))
	side, relation := m.sum(here, 0), relationOf(literal)
	return func(a, b *Event) bool { return passesSooner(relation, side(a), side(b)) }
}

// passesSooner reports whether a bound on a sum holds with one part of that sum wherever it does with another in its place.
func passesSooner(relation logic.Relation, own, other decimal.Number) bool {
	switch {
	case !own.IsMissing() && !other.IsMissing():
		return (relation | logic.Same).Has(logic.OutcomeOf(own.Compare(other)))
	case relation.Has(logic.Unordered):
		return own.IsMissing()
	}
	return other.IsMissing()
}

// haveSame is false of two missing texts, as each equals only itself.
func (m *machine) haveSame(reads []*logic.Formula) func(a, b *Event) bool {
	return func(a, b *Event) bool {
		return !slices.ContainsFunc(reads, func(read *logic.Formula) bool { return !m.isSameAt(read, a, b) })
	}
}

func (m *machine) isSameAt(read *logic.Formula, a, b *Event) bool {
	index := m.Index(read.Name)
	switch {
	case read.Op == logic.OpEvent:
		return a.Name == b.Name
	case read.Op == logic.OpFlag:
		return a.Texts[index] == b.Texts[index]
	case read.Op != logic.OpValue:
		panic(logic.Unexpected(read.Op))
	case m.Order.Type(read.Name).IsNumeric():
		own, other := a.Number(index), b.Number(index)
		return own.IsMissing() == other.IsMissing() && (own.IsMissing() || own.Compare(other) == 0)
	default: // it is the value of a text or a set
		return a.Texts[index] == b.Texts[index] && a.Texts[index] != ""
	}
}
