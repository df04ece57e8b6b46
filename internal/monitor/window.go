package monitor

import (
	"math"
	"math/big"
	"sort"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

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
