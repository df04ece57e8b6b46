package monitor

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestCursorsFindWhatAPlainSearchDoes(t *testing.T) {
	r, l := rand.New(rand.NewPCG(1, 1)), &lists{starts: []int32{0}}
	for _, length := range []int{0, shortSpan + 1, shortSpan, shortSpan + 1, 1, 200, shortSpan + 2} {
		position := int32(0)
		for range length {
			position += 1 + r.Int32N(3)
			l.positions = append(l.positions, position)
		}
		l.starts = append(l.starts, int32(len(l.positions)))
	}
	c := cursors{lists: l}
	for seed := range 20_000 {
		start, end := l.span(r.Int32N(int32(len(l.starts) - 1)))
		position := r.IntN(3*(end-start) + 2)
		want, _ := slices.BinarySearch(l.positions[start:end], int32(position))
		if got := c.rank(start, end, position); got != start+want {
			t.Fatalf("seed %d: entry %d, not %d", seed, got, start+want)
		}
	}
}

func TestEdgesFindWhatAWalkDoes(t *testing.T) {
	r, times := rand.New(rand.NewPCG(2, 2)), []int{0}
	for range 300 {
		times = append(times, times[len(times)-1]+r.IntN(3))
	}
	for _, distance := range []int{-1, 0, 5, 100, 1000} {
		for _, step := range []int{1, -1} {
			e := edge{within: func(earlier, later int) bool { return times[later]-times[earlier] <= distance }}
			for range 2000 {
				i := r.IntN(len(times))
				want := i
				for 0 <= want && want < len(times) && e.within(min(i, want), max(i, want)) {
					want += step
				}
				if got := e.firstBeyond(i, step, len(times)); got != want {
					t.Fatalf("%d from %d by %d: %d, not %d", distance, i, step, got, want)
				}
			}
		}
	}
}
