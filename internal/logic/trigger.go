package logic

import "slices"

// Trigger is the condition of an implication that a formula requires. If no trigger ever fires, the
// formula holds without saying anything.
type Trigger struct {
	Condition, Consequence *Formula
	Implication            Digest
	// Path is the formula with nothing but the way to the trigger, which ends in `Condition -> false`.
	// It leaves out a G at the top, and Anywhere says that there is one.
	Path     *Formula
	Anywhere bool
	// Where holds at the positions from which Path leads to one at which the trigger fires.
	Where *Formula
	Outer int // the index of the trigger that must fire first, or -1
}

// Fires holds on the traces on which the trigger fires.
func (t Trigger) Fires() *Formula {
	if t.Anywhere {
		return Eventually(t.Where)
	}
	return t.Where
}

// Triggers returns the triggers of a closed formula, each after the one around it.
func Triggers(f *Formula) (triggers []Trigger) {
	// Shared subformulas can occur exponentially often.
	const mostVisits = 200_000
	visitsLeft := mostVisits
	seen := map[Digest]bool{}
	type context struct {
		around   []*Formula // the operators above, the outermost first
		anywhere bool
		outer    int
	}
	var walk func(f *Formula, c context)
	walk = func(f *Formula, c context) {
		visitsLeft--
		if visitsLeft < 0 {
			return
		}
		if f.Op == OpImplies && f.Args[1].Op != OpFalse {
			visitsLeft -= len(c.around)
			path := pathThrough(c.around, Implies(f.Args[0], False))
			trigger := Trigger{f.Args[0], f.Args[1], f.Digest, path, c.anywhere, firesFrom(path), c.outer}
			key := trigger.Fires().Digest
			if !seen[key] {
				seen[key], c.outer = true, len(triggers)
				triggers = append(triggers, trigger)
			}
		}
		switch onward := Onward(f); {
		case f.Op == OpAnd:
			for _, arg := range f.Args {
				walk(arg, c)
			}
		case len(c.around) == 0 && f.IsInvariant():
			walk(f.Args[0], context{nil, true, c.outer})
		case onward >= 0:
			walk(f.Args[onward], context{append(c.around, f), c.anywhere, c.outer})
		}
	}
	walk(f, context{outer: -1})
	return triggers
}

// Onward returns the index of the argument through which a trigger's path may lead, or -1.
func Onward(f *Formula) int {
	switch f.Op {
	case OpImplies, OpRelease:
		return 1
	case OpAlways, OpHistorically, OpFreeze, OpBind, OpNext, OpWeakNext, OpPrevious, OpWeakPrevious, OpUntil, OpWeakUntil, OpSince:
		return 0
	default: // no trigger is looked for in any other
		return -1
	}
}

func pathThrough(around []*Formula, path *Formula) *Formula {
	for _, outer := range slices.Backward(around) {
		args := slices.Clone(outer.Args)
		args[Onward(outer)] = path
		path = outer.With(args...)
	}
	return path
}

func firesFrom(path *Formula) *Formula {
	if path.Op == OpFalse {
		return True
	}
	rest := firesFrom(path.Args[Onward(path)])
	switch path.Op {
	case OpImplies:
		return And(path.Args[0], rest)
	case OpFreeze, OpBind:
		return path.With(rest)
	case OpAlways, OpHistorically:
		return Within(path.Bound, DualOf(path.Op), "", rest)
	case OpRelease:
		return Until(Not(path.Args[0]), rest)
	case OpUntil, OpWeakUntil, OpSince:
		return beforeTheGoal(path, rest)
	case OpNext, OpWeakNext, OpPrevious, OpWeakPrevious:
		return somewhere(path.Op, rest)
	default:
		panic(Unexpected(path.Op))
	}
}

// beforeTheGoal says that f holds at a position where a wait requires its left side.
func beforeTheGoal(wait, f *Formula) *Formula {
	until, eventually, goal := OpUntil, OpEventually, wait.Args[1]
	if wait.Op == OpSince {
		until, eventually = OpSince, OpOnce
	}
	if wait.Bound == nil {
		return New(until, "", Not(goal), And(Not(goal), f))
	}
	// A goal that comes too early does not end the wait, and nothing is required past the bound.
	var inTime *Bound
	if wait.Bound.High != nil {
		inTime = &Bound{High: wait.Bound.High, HighOpen: wait.Bound.HighOpen}
	}
	return And(Within(inTime, eventually, "", f), Not(Within(wait.Bound, until, "", Not(f), goal)))
}
