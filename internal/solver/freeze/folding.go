package freeze

import "github.com/fltl-lang/fltl/internal/forest"

// Long models keep thousands of values with equal obligations, of which one position touches only a
// few. When folding, one slot stands for all the untouched ones, so they all go the same way. That may
// miss successors, but is exact for a last position, and costs the same for any number of values.

// width returns how many slots a group gets.
func (s *stepper) width(group forest.Group) int {
	if !s.folding || len(group.Tree.Children) > 0 {
		return group.Count
	}
	return min(group.Count, len(s.sorts[group.Tree.Sort].places)+1)
}

// shortcut makes one attempt at a new successor of a state that was loaded folded, and cannot be the last.
func (s *stepper) shortcut(blocked blocker) (move, bool) {
	progress := s.Fresh()
	s.forbid(s.from.tree, progress)
	defer s.Add(progress.Not())
	if !s.solveLoaded(progress) {
		return move{}, false
	}
	root := s.readSuccessor()
	if pattern, _ := blocked(root.tree); pattern != nil {
		return move{}, false
	}
	return s.moveTo(root), true
}
