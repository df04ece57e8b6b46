package ide

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

func (c *completer) inFormula() {
	before := c.decl.Tokens[c.index-1]
	call, _ := c.decl.enclosingCall(c.index)
	switch operator := operatorOf(before.Kind); {
	case before.Role == syntax.NamesMember:
		c.operators(func(o *logic.Operator) bool { return o.Op == logic.OpIn })
	case c.followsOperand():
		c.afterOperand()
	case before.Kind == syntax.LeftBracket:
		c.bounds()
	case c.isInBound():
		c.parameters()
		c.namesThat(isValue, syntax.Let)
	case isOperator(before.Kind, logic.OpIn), call.wanted() == aSet:
		c.values(isSet)
	case operator != nil && operator.Op.TakesPattern():
		c.parameters()
		c.namesThat(isValue, syntax.Let)
	case call.wanted() == aField:
		c.values(func(sym analysis.Symbol) bool { return !isSet(sym) })
	case call.wanted() == anAttribute:
		c.parameters()
		c.names(syntax.Attribute)
	case call.wanted() == aNamedEvent:
		c.namedEvents("")
		c.parameters()
	case call.wanted() == aValue, joinsTerms(operator):
		c.terms()
	default:
		c.operands()
	}
}

func joinsTerms(o *logic.Operator) bool {
	return o != nil && (o.Precedence == logic.ComparisonLevel || o.Op.IsArithmetic())
}

func isValue(sym analysis.Symbol) bool { return sym.IsValue || sym.Decl.Keyword == syntax.Attribute }

func isSet(sym analysis.Symbol) bool { return sym.Decl.Type.Text == logic.TypeNames[logic.SetType] }

func (c *completer) followsOperand() bool {
	switch c.decl.kindAt(c.index - 1) {
	case syntax.Identifier:
		isWhere := c.decl.Tokens[c.index-1].Role == syntax.ContextualKeyword
		return !isWhere && c.decl.kindAt(c.index-2) != syntax.Freeze
	case syntax.RightParen, syntax.True, syntax.False, syntax.Unnamed, syntax.Integer, syntax.Number, syntax.String:
		return true
	}
	return false
}

func (c *completer) isInBound() bool {
	for _, token := range slices.Backward(c.decl.Tokens[:c.index]) {
		if token.Kind == syntax.LeftBracket || token.Kind == syntax.RightBracket {
			return token.Kind == syntax.LeftBracket
		}
	}
	return false
}

func (c *completer) afterOperand() {
	joinsFormulas := func(o *logic.Operator) bool { return o.Op.IsInfix() && !joinsTerms(o) }
	c.declarationsOnNewLine()
	if c.mayEndTerm(c.index - 1) {
		kind, isKnown := c.typeAt(c.index - 1)
		c.operators(func(o *logic.Operator) bool { return joinsTerms(o) && (!isKnown || suits(o.Op, kind)) })
	}
	c.operators(joinsFormulas)
}

// typeAt returns the type of the attribute or the member at a token.
func (c *completer) typeAt(index int) (kind logic.Type, isKnown bool) {
	order, name := c.Vocabulary().Order, c.decl.nameAt(index)
	if c.decl.isMember(index) {
		return logic.TextType, true
	}
	return order.Type(name), c.decl.scopeAt(index) == globalScope && order.Level(name) != nil
}

// suits reports whether an operator is worth offering after a value. An order on a text is, as its error offers to change the type.
func suits(op logic.Op, kind logic.Type) bool {
	return kind != logic.SetType && (kind == logic.TextType || !op.TakesPattern())
}

func (c *completer) mayEndTerm(index int) bool {
	switch c.decl.kindAt(index) {
	case syntax.True, syntax.False, syntax.Unnamed:
		return false
	case syntax.Identifier:
		sym, declared := c.decl.lookup(c.decl.nameAt(index))
		isParameter := c.decl.scopeAt(index) == parameterScope
		return c.decl.kindAt(index-1) != syntax.Check && (isParameter || c.decl.isMember(index) || declared && isValue(sym))
	}
	return true
}

func (c *completer) operands() {
	c.members()
	c.parameters()
	c.names(syntax.Events, syntax.Flags, syntax.Attribute, syntax.Let, syntax.Assume, syntax.Property, syntax.Assert)
	c.namedEvents(".")
	if c.decl.Keyword != syntax.Property {
		c.all()
	}
	c.operators(func(o *logic.Operator) bool { return !o.Op.IsInfix() })
	c.patterns(false)
}

func (c *completer) terms() {
	c.members()
	c.namedEvents(".")
	c.parameters()
	c.namesThat(isValue, syntax.Attribute, syntax.Let)
	c.operators(func(o *logic.Operator) bool { return o.Op.IsAggregate() || o.Op == logic.OpSize })
}

// values offers the attributes that fit, here and at a named event.
func (c *completer) values(fits func(analysis.Symbol) bool) {
	c.namesThat(fits, syntax.Attribute)
	c.namedEvents(".")
	c.parameters()
}

func (c *completer) all() {
	if c.decl.knowsAll() {
		c.keyword(allWord)
	}
}

func (c *completer) namedEvents(suffix string) { c.namings(syntax.NamesEvent, aNamedEvent, suffix) }

func (c *completer) members() { c.namings(syntax.NamesMember, aMember, "") }

// namings offers those in scope, the innermost first.
func (c *completer) namings(role syntax.Role, noun, suffix string) {
	seen := map[string]bool{}
	for _, token := range c.decl.visibleAt(c.index) {
		name := c.decl.nameAt(token)
		if !seen[name] && c.decl.Tokens[token].Role == role {
			item := Completion{Label: name, Text: syntax.Quote(name) + suffix, Detail: noun, Category: ParameterCategory}
			item.Continues = suffix != ""
			c.add(item)
		}
		seen[name] = true
	}
}

// attributesOfEvent puts first the one that it is being compared with.
func (c *completer) attributesOfEvent() {
	const dot, event, relation, left = 1, 2, 3, 4
	if c.decl.kindAt(c.index-event) != syntax.Identifier {
		return
	}
	call, _ := c.decl.enclosingCall(c.index)
	needsSet := call.wanted() == aSet || isOperator(c.decl.kindAt(c.index-relation), logic.OpIn)
	c.namesThat(func(sym analysis.Symbol) bool { return !needsSet || isSet(sym) }, syntax.Attribute)
	c.parameters()
	for i, token := range c.decl.Tokens[:c.index-dot] {
		if token.Role == syntax.UsesNamedEvent && c.decl.scopeAt(i) == parameterScope {
			c.items = slices.DeleteFunc(c.items, func(item Completion) bool { return item.Label == c.decl.nameAt(i) })
		}
	}
	if !joinsTerms(operatorOf(c.decl.kindAt(c.index - relation))) {
		return
	}
	compared := c.decl.nameAt(c.index - left)
	if i := slices.IndexFunc(c.items, func(item Completion) bool { return item.Label == compared }); i > 0 {
		first := c.items[i]
		c.items = slices.Insert(slices.Delete(c.items, i, i+1), 0, first)
	}
}

func (c *completer) bounds() {
	for _, snippet := range []string{"<= ${1:5s}", "< ${1:5s}", ">= ${1:5s}", "> ${1:5s}", "${1:1s}, ${2:5s}"} {
		item := Completion{Label: tabStop.ReplaceAllString(snippet, "$1"), Snippet: snippet, Category: SnippetCategory}
		item.Doc.add(ours, boundMeaning)
		c.add(item)
	}
	c.parameters()
	c.namesThat(isValue, syntax.Let)
}

// operators offers the rows of the table that fit: in ASCII, then in Unicode.
func (c *completer) operators(fits func(*logic.Operator) bool) {
	var inUnicode []Completion
	for op := range logic.Operators {
		o := logic.Op(op).Row()
		if o.Spellings == nil || !fits(o) {
			continue
		}
		ascii := o.Spellings[0]
		item := Completion{Label: ascii, Category: OperatorCategory}
		item.Doc.add(ours, o.Meaning)
		item.Snippet = c.snippetOf(o)
		c.add(item)
		if len(o.Spellings) > 1 && o.Spellings[1] != ascii {
			symbol := Completion{Label: o.Spellings[1], Detail: "for " + ascii, Category: OperatorCategory}
			symbol.Filter = ascii + " " + spokenName(o)
			inUnicode = append(inUnicode, symbol)
		}
	}
	for _, item := range inUnicode {
		c.add(item)
	}
}

// snippetOf brings the brackets, quotes or header that an operator needs.
func (c *completer) snippetOf(o *logic.Operator) string {
	switch word := o.Spellings[0]; {
	case isFunction(o) && !c.decl.isCalled(c.index):
		return word + "($0)"
	case o.Op.TakesPattern() && c.decl.kindAt(c.index+1) != syntax.String:
		return word + ` "$0"`
	case o.Op.IsQuantifier() && c.decl.kindAt(c.index+1) != syntax.Identifier:
		return word + " ${1:v} in ${2:set}: $0"
	}
	return ""
}

// spokenName is the words that an operator's meaning begins with, such as "not equal".
func spokenName(o *logic.Operator) string {
	return strings.ToLower(o.Meaning[:max(0, strings.IndexAny(o.Meaning, ":,`"))])
}

// checkable puts first what the enclosing freeze stores, deepest first, then what else can match.
func (c *completer) checkable() {
	c.parameters()
	start := len(c.items)
	c.names(syntax.Attribute)
	frozen, bound := declaredAttributeAfter(c.Snapshot, c.decl.Decl, c.decl.Binders()[c.index-1])
	if !bound {
		return
	}
	order, ranks := c.Vocabulary().Order, map[string]int{}
	for i := range c.items[start:] {
		item := &c.items[start+i]
		switch level := order.Level(item.Label); {
		case level != nil && order.Below(item.Label, frozen):
			ranks[item.Label], item.Detail = -level.Depth, "stored by freeze "+frozen
		case level != nil && len(order.Targets(order.Level(frozen), level)) > 0:
			item.Detail = "compared across attributes with freeze " + frozen
		default:
			ranks[item.Label], item.Detail = 1, "can never match freeze "+frozen
		}
	}
	slices.SortStableFunc(c.items[start:], func(a, b Completion) int { return ranks[a.Label] - ranks[b.Label] })
}
