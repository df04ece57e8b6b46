package monitor

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// cube is one way for a formula to hold, with its conditions sorted by how an index can serve them.
type cube struct {
	closed  *logic.Formula // read no name, and choose the positions to list
	keys    []probe        // equalities with named events, which choose a list
	filters []probe        // other comparisons with them, which skip entries
	facts   []*logic.Formula
	rest    []*logic.Formula // tested entry by entry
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
		for _, literals := range (splitter{}).split(f, true) {
			cubes = append(cubes, newCube(m.log.Order, literals))
		}
		slices.SortStableFunc(cubes, func(a, b cube) int { return min(1, len(a.rest)) - min(1, len(b.rest)) })
		return cubes
	})
}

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
	for _, literal := range literals {
		p, isProbe := newProbe(order, literal)
		switch {
		case literal.IsClosed():
			closed = append(closed, literal)
		case !isProbe:
			others = append(others, literal)
		case len(p.here.Terms) == 0:
			c.facts = append(c.facts, literal)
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

// withOwnKeys reads a field from the position itself where a key says that the two are equal. A part
// that then reads no name is evaluated once for the log, and not once for each named event.
func (c *cube) withOwnKeys(literal *logic.Formula) *logic.Formula {
	own := logic.FreshName("own", literal)
	for _, name := range literal.Names {
		literal = logic.ReplaceFields(literal, name, func(attribute string) *logic.Formula {
			read := logic.Field(name, attribute)
			for _, key := range c.keys {
				if here, field := key.field(); field != nil && field.Digest == read.Digest {
					return logic.Field(own, here)
				}
			}
			return read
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
	isHere := func(m logic.Multiple) bool { return m.Term.Op == logic.OpValue || m.Term.Op.IsAggregate() }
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
