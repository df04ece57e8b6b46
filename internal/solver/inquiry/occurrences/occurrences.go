// Package occurrences answers many questions about one large specification with one incremental solver.
//
// Its positions are the first few occurrences of each event, each of which may be present or not. A rule that names
// its events so has only a few instances, which serve every question, and so does all that the solver learns.
// A question assumes the literals of its rules. As in instantiation, a quantifier is expanded only when a model breaks it.
package occurrences

import (
	"context"
	"math"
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
	sorts   ground.Sorts
	events  []*firstorder.Attribute                     // by position
	byEvent map[*firstorder.Attribute][]ground.Position // in order
	all     []ground.Position
	rules   map[logic.Digest]*ground.Node // nil for one that it cannot take

	instances  map[instance]*ground.Node
	expansions map[*ground.Node][]*ground.Node // of a "there is": its body at each position that may do
	shares     map[firstorder.Term][]share     // of an aggregate
	mostNodes  int
	isSpoilt   bool
}

type instance struct {
	quantifier *ground.Node
	at         ground.Position
}

// New returns a finder that is fastest on some rules, and on those that compare numbers as these do.
// It stops for good once it has outgrown its memory, in bytes.
func New(vocabulary *logic.Vocabulary, occurrences int, typical []*logic.Formula, memory int) *Finder {
	const bytesPerNode = 600 // with its atoms and clauses, and what the collector leaves
	if len(vocabulary.Events)*occurrences >= math.MaxInt16 {
		return &Finder{isSpoilt: true}
	}
	meter := budget.Unlimited()
	// Its traces have every value.
	b := firstorder.NewBuilder(logic.NewVocabulary(vocabulary.Events, vocabulary.Flags, vocabulary.Order), meter)
	if clock := vocabulary.Order.Clock; clock != "" {
		b.Declared(clock)
	}
	f := &Finder{
		meter: meter, mostNodes: memory / bytesPerNode,
		byEvent: map[*firstorder.Attribute][]ground.Position{}, rules: map[logic.Digest]*ground.Node{},
		instances: map[instance]*ground.Node{}, expansions: map[*ground.Node][]*ground.Node{}, shares: map[firstorder.Term][]share{},
	}
	var translated []firstorder.Formula
	for _, formula := range typical {
		if own := translate(b, formula); own.Predicate != nil {
			translated = append(translated, own)
		}
	}
	f.sorts = ground.SortsOf(translated)
	f.Solver = ground.New(b, f.sorts, meter)
	f.Apart, f.NeedsOnly = true, true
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

// translate returns no predicate for a formula that is too large, or has a pattern, a set or `has`.
func translate(b *firstorder.Builder, formula *logic.Formula) firstorder.Formula {
	needsMore := func(f *logic.Formula) bool { return f.Op.TakesPattern() || f.Op.IsAboutSets() || f.Op == logic.OpHas }
	if logic.Contains(formula, needsMore) {
		return firstorder.Formula{}
	}
	defer instantiation.GiveUpOnLimits()
	return b.Translate(formula)
}

// rule returns nil for a formula that it cannot take.
func (f *Finder) rule(formula *logic.Formula) *ground.Node {
	n, known := f.rules[formula.Digest]
	if known {
		return n
	}
	if translated := translate(f.Builder, formula); translated.Predicate != nil && f.sorts.Allow(translated) {
		n = f.Node(translated)
	}
	f.rules[formula.Digest] = n
	return n
}

// Find returns a trace that satisfies some formulas, as far as it can take them. If it shows that there is none
// within its bound, it returns those that are to blame. If it runs out of conflicts, it returns neither.
func (f *Finder) Find(ctx context.Context, formulas []*logic.Formula, conflicts int) (trace logic.Trace, blamed []*logic.Formula) {
	if f.isSpoilt {
		return nil, nil
	}
	// It stays so if a limit is met, which leaves the solver in the middle of a step.
	f.isSpoilt = true
	defer instantiation.GiveUpOnLimits()
	trace, blamed = f.find(ctx, formulas, conflicts)
	f.isSpoilt = f.Nodes() > f.mostNodes
	return trace, blamed
}

func (f *Finder) find(ctx context.Context, formulas []*logic.Formula, conflicts int) (trace logic.Trace, blamed []*logic.Formula) {
	var roots []*ground.Node
	var goal []firstorder.Formula
	var assumed []sat.Lit
	for _, formula := range formulas {
		if n := f.rule(formula); n != nil {
			roots, goal, assumed = append(roots, n), append(goal, n.Formula), append(assumed, n.Lit)
		}
	}
	gate := budget.Gate(ctx)
	goOn := func() bool {
		conflicts--
		gate()
		return conflicts > 0 && ctx.Err() == nil && f.Nodes() <= f.mostNodes
	}
	for goOn() {
		switch f.SolveWhile(goOn, assumed...) {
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
		if len(c.broken)+len(c.lacking)+len(c.undefined) == 0 {
			return instantiation.Spell(f.Builder, c.trace, goal, f.meter), nil
		}
		for _, i := range c.broken {
			f.instantiate(i)
		}
		for _, n := range c.lacking {
			f.expand(n)
		}
		for _, t := range c.undefined {
			f.define(t)
		}
	}
	return nil, nil
}
