package syntax

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// These recognise what users write who know other tools and notations, so that an error can say what to write instead.

var previous = kindOfOperator(logic.OpPrevious)

// foreignSpellings maps what other tools write to what fltl does.
var foreignSpellings = map[string]Kind{
	"[]": Always, "□": Always, "◻": Always, "always": Always, "globally": Always, "g": Always,
	"<>": Eventually, "◇": Eventually, "◊": Eventually, "♢": Eventually, "eventually": Eventually, "finally": Eventually, "f": Eventually,
	"○": Next, "◯": Next, "next": Next, "x": Next, "wx": WeakNext, "wnext": WeakNext, "n": WeakNext,
	"until": Until, "u": Until, "release": Release, "r": Release, "v": Release, "w": WeakUntil,
	"not": Not, "and": And, `/\`: And, "or": Or, `\/`: Or,
	"implies": Implies, "-->": Implies, "==>": Implies, "⇒": Implies, "–>": Implies, "iff": Iff, "⇔": Iff,
	"once": kindOfOperator(logic.OpOnce), "historically": kindOfOperator(logic.OpHistorically), "since": kindOfOperator(logic.OpSince),
	"previous": previous, "prev": previous, "yesterday": previous,
	"true": True, "false": False, "freeze": Freeze, "check": Check,
}

// Respellings returns fltl's spellings of all that a word may mean, the likeliest first, and words that tell them apart.
func Respellings(word string) (spellings []string, choice string) {
	if strings.EqualFold(word, "previously") {
		return []string{"O", "Y"}, "`O` for any event so far, or `Y` for the one just before"
	}
	if spelling, found := Respell(word); found {
		return []string{spelling}, "`" + spelling + "`"
	}
	return nil, ""
}

// Respell returns fltl's spelling of a word that looks like one or more operators, and has one meaning: `always`, `wX`, `GF`.
func Respell(word string) (string, bool) {
	if strings.EqualFold(word, "never") {
		return "!F", true
	}
	if kind, ok := foreignSpellings[strings.ToLower(word)]; ok {
		return kind.String(), kind.String() != word
	}
	var operators []string
	for rest := word; rest != ""; {
		operator := rest[:1]
		if strings.HasPrefix(rest, "WX") {
			operator = "WX"
		} else if !strings.Contains("XFG", operator) {
			return "", false
		}
		operators = append(operators, operator)
		rest = rest[len(operator):]
	}
	return strings.Join(operators, " "), len(operators) > 1
}

func isForeignInfix(word string) bool { return foreignSpellings[strings.ToLower(word)].IsBinary() }

// foreignHabit says what to do instead, if the token at the fault is a habit from another language.
func (r *recogniser) foreignHabit(expected string) string {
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
	case text == ";":
		return "Nothing needs a terminator; remove it."
	case text == "," && r.at > 1 && r.tokens[r.at-2].Kind == Freeze:
		return "A freeze stores one attribute, with all that it depends on. To store two, make one depend on the other."
	case text == "[" && r.following() == "!":
		return "`X` already fails at the last position, as `X[!]` does elsewhere. The weak next is `WX`."
	case text == "[" && r.at > 0 && r.tokens[r.at-1].Kind.IsTemporal():
		return "Only `F`, `G`, `U`, `O`, `H`, `S` and the aggregates take a bound in time."
	case text == "~" && r.following() == ">":
		return "For `a ~> b`, write `G (a -> F b)`."
	case text == "." && r.tokens[0].Kind != System && startsWord(firstRune(before)):
		return "A name has no dots. Declare a plain one, and read it from a nested key with the option `map`, as in \"status=http.status\"."
	case strings.HasPrefix(text, "-") && startsWord(firstRune(before)) && r.tokens[r.at-1].End == r.tokens[r.at].Start &&
		wordLength(r.text[r.tokens[r.at].Start+1:]) > 0:
		return "With a hyphen, a name goes in backticks, and a value in double quotes."
	case isOneOf("forall", "exists"):
		return "For the members of a set, write `every v in s: …` or `some v in s: …`. " +
			"For other values, name an event with `as e`, and compare with them, as in `id = e.id`."
	case inFormula && text == "/":
		return "There is no division. Multiply the other side, as in `10 * count(deny) <= count(call)`, or multiply by a fraction such as `0.5`."
	case text == "~" && r.kind(r.at+1) == String:
		return "For a regular expression, write `x matches \"…\"`."
	case inFormula && text == "M":
		return "For `a M b`, write `b U (a & b)`."
	case inFormula && text == "T":
		return "For `a T b`, write `!(!a S !b)`."
	case inFormula && before == "P":
		return "For `P a`, write `O a`."
	case inFormula && before == "Z":
		return "For `Z a`, write `WY a`."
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
