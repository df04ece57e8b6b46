package static

import (
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// These mend what a newcomer naturally writes, where that parses or needs to know the declarations.

// faultFixes returns those of a declaration that does not parse.
func (s *Snapshot) faultFixes(d *syntax.Decl) (fixes []Fix) {
	fault := d.Fault
	change := func(text string) Fix {
		return Fix{Title: "Change to " + Shortened(text), Edits: s.Replace(Site{d, fault.Span}, strings.ReplaceAll(text, s.root.Syntax.LineEnd(), "\n"))}
	}
	if fault.Replacement != "" {
		fixes = append(fixes, change(fault.Replacement))
	}
	if spellings, _ := syntax.Respellings(d.Slice(fault.Span)); len(spellings) > 1 && spellings[0] == fault.Replacement {
		for _, other := range spellings[1:] {
			fixes = append(fixes, change(other))
		}
	}
	if d.Keyword == syntax.Attribute && fault.Replacement == "time" && s.vocabulary.Order.Clock == "" {
		fixes = append(fixes, change("clock"))
		if slices.ContainsFunc(s.entries, func(e Entry) bool { return e.Source == s.root && e.Definition.needsClock }) {
			slices.Reverse(fixes)
		}
	}
	return append(s.respellAll(d), fixes...)
}

// respellAll changes the operators of other notations in a declaration, if it has several.
func (s *Snapshot) respellAll(d *syntax.Decl) []Fix {
	if !hasFormula(d.Keyword) {
		return nil
	}
	fix, afterOperand := Fix{Title: "Change all operators to those of fltl", uncovers: true}, false
	for i, token := range d.Tokens {
		text := d.Slice(token.Span)
		spelling, isForeign := syntax.Respell(text)
		row := logic.OperatorSpelled(spelling)
		isInfix := row != nil && row.Op.IsInfix()
		isWord := token.Kind == syntax.Identifier && token.Role == syntax.UsesFormula && s.symbols[text].Entry == nil && len(text) > 1
		isForeign = isForeign && (isWord || token.Kind == syntax.Invalid) && isInfix == afterOperand
		if isForeign && i+1 < len(d.Tokens) && mayBeginFormula(d.Tokens[i+1].Kind) {
			fix.Edits = append(fix.Edits, s.Replace(Site{d, token.Span}, apart(d, token.Span, spelling))...)
			afterOperand = false
			continue
		}
		afterOperand = slices.Contains(operandEnds, token.Kind)
	}
	if len(fix.Edits) < 2 {
		return nil
	}
	return []Fix{fix}
}

var operandEnds = []syntax.Kind{syntax.Identifier, syntax.RightParen, syntax.Integer, syntax.Number, syntax.String, syntax.True, syntax.False}

func mayBeginFormula(kind syntax.Kind) bool {
	return kind == syntax.Identifier || kind == syntax.LeftParen || kind == syntax.Invalid || kind.IsOperator() && !kind.IsBinary()
}

// apart keeps a word that replaces a symbol from running into its neighbours.
func apart(d *syntax.Decl, span syntax.Span, word string) string {
	if !unicode.IsLetter(rune(word[0])) {
		return word
	}
	if !strings.ContainsAny(d.Text[span.Start-1:span.Start], " \t\r\n(!") {
		word = " " + word
	}
	if !strings.ContainsAny(d.Text[span.End:span.End+1], " \t\r\n") {
		word += " "
	}
	return word
}

// unnamedOccurrence is for `reply.id`, where reply is an event before it. It returns nil if none is in reach.
func unnamedOccurrence(d *syntax.Decl, use syntax.Name) (occurrence *syntax.Expr) {
	d.Body.Walk(func(e *syntax.Expr) bool {
		isEvent := e.Op == syntax.Identifier && e.Name.Text == use.Text && len(e.Args) == 0 && e.End < use.Start
		if occurrence == nil && isEvent && scopeOf(d.Body, e).Touches(use.End) {
			occurrence = e
		}
		// One that has a name already is best read by that.
		return e.Op != syntax.Dot && opOf(e) != logic.OpBind
	})
	return occurrence
}

func kindUsedAsName(d *syntax.Decl, use syntax.Name, occurrence *syntax.Expr) Finding {
	return NewFinding(Site{d, use.Span}, "undefined-name",
		"%s is a kind of event, and a value is read from one occurrence. Name that with `as`, as in %s, and write `e.x`.",
		render.Code(use.Text), render.Code(syntax.Quote(use.Text)+" as e")).
		FixedBy(func(s *Snapshot) []Fix {
			name, reach := s.shortName(d, use.Text), scopeOf(d.Body, occurrence)
			fix := Fix{Title: "Name it: " + syntax.Quote(use.Text) + " as " + name, Edits: s.insert(d, occurrence.End, " as "+name), uncovers: true}
			reach.Walk(func(e *syntax.Expr) bool {
				if e.Op == syntax.Dot && e.Args[0].Name.Text == use.Text && e.Start > occurrence.End {
					fix.Edits = append(fix.Edits, s.Replace(Site{d, e.Args[0].Span}, name)...)
				}
				return true
			})
			return []Fix{fix}
		})
}

// shortName returns an event's initial, or something near it, that means nothing else in a declaration.
func (s *Snapshot) shortName(d *syntax.Decl, event string) string {
	stem := string([]rune(render.Identifier(event))[:1])
	isTaken := func(name string) bool {
		return s.symbols[name].Entry != nil || slices.ContainsFunc(d.Tokens, func(t syntax.Token) bool { return d.Slice(t.Span) == name })
	}
	name := stem
	for n := 2; isTaken(name); n++ {
		name = stem + strconv.Itoa(n)
	}
	return name
}

// comparedWithTruth reports `x = true`, and reports whether it has.
func (x *expander) comparedWithTruth(e *syntax.Expr) bool {
	subject, truth, op := e.Args[0], e.Args[1], opOf(e)
	if truth.Op != syntax.True && truth.Op != syntax.False || !logic.TakesTexts(op) {
		return false
	}
	written, mended := x.Slice(subject.Span), render.Quoted(truth.Op.String())
	at, advice := x.at(truth.Span), "For the text, write %s. What is true or false of an event is better declared with `flags`."
	if subject.Op == syntax.Identifier && len(subject.Args) == 0 && x.use(subject.Name.Text).kind == syntax.Flags {
		at, mended, advice = x.at(e.Span), written, "A flag is a formula by itself: write %s."
		if logic.WantsEqual(op) != (truth.Op == syntax.True) {
			mended = "!" + written
		}
	}
	x.report(NewFinding(at, "wrong-kind", "%s is a formula, but a value is needed here. "+advice, render.Code(truth.Op.String()), render.Code(mended)).
		FixedBy(func(s *Snapshot) []Fix { return []Fix{{Title: "Change to " + mended, Edits: s.Replace(at, mended)}} }))
	return true
}

// withAggregateMended adds to a finding about an aggregate's arguments the call that was probably meant:
// a last argument that is a time is its bound, and a `count` of an attribute is a `distinct`.
func (x *expander) withAggregateMended(f Finding, e *syntax.Expr) Finding {
	name, args, bound := e.Name.Text, e.Args, ""
	if e.Bound != nil {
		bound = x.Slice(e.Bound.Span)
	}
	if last := args[len(args)-1]; e.Bound == nil && len(args) > 1 && (last.Op == syntax.Number || last.Op == syntax.Integer) {
		args, bound = args[:len(args)-1], "[<= "+x.Slice(last.Span)+"]"
		f.Message += " A window of time stands before the parentheses, as in " + render.Code(name+bound+"(…)") + "."
	}
	if name == "count" && len(args) == 2 && x.isTerm(args[0]) {
		name = "distinct"
		f.Message += " To count different values, write `distinct(x, formula)`."
	}
	if name == e.Name.Text && len(args) == len(e.Args) {
		return f
	}
	d, head, kept := x.Decl, syntax.Span{Start: e.Start, End: e.Name.End}, args[len(args)-1]
	if e.Bound != nil {
		head.End = e.Bound.End
	}
	return f.FixedBy(func(s *Snapshot) []Fix {
		edits := append(s.Replace(Site{d, head}, name+bound), s.deleteSpan(d, syntax.Span{Start: kept.End, End: e.Args[len(e.Args)-1].End})...)
		return []Fix{{Title: "Change to " + name + bound + "(…)", Edits: edits, uncovers: true}}
	})
}

// isUsedAsSet reports whether a name in a formula stands after `in`, or in `size`.
func isUsedAsSet(d *syntax.Decl, name syntax.Span) bool {
	for _, e := range slices.Backward(PathTo(d.Body, name)) {
		switch op := opOf(e); {
		case e.Op == syntax.Dot || e.Span == name:
		case e.Op == syntax.Identifier:
			return e.Name.Text == logic.OpSize.Spelling()
		default:
			return op == logic.OpIn && e.Args[1].Touches(name.End) || op.IsQuantifier() && e.Args[0].Touches(name.End)
		}
	}
	return false
}

// isUsedAsNumber reports whether a name in a formula is computed with, summed or put in order.
func isUsedAsNumber(d *syntax.Decl, name syntax.Span) bool {
	for _, e := range slices.Backward(PathTo(d.Body, name)) {
		switch op := opOf(e); {
		case e.Op == syntax.LeftParen || e.Op == syntax.Dot || e.Span == name:
		case e.Op == syntax.Identifier:
			return e.Name.Text == "sum" && e.Args[0].Touches(name.Start)
		default:
			return op.IsArithmetic() || logic.IsOrdering(op)
		}
	}
	return false
}

// typedDeclarations declares an attribute that is used as a number.
func (s *Snapshot) typedDeclarations(d *syntax.Decl, name string) (fixes []Fix) {
	kinds := []string{"number", "clock"}
	if s.vocabulary.Order.Clock != "" {
		kinds[1] = "time"
	}
	if lower := strings.ToLower(name); strings.Contains(lower, "time") || strings.Contains(lower, "date") || lower == "at" || lower == "ts" {
		slices.Reverse(kinds)
	}
	for _, kind := range kinds {
		edits := s.declare(syntax.Attribute, syntax.Quote(name)+": "+kind, d)
		fixes = append(fixes, Fix{Title: "Declare " + syntax.Quote(name) + " as a " + kind, Edits: edits})
	}
	return fixes
}
