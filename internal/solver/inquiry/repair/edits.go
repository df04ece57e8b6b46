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

func (s *LocalSearch) repair(r *rule) {
	const mostMoved = 4 // positions, drawn at random, as trying each takes a search for its best place
	seen, before := slices.Clone(s.seenBy(r)), s.cost(r)
	valuations := s.valuationsFor(r, seen)
	best, ties := edit{score: math.MaxInt}, 0
	consider := func(e edit) {
		if e.score < best.score {
			ties = 0
		}
		if e.score <= best.score {
			ties++
			if s.random.IntN(ties) == 0 {
				best = e
			}
		}
	}
	events := r.mentioned
	if !r.local {
		events = append(slices.Clip(events), s.random.Int32N(int32(len(s.items))))
	}
	for _, event := range events {
		if len(s.items[event]) >= len(s.best[event])+mostAdded {
			continue
		}
		damage := s.damage(event)
		for _, valuation := range valuations {
			in, score := s.bestPlace(item{event: event, valuation: valuation}, r, before)
			// A longer trace has more to go wrong.
			consider(edit{in: in, adds: true, score: score - damage + 1 + len(s.items[event])})
		}
	}
	for _, index := range s.random.Perm(len(seen))[:min(len(seen), mostMoved)] {
		out := seen[index]
		damage := s.damage(out.event)
		s.remove(out)
		if s.length > 0 {
			consider(edit{out: out, removes: true, score: s.damage(out.event) - damage - reward(s.cost(r), before)})
		}
		for _, valuation := range valuations {
			in, score := s.bestPlace(item{out.place, out.event, valuation}, r, before)
			consider(edit{out, in, true, true, score - damage})
		}
		s.insert(out)
	}
	if best.score > -repairBonus/2 && len(events) > 0 {
		// No one edit helps, so two are needed. Any event of the rule may be the first.
		event := events[s.random.IntN(len(events))]
		best = edit{adds: true}
		if others := s.items[event]; len(others) >= len(s.best[event])+mostAdded {
			best.out, best.removes = others[s.random.IntN(len(others))], true
		}
		best.in, _ = s.bestPlace(item{event: event, valuation: valuations[len(valuations)-1]}, r, before)
	}
	s.apply(best)
}

func reward(cost, before int) int {
	if cost < before {
		return repairBonus
	}
	return 0
}

func (s *LocalSearch) apply(e edit) {
	if e.removes {
		s.remove(e.out)
	}
	if !e.adds {
		return
	}
	for slices.ContainsFunc(s.items, func(items []item) bool {
		return slices.ContainsFunc(items, func(it item) bool { return it.place == e.in.place })
	}) {
		e.in.place = math.Nextafter(e.in.place, math.Inf(1))
	}
	s.insert(e.in)
}

// damage weighs the violations of the rules that an event matters to.
func (s *LocalSearch) damage(event int32) (total int) {
	for _, r := range s.byEvent[event] {
		if r.weight > 0 {
			total += r.weight * s.cost(r)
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
func (s *LocalSearch) bestPlace(it item, repaired *rule, before int) (placed item, score int) {
	s.changes = s.changes[:0]
	for _, r := range s.byEvent[it.event] {
		if r.weight == 0 {
			continue
		}
		seen := s.seenBy(r)
		s.tried = append(append(s.tried[:0], it), seen...)
		last := 0
		for gap := range s.tried {
			cost := s.costOn(r, s.tried)
			weighed := r.weight * cost
			if r == repaired {
				weighed -= reward(cost, before)
			}
			if gap == 0 {
				score += weighed
			} else if weighed != last {
				s.changes = append(s.changes, change{seen[gap-1].place, weighed - last})
			}
			last = weighed
			if gap < len(seen) {
				s.tried[gap], s.tried[gap+1] = s.tried[gap+1], s.tried[gap]
			}
		}
	}
	it.place, score = s.lowest(score)
	return it, score
}

// lowest returns a random place among those with the lowest score, given the score before all changes.
func (s *LocalSearch) lowest(score int) (place float64, lowest int) {
	slices.SortFunc(s.changes, func(a, b change) int { return cmp.Compare(a.place, b.place) })
	low, high := -1.0, float64(s.length)
	if len(s.changes) > 0 {
		low, high = min(low, s.changes[0].place-1), max(high, s.changes[len(s.changes)-1].place+1)
	}
	s.changes = append(s.changes, change{place: high})
	lowest, ties := math.MaxInt, 0
	for _, next := range s.changes {
		if next.place > low && score <= lowest {
			if score < lowest {
				lowest, ties = score, 0
			}
			ties++
			if s.random.IntN(ties) == 0 {
				const margin = 0.25 // of the gap, which leaves room on both sides
				place = low + (next.place-low)*(margin+s.random.Float64()*(1-2*margin))
			}
		}
		low, score = next.place, score+next.by
	}
	return place, lowest
}
