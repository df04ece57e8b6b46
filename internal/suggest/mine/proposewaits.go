package mine

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// mostRepeated bounds the events that are tried as barriers or in counts, as the work grows with the square.
const mostRepeated = 12

// proposeWaits finds what must come before and after each event, and how soon.
func (p *proposer) proposeWaits(trigger kinds) {
	back := wait{scope: p.scope, trigger: trigger, looks: logic.Past}
	ahead := wait{scope: p.scope, trigger: trigger, looks: logic.Future}
	for _, w := range []wait{ahead, back} {
		goals := p.goalsOf(w)
		for _, w.goal = range goals {
			p.proposeTimed(w, plain)
		}
		// In a loop, the events that answer a trigger all occur, and so are no smallest cover.
		w.goal, _ = p.neighbours(trigger, w.looks)
		if !p.isStream() && isListable(w.goal) && !w.goal.has(trigger) && !slices.Contains(goals, w.goal) {
			p.proposeTimed(w, intricate)
		}
	}
	if p.repeated.has(trigger) {
		ahead.barrier, ahead.isWeak = trigger, true
		p.proposeWeak(ahead, everyKind)
	}
	barriers := p.repeated.commonest(mostRepeated) | p.repeated&trigger
	if p.isStream() {
		barriers = trigger
	}
	for back.barrier = range barriers.each() {
		if p.precedences[back.barrier.index()][trigger.index()] >= Support || p.isStream() {
			p.proposeSince(back)
		}
	}
	if !p.isStream() {
		p.proposePrevious(trigger)
	}
}

// goalsOf returns the sets of events of which nearly every trigger finds one.
func (p *proposer) goalsOf(w wait) []kinds {
	if p.isStream() {
		// In a stream all events come sooner or later, so most rules need a deadline to say anything.
		return slices.Collect((p.supported &^ w.trigger).commonest(2 * mostRepeated).each())
	}
	return p.coversOf(w)
}

func (p *proposer) coversOf(w wait) []kinds {
	all, older := p.sightings(w)
	goals := slices.Concat(p.covers(all, ^w.trigger), p.covers(older, ^w.trigger))
	slices.Sort(goals)
	return slices.Compact(goals)
}

func isListable(set kinds) bool {
	return set != 0 && set.size() <= mostAlternatives && !set.has(unlisted)
}

// sightings counts the sets of events that triggers see before the barrier. The older triggers are the half that is further
// from the edge of the log, which has cut off less of what they see.
func (p *proposer) sightings(w wait) (all, older histogram) {
	all, older = histogram{}, histogram{}
	middle := p.age(p.medianTime(w.trigger), w.looks)
	for _, group := range p.groupsWith(w.trigger) {
		seen, isBlocked := kinds(0), false
		for i := range group {
			s := against(group, i, w.looks)
			if s.kind == w.trigger && (isBlocked || !w.isWeak) {
				all[seen]++
				if p.age(s.time, w.looks) >= middle {
					older[seen]++
				}
			}
			seen |= s.kind
			if w.barrier.has(s.kind) {
				seen, isBlocked = 0, true
			}
		}
	}
	return all, older
}

func (p *proposer) medianTime(kind kinds) float64 {
	if _, known := p.medians[kind]; !known {
		var times []float64
		p.eachStep(kind, func(group []step, i int) { times = append(times, group[i].time) })
		slices.Sort(times)
		p.medians[kind] = times[len(times)/2]
	}
	return p.medians[kind]
}

// neighbours returns the events that come directly before or after a kind, and those of them that are no outliers.
func (p *proposer) neighbours(kind kinds, looks logic.Direction) (all, usual kinds) {
	var counts [mostKinds]int
	offset := either(looks, 1, -1)
	p.eachStep(kind, func(group []step, i int) {
		if 0 <= i+offset && i+offset < len(group) {
			counts[group[i+offset].kind.index()]++
		}
	})
	for index, count := range counts {
		if count > 0 {
			all |= 1 << index
		}
		if count >= leastSeen {
			usual |= 1 << index
		}
	}
	return all, usual
}

// proposePrevious lists what may come directly before an event. A neighbour that was seen only once or twice hints at others
// that were not seen, so it is never on the list.
func (p *proposer) proposePrevious(trigger kinds) {
	_, usual := p.neighbours(trigger, logic.Past)
	w := wait{scope: p.scope, trigger: trigger, goal: usual, barrier: everyKind, looks: logic.Past}
	if isListable(usual) && p.settle(&w) != nil {
		p.add(&w, intricate)
	}
}

// proposeWeak finds what always lies between a trigger and the barrier.
func (p *proposer) proposeWeak(w wait, allowed kinds) {
	all, _ := p.sightings(w)
	if all.total() < p.leastSupport() {
		return
	}
	for _, goal := range p.covers(all, allowed&^w.trigger) {
		w := w
		w.goal = goal
		if !p.isByChance(&w) {
			p.add(&w, plain)
		}
	}
}

func (p *proposer) proposeSince(w wait) {
	for _, goal := range p.coversOf(w) {
		w := w
		w.goal = goal
		if p.isByChance(&w) || p.settle(&w) == nil {
			continue
		}
		if w.barrier != w.trigger {
			p.add(&w, intricate)
		} else if p.add(&w, plain) {
			p.alternations[[2]kinds{w.trigger, w.goal}] = true
		}
	}
}

// isByChance reports whether a stream has so many goals that one lies between any two triggers anyway.
func (p *proposer) isByChance(w *wait) bool {
	const mostGoalsToATrigger = 2
	goals := 0
	for kind := range w.goal.each() {
		goals += p.firings[kind.index()]
	}
	return p.isStream() && goals > mostGoalsToATrigger*p.firings[w.trigger.index()]
}

// proposeTimed offers a wait with each of its limits, and with none.
func (p *proposer) proposeTimed(w wait, style style) {
	distances := p.settle(&w)
	if distances == nil {
		return
	}
	if p.hasClock {
		for _, limit := range limitsOf(distances, p.tolerance(len(distances)), p.roundTime) {
			timed := w
			timed.limit = limit
			if w.horizon > 0 {
				timed.horizon = limit
			}
			if !p.recursOften(w.trigger) || p.isPrompt(timed) {
				// A deadline is easier to read forwards, and `watch` can tell when it passes.
				p.add(&timed, either(w.looks, style, intricate))
			}
		}
	}
	// Where it recurs, only the first trigger of each group can show that something must come before it.
	if !p.recursOften(w.trigger) || w.looks == logic.Past && len(p.groupsWith(w.trigger)) >= p.leastSupport() {
		p.add(&w, style)
		p.holding[w.identity()] = w
	}
}

// recursOften reports whether an event's groups are so long that some other event is always near, by chance.
func (p *proposer) recursOften(kind kinds) bool {
	const often = 20 // times in a group
	return p.isStream() || p.firings[kind.index()] > often*len(p.groupsWith(kind))
}

// isPrompt reports whether the goals of a recurring event are near because of their triggers. Most triggers then have one of their own,
// and at most other moments there is none.
func (p *proposer) isPrompt(w wait) bool {
	const mostCovered, leastPaired = 0.25, 0.5 // of the time, and of the triggers
	covered, span, paired := 0.0, 0.0, 0.0
	for _, group := range p.groupsWith(w.trigger) {
		last, isTaken := against(group, 0, w.looks).time, true
		for i := range group {
			switch s := against(group, i, w.looks); {
			case w.goal.has(s.kind):
				covered += min(w.limit, math.Abs(s.time-last))
				last, isTaken = s.time, false
			case s.kind == w.trigger && !isTaken:
				paired, isTaken = paired+1, true
			}
		}
		span += group[len(group)-1].time - group[0].time
	}
	return covered < mostCovered*span && paired >= leastPaired*float64(p.firings[w.trigger.index()])
}
