package mine

import (
	"cmp"
	"maps"
	"slices"
)

// mostAlternatives is how many events may answer one trigger.
const mostAlternatives = 5

// leastSeen is how often a thing must happen to be more than a fault.
const leastSeen = 3

// histogram counts sets of events.
type histogram map[kinds]int

func (h histogram) total() (sum int) {
	for _, count := range h {
		sum += count
	}
	return sum
}

// having counts the sets that have any of some kinds.
func (h histogram) having(wanted kinds) (sum int) {
	for set, count := range h {
		if set.has(wanted) {
			sum += count
		}
	}
	return sum
}

// covers returns the smallest sets of events that meet all the sets of a histogram, or all but outliers.
func (p *proposer) covers(h histogram, allowed kinds) []kinds {
	c := coverSearch{counts: h, allowed: allowed &^ unlisted, tolerance: p.tolerance(h.total()), tried: map[kinds]bool{}}
	c.sets = slices.SortedFunc(maps.Keys(h), func(a, b kinds) int { return cmp.Or(cmp.Compare(h[b], h[a]), cmp.Compare(a, b)) })
	c.search()
	return c.found
}

// coverSearch adds one event at a time, from the commonest set that is not yet met.
type coverSearch struct {
	counts    histogram
	sets      []kinds // the commonest first
	allowed   kinds
	tolerance int
	tried     map[kinds]bool
	found     []kinds
}

func (c *coverSearch) search() {
	const mostTried = 1500 // enough for all pairs of 50 events
	queue := []kinds{0}
	for ; len(queue) > 0 && len(c.tried) < mostTried; queue = queue[1:] {
		cover := queue[0]
		missed, unmeetable, commonest := c.missed(cover)
		if unmeetable > c.tolerance {
			return
		}
		if cover != 0 && missed <= c.tolerance {
			c.found = append(c.found, cover)
		}
		for kind := range commonest.each() {
			larger := cover | kind
			if !c.tried[larger] && larger.size() <= mostAlternatives && c.isTidy(larger) {
				queue = append(queue, larger)
			}
			c.tried[larger] = true
		}
	}
}

// missed counts the sets that a cover does not meet, and those that none could. It returns the commonest that one could.
func (c *coverSearch) missed(cover kinds) (missed, unmeetable int, commonest kinds) {
	for _, set := range c.sets {
		switch {
		case set.has(cover):
			continue
		case !set.has(c.allowed):
			unmeetable += c.counts[set]
		case commonest == 0:
			commonest = set & c.allowed
		}
		missed += c.counts[set]
	}
	return missed, unmeetable, commonest
}

// isTidy wants each member to be needed often enough, lest it only excuse a fault. More than two must exclude each other.
func (c *coverSearch) isTidy(cover kinds) bool {
	const small = 20 // a twentieth of the triggers
	var alone [mostKinds]int
	met, overlaps := 0, 0
	for _, set := range c.sets {
		switch shared := set & cover; shared.size() {
		case 0:
			continue
		case 1:
			alone[shared.index()] += c.counts[set]
		default:
			overlaps += c.counts[set]
		}
		met += c.counts[set]
	}
	areExclusive, leastAlone := overlaps <= met/small, leastSeen
	if !areExclusive {
		leastAlone = max(leastSeen, met/small)
	}
	for kind := range cover.each() {
		if alone[kind.index()] < leastAlone {
			return false
		}
	}
	return areExclusive || cover.size() == 2
}
