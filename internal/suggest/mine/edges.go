package mine

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// settle tells the triggers that an edge of the log has cut short from those that break a wait, and gives the wait its horizon.
// It returns the sorted times to the goals, or nil if the log does not bear the wait out.
func (p *proposer) settle(w *wait) []float64 {
	firings := p.firings[w.trigger.index()]
	distances, ages := make([]float64, 0, firings), make([]float64, 0, firings)
	var unmetAges []float64
	for _, group := range p.groupsWith(w.trigger) {
		w.distances(group, func(trigger *step, distance float64) {
			age := p.age(trigger.time, w.looks)
			ages = append(ages, age)
			if distance < blocked {
				distances = append(distances, distance)
			} else {
				unmetAges = append(unmetAges, age)
			}
		})
	}
	if len(distances) < p.leastSupport() {
		return nil
	}
	slices.Sort(distances)
	if len(unmetAges) == 0 {
		return distances
	}
	limits := limitsOf(distances, p.tolerance(len(distances)), p.roundTime)
	horizon := limits[len(limits)-1]
	within, _ := slices.BinarySearch(distances, horizon)
	longest := distances[max(0, within-1)]
	if !p.bearsOut(ages, unmetAges, longest) {
		return nil
	}
	const slack = 1.5 // a wait that is somewhat longer than all others may still end well
	if slices.Min(unmetAges) <= slack*longest+p.tick && !hidesFaults(ages, unmetAges, longest, horizon) {
		w.isGuarded = p.canGuard() && countAbove(ages, horizon) >= p.leastSupport()
		// What looks back and fails is a breach, which only a guard can excuse.
		if w.isGuarded || w.looks == logic.Future {
			w.horizon = horizon
		}
	}
	return distances
}

// stragglers is how many triggers may be slower than all others, and yet be no exceptions.
const stragglers = 2

// hidesFaults reports whether a horizon would excuse more triggers that have had their time, than the older ones give reason to expect.
func hidesFaults(ages, unmetAges []float64, longest, horizon float64) bool {
	old, oldUnmet := countAbove(ages, horizon), countAbove(unmetAges, horizon)
	excused, excusedUnmet := countAbove(ages, longest)-old, countAbove(unmetAges, longest)-oldUnmet
	return excusedUnmet > stragglers+2*excused*oldUnmet/max(1, old)
}

// bearsOut judges a wait by the triggers that had more time than any goal has taken, unless nearly all have their goal.
func (p *proposer) bearsOut(ages, unmetAges []float64, longest float64) bool {
	const leastRipeShare = 4 // a quarter: among fewer, a goal that is merely usual may seem to be a must
	if len(unmetAges) <= p.tolerance(len(ages)) {
		return true
	}
	ripe := countAbove(ages, longest)
	return ripe >= max(p.leastSupport(), len(ages)/leastRipeShare) && countAbove(unmetAges, longest) <= p.tolerance(ripe)+stragglers
}

func countAbove(values []float64, bound float64) (count int) {
	for _, value := range values {
		if value > bound {
			count++
		}
	}
	return count
}
