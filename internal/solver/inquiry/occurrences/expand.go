package occurrences

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// positionsFor returns those that can matter to a quantifier.
func (f *Finder) positionsFor(n *firstorder.Predicate) (positions []ground.Position) {
	if len(n.Events) == 0 {
		return f.all
	}
	for _, event := range n.Events {
		positions = append(positions, f.byEvent[event]...)
	}
	return positions
}

func (f *Finder) instantiate(i instance) {
	if f.instances[i] == nil {
		step := ground.Step{Rule: ground.Instance, From: i.quantifier.Formula, At: i.at, Fact: i.quantifier.At(i.at)}
		f.Take(&step, sat.True)
		f.instances[i] = f.Node(step.Fact)
		f.expandNamed(f.instances[i])
	}
}

func (f *Finder) expand(n *ground.Node) {
	if _, done := f.expansions[n]; done {
		return
	}
	clause := []sat.Lit{n.Lit.Not()}
	var bodies []*ground.Node
	for _, p := range f.positionsFor(n.Predicate) {
		body := f.Node(n.At(p))
		bodies = append(bodies, body)
		if body.Lit != sat.False {
			witness := f.NewLit()
			f.Add(witness.Not(), f.Present(p))
			f.Add(witness.Not(), body.Lit)
			clause = append(clause, witness)
		}
	}
	f.Add(clause...)
	f.expansions[n] = bodies
	for _, body := range bodies {
		f.expandNamed(body)
	}
}

// expandNamed expands at once the quantifiers in a formula that name their events, as that takes little and saves rounds.
func (f *Finder) expandNamed(n *ground.Node) {
	const deepest, mostEvents = 3, 3 // the instances multiply with each level
	switch {
	case !n.IsQuantifier():
		for _, part := range n.Parts {
			f.expandNamed(part)
		}
	case len(n.Events) == 0 || len(n.Events) > mostEvents || n.Depth > deepest:
	case n.Kind == firstorder.Exists:
		f.expand(n)
	default:
		for _, p := range f.positionsFor(n.Predicate) {
			f.instantiate(instance{n, p})
		}
	}
}

// share is whether a position adds to an aggregate.
type share struct {
	at                 ground.Position
	isCounted          sat.Lit
	counted, uncounted *ground.Node
}

// define makes an aggregate the sum of what each position adds to it.
func (f *Finder) define(t firstorder.Term) {
	if _, done := f.shares[t]; done {
		return
	}
	b := f.Builder
	counts := func(v firstorder.Variable) firstorder.Formula { return b.And(b.Reaches(t, v), t.Counts(v)) }
	shares, positions, lits := []share{}, slices.Clone(f.positionsFor(b.Exists(0, counts).Predicate)), []sat.Lit{}
	for _, p := range positions {
		s := share{p, f.NewLit(), f.Node(counts(p)), f.Node(b.Not(counts(p)))}
		f.Add(s.isCounted.Not(), f.Present(p))
		f.Add(s.isCounted.Not(), s.counted.Lit)
		f.Add(f.Present(p).Not(), s.uncounted.Lit, s.isCounted)
		shares, lits = append(shares, s), append(lits, s.isCounted)
	}
	f.AddUp(t, positions, lits)
	f.shares[t] = shares
}
