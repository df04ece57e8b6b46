package ide

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Hover explains the token at an offset. It never waits for the solver, and promises a verdict only if the file is being solved.
func Hover(s *analysis.Snapshot, answers *analysis.Answers, offset int, isSolving bool) (Prose, syntax.Span) {
	c, found := cursorAt(s, offset)
	if !found {
		return nil, syntax.Span{}
	}
	h := hover{Snapshot: s, answers: answers, offset: offset, isSolving: isSolving}
	r := readingOf(s, s.Root(), c.Decl)
	h.part(c)
	switch token := c.token(); {
	case token.Kind == syntax.Freeze || token.Kind == syntax.Check:
		h.register(c.Decl, c.index)
	case token.Kind == syntax.LeftBracket, token.Kind == syntax.RightBracket,
		r.kindAt(c.index-1) == syntax.LeftBracket && token.Kind.IsBinary():
		h.add(ours, boundMeaning)
	case token.Kind.IsOperator() && c.Keyword != syntax.System:
		h.operator(operatorOf(token.Kind), r.kindAt(c.index+1))
	case r.builtInAt(c.index) != nil:
		h.operator(r.builtInAt(c.index), r.kindAt(c.index+1))
	case r.isAll(c.index):
		h.all()
	case token.Kind == syntax.Number:
		h.duration(c.name())
	case token.Kind == syntax.Unnamed || token.Kind == syntax.Ellipsis:
		h.say("`_` is the unnamed event. It stands for every event that is not declared, and `...` adds it to the list.")
	case token.Role == syntax.SystemState:
		h.say("%s is a state of %s. States need no declaration.", render.Code(c.name()), render.Code(c.Name.Text))
	case token.Role == syntax.ContextualKeyword:
		h.add(ours, keywordMeanings[c.name()])
	case token.Role == syntax.LogOption:
		h.option(c.name())
	case token.Role == syntax.FilePath && c.Keyword == syntax.Trace:
		h.files(c.Name.Text)
	case token.Kind == syntax.String && c.index > 0 && c.Tokens[c.index-1].Role == syntax.LogOption:
		return h.optionValue(c)
	case c.index == 0 && c.Name.Text != "" && len(c.Names) < 2:
		h.symbol(c.Name.Text)
	case c.index == 0:
		h.add(ours, keywordMeanings[token.Kind.String()])
	default:
		h.name(r, c.index)
	}
	return h.Prose, c.span()
}

type hover struct {
	Prose
	*analysis.Snapshot
	answers   *analysis.Answers
	offset    int
	isSolving bool
}

// unsaid joins the sentences that the `complexity` diagnostic, which an editor shows in the same hover, does not have.
func (h *hover) unsaid(sentences ...string) string {
	for _, d := range h.Diagnostics(nil) {
		if d.Code == "complexity" && d.Touches(h.offset) {
			sentences = slices.DeleteFunc(sentences, func(sentence string) bool { return strings.Contains(d.Message, sentence) })
		}
	}
	return strings.Join(sentences, " ")
}

func (h *hover) operator(operator *logic.Operator, next syntax.Kind) {
	h.add(ours, operator.Meaning)
	if next == syntax.LeftBracket {
		h.add(ours, boundMeaning)
	}
}

func (h *hover) all() {
	var properties []string
	for _, sym := range h.Symbols() {
		if sym.Decl.Keyword == syntax.Property {
			properties = append(properties, sym.Name)
		}
	}
	h.add(ours, keywordMeanings[allWord])
	if len(properties) == 0 {
		h.say("There are none, so it is `true`.")
	} else {
		h.say("Here that is %s.", render.List(properties))
	}
}

func (h *hover) duration(written string) {
	seconds, err := logic.ParseQuantity(written)
	if err == nil && unicode.IsLetter(rune(written[len(written)-1])) {
		decimal, _ := logic.Decimal(seconds)
		h.say("%s is %s s.", render.Code(written), decimal)
	}
}

func (h *hover) name(r *reading, index int) {
	name, before := r.nameAt(index), r.kindAt(index-1)
	if before == syntax.Freeze || before == syntax.Check {
		h.register(r.Decl, index-1)
	}
	if before == syntax.Dot && r.Tokens[index].Role == syntax.UsesAttribute && r.kindAt(index-2) == syntax.Identifier {
		event := r.nameAt(index - 2)
		field := render.Code(event + "." + name)
		h.say("%s is the value that %s has at the event named %s.", field, render.Code(name), render.Code(event))
	}
	switch r.scopeAt(index) {
	case eventScope:
		h.naming(r, r.namingOf(index))
	case parameterScope:
		h.parameter(r, name)
	case globalScope:
		h.symbol(name)
	case noScope, stateScope, ruleScope:
	}
}

func (h *hover) naming(r *reading, naming int) {
	r.Body.Walk(func(e *syntax.Expr) bool {
		if e.Name.Span == r.Tokens[naming].Span {
			h.add(code, shortened(r.Slice(e.Span)))
		}
		return true
	})
	name := r.nameAt(naming)
	if r.namesMember(naming) {
		h.say("%s is a member of the set: a text, which keeps its value at other events. "+
			"It is visible from the colon to the parenthesis or comma that ends the body.", render.Code(name))
		return
	}
	h.say("%s is a named event, and %s the value that `x` has there. It is visible to the right of its `as` in the chain of `&`, "+
		"and after the `->` that follows that chain.", render.Code(name), render.Code(name+".x"))
}

func (h *hover) parameter(r *reading, name string) {
	sym, _ := h.Lookup(r.Name.Text)
	index := slices.IndexFunc(r.List, func(p syntax.Name) bool { return p.Text == name })
	use := ""
	if sym.Decl.Decl == r.Decl && index >= 0 && sym.ParameterKinds[index] != anything {
		use = " It stands for " + sym.ParameterKinds[index] + "."
	}
	h.say("%s is a parameter of %s.%s", render.Code(name), render.Code(r.Name.Text), use)
}

func (h *hover) symbol(name string) {
	sym, found := h.Lookup(name)
	if !found {
		return
	}
	h.add(code, signature(sym))
	h.add(theirs, sym.Decl.Doc)
	h.rule(name)
	keyword := sym.Decl.Keyword
	goal := slices.IndexFunc(h.Goals(), func(g analysis.Goal) bool { return g.Name == name })
	switch {
	case goal >= 0:
		h.goal(goal)
	case keyword == syntax.Attribute:
		h.attribute(sym)
	case sym.Formula != nil && (keyword == syntax.Property || keyword == syntax.Assert):
		h.outcomes(name)
		h.class("This goal", classOf(h.Vocabulary().Order, sym.Formula))
		h.watching(name)
	case sym.Formula != nil && keyword == syntax.Assume:
		h.outcomes(name)
		h.class("This assumption", classOf(h.Vocabulary().Order, sym.Formula))
		h.watching(name)
	case sym.IsValue:
		h.say("An abbreviation for a value, expanded where it is used.")
	case isScenario(sym.Decl.Decl):
		h.add(ours, keywordMeanings["where"])
	default:
		h.add(ours, keywordMeanings[keyword.String()])
	}
}

func (h *hover) attribute(sym analysis.Symbol) {
	h.add(ours, keywordMeanings[sym.Decl.Type.Text])
	order := h.Vocabulary().Order
	level := order.Level(sym.Name)
	if level == nil {
		return
	}
	meaning, name := render.Class(logic.Class{Decidable: level.Chain, Depth: level.Depth})
	depth := fmt.Sprintf("For `freeze` and `check`, %s is at depth %d: satisfiability is %s.", render.Code(sym.Name), level.Depth, name)
	h.say("%s", h.unsaid(meaning, depth, render.WorstCase))
	h.add(drawing, drawHierarchy(order, level))
}

// signature is a declaration as far as it fits in a hover.
func signature(sym analysis.Symbol) string {
	const longest = 600 // bytes, some ten lines
	switch d := sym.Decl; {
	case d.Keyword == syntax.Events || d.Keyword == syntax.Flags:
	case d.Keyword <= syntax.Assume && d.End-d.Start <= longest:
		return strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(d.Slice(d.Span))
	}
	return sym.Decl.Keyword.String() + " " + syntax.Quote(sym.Name)
}

// mostWays fit a sentence.
const mostWays = 8

// register says exactly what the freeze or check at a token stores or compares.
func (h *hover) register(d *syntax.Decl, index int) {
	order, kind := h.Vocabulary().Order, d.Tokens[index].Kind
	attribute, known := declaredAttributeAfter(h.Snapshot, d, index)
	if !known {
		h.add(ours, operatorOf(kind).Meaning)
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
	sentence := fmt.Sprintf("%s compares the current %s with the %s that %s stored.", subject, values,
		strings.Join(ways[:min(len(ways), mostWays)], " or the "), freeze)
	if slices.ContainsFunc(order.LevelsOf(order.Level(attribute)), func(l *logic.Level) bool { return len(l.Members) > 1 || !l.Chain }) {
		sentence += " Attributes that the order cannot tell apart may have swapped their values."
	}
	h.say("%s", sentence)
}
