package monitor

import (
	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// freezeSweep follows one automaton for all stored values at once. An event concerns only its own values, and
// all others in one state move alike, so it moves groups of values and never each of them.
type freezeSweep struct {
	*Monitor
	*automaton
	leafTruths  []tabular.Bits
	groups      []group // counts from 1
	root        node
	idleLetters uint64  // see advanceRoot
	byState     []int32 // scratch: the group that has this state, or 0

	_ cacheLines
}

// group is a set of stored values below one node that are in the same state.
type group struct {
	state int32 // as of the node's last event, or merged
	link  int32 // the group of the parent node that it has moved with since, or the one it was merged into
	next  int32
}

const merged = -1

// node is a stored path that others continue.
type node struct {
	first  int32
	unseen int32 // the group of the continuations that have not occurred yet
}

func (s *freezeSweep) newGroup(n *node, state, link int32) int32 {
	s.groups = alloc.Push(s.groups, group{state, link, n.first})
	n.first = int32(len(s.groups) - 1)
	return n.first
}

func (s *freezeSweep) stateOf(g int32) int32 {
	for s.groups[g].state == merged {
		if target := s.groups[g].link; s.groups[target].state == merged {
			s.groups[g].link = s.groups[target].link
		}
		g = s.groups[g].link
	}
	return s.groups[g].state
}

// letter returns the input for a value that no check matches at position i.
func (s *freezeSweep) letter(i int) (in int32) {
	if s.forgetIfLarge() {
		s.idleLetters = 0
	}
	for symbol, truth := range s.leafTruths {
		if truth.At(i) {
			in = s.with(in, symbol)
		}
	}
	return in
}

// advance moves a node's groups, and merges those that meet. It reports whether any changed its state.
func (s *freezeSweep) advance(n *node, in int32) (changed bool) {
	groups := s.groups
	for g := n.first; g != 0; g = groups[g].next {
		state, _ := s.move(groups[g].state, in)
		changed = changed || state != groups[g].state
		groups[g].state = state
	}
	if groups[n.first].next != 0 {
		s.merge(n)
	}
	return changed
}

// advanceRoot skips the letters that are known to leave the root as it is, as most events do.
func (s *freezeSweep) advanceRoot(letter int32) {
	bit := uint64(1) << uint32(letter)
	if s.idleLetters&bit != 0 {
		return
	}
	s.idleLetters |= bit
	if s.advance(&s.root, letter) {
		s.idleLetters = 0
	}
}

func (s *freezeSweep) merge(n *node) {
	for len(s.byState) < len(s.states) {
		s.byState = append(s.byState, 0)
	}
	for link := &n.first; *link != 0; {
		g := &s.groups[*link]
		other := s.byState[g.state]
		if other == 0 {
			s.byState[g.state], link = *link, &g.next
			continue
		}
		if *link == n.unseen {
			n.unseen = other
		}
		g.state, g.link, *link = merged, other, g.next
	}
	for g := n.first; g != 0; g = s.groups[g].next {
		s.byState[s.groups[g].state] = 0
	}
}

// find returns the node's group in that state, or 0.
func (s *freezeSweep) find(n *node, state int32) int32 {
	g := n.first
	for g != 0 && s.groups[g].state != state {
		g = s.groups[g].next
	}
	return g
}

// join returns the group of a touched node, or of the root, for a state.
func (s *freezeSweep) join(t *trieVisit, state int32) int32 {
	n := &s.root
	if t != nil {
		n = t.node
	}
	if g := s.find(n, state); g != 0 {
		return g
	}
	if t == nil {
		s.idleLetters = 0
		return s.newGroup(n, state, 0)
	}
	return s.newGroup(n, state, s.join(t.parent, state))
}

// positionsPerPoll make looking at the context, which takes a lock, cost nothing.
const positionsPerPoll = 4096

// interrupted polls for cancellation now and then.
func (s *freezeSweep) interrupted(i int) bool {
	return i%positionsPerPoll == positionsPerPoll-1 && s.ctx.Err() != nil
}
