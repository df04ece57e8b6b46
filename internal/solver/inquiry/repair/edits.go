package repair

import (
	"cmp"
	"math"
	"slices"
)

// edit takes a position out, puts one in, or both.
type edit struct {
	out, in       item
	removes, adds bool
	score         int // the lowest is made
}

// repairBonus outweighs any damage: an edit must first of all help the rule that it is made for.
const repairBonus = 1 << 30

// mostAdded bounds how much more often than in the best trace an event occurs. Without it traces bloat.
const mostAdded = 2

func (w *LocalSearch) repair(r *rule) {
	const mostMoved = 4
	seen, before := slices.Clone(w.seenBy(r)), w.cost(r)
	valuations := w.valuationsFor(r, seen)
	best, ties := edit{score: math.MaxInt}, 0
	consider := func(e edit) {
		if e.score < best.score {
			ties = 0
		}
		if e.score <= best.score {
			ties++
			if w.random.IntN(ties) == 0 {
				best = e
			}
		}
	}
	events := r.mentioned
	if !r.local {
		events = append(slices.Clip(events), w.random.Int32N(int32(len(w.items))))
	}
	for _, event := range events {
		if len(w.items[event]) >= len(w.best[event])+mostAdded {
			continue
		}
		damage := w.damage(event)
		for _, valuation := range valuations {
			in, score := w.bestPlace(item{event: event, valuation: valuation}, r, before)
			// A longer trace has more to go wrong.
			consider(edit{in: in, adds: true, score: score - damage + 1 + len(w.items[event])})
		}
	}
	for _, index := range w.random.Perm(len(seen))[:min(len(seen), mostMoved)] {
		out := seen[index]
		damage := w.damage(out.event)
		w.remove(out)
		if w.length > 0 {
			consider(edit{out: out, removes: true, score: w.damage(out.event) - damage - reward(w.cost(r), before)})
		}
		for _, valuation := range valuations {
			in, score := w.bestPlace(item{out.place, out.event, valuation}, r, before)
			consider(edit{out, in, true, true, score - damage})
		}
		w.insert(out)
	}
	if best.score > -repairBonus/2 && len(events) > 0 {
		// No one edit helps, so two are needed. Any event of the rule may be the first.
		event := events[w.random.IntN(len(events))]
		best = edit{adds: true}
		if others := w.items[event]; len(others) >= len(w.best[event])+mostAdded {
			best.out, best.removes = others[w.random.IntN(len(others))], true
		}
		best.in, _ = w.bestPlace(item{event: event, valuation: valuations[len(valuations)-1]}, r, before)
	}
	w.apply(best)
}

func reward(cost, before int) int {
	if cost < before {
		return repairBonus
	}
	return 0
}

func (w *LocalSearch) apply(e edit) {
	if e.removes {
		w.remove(e.out)
	}
	if !e.adds {
		return
	}
	for slices.ContainsFunc(w.items, func(items []item) bool {
		return slices.ContainsFunc(items, func(it item) bool { return it.place == e.in.place })
	}) {
		e.in.place = math.Nextafter(e.in.place, math.Inf(1))
	}
	w.insert(e.in)
}

// damage weighs the violations of the rules that an event matters to.
func (w *LocalSearch) damage(event int32) (total int) {
	for _, r := range w.byEvent[event] {
		if r.weight > 0 {
			total += r.weight * w.cost(r)
		}
	}
	return total
}

// change is by how much the score differs on passing a place.
type change struct {
	place float64
	by    int
}

// bestPlace finds where a new position does least damage. A rule sees only a few gaps, so it is tried
// once in each, and the gaps of all rules are then laid over each other.
func (w *LocalSearch) bestPlace(it item, repaired *rule, before int) (placed item, score int) {
	w.changes = w.changes[:0]
	for _, r := range w.byEvent[it.event] {
		if r.weight == 0 {
			continue
		}
		seen := w.seenBy(r)
		w.tried = append(append(w.tried[:0], it), seen...)
		last := 0
		for gap := range w.tried {
			cost := w.costOn(r, w.tried)
			weighed := r.weight * cost
			if r == repaired {
				weighed -= reward(cost, before)
			}
			if gap == 0 {
				score += weighed
			} else if weighed != last {
				w.changes = append(w.changes, change{seen[gap-1].place, weighed - last})
			}
			last = weighed
			if gap < len(seen) {
				w.tried[gap], w.tried[gap+1] = w.tried[gap+1], w.tried[gap]
			}
		}
	}
	it.place, score = w.lowest(score)
	return it, score
}

// lowest returns a random place among those with the lowest score, given the score before all changes.
func (w *LocalSearch) lowest(score int) (place float64, lowest int) {
	slices.SortFunc(w.changes, func(a, b change) int { return cmp.Compare(a.place, b.place) })
	low, high := -1.0, float64(w.length)
	if len(w.changes) > 0 {
		low, high = min(low, w.changes[0].place-1), max(high, w.changes[len(w.changes)-1].place+1)
	}
	w.changes = append(w.changes, change{place: high})
	lowest, ties := math.MaxInt, 0
	for _, next := range w.changes {
		if next.place > low && score <= lowest {
			if score < lowest {
				lowest, ties = score, 0
			}
			ties++
			if w.random.IntN(ties) == 0 {
				place = low + (next.place-low)*(0.25+w.random.Float64()/2)
			}
		}
		low, score = next.place, score+next.by
	}
	return place, lowest
}
