package freeze

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/forest"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// IC3 refutes without visiting the states, as IC3 and CDLSC do. Frame i holds patterns that
// cannot be satisfied within i further positions, and neither can a state in which one embeds. When a
// frame equals the next, its patterns can never be satisfied.
func IC3(p *Problem, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	f := &ic3{stepper: newStepper(p, meter)}
	for {
		f.addFrame()
		if letters := f.block(); letters != nil {
			return sat.Sat, p.trace(letters)
		}
		p.RuledOut = max(p.RuledOut, len(f.frames))
		if f.propagate() {
			return sat.Unsat, nil
		}
	}
}

type ic3 struct {
	*stepper
	frames []frame
}

// frame lists only the patterns that are not known to belong to the next one too.
type frame struct {
	patterns []*forest.Tree
	active   sat.Lit // implies that of the next frame
}

// proofGoal is a reachable state, to be shown too hard for its frame.
type proofGoal struct {
	move
	parent *proofGoal
}

func (f *ic3) addFrame() {
	active := f.Fresh()
	if n := len(f.frames); n > 0 {
		f.Add(f.frames[n-1].active.Not(), active)
	}
	f.frames = append(f.frames, frame{active: active})
}

// block puts the initial state in the last frame, or returns a model.
func (f *ic3) block() []letter {
	last := len(f.frames) - 1
	queue := make([][]*proofGoal, last+1)
	queue[last] = []*proofGoal{{move: move{to: f.initialState()}}}
	for level := last; level <= last; {
		if len(queue[level]) == 0 {
			level++
			continue
		}
		g := queue[level][len(queue[level])-1]
		reached := level
		if !f.contains(level, g.to.tree) {
			next, found := f.escape(g.to, level)
			if found && next.to.tree == nil {
				return (&proofGoal{next, g}).letters()
			}
			if found {
				level--
				queue[level] = append(queue[level], &proofGoal{next, g})
				continue
			}
			reached = f.generalise(f.core(), level)
		}
		queue[level] = queue[level][:len(queue[level])-1]
		// Trying the state again with more room finds models longer than the frames reach.
		if reached < last {
			queue[reached+1] = append(queue[reached+1], g)
		}
	}
	return nil
}

func (g *proofGoal) letters() (letters []letter) {
	for ; g.parent != nil; g = g.parent {
		letters = append(letters, g.letter)
	}
	slices.Reverse(letters)
	return letters
}

// escape looks for a move that keeps a state out of a frame: an end, or a successor outside the frame
// before. A successor in which the state itself embeds is no progress, and does not count.
func (f *ic3) escape(from state, level int) (move, bool) {
	f.load(from)
	if level == 0 {
		return f.finish()
	}
	progress := f.Fresh()
	f.forbid(from.tree, progress)
	defer f.Add(progress.Not())
	return f.step(func(tree *forest.Tree) (*forest.Tree, sat.Lit) {
		if tree.Nodes == 1 {
			return nil, sat.True
		}
		if pattern, at := f.find(level-1, tree); pattern != nil {
			return pattern, f.frames[at].active
		}
		if f.table.Embeds(from.tree, tree) {
			return from.tree, progress
		}
		return nil, sat.True
	}, f.frames[level-1].active, progress)
}

func (f *ic3) contains(level int, tree *forest.Tree) bool {
	pattern, _ := f.find(level, tree)
	return pattern != nil
}

func (f *ic3) find(level int, tree *forest.Tree) (*forest.Tree, int) {
	for at := len(f.frames) - 1; at >= level; at-- {
		f.Meter.Spend(1 + len(f.frames[at].patterns)/2)
		for _, pattern := range f.frames[at].patterns {
			if f.table.Embeds(pattern, tree) {
				return pattern, at
			}
		}
	}
	return nil, 0
}

// generalise shrinks a pattern of a frame, adds it to the latest frame that it fits, and returns that frame.
func (f *ic3) generalise(pattern *forest.Tree, level int) int {
	// After so many labels in a row that the pattern needs, the rest are seldom worth a call each.
	const mostFailures = 3
	for label, failures := 0, 0; label < pattern.Weight && failures < mostFailures; {
		keep := slices.Repeat([]bool{true}, pattern.Weight)
		keep[label] = false
		if _, escapes := f.escape(state{tree: f.restrict(pattern, keep)}, level); escapes {
			label, failures = label+1, failures+1
		} else {
			pattern, failures = f.core(), 0
		}
	}
	for ; level+1 < len(f.frames); level++ {
		if _, escapes := f.escape(state{tree: pattern}, level+1); escapes {
			break
		}
		pattern = f.core()
	}
	f.add(pattern, level)
	return level
}

func (f *ic3) add(pattern *forest.Tree, level int) {
	for i := range f.frames[:level+1] {
		f.Meter.Spend(1 + len(f.frames[i].patterns)/2)
		f.frames[i].patterns = slices.DeleteFunc(f.frames[i].patterns, func(weaker *forest.Tree) bool {
			return f.table.Embeds(pattern, weaker)
		})
	}
	f.frames[level].patterns = append(f.frames[level].patterns, pattern)
	f.forbid(pattern, f.frames[level].active)
}

// propagate moves patterns to later frames, and reports whether some frame now equals the next.
func (f *ic3) propagate() bool {
	for level := range len(f.frames) - 1 {
		for _, pattern := range slices.Clone(f.frames[level].patterns) {
			if !slices.Contains(f.frames[level].patterns, pattern) {
				continue
			}
			if _, escapes := f.escape(state{tree: pattern}, level+1); !escapes {
				f.add(f.core(), level+1)
			}
		}
		if len(f.frames[level].patterns) == 0 {
			return true
		}
	}
	return false
}
