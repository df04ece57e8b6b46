package instantiation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Unfolding takes a round for each event that is counted. The laws here relate whole totals, so that a limit of 1,000
// costs no more than one of 3. They are many and seldom needed, so they are only tried near the goal.

// late is the distance of a law about positions of some generation. It grows faster than that of an unfolding.
func (c *candidate) late(positions ...ground.Position) int {
	generation := c.generation(positions)
	return 1 + generation*(generation+1)/2
}

func (c *candidate) relateTotals() {
	c.stateMoreTotals()
	var stated []*total
	for _, t := range c.totals.all {
		if t.stated && c.wants(c.late(t.Variables()...)) {
			stated = append(stated, t)
		}
	}
	for _, t := range stated {
		sign := t.value.Cmp(c.trace.Value(t.onTrace))
		if sign != 0 {
			c.proposeAverages(t)
		}
		if sign > 0 {
			c.proposeSplits(t)
			c.proposeCrowds(t)
			c.proposeCovers(t, stated)
		}
		for _, other := range stated {
			isAlike := t.Aggregate.Op == other.Aggregate.Op || t.IsWhole() && other.IsWhole()
			if isAlike && (sign < 0 || other.value.Cmp(c.trace.Value(other.onTrace)) > 0) {
				c.proposeCompare(firstorder.Difference(t.term, other.term))
			}
		}
	}
	for _, n := range c.comparisons {
		if !c.states[n.Index].unfolded && c.wants(c.late(n.Variables()...)) && !c.trace.Holds(c.onTrace(n.Formula)) {
			sum := slices.DeleteFunc(n.Sum(), func(m firstorder.Multiple) bool { return m.Aggregate == nil })
			c.relateSum(sum)
			c.proposeFirst(n, sum)
			if !n.Relation.IsOneSided() {
				c.relateSum(firstorder.Scaled(sum, one.Neg()))
			}
		}
	}
}

// stateMoreTotals instantiates the rules that only a total keeps, as the model may need that total to be far larger.
func (c *candidate) stateMoreTotals() {
	distrusting := c.trace.View()
	distrusting.Distrust = true
	for _, n := range c.quantifiers {
		if n.Kind == firstorder.ForAll && n.Aggregates && c.uses(ground.Compare) {
			c.instantiate(n, distrusting, func(p ground.Position) int { return max(c.late(p), c.late(n.Variables()...)) })
		}
	}
}

// isNegative reports whether the model believes that of a sum of totals.
func (c *candidate) isNegative(sum []firstorder.Multiple) bool {
	var value rational.Quantity
	for _, m := range sum {
		value = value.Plus(m.Factor, c.totals.byTerm[m.Term].value)
	}
	return value.Cmp(rational.Quantity{}) < 0
}

func (c *candidate) lateFor(sum []firstorder.Multiple) (distance int, about []term) {
	for _, m := range sum {
		distance, about = max(distance, c.late(m.Variables()...)), append(about, m.Term)
	}
	return distance, about
}

// proposeCompare reports whether the candidate keeps the law.
func (c *candidate) proposeCompare(sum []firstorder.Multiple) (kept bool) {
	if len(sum) > mostCompared || !c.isNegative(sum) || c.trace.Holds(c.onTrace(someAddsLess(c.Builder, sum))) {
		return true
	}
	distance, about := c.lateFor(sum)
	c.proposeLaw(distance, ground.Compare, compareLaw(c.Builder, sum), about...)
	return false
}

func (c *candidate) relateSum(sum []firstorder.Multiple) {
	isDistinct := func(m firstorder.Multiple) bool { return m.Aggregate.Op == logic.OpDistinct }
	if !c.proposeCompare(sum) || len(sum) < 2 || !c.isNegative(sum) || slices.ContainsFunc(sum, isDistinct) {
		return
	}
	distance, about := c.lateFor(sum)
	for _, key := range c.survey.keys {
		if slices.ContainsFunc(sum, func(m firstorder.Multiple) bool { return !readsKey(m.Term, key) }) {
			c.proposeLaw(distance+1, ground.Group, groupLaw(c.Builder, sum, key), about...)
		}
	}
}

func (c *candidate) proposeSplits(t *total) {
	if t.Exclusive || t.Aggregate.Window == nil || t.Outline().From != t.Args[0] {
		return
	}
	for _, short := range c.survey.windows {
		if count, ok := pieces(t.Aggregate.Window, short); ok && c.isFromGoal(t) {
			c.proposeLaw(c.late(t.Variables()...), ground.Split, splitLaw(c.Builder, t.term, short, count), t.term)
		}
	}
}

// isFromGoal is false of a total at a position that a law has named. To split that again would never end.
func (c *candidate) isFromGoal(t *total) bool { return !c.origins[t.Args[0]].quantifier.Named }

func (c *candidate) proposeAverages(t *total) {
	for _, l := range c.survey.limits {
		if t.IsWhole() || !c.survey.hasCounts || l.attribute != t.Aggregate.Attribute || l.constant.Sign() == 0 {
			continue
		}
		for _, side := range [...]logic.Relation{logic.Less, logic.Greater} {
			c.proposeLaw(c.late(t.Variables()...), ground.Average, averageLaw(c.Builder, t.term, side, l.constant), t.term)
		}
	}
}

func (c *candidate) proposeCrowds(t *total) {
	for _, few := range c.survey.fewValues {
		if t.Aggregate.Op == logic.OpCount && c.isFromGoal(t) && !readsKey(t.term, few.attribute) {
			c.proposeLaw(c.late(t.Variables()...)+1, ground.Crowd, crowdLaw(c.Builder, t.term, few.attribute, few.constant), t.term)
		}
	}
}

func readsKey(t term, key *firstorder.Attribute) bool {
	return slices.ContainsFunc(t.Aggregate.Reads, func(read firstorder.Cell) bool { return read.Attribute == key })
}

// proposeCovers compares a total with two others of the same place together, as those may be its parts.
func (c *candidate) proposeCovers(t *total, stated []*total) {
	others := slices.DeleteFunc(slices.Clone(stated), func(other *total) bool {
		return other == t || other.onTrace.End() != t.onTrace.End() || other.Aggregate.Op != t.Aggregate.Op
	})
	for i, first := range others {
		for _, second := range others[:i] {
			c.proposeCompare(append(firstorder.Difference(first.term, t.term), firstorder.Alone(second.term)...))
		}
	}
}

// proposeFirst is induction on a comparison of several totals for fixed keys, which the claim as a whole may not give.
func (c *candidate) proposeFirst(n *ground.Node, totals []firstorder.Multiple) {
	end := totals[0].Args[0]
	isElsewhere := func(m firstorder.Multiple) bool { return m.Args[0] != end || m.Exclusive || m.Aggregate.Window != nil }
	hasKeys := slices.ContainsFunc(totals, func(m firstorder.Multiple) bool { return len(m.Aggregate.Reads) > 0 })
	if len(totals) > 1 && hasKeys && !slices.ContainsFunc(totals, isElsewhere) && !c.origins[end].quantifier.Named {
		distance, about := c.lateFor(totals)
		c.proposeLaw(distance+1, ground.Extreme, firstLaw(c.Builder, n.Formula, end), about...)
	}
}
