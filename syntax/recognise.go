package syntax

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
)

// recogniser words the first fault of a declaration that tree-sitter rejects, as its error recovery
// cannot tell what was expected. It builds nothing.
type recogniser struct {
	text     string
	tokens   []Token
	at       int
	fault    *Fault
	complete bool // the tokens before at are a whole declaration
	offered  []string
	isTrial  bool // of another reading, whose faults nobody sees
}

func recognise(text string, tokens []Token) *recogniser {
	r := &recogniser{text: text, tokens: tokens}
	continuation := r.declaration()
	r.complete = r.fault == nil
	if r.at < len(tokens) {
		r.fail(continuation + "the next declaration")
	}
	return r
}

// declaration reads one, and returns the words for what might continue it.
func (r *recogniser) declaration() string {
	keyword := r.peek()
	if !keyword.IsDeclaration() {
		r.fail("a declaration, such as `events`, `attribute` or `property`")
		return ""
	}
	r.at++
	switch keyword {
	case Events:
		for !r.accept(Ellipsis) {
			r.expect(Identifier, "the name of an event")
			if !r.accept(Comma) {
				return "`,` or "
			}
		}
	case Flags:
		r.names("the name of a flag")
		return "`,` or "
	case Attribute:
		r.names("the name of an attribute")
		if r.accept(Colon) && !slices.ContainsFunc(logic.TypeNames, r.acceptWord) {
			r.fail("a type: " + typeNames)
		}
		if !r.acceptWord("depends") {
			return "`depends on` or "
		}
		if !r.acceptWord("on") {
			r.fail("`on`")
		}
		r.names("the attribute that it depends on")
		return "`,` or "
	case Import:
		r.expect(String, "a path in double quotes")
	case Trace:
		r.expect(Identifier, "a name after `trace`")
		if r.acceptWord("where") {
			r.formula()
			return "an operator or "
		}
		r.trace()
	case System:
		r.system()
	default:
		r.definition(keyword)
		return "an operator or "
	}
	return ""
}

const typeNames = "`text`, `number`, `time`, `clock` or `set`"

func (r *recogniser) definition(keyword Kind) {
	r.expect(Identifier, "a name after `"+keyword.String()+"`")
	if keyword != Let {
		r.expect(Colon, "`:`")
	} else {
		if r.accept(LeftParen) {
			r.names("the name of a parameter")
			r.expect(RightParen, "`,` or `)`")
		}
		r.expect(Equals, "`=`")
	}
	r.formula()
}

// formula reads operands and the operators between them. Precedence does not matter to validity.
func (r *recogniser) formula() {
	for r.fault == nil {
		switch {
		case r.peek().isUnary():
			r.operator()
			continue
		case r.accept(Freeze):
			r.expect(Identifier, "the attribute to freeze")
			continue
		case r.peek().isQuantifier():
			r.quantifier()
			continue
		}
		r.operand()
		for r.accept(as) {
			r.expect(Identifier, "a name for the event")
		}
		if !r.peek().IsBinary() {
			return
		}
		r.operator()
	}
}

// quantifier reads as far as the body.
func (r *recogniser) quantifier() {
	r.accept(r.peek())
	r.expect(Identifier, "a name for the member")
	r.expect(in, "`in` and a set")
	r.expect(Identifier, "an attribute of type `set`")
	if r.accept(Dot) {
		r.expect(Identifier, "an attribute")
	}
	r.expect(Colon, "`:` and a formula")
}

func (r *recogniser) operator() {
	kind := r.peek()
	r.accept(kind)
	if kind.takesBound() {
		r.bound()
	}
}

// bound reads one if it is there.
func (r *recogniser) bound() (found bool) {
	if !r.accept(LeftBracket) {
		return false
	}
	if kind := r.peek(); kind.isComparison() && logic.IsOrdering(operators[kind].Op) {
		r.accept(kind)
		r.formula()
	} else {
		if !r.peek().beginsFormula() {
			r.fail(expectedBound)
		}
		r.formula()
		r.expect(Comma, expectedBound)
		r.formula()
	}
	r.expect(RightBracket, "`]`")
	return true
}

const expectedBound = "a bound such as `[<= 5s]`, `[> 1m]` or `[1s, 5s]`"

func (r *recogniser) operand() {
	switch {
	case r.accept(True), r.accept(False), r.accept(Unnamed), r.accept(Integer), r.accept(Number), r.accept(String):
	case r.accept(Check):
		r.expect(Identifier, "the attribute to check")
	case r.accept(LeftParen):
		isList := r.tokens[r.at-2].Kind == in
		for r.formula(); isList && r.accept(Comma); {
			r.formula()
		}
		r.expect(RightParen, "an operator or `)`")
	case r.accept(Identifier):
		r.afterName()
	case r.tokens[r.at-1].Kind == in:
		r.fail("a set, or a list such as `(\"a\", \"b\")`")
	case r.tokens[r.at-1].Kind.isTest():
		r.fail("a pattern in double quotes")
	case r.tokens[r.at-1].Kind.precedence() >= logic.ComparisonLevel:
		r.fail(expectedTerm)
	default:
		r.fail("a formula")
	}
}

const expectedTerm = "an attribute, a number or a text in double quotes"

func (r *recogniser) afterName() {
	if r.accept(Dot) {
		r.expect(Identifier, "an attribute")
		return
	}
	if r.bound() {
		r.expect(LeftParen, "`(`")
	} else if !r.accept(LeftParen) {
		return
	}
	for more := true; more; more = r.accept(Comma) {
		r.formula()
	}
	r.expect(RightParen, "an operator, `,` or `)`")
}

func (r *recogniser) trace() {
	fromLog := r.acceptWord("from")
	if fromLog {
		for more := true; more; more = r.accept(Comma) {
			r.expect(String, "a path in double quotes")
		}
		for more := r.acceptWord("with"); more; more = r.accept(Comma) {
			r.expect(Identifier, "an option, such as `map` or `case`")
			r.expect(String, "the option's value in double quotes")
		}
	}
	expected := "`from`, `satisfies`, `violates`, `where` or `{`"
	for r.acceptWord("satisfies") || r.acceptWord("violates") {
		r.names("the name of a property")
		expected = "`satisfies`, `violates` or `{`"
	}
	if fromLog {
		return
	}
	r.expect(LeftBrace, expected)
	for r.accept(Identifier) || r.accept(Unnamed) {
		if r.accept(LeftParen) && !r.accept(RightParen) {
			for r.field(); r.accept(Comma); {
				r.field()
			}
			r.expect(RightParen, "`,` or `)`")
		}
	}
	r.expect(RightBrace, "an event or `}`")
}

func (r *recogniser) field() {
	r.expect(Identifier, "an attribute or a flag")
	switch {
	case !r.accept(Equals):
	case !r.accept(LeftBrace):
		r.value()
	case !r.accept(RightBrace):
		for r.value(); r.accept(Comma); {
			r.value()
		}
		r.expect(RightBrace, "`,` or `}`")
	}
}

func (r *recogniser) value() {
	if !r.accept(Integer) && !r.accept(Number) && !r.accept(Identifier) {
		r.expect(String, expectedValue)
	}
}

const expectedValue = "a value: a number, a name or a string"

func (r *recogniser) system() {
	r.expect(Identifier, "a name after `system`")
	r.expect(LeftBrace, "`{`")
	missing := []string{"start", "cover"}
	for r.fault == nil {
		if r.acceptWord("rule") {
			r.rule()
		} else if i := slices.IndexFunc(missing, r.acceptWord); i >= 0 {
			missing = slices.Delete(missing, i, i+1)
			r.configuration()
		} else {
			break
		}
	}
	if len(missing) > 0 {
		r.fail("`rule` or `" + missing[0] + "` (a system has one `start` and one `cover`)")
	}
	r.expect(RightBrace, "`rule` or `}`")
}

func (r *recogniser) rule() {
	if r.peek() == Identifier && r.at+1 < len(r.tokens) && r.tokens[r.at+1].Kind == Colon {
		r.at += 2
	}
	r.path()
	if !r.acceptWord("cp") && !r.acceptWord("min") {
		r.expect(Implies, "`.`, `->`, `cp` or `min`")
	}
	r.path()
}

func (r *recogniser) path() {
	for more := true; more; more = r.accept(Dot) {
		r.expect(Identifier, "a state")
	}
}

func (r *recogniser) configuration() {
	r.expect(Identifier, "a state")
	if r.accept(LeftParen) {
		for r.configuration(); r.accept(Plus); {
			r.configuration()
		}
		r.expect(RightParen, "`+` or `)`")
	}
}

func (r *recogniser) names(what string) {
	for r.expect(Identifier, what); r.accept(Comma); {
		r.expect(Identifier, what)
	}
}

func (r *recogniser) peek() Kind {
	if r.fault != nil || r.at == len(r.tokens) {
		return endOfText
	}
	return r.tokens[r.at].Kind
}

func (r *recogniser) accept(kind Kind) bool {
	if r.peek() != kind {
		return false
	}
	r.at++
	r.offered = nil
	return true
}

func (r *recogniser) acceptWord(word string) bool {
	r.offered = append(r.offered, word)
	return r.peek() == Identifier && r.spelling(r.at) == word && r.accept(Identifier)
}

func (r *recogniser) expect(kind Kind, what string) {
	if !r.accept(kind) {
		r.fail(what)
	}
}

func (r *recogniser) spelling(index int) string {
	return r.text[r.tokens[index].Start:r.tokens[index].End]
}

func (r *recogniser) fail(expected string) {
	if r.fault != nil {
		return
	}
	r.fault = r.habit(expected)
	if r.fault == nil {
		r.fault = r.knownMistake(expected)
	}
	if r.fault == nil {
		if r.at == len(r.tokens) {
			r.fault = &Fault{Span: r.tokens[r.at-1].Span,
				Message: fmt.Sprintf("Expected %s after %s, but the declaration ends here.", expected, excerpt(r.spelling(r.at-1)))}
		} else {
			r.fault = &Fault{Span: r.tokens[r.at].Span,
				Message: strings.TrimSpace(fmt.Sprintf("Expected %s, found %s. %s", expected, excerpt(r.spelling(r.at)), r.foreignHabit(expected)))}
		}
	}
	r.fault.Expected = r.offered
}

// longestExcerpt is enough to recognise a token by.
const longestExcerpt = 40

func excerpt(text string) string {
	text = prose.Clipped(text, longestExcerpt)
	return "`" + strings.ReplaceAll(text, "`", "") + "`"
}
