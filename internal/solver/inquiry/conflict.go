package inquiry

import (
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// MinimalConflict returns the indices of a minimal set of candidates that cannot hold together with focus and
// the background. All candidates together must be known not to. Assumptions count only if passed in.
//
// If a question goes unanswered it still
// clashes, but is not known to be minimal.
func (a *Asker) MinimalConflict(focus *logic.Formula, background, candidates []*logic.Formula) (members []int, minimal bool) {
	if len(candidates) >= manyRules {
		return a.conflictInCore(focus, background, candidates)
	}
	return a.minimise(focus, background, candidates)
}

// conflictInCore narrows only those candidates that a refutation has used, and only by questions that are easy.
func (a *Asker) conflictInCore(focus *logic.Formula, background, candidates []*logic.Formula) (members []int, minimal bool) {
	const mostUnanswered = 6 // after that, the rest are mostly as hard
	for i := range candidates {
		members = append(members, i)
	}
	if a.decide(focus, slices.Concat(background, candidates)) != solver.Unsat {
		return members, false
	}
	isUnused := func(i int) bool { return !hasFormula(a.core, candidates[i]) }
	members = slices.DeleteFunc(members, isUnused)
	unanswered := 0
	for _, tried := range slices.Backward(slices.Clone(members)) {
		rest := slices.DeleteFunc(slices.Clone(members), func(i int) bool { return i == tried })
		if len(rest) == len(members) || unanswered == mostUnanswered {
			continue
		}
		rules := slices.Clone(background)
		for _, i := range rest {
			rules = append(rules, candidates[i])
		}
		switch a.decideInRounds(focus, rules, rounds{0, 1}) {
		case solver.Unsat:
			members = slices.DeleteFunc(rest, isUnused)
		case solver.Unknown:
			unanswered++
		case solver.Sat:
		}
	}
	return members, unanswered == 0
}

// hasFormula goes by content: of several equal rules, a core has any one.
func hasFormula(formulas []*logic.Formula, f *logic.Formula) bool {
	return slices.ContainsFunc(formulas, func(other *logic.Formula) bool { return other.Digest == f.Digest })
}

func (a *Asker) minimise(focus *logic.Formula, background, candidates []*logic.Formula) (members []int, minimal bool) {
	background, minimal = slices.Clone(background), true
	for len(candidates) > 0 {
		// The last of the shortest prefix that clashes is indispensable.
		length := sort.Search(len(candidates), func(length int) bool {
			verdict := a.decide(focus, slices.Concat(background, candidates[:length]))
			minimal = minimal && verdict != solver.Unknown
			return verdict == solver.Unsat
		})
		if length == 0 {
			break
		}
		members, background, candidates = append(members, length-1), append(background, candidates[length-1]), candidates[:length-1]
	}
	slices.Reverse(members)
	return members, minimal
}
