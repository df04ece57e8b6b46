package occurrences

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

// candidate is the trace of the positions that are present in a model.
type candidate struct {
	*Finder
	trace     *firstorder.Structure
	positions []ground.Position     // by index in the trace
	index     []firstorder.Variable // by position

	broken    []instance
	lacking   []*ground.Node
	undefined []firstorder.Term
}

func (f *Finder) newCandidate() *candidate {
	c := &candidate{Finder: f, index: make([]firstorder.Variable, len(f.all))}
	present := slices.DeleteFunc(slices.Clone(f.all), func(p ground.Position) bool { return !f.Value(f.Present(p)) })
	var events []*firstorder.Attribute
	for index, group := range f.Arrange(present) {
		c.index[group[0]] = firstorder.Variable(index)
		c.positions, events = append(c.positions, group[0]), append(events, f.events[group[0]])
	}
	c.trace = f.Structure(c.positions, events)
	return c
}

func (c *candidate) onTrace(f firstorder.Formula) firstorder.Formula {
	for i, p := range f.Variables() {
		f.Args[i] = c.index[p]
	}
	return f
}

// refine finds out why the trace breaks a formula that the model makes true, if it does.
func (c *candidate) refine(n *ground.Node) {
	f := c.onTrace(n.Formula)
	if c.trace.Holds(f) {
		return
	}
	switch n.Kind {
	case firstorder.And:
		for _, part := range n.Parts {
			c.refine(part)
		}
	case firstorder.Or:
		c.refine(n.Parts[slices.IndexFunc(n.Parts, func(part *ground.Node) bool { return c.Value(part.Lit) })])
	case firstorder.ForAll:
		for _, index := range c.trace.Range(n.Predicate) {
			if i := (instance{n, c.positions[index]}); c.instances[i] != nil {
				c.refine(c.instances[i])
			} else if !c.trace.Holds(f.At(index)) {
				c.broken = append(c.broken, i)
			}
		}
	case firstorder.Exists:
		c.refineWitness(n)
	default:
		c.refineTotals(n)
	}
}

func (c *candidate) refineWitness(n *ground.Node) {
	bodies, isExpanded := c.expansions[n]
	if !isExpanded {
		c.lacking = append(c.lacking, n)
		return
	}
	for i, p := range c.positionsFor(n.Predicate) {
		if c.Value(c.Present(p)) && c.Value(bodies[i].Lit) {
			c.refine(bodies[i])
			return
		}
	}
}

func (c *candidate) refineTotals(n *ground.Node) {
	if !n.Aggregates {
		panic("a model breaks an atom that it makes true")
	}
	for _, m := range n.Sum() {
		shares, isDefined := c.shares[m.Term]
		if m.Aggregate != nil && !isDefined {
			c.undefined = append(c.undefined, m.Term)
		}
		for _, s := range shares {
			switch {
			case !c.Value(c.Present(s.at)):
			case c.Value(s.isCounted):
				c.refine(s.counted)
			default:
				c.refine(s.uncounted)
			}
		}
	}
}
