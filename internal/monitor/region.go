package monitor

import (
	"math"
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// region is the entries of some lists that pass some bounds from above or below. A bound on the clock is a
// range of positions. Those on other numbers are a box, with a side for each number. It is for one goroutine.
type region struct {
	*lists
	clock   []axis
	axes    []axis
	weights func(position int) int64 // or nil, to count
	points  map[int]*points          // by the start of a long span
}

// axis is a number at each position, with its bounds.
type axis struct {
	*values
	limits []limit
}

type limit struct {
	relation  logic.Relation
	threshold func() int64
}

// newRegion leaves out the probes that are no bounds.
func (e *evaluation) newRegion(l *lists, probes []probe) *region {
	r := &region{lists: l}
	for _, p := range probes {
		if !p.relation.IsOneSided() {
			continue
		}
		here, threshold := e.sidesOf(p)
		axes := &r.axes
		if e.isClock(p.here) {
			axes = &r.clock
		}
		index := slices.IndexFunc(*axes, func(a axis) bool { return a.values == here })
		if index < 0 {
			index, *axes = len(*axes), append(*axes, axis{values: here})
		}
		(*axes)[index].limits = append((*axes)[index].limits, limit{p.relation, threshold})
	}
	return r
}

// isClock reports whether a sum is a positive multiple of the clock, and so never falls.
func (m *Monitor) isClock(sum logic.Linear) bool {
	clock := m.log.Order.Clock
	return m.log.Numbers[clock] != nil && len(sum.Terms) == 1 && sum.Terms[0].Factor > 0 &&
		sum.Terms[0].Term.Op == logic.OpValue && sum.Terms[0].Term.Name == clock
}

// allowed returns the numbers that pass, and whether a missing one does.
func (a *axis) allowed() (v interval, allowsMissing bool) {
	v, allowsMissing = interval{decimal.Missing + 1, math.MaxInt64}, true
	for _, l := range a.limits {
		threshold, gap := l.threshold(), int64(bit(!l.relation.Has(logic.Same)))
		allowsMissing = allowsMissing && l.relation.Has(logic.Unordered)
		switch {
		case threshold == decimal.Missing && l.relation.Has(logic.Unordered):
		case threshold == decimal.Missing:
			return interval{1, 0}, false
		case l.relation.Has(logic.Less):
			v.high = min(v.high, threshold-gap)
		default:
			v.low = max(v.low, threshold+gap)
		}
	}
	return v, allowsMissing
}

// inTime narrows the positions from one to another, both included.
func (r *region) inTime(first, last int) (int, int) {
	for _, a := range r.clock {
		v, _ := a.allowed()
		if first <= last && a.at[first] < v.low {
			first += sort.Search(last+1-first, func(i int) bool { return a.at[first+i] >= v.low })
		}
		if first <= last && a.at[last] > v.high {
			last = first - 1 + sort.Search(last+1-first, func(i int) bool { return a.at[first+i] > v.high })
		}
	}
	return first, last
}

// boxes appends disjoint ones that make up the region, as far as a box has sides.
func (r *region) boxes(all []box) []box {
	all = append(all, box{})
	for n := range min(len(r.axes), mostCoordinates) {
		v, allowsMissing := r.axes[n].allowed()
		for i := range all {
			all[i][n] = v
			if allowsMissing {
				gap := all[i]
				gap[n] = interval{decimal.Missing, decimal.Missing}
				all = append(all, gap)
			}
		}
	}
	return all
}

const mostBoxes = 1 << mostCoordinates

func (r *region) pointsOf(start, end int) *points {
	if known := r.points[start]; known != nil {
		return known
	}
	made := &points{}
	for _, a := range r.axes[:min(len(r.axes), mostCoordinates)] {
		made.coordinates = append(made.coordinates, picked(a.at, r.positions[start:end]))
	}
	for entry := start; r.weights != nil && entry < end; entry++ {
		made.weights = append(made.weights, r.weights(int(r.positions[entry])))
	}
	if r.points == nil {
		r.points = map[int]*points{}
	}
	r.points[start] = made
	return made
}

// total is of the entries from one up to another, in the span from start up to end. The region must have a side for each axis.
func (r *region) total(start, end, from, to int) (total int64) {
	var room [mostBoxes]box
	for _, b := range r.boxes(room[:0]) {
		if to-from > scannedStretch {
			total += r.pointsOf(start, end).total(from-start, to-start, &b)
			continue
		}
		for _, position := range r.positions[from:to] {
			switch {
			case !b[0].has(r.axes[0].at[position]), len(r.axes) > 1 && !b[1].has(r.axes[1].at[position]):
			case r.weights == nil:
				total++
			default:
				total += r.weights(int(position))
			}
		}
	}
	return total
}

// nearest returns the first entry on the way from one to another that may be in the region, or the one after the last.
func (r *region) nearest(start, end, at, last, step int) int {
	var room [mostBoxes]box
	all := r.pointsOf(start, end)
	for _, b := range r.boxes(room[:0]) {
		if (last-at)*step >= 0 {
			last = start + all.nearest(at-start, last-start, step, &b) - step
		}
	}
	return last + step
}
