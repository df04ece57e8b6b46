package mine

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// wait says that each trigger has a goal in its group, before it or after it.
type wait struct {
	*scope
	trigger, goal kinds
	looks         logic.Direction
	barrier       kinds        // must not lie between the two
	isWeak        bool         // the goal need not come, unless the barrier does
	limit         float64      // on the time between them, unless 0
	comparisons   []comparison // that the goal must pass

	// If not 0, a trigger this near to the edge of the log may have its goal outside the log.
	horizon   float64
	isGuarded bool // the formula says so itself
}

// Where a trigger finds no goal, it is for one of these reasons. Both are further than any limit.
const blocked = math.MaxFloat64

var unmet = math.Inf(1)

// farthestCompared bounds the search for a goal with the right values, which would be quadratic in a long group.
const farthestCompared = 256

func (w *wait) traits() traits {
	t := traits{trigger: w.trigger, reads: w.trigger | w.goal | w.barrier, readsTimes: w.limit > 0}
	t.awaits = w.looks == logic.Future && !w.isWeak
	for _, c := range w.comparisons {
		t.values = append(t.values, c.here, c.there)
	}
	return t
}

func (w *wait) appendBroken(rows []int32, group []step) []int32 {
	w.distances(group, func(trigger *step, distance float64) {
		isBroken := distance == blocked || distance == unmet && !w.isWeak || w.limit > 0 && distance > w.limit
		if isBroken && !w.isCutShort(trigger.time) {
			rows = append(rows, trigger.row)
		}
	})
	return rows
}

func (w *wait) isCutShort(time float64) bool {
	return w.horizon > 0 && w.age(time, w.looks) <= w.horizon
}

// distances tells, for each trigger, the time to its nearest goal.
func (w *wait) distances(group []step, found func(trigger *step, distance float64)) {
	if len(w.comparisons) > 0 {
		w.comparedDistances(group, found)
		return
	}
	var nearest *step
	for i := range group {
		s := against(group, i, w.looks)
		if s.kind == w.trigger {
			found(s, w.distance(s, nearest))
		}
		if s.kind.has(w.goal | w.barrier) {
			nearest = s
		}
	}
}

// against counts steps from the far end of a direction, so that all that a trigger looks at comes before it.
func against(group []step, i int, looks logic.Direction) *step {
	if looks == logic.Future {
		return &group[len(group)-1-i]
	}
	return &group[i]
}

func (w *wait) distance(trigger, nearest *step) float64 {
	switch {
	case nearest == nil:
		return unmet
	case !w.goal.has(nearest.kind):
		return blocked
	}
	return math.Abs(nearest.time - trigger.time)
}

// comparedDistances is for a wait with comparisons, which looks back.
func (w *wait) comparedDistances(group []step, found func(trigger *step, distance float64)) {
	for i := range group {
		if group[i].kind == w.trigger {
			found(&group[i], w.search(group[i], group[max(0, i-farthestCompared):i]))
		}
	}
}

func (w *wait) search(trigger step, earlier []step) float64 {
	for _, s := range slices.Backward(earlier) {
		fails := func(c comparison) bool { return !c.holds(trigger, s) }
		switch {
		case w.goal.has(s.kind) && (s.row == madeUp || trigger.row == madeUp || !slices.ContainsFunc(w.comparisons, fails)):
			return trigger.time - s.time
		case w.barrier.has(s.kind):
			return blocked
		}
	}
	return unmet
}

func (w *wait) formula(n namer) *logic.Formula {
	var guard []*logic.Formula
	if w.isGuarded {
		beyond := &logic.Bound{Low: duration(w.horizon), LowOpen: true}
		guard = append(guard, logic.Within(beyond, either(w.looks, logic.OpEventually, logic.OpOnce), "", logic.True))
	}
	return w.whenever(n, w.trigger, w.demand(n), guard...)
}

func (w *wait) demand(n namer) *logic.Formula {
	goal := w.matching(n, w.goal, w.comparisons...)
	if w.barrier == 0 {
		var bound *logic.Bound
		if w.limit > 0 {
			bound = &logic.Bound{High: duration(w.limit)}
		}
		return logic.Within(bound, either(w.looks, logic.OpEventually, logic.OpOnce), "", goal)
	}
	if w.barrier == everyKind && w.cut == byCase {
		return logic.Previous(goal)
	}
	until := logic.New(either(w.looks, logic.OpWeakUntil, logic.OpSince), "", logic.Not(w.matching(n, w.barrier)), goal)
	if !w.trigger.has(w.goal | w.barrier) {
		return until
	}
	return logic.New(either(w.looks, logic.OpWeakNext, logic.OpPrevious), "", until)
}

func (w *wait) name() []string {
	trigger, goal, barrier := w.words(w.trigger), w.words(w.goal), w.words(w.barrier)
	switch {
	case len(w.comparisons) > 0:
		return []string{trigger, comparisonWords(w.comparisons), goal}
	case w.cut == byLink:
		return []string{"no", barrier, "before", goal}
	case w.isWeak:
		return []string{goal, "before next", trigger}
	case w.barrier == everyKind:
		return []string{trigger, "right after", goal}
	case w.barrier == w.trigger:
		return []string{trigger, "needs its own", goal}
	case w.barrier != 0:
		return []string{trigger, "needs", goal, "since", barrier}
	case w.limit > 0 && w.looks == logic.Future:
		return []string{trigger, "leads to", goal, "within", duration(w.limit).Name}
	case w.limit > 0:
		return []string{trigger, "within", duration(w.limit).Name, "of", goal}
	}
	return []string{trigger, either(w.looks, "leads to", "needs"), goal}
}

func either[T any](looks logic.Direction, future, past T) T {
	if looks == logic.Future {
		return future
	}
	return past
}
