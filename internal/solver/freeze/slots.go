package freeze

import "github.com/fltl-lang/fltl/internal/solver/sat"

// Slots are the nodes of one growing tree that every state is laid over, so that all states share
// their clauses. A place takes the value of at most one slot, and otherwise a fresh one.

type slot struct {
	children map[int32][]*holder // by sort
	sorts    []int32             // the keys of children
	at       []sat.Lit           // by index in the sort: that place has this slot's value
	taken    sat.Lit             // some place has this value, or that of a later sibling
	ordered  sat.Lit             // see newSlot
}

// encodeEqualPlaces makes equality between the places of a sort an equivalence that parents inherit.
func (s *stepper) encodeEqualPlaces() {
	s.same = make([][]sat.Lit, len(s.used))
	for _, a := range s.used {
		earlier := a.sort.places[:a.index]
		for range earlier {
			s.same[a.number] = append(s.same[a.number], s.Fresh())
		}
		for i, b := range earlier {
			for _, c := range earlier[:i] {
				s.addTriangle(s.equal(a, b), s.equal(a, c), s.equal(b, c))
			}
		}
	}
	for _, a := range s.used {
		for _, b := range a.sort.places[:a.index] {
			s.Add(s.equal(a, b).Not(), s.equal(a.parent, b.parent))
		}
	}
}

func (s *stepper) equal(a, b *place) sat.Lit {
	switch {
	case a == b:
		return sat.True
	case a.index < b.index:
		a, b = b, a
	}
	return s.same[a.number][b.index]
}

// addTriangle says that any two of three equalities imply the third.
func (s *stepper) addTriangle(a, b, c sat.Lit) {
	s.Add(a.Not(), b.Not(), c)
	s.Add(a.Not(), c.Not(), b)
	s.Add(b.Not(), c.Not(), a)
}

func (s *stepper) addSlot(parent *holder, sort int32) {
	if parent.children == nil {
		parent.children = map[int32][]*holder{}
	}
	siblings := parent.children[sort]
	if len(siblings) == 0 {
		parent.sorts = append(parent.sorts, sort)
	}
	parent.children[sort] = append(siblings, s.newSlot(parent, s.sorts[sort], siblings))
}

func (s *stepper) newSlot(parent *holder, sort *valueSort, siblings []*holder) *holder {
	h := s.newHolder(parent)
	h.sort, h.taken, h.ordered = sort.id, s.Fresh(), s.Fresh()
	for _, place := range sort.places {
		at := s.Fresh()
		s.exclusive[place.number].Add(&s.Circuit, at)
		s.Add(at.Not(), h.taken)
		if parent != s.root {
			s.Add(at.Not(), parent.at[place.parent.index])
		}
		for i, otherAt := range h.at {
			s.addTriangle(at, otherAt, s.equal(place, sort.places[i]))
		}
		h.at = append(h.at, at)
	}
	if len(siblings) > 0 {
		previous := siblings[len(siblings)-1]
		s.Add(h.taken.Not(), previous.taken)
		// Symmetry: of two equal siblings, a place takes the second only if an earlier place took the first.
		for i, at := range h.at {
			s.Add(append([]sat.Lit{h.ordered.Not(), at.Not()}, previous.at[:i]...)...)
		}
	}
	return h
}
