package inquiry

import (
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Clash returns the indices of a minimal set of candidates that cannot hold together with focus and
// the background. All candidates together must be known not to. Assumptions count only if passed in.
//
// The set depends on the order of the candidates alone. If a question goes unanswered it still
// clashes, but is not known to be minimal.
func (a *Asker) Clash(focus *logic.Formula, background, candidates []*logic.Formula) (members []int, minimal bool) {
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
