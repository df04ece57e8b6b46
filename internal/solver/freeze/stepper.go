package freeze

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/forest"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// state is what a position still owes: a tree whose nodes are stored values, labelled with the terms
// that must hold under them. The root holds the terms without free checks.
type state struct {
	tree   *forest.Tree
	values []int32 // of the nodes, in preorder; nil where only the shape matters
}

// stepper asks one incremental SAT solver for the successors of states.
type stepper struct {
	encode.Circuit
	encode.Position
	*Problem
	table *forest.Table

	root        *holder
	current     []*holder // by place number
	same        [][]sat.Lit
	exclusive   []encode.AtMostOne // by place number: a place has one value
	obligations []obligation
	standing    sat.Lit // the invariant

	loaded
	breakSymmetry bool
	lastValue     int32
	visit         int32
}

// holder is something that a stored path can end in: the root, a slot for a node of the loaded
// state, or the value that a place has at this position.
type holder struct {
	parent    *holder
	rank      int
	place     *place
	now, next map[*term]sat.Lit
	slot
	sort      int32
	successor *nextNode // the node of the next state that it stands for
	own       *nextNode // memory for it
}

// obligation is a term that the next position must satisfy under a stored path.
type obligation struct {
	term   *term
	holder *holder
	lit    sat.Lit
}

func newStepper(p *Problem, meter *budget.Meter) *stepper {
	s := &stepper{Circuit: encode.NewCircuit(meter), Problem: p, table: forest.NewTable(meter), breakSymmetry: true}
	s.Position = s.NewPosition(&p.Alphabet)
	s.root = s.newHolder(nil)
	s.exclusive = make([]encode.AtMostOne, len(p.used))
	for _, place := range p.used {
		h := s.newHolder(s.currentOf(place.parent))
		h.place, h.sort = place, place.sort.id
		s.current = append(s.current, h)
	}
	s.encodeEqualPlaces()
	s.standing = s.now(p.invariant, s.root)
	s.Add(s.standing)
	return s
}

func (s *stepper) initialState() state {
	labels := make([]int32, len(s.initial))
	for i, t := range s.initial {
		labels[i] = t.id
	}
	return state{s.table.Node(0, labels, nil), []int32{0}}
}

func (s *stepper) newHolder(parent *holder) *holder {
	s.Meter.Hold(600)
	h := &holder{parent: parent, now: map[*term]sat.Lit{}, next: map[*term]sat.Lit{}}
	if parent != nil {
		h.rank = parent.rank + 1
	}
	return h
}

func (s *stepper) currentOf(p *place) *holder {
	if p == nil {
		return s.root
	}
	return s.current[p.number]
}

// cut drops the part of a stored path that a term cannot read.
func (s *stepper) cut(h *holder, t *term) *holder {
	if t.reads == 0 {
		return s.root
	}
	for h.rank > t.reads {
		h = h.parent
	}
	return h
}

func (s *stepper) now(t *term, h *holder) sat.Lit {
	h = s.cut(h, t)
	lit, known := h.now[t]
	if known {
		return lit
	}
	switch {
	case t.op == opLooseCheck:
		lit = sat.True
	case t.op == opFreeze:
		lit = s.now(t.args[0], s.currentOf(t.place))
	case t.op == opCheck && h.place != nil:
		lit = encode.Signed(s.equal(t.place, h.place), t.negated)
	case t.op == opCheck:
		lit = encode.Signed(h.at[t.place.index], t.negated)
	default:
		lit = unfold(&s.Circuit, t, &s.Position,
			func(arg *term) sat.Lit { return s.now(arg, h) },
			func(arg *term) sat.Lit { return s.next(arg, h) })
	}
	// In a relaxation a literal need not imply its term.
	if opposite, ok := h.now[t.negation]; ok && s.Exact {
		s.Exclude(lit, opposite)
	}
	s.Meter.Hold(60)
	h.now[t] = lit
	return lit
}

func (s *stepper) next(t *term, h *holder) sat.Lit {
	h = s.cut(h, t)
	lit, known := h.next[t]
	if known {
		return lit
	}
	switch t.op {
	case opTrue:
		lit = s.More
	case opFalse:
		lit = sat.False
	case opAnd:
		lit = s.All(encodeAll(t.args, func(arg *term) sat.Lit { return s.next(arg, h) })...)
	default:
		lit = s.Fresh()
		s.obligations = append(s.obligations, obligation{t, h, lit})
		s.Gates[lit.Var()] = encode.Gate{Obliges: true, Obligation: int32(len(s.obligations))}
		s.Add(lit.Not(), s.More)
		if opposite, ok := h.next[t.negation]; ok && t.reads == 0 && s.Gates[opposite.Var()].Obligation != 0 {
			s.Exclude(lit, opposite)
		}
	}
	h.next[t] = lit
	return lit
}

// blocker returns a known pattern that embeds in a tree, or nil, and a literal that is assumed
// whenever the pattern applies.
type blocker func(*forest.Tree) (pattern *forest.Tree, guard sat.Lit)

// move is one position of a trace, and the state after it; none if the trace ends there.
type move struct {
	letter letter
	to     state
}

// step finds a move from the loaded state that ends the trace or leads to a state that is not blocked.
// If there is none, core tells which part of the state is to blame.
func (s *stepper) step(blocked blocker, guards ...sat.Lit) (move, bool) {
	for s.solveLoaded(guards...) {
		root := s.readSuccessor()
		if !s.Value(s.More) {
			return move{letter: s.currentLetter()}, true
		}
		pattern, guard := blocked(root.tree)
		if pattern == nil {
			return s.moveTo(root), true
		}
		s.Add(s.excludeEmbedding([]sat.Lit{guard.Not(), s.More.Not()}, pattern, root)...)
	}
	return move{}, false
}

func (s *stepper) solveLoaded(guards ...sat.Lit) bool {
	s.assumptions = append(append(append(s.assumptions[:0], guards...), s.restrictions...), s.labels...)
	return s.Solve(s.assumptions...)
}

func (s *stepper) moveTo(root *nextNode) move {
	return move{s.currentLetter(), state{root.tree, root.appendValues(make([]int32, 0, root.tree.Nodes))}}
}

// finish finds a last position that satisfies the loaded state.
func (s *stepper) finish() (move, bool) { return s.step(nil, s.More.Not()) }
