// Package refutation keeps, of the steps that instantiation took, as few as contradict each other. They are a proof,
// and their premises are a reason for the verdict.
package refutation

import (
	"context"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Why there is no refutation.
var (
	ErrNone  = errors.New("no proof by instances was found")
	ErrModel = errors.New("a trace satisfies the premises")
)

// ErrNoContradiction is what to panic with if the steps of a refutation turn out to have a model.
var ErrNoContradiction = &bug.Error{Detail: "the steps of a proof do not contradict each other"}

// Refutation is a few steps that contradict each other.
type Refutation struct {
	instantiation.Result
	Background []ground.Step // laws that go without saying
}

// Limits bound one stage of the work.
type Limits struct {
	Turns  int
	Memory int
}

// Run does some work, or as much of it as the limits allow. It fails only if ctx ends.
func (l Limits) Run(ctx context.Context, work func(*budget.Meter)) error {
	limited, cancel := budget.ForTurns(ctx, l.Turns)
	defer cancel()
	_ = budget.Race(limited, l.Memory, budget.Search{Run: func(meter *budget.Meter) bool {
		defer instantiation.GiveUpOnLimits()
		work(meter)
		return true
	}})
	return ctx.Err()
}

// Find refutes some premises, and then leaves out each step that it can do without.
func Find(ctx context.Context, vocabulary *logic.Vocabulary, premises []*logic.Formula, limits Limits) (*Refutation, error) {
	r := &Refutation{}
	err := limits.Run(ctx, func(meter *budget.Meter) {
		r.Result = instantiation.Solve(vocabulary, premises, instantiation.Options{}, meter)
	})
	switch {
	case err != nil:
		return nil, err
	case r.Verdict == sat.Sat:
		return nil, ErrModel
	case r.Verdict == sat.Unknown:
		return nil, ErrNone
	}
	r.setBackgroundAside()
	// It may stop at any point, and what is left is still a refutation.
	return r, limits.Run(ctx, r.minimise)
}

// CoreOf narrows the steps of a search that has refuted its premises, without the work to make them fewest.
func CoreOf(ctx context.Context, refuted instantiation.Result, limits Limits) *Refutation {
	r := &Refutation{Result: refuted}
	r.setBackgroundAside()
	_ = limits.Run(ctx, r.keepCores)
	return r
}

// Premises returns the indices of those that the steps come from.
func (r *Refutation) Premises() (indices []int) {
	for _, step := range r.Steps {
		if step.Rule == ground.Premise {
			indices = append(indices, step.Premise)
		}
	}
	return slices.Compact(indices)
}
