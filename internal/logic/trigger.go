package logic

// Trigger is the condition of an implication that a formula requires. If no trigger ever fires, the
// formula holds without saying anything.
type Trigger struct {
	Condition   *Formula
	Implication Digest
	// Where holds at the positions from which the trigger fires: for one under G, its own position or
	// that of the trigger around it. Otherwise only the first position counts.
	Where    *Formula
	Anywhere bool
	Outer    int // the index of the trigger that must fire first, or -1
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
	visitsLeft := 200_000
	seen := map[Digest]bool{}
	type context struct {
		wrap     func(*Formula) *Formula // nil at the top
		anywhere bool
		outer    int
	}
	var walk func(f *Formula, c context)
	walk = func(f *Formula, c context) {
		wrapped := func(g *Formula) *Formula {
			if visitsLeft--; c.wrap == nil {
				return g
			}
			return c.wrap(g)
		}
		inside := func(arg *Formula, around func(*Formula) *Formula) {
			walk(arg, context{func(g *Formula) *Formula { return wrapped(around(g)) }, c.anywhere, c.outer})
		}
		if visitsLeft--; visitsLeft < 0 {
			return
		}
		switch f.Op {
		case OpAnd:
			for _, arg := range f.Args {
				walk(arg, c)
			}
		case OpImplies:
			trigger := Trigger{f.Args[0], f.Digest, wrapped(f.Args[0]), c.anywhere, c.outer}
			key := trigger.Fires().Digest
			if !seen[key] && f.Args[1].Op != OpFalse {
				seen[key], c.outer = true, len(triggers)
				triggers = append(triggers, trigger)
			}
			inside(f.Args[1], func(g *Formula) *Formula { return And(f.Args[0], g) })
		case OpAlways, OpHistorically:
			if c.wrap == nil && f.IsInvariant() {
				walk(f.Args[0], context{nil, true, c.outer})
			} else {
				inside(f.Args[0], func(g *Formula) *Formula { return Within(f.Bound, f.Op.Row().Dual, "", g) })
			}
		case OpFreeze, OpBind:
			inside(f.Args[0], func(g *Formula) *Formula { return f.With(g) })
		case OpNext, OpWeakNext:
			inside(f.Args[0], Next)
		case OpPrevious, OpWeakPrevious:
			inside(f.Args[0], Previous)
		case OpUntil, OpWeakUntil:
			inside(f.Args[0], func(g *Formula) *Formula { return Until(Not(f.Args[1]), And(Not(f.Args[1]), g)) })
		case OpSince:
			inside(f.Args[0], func(g *Formula) *Formula { return Since(Not(f.Args[1]), And(Not(f.Args[1]), g)) })
		case OpRelease:
			inside(f.Args[1], func(g *Formula) *Formula { return Until(Not(f.Args[0]), g) })
		}
	}
	walk(f, context{outer: -1})
	return triggers
}
