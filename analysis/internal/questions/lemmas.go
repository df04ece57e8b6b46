package questions

import (
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// An assert or a scenario is first tried alone, for a short while. If that does not settle it, a second task tries it
// with the file's asserts as lemmas. That task's key has them all, so an edit of any one withdraws its outcome.

// allowLemmas marks the goals that have another assert beside them.
func (s *Spec) allowLemmas() {
	asserts := 0
	for i := range s.goals {
		if s.goals[i].Kind == syntax.Assert && s.goals[i].Obstacle == "" {
			asserts++
		}
	}
	for i := 0; asserts > 0 && i < len(s.goals); i++ {
		goal := &s.goals[i]
		isClaim := goal.Obstacle == "" && (goal.Kind == syntax.Trace || goal.Kind == syntax.Assert && asserts > 1)
		if isClaim && s.isExtended(goal) {
			goal.key.code[1] = 1
		}
	}
}

// isExtended reports whether a goal's question goes beyond the paper's logic. The complete procedure takes no lemmas.
func (s *Spec) isExtended(g *Goal) bool {
	isWide := func(f *logic.Formula) bool { return !s.Vocabulary().Order.IsPapers(f) }
	return isWide(g.formula) || g.Kind == syntax.Trace && isWide(g.entry.Definition.Given) || slices.ContainsFunc(formulas(s.Assumptions), isWide)
}

func (g *Goal) mayHaveLemmas() bool { return g.key.code[1] == 1 }

func isHard(o *outcome) bool { return errors.Is(o.found().solved.Cause, solver.ErrHard) }

// listClaims has an entry for each goal, which is empty for one that is no well-formed assert or scenario.
func (s *Spec) listClaims() []inquiry.Claim {
	claims := make([]inquiry.Claim, len(s.goals))
	for i, g := range s.goals {
		switch {
		case g.Obstacle != "":
		case g.Kind == syntax.Trace:
			claims[i] = inquiry.Claim{Question: g.question(), Premise: logic.Conjuncts(g.entry.Definition.Given)}
		case g.Kind == syntax.Assert:
			claim := inquiry.Claim{Question: g.question(), Conclusion: g.formula}
			for ; claim.Conclusion.Op == logic.OpImplies; claim.Conclusion = claim.Conclusion.Args[1] {
				claim.Premise = append(claim.Premise, logic.Conjuncts(claim.Conclusion.Args[0])...)
			}
			claims[i] = claim
		}
		if claims[i].Question != nil {
			claims[i].Optional = s.Vocabulary().ForGoal(append(formulas(s.Assumptions), claims[i].Question)...).Optional
		}
	}
	return claims
}

func (s *Spec) lemmaKey(index int) TaskKey {
	key := s.goals[index].key
	digests := []logic.Digest{key.code}
	for i, claim := range s.claims() {
		if i == index || claim.Serves(s.claims()[index]) {
			digests = append(digests, claim.Question.Digest)
		}
	}
	key.kind, key.code = lemmaTask, logic.DigestOf("lemmas", digests...)
	return key
}

func (s *Spec) solveWithLemmas(asker *inquiry.Asker, index int) solved {
	answer, proved := asker.SolveWithLemmas(s.claims(), index)
	result := s.goals[index].explained(asker, answer)
	for _, i := range proved {
		result.lemmas = append(result.lemmas, s.goals[i].formula.Digest)
	}
	return result
}

// assertsOf returns the indices of the goals that an outcome names as its lemmas.
func (s *Spec) assertsOf(lemmas []logic.Digest) (indices []int) {
	for _, digest := range lemmas {
		isIt := func(g Goal) bool { return g.Kind == syntax.Assert && g.Obstacle == "" && g.formula.Digest == digest }
		indices = appendIndex(indices, slices.IndexFunc(s.goals, isIt))
	}
	return indices
}

func appendIndex(indices []int, index int) []int {
	if index < 0 || slices.Contains(indices, index) {
		return indices
	}
	return append(indices, index)
}
