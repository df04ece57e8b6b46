package ncs

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/forest"
)

// machine is a system over canonical trees. A state is a node's sort.
type machine struct {
	meter        *budget.Meter
	table        *forest.Table
	names        []string
	numbers      map[string]int32
	start, cover *forest.Tree
	rules        []rule
	from, into   map[int32][]*rule // by the root's state
}

type rule struct {
	index       int
	left, right []int32
}

func newMachine(system *System, meter *budget.Meter) *machine {
	m := &machine{meter: meter, table: forest.NewTable(meter), numbers: map[string]int32{},
		rules: make([]rule, len(system.Rules)), from: map[int32][]*rule{}, into: map[int32][]*rule{}}
	m.start, m.cover = m.tree(system.Start), m.tree(system.Cover)
	for i, given := range system.Rules {
		r := &m.rules[i]
		*r = rule{i, m.states(given.Left...), m.states(given.Right...)}
		m.from[r.left[0]], m.into[r.right[0]] = append(m.from[r.left[0]], r), append(m.into[r.right[0]], r)
		meter.Spend(20)
	}
	return m
}

func (m *machine) states(names ...string) (states []int32) {
	for _, name := range names {
		if _, known := m.numbers[name]; !known {
			m.numbers[name], m.names = int32(len(m.names)), append(m.names, name)
		}
		states = append(states, m.numbers[name])
	}
	return states
}

func (m *machine) tree(c *Configuration) *forest.Tree {
	children := make([]forest.Group, len(c.Children))
	for i, child := range c.Children {
		children[i] = forest.Group{Tree: m.tree(child), Count: 1}
	}
	return m.table.Node(m.states(c.State)[0], nil, children)
}

func (m *machine) configuration(tree *forest.Tree) *Configuration {
	c := Node(m.names[tree.Sort])
	for _, group := range tree.Children {
		c.Children = append(c.Children, slices.Repeat([]*Configuration{m.configuration(group.Tree)}, group.Count)...)
	}
	return c
}

// path returns nil for no states.
func (m *machine) path(states []int32) *forest.Tree {
	if len(states) == 0 {
		return nil
	}
	return m.edit(&forest.Tree{}, states[0], -1, m.path(states[1:]))
}

// edit renames a root, takes one child from the group at index without, if any, and adds a child, if any.
func (m *machine) edit(tree *forest.Tree, state int32, without int, with *forest.Tree) *forest.Tree {
	children := append(make([]forest.Group, 0, len(tree.Children)+1), tree.Children...)
	if without >= 0 {
		children[without].Count--
	}
	if with != nil {
		children = append(children, forest.Group{Tree: with, Count: 1})
	}
	return m.table.Node(state, nil, children)
}

// successors applies a rule along each matching path.
func (m *machine) successors(tree *forest.Tree, left, right []int32) (results []*forest.Tree) {
	m.meter.Spend(1)
	if tree.Sort != left[0] {
		return nil
	}
	if len(left) == 1 {
		return []*forest.Tree{m.edit(tree, right[0], -1, m.path(right[1:]))}
	}
	for i, group := range tree.Children {
		if len(right) > 1 {
			for _, child := range m.successors(group.Tree, left[1:], right[1:]) {
				results = append(results, m.edit(tree, right[0], i, child))
			}
		} else if hasPath(group.Tree, left[1:]) {
			results = append(results, m.edit(tree, right[0], i, nil))
		}
	}
	return results
}

func hasPath(tree *forest.Tree, states []int32) bool {
	return tree.Sort == states[0] &&
		(len(states) == 1 || slices.ContainsFunc(tree.Children, func(g forest.Group) bool { return hasPath(g.Tree, states[1:]) }))
}

// visit is a configuration of a search, and the rule between it and the one it was found from.
type visit struct {
	tree     *forest.Tree
	rule     *rule
	origin   *visit
	outdated bool
}

// antichain holds, for each state of the root, the visits that no other makes redundant.
type antichain struct {
	meter    *budget.Meter
	byRoot   map[int32][]*visit
	subsumes func(a, b *forest.Tree) bool
}

func (a *antichain) add(v *visit) bool {
	others := a.byRoot[v.tree.Sort]
	a.meter.Spend(2 + len(others))
	if slices.ContainsFunc(others, func(other *visit) bool { return a.subsumes(other.tree, v.tree) }) {
		return false
	}
	a.meter.Hold(64)
	a.byRoot[v.tree.Sort] = append(slices.DeleteFunc(others, func(other *visit) bool {
		other.outdated = a.subsumes(v.tree, other.tree)
		return other.outdated
	}), v)
	return true
}
