package syntax

import (
	"slices"
	"strings"
)

var pastOperators = []string{"Y", "Z", "O", "H", "P", "S", "T", "once", "previous", "previously", "yesterday", "historically", "since"}

// habit says what to do instead, if the token at the fault is a habit from another language.
func (r *recogniser) habit(expected string) string {
	text, before := r.spelling(r.at), ""
	if r.at > 0 {
		before = r.spelling(r.at - 1)
	}
	inFormula := strings.HasPrefix(expected, "an operator")
	isOneOf := func(words ...string) bool {
		return inFormula && (slices.Contains(words, text) && startsWord(firstRune(r.following())) ||
			slices.Contains(words, before) && startsWord(firstRune(text)))
	}
	switch {
	case text == "#":
		return "A comment begins with `//`."
	case text == ";":
		return "Nothing needs a terminator; remove it."
	case text == "," && r.at == 2 && r.tokens[0].Kind == Attribute:
		return "Each attribute has a declaration of its own."
	case text == "," && r.at > 1 && r.tokens[r.at-2].Kind == Freeze:
		return "A freeze stores one attribute, with all that it depends on. To store two, make one depend on the other."
	case text == "[" && r.at > 0 && r.tokens[r.at-1].Kind.IsTemporal():
		return "There is no clock, and operators take no bounds. `X` counts positions."
	case strings.HasPrefix(text, "-") && startsWord(firstRune(before)) && r.tokens[r.at-1].End == r.tokens[r.at].Start &&
		wordLength(r.text[r.tokens[r.at].Start+1:]) > 0:
		return "With a hyphen, a name goes in backticks, and a value in double quotes."
	case inFormula && (text == "=" || text == "!" && r.following() == "="):
		return "A value is compared only with a frozen one, by `check`. For a fixed value, declare a flag."
	case isOneOf("forall", "exists"):
		return "There are no quantifiers: `freeze` stores a value, and `check` compares later ones with it."
	case isOneOf(pastOperators...):
		return "If you mean a past operator, there is none: start the rule at the earlier event."
	}
	return ""
}

// following returns the token after the fault, if there is one.
func (r *recogniser) following() string {
	if r.at+1 == len(r.tokens) {
		return ""
	}
	return r.spelling(r.at + 1)
}
