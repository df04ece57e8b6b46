package static

import (
	"errors"
	"math/big"
	"slices"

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
	if row == nil || row.Op.IsInfix() {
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
			return logic.OperatorSpelled(e.Name.Text).Op.IsAggregate()
		}
		if x.parameterIndex(e.Name.Text) >= 0 {
			return false
		}
		u := x.use(e.Name.Text)
		return u.kind == syntax.Attribute || u.definition != nil && u.definition.isTerm
	}
	return opOf(e).Row().Precedence == logic.SumLevel
}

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
	case x.isBuiltIn(e) && x.isTerm(e):
		return x.aggregate(e)
	case e.Op == syntax.Identifier && !x.isBuiltIn(e):
		return x.namedTerm(e)
	case op.IsComparison():
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "A comparison cannot be compared again. Write two, joined by `&`."))
	default:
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
	return logic.Field(event, x.attribute(e.Name).name)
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
	if len(x.made.Findings) > reported && !isUsedAsNumber(x.Decl, e.Span) {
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
	op := logic.OperatorSpelled(e.Name.Text).Op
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

// compare checks the types of two terms, as far as they are known, and compares them.
func (x *expander) compare(at syntax.Span, op logic.Op, left, right *logic.Formula) *logic.Formula {
	order := x.vocabulary.Order
	isText := func(term *logic.Formula) bool {
		isRead := term.Op == logic.OpValue || term.Op == logic.OpField
		return term.Op == logic.OpText || isRead && hasKnownType(term) && order.Type(term.Name) == logic.TextType
	}
	mistake := func(text *logic.Formula, what string) *logic.Formula {
		x.report(misusedText(x.at(at), text, what))
		return logic.True
	}
	for _, side := range []*logic.Formula{left, right} {
		for _, part := range logic.LinearOf(side).Terms {
			term := part.Term
			if term.Op == logic.OpSum {
				term = logic.Value(term.Name)
			}
			if isText(term) && term != side {
				return mistake(term, "cannot be added or subtracted")
			}
		}
	}
	sides := [2]*logic.Formula{left, right}
	for i, side := range sides {
		switch other := sides[1-i]; {
		case !isText(side):
		case !logic.TakesTexts(op):
			return mistake(side, "has only "+comparisonsOfTexts())
		case other.Op == logic.OpNumber:
			sides[1-i] = logic.Text(other.Name)
		case !isText(other) && hasKnownType(other):
			return mistake(side, "cannot be compared with a number")
		}
	}
	return logic.Compare(op, sides[0], sides[1])
}

func comparisonsOfTexts() string {
	var spellings []string
	for _, op := range logic.Comparisons() {
		if logic.TakesTexts(op) {
			spellings = append(spellings, op.Spelling())
		}
	}
	return render.List(spellings)
}

func hasKnownType(term *logic.Formula) bool {
	return term.Op != logic.OpValue && term.Op != logic.OpField || term.Name != "" && !isPlaceholder(term.Name)
}

func misusedText(at Site, text *logic.Formula, what string) Finding {
	if text.Op == logic.OpText {
		return NewFinding(at, "type", "%s is a text, which %s. A number has no quotes.", render.Code(render.Excerpt(text)), what)
	}
	return NewFinding(at, "type", "%s is a text, which %s. If it holds numbers, declare it so: %s.",
		render.Code(text.Name), what, render.Code("attribute "+text.Name+": number")).
		FixedBy(func(s *Snapshot) []Fix {
			return []Fix{{Title: "Declare " + syntax.Quote(text.Name) + " as a number", Edits: s.retype(text.Name, "number")}}
		})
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
		sum := logic.LinearOf(*end)
		if slices.ContainsFunc(sum.Terms, func(m logic.Multiple) bool { return m.Term.Op != logic.OpValue || hasKnownType(m.Term) }) {
			x.report(NewFinding(x.at(at), "type", "A bound is a fixed time, such as `5s`. For one that varies, compare the clock with a named event's."))
			*end = logic.Constant(new(big.Rat))
			return b
		}
		if len(sum.Terms) == 0 {
			*end = logic.Constant(sum.Constant)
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
