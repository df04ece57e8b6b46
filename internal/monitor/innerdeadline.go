package monitor

import (
	"math"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// In `close as c -> H (open as o -> F (pay & id = o.id & at <= c.at))`, each `c` would ask each `o` for its `pay`.
// But only the time of the first such `pay` matters, and that is one number for each `o`, which a filter can compare with `c`.

// innerDeadline is a wait that reads the outer names in just one bound on the clock.
type innerDeadline struct {
	own      []string // the names of the position that it starts from
	offset   int      // of an X or a Y before it
	wait     *logic.Formula
	isWanted bool // the literal holds where the wait gets to its goal, and not where it fails to

	goal, meanwhile *logic.Formula // the goal is without the bound
	bound           probe
}

// innerDeadlineOf reports whether a literal is such a wait.
func (m *Monitor) innerDeadlineOf(literal *logic.Formula) (d innerDeadline, found bool) {
	d.wait, d.isWanted = literal, true
	for ; d.wait.Op == logic.OpNot || d.wait.Op == logic.OpBind; d.wait = d.wait.Args[0] {
		d.isWanted = d.isWanted != (d.wait.Op == logic.OpNot)
		if d.wait.Op == logic.OpBind {
			d.own = append(d.own, d.wait.Name)
		}
	}
	if d.wait.Op.IsStep() {
		d.offset, d.wait = int(d.wait.Op.Row().Looks), d.wait.Args[0]
	}
	looksAhead := func(arg *logic.Formula) bool { return arg.Ahead }
	if !d.wait.Op.IsTemporal() || d.wait.Op.IsStep() || d.wait.Op == logic.OpWeakUntil || slices.ContainsFunc(d.wait.Args, looksAhead) {
		return d, false
	}
	goal, meanwhile, negated := AsUntil(d.wait)
	ways := Ways(goal)
	if len(ways) != 1 || d.readsOuterNames(meanwhile) {
		return d, false
	}
	others := slices.DeleteFunc(slices.Clone(ways[0]), d.readsOuterNames)
	if len(others) != len(ways[0])-1 {
		return d, false
	}
	d.goal, d.meanwhile, d.isWanted = logic.And(others...), meanwhile, d.isWanted != negated
	d.bound, found = newProbe(m.log.Order, ways[0][slices.IndexFunc(ways[0], d.readsOuterNames)])
	return d, found && d.bound.relation.IsOneSided() && m.isClock(d.bound.here)
}

func (d *innerDeadline) readsOuterNames(f *logic.Formula) bool {
	return slices.ContainsFunc(f.Names, func(name string) bool { return !slices.Contains(d.own, name) })
}

// sides returns the bound as `inner <= outer`, or `<`. The inner side is read at the goal, under the wait's own names.
func (d *innerDeadline) sides() (inner, outer logic.Linear) {
	sign := 1
	inner.Constant, outer.Constant = zero, d.bound.stored.Constant
	if d.bound.relation.Has(logic.Greater) {
		sign, outer.Constant = -1, new(big.Rat).Neg(outer.Constant)
	}
	inner.Terms = []logic.Multiple{{Factor: sign * d.bound.here.Terms[0].Factor, Term: d.bound.here.Terms[0].Term}}
	for _, m := range d.bound.stored.Terms {
		if d.readsOuterNames(m.Term) {
			outer.Terms = append(outer.Terms, logic.Multiple{Factor: sign * m.Factor, Term: m.Term})
		} else {
			inner.Terms = append(inner.Terms, logic.Multiple{Factor: -sign * m.Factor, Term: m.Term})
		}
	}
	return inner, outer
}

// What stands for a wait that gets to its goal whatever the outer names are, and for one that never does.
const alwaysInTime, neverInTime = math.MinInt64, math.MaxInt64

// innerDeadlineFilter passes over entries at which a literal is sure to fail. It returns nil if it cannot tell.
func (e *evaluation) innerDeadlineFilter(l *lists, literal *logic.Formula, o outlook) filter {
	d, found := e.innerDeadlineOf(literal)
	// A goal that is still to come has no time.
	if !found || d.isWanted && d.wait.Ahead && o == optimistic {
		return nil
	}
	innerSum, outerSum := d.sides()
	places := e.placesOf(innerSum, outerSum)
	inner, outer := e.sum(innerSum, places).small, e.sum(outerSum, places).small
	if inner == nil || outer == nil {
		return nil
	}
	tree := l.extremesOf(string(literal.Digest[:]), e.leastInner(&d, inner))
	gap, allowsMissing := int64(bit(!d.bound.relation.Has(logic.Same))), d.bound.relation.Has(logic.Unordered)
	return func(at, last, step int) int {
		most := outer(0)
		switch {
		case most != decimal.Missing:
			most -= gap
		case allowsMissing:
			most = neverInTime - 1
		default:
			most = alwaysInTime
		}
		if d.isWanted {
			return tree.outside(most+1, math.MaxInt64, at, last, step)
		}
		return tree.outside(math.MinInt64, most, at, last, step)
	}
}

// leastInner returns the least that the inner side can be at a goal of the wait from a position.
func (e *evaluation) leastInner(d *innerDeadline, inner func(int) int64) func(position int32) int64 {
	var least int64
	best := e.bestGoal(d)
	measure := func(i int) bool {
		least = neverInTime
		if goal := best(i + d.offset); goal != nowhere {
			least = inner(goal)
		}
		if least == decimal.Missing && !d.bound.relation.Has(logic.Unordered) {
			least = neverInTime
		}
		return true
	}
	for _, name := range d.own {
		measure = e.binding(name, measure)
	}
	return func(position int32) int64 {
		// A step off the log is left to the literal itself.
		switch start := int(position) + d.offset; {
		case 0 <= start && start < e.log.Len():
			measure(int(position))
			return least
		case d.isWanted:
			return alwaysInTime
		}
		return neverInTime
	}
}

// bestGoal finds the earliest goal for a bound from above, and the latest for one from below.
func (e *evaluation) bestGoal(d *innerDeadline) func(i int) int {
	w, goals := e.newWindow(d.wait.Bound, d.wait.Op.Row().Looks), e.finder(d.goal, asWritten)
	stops := e.finder(logic.Signed(d.meanwhile, false), asWritten)
	wantsNearest := d.bound.relation.Has(logic.Less) == (w.step > 0)
	return func(i int) int {
		near, far, _ := w.around(i)
		if stop := stops.seek(i, far, w.step); stop != nowhere {
			far = stop
		}
		if wantsNearest {
			return goals.seek(near, far, w.step)
		}
		return goals.seek(far, near, -w.step)
	}
}
