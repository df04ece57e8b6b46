package syntax

import (
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/pattern"
)

// These recognise tests of texts and lists as other languages write them.

// listEnd returns the bracket that closes a list of constants and names, or -1.
func (r *recogniser) listEnd(open int) int {
	if !slices.Contains([]Kind{LeftParen, LeftBracket, LeftBrace}, r.kind(open)) {
		return -1
	}
	end := open
	for (end == open || r.kind(end) == Comma) && (r.kind(end+1).isLiteral() || r.kind(end+1) == Identifier) {
		end += 2
	}
	if end == open || !slices.Contains([]Kind{RightParen, RightBracket, RightBrace}, r.kind(end)) {
		return -1
	}
	return end
}

// inParentheses returns nothing for two numbers that may be the ends of a range.
func (r *recogniser) inParentheses(open, end int) string {
	isPair := end == open+4 && r.kind(open+1) != String && r.kind(open+1).isLiteral()
	if isPair && (r.kind(open) == LeftBracket || r.kind(end) == RightBracket) {
		return ""
	}
	return "(" + r.source(open+1, end-1) + ")"
}

// listInBrackets mends `x in [a, b]` and `x in {a, b}`, and explains `x in 1..5`.
func (r *recogniser) listInBrackets() *Fault {
	const message = "A list of values stands in parentheses, as in `x in (1, 2)`. For a range, compare with its ends, as in `1 <= x & x <= 5`."
	if r.kind(r.at) == Dot && r.kind(r.at-1).isLiteral() && (r.kind(r.at-2) == in || r.kind(r.at-3) == in) {
		return r.rewriting(r.at, r.at, "", message)
	}
	end := r.listEnd(r.at)
	if r.kind(r.at-1) != in || end < 0 {
		return nil
	}
	return r.rewriting(r.at, end, r.inParentheses(r.at, end), message)
}

// subjectBefore returns the first token of a value that ends before the fault and is no part of a larger term, or -1.
func (r *recogniser) subjectBefore() int {
	first := r.at - 1
	if r.kind(first-1) == Dot {
		first -= 2
	}
	if r.kind(first) != Identifier && r.kind(first) != String || r.kind(first-1).precedence() >= logic.ComparisonLevel {
		return -1
	}
	return first
}

// negatedTest mends `x not in (a, b)` and `x not like "a*"`.
func (r *recogniser) negatedTest() *Fault {
	test := logic.OperatorSpelled(r.word(r.at + 1))
	if !strings.EqualFold(r.word(r.at), "not") && r.kind(r.at) != Not || test == nil || !test.Op.IsTest() || !test.Op.IsInfix() {
		return nil
	}
	message := "To negate a test, put `!` before all of it, as in `!(x " + r.word(r.at+1) + " …)`."
	first, last := r.subjectBefore(), r.at+2
	right := r.word(last)
	if end := r.listEnd(last); end >= 0 {
		right, last = r.inParentheses(last, end), end
	} else if r.kind(last+1) == Dot && r.kind(last+2) == Identifier {
		right, last = r.source(last, last+2), last+2
	} else if r.kind(last) != String && r.kind(last) != Identifier {
		right = ""
	}
	if first < 0 || right == "" {
		return r.rewriting(r.at, r.at+1, "", message)
	}
	return r.rewriting(first, last, "!("+r.source(first, r.at-1)+" "+r.word(r.at+1)+" "+right+")", message)
}

// foreignTests has the wildcards that stand before and after the text.
var foreignTests = map[string][2]string{"startswith": {"", "*"}, "beginswith": {"", "*"}, "endswith": {"*", ""}, "contains": {"*", "*"}}

// foreignTest mends `x startswith "a"`.
func (r *recogniser) foreignTest() *Fault {
	around, isForeign := foreignTests[strings.ReplaceAll(strings.ToLower(r.word(r.at)), "_", "")]
	if !isForeign || r.kind(r.at+1) != String {
		return nil
	}
	text := unescaper.Replace(strings.TrimSuffix(r.word(r.at + 1)[1:], `"`))
	test := "like " + strconv.Quote(around[0]+pattern.Escaped(text)+around[1])
	// `contains` may as well be about a set.
	if around[0] == around[1] || strings.ContainsFunc(text, func(c rune) bool { return c == '\\' || !strconv.IsPrint(c) }) {
		test = ""
	}
	return r.rewriting(r.at, r.at+1, test, excerpt(r.word(r.at))+" is not an operator in fltl. Test a text with `like`, "+
		"where `*` is any run of characters, and a member of a set with `in`, as in `\"a\" in s`.")
}
