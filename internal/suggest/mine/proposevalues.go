package mine

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// mostPairs is enough to tell a relation from chance. Each rule is then tried on the whole sample.
const mostPairs = 1000

// proposeComparisons finds the values that an event shares with an earlier one, those that it never does, and bounds on its numbers.
func (p *proposer) proposeComparisons(trigger kinds) {
	var others []comparison             // the `=` of two texts that never holds
	strangers := map[comparison]kinds{} // for which earlier events
	for earlier := range p.supported.each() {
		triggers, nearest := p.meetings(trigger, earlier)
		if len(triggers) < p.leastSupport() {
			continue
		}
		var equalities []comparison
		for _, c := range p.comparable(trigger, earlier, triggers, nearest) {
			values := pairsOf(c, triggers, nearest)
			ops := numericRelations
			if c.here.Type == logic.TextType {
				ops = ops[:1]
			}
			op, isRelated := values.relation(p.tolerance(len(triggers)), ops...)
			switch {
			case isRelated:
				c.op = op
				p.proposeRelated(trigger, earlier, c)
				if op == logic.OpEqual && values.failures(op, 0) == 0 {
					equalities = append(equalities, c)
				}
			case c.here.Type == logic.TextType && !p.isStream() && p.proposeStrangers(trigger, earlier, c, values):
				if strangers[c] == 0 {
					others = append(others, c)
				}
				strangers[c] |= earlier
			}
		}
		const mostJoined = 3 // more make a rule hard to read
		if len(equalities) > 1 {
			p.proposeRelated(trigger, earlier, equalities[:min(len(equalities), mostJoined)]...)
		}
	}
	for _, c := range others {
		if strangers[c].size() > 1 {
			p.add(&never{scope: p.scope, trigger: trigger, forbidden: strangers[c], looks: logic.Past, comparison: &c}, plain)
		}
	}
}

// proposeSteady finds the values that all events of a group share, which one rule can say. If there are many, they are
// those of the case, which an export has copied to each event.
func (p *proposer) proposeSteady() {
	const leastKinds, mostRules = 3, 3 // two kinds have a rule of their own
	before := len(p.candidates)
	var steady []*attribute
	for _, a := range p.attributes {
		carriers := a.always & p.kinds
		if a.Type == logic.SetType || a.Type == logic.ClockType || carriers.size() < leastKinds || slices.Contains(p.key, a) {
			continue
		}
		if carriers == p.seen {
			carriers = everyKind
		} else {
			carriers &^= unlisted
		}
		differs := comparison{a, logic.OpNotEqual, a}
		if p.add(&never{scope: p.scope, trigger: carriers, forbidden: carriers, looks: logic.Past, comparison: &differs}, plain) {
			steady = append(steady, a)
		}
	}
	if len(steady) > mostRules {
		p.candidates, p.copied = p.candidates[:before], steady
	}
}

// valuesAt returns the attributes that a rule may compare at an event: those that it always has, but for the key.
func (p *proposer) valuesAt(kind kinds) []*attribute {
	return slices.DeleteFunc(slices.Clone(p.attributes), func(a *attribute) bool {
		return !a.always.has(kind) || a.Type == logic.SetType || slices.Contains(p.key, a) || slices.Contains(p.copied, a)
	})
}

// meetings returns triggers, each with the nearest earlier event of a kind in its group.
func (p *proposer) meetings(trigger, earlier kinds) (triggers, nearest []step) {
	if p.isStream() && !p.alternations[[2]kinds{trigger, earlier}] || !p.isStream() && p.precedences[earlier.index()][trigger.index()] < Support {
		return nil, nil
	}
	for _, group := range p.groupsWith(trigger) {
		var last *step
		for i, s := range group {
			if s.kind == trigger && last != nil {
				triggers, nearest = append(triggers, s), append(nearest, *last)
			}
			if s.kind == earlier {
				last = &group[i]
			}
			if len(triggers) == mostPairs {
				return triggers, nearest
			}
		}
	}
	return triggers, nearest
}

// comparable returns an `=` for each two attributes that may be related. Two different texts must share a value.
func (p *proposer) comparable(trigger, earlier kinds, triggers, nearest []step) (comparisons []comparison) {
	theirs := p.valuesAt(earlier)
	texts := make([]map[float64]bool, len(theirs))
	for _, here := range p.valuesAt(trigger) {
		for i, there := range theirs {
			if !here.isComparable(there) {
				continue
			}
			if here != there && here.Type == logic.TextType {
				if texts[i] == nil {
					texts[i] = distinct(there, nearest)
				}
				const glance = 50 // triggers, which keeps a wide log from taking long
				isShared := func(s step) bool { return texts[i][here.of(s)] }
				if !slices.ContainsFunc(triggers[:min(len(triggers), glance)], isShared) {
					continue
				}
			}
			comparisons = append(comparisons, comparison{there, logic.OpEqual, here})
		}
	}
	return comparisons
}

func distinct(a *attribute, steps []step) map[float64]bool {
	values := map[float64]bool{}
	for _, s := range steps {
		values[a.of(s)] = true
	}
	return values
}

func pairsOf(c comparison, triggers, nearest []step) *pairs {
	values := &pairs{make([]float64, 0, len(triggers)), make([]float64, 0, len(triggers))}
	for i, trigger := range triggers {
		values.add(c.there.of(nearest[i]), c.here.of(trigger))
	}
	return values
}

// proposeRelated offers each way to say that values are related: to some earlier event, to the nearest, or to all.
func (p *proposer) proposeRelated(trigger, earlier kinds, comparisons ...comparison) {
	w, isNeeded := p.holding[waitIdentity{trigger, earlier, logic.Past}]
	if p.isStream() {
		w = wait{scope: p.scope, trigger: trigger, goal: earlier, looks: logic.Past}
		isNeeded = p.settle(&w) != nil
	}
	w.comparisons = comparisons
	if isNeeded && !p.isStream() {
		some := w
		p.add(&some, plain)
	}
	if isNeeded && p.repeated.has(earlier) {
		w.barrier = earlier
		p.add(&w, plain)
	}
	if len(comparisons) == 1 && !p.isStream() && (!isNeeded || p.repeated.has(earlier)) {
		unwanted := comparisons[0].negated()
		p.add(&never{scope: p.scope, trigger: trigger, forbidden: earlier, looks: logic.Past, comparison: &unwanted}, plain)
	}
}

// proposeStrangers finds that two texts are kept apart, as those of the people who ask for a thing and who approve it.
// It reports whether that has no exception. Exceptions must be far fewer than chance would give.
func (p *proposer) proposeStrangers(trigger, earlier kinds, c comparison, values *pairs) (isExact bool) {
	const leastPeople = 3 // on each side: a state or a level has one or two values at an event
	const rarerThanChance = 5
	lefts, rights := tally(values.left), tally(values.right)
	fewer := min(len(lefts), len(rights))
	if fewer < leastPeople || 2*fewer > len(values.left) {
		return false
	}
	coincidences, shared := 0, 0
	for value, count := range lefts {
		coincidences += count * rights[value]
		shared += min(1, rights[value])
	}
	rule := &never{scope: p.scope, trigger: trigger, forbidden: earlier, looks: logic.Past, comparison: &c}
	outliers, areFew := p.outliers(rule)
	areOtherPeople := shared <= outliers && 2*shared < fewer
	if areFew && (outliers*rarerThanChance <= coincidences/len(values.left) || areOtherPeople) {
		p.add(rule, plain)
	}
	return outliers == 0
}

func tally(values []float64) map[float64]int {
	counts := map[float64]int{}
	for _, value := range values {
		counts[value]++
	}
	return counts
}
