package monitor

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// Firings returns at how many positions a trigger fires. Where that would take quadratic time, the count is
// not exact but a lower bound, which is 0 only if the trigger never fires.
func (m *Monitor) Firings(t logic.Trigger) (count int, exact bool, err error) {
	if FansOut(t) {
		path := t.Path
		if t.Anywhere {
			path = logic.Always(path)
		}
		followed := m.firings.get(path.Digest, func() firings { return m.follow(path) })
		count = followed.count
		if followed.exact {
			return count, true, m.err()
		}
	}
	where, err := m.Truth(t.Where)
	starts := where.Count(1)
	if t.Anywhere {
		starts = where.Count(m.Len())
	}
	if FansOut(t) {
		return max(count, min(1, starts)), starts == 0, err
	}
	return starts, true, err
}

// FansOut reports whether a trigger's path can lead from one position to several, as under a second G.
func FansOut(t logic.Trigger) bool {
	for f := t.Path; f.Op != logic.OpFalse; f = f.Args[logic.Onward(f)] {
		if f.Op.IsTemporal() && !f.Op.IsStep() {
			return true
		}
	}
	return false
}

type firings struct {
	count int
	exact bool
}

// follower marks the positions that a trigger's path leads to. Its tests are run for that effect alone.
type follower struct {
	*evaluation
	fired     tabular.Bits
	mostSteps int
}

func (m *Monitor) follow(path *logic.Formula) firings {
	// This stays below the work at which a check is called slow.
	const always, perEvent = 1_000_000, 20
	named := m.triggerPaths.get(path.Digest, func() root {
		unfrozen, err := logic.UnfreezeAll(m.log.Order, path, func(*logic.Formula) bool { return true })
		return root{formula: unfrozen, err: err}
	})
	if named.err != nil {
		return firings{}
	}
	f := follower{m.newEvaluation(), tabular.NewBits(m.Len()), always + perEvent*m.Len()}
	f.along(named.formula)(0)
	return firings{f.fired.Count(m.Len()), f.steps <= f.mostSteps}
}

func (f *follower) along(path *logic.Formula) test {
	if path.Op == logic.OpFalse {
		return func(i int) bool {
			f.fired.Set(i)
			return true
		}
	}
	rest := path.Args[logic.Onward(path)]
	onward := f.along(rest)
	switch {
	case path.Op == logic.OpImplies:
		holds := f.test(path.Args[0], asWritten)
		return func(i int) bool { return holds(i) && onward(i) }
	case path.Op == logic.OpBind:
		return f.binding(path.Name, onward)
	case path.Op.IsStep():
		step := int(path.Op.Row().Looks)
		return func(i int) bool { return 0 <= i+step && i+step < f.Len() && onward(i+step) }
	case path.Op.IsTemporal():
		return f.fanOut(path, rest, onward)
	default:
		panic(logic.Unexpected(path.Op))
	}
}

// fanOut goes on from each position at which an until requires the rest of the path. It passes over those
// that it has gone on from before, under the same values.
func (f *follower) fanOut(wait, rest *logic.Formula, onward test) test {
	required, candidates := f.requiredBy(wait), f.finder(firstConditions(rest), asWritten)
	visit := func(start, end int) {
		for k := candidates.seek(start, end-1, 1); k != nowhere && f.steps <= f.mostSteps && f.step(wait); k = candidates.seek(k+1, end-1, 1) {
			onward(k)
		}
	}
	key := f.keyOfFields(rest)
	var visited []gap // by key
	return func(i int) bool {
		start, end := required(i)
		if start >= end {
			return true
		}
		k := int(key())
		for len(visited) <= k {
			visited = append(visited, gap{})
		}
		known := visited[k]
		if end < int(known.start) || int(known.end) < start {
			known = gap{int32(start), int32(start)}
		}
		visit(start, int(known.start))
		visit(int(known.end), end)
		visited[k] = gap{min(known.start, int32(start)), max(known.end, int32(end))}
		return true
	}
}

// requiredBy returns the positions, from start up to end, at which an until at i requires the operand that a path leads through.
func (f *follower) requiredBy(wait *logic.Formula) func(i int) (start, end int) {
	w := f.newWindow(wait.Bound, wait.Op.Row().Looks)
	var release *finder
	if len(wait.Args) == 2 {
		release = f.finder(wait.Args[1-logic.Onward(wait)], asWritten)
	}
	return func(i int) (start, end int) {
		near, far, _ := w.around(i)
		if release != nil {
			released := release.seek(near, far, w.step)
			if released != nowhere && wait.Op == logic.OpRelease {
				far = released
			} else if released != nowhere {
				far = released - w.step
			}
			near = i
		}
		if w.step < 0 {
			return far, near + 1
		}
		return near, far + 1
	}
}

// firstConditions returns what a path asks of a position before it leaves it.
func firstConditions(path *logic.Formula) *logic.Formula {
	switch path.Op {
	case logic.OpImplies:
		return logic.And(path.Args[0], firstConditions(path.Args[1]))
	case logic.OpBind:
		return logic.Bind(path.Name, firstConditions(path.Args[0]))
	default: // leaving out a condition is safe
		return logic.True
	}
}

// keyOfFields numbers the values that a formula reads of the named events, as they are now.
func (e *evaluation) keyOfFields(f *logic.Formula) func() int32 {
	var ids [][]int32
	var positions []*int
	for _, name := range f.Names {
		ids = append(ids, e.numberingOfFields(f, name).ids)
		positions = append(positions, e.positionOf(name))
	}
	var keys pairs
	return func() int32 {
		key := int32(0)
		for n, position := range positions {
			key = 1 + keys.of(key, ids[n][*position])
		}
		return key
	}
}
