package inquiry

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/mishap"
	"github.com/fltl-lang/fltl/internal/solver"
	"github.com/fltl-lang/fltl/internal/solver/budget"
	"github.com/fltl-lang/fltl/internal/solver/repair"
)

// largeBook is the number of rules from which models grow long, and mending one beats searching anew.
const largeBook = 40

// decideLarge takes turns between mending a model and refuting from the rules that kept it from being
// mended. The solver is given more and more of those, so it answers in the end if mending does not.
func (a *Asker) decideLarge(focus *logic.Formula, background []*logic.Formula) solver.Verdict {
	if a.workshop == nil {
		a.workshop = repair.New(a.Context, a.Vocabulary)
	}
	ctx, cancel := a.patiently()
	defer cancel()
	a.workshop.Begin(focus, background)
	var needed []*logic.Formula
	for round, edits := 0, 16; ctx.Err() == nil; round, edits = round+1, edits+edits/2 {
		budget.Gate(ctx)()
		if a.workshop.Search(edits) {
			a.found = a.workshop.Trace
			return solver.Sat
		}
		suspects := a.workshop.Suspects()
		a.core = slices.Concat(needed, suspects[:min(len(suspects), 6+2*round)])
		slices.SortFunc(a.core, byDigest)
		a.core = slices.Compact(a.core)
		result := a.solveWithin(ctx, edits, logic.And(append([]*logic.Formula{focus}, a.core...)...))
		switch {
		case result.Verdict == solver.Unsat:
			return solver.Unsat
		case result.Verdict == solver.Unknown:
			a.workshop.Restart(nil)
			continue
		}
		broken := a.workshop.Broken(result.Witness)
		if len(broken) == 0 {
			a.found = func() logic.Trace { return result.Witness }
			return solver.Sat
		}
		if round >= 6 {
			needed = append(needed, broken[0])
		}
		if round%4 == 3 {
			a.workshop.Restart(result.Witness)
		} else if round%4 == 1 {
			a.workshop.Restart(nil)
		}
	}
	a.doubt(ctx.Err())
	return solver.Unknown
}

// solveWithin gives the solver about as much work as so many edits take. Running out of it is no doubt.
func (a *Asker) solveWithin(ctx context.Context, edits int, f *logic.Formula) solver.Result {
	limited, cancel := budget.ForTurns(ctx, 20+edits)
	defer cancel()
	before := a.Doubt
	result := a.solve(limited, f, true)
	if !mishap.Is(a.Doubt) {
		a.Doubt = before
	}
	return result
}
