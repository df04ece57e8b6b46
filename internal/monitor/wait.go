package monitor

import (
	"math"
	"math/big"
	"sort"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// wait is any of F, G, U, W, R, O, H and S, as an until or the negation of one.
type wait struct {
	window
	goal, stop *finder // stop is nil if nothing can end the wait
	negated    bool
	atEnd      bool // the until's value if the log ends first
}

// asUntil returns what an operator waits for and what must hold meanwhile, or those of its negation.
func asUntil(f *logic.Formula) (goal, meanwhile *logic.Formula, negated bool) {
	goal, meanwhile = f.Args[len(f.Args)-1], logic.True
	negated = f.Op.Row().Weak && f.Op != logic.OpWeakUntil
	if len(f.Args) == 2 {
		meanwhile = logic.Signed(f.Args[0], !negated)
	}
	return logic.Signed(goal, !negated), meanwhile, negated
}

func (e *evaluation) newWait(f *logic.Formula, o outlook) *wait {
	goal, meanwhile, negated := asUntil(f)
	w := &wait{window: e.newWindow(f.Bound, f.Op.Row().Looks), negated: negated, atEnd: o.atEnd(f.Op) != negated}
	if w.atEnd {
		w.inTime = e.deadlineTest(f)
	}
	if negated {
		o = -o
	}
	w.goal = e.finder(goal, o)
	if meanwhile.Op != logic.OpTrue {
		w.stop = e.finder(logic.Signed(meanwhile, false), -o)
	}
	return w
}

// findDeadline returns the condition on the clock past which an operator waits in vain, or True.
func findDeadline(order *logic.Order, f *logic.Formula) *logic.Formula {
	if !mayHaveDeadline(order, f) {
		return logic.True
	}
	goal, _, _ := asUntil(f)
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
	return m.deadlines.get(f.Digest, func() *logic.Formula { return findDeadline(m.log.Order, f) })
}

// deadlineTest returns nil for an operator that has no deadline.
func (e *evaluation) deadlineTest(f *logic.Formula) test {
	deadline := e.deadlineOf(f)
	if deadline == logic.True {
		return nil
	}
	return e.test(deadline, asWritten)
}

func (w *wait) holds(i int) bool { return w.reached(i) != w.negated }

func (w *wait) reached(i int) bool {
	near, far, cutShort := w.around(i)
	// The quicker search goes first, and shortens the other.
	stopFirst := w.stop != nil && w.goal.scans && !w.stop.scans
	if stopFirst {
		if stop := w.stop.seek(i, far, w.step); stop != nowhere {
			far, cutShort = stop, false
		}
	}
	goal := w.goal.seek(near, far, w.step)
	if goal != nowhere {
		far = goal - w.step
	} else if !cutShort || !w.atEnd {
		return false
	}
	return w.stop == nil || stopFirst || w.stop.seek(i, far, w.step) == nowhere
}

// nextChange returns the nearest position after i, up to a limit, at which a wait without a bound can have another value.
func (w *wait) nextChange(i, limit, step int) int {
	from := i
	if step != w.step {
		from += step
	}
	settled := w.goal.seek(from, limit, step)
	if settled == nowhere {
		settled = limit + step
	}
	if w.stop != nil {
		if stop := w.stop.seek(from, settled-step, step); stop != nowhere {
			settled = stop
		}
	}
	if step == w.step {
		return settled + step
	}
	return settled
}

// window finds the positions that a bound allows.
type window struct {
	step, length    int
	tooNear, inside edge
	inTime          test // if set, the window ends where this becomes false
}

func (e *evaluation) newWindow(bound *logic.Bound, looks logic.Direction) window {
	w := window{step: int(looks), length: e.log.Len()}
	if bound == nil {
		return w
	}
	clock := e.numbers(e.log.Order.Clock)
	if bound.Low != nil {
		w.tooNear.within = atMostApart(clock, bound.Low.Number, !bound.LowOpen)
	}
	if bound.High != nil {
		w.inside.within = atMostApart(clock, bound.High.Number, bound.HighOpen)
	}
	return w
}

func atMostApart(clock *decimal.Column, distance *big.Rat, strictly bool) func(earlier, later int) bool {
	scaled := new(big.Rat).Mul(distance, new(big.Rat).SetInt(decimal.Power(clock.Places)))
	limit := new(big.Int).Div(scaled.Num(), scaled.Denom())
	if strictly && scaled.IsInt() {
		limit.Sub(limit, big.NewInt(1))
	}
	if clock.Large != nil {
		var difference big.Int
		return func(earlier, later int) bool {
			return difference.Sub(clock.Large[later], clock.Large[earlier]).Cmp(limit) <= 0
		}
	}
	times, small := clock.Small, int64(limit.Sign())*math.MaxInt64
	if limit.IsInt64() {
		small = limit.Int64()
	}
	return func(earlier, later int) bool { return times[later]-times[earlier] <= small }
}

// around returns the nearest and the farthest position that count from i, and whether the log ends before the bound does.
func (w *window) around(i int) (near, far int, cutShort bool) {
	end := max(0, w.step*(w.length-1))
	near, far = i, end
	if w.tooNear.within != nil {
		near = w.tooNear.firstBeyond(i, w.step, w.length)
	}
	if w.inside.within != nil {
		far = w.inside.firstBeyond(i, w.step, w.length) - w.step
	}
	if w.inTime != nil && far >= i && !w.inTime(far) {
		far = i + sort.Search(far-i, func(offset int) bool { return !w.inTime(i + offset) }) - 1
	}
	return near, far, far == end
}
