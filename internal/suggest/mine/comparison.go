package mine

import (
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// comparison relates a value of another event to one of the trigger: `there op e.here`.
type comparison struct {
	there *attribute
	op    logic.Op
	here  *attribute
}

func (c comparison) holds(trigger, other step) bool {
	return relates(c.there.of(other), c.op, c.here.of(trigger))
}

func relates(left float64, op logic.Op, right float64) bool {
	return logic.RelationOf(op).Has(outcome(left, right))
}

func outcome(left, right float64) logic.Relation {
	switch {
	case left == right:
		return logic.Same
	case left < right:
		return logic.Less
	case left > right:
		return logic.Greater
	}
	return logic.Unordered
}

func (c comparison) negated() comparison { return comparison{c.there, logic.DualOf(c.op), c.here} }

func (c comparison) formula(n namer) *logic.Formula {
	return logic.Compare(c.op, logic.Value(c.there.Name), logic.Field(n.event, c.here.Name))
}

var relationWords = map[logic.Op]string{
	logic.OpEqual: "as", logic.OpNotEqual: "differs from", logic.OpAtMost: "at most", logic.OpAtLeast: "at least",
}

// comparisonWords goes between the names of the trigger and of the other event. Several comparisons are all equalities.
func comparisonWords(comparisons []comparison) string {
	var names []string
	for _, c := range comparisons {
		names = append(names, c.here.Name)
	}
	first := comparisons[0]
	words := strings.Join(names, " and ") + " " + relationWords[logic.MirrorOf(first.op)]
	switch {
	case first.here != first.there && len(comparisons) == 1:
		return words + " " + first.there.Name + " of"
	case first.op == logic.OpEqual:
		return words + " in"
	case first.op == logic.OpNotEqual:
		return words
	default: // any other is an order
		return words + " that of"
	}
}

// pairs is the values that two sides had at each trigger.
type pairs struct{ left, right []float64 }

func (p *pairs) add(left, right float64) {
	p.left, p.right = append(p.left, left), append(p.right, right)
}

// failures counts the pairs that break a relation, when each right side is taken from so many triggers further on.
// It stops once there are more than enough.
func (p *pairs) failures(op logic.Op, shift, enough int) (count int) {
	relation := logic.RelationOf(op)
	for i := 0; i < len(p.left) && count <= enough; i++ {
		if !relation.Has(outcome(p.left[i], p.right[(i+shift)%len(p.right)])) {
			count++
		}
	}
	return count
}

// relation returns the strongest of some relations that the pairs keep, and that the values of unrelated events would not.
func (p *pairs) relation(tolerance int, ops ...logic.Op) (op logic.Op, found bool) {
	const leastFailures, leastFailingShare, leastRatio = 8, 20, 4 // a twentieth of the pairs, and four times as many
	for _, op := range ops {
		failures := p.failures(op, 0, tolerance)
		byChance := max(leastFailures, len(p.left)/leastFailingShare, leastRatio*failures)
		if failures <= tolerance && p.failures(op, len(p.left)/2, byChance) >= byChance {
			return op, true
		}
	}
	return op, false
}

var numericRelations = []logic.Op{logic.OpEqual, logic.OpAtMost, logic.OpAtLeast}
