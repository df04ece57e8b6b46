package freeze

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/forest"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// nextNode is a node of the state that a model leads to.
type nextNode struct {
	holder      *holder // the root, a slot, or the first place that has this fresh value
	value       int32
	twins       []int32 // the values of further nodes that it stands for
	obligations []obligation
	children    []*nextNode
	tree        *forest.Tree
	attached    bool
}

// readSuccessor reads the next state off the model, with only the obligations that the model needs.
func (s *stepper) readSuccessor() *nextNode {
	for _, n := range s.nodes {
		n.resetNext()
		if s.from.values != nil {
			n.successor.value, n.successor.twins = s.from.values[n.first], s.from.values[n.first+1:n.first+n.count]
		}
	}
	for _, place := range s.used {
		s.locate(place)
	}
	s.visit++
	s.collect(s.standing)
	for _, lit := range s.labels {
		s.collect(lit)
	}
	s.seal(s.root.successor, 0)
	return s.root.successor
}

func (h *holder) resetNext() {
	if h.own == nil {
		h.own = &nextNode{}
	}
	*h.own = nextNode{holder: h, obligations: h.own.obligations[:0], children: h.own.children[:0]}
	h.successor = h.own
}

// locate finds the node that is a place's value: an old one, one shared with an earlier place, or a new one.
func (s *stepper) locate(p *place) {
	h := s.current[p.number]
	for _, slot := range h.parent.successor.holder.children[p.sort.id] {
		if s.Value(slot.at[p.index]) {
			h.successor = slot.successor
			return
		}
	}
	for _, earlier := range p.sort.places[:p.index] {
		if s.Value(s.equal(p, earlier)) {
			h.successor = s.current[earlier.number].successor
			return
		}
	}
	h.resetNext()
	s.lastValue++
	h.successor.value = s.lastValue
}

// collect follows true gates down to obligations, through one input of each disjunction.
func (s *stepper) collect(lit sat.Lit) {
	g := &s.Gates[lit.Var()]
	if !g.Obliges || g.Visited == s.visit {
		return
	}
	g.Visited = s.visit
	s.Meter.Spend(2)
	inputs := s.Inputs[g.First : g.First+g.Count]
	switch {
	case g.Obligation != 0:
		o := s.obligations[g.Obligation-1]
		d := o.holder.successor
		d.obligations = append(d.obligations, o)
		for ; !d.attached && d.holder != s.root; d = d.holder.parent.successor {
			d.attached = true
			d.holder.parent.successor.children = append(d.holder.parent.successor.children, d)
		}
	case g.IsAny:
		choice := sat.False
		for _, input := range inputs {
			if !s.Value(input) {
				continue
			}
			if other := &s.Gates[input.Var()]; !other.Obliges || other.Visited == s.visit {
				return
			}
			if choice == sat.False {
				choice = input
			}
		}
		s.collect(choice)
	default:
		for _, input := range inputs {
			s.collect(input)
		}
	}
}

// seal gives each node its tree, and puts its obligations and children in the tree's order.
func (s *stepper) seal(d *nextNode, sort int32) {
	slices.SortStableFunc(d.obligations, func(a, b obligation) int { return int(a.term.id - b.term.id) })
	d.obligations = slices.CompactFunc(d.obligations, func(a, b obligation) bool { return a.term == b.term })
	var room [16]int32
	labels := room[:0]
	for _, o := range d.obligations {
		labels = append(labels, o.term.id)
	}
	for _, child := range d.children {
		s.seal(child, child.holder.sort)
	}
	slices.SortStableFunc(d.children, func(a, b *nextNode) int { return forest.Compare(a.tree, b.tree) })
	var groups []forest.Group
	for _, child := range d.children {
		if n := len(groups); n > 0 && groups[n-1].Tree == child.tree {
			groups[n-1].Count += 1 + len(child.twins)
		} else {
			groups = append(groups, forest.Group{Tree: child.tree, Count: 1 + len(child.twins)})
		}
	}
	d.tree = s.table.Node(sort, labels, groups)
}

func (d *nextNode) appendValues(values []int32) []int32 {
	values = append(append(values, d.value), d.twins...)
	for _, child := range d.children {
		values = child.appendValues(values)
	}
	return values
}

func (s *stepper) currentLetter() letter {
	l := letter{Letter: s.ReadLetter(&s.Position)}
	for _, h := range s.current {
		l.byPlace = append(l.byPlace, h.successor.value)
	}
	return l
}

// excludeEmbedding extends a clause by the negation of all that makes pattern embed in the node.
func (s *stepper) excludeEmbedding(clause []sat.Lit, pattern *forest.Tree, d *nextNode) []sat.Lit {
	wanted := pattern.Labels
	for _, o := range d.obligations {
		if len(wanted) > 0 && o.term.id == wanted[0] {
			clause, wanted = append(clause, o.lit.Not(), s.coincide(o.holder, d.holder).Not()), wanted[1:]
		}
	}
	if len(pattern.Children) == 0 {
		return clause
	}
	var images []*holder
	flow, candidates := s.table.Match(pattern, d.tree), d.children
	for j, group := range d.tree.Children {
		free := candidates[:group.Count]
		candidates = candidates[group.Count:]
		for i, part := range pattern.Children {
			for range flow[i*len(d.tree.Children)+j] {
				child := free[0]
				free, images = free[1:], append(images, child.holder)
				clause = append(clause, s.coincide(child.holder.parent, d.holder).Not())
				clause = s.excludeEmbedding(clause, part.Tree, child)
			}
		}
	}
	// Slots are distinct by construction; a fresh value only as long as the model says so.
	for _, fresh := range images {
		for i := 0; fresh.place != nil && i < len(images); i++ {
			if other := images[i]; other != fresh && other.sort == fresh.sort {
				clause = append(clause, s.coincide(fresh, other))
			}
		}
	}
	return clause
}

// coincide returns the literal that says that a holder has the value of another. Unless they are one,
// the first is a place's.
func (s *stepper) coincide(a, b *holder) sat.Lit {
	switch {
	case a == b:
		return sat.True
	case b.place != nil:
		return s.equal(a.place, b.place)
	}
	return b.at[a.place.index]
}
