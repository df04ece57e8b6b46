package instantiation

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// To the solver an aggregate is a function about which it knows nothing. Where the value that a model believes is not
// the candidate's, and that matters, a law from laws.go brings the two closer.

// total is an aggregate at particular positions.
type total struct {
	term
	onTrace term
	value   rational.Quantity // in the model
	stated  bool              // the goal has it, and not just an unfolding
	suspect bool              // it is in a comparison that the candidate breaks
}

// series is the totals of one function with the same values of its keys, in the order of the trace.
type series []*total

type totals struct {
	byTerm map[term]*total
	all    []*total
	series map[*firstorder.Aggregate][]series
	order  []*firstorder.Aggregate
}

func (c *candidate) needTotals(n *ground.Node, inherited standing) {
	for _, m := range n.Sum() {
		if m.Aggregate == nil {
			continue
		}
		t := c.totals.byTerm[m.Term]
		if t == nil {
			t = &total{term: m.Term, value: c.Number(m.Term)}
			c.totals.byTerm[m.Term], c.totals.all = t, append(c.totals.all, t)
			c.meter.Spend(30)
		}
		t.stated = t.stated || !inherited.unfolded
	}
}

// seriesOf returns the index of the series that a term on the trace belongs to, or -1.
func (c *candidate) seriesOf(t term) int {
	all := c.totals.series[t.Aggregate]
	c.meter.Spend(2 * len(all))
	return slices.IndexFunc(all, func(s series) bool {
		return !slices.ContainsFunc(t.Aggregate.Reads, func(key firstorder.Cell) bool {
			return !c.trace.Agree(key.Attribute, t.Args[key.At], s[0].onTrace.Args[key.At])
		})
	})
}

func (c *candidate) sortTotals() {
	c.totals.series = map[*firstorder.Aggregate][]series{}
	for _, t := range c.totals.all {
		t.onTrace = c.termOnTrace(t.term)
	}
	// Of two that end at the same place, the one that includes its position has the earlier position.
	sorted := slices.SortedStableFunc(slices.Values(c.totals.all), func(a, b *total) int {
		return cmp.Or(cmp.Compare(a.onTrace.End(), b.onTrace.End()), cmp.Compare(a.onTrace.Args[0], b.onTrace.Args[0]))
	})
	for _, t := range sorted {
		all, index := c.totals.series[t.Aggregate], c.seriesOf(t.onTrace)
		if all == nil {
			c.totals.order = append(c.totals.order, t.Aggregate)
		}
		if index < 0 {
			c.totals.series[t.Aggregate] = append(all, series{t})
		} else {
			all[index] = append(all[index], t)
		}
	}
}

// believed returns the trace on which an aggregate goes on from the model's latest value for it.
func (c *candidate) believed() *firstorder.Structure {
	if len(c.totals.all) == 0 {
		return c.trace
	}
	c.sortTotals()
	view := c.trace.View()
	view.Override = func(t term) rational.Quantity {
		var latest *total
		if index := c.seriesOf(t); index >= 0 {
			for _, known := range c.totals.series[t.Aggregate][index] {
				if known.onTrace.End() <= t.End() {
					latest = known
				}
			}
		}
		return c.continued(latest, t)
	}
	return view
}

var one = rational.Whole(1)

// continued returns the value of a term on the trace, if that of an earlier total is right. That may be nil.
func (c *candidate) continued(earlier *total, t term) rational.Quantity {
	if earlier == nil {
		return c.trace.Value(t)
	}
	return earlier.value.Plus(one, c.trace.Shares(t, earlier.onTrace.End()))
}

// mendTotals proposes a law wherever a series that matters takes another step than the candidate does.
func (c *candidate) mendTotals() {
	for _, n := range c.comparisons {
		totals := slices.DeleteFunc(n.Sum(), func(m firstorder.Multiple) bool { return m.Aggregate == nil })
		// A law that ties a suspect to another total may hold on the candidate only because both are too small.
		hasSuspect := slices.ContainsFunc(totals, func(m firstorder.Multiple) bool { return c.totals.byTerm[m.Term].suspect })
		if hasSuspect || !c.trace.Holds(c.onTrace(n.Formula)) {
			for _, m := range totals {
				c.totals.byTerm[m.Term].suspect = true
			}
		}
	}
	for _, aggregate := range c.totals.order {
		for _, s := range c.totals.series[aggregate] {
			c.mendSeries(s)
		}
	}
}

func (c *candidate) mendSeries(s series) {
	if !slices.ContainsFunc(s, func(t *total) bool { return t.suspect }) {
		return
	}
	var earlier *total
	for _, t := range s {
		if sign := t.value.Cmp(c.continued(earlier, t.onTrace)); sign != 0 {
			c.mendStep(earlier, t, sign)
		}
		earlier = t
	}
}

// mendStep is given the sign of the model's step less the candidate's.
func (c *candidate) mendStep(earlier, t *total, sign int) {
	b := c.Builder
	switch {
	case earlier != nil && earlier.onTrace.Args[0] == t.onTrace.Args[0] && earlier.Exclusive == t.Exclusive:
		c.proposeLaw(atOnce, ground.SameTotal, sameTotalLaw(b, earlier.term, t.term), earlier.term, t.term)
	case sign < 0 && c.proposeGrowth(earlier, t):
	case c.wants(1 + c.generation(t.Variables())):
		c.proposeLaw(1+c.generation(t.Variables()), ground.Last, lastLaw(b, t.term), t.term)
	}
}

// proposeGrowth chains the positions that the candidate counts between two totals, and reports whether a link is new.
func (c *candidate) proposeGrowth(earlier, t *total) (proposed bool) {
	var start *term
	var first variable
	if earlier != nil {
		start, first = &earlier.term, earlier.onTrace.End()
	}
	later, counted := t.term, absent
	link := func(from *term) {
		proposed = c.proposeLaw(atOnce, ground.Growth, growthLaw(c.Builder, from, later, counted), later) != nil || proposed
	}
	for index := t.onTrace.End() - 1; index >= first; index-- {
		if !c.trace.Holds(t.onTrace.Counts(index)) {
			continue
		}
		p := c.groups[index][0]
		if counted != absent {
			next := t.UpTo(p, false)
			link(&next)
			later = next
		}
		counted = p
	}
	link(start)
	return proposed
}
