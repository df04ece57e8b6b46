package freeze

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// comparisons turns checks into equalities between the attributes of two positions.
type comparisons struct {
	isomorphisms map[[2]*place][][]logic.Pairing
	tooIrregular bool
}

// mostIsomorphisms bounds the size of one check, which grows with the factorial of an irregular order.
const mostIsomorphisms = 5000

func (u *unroller) check(i instance, at int) sat.Lit {
	negated := i.term.negated
	var parts []sat.Lit
	if u.Exact {
		// All members of a cycle can be given one value, so the first speaks for it.
		for stored, checked := i.stored, i.term.place; stored != nil; stored, checked = stored.parent, checked.parent {
			parts = append(parts, u.equalities.Atom(encode.Cell{Attribute: stored.Members[0], At: i.storedAt}, encode.Cell{Attribute: checked.Members[0], At: at}, negated))
		}
		return u.Combine(negated, parts)
	}
	for _, pairings := range u.isomorphismsOnto(i.stored, i.term.place) {
		var blocks []sat.Lit
		for _, pairing := range pairings {
			blocks = append(blocks, u.multisets(pairing, i.storedAt, at, negated))
		}
		parts = append(parts, u.Combine(negated, blocks))
	}
	return u.Combine(!negated, parts)
}

func (u *unroller) isomorphismsOnto(frozen, checked *place) [][]logic.Pairing {
	all, known := u.isomorphisms[[2]*place{frozen, checked}]
	if !known {
		for _, target := range u.order.Targets(frozen.Level, checked.Level) {
			found, complete := u.order.Isomorphisms(target, checked.Level, mostIsomorphisms)
			all, u.tooIrregular = append(all, found...), u.tooIrregular || !complete
			u.Meter.Spend(1000)
		}
		if u.isomorphisms == nil {
			u.isomorphisms = map[[2]*place][][]logic.Pairing{}
		}
		u.isomorphisms[[2]*place{frozen, checked}] = all
	}
	return all
}

// multisets says that two sets of attributes have the same values in some order, or that they do not.
func (u *unroller) multisets(pairing logic.Pairing, storedAt, at int, negated bool) sat.Lit {
	atom := func(a, b int) sat.Lit {
		return u.equalities.Atom(encode.Cell{Attribute: pairing.From[a], At: storedAt}, encode.Cell{Attribute: pairing.To[b], At: at}, negated)
	}
	size := len(pairing.From)
	switch {
	case size == 1:
		return atom(0, 0)
	case negated:
		return u.noMatching(size, atom)
	}
	columns, rows := make([]encode.AtMostOne, size), make([]sat.Lit, size)
	for a := range size {
		choices := make([]sat.Lit, size)
		for shift := range size {
			b := (a + shift) % size
			choices[shift] = u.Fresh()
			u.Add(choices[shift].Not(), atom(a, b))
			columns[b].Add(&u.Circuit, choices[shift])
		}
		rows[a] = u.Any(choices...)
	}
	return u.All(rows...)
}

// noMatching is Hall's condition: more than size members, from both sides, that differ across the sides.
func (u *unroller) noMatching(size int, differ func(a, b int) sat.Lit) sat.Lit {
	chosen := make([]sat.Lit, 2*size)
	for i := range chosen {
		chosen[i] = u.Fresh()
	}
	for a := range size {
		for b := range size {
			u.Add(chosen[a].Not(), chosen[size+b].Not(), differ(a, b))
		}
	}
	atLeast := []sat.Lit{sat.True}
	for _, lit := range chosen {
		if len(atLeast) <= size+1 {
			atLeast = append(atLeast, sat.False)
		}
		for n := len(atLeast) - 1; n > 0; n-- {
			atLeast[n] = u.Any(atLeast[n], u.All(lit, atLeast[n-1]))
		}
	}
	return atLeast[size+1]
}
