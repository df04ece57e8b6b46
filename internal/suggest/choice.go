package suggest

import (
	"math/bits"
	"slices"

	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// leastGain is how many edits a rule must catch that no other does.
const leastGain = 2

// choice is a greedy cover of the edits.
type choice struct {
	*search
	chosen       []*rule
	prefersPlain bool
	passed       map[*rule]bool // those that were chosen once
	excused      tabular.Bits   // the edits that no further rule is taken for
}

// choose takes plain rules first, and those that catch a fault at once. If that needs too many, it is better to catch
// more faults, even late and with rules that say several things.
func (s *search) choose(urgent tabular.Bits) *choice {
	first := s.newChoice(true, tabular.NewBits(s.edits))
	if len(first.chosen) < s.options.Max {
		return first
	}
	second := s.newChoice(false, slices.Clone(urgent))
	if gain(second.caught(nil), urgent) <= gain(first.caught(nil), urgent) {
		return first
	}
	clear(second.excused)
	second.fill()
	return second
}

func (s *search) newChoice(prefersPlain bool, excused tabular.Bits) *choice {
	c := &choice{search: s, prefersPlain: prefersPlain, passed: map[*rule]bool{}, excused: excused}
	c.fill()
	return c
}

func (c *choice) fill() {
	if c.prefersPlain {
		c.take(func(r *rule) bool { return r.IsPlain })
	}
	c.take(func(*rule) bool { return true })
}

func (c *choice) take(isWanted func(*rule) bool) {
	rules := slices.DeleteFunc(slices.Clone(c.rules), func(r *rule) bool { return !isWanted(r) })
	for len(c.chosen) < c.options.Max && c.ctx.Err() == nil {
		best := c.best(rules)
		if best == nil {
			return
		}
		c.chosen, c.passed[best] = append(c.chosen, best), true
		c.dropCovered()
	}
}

// best returns the rule that catches the most edits that none has caught yet, less what its exceptions cost. Of equals it is the first.
func (c *choice) best(rules []*rule) *rule {
	caught, blamed := c.caught(nil), culpritsOf(c.chosen)
	unite(caught, c.excused)
	spent := c.spent(c.chosen)
	gains := make([]int, len(rules))
	for i, r := range rules {
		gains[i] = gain(r.Catches, caught)
	}
	for c.ctx.Err() == nil {
		var best *rule
		highest := leastGain - 0.5
		for i, r := range rules {
			if r.standing != eligible || c.passed[r] || float64(gains[i]) <= highest {
				continue
			}
			if score := float64(gains[i]) - c.cost(r, blamed, spent); score > highest {
				best, highest = r, score
			}
		}
		if best == nil || best.formula != nil {
			return best
		}
		c.examine(best)
		if best.standing == known {
			return c.best(rules)
		}
	}
	return nil
}

// cost is the edits that a rule must catch to be worth its place and its new exceptions. The next log will have about as
// many of those, and they may be false alarms, so the second half of the budget is dearer.
func (c *choice) cost(r *rule, blamed map[culprit]bool, spent float64) float64 {
	const (
		intricacy   = 1.0 / 1000 // of the edits
		wholeBudget = 1.0 / 30   // of the edits, for all the exceptions that are allowed
		oneAtMost   = 1.0 / 12   // of the budget, for one exception in a small log
		dearer      = 4
	)
	cost := 0.0
	if !r.IsPlain {
		cost = intricacy
	}
	for _, culprit := range r.culprits {
		if blamed[culprit] {
			continue
		}
		spent += c.share(culprit)
		price := wholeBudget * min(oneAtMost, c.share(culprit)/c.options.Exceptions)
		switch {
		case !c.isWithinBudget(spent):
			return float64(c.edits)
		case c.isWithinBudget(2 * spent):
			cost += price
		default:
			cost += dearer * price
		}
	}
	return cost * float64(c.edits)
}

// caught returns the edits that the file's rules and the chosen ones catch, but for one.
func (c *choice) caught(except *rule) tabular.Bits {
	caught := tabular.NewBits(c.edits)
	for _, r := range c.rules {
		if r.standing == known {
			unite(caught, r.Catches)
		}
	}
	for _, r := range c.chosen {
		if r != except {
			unite(caught, r.Catches)
		}
	}
	return caught
}

// dropCovered makes room where later rules have taken over what an earlier one catches.
func (c *choice) dropCovered() {
	for _, r := range slices.Clone(c.chosen) {
		if gain(r.Catches, c.caught(r)) == 0 {
			c.drop(r)
		}
	}
}

func (c *choice) drop(r *rule) {
	c.chosen = slices.DeleteFunc(c.chosen, func(other *rule) bool { return other == r })
}

func (c *choice) dropUnfit(unfit map[*rule]bool) {
	for r, isImplied := range unfit {
		c.drop(r)
		// A like rule would only be dropped too.
		if isImplied {
			unite(c.excused, r.Catches)
		}
	}
}

// dropOverBudget goes by the exceptions that the monitor has found. It also drops a rule that never fired.
func (c *choice) dropOverBudget() {
	var kept []*rule
	for _, r := range c.chosen {
		if r.evidence.Fired > 0 && c.isWithinBudget(c.spent(append(kept, r))) {
			kept = append(kept, r)
		}
	}
	c.chosen = kept
}

func unite(into, other tabular.Bits) {
	for i, word := range other {
		into[i] |= word
	}
}

func gain(catches, caught tabular.Bits) (count int) {
	for i, word := range catches {
		count += bits.OnesCount64(word &^ caught[i])
	}
	return count
}
