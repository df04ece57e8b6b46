package abstraction

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// points are the followed positions. Each value of one is a Skolem constant. That is written as an attribute
// that never changes, so that the reference evaluator can read what is said about it.
type points struct {
	order     *logic.Order
	count     int
	constants []logic.Attribute
	sortOf    map[string]string           // attributes that are compared, however indirectly, share a sort
	texts     map[string][]*logic.Formula // by sort: the constants of points, and those that are written
}

// No name that a user can write has a line end.
const constantMark = "\r"

// isConstant is true of a Skolem constant, and of a text that a rule spells out.
func isConstant(term *logic.Formula) bool {
	return term.Op == logic.OpText || term.Op == logic.OpValue && strings.HasPrefix(term.Name, constantMark)
}

func newPoints(order *logic.Order, f *logic.Formula) *points {
	p := &points{order: order, sortOf: map[string]string{}, texts: map[string][]*logic.Formula{}}
	var written [][2]*logic.Formula
	logic.Visit(f, func(g *logic.Formula) bool {
		if !g.Op.IsComparison() {
			return g.Wide
		}
		var first *logic.Formula
		for _, m := range logic.Difference(g).Terms {
			if m.Term.Op != logic.OpText {
				first = cmp.Or(first, m.Term)
				p.sortOf[p.sort(m.Term.Name)] = p.sort(first.Name)
			}
		}
		for _, side := range g.Args {
			if side.Op == logic.OpText && first != nil {
				written = append(written, [2]*logic.Formula{first, side})
			}
		}
		return false
	})
	for _, pair := range written {
		p.addText(pair[0].Name, pair[1])
	}
	return p
}

func (p *points) sort(attribute string) string {
	for p.sortOf[attribute] != "" && p.sortOf[attribute] != attribute {
		attribute = p.sortOf[attribute]
	}
	return attribute
}

func (p *points) addText(attribute string, constant *logic.Formula) {
	sort := p.sort(attribute)
	if !slices.ContainsFunc(p.texts[sort], func(known *logic.Formula) bool { return known.Digest == constant.Digest }) {
		p.texts[sort] = append(p.texts[sort], constant)
	}
}

func (p *points) newPoint() int {
	p.count++
	return p.count
}

func constantName(point int, attribute string) string {
	return constantMark + strconv.Itoa(point) + "." + attribute
}

func (p *points) has(point int, attribute string) bool {
	return p.sortOf[constantName(point, attribute)] != ""
}

func (p *points) constant(point int, attribute string) *logic.Formula {
	name := constantName(point, attribute)
	if !p.has(point, attribute) {
		p.sortOf[name] = attribute
		p.constants = append(p.constants, logic.Attribute{Name: name, Type: min(p.order.Type(attribute), logic.NumberType)})
		if p.order.Type(attribute) == logic.TextType {
			p.addText(attribute, logic.Value(name))
		}
	}
	return logic.Value(name)
}

// isText is for attributes and constants alike.
func (p *points) isText(term *logic.Formula) bool {
	isRead := term.Op == logic.OpValue || term.Op == logic.OpField
	return term.Op == logic.OpText || isRead && p.order.Type(p.sort(term.Name)) == logic.TextType
}

// isAt says that the position has a point's values.
func (p *points) isAt(point int, attributes []string) *logic.Formula {
	var equalities []*logic.Formula
	for _, attribute := range attributes {
		equalities = append(equalities, logic.Equal(logic.Value(attribute), p.constant(point, attribute)))
	}
	return logic.And(equalities...)
}

func (p *points) withoutConstants(trace logic.Trace) logic.Trace {
	for _, position := range trace {
		maps.DeleteFunc(position.Data, func(name, _ string) bool { return strings.HasPrefix(name, constantMark) })
	}
	return trace
}

// skolemise follows each named event that is needed at one position only.
func (p *points) skolemise(f *logic.Formula) *logic.Formula {
	const mostPoints = 16     // the laws among their constants grow with the cube
	const mostVisits = 10_000 // shared subformulas can occur exponentially often
	visitsLeft := mostVisits
	// The point is that of the present position, or 0.
	var walk func(f *logic.Formula, point int) *logic.Formula
	walk = func(f *logic.Formula, point int) *logic.Formula {
		visitsLeft--
		if !f.Wide || p.count >= mostPoints || visitsLeft < 0 {
			return f
		}
		switch f.Op {
		case logic.OpBind:
			if point == 0 {
				point = p.newPoint()
			}
			body := logic.ReplaceFields(f.Args[0], f.Name, func(attribute string) *logic.Formula { return p.constant(point, attribute) })
			return logic.Junction(true, p.isAt(point, logic.FieldsRead(f.Args[0], f.Name)), walk(body, point))
		case logic.OpAnd, logic.OpOr:
			return f.Map(func(arg *logic.Formula) *logic.Formula { return walk(arg, point) })
		case logic.OpEventually, logic.OpOnce, logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
			return f.With(walk(f.Args[0], 0))
		case logic.OpUntil, logic.OpWeakUntil, logic.OpSince:
			return f.With(f.Args[0], walk(f.Args[1], 0))
		case logic.OpRelease:
			return f.With(walk(f.Args[0], 0), f.Args[1])
		default: // following no position is always sound
			return f
		}
	}
	return walk(f, 0)
}
