package live

import (
	"bytes"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// cube is one way for a condition to hold at an event, sorted by when each part can be tested.
type cube struct {
	guard []*logic.Formula // read no name, so they are tested when the event comes
	ties  []tie            // sorted by their stored sides
	rest  []*logic.Formula // have to wait for the names
}

// tie equates a value of an event with one that the names fix, or says that its set has that one.
type tie struct {
	literal, here, stored *logic.Formula
}

func (t tie) isMembership() bool { return t.literal.Op == logic.OpIn }

func (t tie) isLike(other tie) bool { return t.stored.Digest == other.stored.Digest }

func (t tie) equals(other tie) bool {
	return t.isLike(other) && t.here.Digest == other.here.Digest
}

// tieOf reports whether a literal is a tie.
func tieOf(literal *logic.Formula) (t tie, isTie bool) {
	atom, positive := withoutNegation(literal)
	isStored := func(term *logic.Formula) bool { return term.Op == logic.OpField || term.Op == logic.OpMember }
	switch {
	case atom.Op == logic.OpIn && positive:
		t = tie{atom, atom.Args[1], atom.Args[0]}
	case !atom.Op.IsComparison() || relationOf(literal) != logic.Same:
		return t, false
	case isStored(atom.Args[0]):
		t = tie{literal, atom.Args[1], atom.Args[0]}
	default:
		t = tie{literal, atom.Args[0], atom.Args[1]}
	}
	return t, t.here.Op == logic.OpValue && isStored(t.stored)
}

func withoutNegation(literal *logic.Formula) (atom *logic.Formula, positive bool) {
	for positive = true; literal.Op == logic.OpNot; literal = literal.Args[0] {
		positive = !positive
	}
	return literal, positive
}

// relationOf takes a comparison, or the negation of one.
func relationOf(literal *logic.Formula) logic.Relation {
	atom, positive := withoutNegation(literal)
	if positive {
		return logic.RelationOf(atom.Op)
	}
	return logic.RelationOf(atom.Op).Negated()
}

func newCube(literals []*logic.Formula) (c cube) {
	var others []*logic.Formula
	for _, literal := range literals {
		t, isTie := tieOf(literal)
		// A second set would multiply the keys of an event.
		isNew := isTie && !slices.ContainsFunc(c.ties, func(known tie) bool { return known.isLike(t) || known.isMembership() && t.isMembership() })
		if isNew {
			c.ties = append(c.ties, t)
		} else {
			others = append(others, literal)
		}
	}
	slices.SortFunc(c.ties, func(a, b tie) int { return bytes.Compare(a.stored.Digest[:], b.stored.Digest[:]) })
	for _, literal := range others {
		if closed := c.underTies(literal); closed.IsClosed() {
			c.guard = append(c.guard, closed)
		} else {
			c.rest = append(c.rest, literal)
		}
	}
	return c
}

// underTies reads from the event itself what the ties say it shares with the names. That closes `O (a & id = e.id)` beside `id = e.id`.
func (c *cube) underTies(literal *logic.Formula) *logic.Formula {
	own := logic.FreshName("\nown", literal) // no real name has a line break
	for _, t := range c.ties {
		if t.isMembership() {
			continue
		}
		literal = logic.Replace(literal, func(g *logic.Formula) *logic.Formula {
			switch {
			case g.Digest == t.stored.Digest:
				return logic.Field(own, t.here.Name)
			case !g.Reads(t.stored.Names[0]):
				return g
			}
			return nil
		})
	}
	return logic.Bind(own, literal)
}

func (c *cube) hasSameTies(other cube) bool { return slices.EqualFunc(c.ties, other.ties, tie.equals) }

// literalsWithout returns all that the cube says, but for some ties.
func (c *cube) literalsWithout(ties []tie) []*logic.Formula {
	literals := slices.Concat(c.guard, c.rest)
	for _, t := range c.ties {
		if !slices.ContainsFunc(ties, t.equals) {
			literals = append(literals, t.literal)
		}
	}
	return literals
}

// cubesOf makes one of the cubes that differ only in their guards.
func cubesOf(ways [][]*logic.Formula) (cubes []cube) {
	for _, literals := range ways {
		c := newCube(literals)
		if slices.Contains(c.guard, logic.False) {
			continue
		}
		twin := slices.IndexFunc(cubes, func(other cube) bool {
			return c.hasSameTies(other) && logic.And(c.rest...).Digest == logic.And(other.rest...).Digest
		})
		if twin < 0 {
			cubes = append(cubes, c)
		} else {
			cubes[twin].guard = []*logic.Formula{logic.Or(logic.And(cubes[twin].guard...), logic.And(c.guard...))}
		}
	}
	return cubes
}

// selector files the events of a cube under keys, and finds the key that the names ask for.
type selector struct {
	m            *machine
	guard        test
	here, stored []*operand
	setPart      int // the tie that is a membership, or -1
}

func (m *machine) newSelector(c cube, delay int) selector {
	s := selector{m: m, guard: m.test(logic.And(c.guard...), delay), setPart: slices.IndexFunc(c.ties, tie.isMembership)}
	for _, t := range c.ties {
		s.here, s.stored = append(s.here, m.operand(t.here)), append(s.stored, m.operand(t.stored))
	}
	return s
}

func (s *selector) hasNoKey() bool { return s.here == nil }

// eachKey visits those of an event that passes the guard: one, or one for each member of a set. A key is valid until the next is made.
func (s *selector) eachKey(at *Event, visit func(key []byte)) {
	switch {
	case !s.guard(at):
	case s.setPart < 0:
		if key, canMatch := s.keyOf(s.here, at, nil); canMatch {
			visit(key)
		}
	default:
		for _, member := range logic.Members(s.here[s.setPart].text(at)) {
			if key, canMatch := s.keyOf(s.here, at, &member); canMatch {
				visit(key)
			}
		}
	}
}

// wantedKey returns the key of the events that the names are tied to.
func (s *selector) wantedKey() (key []byte, canMatch bool) { return s.keyOf(s.stored, nil, nil) }

func (s *selector) keyOf(parts []*operand, at *Event, member *string) (key []byte, canMatch bool) {
	key, canMatch = s.m.key[:0], true
	for n := 0; n < len(parts) && canMatch; n++ {
		if member != nil && n == s.setPart {
			key = append(append(key, *member...), keySeparator)
		} else {
			key, canMatch = parts[n].appendKey(key, at)
		}
	}
	s.m.key = key
	return key, canMatch
}
