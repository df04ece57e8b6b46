package instantiation

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

// nodeState is what the search knows of a node.
type nodeState struct {
	positions []ground.Position // of its instances, or its witness
	needed    int32             // in this round
	offer     *offer
	offered   []ground.Position // in that and earlier offers
	served    int32             // the last round in which the model took the offer
	standing
}

// standing is what a node inherits from the step that needs it.
type standing struct {
	supposed bool // it is under no "for all" and no law: it is part of the violation that is supposed
	fenced   bool // it comes from the law of an extreme with a fence
	unfolded bool // it comes from unfolding an aggregate
}

const absent variable = -1

// candidate is the trace of the positions that one model needs.
type candidate struct {
	*search
	trace  *firstorder.Structure // nil if the model's positions do not make a trace yet
	groups [][]ground.Position   // by index in the trace: the positions that are that event, the oldest first
	index  []variable            // by position; absent if it is not needed

	quantifiers, comparisons []*ground.Node // that the model needs; the comparisons are those of aggregates
	tests                    []formula      // of texts against patterns, likewise
	extremes                 []*extreme
	totals                   totals

	wanted    map[wanted]int // the distance at which each is proposed
	proposals []*step
	distance  int // of the proposals from the goal
}

// The distance of a step that makes no new position.
const atOnce = 0

func (s *search) newCandidate() *candidate {
	s.round++
	c := &candidate{search: s, index: slices.Repeat([]variable{absent}, len(s.origins)), distance: math.MaxInt}
	c.totals.byTerm, c.wanted = map[term]*total{}, map[wanted]int{}
	c.justify()
	var needed []ground.Position
	for p, index := range c.index {
		if index != absent {
			needed = append(needed, ground.Position(p))
		}
	}
	c.groups = s.Arrange(needed)
	leaders, events := make([]ground.Position, len(c.groups)), make([]*firstorder.Attribute, len(c.groups))
	for index, group := range c.groups {
		leaders[index], events[index] = group[0], s.Event(group[0], s.events)
		if events[index] == nil {
			c.proposeLaw(atOnce, ground.SomeEvent, s.someEvent(group[0]))
		}
		for _, p := range group {
			c.index[p] = variable(index)
			if p != group[0] {
				c.proposeLaw(atOnce, ground.SameEvent, ground.SameEventLaw(s.Builder, group[0], p))
			}
		}
	}
	if len(c.proposals) == 0 {
		c.trace = s.Structure(leaders, events)
		c.chooseTexts()
	}
	return c
}

func (s *search) someEvent(p ground.Position) formula {
	var options []formula
	for _, name := range s.Builder.Events() {
		options = append(options, s.Builder.IsEvent(p, name))
	}
	return s.Builder.Or(options...)
}

// justify walks from the premises to all that the model needs for them. Most steps come after those that they need.
func (c *candidate) justify() {
	waiting := slices.Clone(c.steps)
	for before := -1; before != len(waiting); {
		before = len(waiting)
		c.meter.Spend(2 * before)
		waiting = slices.DeleteFunc(waiting, c.follow)
	}
}

// follow reports whether the model needs a step, as far as is known.
func (c *candidate) follow(t *step) bool {
	if t.from != nil && c.states[t.from.Index].needed != c.round ||
		slices.ContainsFunc(t.Conditions(), func(p ground.Position) bool { return c.index[p] == absent }) ||
		slices.ContainsFunc(t.about, func(about term) bool { return c.totals.byTerm[about] == nil }) {
		return false
	}
	if t.offer != nil {
		return c.followOffer(t)
	}
	var inherited standing
	if t.from != nil {
		inherited = c.states[t.from.Index].standing
	}
	switch t.Rule {
	case ground.Premise:
		inherited.supposed = true
	case ground.Witness:
		c.index[t.At] = 0
	case ground.Last, ground.Growth, ground.SameTotal, ground.Compare:
		inherited.unfolded = true
	default:
		inherited.supposed = false
	}
	if t.extreme != nil {
		c.extremes, inherited.fenced = append(c.extremes, t.extreme), t.extreme.fence != absent
	}
	c.need(t.fact, inherited)
	return true
}

func (c *candidate) need(n *ground.Node, inherited standing) {
	state := &c.states[n.Index]
	if state.needed == c.round {
		return
	}
	c.meter.Spend(3)
	state.needed, state.standing = c.round, inherited
	switch {
	case n.IsQuantifier():
		c.quantifiers = append(c.quantifiers, n)
	case n.Kind == firstorder.And:
		for _, part := range n.Parts {
			c.need(part, inherited)
		}
	case n.Kind == firstorder.Or && len(n.Parts) > 0:
		c.need(n.Parts[slices.IndexFunc(n.Parts, func(part *ground.Node) bool { return c.Value(part.Lit) })], inherited)
	case n.Kind == firstorder.Same && n.Arity == 1 && n.Left.Role == firstorder.TestValue:
		c.tests = append(c.tests, n.Formula)
	case n.Kind == firstorder.Linear && n.Aggregates:
		c.comparisons = append(c.comparisons, n)
		c.needTotals(n, inherited)
	}
}

// onTrace replaces positions by their indices in the trace.
func (c *candidate) onTrace(f formula) formula {
	for i, p := range f.Variables() {
		f.Args[i] = c.index[p]
	}
	return f
}

func (c *candidate) termOnTrace(t term) term {
	for i, p := range t.Variables() {
		t.Args[i] = c.index[p]
	}
	return t
}

func (c *candidate) satisfiesGoal(trace *firstorder.Structure) bool {
	return !slices.ContainsFunc(c.goal, func(f formula) bool { return !trace.Holds(f) })
}

// wants reports whether a step at some distance from the goal is among the nearest so far.
func (c *candidate) wants(distance int) bool { return distance <= c.distance }

func (c *candidate) propose(distance int, t *step) {
	if distance < c.distance {
		c.distance, c.proposals = distance, c.proposals[:0]
	}
	if distance == c.distance {
		c.proposals = append(c.proposals, t)
	}
}

// proposeLaw returns nil if the law is known or left out.
func (c *candidate) proposeLaw(distance int, rule ground.Rule, fact formula, about ...term) *step {
	isRepeat := func(t *step) bool { return t.Fact == fact }
	if c.laws[fact] || fact.Is(true) || !c.uses(rule) || slices.ContainsFunc(c.proposals, isRepeat) {
		return nil
	}
	law := &step{Step: ground.Step{Rule: rule, Fact: fact}, about: about}
	c.propose(distance, law)
	return law
}
