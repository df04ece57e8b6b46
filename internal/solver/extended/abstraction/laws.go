package abstraction

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
)

// The laws make the flags describe values. They follow by eliminating the position's own values one
// by one, as Fourier and Motzkin do: what is left is about constants, and holds throughout the trace.

// derivation keeps the laws that pairs of atoms have given so far.
type derivation struct {
	paired  map[[2]*atom]bool
	derived []*logic.Formula
}

// mostAtoms ends the derivation, which can grow exponentially. Fewer laws are still true.
const mostAtoms = 3000

func (a *atoms) laws(meter *budget.Meter) []*logic.Formula {
	if a.paired == nil {
		a.paired = map[[2]*atom]bool{}
	}
	// An atom that is derived lacks the first variable of those that it comes from, so this ends.
	groups := map[logic.Digest][]*atom{}
	for n := 0; n < len(a.all) && len(a.all) < mostAtoms; n++ {
		this := a.all[n]
		variable := a.firstVariable(this)
		if variable == nil {
			continue
		}
		for _, other := range groups[variable.Digest] {
			if !a.paired[[2]*atom{this, other}] {
				a.paired[[2]*atom{this, other}] = true
				meter.Spend(500)
				a.eliminate(variable, this, other)
			}
		}
		groups[variable.Digest] = append(groups[variable.Digest], this)
	}
	laws := []*logic.Formula{logic.Always(logic.And(slices.Concat(a.derived, a.orderings())...))}
	for _, known := range a.all {
		switch opposite := logic.Not(known.flag); {
		case known.rigid:
			laws = append(laws, logic.Or(logic.Always(known.flag), logic.Always(opposite)))
		case known.isThreshold() && known.Terms[0].Term.Name == a.order.Clock:
			laws = append(laws, logic.Always(logic.Or(known.flag, logic.WeakNext(opposite))))
		}
	}
	return append(laws, a.learnt...)
}

// firstVariable returns the term of an atom that is eliminated first: the clock comes after the other
// values, and constants after that. Numeric constants are left to conflicts, as their laws are many.
func (a *atoms) firstVariable(known *atom) *logic.Formula {
	terms := slices.Clone(known.texts)
	for _, m := range known.Terms {
		terms = append(terms, m.Term)
	}
	rank := func(term *logic.Formula) int {
		switch {
		case term.Op == logic.OpText:
			return 3
		case isConstant(term):
			return 2
		case term.Name == a.order.Clock:
			return 1
		}
		return 0
	}
	first := slices.MinFunc(terms, func(x, y *logic.Formula) int { return cmp.Or(rank(x)-rank(y), cmp.Compare(y.Name, x.Name)) })
	if known.rigid && known.texts == nil {
		return nil
	}
	return first
}

func (a *atoms) eliminate(variable *logic.Formula, first, second *atom) {
	imply := func(p, q, conclusion *logic.Formula) {
		if law := logic.Junction(false, logic.Signed(p, false), logic.Signed(q, false), conclusion); law.Op != logic.OpTrue {
			a.derived = append(a.derived, law)
		}
	}
	if first.texts != nil {
		other := func(known *atom) *logic.Formula {
			return known.texts[slices.IndexFunc(known.texts, func(term *logic.Formula) bool { return term.Digest != variable.Digest })]
		}
		third := a.equality(other(first), other(second))
		imply(first.flag, second.flag, third)
		imply(first.flag, third, second.flag)
		imply(second.flag, third, first.flag)
		return
	}
	if first.direction() == second.direction() {
		return
	}
	for _, p := range []inequality{first.inequality, first.negated()} {
		for _, q := range []inequality{second.inequality, second.negated()} {
			if sum, ok := resolve(p, q, variable); ok {
				imply(a.inequality(p), a.inequality(q), a.inequality(sum))
			}
		}
	}
}

// orderings says that, of the inequalities with the same terms, each implies the next weaker.
func (a *atoms) orderings() (laws []*logic.Formula) {
	var sorted []*atom
	directions := map[*atom]string{}
	for _, known := range a.all {
		if known.texts == nil {
			sorted, directions[known] = append(sorted, known), known.direction()
		}
	}
	slices.SortFunc(sorted, func(p, q *atom) int {
		return cmp.Or(cmp.Compare(directions[p], directions[q]), q.Constant.Cmp(p.Constant), cmp.Compare(p.op(), q.op()))
	})
	for n := 1; n < len(sorted); n++ {
		if directions[sorted[n-1]] == directions[sorted[n]] {
			laws = append(laws, logic.Implies(sorted[n-1].flag, sorted[n].flag))
		}
	}
	return laws
}
