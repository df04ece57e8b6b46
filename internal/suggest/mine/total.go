package mine

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// total compares, at each trigger, a count or a sum of its group so far with another, or with a constant.
type total struct {
	*scope
	trigger     kinds
	left, right measure
	op          logic.Op
	constant    float64 // in place of a right side that has no kind
}

// measure counts the events of a kind, or adds up one of their attributes.
type measure struct {
	kind      kinds
	attribute *attribute
	isOwn     bool // it is just the trigger's value
}

func (m measure) with(sum float64, s step) float64 {
	switch {
	case s.kind != m.kind:
		return sum
	case m.attribute == nil:
		return sum + 1
	case m.isOwn:
		return m.attribute.of(s)
	}
	return sum + m.attribute.of(s)
}

func (t *total) traits() traits {
	traits := traits{trigger: t.trigger, reads: t.trigger | t.left.kind | t.right.kind}
	if t.left.attribute != nil {
		traits.values = []*attribute{t.left.attribute, t.right.attribute}
	}
	return traits
}

func (t *total) appendBroken(rows []int32, group []step) []int32 {
	t.sides(group, func(row int32, left, right float64) {
		if !relates(left, t.op, right) {
			rows = append(rows, row)
		}
	})
	return rows
}

// sides tells both at each trigger, unless a made-up event has a part in them.
func (t *total) sides(group []step, found func(row int32, left, right float64)) {
	const roundingError = 1e-12
	left, right := 0.0, t.constant
	for _, s := range group {
		left, right = t.left.with(left, s), t.right.with(right, s)
		switch {
		case s.kind != t.trigger || math.IsNaN(left+right):
		case math.Abs(left-right) <= roundingError*math.Abs(left):
			found(s.row, left, left)
		default:
			found(s.row, left, right)
		}
	}
}

func (t *total) formula(n namer) *logic.Formula {
	right := number(t.constant)
	if t.right.kind != 0 {
		right = t.term(n, t.right)
	}
	return t.whenever(n, t.trigger, logic.Compare(t.op, t.term(n, t.left), right))
}

func (t *total) term(n namer, m measure) *logic.Formula {
	switch {
	case m.attribute == nil:
		return logic.New(logic.OpCount, "", t.matching(n, m.kind))
	case m.isOwn:
		return logic.Value(m.attribute.Name)
	}
	return logic.New(logic.OpSum, m.attribute.Name, t.matching(n, m.kind))
}

func (t *total) name() []string {
	trigger, left, right := t.words(t.trigger), t.words(t.left.kind), t.words(t.right.kind)
	switch {
	case t.right.kind == 0 && t.op == logic.OpAtMost:
		return []string{left, "at most", figure(t.constant), "times per", t.unitWords()}
	case t.right.kind == 0:
		return []string{trigger, "needs", left, figure(t.constant), "times"}
	case t.left.attribute == nil && t.op == logic.OpEqual:
		return []string{"as many", left, "as", right, "at", trigger}
	case t.left.attribute == nil:
		return []string{"no more", left, "than", right}
	case t.op == logic.OpEqual:
		return []string{left, t.left.attribute.Name, "adds up to", right, t.right.attribute.Name}
	default: // the only other that is proposed for a sum is `<=`
		return []string{left, t.left.attribute.Name, "stays within", right, t.right.attribute.Name}
	}
}

// highestCount bounds the limits on counts. To show that one matters, the solver needs a trace of so many events.
const highestCount = 100

// proposeCountLimit finds how often an event may occur in a group.
func (p *proposer) proposeCountLimit(trigger kinds) {
	var counts []float64
	for _, group := range p.groupsWith(trigger) {
		counts = append(counts, float64(countOf(trigger, group)))
	}
	slices.Sort(counts)
	tolerance := p.tolerance(len(counts))
	limits := limitsOf(counts, tolerance, roundNumber)
	for _, kept := range []int{len(counts), len(counts) - tolerance} {
		if highest := counts[kept-1]; isCap(counts, highest) {
			limits = append(limits, highest)
		}
	}
	slices.Sort(limits)
	for _, limit := range slices.Compact(limits) {
		if counts[len(counts)-1] > 1 && 1 < limit && limit <= highestCount {
			p.add(&total{scope: p.scope, trigger: trigger, left: measure{kind: trigger}, op: logic.OpAtMost, constant: limit}, plain)
		}
	}
}

func countOf(kind kinds, group []step) (count int) {
	for _, s := range group {
		if s.kind == kind {
			count++
		}
	}
	return count
}

// isCap reports whether counts stop dead at a value, as at the most retries that a program makes. Such a limit needs no margin.
func isCap(counts []float64, value float64) bool {
	const leastMissing = 10 // groups that would have one more, if the counts only tailed off
	groups := tally(counts)
	at, below := groups[value], max(groups[value-1], groups[value])
	return at*at/below >= leastMissing*max(1, countAbove(counts, value))
}

// proposeCounts finds counts that balance when an event happens, and how many of a kind must have come before it.
func (p *proposer) proposeCounts(trigger kinds) {
	repeated := p.repeated.commonest(mostRepeated)
	for first := range repeated.each() {
		if first != trigger {
			p.proposeLeastCount(trigger, first)
		}
		for second := range (repeated &^ first).each() {
			t := total{scope: p.scope, trigger: trigger, left: measure{kind: first}, right: measure{kind: second}}
			switch {
			case first == trigger:
				p.proposeTotal(t, logic.OpAtMost)
			case first < second && second != trigger:
				p.proposeTotal(t, logic.OpEqual)
			}
		}
	}
}

func (p *proposer) proposeLeastCount(trigger, earlier kinds) {
	t := total{scope: p.scope, trigger: trigger, left: measure{kind: earlier}, op: logic.OpAtLeast}
	counts := p.sidesOf(&t).left
	slices.Sort(counts)
	t.constant = counts[p.tolerance(len(counts))]
	// The least count must be a usual one, or the next log will have a lower.
	if 1 < t.constant && t.constant <= highestCount && tally(counts)[t.constant] >= Support {
		p.add(&t, plain)
	}
}

// proposeSums finds that amounts add up to another, or stay within it.
func (p *proposer) proposeSums(trigger kinds) {
	const mostMeasures = 2 * mostRepeated
	var measures []measure
	for kind := range p.supported.each() {
		isEarlier := kind == trigger || p.precedences[kind.index()][trigger.index()] >= Support
		for _, a := range p.valuesAt(kind) {
			if a.Type == logic.NumberType && a.always.has(kind) && isEarlier && len(measures) < mostMeasures {
				measures = append(measures, measure{kind, a, kind == trigger && !p.repeated.has(kind)})
			}
		}
	}
	for _, parts := range measures {
		for _, whole := range measures {
			t := total{scope: p.scope, trigger: trigger, left: parts, right: whole}
			switch {
			case !p.repeated.has(parts.kind) || parts.kind == whole.kind:
			case parts.kind == trigger || whole.kind == trigger:
				p.proposeTotal(t, logic.OpEqual, logic.OpAtMost)
			default:
				p.proposeTotal(t, logic.OpEqual)
			}
		}
	}
}

func (p *proposer) proposeTotal(t total, ops ...logic.Op) {
	values := p.sidesOf(&t)
	op, isRelated := values.relation(p.tolerance(len(values.left)), ops...)
	if isRelated {
		t.op = op
		p.add(&t, plain)
	}
}

func (p *proposer) sidesOf(t *total) *pairs {
	var values pairs
	for _, group := range p.groupsWith(t.trigger) {
		if len(values.left) < mostPairs {
			t.sides(group, func(_ int32, left, right float64) { values.add(left, right) })
		}
	}
	return &values
}
