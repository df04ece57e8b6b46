// Package abstraction proves that a formula of the extended language has no model, by following a few
// positions exactly and weakening all else to LTL on finite traces.
//
// A followed position has a constant for each of its values, and each comparison with constants is a
// flag. A named event is instantiated at what is known of it in terms of the constants, and whatever
// else it is compared with becomes true. Every step only weakens, so if the result has no model, then
// neither has the formula. A model of the result is given values and tried: each rule that it breaks
// shows what to instantiate, or which position to follow next.
package abstraction

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logic/fragment"
)

// Decider answers a formula without data: with a model, or that there is none, or with neither.
type Decider func(vocabulary *logic.Vocabulary, f *logic.Formula) (model logic.Trace, refuted bool)

type abstraction struct {
	ctx        context.Context
	meter      *budget.Meter
	vocabulary *logic.Vocabulary
	*points
	atoms       *atoms
	rules       []*rule
	definitions []*logic.Formula // of followed positions
	followed    map[logic.Digest]int
}

// HasData reports whether a normal form compares anything.
func HasData(f *logic.Formula) (found bool) {
	logic.Visit(f, func(g *logic.Formula) bool {
		found = found || g.Op.IsComparison()
		return g.Wide
	})
	return found
}

// Refute takes a normal form without freezes and bounds. Where it cannot refute that, it may come upon a trace that is worth trying.
func Refute(
	ctx context.Context,
	vocabulary *logic.Vocabulary,
	f *logic.Formula,
	meter *budget.Meter,
	decide Decider,
) (refuted bool, candidate logic.Trace) {
	f = withoutAggregates(vocabulary.Order, f)
	r := &abstraction{ctx: ctx, meter: meter, vocabulary: vocabulary, points: newPoints(vocabulary.Order, f), followed: map[logic.Digest]int{}}
	r.atoms = newAtoms(r.points)
	for _, conjunct := range conjuncts(r.skolemise(f)) {
		r.rules = append(r.rules, &rule{formula: conjunct, instances: instances{}})
	}
	for {
		model, refuted := decide(r.weakened())
		if model == nil {
			return refuted, nil
		}
		trace, progress := r.atoms.withValues(vocabulary, model, meter)
		if trace == nil && progress {
			continue
		}
		if trace == nil {
			return false, nil
		}
		t := r.newTrial(trace)
		if len(t.broken) == 0 {
			return false, r.withoutConstants(trace)
		}
		if !r.instantiate(t) && !r.follow(t) {
			return false, nil
		}
	}
}

func conjuncts(f *logic.Formula) (parts []*logic.Formula) {
	for _, conjunct := range logic.Conjuncts(f) {
		if conjunct.Op != logic.OpAlways {
			parts = append(parts, conjunct)
			continue
		}
		for _, inner := range logic.Conjuncts(conjunct.Args[0]) {
			parts = append(parts, logic.Always(inner))
		}
	}
	return parts
}

// weakened returns all that is known so far, in flags.
func (r *abstraction) weakened() (*logic.Vocabulary, *logic.Formula) {
	parts := r.definitions
	for _, rule := range r.rules {
		if rule.lemma != nil {
			parts = append(slices.Clip(parts), rule.lemma)
		}
	}
	var pasts fragment.Pasts
	f := pasts.Without(r.atoms.flagged(logic.And(parts...)))
	laws := r.atoms.laws(r.meter)
	flags := slices.Concat(r.vocabulary.Flags, r.atoms.flags(), pasts.Flags)
	return logic.NewVocabulary(r.vocabulary.Events, flags, logic.NewOrder()), logic.And(slices.Concat([]*logic.Formula{f}, pasts.Laws, laws)...)
}
