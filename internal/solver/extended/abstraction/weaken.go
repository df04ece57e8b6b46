package abstraction

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// fact is something about one value of a position, in terms of constants.
type fact struct {
	attribute string
	formula   *logic.Formula // it holds at such a position; of a text, it has the constant on its right
	bound     inequality     // of a number; its first term is the attribute
}

// instance is the positions at which some facts hold.
type instance struct{ facts []fact }

func (i *instance) guard() *logic.Formula {
	parts := make([]*logic.Formula, len(i.facts))
	for n, f := range i.facts {
		parts[n] = f.formula
	}
	return logic.And(parts...)
}

// instances lists, by the digest of a binding, where it is instantiated.
type instances map[logic.Digest][]*instance

// rule is a conjunct. Its lemma is its weakening, from the time that a model has broken it.
type rule struct {
	formula   *logic.Formula
	instances instances
	lemma     *logic.Formula
	follows   int // how many positions were followed for it
}

// scope says what is known of each name.
type scope struct {
	name  string
	known *instance
	outer *scope
}

func (s *scope) find(name string) *instance {
	for s.name != name {
		s = s.outer
	}
	return s.known
}

type weakener struct {
	*abstraction
	instances instances
	done      map[occurrence]*logic.Formula
}

type occurrence struct {
	digest logic.Digest
	scope  *scope
}

// weaken returns a normal form without names that follows from a formula.
func (r *abstraction) weaken(f *logic.Formula, at instances) *logic.Formula {
	return weakener{r, at, map[occurrence]*logic.Formula{}}.weaken(f, nil)
}

func (w weakener) weaken(f *logic.Formula, s *scope) *logic.Formula {
	if !f.Wide {
		return f
	}
	for s != nil && !f.Reads(s.name) {
		s = s.outer
	}
	key := occurrence{f.Digest, s}
	if w.done[key] == nil {
		w.meter.Spend(80)
		w.done[key] = w.translate(f, s)
	}
	return w.done[key]
}

func (w weakener) translate(f *logic.Formula, s *scope) *logic.Formula {
	switch {
	case f.Op == logic.OpBind:
		parts := []*logic.Formula{w.weaken(f.Args[0], &scope{f.Name, &instance{}, s})}
		for _, known := range w.instances[f.Digest] {
			body := w.weaken(f.Args[0], &scope{f.Name, known, s})
			parts = append(parts, logic.Junction(false, logic.Normal(known.guard(), false), body))
		}
		return logic.Junction(true, parts...)
	case f.Op.IsComparison() && w.isText(f.Args[0]):
		return textConsequences(f.Op, f.Args[0], f.Args[1], s)
	case f.Op.IsComparison():
		return byInequalities(f, func(q inequality) *logic.Formula { return numericConsequences(q, s) })
	}
	args := make([]*logic.Formula, len(f.Args))
	for n, arg := range f.Args {
		args[n] = w.weaken(arg, s)
	}
	return logic.Simplified(f.Op, f.Name, args...)
}

func textConsequences(op logic.Op, left, right *logic.Formula, s *scope) *logic.Formula {
	if left.Op == logic.OpField {
		left, right = right, left
	}
	switch {
	case left.Digest == right.Digest, left.Op == logic.OpText && right.Op == logic.OpText:
		return logic.Truth((left.Digest == right.Digest) == logic.WantsEqual(op))
	case right.Op != logic.OpField:
		return logic.Compare(op, left, right)
	}
	var parts []*logic.Formula
	for _, known := range s.find(right.Names[0]).facts {
		switch constant := known.formula.Args[1]; {
		case known.attribute != right.Name:
		case logic.WantsEqual(known.formula.Op):
			parts = append(parts, textConsequences(op, left, constant, s))
		case logic.WantsEqual(op):
			parts = append(parts, textConsequences(logic.OpNotEqual, left, constant, s))
		}
	}
	return logic.Junction(true, parts...)
}

func numericConsequences(q inequality, s *scope) *logic.Formula {
	index := slices.IndexFunc(q.Terms, func(m logic.Multiple) bool { return m.Term.Op == logic.OpField })
	if index < 0 {
		return q.formula()
	}
	field := q.Terms[index].Term
	var parts []*logic.Formula
	for _, known := range s.find(field.Names[0]).facts {
		if known.attribute != field.Name {
			continue
		}
		if without, ok := resolve(q, known.bound.with(field), field); ok {
			parts = append(parts, numericConsequences(without, s))
		}
	}
	return logic.Junction(true, parts...)
}
