package firstorder

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

var one = rational.Whole(1)

// Term returns a numeric cell as a term.
func (c Cell) Term() Term { return Term{Attribute: c.Attribute, Args: Arguments{c.At}} }

// Alone is the sum of one term.
func Alone(t Term) []Multiple { return []Multiple{{one, t}} }

// Difference is the sum left - right.
func Difference(left, right Term) []Multiple { return []Multiple{{one, left}, {one.Neg(), right}} }

// Scaled multiplies a sum.
func Scaled(sum []Multiple, factor rational.Number) []Multiple {
	sum = slices.Clone(sum)
	for i := range sum {
		sum[i].Factor = sum[i].Factor.Mul(factor)
	}
	return sum
}

// Compare says that a sum stands in a relation to a limit. No number is missing here.
func (b *Builder) Compare(sum []Multiple, relation logic.Relation, limit rational.Number) Formula {
	var terms []Multiple
	for _, m := range sum {
		index := slices.IndexFunc(terms, func(other Multiple) bool { return other.Term == m.Term })
		if index < 0 {
			terms = append(terms, m)
		} else {
			terms[index].Factor = terms[index].Factor.Add(m.Factor)
		}
	}
	terms = slices.DeleteFunc(terms, func(m Multiple) bool { return m.Factor.Sign() == 0 })
	if len(terms) == 0 {
		return b.Truth(relation.Has(logic.OutcomeOf(-limit.Sign())))
	}
	relation &^= logic.Unordered
	if relation.IsOneSided() && relation.Has(logic.Greater) {
		terms, relation, limit = Scaled(terms, one.Neg()), relation.Swapped(), limit.Neg()
	}
	var p parameters
	for i := range terms {
		p.numberAll(terms[i].Variables())
	}
	return b.intern(Predicate{Kind: Linear, Arity: p.count, Terms: terms, Relation: relation, Limit: limit}, p.args)
}

// Sum returns the terms of a Linear with its arguments.
func (f *Formula) Sum() []Multiple {
	sum := make([]Multiple, len(f.Terms))
	for i, m := range f.Terms {
		sum[i] = Multiple{m.Factor, m.Under(&f.Args)}
	}
	return sum
}

// InWindow says that the time from one position to another is within a bound, which may be nil.
func (b *Builder) InWindow(bound *logic.Bound, earlier, later Variable) Formula {
	if bound == nil {
		return b.Truth(true)
	}
	clock := b.Declared(b.Vocabulary.Order.Clock)
	distance := Difference(Cell{clock, later}.Term(), Cell{clock, earlier}.Term())
	var conditions []Formula
	for _, condition := range bound.Conditions(logic.Whole(0)) {
		conditions = append(conditions, b.Compare(distance, logic.RelationOf(condition.Op), rational.FromBig(condition.Args[1].Number)))
	}
	return b.And(conditions...)
}

// Outline is what a user writes of an aggregate.
type Outline struct {
	Op        logic.Op
	Attribute *Attribute
	Window    *logic.Bound
	Body      Body
	From      Variable // whose time the window goes back from
}

// Outline returns that of an aggregate, from which related ones can be made.
func (t Term) Outline() Outline {
	a := t.Aggregate
	body := func(v Variable) Formula {
		args := t.Args
		args[0] = v
		return a.Body.Under(&args)
	}
	return Outline{a.Op, a.Attribute, a.Window, body, t.Args[a.Arity-1]}
}

// Aggregate returns the term that counts up to and including a position.
func (b *Builder) Aggregate(o Outline, upTo Variable) (t Term) {
	var p parameters
	var body Formula
	b.Scoped(func(counted Variable) {
		p.number(counted)
		body = o.Body(counted)
		p.numberAll(body.Variables())
	})
	t.Args = p.args
	t.Args[0] = upTo
	if o.Window != nil {
		// The window has a key of its own, as the position that it goes back from need not stay the one of another key.
		t.Args[p.number(-b.depth-2)] = o.From
	}
	t.Aggregate = b.function(Aggregate{Op: o.Op, Attribute: o.Attribute, Window: o.Window, Arity: p.count, Body: body})
	return t
}

// function returns the one aggregate that is like a, and completes it.
func (b *Builder) function(a Aggregate) *Aggregate {
	from := Variable(a.Arity - 1)
	window := b.InWindow(a.Window, 0, from)
	b.key = b.key[:0]
	b.write(int64(a.Op), indexOf(a.Attribute), int64(a.Arity), int64(window.ID), int64(a.Body.ID))
	b.writeVariables(window.Variables())
	b.writeVariables(a.Body.Variables())
	key := string(b.key)
	if known := b.aggregates[key]; known != nil {
		return known
	}
	a.Counted = b.And(a.Body, window)
	if a.Op == logic.OpDistinct {
		matches := a.Counted
		a.Counted = b.And(matches, b.ForAll(logic.Past, func(earlier Variable) Formula {
			args := allParameters
			args[0] = earlier
			return b.Not(b.And(b.Before(earlier, 0, true), matches.Under(&args), b.Agree(a.Attribute, earlier, 0)))
		}))
	}
	a.Reads = slices.DeleteFunc(CellsRead(a.Counted), func(c Cell) bool { return c.At == 0 })
	a.ID = int32(len(b.aggregates))
	b.aggregates[key] = &a
	return &a
}

var allParameters = (&Predicate{Arity: MostArguments}).Generic().Args

// CellsRead returns the values that a formula reads of its arguments.
func CellsRead(f Formula) (cells []Cell) {
	const bound Variable = -1
	seen := map[Formula]bool{}
	add := func(attribute *Attribute, at Variable) {
		attribute = cmp.Or(attribute.Subject, attribute)
		if at != bound && !attribute.IsConstant() && !slices.Contains(cells, Cell{attribute, at}) {
			cells = append(cells, Cell{attribute, at})
		}
	}
	var visit func(f Formula)
	visit = func(f Formula) {
		if seen[f] {
			return
		}
		seen[f] = true
		switch f.Kind {
		case And, Or:
			for i := range f.Parts {
				visit(f.Part(i))
			}
		case ForAll, Exists:
			visit(f.At(bound))
		case Same:
			add(f.Left, f.Args[0])
			add(f.Right, f.Args[1])
		case Linear:
			for _, m := range f.Sum() {
				if m.Aggregate == nil {
					add(m.Attribute, m.Args[0])
				} else {
					visit(m.Counts(bound))
				}
			}
		case Before:
		}
	}
	visit(f)
	return cells
}

// Counts says that an aggregate counts a position, if it gets that far.
func (t Term) Counts(v Variable) Formula {
	t.Args[0] = v
	return t.Aggregate.Counted.Under(&t.Args)
}

// Reaches says that an aggregate gets as far as a position.
func (b *Builder) Reaches(t Term, v Variable) Formula { return b.Before(v, t.Args[0], t.Exclusive) }

// UpTo returns the same aggregate with the same keys, up to another position.
func (t Term) UpTo(v Variable, exclusive bool) Term {
	t.Args[0], t.Exclusive = v, exclusive
	return t
}

// Share returns what a position that is counted adds to an aggregate: a sum and a constant.
func (t Term) Share(v Variable) ([]Multiple, rational.Number) {
	if t.Aggregate.Op == logic.OpSum {
		return Alone(Cell{t.Aggregate.Attribute, v}.Term()), rational.Number{}
	}
	return nil, one
}

// IsWhole reports whether a term is always a whole number, and not negative.
func (t Term) IsWhole() bool { return t.Aggregate != nil && t.Aggregate.Op != logic.OpSum }

// Equated returns the cells of two positions that a formula says are equal, if that is all that it says.
func (f *Formula) Equated() []Cell {
	switch {
	case f.Arity != 2:
		return nil
	case f.Kind == Same && !f.Differ:
		return []Cell{{Attribute: f.Left, At: f.Args[0]}, {Attribute: f.Right, At: f.Args[1]}}
	case f.Relation != logic.Same || f.Aggregates || len(f.Terms) != 2 || f.Limit.Sign() != 0 || f.Terms[0].Factor != f.Terms[1].Factor.Neg():
		return nil
	}
	sum := f.Sum()
	return []Cell{{Attribute: sum[0].Attribute, At: sum[0].Args[0]}, {Attribute: sum[1].Attribute, At: sum[1].Args[0]}}
}
