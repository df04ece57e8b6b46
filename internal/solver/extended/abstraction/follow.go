package abstraction

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// target is a position to follow: the first or the last of some kind, if there is one. Any trace has
// values for its constants, so following it assumes nothing.
type target struct {
	kind       *logic.Formula
	last       bool
	attributes []string
	rule       *rule
	rank       []int // the lowest is followed
}

func (t target) key() logic.Digest { return logic.DigestOf(strconv.FormatBool(t.last), t.kind.Digest) }

// follow adds constants for one position at which a rule breaks, and reports whether it found one.
func (r *abstraction) follow(t *trial) bool {
	var targets []target
	for _, broken := range t.broken {
		for _, f := range t.failuresOf(broken) {
			targets = append(targets, t.targetsAt(broken, f)...)
		}
	}
	if len(targets) == 0 {
		return false
	}
	best := slices.MinFunc(targets, func(a, b target) int { return slices.Compare(a.rank, b.rank) })
	best.rule.follows++
	if r.followed[best.key()] == 0 {
		r.followed[best.key()] = r.newPoint()
	}
	other := logic.Normal(best.kind, false)
	values := logic.Normal(r.isAt(r.followed[best.key()], best.attributes), true)
	definition := logic.WeakUntil(other, logic.And(best.kind, values))
	if best.last {
		definition = logic.Always(logic.Or(other, values, logic.Next(logic.Eventually(best.kind))))
	}
	r.definitions = append(r.definitions, definition)
	return true
}

// targetsAt describes a position, first by its event and the followed values that it carries, and then by all that is known of it.
func (t *trial) targetsAt(broken *rule, f failure) (targets []target) {
	read := logic.FieldsRead(f.binding.Args[0], f.binding.Name)
	kind := []*logic.Formula{logic.Event(t.trace[f.position].Event)}
	body := f.binding.Args[0]
	for i := 0; (body.Op == logic.OpAnd || body.Op == logic.OpOr) && i < len(body.Args); i++ {
		if part := body.Args[i]; part.IsClosed() && logic.IsSimple(part) && part.Op != logic.OpBind {
			kind = append(kind, logic.Normal(part, t.holds(part, f.position, nil)))
		}
	}
	unknown, unrelated := slices.Clone(read), 1
	for _, attribute := range t.order.Attributes {
		constant := t.constantAt(f.position, attribute.Name)
		if constant == nil {
			continue
		}
		unknown = slices.DeleteFunc(unknown, func(name string) bool { return name == attribute.Name })
		kind = append(kind, logic.Equal(logic.Value(attribute.Name), constant))
		if constant.Op != logic.OpText {
			unrelated = 0
		}
	}
	broad := logic.Junction(true, kind...)
	narrow := logic.Junction(true, broad, (&instance{t.factsAt(f.position, read)}).guard())
	for detail, kind := range []*logic.Formula{broad, narrow} {
		for _, last := range []bool{false, true} {
			found := target{kind: kind, last: last, attributes: unknown, rule: broken}
			point := t.followed[found.key()]
			if !slices.ContainsFunc(unknown, func(attribute string) bool { return !t.has(point, attribute) }) {
				continue
			}
			beyond := logic.Previous(logic.Once(kind))
			if last {
				beyond = logic.Next(logic.Eventually(kind))
			}
			missed := 0
			if t.holds(beyond, f.position, nil) {
				missed = 1
			}
			found.rank = []int{broken.follows + unrelated + missed, detail, min(1, point) ^ 1}
			targets = append(targets, found)
		}
	}
	return targets
}

// constantAt returns the oldest constant that a text has at a position, or nil.
func (t *trial) constantAt(position int, attribute string) *logic.Formula {
	value := logic.Value(attribute)
	for _, constant := range t.texts[t.sort(attribute)] {
		if t.holds(logic.Equal(value, constant), position, nil) {
			return constant
		}
	}
	return nil
}
