package instantiation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

// refine proposes the steps that the candidate breaks and that are nearest to the goal.
func (c *candidate) refine() {
	// The quantifiers are judged by the totals that the model believes, or no rule about a large total would ever be broken.
	believed := c.believed()
	for _, n := range c.quantifiers {
		if n.Kind == firstorder.ForAll {
			c.instantiate(n, believed, func(ground.Position) int { return atOnce })
		}
	}
	c.mendTotals()
	for _, n := range c.quantifiers {
		if n.Kind == firstorder.Exists && len(c.states[n.Index].positions) == 0 {
			c.witness(n, believed)
		}
	}
	if c.distance > atOnce && len(c.totals.all) > 0 {
		c.relateTotals()
	}
	if c.trace.Length == 0 && len(c.proposals) == 0 {
		c.proposeLaw(atOnce, ground.SomeEvent, c.Builder.Name(0, c.someEvent))
	}
}

// instantiate proposes a "for all" at each position where a trace breaks it.
func (c *candidate) instantiate(n *ground.Node, trace *firstorder.Structure, distance func(ground.Position) int) {
	f, done := c.onTrace(n.Formula), c.states[n.Index].positions
	for _, index := range trace.Range(n.Predicate) {
		p := c.groups[index][0]
		if !c.wants(distance(p)) || trace.Holds(f.At(index)) {
			continue
		}
		if !slices.ContainsFunc(done, func(other ground.Position) bool { return c.index[other] == index }) {
			c.propose(distance(p), &step{Step: ground.Step{Rule: ground.Instance, From: n.Formula, At: p, Fact: n.At(p)}})
		}
	}
}

// witness proposes a position for a "there is" that the trace lacks.
func (c *candidate) witness(n *ground.Node, trace *firstorder.Structure) {
	state, distance := &c.states[n.Index], 1+c.generation(n.Variables())
	if n.Named || state.supposed {
		if !c.proposeExtremes(n.Formula, atOnce) {
			c.propose(atOnce, &step{Step: ground.Step{Rule: ground.Witness, From: n.Formula}})
		}
		return
	}
	f := c.onTrace(n.Formula)
	if !c.wants(distance) || state.served == c.round || trace.Holds(f) {
		return
	}
	if old := c.oldPositions(n); len(old) > 0 {
		c.propose(distance, &step{Step: ground.Step{Rule: ground.Witness, From: n.Formula}, offer: &offer{positions: old}})
		return
	}
	event := c.wantedBy(f)
	if c.wanted[event] == distance && !c.options.NoReuse {
		return
	}
	c.wanted[event] = distance
	if !c.proposeExtremes(n.Formula, distance) {
		c.propose(distance, &step{Step: ground.Step{Rule: ground.Witness, From: n.Formula}})
	}
}
