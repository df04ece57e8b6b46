package instantiation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// With a new position for each "there is", a circle of rules would never end, and rules that ask for the same event
// would multiply it. So the solver is first offered old positions that nearly do. It may decline, so no model is lost.

// offer is the old positions that may serve a "there is".
type offer struct {
	positions []ground.Position
	bodies    []*ground.Node
	declined  sat.Lit
}

// oldPositions returns those with the right event that were not offered yet: ancestors, and those that have the right keys.
func (c *candidate) oldPositions(n *ground.Node) (old []ground.Position) {
	const mostOffered = 4 // at a time, as each that fails costs a conflict
	if len(n.Events) == 0 || c.options.NoReuse {
		return nil
	}
	f, ancestors, offered := c.onTrace(n.Formula), c.ancestors(n.Formula), c.states[n.Index].offered
	if len(offered) > 0 {
		ancestors = nil
	}
	isWrongKey := func(part formula) bool {
		return (part.Kind == firstorder.Same && !part.Differ || part.Relation == logic.Same) && !c.trace.Holds(part)
	}
	for _, index := range c.trace.Range(n.Predicate) {
		p := c.groups[index][0]
		isNear := slices.Contains(ancestors, p) || !slices.ContainsFunc(f.At(index).Members(firstorder.And), isWrongKey)
		if isNear && !slices.Contains(offered, p) && len(offered) < 2*mostOffered {
			old = append(old, p)
		}
	}
	slices.Sort(old)
	return old[max(0, len(old)-mostOffered):]
}

// wanted is an event with the values of its keys. One new position for it is enough in a round.
type wanted struct {
	event *firstorder.Attribute
	keys  int64
}

func (c *candidate) wantedBy(f formula) wanted {
	const spread = 1_000_003 // two that collide only cost a round
	w, bound := wanted{}, variable(c.trace.Length)
	if len(f.Events) > 0 {
		w.event = f.Events[0]
	}
	for _, part := range f.At(bound).Members(firstorder.And) {
		for _, cell := range part.Equated() {
			if cell.At != bound && cell.Attribute.Role == firstorder.TextValue {
				w.keys = w.keys*spread + int64(c.trace.Text(cell.Attribute, cell.At))
			}
		}
	}
	return w
}

func (s *search) makeOffer(t *step) {
	t.from = s.Node(t.From)
	clause := []sat.Lit{t.from.Lit.Not()}
	for _, p := range t.offer.positions {
		body := s.Node(t.From.At(p))
		t.offer.bodies, clause = append(t.offer.bodies, body), append(clause, body.Lit)
	}
	t.offer.declined = s.NewLit()
	s.Add(append(clause, t.offer.declined)...)
	s.states = append(s.states, make([]nodeState, s.Nodes()-len(s.states))...)
	s.withdrawOffer(t.from)
	state := &s.states[t.from.Index]
	state.offer, state.offered = t.offer, append(state.offered, t.offer.positions...)
	s.steps = append(s.steps, t)
}

// followOffer reports whether the model has taken one of the positions, as far as it is known to need them.
func (c *candidate) followOffer(t *step) bool {
	state := &c.states[t.from.Index]
	for i, body := range t.offer.bodies {
		if state.offer == t.offer && c.index[t.offer.positions[i]] != absent && c.Value(body.Lit) {
			state.served = c.round
			c.need(body, state.standing)
			return true
		}
	}
	return false
}

func (s *search) withdrawOffer(n *ground.Node) {
	if state := &s.states[n.Index]; state.offer != nil {
		s.Add(state.offer.declined)
		state.offer = nil
	}
}
