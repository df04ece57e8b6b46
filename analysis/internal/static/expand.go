package static

import (
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

var formulaKinds = []syntax.Kind{syntax.Events, syntax.Flags, syntax.Let, syntax.Assume, syntax.Property, syntax.Assert}

// expander turns the body of a declaration into a formula.
type expander struct {
	*builder
	free      []freeCheck    // of the subformulas under way, in source order
	freezes   []*syntax.Expr // that bind no check
	scope     []*naming
	idleNames []*syntax.Expr // that nothing reads
	moves     int            // temporal operators and aggregates around the part under way

	// alter, if set, may swap what any part expands to.
	alter func(*syntax.Expr, *logic.Formula) *logic.Formula
}

func (b *builder) declareParameters() {
	if b.Keyword != syntax.Let {
		return
	}
	b.made.parameters, b.parameters = make([]parameterKind, len(b.List)), map[string]int{}
	for i, name := range b.List {
		if _, twice := b.parameters[name.Text]; twice {
			b.report(NewFinding(b.at(name.Span), "duplicate-name", "There is already a parameter %s.", render.Code(name.Text)))
		} else {
			b.parameters[name.Text] = i
		}
	}
}

func (b *builder) parameterIndex(name string) int {
	if index, found := b.parameters[name]; found {
		return index
	}
	return -1
}

func (b *builder) defineFormula() {
	x := expander{builder: b}
	b.made.isTerm = b.Keyword == syntax.Let && x.isTerm(b.Body)
	if b.made.isTerm {
		b.made.Formula = x.term(b.Body)
	} else {
		b.made.Formula = x.formula(b.Body)
	}
	if b.Keyword == syntax.Trace {
		b.made.Given = b.allProperties(b.Name.Span)
		b.made.Broken = b.made.Broken || b.made.Given == nil
	}
	for i := 0; !b.made.Broken && i < len(x.idleNames); i++ {
		b.report(unusedNaming(b.Decl, x.idleNames[i]))
	}
	if b.made.Formula.Height > 2*syntax.MaxNesting {
		b.report(
			NewFinding(NameSite(b.Decl), "limit", "With its definitions expanded this is nested more than %d levels deep, which is the limit.",
				2*syntax.MaxNesting),
		)
	}
	x.finishChecks()
	b.checkPrecedence()
	b.checkFirstEventOnly()
}

// Reexpand expands a well-formed declaration again, letting alter swap its parts.
func (s *Snapshot) Reexpand(e *Entry, body *syntax.Expr, alter func(*syntax.Expr, *logic.Formula) *logic.Formula) *logic.Formula {
	b := &builder{resolver: &resolver{Snapshot: s}, Entry: e, known: map[string]use{}}
	return (&expander{builder: b, alter: alter}).formula(body)
}

func (x *expander) formula(e *syntax.Expr) *logic.Formula { return x.altered(e, x.translate(e)) }

func (x *expander) altered(e *syntax.Expr, f *logic.Formula) *logic.Formula {
	if x.alter != nil {
		return x.alter(e, f)
	}
	return f
}

func (x *expander) translate(e *syntax.Expr) *logic.Formula {
	mark := len(x.free)
	op := opOf(e)
	switch {
	case e.Op != syntax.Identifier && e.Op != syntax.LeftParen && x.isTerm(e), x.isBuiltIn(e) && x.isTerm(e):
		x.reportValue(e)
		return logic.True
	case op == logic.OpAnd || op == logic.OpImplies || op == logic.OpBind:
		return x.scoped(e)
	case op.IsComparison() && x.comparedWithTruth(e):
		return logic.True
	case op.IsComparison():
		f := x.compare(e.Span, op, x.term(e.Args[0]), x.term(e.Args[1]))
		x.checkTrivial(e, f)
		if comparesWithItself(f) {
			x.reportSelfComparison(e)
		}
		x.checkLiteralTexts(e)
		return f
	case op.IsTest():
		return x.infixTest(e)
	case op.IsQuantifier():
		return x.quantifier(e)
	case x.isBuiltIn(e) && builtIn(e) == logic.OpHas:
		return x.has(e.Span, x.onlyArgument(e, "token"))
	case op.IsTemporal():
		return x.temporal(op, "", e.Bound, e.Args)
	case x.isBuiltIn(e) && len(e.Args) == 1:
		return x.temporal(builtIn(e), "", e.Bound, e.Args)
	default: // its token decides
	}
	switch e.Op {
	case syntax.LeftParen:
		return x.formula(e.Args[0])
	case syntax.Identifier:
		return x.reference(e)
	case syntax.Check:
		checked := x.attribute(e.Name)
		x.rejectFrozenSet(e.Name.Span, checked.name)
		x.free = append(x.free, freeCheck{attribute: checked, immediate: true, at: e.Span, origin: x.at(e.Span)})
		return logic.Check(checked.name)
	case syntax.Freeze:
		frozen, body := x.attribute(e.Name), x.formula(e.Args[0])
		x.rejectFrozenSet(e.Name.Span, frozen.name)
		if len(x.free) == mark {
			x.freezes = append(x.freezes, e)
		}
		for _, check := range x.free[mark:] {
			x.made.pending = append(x.made.pending, binding{frozen, check})
		}
		x.free = x.free[:mark]
		return logic.Freeze(frozen.name, body)
	}
	args := make([]*logic.Formula, len(e.Args))
	for i, arg := range e.Args {
		args[i] = x.operand(e, arg, x.formula)
	}
	if e.Op == syntax.Iff {
		return balancedIff(args)
	}
	return logic.New(op, "", args...)
}

// temporal expands an operator or an aggregate whose operands are read at other positions.
func (x *expander) temporal(op logic.Op, attribute string, bound *syntax.Bound, operands []*syntax.Expr) *logic.Formula {
	mark, args := len(x.free), make([]*logic.Formula, len(operands))
	x.moves++
	for i, operand := range operands {
		args[i] = x.formula(operand)
	}
	x.moves--
	for i := range x.free[mark:] {
		x.free[mark+i].immediate = false
	}
	return logic.Within(x.bound(bound), op, attribute, args...)
}

func (x *expander) reportValue(e *syntax.Expr) {
	text := x.Slice(e.Span)
	advice := "Compare it with something, as in " + render.Code(Shortened(text)+" = …") + "."
	if opOf(e) == logic.OpMinus && !strings.ContainsAny(text, " \t") {
		advice = "With a hyphen, a name goes in backticks."
	} else if e.Op == syntax.String {
		advice = "An event's name has no quotes; if it is no plain word, it goes in backticks."
	}
	x.report(NewFinding(x.at(e.Span), "wrong-kind", "%s is a value, but a formula is needed here. %s", render.Code(Shortened(text)), advice))
}

// balancedIff keeps a long chain shallow; equivalence is associative.
func balancedIff(args []*logic.Formula) *logic.Formula {
	if len(args) == 1 {
		return args[0]
	}
	middle := (len(args) + 1) / 2
	return logic.Iff(balancedIff(args[:middle]), balancedIff(args[middle:]))
}

// attribute is for a name that stands alone.
func (x *expander) attribute(name syntax.Name) mention {
	if x.isMember(name.Text) {
		x.report(NewFinding(x.at(name.Span), "wrong-kind", "%s is a member of a set, but an attribute is needed here. Compare one with it, as in %s.",
			render.Code(name.Text), render.Code("id = "+name.Text)))
		return mention{Site: x.at(name.Span)}
	}
	return x.declaredAttribute(name)
}

func (x *expander) declaredAttribute(name syntax.Name) mention {
	if held, isParameter := x.useParameter(name, attributeParameter); isParameter {
		return mention{held, x.at(name.Span)}
	}
	if u, ok := x.expect(name, "an attribute", syntax.Attribute); !ok || u.unsound {
		return mention{Site: x.at(name.Span)}
	}
	return mention{name.Text, x.at(name.Span)}
}

func (x *expander) reference(e *syntax.Expr) *logic.Formula {
	kinds, wanted := formulaKinds, "an event, a flag or a formula"
	if len(e.Args) > 0 {
		kinds, wanted = []syntax.Kind{syntax.Let}, "a `let` with parameters"
	}
	if len(e.Args) == 0 && x.isMember(e.Name.Text) {
		x.reportValue(e)
		return logic.True
	}
	if held, isParameter := x.useParameter(e.Name, formulaParameter); isParameter {
		if len(e.Args) > 0 {
			x.report(NewFinding(x.at(e.Name.Span), "wrong-kind", "The parameter %s takes no arguments.", render.Code(e.Name.Text)))
		}
		x.free = append(x.free, freeCheck{attribute: mention{name: held}, hole: true, immediate: true, at: e.Span})
		return logic.Flag(held)
	}
	switch u := x.use(e.Name.Text); {
	case len(e.Args) == 0 && u.kind == syntax.Events:
		return logic.Event(u.name)
	case len(e.Args) == 0 && u.kind == syntax.Flags:
		return logic.Flag(u.name)
	case len(e.Args) == 0 && x.isAll(e.Name):
		all := x.allProperties(e.Span)
		x.made.Broken = x.made.Broken || all == nil
		return orElse(all, logic.True)
	}
	callee := x.callee(e, wanted, kinds...)
	if callee == nil {
		return logic.True
	}
	if callee.isTerm {
		x.reportValue(e)
		return logic.True
	}
	return orElse(x.call(e, callee), logic.True)
}

// callee returns the well-formed definition that a name or a call refers to, or nil.
func (x *expander) callee(e *syntax.Expr, wanted string, kinds ...syntax.Kind) *definition {
	if x.use(e.Name.Text).kind == syntax.Invalid && x.read(e.Name.Text) != nil {
		x.report(NewFinding(x.at(e.Name.Span), "wrong-kind", "%s is a named event. Compare one of its values, as in %s.",
			render.Code(e.Name.Text), render.Code("id = "+e.Name.Text+".id")))
		return nil
	}
	u, ok := x.expect(e.Name, wanted, kinds...)
	switch {
	case !ok:
	case u.definition.Broken:
		x.made.Broken = true
	case e.Bound != nil:
		x.report(NewFinding(x.at(e.Bound.Span), "wrong-kind", "A `let` takes no bound. Pass the time as an argument."))
	default:
		return u.definition
	}
	return nil
}
