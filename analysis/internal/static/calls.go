package static

import (
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// A let is expanded once, with placeholders for its parameters, and a call substitutes them.

type parameterKind uint8

const (
	unusedParameter parameterKind = iota
	formulaParameter
	attributeParameter
	termParameter
	eventParameter
)

var parameterNouns = [...]string{
	formulaParameter:   "a formula",
	attributeParameter: "an attribute",
	termParameter:      "a value",
	eventParameter:     "a named event",
}

// placeholder names a parameter, as a flag, an attribute or a named event. No real name has a line break.
func placeholder(parameter int) string { return "\n" + strconv.Itoa(parameter) }

func parameterOf(name string) (int, bool) {
	if name == "" || name[0] != '\n' {
		return 0, false
	}
	parameter, _ := strconv.Atoi(name[1:])
	return parameter, true
}

func isPlaceholder(name string) bool {
	_, isParameter := parameterOf(name)
	return isParameter
}

// useParameter reports whether a name is a parameter, and notes what it stands for.
func (x *expander) useParameter(name syntax.Name, kind parameterKind) (string, bool) {
	index := x.parameterIndex(name.Text)
	if index < 0 {
		return "", false
	}
	switch known := &x.made.parameters[index]; {
	case *known == unusedParameter, *known == termParameter && kind == attributeParameter:
		*known = kind
	case *known != kind && (*known != attributeParameter || kind != termParameter):
		x.report(NewFinding(x.at(name.Span), "wrong-kind", "The parameter %s is used both as %s and as %s.",
			render.Code(name.Text), parameterNouns[max(kind, *known)], parameterNouns[min(kind, *known)]))
	}
	return placeholder(index), true
}

// argument is what a parameter stands for in one call.
type argument struct {
	formula   *logic.Formula // or a term; for a named event, some field of it
	free      []freeCheck
	attribute mention
}

func (x *expander) argument(call, e *syntax.Expr, kind parameterKind) (arg argument) {
	bare := e.Bare()
	isName := bare.Op == syntax.Identifier && len(bare.Args) == 0
	mark := len(x.free)
	switch {
	case kind == attributeParameter && isName:
		arg.attribute = x.attribute(bare.Name)
		arg.formula = logic.Value(arg.attribute.name)
	case kind == eventParameter && isName:
		arg.formula = logic.Field(x.namedEvent(bare.Name), "")
	case kind == attributeParameter || kind == eventParameter:
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "%s needs the name of %s here.", render.Code(call.Name.Text), parameterNouns[kind]))
	case kind == unusedParameter && isName && (x.parameterIndex(bare.Name.Text) >= 0 || x.read(bare.Name.Text) != nil):
	case kind == termParameter, kind == unusedParameter && x.isTerm(bare):
		arg.formula = x.term(e)
	default:
		arg.formula = x.formula(e)
	}
	arg.free, x.free = slices.Clone(x.free[mark:]), x.free[:mark]
	return arg
}

func (x *expander) call(e *syntax.Expr, callee *definition) *logic.Formula {
	if len(e.Args) != len(callee.parameters) {
		x.report(NewFinding(x.at(e.Span), "wrong-kind", "%s takes %s, but is given %d.",
			render.Code(e.Name.Text), prose.Count(len(callee.parameters), "argument"), len(e.Args)))
		return nil
	}
	args := make([]argument, len(e.Args))
	// The callee may well put an argument under a temporal operator.
	x.moves++
	for i, arg := range e.Args {
		args[i] = x.argument(e, arg, callee.parameters[i])
	}
	x.moves--
	if !x.afford(e, len(callee.free)+len(callee.pending)) {
		return nil
	}
	x.passChecks(e, callee, args)
	if callee.needsClock {
		x.needClock(e.Name.Span)
	}
	if len(args) == 0 {
		return callee.Formula
	}
	if x.made.Broken {
		return nil
	}
	s := substitution{x, e, args, capturedNames(callee.Formula, args), 0, false}
	result := logic.Rewrite(callee.Formula, s.rebuild)
	x.afford(e, s.nodes)
	x.checkTrivial(e, result)
	if s.equatesSides {
		x.reportSelfComparison(e)
	}
	return result
}

// capturedNames finds other names for those of a callee that an argument reads too.
func capturedNames(callee *logic.Formula, args []argument) map[string]string {
	all := []*logic.Formula{callee}
	for _, arg := range args {
		if arg.formula != nil && len(arg.formula.Names) > 0 {
			all = append(all, arg.formula)
		}
	}
	renamed := map[string]string{}
	for _, arg := range all[1:] {
		for _, name := range arg.Names {
			if renamed[name] == "" && !isPlaceholder(name) {
				renamed[name] = logic.FreshName(name, all...)
				all = append(all, logic.Field(renamed[name], ""))
			}
		}
	}
	return renamed
}

type substitution struct {
	*expander
	call    *syntax.Expr
	args    []argument
	renamed map[string]string
	nodes   int
	// equatesSides says that the arguments make the two sides of some comparison the same.
	equatesSides bool
}

// argumentsPerNode count as one more node, so that long conjunctions come under the limit on size too.
const argumentsPerNode = 4

func (s *substitution) rebuild(f *logic.Formula, args []*logic.Formula) *logic.Formula {
	s.nodes += 1 + len(args)/argumentsPerNode
	if f.Op == logic.OpText {
		return f
	}
	name := f.Name
	if parameter, isParameter := parameterOf(name); isParameter {
		if f.Op == logic.OpFlag || f.Op == logic.OpValue {
			return s.args[parameter].formula
		}
		name = s.args[parameter].attribute.name
		if f.Op == logic.OpFreeze || f.Op == logic.OpCheck {
			s.rejectFrozenSet(s.call.Span, name)
		}
	}
	switch {
	case f.Op == logic.OpField:
		return logic.Field(s.event(f.Names[0]), name)
	case f.Op == logic.OpBind:
		return s.bind(s.call.Span, s.event(name), args[0])
	case f.Op == logic.OpMember:
		return logic.Member(s.event(f.Names[0]))
	case f.Op.IsQuantifier():
		return s.quantify(s.call.Span, f.Op, s.event(name), args[0], args[1])
	case f.Op == logic.OpSize:
		return s.size(s.call.Span, args[0])
	case f.Op == logic.OpTimes:
		return s.product(s.call.Span, args[0], args[1])
	case f.Op.IsTest() && f.Op != logic.OpOneOf:
		return s.test(s.call.Span, s.call.Span, f.Op, args...)
	case f.Op.IsComparison():
		comparison := s.compare(s.call.Span, f.Op, args[0], args[1])
		s.equatesSides = s.equatesSides || comparesWithItself(comparison) && !comparesWithItself(f)
		return comparison
	case f.Bound == nil && name == f.Name:
		return f.With(args...)
	default: // it keeps its operator
		return logic.Within(s.bound(f.Bound), f.Op, name, args...)
	}
}

func (s *substitution) event(name string) string {
	if parameter, isParameter := parameterOf(name); isParameter {
		return s.args[parameter].formula.Names[0]
	}
	if other := s.renamed[name]; other != "" {
		return other
	}
	return name
}

func (s *substitution) bound(b *logic.Bound) *logic.Bound {
	if b == nil || isSettled(b) {
		return b
	}
	made := *b
	for _, end := range []**logic.Formula{&made.Low, &made.High} {
		if *end != nil {
			*end = logic.Rewrite(*end, s.rebuild)
		}
	}
	return s.settle(s.call.Span, &made)
}

// afford counts the work of a call against the limit, which stops definitions that double at each step.
func (x *expander) afford(e *syntax.Expr, work int) bool {
	if len(e.Args) == 0 && work == 0 {
		return true
	}
	x.made.calls = true
	x.made.cost += work
	if x.spent+x.made.cost <= maxExpansion {
		return true
	}
	if !x.made.volatile || !x.made.Broken {
		x.report(
			NewFinding(x.at(e.Name.Span), "limit", "Expanding the definitions makes more than %d operators in all, which is the limit.",
				maxExpansion),
		)
	}
	x.made.volatile = true
	return false
}
