package mine

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// mostPairs is enough to tell a relation from chance. Each rule is then tried on the whole sample.
const mostPairs = 1000

// column is an attribute's values at one side of some pairs of events.
type column struct {
	*attribute
	values []float64
	counts map[float64]int // of a text
}

// strangers is an `=` of two texts, and the earlier events at which it never holds.
type strangers struct {
	comparison
	earlier kinds
}

// proposeComparisons finds the values that an event shares with an earlier one, those that it never does, and bounds on its numbers.
func (p *proposer) proposeComparisons(trigger kinds) {
	var all []strangers
	for earlier := range p.supported.each() {
		for _, c := range p.proposeBetween(trigger, earlier) {
			index := slices.IndexFunc(all, func(s strangers) bool { return s.comparison == c })
			if index < 0 {
				index, all = len(all), append(all, strangers{comparison: c})
			}
			all[index].earlier |= earlier
		}
	}
	for _, s := range all {
		if s.earlier.size() > 1 {
			p.add(p.neverEarlier(trigger, s.earlier, s.comparison), plain)
		}
	}
}

// proposeBetween compares each attribute of a trigger with each of an earlier event. It returns the `=` that never hold.
func (p *proposer) proposeBetween(trigger, earlier kinds) (apart []comparison) {
	const mostJoined = 3 // equalities; more make a rule hard to read
	triggers, nearest := p.meetings(trigger, earlier)
	if len(triggers) < p.leastSupport() {
		return nil
	}
	var equalities []comparison
	theirs := p.columns(earlier, nearest)
	for _, here := range p.columns(trigger, triggers) {
		for _, there := range theirs {
			if !here.mayRelateTo(there) {
				continue
			}
			values, ops := pairs{there.values, here.values}, numericRelations
			if here.Type == logic.TextType {
				ops = ops[:1]
			}
			op, isRelated := values.relation(p.tolerance(len(triggers)), ops...)
			c := comparison{there.attribute, op, here.attribute}
			if isRelated {
				p.proposeRelated(trigger, earlier, c)
			}
			if isRelated && op == logic.OpEqual && values.failures(op, 0, 0) == 0 && len(equalities) < mostJoined {
				equalities = append(equalities, c)
			}
			if !isRelated && here.Type == logic.TextType && !p.isStream() && p.proposeStrangers(trigger, earlier, here, there) {
				apart = append(apart, comparison{there.attribute, logic.OpEqual, here.attribute})
			}
		}
	}
	if len(equalities) > 1 {
		p.proposeRelated(trigger, earlier, equalities...)
	}
	return apart
}

// meetings returns triggers, each with the nearest earlier event of a kind in its group.
func (p *proposer) meetings(trigger, earlier kinds) (triggers, nearest []step) {
	doMeet := p.precedences[earlier.index()][trigger.index()] >= Support
	if p.isStream() {
		doMeet = p.alternations[[2]kinds{trigger, earlier}]
	}
	if !doMeet {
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

func (p *proposer) columns(kind kinds, steps []step) (columns []column) {
	for _, a := range p.valuesAt(kind) {
		c := column{attribute: a, values: a.ofEach(steps)}
		if a.Type == logic.TextType {
			c.counts = tally(c.values)
		}
		columns = append(columns, c)
	}
	return columns
}

// mayRelateTo wants two different texts to share a value.
func (c column) mayRelateTo(other column) bool {
	const glance = 50 // values, which keeps a wide log from taking long
	if c.attribute == other.attribute || c.Type != logic.TextType {
		return c.isComparable(other.attribute)
	}
	return slices.ContainsFunc(c.values[:min(len(c.values), glance)], func(value float64) bool { return other.counts[value] > 0 })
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
		p.add(p.neverEarlier(trigger, earlier, comparisons[0].negated()), plain)
	}
}

func (p *proposer) neverEarlier(trigger, earlier kinds, c comparison) *never {
	return &never{scope: p.scope, trigger: trigger, forbidden: earlier, looks: logic.Past, comparison: &c}
}

// proposeStrangers finds that two texts are kept apart, as those of the people who ask for a thing and who approve it.
// It reports whether that has no exception.
func (p *proposer) proposeStrangers(trigger, earlier kinds, here, there column) (isExact bool) {
	const leastPeople = 3 // on each side: a state or a level has one or two values at an event
	fewer := min(len(here.counts), len(there.counts))
	if fewer < leastPeople || 2*fewer > len(here.values) {
		return false
	}
	values := pairs{there.values, here.values}
	if !areRarerThanChance(values.failures(logic.OpNotEqual, 0, len(here.values)), here, there) {
		return false
	}
	rule := p.neverEarlier(trigger, earlier, comparison{there.attribute, logic.OpEqual, here.attribute})
	outliers, areFew := p.outliers(rule)
	if areFew && areRarerThanChance(outliers, here, there) {
		p.keep(rule, plain)
	}
	return outliers == 0
}

// areRarerThanChance judges how often two texts are equal. If each such value is shared just once, they are different people's.
func areRarerThanChance(equal int, here, there column) bool {
	const rarer = 5 // times
	if equal == 0 {
		return true
	}
	coincidences, shared := 0, 0
	for value, count := range here.counts {
		coincidences += count * there.counts[value]
		shared += min(1, there.counts[value])
	}
	return equal*rarer <= coincidences/len(here.values) || shared <= equal && 2*shared < min(len(here.counts), len(there.counts))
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
		if p.add(p.neverEarlier(carriers, carriers, comparison{a, logic.OpNotEqual, a}), plain) {
			steady = append(steady, a)
		}
	}
	if len(steady) > mostRules {
		p.candidates, p.copied = p.candidates[:before], steady
	}
}

// valuesAt returns the attributes that a rule may compare at an event: those that it has, but for the key.
// Where one is missing after all, that is an exception.
func (p *proposer) valuesAt(kind kinds) []*attribute {
	return slices.DeleteFunc(slices.Clone(p.attributes), func(a *attribute) bool {
		return !a.mostly.has(kind) || a.Type == logic.SetType || slices.Contains(p.key, a) || slices.Contains(p.copied, a)
	})
}

func tally(values []float64) map[float64]int {
	counts := map[float64]int{}
	for _, value := range values {
		if !math.IsNaN(value) {
			counts[value]++
		}
	}
	return counts
}
