package freeze

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/forest"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// DepthFirst is the complete procedure. It never enters a state in which a known one embeds,
// since that one is at least as easy to satisfy. Embedding is a well-quasi-order, so the search ends.
// It finds long models, because each step discharges what it can. It learns nothing from the core of
// a dead state: beside IC3, which does, that saves under a hundredth of the work on any benchmark.
func DepthFirst(p *Problem, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	return (&search{stepper: newStepper(p, meter)}).run()
}

// PlainDepthFirst is DepthFirst without symmetry breaking and folding, for tests and benchmarks to compare with.
func PlainDepthFirst(p *Problem, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	s := &search{stepper: newStepper(p, meter)}
	s.breakSymmetry = false
	return s.run()
}

type search struct {
	*stepper
	known []*forest.Tree // those with values; a clause excludes each of the others
}

func (s *search) run() (sat.Verdict, logic.Trace) {
	type visit struct {
		move
		forbidden bool
	}
	path := []visit{{move: move{to: s.initialState()}}}
	for entering := true; len(path) > 0; {
		here := path[len(path)-1].to
		next, found := move{}, false
		if entering {
			s.Meter.Hold(4 * len(here.values))
			next, found = s.enter(here)
		}
		if !found {
			s.load(here)
			if !path[len(path)-1].forbidden {
				path[len(path)-1].forbidden = true
				s.forbid(here.tree, sat.True)
			}
			next, found = s.step(s.blocked)
		}
		entering = found
		if !found {
			s.Meter.Hold(-4 * len(here.values))
			path = path[:len(path)-1]
			continue
		}
		path = append(path, visit{move: next})
		if next.to.tree == nil {
			letters := make([]letter, len(path)-1)
			for i, m := range path[1:] {
				letters[i] = m.letter
			}
			return sat.Sat, s.trace(letters)
		}
	}
	return sat.Unsat, nil
}

// enter ends the trace in a new state if it can, or else tries the shortcut.
func (s *search) enter(here state) (move, bool) {
	s.remember(here.tree)
	s.folding = s.breakSymmetry
	defer func() { s.folding = false }()
	s.load(here)
	if last, found := s.finish(); found || len(s.nodes) == here.tree.Nodes {
		return last, found
	}
	return s.shortcut(s.blocked)
}

func (s *search) remember(tree *forest.Tree) {
	if len(tree.Children) > 0 {
		s.known = append(s.known, tree)
	}
}

func (s *search) blocked(tree *forest.Tree) (*forest.Tree, sat.Lit) {
	s.Meter.Spend(len(s.known) / 2)
	for _, pattern := range slices.Backward(s.known) {
		if s.table.Embeds(pattern, tree) {
			return pattern, sat.True
		}
	}
	return nil, sat.True
}
