package monitor

import (
	"github.com/fltl-lang/fltl/internal/logic"
)

// until is any of F, G, U, W, R, O, H and S, written with U or as the negation of that.
type until struct {
	window
	goal, stop *finder // stop is nil if nothing can end the until
	negated    bool
	atEnd      bool // the until's value if the log ends first
}

// AsUntil returns what an operator waits for and what must hold meanwhile, or those of its negation.
func AsUntil(f *logic.Formula) (goal, meanwhile *logic.Formula, negated bool) {
	goal, meanwhile = f.Args[len(f.Args)-1], logic.True
	negated = f.Op.Row().Weak && f.Op != logic.OpWeakUntil
	if len(f.Args) == 2 {
		meanwhile = logic.Signed(f.Args[0], !negated)
	}
	return logic.Signed(goal, !negated), meanwhile, negated
}

func (e *evaluation) newUntil(f *logic.Formula, o outlook) *until {
	goal, meanwhile, negated := AsUntil(f)
	u := &until{window: e.newWindow(f.Bound, f.Op.Row().Looks), negated: negated, atEnd: o.atEnd(f.Op) != negated}
	if u.atEnd {
		u.inTime = e.deadlineTest(f)
	}
	if negated {
		o = -o
	}
	u.goal = e.finder(goal, o)
	if meanwhile.Op != logic.OpTrue {
		u.stop = e.finder(logic.Signed(meanwhile, false), -o)
	}
	return u
}

// FindDeadline returns the condition on the clock past which an operator waits in vain, or True.
func FindDeadline(order *logic.Order, f *logic.Formula) *logic.Formula {
	if !mayHaveDeadline(order, f) {
		return logic.True
	}
	goal, _, _ := AsUntil(f)
	return order.Deadline(goal)
}

// mayHaveDeadline is false of W, which need not reach its goal.
func mayHaveDeadline(order *logic.Order, f *logic.Formula) bool {
	return f.Wide && order.Clock != "" && f.Op.Row().Looks == logic.Future && !f.Op.IsStep() && f.Op != logic.OpWeakUntil
}

func (m *Monitor) deadlineOf(f *logic.Formula) *logic.Formula {
	if !mayHaveDeadline(m.log.Order, f) {
		return logic.True
	}
	return m.deadlines.get(f.Digest, func() *logic.Formula { return FindDeadline(m.log.Order, f) })
}

// deadlineTest returns nil for an operator that has no deadline.
func (e *evaluation) deadlineTest(f *logic.Formula) test {
	deadline := e.deadlineOf(f)
	if deadline == logic.True {
		return nil
	}
	return e.test(deadline, asWritten)
}

func (u *until) holds(i int) bool { return u.reached(i) != u.negated }

func (u *until) reached(i int) bool {
	near, far, cutShort := u.around(i)
	// The quicker search goes first, and shortens the other.
	stopFirst := u.stop != nil && u.goal.testsEntries && !u.stop.testsEntries
	if stopFirst {
		if stop := u.stop.seek(i, far, u.step); stop != nowhere {
			far, cutShort = stop, false
		}
	}
	goal := u.goal.seek(near, far, u.step)
	if goal != nowhere {
		far = goal - u.step
	} else if !cutShort || !u.atEnd {
		return false
	}
	return u.stop == nil || stopFirst || u.stop.seek(i, far, u.step) == nowhere
}

// nextChange returns the nearest position after i, up to a limit, at which an until without a bound can have another value.
func (u *until) nextChange(i, limit, step int) int {
	from := i
	if step != u.step {
		from += step
	}
	settled := u.goal.seek(from, limit, step)
	if settled == nowhere {
		settled = limit + step
	}
	if u.stop != nil {
		if stop := u.stop.seek(from, settled-step, step); stop != nowhere {
			settled = stop
		}
	}
	if step == u.step {
		return settled + step
	}
	return settled
}
