package instantiation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
)

// Induction comes from the trace being finite. A claim that is broken has a first violation. And where each event
// needs another of its kind, there is a first or a last one, which has no other to lean on.

// takeNearest makes the witness of a supposed violation the nearest one, so that the claim holds up to it.
func (s *search) takeNearest(witness *step) {
	if witness.From.Looks == 0 || !s.uses(ground.Nearest) {
		return
	}
	b, looks := s.Builder, witness.From.Looks
	noneNearer := b.ForAll(-looks, func(v variable) formula {
		return b.Not(b.And(b.Towards(looks, v, witness.At, true), witness.From.At(v)))
	})
	s.take(&step{Step: ground.Step{Rule: ground.Nearest, From: witness.From, At: witness.At, Fact: noneNearer}})
}

// extreme is the farthest position that is like a sample, in the direction in which the sample's quantifier looks.
type extreme struct {
	sample ground.Position
	keys   []*firstorder.Attribute // in which it agrees with the sample
	fence  ground.Position         // that it stays on this side of, or absent
}

// proposeExtremes reports whether it has new laws for a "there is" that recurs in its own ancestry.
func (c *candidate) proposeExtremes(f formula, distance int) (proposed bool) {
	sample := c.ancestorFrom(f)
	if sample == absent || f.Looks == 0 {
		return false
	}
	keys := keysOf(f)
	wanted := []extreme{{sample, keys, absent}, {sample, nil, absent}, {sample, keys, c.fenceFor(sample, keys)}}
	for _, e := range wanted {
		if slices.ContainsFunc(c.extremes, func(other *extreme) bool { return c.isCovered(e, *other) }) {
			continue
		}
		if law := c.proposeLaw(distance, ground.Extreme, c.extremeLaw(e)); law != nil {
			law.extreme, c.extremes, proposed = &e, append(c.extremes, &e), true
		}
	}
	for _, p := range c.ancestors(f) {
		proposed = c.proposeOutermost(p, f.Looks, distance) || proposed
	}
	return proposed
}

// proposeOutermost is for a chain that may lead from a supposed violation to one beyond the range of the claim, as from a
// proposal to an earlier one. It names the farthest position whose values compare as the violation's do, wherever that is.
func (c *candidate) proposeOutermost(violation ground.Position, looks logic.Direction, distance int) bool {
	quantifier := c.origins[violation].quantifier
	isOrder := func(f formula) bool {
		return f.Kind == firstorder.Before || f.Depth > 0 || f.Kind == firstorder.Linear && f.Terms[0].Attribute == c.Builder.Clock()
	}
	isLike := func(v variable) formula {
		return c.Builder.And(slices.DeleteFunc(quantifier.At(v).Members(firstorder.And), isOrder)...)
	}
	isKey := func(f formula) bool { return f.Arity < 2 || f.Equated() != nil }
	if !c.origins[violation].supposed || !slices.ContainsFunc(isLike(violation).Members(firstorder.And), func(f formula) bool { return !isKey(f) }) {
		return false
	}
	return c.proposeLaw(distance, ground.Extreme, farthestLaw(c.Builder, looks, violation, isLike)) != nil
}

// ancestors returns the positions that a quantifier's arguments go back to, with those, the nearest first.
func (s *search) ancestors(f formula) []ground.Position {
	const mostAncestors = 16 // a longer circle of rules is not found
	found := slices.Clone(f.Variables())
	for i := 0; i < len(found) && len(found) < mostAncestors; i++ {
		for _, parent := range s.origins[found[i]].quantifier.Variables() {
			found = withNew(found, parent)
		}
	}
	s.meter.Spend(5 * len(found))
	return found
}

// ancestorFrom returns the nearest ancestor that was made for the same predicate.
func (s *search) ancestorFrom(f formula) ground.Position {
	for _, p := range s.ancestors(f) {
		if s.origins[p].quantifier.Predicate == f.Predicate {
			return p
		}
	}
	return absent
}

// fenceFor returns the next position beyond a sample that is no part of its chain. The chain may be caught on this side of it.
func (c *candidate) fenceFor(sample ground.Position, keys []*firstorder.Attribute) ground.Position {
	own := c.origins[sample]
	onwards := variable(own.quantifier.Looks)
	for index := c.index[sample] + onwards; index >= 0 && int(index) < len(c.groups); index += onwards {
		for _, p := range c.groups[index] {
			other := c.origins[p]
			isOlder := other.generation < own.generation
			if other.quantifier.Named {
				// The chain's own extreme cannot catch it.
				isOlder = !c.trace.Holds(c.onTrace(c.isLike(extreme{sample, keys, absent}, p)))
			}
			if isOlder && other.quantifier.Predicate != own.quantifier.Predicate && !other.fenced {
				return p
			}
		}
	}
	return absent
}

// isCovered reports whether the candidate already has an extreme, b, that is the same as a.
func (c *candidate) isCovered(a, b extreme) bool {
	differs := func(key *firstorder.Attribute) bool { return !c.trace.Agree(key, c.index[a.sample], c.index[b.sample]) }
	sameFence := a.fence == b.fence || a.fence != absent && b.fence != absent && c.index[a.fence] == c.index[b.fence]
	return sameFence && c.origins[a.sample].quantifier.Predicate == c.origins[b.sample].quantifier.Predicate &&
		slices.Equal(a.keys, b.keys) && !slices.ContainsFunc(a.keys, differs) && c.trace.Holds(c.onTrace(c.isLike(b, b.sample)))
}

// keysOf returns the attributes in which the witness of a quantifier must equal another position.
func keysOf(f formula) (keys []*firstorder.Attribute) {
	bound := variable(f.Arity)
	for _, part := range f.Parts[0].Members(firstorder.And) {
		for _, cell := range part.Equated() {
			if cell.At == bound && !slices.Contains(keys, cell.Attribute) {
				keys = append(keys, cell.Attribute)
			}
		}
	}
	return keys
}

// isLike says that a position has the sample's keys, and all that the sample's quantifier asks of a position alone.
func (s *search) isLike(e extreme, v variable) formula {
	b, quantifier := s.Builder, s.origins[e.sample].quantifier
	conditions := []formula{b.IsAnyOf(v, quantifier.Events)}
	args := firstorder.Arguments{}
	args[quantifier.Arity] = v
	for _, part := range quantifier.Parts[0].Members(firstorder.And) {
		if part.Arity == 1 && int(part.Args[0]) == quantifier.Arity {
			conditions = append(conditions, part.Under(&args))
		}
	}
	for _, key := range e.keys {
		conditions = append(conditions, b.Agree(key, v, e.sample))
	}
	if e.fence != absent {
		conditions = append(conditions, b.Towards(quantifier.Looks, v, e.fence, true))
	}
	return b.And(conditions...)
}

func (s *search) extremeLaw(e extreme) formula {
	return farthestLaw(s.Builder, s.origins[e.sample].quantifier.Looks, e.sample, func(v variable) formula { return s.isLike(e, v) })
}

// farthestLaw says that if a sample is of a kind, some position is the farthest of that kind in a direction.
func farthestLaw(b *firstorder.Builder, looks logic.Direction, sample ground.Position, isLike firstorder.Body) formula {
	return b.Or(b.Not(isLike(sample)), b.Name(0, func(farthest variable) formula {
		noneBeyond := b.ForAll(looks, func(v variable) formula { return b.Not(b.And(b.Towards(looks, farthest, v, true), isLike(v))) })
		return b.And(b.Towards(looks, sample, farthest, false), isLike(farthest), noneBeyond)
	}))
}
