package ncs

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/forest"
)

// searchBackwards computes the minimal configurations from which the target can be covered.
// Embedding is a well-quasi-order, so there are finitely many. Small ones are expanded first, as they
// make the most others redundant.
func searchBackwards(m *machine) []Step {
	possible := m.possiblePaths()
	basis := antichain{m.meter, map[int32][]*visit{}, m.table.Embeds}
	var bySize [][]*visit
	smallest := 0
	add := func(v *visit) {
		if possible.admits(v.tree) && basis.add(v) {
			for len(bySize) <= v.tree.Nodes {
				bySize = append(bySize, nil)
			}
			bySize[v.tree.Nodes], smallest = append(bySize[v.tree.Nodes], v), min(smallest, v.tree.Nodes)
		}
	}
	for add(&visit{tree: m.cover}); smallest < len(bySize); {
		if len(bySize[smallest]) == 0 {
			smallest++
			continue
		}
		v := bySize[smallest][0]
		bySize[smallest] = bySize[smallest][1:]
		if v.outdated {
			continue
		}
		if m.table.Embeds(v.tree, m.start) {
			return m.runThrough(v)
		}
		for _, r := range m.into[v.tree.Sort] {
			for _, tree := range m.predecessors(v.tree, r.left, r.right) {
				add(&visit{tree: tree, rule: r, origin: v})
			}
		}
	}
	return nil
}

// predecessors returns the least trees that a rule turns into one in which tree embeds. The
// rewritten path either leaves the tree at this node, or goes on in one of its children.
func (m *machine) predecessors(tree *forest.Tree, left, right []int32) []*forest.Tree {
	if tree.Sort != right[0] {
		return nil
	}
	results := []*forest.Tree{m.edit(tree, left[0], -1, m.path(left[1:]))}
	for i := 0; len(right) > 1 && i < len(tree.Children); i++ {
		child := tree.Children[i].Tree
		if len(left) > 1 {
			for _, earlier := range m.predecessors(child, left[1:], right[1:]) {
				results = append(results, m.edit(tree, left[0], i, earlier))
			}
		} else if m.table.Embeds(child, m.path(right[1:])) {
			results = append(results, m.edit(tree, left[0], i, nil))
		}
	}
	return results
}

// runThrough follows a chain of minimal configurations from the start, staying above each.
func (m *machine) runThrough(v *visit) []Step {
	tree := m.start
	run := []Step{{-1, m.configuration(tree)}}
	for ; v.origin != nil; v = v.origin {
		options := m.successors(tree, v.rule.left, v.rule.right)
		tree = options[slices.IndexFunc(options, func(next *forest.Tree) bool { return m.table.Embeds(v.origin.tree, next) })]
		run = append(run, Step{v.rule.index, m.configuration(tree)})
	}
	return run
}
