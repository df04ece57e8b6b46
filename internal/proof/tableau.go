package proof

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/refutation"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// A SAT solver's refutation is no argument that a person follows. So the steps are played again, forwards, as in a
// tableau: apply each step whose quantifier is known, strike out the options that what is known excludes, and split
// into cases only when nothing else is left. The solver serves to say what follows from order, equality and arithmetic.

// fact is an atom, a quantifier or a disjunction that is known on a branch.
type fact struct {
	*ground.Node
	from *deduction
}

// deduction makes facts known: by a step, as the last option of a disjunction, or as a case.
type deduction struct {
	step   *ground.Step
	isCase bool
	parent *fact   // the quantifier of the step, or the disjunction
	uses   []*fact // that exclude the other options
	facts  []*fact
}

// branch is an argument that ends in a contradiction, or in cases that each do.
type branch struct {
	deductions []*deduction
	clash      []*fact
	split      *deduction // its parent is the disjunction, and it has no facts
	cases      []*branch  // each begins with the deduction of its case

	needs map[*fact]bool // all that it rests on, also on the branches that lead to it
}

// splitting says which disjunctions are split. The others are given to the solver as they are.
type splitting uint8

const (
	needfulSplits splitting = iota // those with a quantifier
	allSplits
)

// knowledge is what is known on a branch.
type knowledge struct {
	facts   []*fact // that the solver takes for granted
	open    []*fact // disjunctions
	waiting []*ground.Step
	byNode  map[*ground.Node]*fact
	made    map[ground.Position]*deduction
	taken   []*deduction // since the branch began
}

type tableau struct {
	*ground.Solver
	splits    splitting
	casesLeft int
}

// tableau returns nil if it takes more than so many cases.
func (r argument) tableau(splits splitting, mostCases int, meter *budget.Meter) *branch {
	t := &tableau{Solver: r.NewSolver(meter), splits: splits, casesLeft: mostCases}
	k := &knowledge{byNode: map[*ground.Node]*fact{}, made: map[ground.Position]*deduction{}}
	for i := range r.Steps {
		k.waiting = append(k.waiting, &r.Steps[i])
	}
	return t.refute(k)
}

func (k *knowledge) fork() *knowledge {
	fork := &knowledge{facts: slices.Clone(k.facts), open: slices.Clone(k.open), waiting: slices.Clone(k.waiting)}
	fork.byNode, fork.made = maps.Clone(k.byNode), maps.Clone(k.made)
	return fork
}

// isPlain reports whether a disjunction is about one event's own values, such as which of two events it is.
func isPlain(n *ground.Node) bool { return n.Arity <= 1 && n.Depth == 0 }

// learn adds the conjuncts of a conclusion.
func (k *knowledge) learn(d *deduction, n *ground.Node) {
	if !slices.Contains(k.taken, d) {
		k.taken = append(k.taken, d)
	}
	switch {
	case n.Lit == sat.True, k.byNode[n] != nil:
	case n.Kind == firstorder.And && n.Lit != sat.False, n.Kind == firstorder.Or && len(n.Parts) == 1:
		for _, part := range inWrittenOrder(n) {
			k.learn(d, part)
		}
	default:
		f := &fact{n, d}
		d.facts, k.byNode[n] = append(d.facts, f), f
		if n.Kind == firstorder.Or && n.Lit != sat.False {
			k.open = append(k.open, f)
		}
		if n.Kind != firstorder.Or || n.Lit == sat.False || isPlain(n) {
			k.facts = append(k.facts, f)
		}
	}
}

// inWrittenOrder returns the parts of a junction that are no constants.
func inWrittenOrder(n *ground.Node) (parts []*ground.Node) {
	for _, member := range n.Members(n.Kind) {
		if index := slices.IndexFunc(n.Parts, func(part *ground.Node) bool { return part.Formula == member }); index >= 0 {
			parts = append(parts, n.Parts[index])
		}
	}
	return parts
}

// contradicts reports whether some facts cannot hold together with a literal, and which of them are to blame.
func (t *tableau) contradicts(k *knowledge, facts []*fact, extra sat.Lit) (blamed []*fact, contradicts bool) {
	assumed := []sat.Lit{extra}
	for _, p := range slices.Sorted(maps.Keys(k.made)) {
		assumed = append(assumed, t.Present(p))
	}
	for _, f := range facts {
		assumed = append(assumed, f.Lit)
	}
	if t.Solve(assumed...) {
		return nil, false
	}
	for _, f := range facts {
		if t.InCore(f.Lit) && !slices.ContainsFunc(blamed, func(other *fact) bool { return other.Lit == f.Lit }) {
			blamed = append(blamed, f)
		}
	}
	return blamed, true
}

// fewest is contradicts, with none to blame that is not needed.
func (t *tableau) fewest(k *knowledge, facts []*fact, extra sat.Lit) (blamed []*fact, contradicts bool) {
	blamed, contradicts = t.contradicts(k, facts, extra)
	for _, f := range slices.Backward(slices.Clone(blamed)) {
		rest := slices.DeleteFunc(slices.Clone(blamed), func(other *fact) bool { return other == f })
		if fewer, still := t.contradicts(k, rest, extra); still {
			blamed = fewer
		}
	}
	return blamed, contradicts
}

// applySteps applies those whose quantifier and positions are known, and reports whether there were any.
func (t *tableau) applySteps(k *knowledge) bool {
	before := len(k.waiting)
	k.waiting = slices.DeleteFunc(k.waiting, func(step *ground.Step) bool {
		d := &deduction{step: step}
		if step.HasQuantifier() {
			d.parent = k.byNode[t.Node(step.From)]
		}
		isUnmade := func(p ground.Position) bool { return k.made[p] == nil }
		if step.HasQuantifier() && d.parent == nil || slices.ContainsFunc(step.Conditions(), isUnmade) {
			return false
		}
		if step.Rule == ground.Witness {
			k.made[step.At] = d
		}
		k.learn(d, t.Node(step.Fact))
		return true
	})
	return len(k.waiting) < before
}

// options returns those of a disjunction that are still possible, and the facts that exclude the others.
// Where none is, it leaves the last if that reads as the conclusion of a rule.
func (t *tableau) options(k *knowledge, disjunction *fact, explain bool) (left []*ground.Node, uses []*fact) {
	others := slices.DeleteFunc(slices.Clone(k.facts), func(f *fact) bool { return f == disjunction })
	parts, exclude := inWrittenOrder(disjunction.Node), t.contradicts
	if explain {
		exclude = t.fewest
	}
	for i, part := range parts {
		blamed, excluded := exclude(k, others, part.Lit)
		if !excluded || len(left) == 0 && i == len(parts)-1 && !isProhibition(part) {
			left = append(left, part)
		} else {
			uses = append(uses, blamed...)
		}
	}
	return left, uses
}

// isProhibition reports whether an option only says that some condition does not hold.
func isProhibition(n *ground.Node) bool {
	return n.Kind == firstorder.Before || n.Differ || n.Relation == logic.Less|logic.Greater || eventsNamed(n.Formula, true) != nil
}

// restrict concludes a disjunction without the options that are excluded.
func (t *tableau) restrict(k *knowledge, disjunction *fact, explain bool) *deduction {
	left, uses := t.options(k, disjunction, explain)
	options := make([]firstorder.Formula, len(left))
	for i, option := range left {
		options[i] = option.Formula
	}
	d := &deduction{parent: disjunction, uses: uses}
	k.learn(d, t.Node(t.Builder.Or(options...)))
	return d
}

// narrow concludes the one option that is left of some disjunction, and reports whether there was one.
func (t *tableau) narrow(k *knowledge, explain bool) bool {
	k.open = slices.DeleteFunc(k.open, func(disjunction *fact) bool {
		return slices.ContainsFunc(disjunction.Parts, func(part *ground.Node) bool { return k.byNode[part] != nil })
	})
	for i, disjunction := range k.open {
		if left, _ := t.options(k, disjunction, false); len(left) <= 1 {
			k.open = slices.Delete(k.open, i, i+1)
			t.restrict(k, disjunction, explain)
			return true
		}
	}
	return false
}

// saturate deduces all that it can without a split, and reports whether that ends in a contradiction.
func (t *tableau) saturate(k *knowledge, explain bool) (clash []*fact, closed bool) {
	for {
		if _, isClosed := t.contradicts(k, k.facts, sat.True); isClosed {
			return t.fewest(k, k.facts, sat.True)
		}
		if !t.applySteps(k) && !t.narrow(k, explain) {
			break
		}
	}
	if t.splits == allSplits {
		return nil, false
	}
	isQuantified := func(f *fact) bool { return hasQuantifier(f.Node) || isPlain(f.Node) }
	clash, closed = t.fewest(k, slices.Concat(k.facts, slices.DeleteFunc(slices.Clone(k.open), isQuantified)), sat.True)
	for i, f := range clash {
		if explain && slices.Contains(k.open, f) {
			if restricted := t.restrict(k, f, true); len(restricted.facts) == 1 {
				clash[i] = restricted.facts[0]
			}
		}
	}
	return clash, closed
}

func hasQuantifier(n *ground.Node) bool {
	return n.IsQuantifier() || slices.ContainsFunc(n.Parts, hasQuantifier)
}

// assume returns what is known in one case. An option before it that has no quantifier may be taken to be false.
func (t *tableau) assume(k *knowledge, options []*ground.Node, index int) *knowledge {
	fork, d := k.fork(), &deduction{isCase: true}
	fork.learn(d, options[index])
	for _, earlier := range options[:index] {
		if opposite := t.Node(t.Builder.Not(earlier.Formula)); !hasQuantifier(earlier) && (opposite.Kind != firstorder.Or || isPlain(opposite)) {
			fork.learn(d, opposite)
		}
	}
	return fork
}

// chooseSplit looks one split ahead, for the disjunction that leaves the fewest cases open.
func (t *tableau) chooseSplit(k *knowledge) (best int) {
	const mostTried = 24  // each is saturated once for each option
	const openCase = 1000 // outweighs all else
	best, lowest, tried := -1, 0, 0
	for i, disjunction := range k.open {
		if t.splits == needfulSplits && !hasQuantifier(disjunction.Node) {
			continue
		}
		options, _ := t.options(k, disjunction, false)
		score := len(options)
		for index := range options {
			fork := t.assume(k, options, index)
			fork.open = slices.Delete(fork.open, i, i+1)
			if _, closed := t.saturate(fork, false); !closed {
				score += openCase + len(fork.open) + len(fork.waiting)
			}
		}
		if best < 0 || score < lowest {
			best, lowest = i, score
		}
		tried++
		if tried == mostTried {
			break
		}
	}
	return best
}

// refute returns nil if that takes too many cases.
func (t *tableau) refute(k *knowledge) *branch {
	clash, closed := t.saturate(k, true)
	b := &branch{deductions: k.taken, clash: clash, needs: map[*fact]bool{}}
	if closed {
		b.need(k, clash...)
		return b
	}
	chosen := t.chooseSplit(k)
	if chosen < 0 {
		panic(refutation.ErrNoContradiction)
	}
	options, uses := t.options(k, k.open[chosen], true)
	b.split = &deduction{parent: k.open[chosen], uses: uses}
	k.open = slices.Delete(k.open, chosen, chosen+1)
	for index := range options {
		t.casesLeft--
		if t.casesLeft < 0 {
			return nil
		}
		inner := t.refute(t.assume(k, options, index))
		if inner == nil {
			return nil
		}
		if !slices.ContainsFunc(inner.deductions[0].facts, func(f *fact) bool { return inner.needs[f] }) {
			// The case was of no use, so neither is the split.
			inner.deductions = slices.Concat(b.deductions, inner.deductions[1:])
			return inner
		}
		b.cases = append(b.cases, inner)
		maps.Copy(b.needs, inner.needs)
	}
	b.need(k, append(uses, b.split.parent)...)
	return b
}

// need marks facts, with those that they were deduced from and those that made their positions.
func (b *branch) need(k *knowledge, facts ...*fact) {
	for _, f := range facts {
		if f == nil || b.needs[f] {
			continue
		}
		b.needs[f] = true
		b.need(k, f.from.parent)
		b.need(k, f.from.uses...)
		positions := f.Variables()
		if f.from.step != nil {
			positions = slices.Concat(positions, f.from.step.Conditions())
		}
		for _, p := range positions {
			b.need(k, k.made[p].parent)
		}
	}
}
