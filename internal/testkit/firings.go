package testkit

import (
	"context"
	"math/big"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Firings counts the positions at which a trigger fires, by trying every way there with the reference evaluator.
func Firings(ctx context.Context, order *logic.Order, trace logic.Trace, trigger logic.Trigger) int {
	w := firingWalk{logic.NewEvaluator(ctx, order, trace), len(trace), nil, map[int]bool{}}
	if order.Clock != "" {
		w.times = trace.Numbers(order, order.Clock)
	}
	for i := 0; i < len(trace) && (i == 0 || trigger.Anywhere); i++ {
		w.follow(trigger.Path, i, nil)
	}
	return len(w.fired)
}

type firingWalk struct {
	reference *logic.Evaluator
	length    int
	times     []*big.Rat
	fired     map[int]bool
}

func (w firingWalk) holds(f *logic.Formula, i int, scope *logic.Scope) bool {
	holds, _ := w.reference.HoldsIn(scope, f, i)
	return holds
}

func (w firingWalk) follow(path *logic.Formula, i int, scope *logic.Scope) {
	if i < 0 || i >= w.length {
		return
	}
	if path.Op == logic.OpFalse {
		w.fired[i] = true
		return
	}
	rest := path.Args[logic.Onward(path)]
	switch {
	case path.Op == logic.OpImplies:
		if w.holds(path.Args[0], i, scope) {
			w.follow(rest, i, scope)
		}
	case path.Op == logic.OpFreeze || path.Op == logic.OpBind:
		w.follow(rest, i, &logic.Scope{Name: path.Name, Named: path.Op == logic.OpBind, Position: i, Outer: scope})
	case path.Op.IsStep():
		w.follow(rest, i+int(path.Op.Row().Looks), scope)
	case path.Op.IsTemporal():
		w.followWait(path, i, scope)
	default:
		panic(logic.Unexpected(path.Op))
	}
}

func (w firingWalk) followWait(wait *logic.Formula, i int, scope *logic.Scope) {
	rest, isBinary := wait.Args[logic.Onward(wait)], len(wait.Args) == 2
	for k := i; 0 <= k && k < w.length; k += int(wait.Op.Row().Looks) {
		counts, isPast := w.place(wait.Bound, i, k)
		ends := isBinary && counts && w.holds(wait.Args[1-logic.Onward(wait)], k, scope)
		if isPast || ends && wait.Op != logic.OpRelease {
			return
		}
		if counts || isBinary {
			w.follow(rest, k, scope)
		}
		if ends {
			return
		}
	}
}

// place says whether position k is within a bound from position i, and whether it is past the bound's end.
func (w firingWalk) place(bound *logic.Bound, i, k int) (within, past bool) {
	if bound == nil {
		return true, false
	}
	distance := new(big.Rat).Sub(w.times[k], w.times[i])
	distance.Abs(distance)
	upper := logic.Bound{High: bound.High, HighOpen: bound.HighOpen}
	return bound.Contains(distance), !upper.Contains(distance)
}
