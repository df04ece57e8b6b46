package solver

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/forest"
	"github.com/fltl-lang/fltl/internal/sat"
)

// searchDepthFirst is the complete procedure. It never enters a state in which a known one embeds,
// since that one is at least as easy to satisfy. Embedding is a well-quasi-order, so the search ends.
// It finds long models, because each step discharges what it can.
func searchDepthFirst(p *problem, meter *budget.Meter) (Verdict, []letter) {
	return (&search{stepper: newStepper(p, meter), learnCores: true}).run()
}

type search struct {
	*stepper
	known      []*forest.Tree // those with values; a clause excludes each of the others
	learnCores bool
}

func (s *search) run() (Verdict, []letter) {
	path := []move{{to: s.initialState()}}
	for entering := true; len(path) > 0; {
		here := path[len(path)-1].to
		s.load(here)
		next, found := move{}, false
		if entering {
			s.meter.Hold(4 * len(here.values))
			if next, found = s.finish(); !found {
				s.remember(here.tree)
			}
		}
		if !found {
			next, found = s.step(s.blocked)
		}
		if entering = found; !found {
			// The core has no way out either, and it blocks far more states.
			if core := s.core(); s.learnCores && core != here.tree {
				s.remember(core)
			}
			s.meter.Hold(-4 * len(here.values))
			path = path[:len(path)-1]
			continue
		}
		if path = append(path, next); next.to.tree == nil {
			letters := make([]letter, len(path)-1)
			for i, m := range path[1:] {
				letters[i] = m.letter
			}
			return Sat, letters
		}
	}
	return Unsat, nil
}

func (s *search) remember(tree *forest.Tree) {
	s.forbid(tree, sat.True)
	if len(tree.Children) > 0 {
		s.known = append(s.known, tree)
	}
}

func (s *search) blocked(tree *forest.Tree) (*forest.Tree, sat.Lit) {
	s.meter.Spend(len(s.known) / 2)
	for _, pattern := range slices.Backward(s.known) {
		if s.table.Embeds(pattern, tree) {
			return pattern, sat.True
		}
	}
	return nil, sat.True
}
