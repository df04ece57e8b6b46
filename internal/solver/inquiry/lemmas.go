package inquiry

import (
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
)

// Claim is an assert or a scenario.
type Claim struct {
	Question   *logic.Formula // has no model if the claim is proved
	Premise    []*logic.Formula
	Conclusion *logic.Formula // of an assert
	Optional   []string       // the attributes that may be missing in it
}

// Serves reports whether a claim, once it is proved, is a fact for another: that one has all of its premise,
// and lets the same values be missing.
func (c Claim) Serves(other Claim) bool {
	isLacking := func(f *logic.Formula) bool { return !hasFormula(other.Premise, f) }
	return c.Conclusion != nil && slices.Equal(c.Optional, other.Optional) && !slices.ContainsFunc(c.Premise, isLacking)
}

// EasyTurns is the work, some 0.15 s, after which a question is hard enough to look for lemmas.
const EasyTurns = 600

// SolveEasy is Solve with the work of an easy question. To run out of that is no failure.
func (a *Asker) SolveEasy(question *logic.Formula) solver.Result {
	return a.solveFor(a.Context, EasyTurns, a.withAssumptions(question), false)
}

// solveFor takes it for no failure either if ctx ends before the task's own does.
func (a *Asker) solveFor(ctx context.Context, turns int, f *logic.Formula, anyWitness bool) solver.Result {
	earlierErr := a.Err
	a.turns = turns
	result := a.solve(ctx, f, anyWitness)
	a.turns = 0
	isCutOff := errors.Is(result.Cause, solver.ErrHard) || ctx.Err() != nil && a.Context.Err() == nil
	if !isCutOff || bug.Is(a.Err) || result.Verdict == solver.Unsat {
		return result
	}
	a.Err = earlierErr
	return solver.Result{Cause: solver.ErrHard, RuledOut: result.RuledOut}
}

// SolveWithLemmas answers one of some claims, and returns those of the others that it was given as lemmas.
//
// It goes through all the claims that serve the goal, the goal among them, with ever more work. Each has those that
// were proved before it as lemmas, so there is no circle. The order is the same whichever of them is the goal.
func (a *Asker) SolveWithLemmas(claims []Claim, goal int) (result solver.Result, proved []int) {
	const growth = 4 // the passes before the last then take a third of its work
	var open []int
	for i, claim := range claims {
		if i == goal || claim.Serves(claims[goal]) {
			open = append(open, i)
		}
	}
	// The goal keeps half of the time for itself.
	ctx, cancel := halfOf(a.Context)
	defer cancel()
	defer func() { a.lemmas = nil }()
	for turns := EasyTurns; len(open) > 1 && slices.Contains(open, goal) && ctx.Err() == nil; {
		before := len(proved)
		for _, i := range slices.Clone(open) {
			result = a.attempt(ctx, turns, claims[i].Question, lemmasFor(claims, i, proved), i != goal)
			if errors.Is(result.Cause, solver.ErrHard) {
				continue
			}
			open = slices.DeleteFunc(open, func(other int) bool { return other == i })
			if i == goal {
				break
			}
			if result.Verdict == solver.Unsat {
				proved = append(proved, i)
			}
		}
		if len(proved) == before {
			turns *= growth
		}
	}
	if result.Verdict != solver.Unknown && !slices.Contains(open, goal) {
		return result, proved
	}
	a.lemmas = lemmasFor(claims, goal, proved)
	return a.Solve(claims[goal].Question), proved
}

// attempt tries a question for so many turns. Only a fault in fltl counts as a failure.
func (a *Asker) attempt(ctx context.Context, turns int, question *logic.Formula, lemmas []*logic.Formula, anyWitness bool) solver.Result {
	earlierErr := a.Err
	a.lemmas = lemmas
	result := a.solveFor(ctx, turns, a.withAssumptions(question), anyWitness)
	if !bug.Is(a.Err) {
		a.Err = earlierErr
	}
	return result
}

// lemmasFor returns the conclusions of those of some proved claims that serve a goal.
func lemmasFor(claims []Claim, goal int, proved []int) (conclusions []*logic.Formula) {
	for _, i := range proved {
		if claims[i].Serves(claims[goal]) {
			conclusions = append(conclusions, claims[i].Conclusion)
		}
	}
	return conclusions
}

// Narrow leaves out each of some formulas that an easy question shows not to be needed to refute focus.
// It returns the indices of the rest, and whether each of those was shown to be needed.
func (a *Asker) Narrow(focus *logic.Formula, refuting []*logic.Formula) (members []int, minimal bool) {
	const turns = 80 // a reason that is a little too long is better than one that is late
	kept, minimal := slices.Clone(refuting), true
	for i := range slices.Backward(kept) {
		question := a.withAssumptions(append(without(kept, i), focus)...)
		verdict := a.solveFor(a.Context, turns, question, true).Verdict
		if verdict == solver.Unsat {
			kept[i] = logic.True
			continue
		}
		members, minimal = append(members, i), minimal && verdict == solver.Sat
	}
	slices.Reverse(members)
	return members, minimal
}
