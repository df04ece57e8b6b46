package monitor

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// cube is one way for a formula to hold, with its conditions sorted by how an index can serve them.
type cube struct {
	closed  *logic.Formula   // read no name, and choose the positions to list
	keys    []probe          // equalities with named events, which choose a list
	member  *logic.Formula   // `e.x in s`, which chooses a list too; or nil
	filters []probe          // other comparisons with them, which skip entries
	facts   []*logic.Formula // read nothing but names
	rest    []*logic.Formula // tested entry by entry
	choice  *memberChoice    // or nil
}

// memberChoice says that a cube is tried for each member of a named event's set.
type memberChoice struct {
	name       string
	set        *logic.Formula
	isDisjoint bool // no position meets the cube for two members
}

// probe compares something at a position with something that the names fix.
type probe struct {
	literal      *logic.Formula
	relation     logic.Relation // of here to stored
	here, stored logic.Linear
	text         bool
	key          string // of here
}

// field returns the attribute here and the field that it is compared with, if that is all there is.
func (p *probe) field() (attribute string, field *logic.Formula) {
	if len(p.here.Terms) != 1 || len(p.stored.Terms) != 1 || p.stored.Constant.Sign() != 0 {
		return "", nil
	}
	here, stored := p.here.Terms[0], p.stored.Terms[0]
	if here.Term.Op != logic.OpValue || here.Factor != 1 || stored.Factor != 1 {
		return "", nil
	}
	return here.Term.Name, stored.Term
}

func (m *Monitor) cubesOf(f *logic.Formula) []cube {
	return m.cubes.get(f.Digest, func() (cubes []cube) {
		for _, literals := range Ways(f) {
			cubes = append(cubes, newCube(m.log.Order, literals))
		}
		slices.SortStableFunc(cubes, func(a, b cube) int { return min(1, len(a.rest)) - min(1, len(b.rest)) })
		return cubes
	})
}

// Ways returns the conjunctions of literals in which a formula holds. A closed part stays whole, as does one that would give too many.
func Ways(f *logic.Formula) [][]*logic.Formula { return splitter{}.split(f, true) }

// splitter writes a formula as a disjunction of conjunctions, as long as that stays small.
type splitter map[polarised][][]*logic.Formula

type polarised struct {
	digest   logic.Digest
	positive bool
}

// mostCubes bounds the disjunctive form, which can be exponential. Each cube is a search of its own.
const mostCubes = 32

func (s splitter) split(f *logic.Formula, positive bool) [][]*logic.Formula {
	key := polarised{f.Digest, positive}
	if s[key] == nil {
		s[key] = s.translate(f, positive)
	}
	return s[key]
}

func (s splitter) translate(f *logic.Formula, positive bool) [][]*logic.Formula {
	switch {
	case f.IsClosed():
	case f.Op == logic.OpNot:
		return s.split(f.Args[0], !positive)
	case f.Op == logic.OpImplies:
		return s.split(logic.Or(logic.Not(f.Args[0]), f.Args[1]), positive)
	case f.Op == logic.OpIff:
		return s.split(bothWays(f), positive)
	case f.Op == logic.OpBind:
		if body := f.Args[0]; !body.Op.IsTemporal() && !body.Op.IsComparison() {
			return s.split(logic.PushIn(f.Name, body), positive)
		}
	case f.Op == logic.OpAnd || f.Op == logic.OpOr:
		if cubes := s.junction(f, positive); len(cubes) <= mostCubes {
			return cubes
		}
	default: // any formula can stay whole
	}
	return [][]*logic.Formula{{logic.Signed(f, positive)}}
}

func (s splitter) junction(f *logic.Formula, positive bool) (cubes [][]*logic.Formula) {
	const mostLiterals = 64 // a large shared part would be copied into each user
	conjunction := (f.Op == logic.OpAnd) == positive
	if conjunction {
		cubes = [][]*logic.Formula{nil}
	}
	for _, arg := range f.Args {
		ways := s.split(arg, positive)
		if !conjunction {
			cubes = append(cubes, ways...)
			continue
		}
		if len(ways)*len(cubes) > mostCubes || len(ways[0]) > mostLiterals {
			ways = [][]*logic.Formula{{logic.Signed(arg, positive)}}
		}
		var product [][]*logic.Formula
		for _, literals := range cubes {
			for _, way := range ways {
				product = append(product, slices.Concat(literals, way))
			}
		}
		cubes = product
	}
	return cubes
}

func newCube(order *logic.Order, literals []*logic.Formula) (c cube) {
	var closed, others []*logic.Formula
	literals, c.choice = withChoice(literals)
	for _, literal := range literals {
		p, isProbe := newProbe(order, literal)
		switch {
		case literal.IsClosed():
			closed = append(closed, literal)
		case isFixed(literal):
			c.facts = append(c.facts, literal)
		case c.member == nil && isMembership(literal):
			c.member = literal
		case !isProbe:
			others = append(others, literal)
		case p.relation == logic.Same:
			c.keys = append(c.keys, p)
		default:
			c.filters = append(c.filters, p)
		}
	}
	slices.SortStableFunc(c.keys, func(a, b probe) int { return cmp.Compare(a.key, b.key) })
	for _, literal := range others {
		if own := c.withOwnKeys(literal); own.IsClosed() {
			closed = append(closed, own)
		} else {
			c.rest = append(c.rest, literal)
		}
	}
	c.closed = logic.And(closed...)
	return c
}

// isFixed reports whether a formula reads nothing but names.
func isFixed(f *logic.Formula) bool {
	return !logic.Contains(f, func(part *logic.Formula) bool {
		readsHere := slices.Contains([]logic.Op{logic.OpValue, logic.OpEvent, logic.OpFlag, logic.OpBind, logic.OpFreeze}, part.Op)
		return readsHere || part.Op.IsTemporal() || part.Op.IsAggregate()
	})
}

// isMembership reports whether a literal says that the position's set has a text that the names fix.
func isMembership(literal *logic.Formula) bool {
	return literal.Op == logic.OpIn && len(literal.Args[0].Names) > 0 && literal.Args[1].Op == logic.OpValue
}

// withChoice makes a key of a literal that asks for any member of a named event's set, as `x in e.s` does.
func withChoice(literals []*logic.Formula) ([]*logic.Formula, *memberChoice) {
	for n, literal := range literals {
		if literal.IsClosed() || !logic.HasSets(literal) {
			continue
		}
		name := logic.FreshName("chosen", literals...)
		if set, instead := asChoice(literal, logic.Member(name)); set != nil {
			return slices.Concat(literals[:n], instead, literals[n+1:]), &memberChoice{name, set, literal.Op == logic.OpIn}
		}
	}
	return literals, nil
}

// asChoice returns a named event's set, and what a literal asks of one of its members; or nil.
func asChoice(literal, chosen *logic.Formula) (set *logic.Formula, instead []*logic.Formula) {
	isNamedSet := func(in *logic.Formula) bool { return in.Op == logic.OpIn && in.Args[1].Op == logic.OpField }
	if isNamedSet(literal) && literal.Args[0].Op == logic.OpValue {
		return literal.Args[1], []*logic.Formula{logic.Equal(literal.Args[0], chosen)}
	}
	f, positive := literal, literal.Op != logic.OpNot
	if !positive {
		f = f.Args[0]
	}
	if !f.Op.IsQuantifier() || (f.Op == logic.OpSome) != positive || isFixed(f) {
		return nil, nil
	}
	ways := splitter{}.split(logic.ReplaceMember(f.Args[1], f.Name, chosen), positive)
	if len(ways) != 1 {
		return nil, nil
	}
	if f.Args[0].Op == logic.OpField {
		return f.Args[0], ways[0]
	}
	// A member that two sets share can be chosen from either.
	shared := slices.IndexFunc(ways[0], func(in *logic.Formula) bool { return isNamedSet(in) && in.Args[0].Digest == chosen.Digest })
	if shared < 0 {
		return nil, nil
	}
	instead = slices.Clone(ways[0])
	instead[shared] = logic.In(chosen, f.Args[0])
	return ways[0][shared].Args[1], instead
}

// withOwnKeys reads a field from the position itself where a key says that the two are equal. A part
// that then reads no name is evaluated once for the log, and not once for each named event.
func (c *cube) withOwnKeys(literal *logic.Formula) *logic.Formula {
	own := logic.FreshName("own", literal)
	for _, key := range c.keys {
		here, stored := key.field()
		if stored == nil || !stored.IsRead() && stored.Op != logic.OpMember {
			continue
		}
		literal = logic.Replace(literal, func(part *logic.Formula) *logic.Formula {
			switch {
			case part.Digest == stored.Digest:
				return logic.Field(own, here)
			case !part.Reads(stored.Names[0]):
				return part
			}
			return nil
		})
	}
	return logic.Bind(own, literal)
}

func newProbe(order *logic.Order, literal *logic.Formula) (p probe, isProbe bool) {
	f := literal
	if f.Op == logic.OpNot {
		f = f.Args[0]
	}
	if !f.Op.IsComparison() {
		return p, false
	}
	p.literal, p.relation, p.text = literal, logic.RelationOf(f.Op), order.ComparesText(f)
	if literal.Op == logic.OpNot {
		p.relation = p.relation.Negated()
	}
	hasIndex := p.relation == logic.Same || p.relation == logic.Different || p.relation.IsOneSided()
	if !hasIndex {
		return p, false
	}
	sum := logic.Difference(f)
	isHere := func(m logic.Multiple) bool {
		return m.Term.Op == logic.OpValue || m.Term.Op.IsAggregate() || m.Term.Op == logic.OpSize && m.Term.IsClosed()
	}
	sign := 1
	if first := slices.IndexFunc(sum.Terms, isHere); first >= 0 && sum.Terms[first].Factor < 0 {
		sign, p.relation = -1, p.relation.Swapped()
	}
	p.here.Constant, p.stored.Constant = zero, sum.Constant
	if sign > 0 {
		sum.Constant.Neg(sum.Constant)
	}
	for _, m := range sum.Terms {
		switch {
		case m.Term.Op.IsAggregate() && (!m.Term.IsClosed() || m.Term.Ahead):
			return p, false
		case isHere(m):
			p.here.Terms = append(p.here.Terms, logic.Multiple{Factor: sign * m.Factor, Term: m.Term})
		default:
			p.stored.Terms = append(p.stored.Terms, logic.Multiple{Factor: -sign * m.Factor, Term: m.Term})
		}
	}
	p.key = keyOf(p.here)
	return p, true
}

func keyOf(sum logic.Linear) (key string) {
	for _, m := range sum.Terms {
		key += string(m.Term.Digest[:]) + strconv.Itoa(m.Factor) + ";"
	}
	return key
}
