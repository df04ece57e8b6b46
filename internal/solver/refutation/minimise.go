package refutation

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/firstorder"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

func goesWithoutSaying(step ground.Step) bool {
	return step.Rule == ground.SameEvent || step.Rule == ground.SameTotal
}

func (r *Refutation) setBackgroundAside() {
	for _, step := range r.Steps {
		if goesWithoutSaying(step) {
			r.Background = append(r.Background, step)
		}
	}
	r.Steps = slices.DeleteFunc(r.Steps, goesWithoutSaying)
}

// positions returns those that the steps make, in order.
func (r *Refutation) positions() (made []ground.Position) {
	for _, step := range r.Steps {
		if step.Rule == ground.Witness {
			made = append(made, step.At)
		}
	}
	return made
}

// NewSolver returns one that has the positions and the background, but none of the steps.
func (r *Refutation) NewSolver(meter *budget.Meter) *ground.Solver {
	r.Builder.SetMeter(meter)
	s := ground.New(r.Builder, r.Sorts, meter)
	for _, event := range r.Events {
		s.NewPosition(event)
	}
	for _, step := range r.Background {
		s.Take(&step, sat.True)
	}
	return s
}

// keepCores keeps a core of the steps, and one of that, for as long as they shrink.
func (r *Refutation) keepCores(meter *budget.Meter) {
	for before := -1; before != len(r.Steps); {
		before = len(r.Steps)
		r.selecting(meter).keepCore(nil)
	}
}

// minimise then tries to do without each.
func (r *Refutation) minimise(meter *budget.Meter) {
	r.keepCores(meter)
	r.completeBackground()
	s := r.selecting(meter)
	for _, step := range r.leastWelcome() {
		if slices.Contains(r.Steps, step) {
			s.keepCore(&step)
		}
	}
}

// completeBackground lets any two positions be one event. The search said so only of those that a model made one.
func (r *Refutation) completeBackground() {
	const mostPositions = 60 // the laws are as many as the pairs
	made := r.positions()
	r.Background = slices.DeleteFunc(r.Background, func(step ground.Step) bool {
		return slices.ContainsFunc(step.Fact.Variables(), func(p ground.Position) bool { return !slices.Contains(made, p) })
	})
	for i := 0; i < len(made) && len(made) <= mostPositions; i++ {
		for _, other := range made[:i] {
			if a, b := r.Events[made[i]], r.Events[other]; a == nil || b == nil || a == b {
				r.Background = append(r.Background, ground.Step{Rule: ground.SameEvent, Fact: ground.SameEventLaw(r.Builder, other, made[i])})
			}
		}
	}
}

// leastWelcome orders the steps for leaving out: laws and induction before the user's own rules, and the latest first.
func (r *Refutation) leastWelcome() (order []ground.Step) {
	for _, isLaw := range [...]bool{true, false} {
		for _, step := range slices.Backward(r.Steps) {
			if (step.Rule.IsLaw() || step.Rule == ground.Nearest) == isLaw {
				order = append(order, step)
			}
		}
	}
	return order
}

// selection is a solver in which each step counts only while its literal is assumed.
type selection struct {
	*Refutation
	solver    *ground.Solver
	selectors map[ground.Step]sat.Lit
}

func (r *Refutation) selecting(meter *budget.Meter) selection {
	s := selection{r, r.NewSolver(meter), map[ground.Step]sat.Lit{}}
	for _, step := range r.Steps {
		s.selectors[step] = s.solver.NewLit()
		s.solver.Take(&step, s.selectors[step])
	}
	return s
}

// keepCore narrows the steps to those that a refutation without one of them uses, if there is one. With nil, there must be.
func (s selection) keepCore(without *ground.Step) {
	var assumed []sat.Lit
	for _, step := range s.Steps {
		if without == nil || step != *without {
			assumed = append(assumed, s.selectors[step])
		}
	}
	if !s.solver.Solve(assumed...) {
		s.Steps = slices.DeleteFunc(s.Steps, func(step ground.Step) bool { return !s.solver.InCore(s.selectors[step]) })
	} else if without == nil {
		panic(ErrNoContradiction)
	}
}

// Sources returns, for each step, the premise or the law that its quantifier goes back to.
func (r *Refutation) Sources() []*ground.Step {
	sources, of := make([]*ground.Step, len(r.Steps)), map[firstorder.Formula]*ground.Step{}
	var note func(f firstorder.Formula, source *ground.Step)
	note = func(f firstorder.Formula, source *ground.Step) {
		if of[f] != nil {
			return
		}
		of[f] = source
		if f.Kind == firstorder.And || f.Kind == firstorder.Or {
			for _, part := range f.Members(f.Kind) {
				note(part, source)
			}
		}
	}
	// A quantifier may have lost the step that first stated it, and be stated by a later one.
	for found := true; found; {
		found = false
		for i := range r.Steps {
			step := &r.Steps[i]
			source := step
			if step.HasQuantifier() {
				source = of[step.From]
			}
			if sources[i] == nil && source != nil {
				sources[i], found = source, true
				note(step.Fact, source)
			}
		}
	}
	return sources
}
