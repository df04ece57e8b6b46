package inquiry

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/inquiry/repair"
)

// manyRules is the number of rules from which models grow long, and repairing one beats searching anew.
const manyRules = 40

// Each round has half as many edits again as the one before.
const (
	firstEdits = 16 // most questions take only a few
	// The solver gets enough turns for an easy refutation, and then keeps pace with the local search.
	baseTurns, editsPerTurn = 20, 5
)

// decideLarge takes turns between repairing a model and refuting from the rules that kept it from being
// repaired. The solver is given more and more of those, so it answers in the end if repairing does not.
func (a *Asker) decideLarge(focus *logic.Formula, background []*logic.Formula) solver.Verdict {
	isGone := func(f *logic.Formula) bool { return !hasFormula(background, f) }
	if a.refuted == focus && !slices.ContainsFunc(a.core, isGone) {
		return solver.Unsat
	}
	a.refuted = nil
	if a.localSearch == nil {
		a.localSearch = repair.New(a.Context, a.Vocabulary)
	}
	ctx, cancel := a.withTimeout()
	defer cancel()
	a.localSearch.Begin(focus, background)
	a.core = nil
	effort := firstEdits
	for round := 0; ctx.Err() == nil; round++ {
		if round > 0 && round == a.mostRounds {
			return solver.Unknown
		}
		budget.Gate(ctx)()
		if a.repairModel(round, effort) {
			a.found = a.localSearch.Trace
			return solver.Sat
		}
		verdict, last := a.refineFor(ctx, baseTurns+effort/editsPerTurn, focus)
		if verdict != solver.Unknown {
			return verdict
		}
		// Repairing starts by turns from the best trace and from the solver's.
		if round%2 == 0 {
			last = nil
		}
		a.localSearch.Restart(last)
		effort += effort / 2
	}
	a.fail(ctx.Err())
	return solver.Unknown
}

// refineFor gives the solver, for so many turns, the suspects that its own models break. Running out of turns is no failure.
func (a *Asker) refineFor(ctx context.Context, turns int, focus *logic.Formula) (verdict solver.Verdict, last logic.Trace) {
	limited, cancel := budget.ForTurns(ctx, turns)
	defer cancel()
	earlierErr := a.Err
	for limited.Err() == nil {
		result := a.solve(limited, logic.And(append([]*logic.Formula{focus}, a.core...)...), true)
		if !bug.Is(a.Err) {
			a.Err = earlierErr
		}
		if result.Verdict == solver.Unsat {
			a.refuted = focus
		}
		if result.Verdict != solver.Sat {
			return result.Verdict, last
		}
		last = result.Witness
		broken := a.localSearch.Broken(last)
		if len(broken) == 0 {
			a.found = func() logic.Trace { return last }
			a.hardModels = append(a.hardModels, last)
			return solver.Sat, last
		}
		a.core = append(a.core, broken[0])
		slices.SortFunc(a.core, byDigest)
		budget.Gate(limited)()
	}
	return solver.Unknown, last
}

// repairModel searches on from the present trace, and then from models that were hard to find: hard questions resemble each other.
func (a *Asker) repairModel(round, edits int) bool {
	const mostReused = 6 // each costs a search of its own
	found := a.localSearch.Search(edits)
	if round == 0 {
		return found
	}
	for _, trace := range a.localSearch.Likeliest(a.hardModels, min(round, mostReused)) {
		if !found {
			a.localSearch.Restart(trace)
			found = a.localSearch.Search(edits)
		}
	}
	if found {
		a.localSearch.Trim()
		a.hardModels = append(a.hardModels, a.localSearch.Trace())
	}
	return found
}
