// Package ground gives formulas about particular positions to the SAT solver and its theories. A quantified part is
// a literal without a meaning, until a [Step] says something about it.
package ground

import (
	"cmp"
	"errors"
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/sat"
	"github.com/fltl-lang/fltl/internal/solver/smt"
)

// Position names an event of the trace that is sought. Two positions may turn out to be the same event.
type Position = firstorder.Variable

// ErrTooLong is what NewPosition panics with if it has no number left.
var ErrTooLong = errors.New("too many positions")

// Node is a formula with its literal, which implies it.
type Node struct {
	firstorder.Formula
	Index int32 // among the nodes of its solver
	Lit   sat.Lit
	Parts []*Node // of a junction: the simplest first
}

type position struct {
	rank    smt.Rank
	present sat.Lit
	event   *firstorder.Attribute // if it can have no other
	cells   []int32               // by attribute: its variable in a theory plus 1, or 0
}

// Solver holds positions, and formulas about them.
type Solver struct {
	*smt.Solver
	Builder *firstorder.Builder
	// Apart says that no two positions are the same event.
	Apart bool

	meter      *budget.Meter
	sorts      Sorts
	clock      *firstorder.Attribute
	positions  []position
	constants  map[*firstorder.Attribute]smt.Text
	constantOf map[smt.Text]*firstorder.Attribute
	nodes      map[firstorder.Formula]*Node
	aggregates map[firstorder.Term]smt.Real
	timed      map[sat.Lit]bool
}

// New returns a solver without positions. If the builder's formulas are to read the clock, one must have done so by now.
func New(b *firstorder.Builder, sorts Sorts, meter *budget.Meter) *Solver {
	return &Solver{
		Solver:     smt.New(meter, max(1, sorts.grid)),
		Builder:    b,
		meter:      meter,
		sorts:      sorts,
		clock:      b.Clock(),
		constants:  map[*firstorder.Attribute]smt.Text{},
		constantOf: map[smt.Text]*firstorder.Attribute{},
		nodes:      map[firstorder.Formula]*Node{},
		aggregates: map[firstorder.Term]smt.Real{},
		timed:      map[sat.Lit]bool{},
	}
}

// NewPosition returns a position. If it is given an event, it is present only with that event.
func (s *Solver) NewPosition(event *firstorder.Attribute) Position {
	if len(s.positions) == math.MaxInt16 {
		panic(ErrTooLong)
	}
	const bytesPerPosition = 200
	s.meter.Hold(bytesPerPosition * len(s.Builder.Attributes))
	s.positions = append(s.positions, position{rank: s.NewRank(), present: s.NewLit(), event: event})
	return Position(len(s.positions) - 1)
}

// Present returns the literal without which nothing is said of a position.
func (s *Solver) Present(p Position) sat.Lit { return s.positions[p].present }

// Nodes returns how many there are.
func (s *Solver) Nodes() int { return len(s.nodes) }

// Node returns that of a formula whose arguments are positions.
func (s *Solver) Node(f firstorder.Formula) *Node {
	s.meter.Spend(6)
	n := s.nodes[f]
	if n != nil {
		return n
	}
	const bytesPerNode = 160
	s.meter.Hold(bytesPerNode)
	s.meter.Spend(30)
	n = &Node{Formula: f}
	switch f.Kind {
	case firstorder.And, firstorder.Or:
		s.junction(n)
	case firstorder.ForAll, firstorder.Exists:
		n.Lit = s.NewLit()
		if opposite := s.nodes[s.Builder.Not(f)]; opposite != nil {
			s.Add(n.Lit.Not(), opposite.Lit.Not())
		}
	case firstorder.Before:
		n.Lit = s.before(f.Args[0], f.Args[1], f.Strict)
	case firstorder.Same:
		n.Lit = s.Same(s.text(f.Left, f.Args[0]), s.text(f.Right, f.Args[1]), f.Differ)
	case firstorder.Linear:
		n.Lit = s.linear(f)
	}
	n.Index = int32(len(s.nodes))
	s.nodes[f] = n
	return n
}

// burden orders the options of a disjunction: the solver tries the first first, and a new position costs most.
func burden(p *firstorder.Predicate) int {
	switch {
	case p.Demands:
		return 2
	case p.Depth > 0:
		return 1
	}
	return 0
}

func (s *Solver) junction(n *Node) {
	isOr := n.Kind == firstorder.Or
	absorbing := sat.False
	if isOr {
		absorbing = sat.True
	}
	parts := n.Members(n.Kind)
	slices.SortStableFunc(parts, func(a, b firstorder.Formula) int { return cmp.Compare(burden(a.Predicate), burden(b.Predicate)) })
	var lits []sat.Lit
	for _, f := range parts {
		part := s.Node(f)
		if part.Lit == absorbing {
			n.Lit, n.Parts = absorbing, nil
			return
		}
		if part.Lit != absorbing.Not() {
			n.Parts, lits = append(n.Parts, part), append(lits, part.Lit)
		}
	}
	n.Lit = s.gate(isOr, lits...)
}

// gate returns a literal that implies all the inputs, or one of them.
func (s *Solver) gate(isOr bool, inputs ...sat.Lit) sat.Lit {
	switch {
	case len(inputs) == 1:
		return inputs[0]
	case len(inputs) == 0 && isOr:
		return sat.False
	case len(inputs) == 0:
		return sat.True
	}
	output := s.NewLit()
	if isOr {
		s.Add(append([]sat.Lit{output.Not()}, inputs...)...)
		return output
	}
	for _, input := range inputs {
		s.Add(output.Not(), input)
	}
	return output
}
