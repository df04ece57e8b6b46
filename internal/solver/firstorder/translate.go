package firstorder

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/rational"
)

// Translate returns a formula without arguments that holds of the same traces as a closed formula.
// It takes every value as given that is not optional. It panics with [logic.ErrIrregular] if a check cannot be spelled out.
func (b *Builder) Translate(f *logic.Formula) Formula {
	result, known := b.translated[f.Digest]
	if known {
		return result
	}
	named, err := logic.UnfreezeAll(b.Vocabulary.Order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		panic(err)
	}
	result = b.atStart(b.Vocabulary.WithPresence(named))
	b.translated[f.Digest] = result
	return result
}

func (b *Builder) atStart(f *logic.Formula) Formula {
	key := template{f.Digest, true}
	result, known := b.templates[key]
	if !known {
		result = b.fromStart(f)
		b.templates[key] = result
	}
	return result
}

// template names a translation. Its variable 0 is the present position, and the names that it reads count from 1.
type template struct {
	digest  logic.Digest
	atStart bool
}

// everywhere stands for the present position where that is the first, so that a quantifier needs no lower end.
const everywhere Variable = MostArguments

func (b *Builder) fromStart(f *logic.Formula) Formula {
	switch {
	case f.Op == logic.OpTrue, f.Op == logic.OpFalse, isConnective(f.Op):
		return b.connective(f, b.atStart)
	case f.Op.Row().Looks == logic.Future && !f.Op.IsStep() && f.Bound == nil:
		return scope{Builder: b, now: everywhere}.temporal(f, false)
	}
	return b.someEvent(0, func(start Variable) Formula {
		isFirst := b.everyEvent(0, func(v Variable) Formula { return b.Before(start, v, false) })
		return b.And(isFirst, scope{Builder: b, now: start}.at(f, start))
	})
}

func isConnective(op logic.Op) bool {
	return op == logic.OpNot || op == logic.OpAnd || op == logic.OpOr || op == logic.OpImplies || op == logic.OpIff
}

func (b *Builder) connective(f *logic.Formula, translate func(*logic.Formula) Formula) Formula {
	parts := make([]Formula, len(f.Args))
	for i, arg := range f.Args {
		parts[i] = translate(arg)
	}
	switch f.Op {
	case logic.OpTrue, logic.OpAnd:
		return b.And(parts...)
	case logic.OpFalse, logic.OpOr:
		return b.Or(parts...)
	case logic.OpNot:
		return b.Not(parts[0])
	case logic.OpImplies:
		return b.Or(b.Not(parts[0]), parts[1])
	case logic.OpIff:
		return b.And(b.Or(b.Not(parts[0]), parts[1]), b.Or(parts[0], b.Not(parts[1])))
	default:
		panic(logic.Unexpected(f.Op))
	}
}

// scope is the variables of the formula that is being translated.
type scope struct {
	*Builder
	names []string
	now   Variable

	// Of the quantifier that is being translated, if any.
	member string
	row    Variable
}

// variableOf takes a name that the formula does not read for one that it gives.
func (s scope) variableOf(name string) Variable {
	index := slices.Index(s.names, name)
	switch {
	case name == s.member:
		return s.row
	case index < 0:
		return s.now
	}
	return Variable(index + 1)
}

// at translates a part at a position.
func (s scope) at(f *logic.Formula, v Variable) Formula {
	if len(f.Names) >= MostArguments-1 {
		panic(ErrTooWide)
	}
	key := template{f.Digest, false}
	result, known := s.templates[key]
	if !known {
		result = scope{Builder: s.Builder, names: f.Names}.translate(f)
		s.templates[key] = result
	}
	args := Arguments{v}
	for i, name := range f.Names {
		args[i+1] = s.variableOf(name)
	}
	return result.Under(&args)
}

func (s scope) translate(f *logic.Formula) Formula {
	switch {
	case f.Op == logic.OpTrue, f.Op == logic.OpFalse, isConnective(f.Op):
		return s.connective(f, func(arg *logic.Formula) Formula { return s.at(arg, s.now) })
	case f.Op == logic.OpEvent:
		return s.IsEvent(s.now, f.Name)
	case f.Op == logic.OpFlag:
		return s.isSet(s.Attribute(FlagValue, f.Name), s.now)
	case f.Op == logic.OpHas:
		return s.Not(s.isSet(s.Attribute(MissingValue, f.Args[0].Name), s.cell(f.Args[0]).At))
	case f.Op.TakesPattern():
		return s.fits(s.cell(f.Args[0]), logic.PatternOf(f))
	case f.Op == logic.OpIn:
		return s.isMember(s.cell(f.Args[0]), s.cell(f.Args[1]))
	case f.Op.IsQuantifier():
		return s.quantifier(f)
	case f.Op == logic.OpBind:
		return s.at(f.Args[0], s.now)
	case f.Op.IsComparison():
		return s.comparison(f)
	case f.Op.IsStep():
		return s.step(f)
	default: // temporal rejects an operator that it does not know
		return s.temporal(f, false)
	}
}

// quantifier names a row, as `as` names an event.
func (s scope) quantifier(f *logic.Formula) Formula {
	isEvery := f.Op == logic.OpEvery
	return s.signed(isEvery, s.someRow(s.cell(f.Args[0]), func(row Variable) Formula {
		inner := s
		inner.member, inner.row = f.Name, row
		return s.signed(isEvery, inner.at(f.Args[1], s.now))
	}))
}

func (s scope) cell(term *logic.Formula) Cell {
	switch term.Op {
	case logic.OpText:
		return Cell{Attribute: s.Attribute(TextConstant, term.Name)}
	case logic.OpValue:
		return Cell{s.Declared(term.Name), s.now}
	case logic.OpField:
		return Cell{s.Declared(term.Name), s.variableOf(term.Names[0])}
	case logic.OpMember:
		return s.memberAt(s.variableOf(term.Names[0]))
	default:
		panic(logic.Unexpected(term.Op))
	}
}

func (s scope) comparison(f *logic.Formula) Formula {
	if s.Vocabulary.Order.ComparesText(f) {
		equal := s.Equal(s.cell(f.Args[0]), s.cell(f.Args[1]))
		if logic.WantsEqual(f.Op) {
			return equal
		}
		return s.Not(equal)
	}
	difference := logic.Difference(f)
	if len(difference.Terms) == 1 && difference.Terms[0].Term.Op == logic.OpSize {
		if spelled, isSmall := s.smallSize(f.Op, difference); isSmall {
			return spelled
		}
	}
	sum := make([]Multiple, len(difference.Terms))
	for i, m := range difference.Terms {
		sum[i] = Multiple{rational.Whole(int64(m.Factor)), s.term(m.Term)}
	}
	return s.Compare(sum, logic.RelationOf(f.Op), rational.FromBig(difference.Constant).Neg())
}

func (s scope) term(f *logic.Formula) Term {
	if f.Op == logic.OpSize {
		return s.size(s.cell(f.Args[0]))
	}
	if !f.Op.IsAggregate() {
		return s.cell(f).Term()
	}
	outline := Outline{Op: f.Op, Window: f.Bound, From: s.now, Body: func(v Variable) Formula { return s.ofTrace(v, s.at(f.Args[0], v)) }}
	if f.Op != logic.OpCount {
		outline.Attribute = s.Declared(f.Name)
	}
	return s.Aggregate(outline, s.now)
}

// Towards says that going in a direction from one position leads to another.
func (b *Builder) Towards(looks logic.Direction, from, to Variable, strict bool) Formula {
	if looks == logic.Past {
		return b.Before(to, from, strict)
	}
	return b.Before(from, to, strict)
}

// NoneBetween says that a body holds at no position strictly between two.
func (b *Builder) NoneBetween(looks logic.Direction, from, to Variable, body Body) Formula {
	return b.everyEvent(looks, func(v Variable) Formula {
		return b.Not(b.And(b.Towards(looks, from, v, true), b.Towards(looks, v, to, true), body(v)))
	})
}

// step reads `X F` and its like as one operator that leaves the present position out, which saves naming the neighbour.
func (s scope) step(f *logic.Formula) Formula {
	row, inner := f.Op.Row(), f.Args[0]
	if inner.Op.Row().Looks == row.Looks && !inner.Op.IsStep() && inner.Bound == nil {
		strict := s.temporal(inner, true)
		goesOn := s.someEvent(row.Looks, func(v Variable) Formula { return s.Towards(row.Looks, s.now, v, true) })
		switch {
		case row.Weak == inner.Op.Row().Weak:
			return strict
		case row.Weak:
			return s.Or(strict, s.Not(goesOn))
		}
		return s.And(strict, goesOn)
	}
	return s.signed(row.Weak, s.someEvent(row.Looks, func(v Variable) Formula {
		adjacent := s.NoneBetween(row.Looks, s.now, v, func(Variable) Formula { return s.Truth(true) })
		return s.And(s.Towards(row.Looks, s.now, v, true), s.signed(row.Weak, s.at(inner, v)), adjacent)
	}))
}

func (s scope) signed(negated bool, f Formula) Formula {
	if negated {
		return s.Not(f)
	}
	return f
}

// temporal reads each operator as an until, or as the negation of one.
func (s scope) temporal(f *logic.Formula, strict bool) Formula {
	row := f.Op.Row()
	arg := func(index int, v Variable) Formula { return s.signed(row.Weak, s.at(f.Args[index], v)) }
	ahead := func(v Variable) Formula {
		if s.now == everywhere {
			return s.Truth(true)
		}
		return s.Towards(row.Looks, s.now, v, strict)
	}
	// upTo says that an argument holds all the way to a position.
	upTo := func(index int, end Variable, endIncluded bool) Formula {
		return s.everyEvent(row.Looks, func(v Variable) Formula {
			return s.Or(s.Not(ahead(v)), s.Towards(row.Looks, end, v, endIncluded), arg(index, v))
		})
	}
	return s.signed(row.Weak, s.someEvent(row.Looks, func(v Variable) Formula {
		inTime := s.InWindow(f.Bound, s.now, v)
		if row.Looks == logic.Past {
			inTime = s.InWindow(f.Bound, v, s.now)
		}
		switch f.Op {
		case logic.OpEventually, logic.OpOnce, logic.OpAlways, logic.OpHistorically:
			return s.And(ahead(v), arg(0, v), inTime)
		case logic.OpUntil, logic.OpSince, logic.OpRelease:
			return s.And(ahead(v), arg(1, v), inTime, upTo(0, v, false))
		case logic.OpWeakUntil:
			return s.And(ahead(v), arg(0, v), upTo(1, v, true))
		default:
			panic(logic.Unexpected(f.Op))
		}
	}))
}
