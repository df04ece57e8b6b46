// Package render writes formulas, traces and systems as .fltl text.
package render

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/syntax"
)

// Excerpt writes a formula, cut short if it is long.
func Excerpt(f *logic.Formula) string {
	const longest = 80 // characters, which fit into a sentence
	w := formulaWriter{limit: utf8.UTFMax * longest}
	w.write(f)
	return prose.Clipped(w.String(), longest)
}

// Formula writes a formula, with names in place of the subformulas that have one.
func Formula(f *logic.Formula, names map[logic.Digest]string) string {
	w := formulaWriter{names: names}
	w.write(f)
	return w.String()
}

type formulaWriter struct {
	strings.Builder
	names map[logic.Digest]string
	limit int
}

func (w *formulaWriter) write(f *logic.Formula) {
	switch level := f.Op.Row().Precedence; {
	case level == logic.AtomLevel:
		w.atom(f)
	case f.Op == logic.OpBind:
		w.binding(f)
	case f.Op.IsQuantifier():
		w.WriteString(f.Op.Spelling() + " " + InFormula(f.Name) + " in ")
		w.write(f.Args[0])
		w.WriteString(": ")
		w.operand(f.Args[1], false)
	case f.Op == logic.OpOneOf:
		w.write(f.Args[0])
		w.WriteString(" in ")
		w.list(f.Args[1:])
	case f.Op == logic.OpFreeze:
		w.WriteString(f.Op.Spelling() + " " + syntax.Quote(f.Name) + " ")
		w.operand(f.Args[0], isLoose(f.Args[0]))
	case level == logic.PrefixLevel:
		w.WriteString(f.Op.Spelling() + Bound(f.Bound))
		if f.Op != logic.OpNot {
			w.WriteString(" ")
		}
		w.operand(f.Args[0], isLoose(f.Args[0]) || f.Op == logic.OpNot && f.Args[0].Op.Row().Precedence == logic.ComparisonLevel)
	default: // all other precedences are infix
		for i, arg := range f.Args {
			if i > 0 {
				w.WriteString(" " + f.Op.Spelling() + Bound(f.Bound) + " ")
			}
			w.operand(arg, needsParentheses(f, i))
		}
	}
}

func needsParentheses(f *logic.Formula, index int) bool {
	arg, level := f.Args[index], f.Op.Row().Precedence
	switch {
	case f.Op.IsArithmetic():
		return arg.Op.Row().Precedence < level || index > 0 && arg.Op.Row().Precedence == level
	case isLoose(arg):
		return arg.Op.Row().Precedence <= level || arg.Op.IsTemporal() || arg.Op == logic.OpBind
	}
	return f.Op.IsTemporal() && endsInFreeze(arg)
}

func (w *formulaWriter) atom(f *logic.Formula) {
	switch f.Op {
	case logic.OpTrue, logic.OpFalse:
		w.WriteString(f.Op.Spelling())
	case logic.OpCheck:
		w.WriteString(f.Op.Spelling() + " " + syntax.Quote(f.Name))
	case logic.OpField:
		w.WriteString(InFormula(f.Names[0]) + "." + syntax.Quote(f.Name))
	case logic.OpText:
		w.WriteString(Quoted(f.Name))
	case logic.OpNumber:
		w.WriteString(f.Name)
	case logic.OpCount, logic.OpSum, logic.OpDistinct:
		w.WriteString(f.Op.Spelling() + Bound(f.Bound) + "(")
		if f.Op != logic.OpCount {
			w.WriteString(InFormula(f.Name) + ", ")
		}
		w.operand(f.Args[0], false)
		w.WriteString(")")
	case logic.OpHas, logic.OpSize:
		w.WriteString(f.Op.Spelling())
		w.list(f.Args)
	case logic.OpMember:
		w.WriteString(InFormula(f.Names[0]))
	case logic.OpEvent, logic.OpFlag, logic.OpValue:
		w.WriteString(InFormula(f.Name))
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func (w *formulaWriter) list(terms []*logic.Formula) {
	w.WriteString("(")
	for i, term := range terms {
		if i > 0 {
			w.WriteString(", ")
		}
		w.operand(term, false)
	}
	w.WriteString(")")
}

// InFormula also puts a name in backticks that could be taken for an operator.
func InFormula(name string) string {
	if row := logic.OperatorSpelled(name); row != nil && row.Precedence == logic.PrefixLevel {
		return "`" + name + "`"
	}
	return syntax.Quote(name)
}

// binding puts `as` after an event at the start of the chain that the name belongs to.
func (w *formulaWriter) binding(f *logic.Formula) {
	var names []string
	for ; f.Op == logic.OpBind; f = f.Args[0] {
		names = append(names, f.Name)
	}
	left := f
	if f.Op == logic.OpImplies {
		left = f.Args[0]
	}
	chain := []*logic.Formula{left}
	if left.Op == logic.OpAnd {
		chain = left.Args
	}
	firstReader := slices.IndexFunc(chain, func(g *logic.Formula) bool { return slices.ContainsFunc(names, g.Reads) })
	if firstReader == 0 {
		chain = append([]*logic.Formula{logic.True}, chain...)
	}
	named := slices.IndexFunc(chain, func(g *logic.Formula) bool { return g.Op == logic.OpEvent })
	if named < 0 || firstReader >= 0 && named >= firstReader {
		named = 0
	}
	conjunction := &logic.Formula{Op: logic.OpAnd, Args: chain}
	for i, member := range chain {
		if i > 0 {
			w.WriteString(" & ")
		}
		if i != named {
			w.operand(member, needsParentheses(conjunction, i))
			continue
		}
		w.WriteString(strings.Repeat("(", len(names)-1))
		w.operand(member, member.Op.Row().Precedence != logic.AtomLevel)
		w.WriteString(" as " + Names(names, ") as "))
	}
	if f.Op == logic.OpImplies {
		w.WriteString(" -> ")
		w.operand(f.Args[1], needsParentheses(f, 1))
	}
}

// Bound writes a bound in time, if there is one.
func Bound(b *logic.Bound) string {
	switch {
	case b == nil:
		return ""
	case b.Low != nil && b.High != nil:
		return "[" + b.Low.Name + ", " + b.High.Name + "]"
	}
	condition := b.Conditions(logic.True)[0]
	return "[" + condition.Op.Spelling() + " " + condition.Args[1].Name + "]"
}

func (w *formulaWriter) operand(f *logic.Formula, parenthesise bool) {
	switch name, named := w.names[f.Digest]; {
	case w.limit > 0 && w.Len() > w.limit:
	case named:
		w.WriteString(syntax.Quote(name))
	case parenthesise:
		w.WriteString("(")
		w.write(f)
		w.WriteString(")")
	default:
		w.write(f)
	}
}

// isLoose reports whether a formula binds less tightly than an operator before it.
func isLoose(f *logic.Formula) bool {
	return f.Op.IsQuantifier() || f.Op.IsInfix() && f.Op.Row().Precedence <= logic.NamingLevel
}

// endsInFreeze reports whether a U after f would fall into the scope of a freeze.
func endsInFreeze(f *logic.Formula) bool {
	return f.Op == logic.OpFreeze || f.Op.Row().Precedence == logic.PrefixLevel && endsInFreeze(f.Args[0])
}
