package suggest

import (
	"math/bits"
	"slices"

	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/suggest/mine"
)

// leastGain is how many edits a rule must catch that no other does.
const leastGain = 2

// choice is a greedy cover of the edits.
type choice struct {
	*search
	chosen       []*rule
	prefersPlain bool
	passed       map[*rule]bool // those that were chosen once, or that the exceptions have no room for
	excused      tabular.Bits   // the edits of the rules that the solver has dropped, whose like would only be dropped too
}

// choose takes plain rules first. If there are too many of those, rules that say more at once may catch more.
func (s *search) choose() *choice {
	first := s.newChoice(true)
	if len(first.chosen) < s.options.Max {
		return first
	}
	second := s.newChoice(false)
	if second.caught(nil).Count(s.edits) > first.caught(nil).Count(s.edits) {
		return second
	}
	return first
}

func (s *search) newChoice(prefersPlain bool) *choice {
	c := &choice{search: s, prefersPlain: prefersPlain, passed: map[*rule]bool{}, excused: tabular.NewBits(s.edits)}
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
	caught, blamed := c.caught(nil), c.culpritsOf(c.chosen)
	unite(caught, c.excused)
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
			if score := float64(gains[i]) - c.cost(r, blamed); score > highest {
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

// cost is the edits that a rule must catch to be worth its new exceptions. A rule that is merely usual would give false alarms.
func (c *choice) cost(r *rule, blamed map[culprit]bool) float64 {
	const wholeBudget = 1.0 / 30 // of the edits, for all the exceptions that are allowed
	const oneAtMost = 1.0 / 12   // of that, for one exception in a small log
	added := map[culprit]bool{}
	cost := 0.0
	for _, culprit := range r.culprits {
		if !blamed[culprit] && !added[culprit] {
			added[culprit] = true
			cost += min(oneAtMost, c.share(culprit)/c.options.Exceptions)
		}
	}
	if len(added) > 0 && !c.isWithinBudget(blamed, added) {
		return float64(c.edits)
	}
	return cost * wholeBudget * float64(c.edits)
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
		if isImplied {
			unite(c.excused, r.Catches)
		}
	}
}

// dropOverBudget goes by the exceptions that the monitor has found. It also drops a rule that never fired.
func (c *choice) dropOverBudget() {
	var kept []*rule
	for _, r := range c.chosen {
		if r.evidence.Fired > 0 && c.isWithinBudget(c.culpritsOf(append(kept, r))) {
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

// culprit is a case or an id that breaks a rule.
type culprit struct {
	log  int
	unit mine.Unit
}

func (s *search) culpritsOf(rules []*rule) map[culprit]bool {
	all := map[culprit]bool{}
	for _, r := range rules {
		for _, culprit := range r.culprits {
			all[culprit] = true
		}
	}
	return all
}

// share takes the other logs to have as many cases or ids for their length as the first.
func (s *search) share(c culprit) float64 {
	events := 0
	for _, source := range s.sources {
		events += source.Len()
	}
	return c.unit.Share() * float64(s.sources[0].Len()) / float64(events)
}

// isWithinBudget takes sets that have no culprit in common.
func (s *search) isWithinBudget(sets ...map[culprit]bool) bool {
	const roundingError = 1e-9
	spent := 0.0
	for _, set := range sets {
		for culprit := range set {
			spent += s.share(culprit)
		}
	}
	return spent <= s.options.Exceptions*(1+roundingError)
}
