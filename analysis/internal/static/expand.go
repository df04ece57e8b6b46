package static

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// A let is expanded once, with placeholders for its parameters, and a call substitutes them.

type parameterKind uint8

const (
	unusedParameter parameterKind = iota
	formulaParameter
	attributeParameter
)

// placeholder names a parameter, as a flag or an attribute. No real name has a line break.
func placeholder(parameter int) string { return "\n" + strconv.Itoa(parameter) }

func parameterOf(name string) (int, bool) {
	if name == "" || name[0] != '\n' {
		return 0, false
	}
	parameter, _ := strconv.Atoi(name[1:])
	return parameter, true
}

var formulaKinds = []syntax.Kind{syntax.Events, syntax.Flags, syntax.Let, syntax.Assume, syntax.Property, syntax.Assert}

// expander turns the body of a declaration into a formula.
type expander struct {
	*builder
	free    []freeCheck    // of the subformulas under way, in source order
	freezes []*syntax.Expr // that bind no check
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
	b.made.Formula = x.formula(b.Body)
	if b.made.Formula.Height > 2*syntax.MaxNesting {
		b.report(NewFinding(NameSite(b.Decl), "limit", "With its definitions expanded this is nested more than %d levels deep, which is the limit.", 2*syntax.MaxNesting))
	}
	x.finishChecks()
	b.checkPrecedence()
}

// Reexpand expands a well-formed declaration again, letting alter swap its parts.
func (s *Snapshot) Reexpand(e *Entry, body *syntax.Expr, alter func(*syntax.Expr, *logic.Formula) *logic.Formula) *logic.Formula {
	b := &builder{resolver: &resolver{Snapshot: s}, Entry: e, known: map[string]use{}}
	return (&expander{builder: b, alter: alter}).formula(body)
}

func (x *expander) formula(e *syntax.Expr) *logic.Formula {
	f := x.translate(e)
	if x.alter != nil {
		return x.alter(e, f)
	}
	return f
}

func (x *expander) translate(e *syntax.Expr) *logic.Formula {
	mark := len(x.free)
	switch e.Op {
	case syntax.LeftParen:
		return x.formula(e.Args[0])
	case syntax.Identifier:
		return x.reference(e)
	case syntax.Check:
		checked := x.attribute(e.Name)
		x.free = append(x.free, freeCheck{attribute: checked, immediate: true, at: e.Span, origin: x.at(e.Span)})
		return logic.Check(checked.name)
	case syntax.Freeze:
		frozen, body := x.attribute(e.Name), x.formula(e.Args[0])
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
		args[i] = x.operand(e, arg)
	}
	if e.Op.IsTemporal() {
		for i := range x.free[mark:] {
			x.free[mark+i].immediate = false
		}
	}
	if e.Op == syntax.Iff {
		return balancedIff(args)
	}
	return logic.New(logic.OperatorSpelled(e.Op.String()).Op, "", args...)
}

// balancedIff keeps a long chain shallow; equivalence is associative.
func balancedIff(args []*logic.Formula) *logic.Formula {
	if len(args) == 1 {
		return args[0]
	}
	middle := (len(args) + 1) / 2
	return logic.Iff(balancedIff(args[:middle]), balancedIff(args[middle:]))
}

// useParameter reports whether a name is a parameter, and notes what it stands for.
func (x *expander) useParameter(name syntax.Name, kind parameterKind) (string, bool) {
	index := x.parameterIndex(name.Text)
	if index < 0 {
		return "", false
	}
	if known := &x.made.parameters[index]; *known == unusedParameter {
		*known = kind
	} else if *known != kind {
		x.report(NewFinding(x.at(name.Span), "wrong-kind", "The parameter %s is used both as an attribute and as a formula.", render.Code(name.Text)))
	}
	return placeholder(index), true
}

func (x *expander) attribute(name syntax.Name) mention {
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
	if held, isParameter := x.useParameter(e.Name, formulaParameter); isParameter {
		if len(e.Args) > 0 {
			x.report(NewFinding(x.at(e.Name.Span), "wrong-kind", "The parameter %s takes no arguments.", render.Code(e.Name.Text)))
		}
		x.free = append(x.free, freeCheck{attribute: mention{name: held}, hole: true, immediate: true, at: e.Span})
		return logic.Flag(held)
	}
	switch u, ok := x.expect(e.Name, wanted, kinds...); {
	case !ok:
	case u.kind == syntax.Events:
		return logic.Event(u.name)
	case u.kind == syntax.Flags:
		return logic.Flag(u.name)
	case u.definition.Broken:
		x.made.Broken = true
	case len(e.Args) != len(u.definition.parameters):
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "%s takes %s, but is given %d.", render.Code(u.name), render.Count(len(u.definition.parameters), "argument"), len(e.Args)))
	default:
		return x.call(e, u.definition)
	}
	return logic.True
}

// argument is what a parameter stands for in one call.
type argument struct {
	formula   *logic.Formula
	free      []freeCheck
	attribute mention
}

func (x *expander) call(e *syntax.Expr, callee *definition) *logic.Formula {
	args := make([]argument, len(e.Args))
	for i, arg := range e.Args {
		bare, kind := arg.Bare(), callee.parameters[i]
		isName := bare.Op == syntax.Identifier && len(bare.Args) == 0
		switch {
		case kind == attributeParameter && isName:
			args[i].attribute = x.attribute(bare.Name)
		case kind == attributeParameter:
			x.report(NewFinding(x.at(arg.Span), "wrong-kind", "%s freezes or checks this argument, so it must be an attribute.", render.Code(e.Name.Text)))
		case kind == unusedParameter && isName && (x.parameterIndex(bare.Name.Text) >= 0 || x.use(bare.Name.Text).kind == syntax.Attribute):
		default:
			mark := len(x.free)
			args[i].formula = x.formula(arg)
			args[i].free, x.free = slices.Clone(x.free[mark:]), x.free[:mark]
		}
	}
	if !x.afford(e, len(callee.free)+len(callee.pending)) {
		return logic.True
	}
	x.passChecks(e, callee, args)
	if len(args) == 0 {
		return callee.Formula
	}
	nodes := 0
	result := logic.Rewrite(callee.Formula, func(f *logic.Formula, rewritten []*logic.Formula) *logic.Formula {
		nodes += 1 + len(rewritten)/4
		switch parameter, isParameter := parameterOf(f.Name); {
		case isParameter && f.Op == logic.OpFlag:
			return args[parameter].formula
		case isParameter:
			return logic.New(f.Op, args[parameter].attribute.name, rewritten...)
		case slices.Equal(f.Args, rewritten):
			return f
		}
		return logic.New(f.Op, f.Name, rewritten...)
	})
	x.afford(e, nodes)
	return result
}

// afford counts the work of a call against the limit, which stops definitions that double at each step.
func (x *expander) afford(e *syntax.Expr, work int) bool {
	if len(e.Args) == 0 && work == 0 {
		return true
	}
	if x.made.calls, x.made.cost = true, x.made.cost+work; x.spent+x.made.cost <= maxExpansion {
		return true
	}
	if !x.made.volatile || !x.made.Broken {
		x.report(NewFinding(x.at(e.Name.Span), "limit", "Expanding the definitions makes more than %d operators in all, which is the limit.", maxExpansion))
	}
	x.made.volatile = true
	return false
}
