package static

import (
	"errors"
	"math/big"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// opOf returns the meaning of an operator, and OpTrue for anything else.
func opOf(e *syntax.Expr) logic.Op {
	if !e.Op.IsOperator() {
		return logic.OpTrue
	}
	return logic.OperatorSpelled(e.Op.String()).Op
}

// isBuiltIn reports whether a call is one of O, count and the like: the word is bare, and no `let` could be meant.
func (x *expander) isBuiltIn(e *syntax.Expr) bool {
	if e.Op != syntax.Identifier || len(e.Args) == 0 {
		return false
	}
	row := logic.OperatorSpelled(x.Slice(e.Name.Span))
	if row == nil || row.Op.IsInfix() || row.Op.IsQuantifier() {
		return false
	}
	u := x.use(e.Name.Text)
	couldBeLet := u.kind == syntax.Let && len(x.symbols[u.name].List) > 0
	return e.Bound != nil || !couldBeLet
}

func (x *expander) isTerm(e *syntax.Expr) bool {
	e = e.Bare()
	switch e.Op {
	case syntax.Integer, syntax.Number, syntax.String, syntax.Dot:
		return true
	case syntax.Identifier:
		if x.isBuiltIn(e) {
			return builtIn(e).IsAggregate() || builtIn(e) == logic.OpSize
		}
		if len(e.Args) == 0 && x.isMember(e.Name.Text) {
			return true
		}
		if x.parameterIndex(e.Name.Text) >= 0 {
			return false
		}
		u := x.use(e.Name.Text)
		return u.kind == syntax.Attribute || u.definition != nil && u.definition.isTerm
	}
	return opOf(e).IsArithmetic()
}

// builtIn returns the operator of a call that is built in.
func builtIn(call *syntax.Expr) logic.Op { return logic.OperatorSpelled(call.Name.Text).Op }

// unknownTerm stands for a term with an error. Like a parameter, it may have any type.
var unknownTerm = logic.Value("")

func (x *expander) term(e *syntax.Expr) *logic.Formula {
	switch op := opOf(e); {
	case e.Op == syntax.LeftParen:
		return x.term(e.Args[0])
	case e.Op == syntax.String:
		return logic.Text(e.Name.Text)
	case e.Op == syntax.Integer || e.Op == syntax.Number:
		value, err := logic.ParseQuantity(e.Name.Text)
		if err != nil {
			x.report(badNumber(x.at(e.Span), e.Name.Text, err))
			return unknownTerm
		}
		return logic.Number(e.Name.Text, value)
	case e.Op == syntax.Dot:
		return x.field(e)
	case op == logic.OpPlus || op == logic.OpMinus:
		return logic.New(op, "", x.term(e.Args[0]), x.term(e.Args[1]))
	case op == logic.OpTimes:
		return x.product(e.Span, x.term(e.Args[0]), x.term(e.Args[1]))
	case x.isBuiltIn(e) && builtIn(e) == logic.OpSize:
		return x.size(e.Args[0].Span, x.onlyArgument(e, "roles"))
	case e.Op == syntax.Identifier && len(e.Args) == 0 && x.isMember(e.Name.Text):
		return logic.Member(x.read(e.Name.Text).bound)
	case x.isBuiltIn(e) && x.isTerm(e):
		return x.aggregate(e)
	case e.Op == syntax.Identifier && !x.isBuiltIn(e):
		return x.namedTerm(e)
	case op.TakesTerms():
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "A comparison cannot be compared again. Write two, joined by `&`."))
	default: // no other operator gives a value
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "%s is a formula, but a value is needed here.", render.Code(Shortened(x.Slice(e.Span)))))
	}
	return unknownTerm
}

func badNumber(at Site, text string, err error) Finding {
	code := "type"
	if errors.Is(err, decimal.ErrHuge) {
		code = "limit"
	}
	return NewFinding(at, code, "%s cannot be used: %v.", render.Code(Shortened(text)), err)
}

func (x *expander) field(e *syntax.Expr) *logic.Formula {
	reported := len(x.made.Findings)
	event := x.namedEvent(e.Args[0].Name)
	if len(x.made.Findings) > reported {
		return unknownTerm
	}
	return logic.Field(event, x.declaredAttribute(e.Name).name)
}

func (x *expander) namedTerm(e *syntax.Expr) *logic.Formula {
	if x.isTerm(e) && x.use(e.Name.Text).kind == syntax.Let {
		if callee := x.callee(e, "a value", syntax.Let); callee != nil {
			return orElse(x.call(e, callee), unknownTerm)
		}
		return unknownTerm
	}
	if len(e.Args) > 0 {
		if x.callee(e, "a `let` with parameters", syntax.Let) != nil {
			x.report(NewFinding(x.at(e.Span), "wrong-kind", "%s is a formula, but a value is needed here.", render.Code(e.Name.Text)))
		}
		return unknownTerm
	}
	if held, isParameter := x.useParameter(e.Name, termParameter); isParameter {
		x.free = append(x.free, freeCheck{attribute: mention{name: held}, hole: true, at: e.Span})
		return logic.Value(held)
	}
	if x.use(e.Name.Text).kind == syntax.Invalid && x.read(e.Name.Text) != nil {
		x.callee(e, "")
		return unknownTerm
	}
	reported := len(x.made.Findings)
	value := logic.Value(x.attribute(e.Name).name)
	if len(x.made.Findings) > reported && !isUsedAsNumber(x.Decl, e.Span) && !isUsedAsSet(x.Decl, e.Span) {
		x.made.Findings[reported] = offeringQuotes(x.made.Findings[reported], e.Name.Text)
	}
	return value
}

func orElse(f, otherwise *logic.Formula) *logic.Formula {
	if f == nil {
		return otherwise
	}
	return f
}

// offeringQuotes adds the likeliest mending of a bare word in a comparison.
func offeringQuotes(f Finding, word string) Finding {
	quoted, others, at := render.Quoted(word), f.fixes, f.Site
	f.Message += " For the text itself, write " + render.Code(quoted) + "."
	return f.FixedBy(func(s *Snapshot) []Fix {
		fixes := []Fix{{Title: "Change to " + quoted, Edits: s.Replace(at, quoted)}}
		if others != nil {
			fixes = append(fixes, others(s)...)
		}
		return fixes
	})
}

func (x *expander) aggregate(e *syntax.Expr) *logic.Formula {
	op := builtIn(e)
	first, attribute := e.Args[0].Bare(), ""
	if op == logic.OpCount && len(e.Args) != 1 {
		f := NewFinding(x.at(e.Span), "wrong-kind", "`count` takes one formula, as in `count(login & user = e.user)`.")
		x.report(x.withAggregateMended(f, e))
		return unknownTerm
	}
	if op != logic.OpCount {
		if len(e.Args) != 2 || first.Op != syntax.Identifier || len(first.Args) > 0 {
			f := NewFinding(x.at(e.Span), "wrong-kind", "`%[1]s` takes an attribute and a formula, as in `%[1]s(amount, pay)`.", e.Name.Text)
			x.report(x.withAggregateMended(f, e))
			return unknownTerm
		}
		attribute = x.attribute(first.Name).name
	}
	return x.temporal(op, attribute, e.Bound, e.Args[len(e.Args)-1:])
}

func (x *expander) bound(written *syntax.Bound) *logic.Bound {
	if written == nil {
		return nil
	}
	x.needClock(written.Span)
	first := x.term(written.Ends[0])
	if len(written.Ends) == 2 {
		return x.settle(written.Span, &logic.Bound{Low: first, High: x.term(written.Ends[1])})
	}
	relation := logic.OperatorSpelled(written.Relation.String()).Op
	if relation.Accepts(1) {
		return x.settle(written.Span, &logic.Bound{Low: first, LowOpen: !relation.Accepts(0)})
	}
	return x.settle(written.Span, &logic.Bound{High: first, HighOpen: !relation.Accepts(0)})
}

// settle makes numbers of a bound's ends, unless they wait for arguments.
func (x *expander) settle(at syntax.Span, b *logic.Bound) *logic.Bound {
	for _, end := range []**logic.Formula{&b.Low, &b.High} {
		if *end == nil || (*end).Op == logic.OpNumber {
			continue
		}
		if !mayBeConstant(*end) {
			x.report(NewFinding(x.at(at), "type", "A bound is a fixed time, such as `5s`. For one that varies, compare the clock with a named event's."))
			*end = logic.Constant(new(big.Rat))
			return b
		}
		if logic.IsConstant(*end) {
			*end = logic.Constant(logic.LinearOf(*end).Constant)
		}
	}
	if isSettled(b) && b.IsEmpty() {
		x.report(NewFinding(x.at(at), "empty-bound", "No difference in time is within %s, so no position counts.", render.Code(render.Bound(b))))
	}
	return b
}

func isSettled(b *logic.Bound) bool {
	return (b.Low == nil || b.Low.Op == logic.OpNumber) && (b.High == nil || b.High.Op == logic.OpNumber)
}

// needClock lets a `let` with parameters pass the need on to its callers, so that a library can have bounds.
func (x *expander) needClock(at syntax.Span) {
	x.made.needsClock = true
	if x.vocabulary.Order.Clock != "" || len(x.made.parameters) > 0 {
		return
	}
	d := x.Decl
	x.report(NewFinding(x.at(at), "type", "A bound in time needs a clock, as in `attribute at: clock`.").FixedBy(func(s *Snapshot) []Fix {
		return []Fix{{Title: "Declare a clock", Edits: s.declare(syntax.Attribute, s.FreshName("at")+": clock", d)}}
	}))
}
