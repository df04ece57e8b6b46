package ide

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Hover explains the token at an offset. It never waits for the solver.
func Hover(s *analysis.Snapshot, answers *analysis.Answers, offset int) (Prose, syntax.Span) {
	c, found := cursorAt(s, offset)
	if !found {
		return nil, syntax.Span{}
	}
	h := hover{Snapshot: s, answers: answers}
	switch token := c.token(); {
	case token.Kind == syntax.Freeze || token.Kind == syntax.Check:
		h.register(c.Decl, c.index)
	case token.Kind.IsOperator() && c.Keyword != syntax.System:
		h.say("%s", operatorMeanings[token.Kind])
	case token.Kind == syntax.Unnamed || token.Kind == syntax.Ellipsis:
		h.say("`_` is the unnamed event. It stands for every event that is not declared, and `...` adds it to the list.")
	case token.Role == syntax.SystemState:
		h.say("%s is a state of %s. States need no declaration.", render.Code(c.name()), render.Code(c.Name.Text))
	case token.Role == syntax.ContextualKeyword:
		h.add(ours, keywordMeanings[c.name()])
	case c.index == 0 && c.Name.Text != "":
		h.symbol(c.Name.Text)
	case c.index == 0:
		h.add(ours, keywordMeanings[token.Kind.String()])
	case token.Role == syntax.DeclaresName || token.Role == syntax.DeclaresParameter || token.Role.IsUse():
		if token.Role == syntax.UsesAttribute && c.Body != nil {
			h.register(c.Decl, c.index-1)
		}
		if token.Role != syntax.DeclaresName && isParameter(c.Decl, c.name()) {
			h.say("%s is a parameter of %s.", render.Code(c.name()), render.Code(c.Name.Text))
		} else {
			h.symbol(c.name())
		}
	}
	return h.Prose, c.span()
}

type hover struct {
	Prose
	*analysis.Snapshot
	answers *analysis.Answers
}

func (h *hover) symbol(name string) {
	sym, found := h.Lookup(name)
	if !found {
		return
	}
	h.add(code, signature(sym))
	h.add(theirs, sym.Decl.Doc)
	order := h.Vocabulary().Order
	switch sym.Decl.Keyword {
	case syntax.Attribute:
		if level := order.Level(name); level != nil {
			h.class(render.Code(name)+" is at", logic.Class{Decidable: level.Chain, Depth: level.Depth})
			h.add(drawing, drawHierarchy(order, level))
		}
	case syntax.Property, syntax.Assert, syntax.System:
		if i := slices.IndexFunc(h.Goals(), func(g analysis.Goal) bool { return g.Name == name }); i >= 0 {
			h.goal(i)
		} else if sym.Formula != nil {
			h.class("This goal has", logic.Classify(order, sym.Formula))
		}
	case syntax.Assume:
		if sym.Formula != nil {
			h.class("This assumption has", logic.Classify(order, sym.Formula))
		}
	default:
		h.add(ours, keywordMeanings[sym.Decl.Keyword.String()])
	}
}

// signature is a declaration as far as it fits in a hover.
func signature(sym analysis.Symbol) string {
	const longest = 600
	switch d := sym.Decl; {
	case d.Keyword == syntax.Events || d.Keyword == syntax.Flags:
	case d.Keyword <= syntax.Assume && d.End-d.Start <= longest:
		return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(d.Slice(d.Span))
	}
	return sym.Decl.Keyword.String() + " " + syntax.Quote(sym.Name)
}

func (h *hover) class(subject string, class logic.Class) {
	name, meaning := render.Class(class)
	h.say("%s depth %d: satisfiability is %s. %s %s", subject, class.Depth, name, meaning, render.WorstCase)
}

func (h *hover) goal(index int) {
	goal, answer := h.Goals()[index], h.Answers(h.answers)[index]
	switch class, known := h.Class(goal); {
	case known && goal.Kind == syntax.System:
		h.say("This system has nesting depth %d: coverability is %s. An answer always exists. %s", class.Depth, render.SystemClass(class.Depth), render.WorstCase)
	case known:
		h.class("This goal has", class)
		fallthrough
	case goal.Kind != syntax.System:
		h.add(drawing, drawHierarchy(h.Vocabulary().Order, nil))
	}
	h.say("%s", Title(goal, answer))
	const longestShown = 12
	if n := len(answer.Witness); 0 < n && n <= longestShown {
		h.add(code, h.Witness(goal, answer).Declaration)
	} else if n := len(answer.Run); 0 < n && n <= longestShown {
		h.add(drawing, render.Run(goal.System(), answer.Run))
	}
}

// Title says a goal's verdict in a few words.
func Title(goal analysis.Goal, answer analysis.Answer) string {
	word := map[string]string{
		"sat": "✓ satisfiable", "unsat": "✗ unsatisfiable", "holds": "✓ holds", "fails": "✗ fails",
		"coverable": "● coverable", "uncoverable": "○ uncoverable",
	}[answer.Verdict]
	switch {
	case answer.Verdict == "":
		return "solving…"
	case answer.Verdict == "unknown":
		return "? unknown: " + answer.Reason
	case answer.Vacuous && goal.Kind == syntax.Assert:
		return "⚠ holds vacuously: " + answer.Reason
	case answer.Vacuous:
		return word + ": " + answer.Reason
	}
	return word + " (" + render.Duration(answer.Elapsed) + ")"
}

// register says exactly what the freeze or check at a token stores or compares.
func (h *hover) register(d *syntax.Decl, index int) {
	order, kind := h.Vocabulary().Order, d.Tokens[index].Kind
	attribute, known := declaredAttributeAfter(h.Snapshot, d, index)
	if !known {
		h.add(ours, operatorMeanings[kind])
		return
	}
	subject, values := render.Code(kind.String()+" "+attribute), render.List(order.Closure(attribute))
	if kind == syntax.Freeze {
		h.say("%s stores the current %s, in place of whatever was stored before. The checks in its body compare with that.", subject, values)
		return
	}
	frozen, bound := declaredAttributeAfter(h.Snapshot, d, d.Binders()[index])
	if !bound {
		h.say("%s compares the current %s with what the nearest enclosing `freeze` stored.", subject, values)
		return
	}
	freeze := render.Code("freeze " + frozen)
	var ways []string
	for _, target := range order.Targets(order.Level(frozen), order.Level(attribute)) {
		ways = append(ways, render.List(order.Closure(target.Members[0])))
	}
	if len(ways) == 0 {
		h.say("%s can never match: it compares %s, and %s stores %s.", subject, values, freeze, render.List(order.Closure(frozen)))
		return
	}
	sentence := fmt.Sprintf("%s compares the current %s with the %s that %s stored.", subject, values, strings.Join(ways[:min(len(ways), 8)], " or the "), freeze)
	if slices.ContainsFunc(order.LevelsOf(order.Level(attribute)), func(l *logic.Level) bool { return len(l.Members) > 1 || !l.Chain }) {
		sentence += " Attributes that the order cannot tell apart may have swapped their values."
	}
	h.say("%s", sentence)
}
