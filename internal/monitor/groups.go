package monitor

import (
	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// run follows one automaton for all stored values at once. An event concerns only its own values, and
// all others in one state move alike, so it moves groups of values and never each of them.
type run struct {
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

func (r *run) newGroup(n *node, state, link int32) int32 {
	r.groups = alloc.Push(r.groups, group{state, link, n.first})
	n.first = int32(len(r.groups) - 1)
	return n.first
}

func (r *run) stateOf(g int32) int32 {
	for r.groups[g].state == merged {
		if target := r.groups[g].link; r.groups[target].state == merged {
			r.groups[g].link = r.groups[target].link
		}
		g = r.groups[g].link
	}
	return r.groups[g].state
}

// letter returns the input for a value that no check matches at position i.
func (r *run) letter(i int) (in int32) {
	if r.forgetIfLarge() {
		r.idleLetters = 0
	}
	for symbol, truth := range r.leafTruths {
		if truth.At(i) {
			in = r.with(in, symbol)
		}
	}
	return in
}

// advance moves a node's groups, and merges those that meet. It reports whether any changed its state.
func (r *run) advance(n *node, in int32) (changed bool) {
	groups := r.groups
	for g := n.first; g != 0; g = groups[g].next {
		state, _ := r.move(groups[g].state, in)
		changed = changed || state != groups[g].state
		groups[g].state = state
	}
	if groups[n.first].next != 0 {
		r.merge(n)
	}
	return changed
}

// advanceRoot skips the letters that are known to leave the root as it is, as most events do.
func (r *run) advanceRoot(letter int32) {
	bit := uint64(1) << uint32(letter)
	if r.idleLetters&bit != 0 {
		return
	}
	r.idleLetters |= bit
	if r.advance(&r.root, letter) {
		r.idleLetters = 0
	}
}

func (r *run) merge(n *node) {
	for len(r.byState) < len(r.states) {
		r.byState = append(r.byState, 0)
	}
	for link := &n.first; *link != 0; {
		g := &r.groups[*link]
		other := r.byState[g.state]
		if other == 0 {
			r.byState[g.state], link = *link, &g.next
			continue
		}
		if *link == n.unseen {
			n.unseen = other
		}
		g.state, g.link, *link = merged, other, g.next
	}
	for g := n.first; g != 0; g = r.groups[g].next {
		r.byState[r.groups[g].state] = 0
	}
}

// find returns the node's group in that state, or 0.
func (r *run) find(n *node, state int32) int32 {
	g := n.first
	for g != 0 && r.groups[g].state != state {
		g = r.groups[g].next
	}
	return g
}

// join returns the group of a touched node, or of the root, for a state.
func (r *run) join(t *touch, state int32) int32 {
	n := &r.root
	if t != nil {
		n = t.node
	}
	if g := r.find(n, state); g != 0 {
		return g
	}
	if t == nil {
		r.idleLetters = 0
		return r.newGroup(n, state, 0)
	}
	return r.newGroup(n, state, r.join(t.parent, state))
}

// positionsPerPoll make looking at the context, which takes a lock, cost nothing.
const positionsPerPoll = 4096

// interrupted polls for cancellation now and then.
func (r *run) interrupted(i int) bool {
	return i%positionsPerPoll == positionsPerPoll-1 && r.ctx.Err() != nil
}
