package fragment

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// rewriter turns named events into freezes and checks, and constants into flags, and records the shape
// on the way. Until the tree is known, a freeze or check has the key of its attributes for a name.
type rewriter struct {
	*Shape
	order     *logic.Order
	constants constants
	done      map[occurrence]*logic.Formula
	binder    *binder
	splits    int
}

type occurrence struct {
	digest logic.Digest
	known  string
	binder *binder
}

// binder collects the sets of attributes that are read of one name.
type binder struct {
	formula *logic.Formula
	largest []string
	sets    [][]string
}

func newRewriter(order *logic.Order) *rewriter {
	return &rewriter{Shape: newShape(), order: order, constants: constants{order: order}, done: map[occurrence]*logic.Formula{}}
}

func (r *rewriter) leave(part *logic.Formula, reason string) *logic.Formula {
	if r.outside == nil {
		r.outside = &Outside{part, reason}
	}
	return logic.True
}

func (r *rewriter) top(f *logic.Formula) *logic.Formula {
	logic.Visit(f, func(g *logic.Formula) bool {
		switch {
		case g.Bound != nil:
			r.leave(g, "has a bound in time")
		case g.Op.IsAboutSets():
			r.leave(g, "reads a set")
		case g.Op.IsTest() && g.Op != logic.OpOneOf:
			r.leave(g, "is a test that the paper's logic lacks")
		default: // the rewriting judges it
		}
		return g.Wide && r.outside == nil
	})
	named, err := logic.UnfreezeAll(r.order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		r.leave(nil, err.Error())
	}
	if r.outside != nil {
		return logic.True
	}
	return r.rewrite(logic.Normal((&logic.Vocabulary{Order: r.order}).WithPresence(named), true), nil)
}

// rewrite takes a normal form, and the equalities with the name that are known to hold where it stands.
func (r *rewriter) rewrite(f *logic.Formula, known group) *logic.Formula {
	if !f.Wide || r.outside != nil {
		return f
	}
	key := occurrence{digest: f.Digest}
	if len(f.Names) == 0 {
		known = nil
	} else {
		key.known, key.binder = known.key(), r.binder
	}
	if r.done[key] == nil {
		r.done[key] = r.translate(f, known)
	}
	return r.done[key]
}

func (r *rewriter) translate(f *logic.Formula, known group) *logic.Formula {
	switch {
	case len(f.Names) > 1:
		return r.leave(f, "reads two named events at once")
	case f.Op == logic.OpBind:
		return r.bind(f)
	case f.Op.IsComparison():
		return r.comparison(f, known)
	case f.Op == logic.OpAnd || f.Op == logic.OpOr:
		return r.junction(f, known)
	case len(f.Names) > 0 && r.looks[f.Op.Row().Looks] == nil:
		r.looks[f.Op.Row().Looks] = f
	default: // it keeps its operator
	}
	return f.Map(func(arg *logic.Formula) *logic.Formula { return r.rewrite(arg, nil) })
}

// junction makes one check of the equalities in a conjunction, or of the inequalities in a disjunction.
// Its other members matter only where those values are equal.
func (r *rewriter) junction(f *logic.Formula, known group) *logic.Formula {
	conjunction := f.Op == logic.OpAnd
	var parts, others []*logic.Formula
	for _, arg := range f.Args {
		if p, isPair := r.pairOf(arg); isPair && arg.Op.Accepts(0) == conjunction {
			known = known.with(p)
		} else {
			others = append(others, arg)
		}
	}
	if len(others) < len(f.Args) {
		parts = append(parts, logic.Signed(r.check(f, known), conjunction))
	}
	for _, arg := range others {
		parts = append(parts, r.rewrite(arg, known))
	}
	return logic.Junction(conjunction, parts...)
}

// pairOf recognises x = e.y and x != e.y.
func (r *rewriter) pairOf(f *logic.Formula) (p pair, isPair bool) {
	if !f.Op.IsComparison() || logic.RelationOf(f.Op).IsOneSided() {
		return p, false
	}
	here, stored := f.Args[0], f.Args[1]
	if here.Op == logic.OpField {
		here, stored = stored, here
	}
	p = pair{here.Name, stored.Name}
	return p, here.Op == logic.OpValue && stored.Op == logic.OpField && p.here != r.order.Clock && p.stored != r.order.Clock
}

func (r *rewriter) check(part *logic.Formula, g group) *logic.Formula {
	here, stored := g.sides()
	if len(slices.Compact(here)) < len(g) || len(slices.Compact(slices.Clone(stored))) < len(g) {
		return r.leave(part, "compares one attribute with two at once")
	}
	includes := func(large, small []string) bool {
		return !slices.ContainsFunc(small, func(attribute string) bool { return !slices.Contains(large, attribute) })
	}
	for _, other := range r.binder.sets {
		if !includes(other, stored) && !includes(stored, other) {
			return r.leave(r.binder.formula, "compares "+describe(other)+" and "+describe(stored)+" apart, under one name")
		}
	}
	if !slices.ContainsFunc(r.binder.sets, func(other []string) bool { return len(other) == len(stored) }) {
		r.binder.sets = append(r.binder.sets, stored)
	}
	if len(stored) > len(r.binder.largest) {
		r.binder.largest = stored
	}
	r.groups[g.key()] = g
	return logic.Check(g.key())
}

func (r *rewriter) bind(f *logic.Formula) *logic.Formula {
	const mostSplits = 4096 // each fact about a named event doubles its body
	body := logic.Replace(f.Args[0], func(g *logic.Formula) *logic.Formula {
		switch {
		case !g.Reads(f.Name) || g.Op.IsTemporal() || g.Op.IsAggregate():
			return g
		case g.Op == logic.OpField:
			return logic.Value(g.Name)
		}
		return nil
	})
	if !body.Reads(f.Name) {
		// Whatever it still compares is with the name around it, which a freeze here would replace.
		return r.rewrite(body, nil)
	}
	fact := factAbout(f.Name, body)
	if fact == nil {
		return r.freeze(f, body)
	}
	r.splits++
	if r.splits > mostSplits {
		return r.leave(f, "compares a named event with too many constants")
	}
	// What a comparison says of the named event alone is settled where that stands.
	here := logic.ReplaceFields(fact, f.Name, logic.Value)
	var cases []*logic.Formula
	for _, holds := range []bool{true, false} {
		settled := logic.Replace(body, func(g *logic.Formula) *logic.Formula {
			if g.Digest == fact.Digest {
				return logic.Truth(holds)
			}
			if !g.Reads(f.Name) {
				return g
			}
			return nil
		})
		cases = append(cases, logic.And(logic.Signed(here, holds), logic.Bind(f.Name, settled)))
	}
	return r.rewrite(logic.Normal(logic.Or(cases...), true), nil)
}

// factAbout finds a comparison that reads nothing but one named event.
func factAbout(name string, f *logic.Formula) (fact *logic.Formula) {
	logic.Visit(f, func(g *logic.Formula) bool {
		if fact == nil && g.Op.IsComparison() && len(g.Names) == 1 && g.Reads(name) && !g.HasAggregate() && !readsHere(g) {
			fact = g
		}
		return fact == nil && g.Reads(name)
	})
	return fact
}

func readsHere(term *logic.Formula) bool {
	return term.Op == logic.OpValue || slices.ContainsFunc(term.Args, readsHere)
}

func (r *rewriter) freeze(f, body *logic.Formula) *logic.Formula {
	outer := r.binder
	r.binder = &binder{formula: f}
	defer func() { r.binder = outer }()
	body = r.rewrite(body, nil)
	if r.binder.largest == nil {
		return body
	}
	r.stored[describe(r.binder.largest)] = r.binder.largest
	return logic.Freeze(describe(r.binder.largest), body)
}

func (r *rewriter) comparison(f *logic.Formula, known group) *logic.Formula {
	const largestCount = 64 // each one counted takes a flag of its own
	if p, isPair := r.pairOf(f); isPair {
		return logic.Signed(r.check(f, known.with(p)), f.Op.Accepts(0))
	}
	if f.HasAggregate() {
		if count, op, constant, ok := logic.Threshold(f); ok && count.Op == logic.OpCount && count.IsClosed() {
			spelled, small := logic.ByCounts(op, constant, largestCount, func(n int) *logic.Formula { return logic.AtLeast(n, count.Args[0]) })
			if small {
				return r.rewrite(logic.Normal(spelled, true), nil)
			}
		}
		return r.leave(f, "counts or adds up")
	}
	if len(f.Names) > 0 {
		return r.leave(f, "compares a named event by more than the equality of two values")
	}
	if flags := r.constants.flagsFor(f); flags != nil {
		return flags
	}
	if f.Args[1].Op == logic.OpValue {
		across := logic.Compare(f.Op, f.Args[0], logic.Field("here", f.Args[1].Name))
		if _, isPair := r.pairOf(across); isPair {
			return r.freeze(f, across)
		}
	}
	return r.leave(f, "compares two values by more than equality")
}
