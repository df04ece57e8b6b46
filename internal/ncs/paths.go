package ncs

import "github.com/fltl-lang/fltl/internal/forest"

// pathSet is a trie of paths from the root. Nil stands for all paths.
type pathSet struct{ next map[int32]*pathSet }

// possiblePaths returns a superset of the paths in reachable configurations. A configuration with any
// other path cannot be covered, which prunes the backward search.
func (m *machine) possiblePaths() *pathSet {
	const mostPaths = 200_000 // their number is exponential in the depth
	all, size := &pathSet{}, 0
	child := func(s *pathSet, state int32) *pathSet {
		if s.next[state] == nil {
			if s.next == nil {
				s.next = map[int32]*pathSet{}
			}
			s.next[state] = &pathSet{}
			size++
			m.meter.Hold(120)
		}
		return s.next[state]
	}
	var addTree func(*pathSet, *forest.Tree)
	addTree = func(s *pathSet, tree *forest.Tree) {
		s = child(s, tree.Sort)
		for _, group := range tree.Children {
			addTree(s, group.Tree)
		}
	}
	var merge func(to, from *pathSet) int
	merge = func(to, from *pathSet) (work int) {
		for state, rest := range from.next {
			work += 4 + merge(child(to, state), rest)
		}
		return work
	}
	addTree(all, m.start)
	for before := 0; before < size; {
		before = size
		for _, r := range m.rules {
			if size > mostPaths {
				return nil
			}
			m.meter.Spend(2)
			if !all.has(r.left) {
				continue
			}
			from, to := all, all
			for depth, state := range r.right {
				to = child(to, state)
				if depth < len(r.left) {
					// A renamed node keeps whatever else it may hold.
					from = from.next[r.left[depth]]
					m.meter.Spend(merge(to, from))
				}
			}
		}
	}
	return all
}

func (s *pathSet) has(path []int32) bool {
	for _, state := range path {
		s = s.next[state]
		if s == nil {
			return false
		}
	}
	return true
}

func (s *pathSet) admits(tree *forest.Tree) bool {
	if s == nil {
		return true
	}
	s = s.next[tree.Sort]
	if s == nil {
		return false
	}
	for _, group := range tree.Children {
		if !s.admits(group.Tree) {
			return false
		}
	}
	return true
}
