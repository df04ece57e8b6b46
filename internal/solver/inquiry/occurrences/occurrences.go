// Package occurrences answers many questions about one large specification with one incremental solver.
//
// Its positions are the first few occurrences of each event, each of which may be present or not. A rule that names
// its events so has only a few instances, which serve every question, and so does all that the solver learns.
// A question assumes the literals of its rules. As in instantiation, a quantifier is expanded only when a model breaks it.
package occurrences

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Finder looks for traces in which no event occurs more than so many times.
type Finder struct {
	*ground.Solver
	meter   *budget.Meter
	events  []*firstorder.Attribute                     // by position
	byEvent map[*firstorder.Attribute][]ground.Position // in order
	all     []ground.Position
	rules   map[logic.Digest]*ground.Node // nil for one that it cannot take

	instances  map[instance]*ground.Node
	expansions map[*ground.Node][]*ground.Node // of a "there is": its body at each position that may do
}

type instance struct {
	quantifier *ground.Node
	at         ground.Position
}

// New returns a finder that knows no rule yet.
func New(vocabulary *logic.Vocabulary, occurrences int) *Finder {
	meter := budget.Unlimited()
	b := firstorder.NewBuilder(vocabulary, meter)
	if clock := vocabulary.Order.Clock; clock != "" {
		b.Declared(clock)
	}
	f := &Finder{
		Solver: ground.New(b, ground.Sorts{}, meter), meter: meter,
		byEvent: map[*firstorder.Attribute][]ground.Position{}, rules: map[logic.Digest]*ground.Node{},
		instances: map[instance]*ground.Node{}, expansions: map[*ground.Node][]*ground.Node{},
	}
	f.Apart = true
	var firsts []sat.Lit
	for _, name := range vocabulary.Events {
		event := b.Attribute(firstorder.EventConstant, name)
		for n := range occurrences {
			p := f.NewPosition(event)
			f.events, f.all, f.byEvent[event] = append(f.events, event), append(f.all, p), append(f.byEvent[event], p)
			if n == 0 {
				firsts = append(firsts, f.Present(p))
				continue
			}
			f.Add(f.Present(p).Not(), f.Present(p-1))
			for _, earlier := range f.byEvent[event][:n] {
				f.Add(f.Node(b.Before(earlier, p, true)).Lit)
			}
		}
	}
	f.Add(firsts...)
	return f
}

// rule returns nil for a formula that it cannot take.
func (f *Finder) rule(formula *logic.Formula) (n *ground.Node) {
	n, known := f.rules[formula.Digest]
	if known {
		return n
	}
	defer func() { f.rules[formula.Digest] = n }()
	defer instantiation.GiveUpOnLimits()
	translated := f.Builder.Translate(formula)
	if translated.Aggregates {
		return nil
	}
	return f.Node(translated)
}

// Find returns a trace that satisfies some formulas, as far as it can take them. If it shows that there is none
// within its bound, it returns those that are to blame. If it runs out of conflicts, it returns neither.
func (f *Finder) Find(ctx context.Context, formulas []*logic.Formula, conflicts int) (trace logic.Trace, blamed []*logic.Formula) {
	var roots []*ground.Node
	var goal []firstorder.Formula
	var assumed []sat.Lit
	for _, formula := range formulas {
		if n := f.rule(formula); n != nil {
			roots, goal, assumed = append(roots, n), append(goal, n.Formula), append(assumed, n.Lit)
		}
	}
	for limit := f.Conflicts + conflicts; ctx.Err() == nil; {
		switch f.SolveWithin(limit-f.Conflicts, assumed...) {
		case sat.Unknown:
			return nil, nil
		case sat.Unsat:
			return nil, slices.DeleteFunc(slices.Clone(formulas), func(formula *logic.Formula) bool {
				return f.rule(formula) == nil || !f.InCore(f.rule(formula).Lit)
			})
		case sat.Sat:
		}
		c := f.newCandidate()
		for _, n := range roots {
			c.refine(n)
		}
		if len(c.broken)+len(c.lacking) == 0 {
			return instantiation.Spell(f.Builder, c.trace, goal, f.meter), nil
		}
		for _, i := range c.broken {
			f.instantiate(i)
		}
		for _, n := range c.lacking {
			f.expand(n)
		}
	}
	return nil, nil
}

// positionsFor returns those that can matter to a quantifier.
func (f *Finder) positionsFor(n *ground.Node) (positions []ground.Position) {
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
	for _, p := range f.positionsFor(n) {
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
	switch {
	case !n.IsQuantifier():
		for _, part := range n.Parts {
			f.expandNamed(part)
		}
	case len(n.Events) == 0 || n.Depth > 3:
	case n.Kind == firstorder.Exists:
		f.expand(n)
	default:
		for _, p := range f.positionsFor(n) {
			f.instantiate(instance{n, p})
		}
	}
}

// candidate is the trace of the positions that are present in a model.
type candidate struct {
	*Finder
	trace     *firstorder.Structure
	positions []ground.Position     // by index in the trace
	index     []firstorder.Variable // by position

	broken  []instance
	lacking []*ground.Node
}

func (f *Finder) newCandidate() *candidate {
	c := &candidate{Finder: f, index: make([]firstorder.Variable, len(f.all))}
	present := slices.DeleteFunc(slices.Clone(f.all), func(p ground.Position) bool { return !f.Value(f.Present(p)) })
	var events []*firstorder.Attribute
	for index, group := range f.Arrange(present) {
		c.index[group[0]] = firstorder.Variable(index)
		c.positions, events = append(c.positions, group[0]), append(events, f.events[group[0]])
	}
	c.trace = f.Structure(c.positions, events)
	return c
}

func (c *candidate) onTrace(f firstorder.Formula) firstorder.Formula {
	for i, p := range f.Variables() {
		f.Args[i] = c.index[p]
	}
	return f
}

// refine finds out why the trace breaks a formula that the model makes true, if it does.
func (c *candidate) refine(n *ground.Node) {
	f := c.onTrace(n.Formula)
	if c.trace.Holds(f) {
		return
	}
	switch n.Kind {
	case firstorder.And:
		for _, part := range n.Parts {
			c.refine(part)
		}
	case firstorder.Or:
		c.refine(n.Parts[slices.IndexFunc(n.Parts, func(part *ground.Node) bool { return c.Value(part.Lit) })])
	case firstorder.ForAll:
		for _, index := range c.trace.Range(n.Predicate) {
			if i := (instance{n, c.positions[index]}); c.instances[i] != nil {
				c.refine(c.instances[i])
			} else if !c.trace.Holds(f.At(index)) {
				c.broken = append(c.broken, i)
			}
		}
	case firstorder.Exists:
		c.refineWitness(n)
	default:
		panic("a model breaks an atom that it makes true")
	}
}

func (c *candidate) refineWitness(n *ground.Node) {
	bodies, isExpanded := c.expansions[n]
	if !isExpanded {
		c.lacking = append(c.lacking, n)
		return
	}
	for i, p := range c.positionsFor(n) {
		if c.Value(c.Present(p)) && c.Value(bodies[i].Lit) {
			c.refine(bodies[i])
			return
		}
	}
}
