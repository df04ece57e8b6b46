package freeze

import (
	"github.com/fltl-lang/fltl/internal/forest"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// loaded is the state that the stepper is asked about, as assumptions.
type loaded struct {
	from         state
	nodes        []loadedNode
	folding      bool // see shortcut
	preorder     int
	labels       []sat.Lit // in preorder
	restrictions []sat.Lit // that lose no successor, up to renaming values
	symmetries   []symmetry
	assumptions  []sat.Lit
}

// loadedNode is a slot that stands for count nodes from first on, in preorder.
type loadedNode struct {
	*holder
	first, count int
}

// symmetry is a group of equal siblings, each with size labels from first on.
type symmetry struct {
	first, size int
	ordered     []sat.Lit
}

func (s *stepper) load(from state) {
	s.from, s.preorder = from, 0
	s.nodes, s.labels, s.restrictions, s.symmetries = s.nodes[:0], s.labels[:0], s.restrictions[:0], s.symmetries[:0]
	s.loadNode(from.tree, s.root)
	s.Meter.Spend(2*len(s.nodes) + len(s.labels))
}

func (s *stepper) loadNode(tree *forest.Tree, h *holder) {
	s.nodes = append(s.nodes, loadedNode{h, s.preorder, 1})
	s.preorder++
	for _, label := range tree.Labels {
		s.labels = append(s.labels, s.now(s.terms[label], h))
	}
	s.eachGroup(tree, h, func(group forest.Group, slots []*holder) {
		twins := symmetry{first: len(s.labels), size: group.Tree.Weight}
		for i, child := range slots {
			s.loadNode(group.Tree, child)
			if i > 0 && s.breakSymmetry {
				twins.ordered = append(twins.ordered, child.ordered)
			}
		}
		s.nodes[len(s.nodes)-1].count += group.Count - len(slots)
		s.preorder += group.Count - len(slots)
		if len(twins.ordered) > 0 {
			s.restrictions = append(s.restrictions, twins.ordered...)
			s.symmetries = append(s.symmetries, twins)
		}
	})
	// A slot that the state does not fill is no better than a fresh value.
	for _, sort := range h.sorts {
		filled := 0
		for _, group := range tree.Children {
			if group.Tree.Sort == sort {
				filled += s.width(group)
			}
		}
		if slots := h.children[sort]; filled < len(slots) {
			s.restrictions = append(s.restrictions, slots[filled].taken.Not())
		}
	}
}

// eachGroup gives each group of a node's children its slots.
func (s *stepper) eachGroup(tree *forest.Tree, h *holder, visit func(forest.Group, []*holder)) {
	sort, index := int32(0), 0
	for _, group := range tree.Children {
		if group.Tree.Sort != sort {
			sort, index = group.Tree.Sort, 0
		}
		end := index + s.width(group)
		for len(h.children[sort]) < end {
			s.addSlot(h, sort)
		}
		visit(group, h.children[sort][index:end])
		index = end
	}
}

// forbid excludes, while guard is assumed, the successors that have a pattern in the very slots where
// it would be loaded. For a pattern without values these are all; others are found by step.
func (s *stepper) forbid(pattern *forest.Tree, guard sat.Lit) {
	clause := []sat.Lit{guard.Not(), s.More.Not()}
	var collect func(tree *forest.Tree, h *holder)
	collect = func(tree *forest.Tree, h *holder) {
		for _, label := range tree.Labels {
			clause = append(clause, s.next(s.terms[label], h).Not())
		}
		s.eachGroup(tree, h, func(group forest.Group, slots []*holder) {
			for _, child := range slots {
				collect(group.Tree, child)
			}
		})
	}
	collect(pattern, s.root)
	s.Add(clause...)
}

// core returns a part of the loaded state that fails the last step as well.
func (s *stepper) core() *forest.Tree {
	keep := make([]bool, len(s.labels))
	for i, lit := range s.labels {
		keep[i] = s.InCore(lit)
	}
	for s.restoreSymmetry(keep) {
	}
	s.Meter.Spend(len(keep))
	return s.restrict(s.from.tree, keep)
}

// restoreSymmetry makes siblings equal again where the refutation relied on it, and reports a change.
func (s *stepper) restoreSymmetry(keep []bool) (changed bool) {
	for _, twins := range s.symmetries {
		reliedOn := false
		for _, lit := range twins.ordered {
			reliedOn = reliedOn || s.InCore(lit)
		}
		labels := keep[twins.first : twins.first+twins.size*(len(twins.ordered)+1)]
		for offset := 0; reliedOn && offset < twins.size; offset++ {
			kept := false
			for i := offset; i < len(labels); i += twins.size {
				kept = kept || labels[i]
			}
			for i := offset; i < len(labels); i += twins.size {
				changed = changed || labels[i] != kept
				labels[i] = kept
			}
		}
	}
	return changed
}

// restrict keeps the chosen labels, in preorder, and the nodes that lead to them.
func (s *stepper) restrict(tree *forest.Tree, keep []bool) *forest.Tree {
	var labels []int32
	for i, label := range tree.Labels {
		if keep[i] {
			labels = append(labels, label)
		}
	}
	keep = keep[len(tree.Labels):]
	var children []forest.Group
	for _, group := range tree.Children {
		for range group.Count {
			if child := s.restrict(group.Tree, keep); child.Weight > 0 {
				children = append(children, forest.Group{Tree: child, Count: 1})
			}
			keep = keep[group.Tree.Weight:]
		}
	}
	return s.table.Node(tree.Sort, labels, children)
}
