package abstraction

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// trial is a model of the weakening, with values, and the rules that it breaks.
type trial struct {
	*abstraction
	trace     logic.Trace
	evaluator *logic.Evaluator
	broken    []*rule
	failures  map[*rule][]failure
}

// failure is a binding that is false at a position, where that helps to break a rule.
type failure struct {
	binding  *logic.Formula
	position int
}

func (r *abstraction) newTrial(trace logic.Trace) *trial {
	order := logic.NewOrder(slices.Concat(r.order.Attributes, r.constants)...)
	t := &trial{abstraction: r, trace: trace, evaluator: logic.NewEvaluator(r.ctx, order, trace), failures: map[*rule][]failure{}}
	for _, rule := range r.rules {
		if !t.holds(rule.formula, 0, nil) {
			t.broken = append(t.broken, rule)
		}
	}
	return t
}

func (t *trial) holds(f *logic.Formula, position int, s *logic.Scope) bool {
	t.meter.Spend(10 * (1 + int(f.Height)) * len(t.trace))
	holds, _ := t.evaluator.HoldsIn(s, f, position)
	return holds
}

func (t *trial) failuresOf(broken *rule) []failure {
	const mostVisits = 5000 // the first failures are enough to make progress
	if found, known := t.failures[broken]; known {
		return found
	}
	type visit struct {
		formula  *logic.Formula
		position int
		scope    *logic.Scope
	}
	var found []failure
	seen := map[visit]bool{}
	var walk func(v visit)
	walk = func(v visit) {
		f := v.formula
		if v.position < 0 || v.position == len(t.trace) || !hasBinding(f) || seen[v] || len(seen) > mostVisits {
			return
		}
		seen[v] = true
		if t.holds(f, v.position, v.scope) {
			return
		}
		step := int(f.Op.Row().Looks)
		switch {
		case f.Op == logic.OpBind:
			if !slices.Contains(found, failure{f, v.position}) {
				found = append(found, failure{f, v.position})
			}
			walk(visit{f.Args[0], v.position, &logic.Scope{Name: f.Name, Named: true, Position: v.position, Outer: v.scope}})
		case f.Op.IsStep():
			walk(visit{f.Args[0], v.position + step, v.scope})
		default:
			for _, arg := range f.Args {
				walk(visit{arg, v.position, v.scope})
			}
			walk(visit{f, v.position + step, v.scope})
		}
	}
	walk(visit{formula: broken.formula})
	t.failures[broken] = found
	return found
}

func hasBinding(f *logic.Formula) (found bool) {
	logic.Visit(f, func(g *logic.Formula) bool {
		found = found || g.Op == logic.OpBind
		return g.Wide && !found && !g.Op.IsComparison()
	})
	return found
}

// factsAt lists what holds of some values of a position. Those that say least come first, to be dropped first.
func (t *trial) factsAt(position int, attributes []string) (facts []fact) {
	var equalities []fact
	for _, attribute := range attributes {
		value := logic.Value(attribute)
		if t.isText(value) {
			for _, constant := range slices.Backward(t.texts[t.sort(attribute)]) {
				if same := logic.Equal(value, constant); t.holds(same, position, nil) {
					equalities = append(equalities, fact{attribute: attribute, formula: same})
				} else {
					facts = append(facts, fact{attribute: attribute, formula: logic.Compare(logic.OpNotEqual, value, constant)})
				}
			}
			continue
		}
		for _, known := range slices.Backward(t.atoms.all) {
			if !known.isThreshold() || t.sort(known.Terms[0].Term.Name) != t.sort(attribute) {
				continue
			}
			bound := known.with(value)
			if !t.holds(bound.formula(), position, nil) {
				bound = bound.negated()
			}
			facts = append(facts, fact{attribute, bound.formula(), bound})
		}
	}
	return append(facts, equalities...)
}

// instantiate strengthens the lemma of each broken rule until that is broken too, where the constants suffice. It reports whether any did.
func (r *abstraction) instantiate(t *trial) (progress bool) {
	for _, broken := range t.broken {
		if broken.lemma == nil {
			if plain := r.weaken(broken.formula, nil); !t.holds(plain, 0, nil) {
				broken.lemma, progress = plain, true
			}
		}
	}
	if progress {
		return true
	}
	for _, broken := range t.broken {
		progress = t.strengthen(broken) || progress
	}
	return progress
}

type candidate struct {
	binding logic.Digest
	*instance
}

func (t *trial) strengthen(broken *rule) bool {
	var candidates []candidate
	seen := map[[2]logic.Digest]bool{}
	for _, f := range t.failuresOf(broken) {
		c := candidate{f.binding.Digest, &instance{t.factsAt(f.position, logic.FieldsRead(f.binding.Args[0], f.binding.Name))}}
		if key := [2]logic.Digest{c.binding, c.guard().Digest}; len(c.facts) > 0 && !seen[key] {
			seen[key], candidates = true, append(candidates, c)
		}
	}
	with := func(candidates []candidate) instances {
		all := maps.Clone(broken.instances)
		for _, c := range candidates {
			all[c.binding] = append(slices.Clip(all[c.binding]), c.instance)
		}
		return all
	}
	excludes := func(candidates []candidate) bool { return !t.holds(t.weaken(broken.formula, with(candidates)), 0, nil) }
	if len(candidates) == 0 || !excludes(candidates) {
		return false
	}
	// The fewer facts an instance has, the more positions it speaks of.
	candidates = fewest(candidates, excludes)
	for _, c := range candidates {
		c.facts = fewest(c.facts, func(facts []fact) bool {
			c.facts = facts
			return excludes(candidates)
		})
	}
	broken.instances = with(candidates)
	broken.lemma = t.weaken(broken.formula, broken.instances)
	return true
}

// fewest drops items, the earliest first, as long as the rest suffice. A success doubles how many it tries to drop next.
func fewest[T any](items []T, suffice func([]T) bool) []T {
	for at, stretch := 0, 1; at < len(items); {
		stretch = min(stretch, len(items)-at)
		rest := slices.Delete(slices.Clone(items), at, at+stretch)
		switch {
		case suffice(rest):
			items, stretch = rest, 2*stretch
		case stretch > 1:
			stretch = 1
		default:
			at++
		}
	}
	return items
}
