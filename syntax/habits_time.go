package syntax

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// These are the habits about durations and bounds.

// unitWords maps what people call a unit of time to its letters, and a week to "w".
var unitWords = func() map[string]string {
	units := map[string]string{}
	for unit, words := range map[string]string{
		"ms": "ms msec millis millisecond", "s": "s sec second", "m": "m min minute", "h": "h hr hour", "d": "d day", "w": "w week",
	} {
		for word := range strings.FieldsSeq(words) {
			units[word], units[word+"s"] = unit, unit
		}
	}
	units["ms"] = "ms"
	return units
}()

var quantity = regexp.MustCompile(`(\d+(?:\.\d+)?) ?([a-zA-Z]+) ?`)

// duration returns fltl's spelling of a text such as "3 days", "10min" or "1h30m".
func duration(text string) (spelling string, found bool) {
	const daysInAWeek = 7
	var parts []string
	for _, match := range quantity.FindAllStringSubmatch(text, -1) {
		number, unit := match[1], unitWords[strings.ToLower(match[2])]
		weeks, err := strconv.ParseInt(number, 10, 32)
		if unit == "w" && err == nil {
			number, unit = strconv.FormatInt(daysInAWeek*weeks, 10), "d"
		}
		// A capital M may well be a month.
		if unit == "" || unit == "w" || match[2] == "M" {
			return "", false
		}
		parts = append(parts, number+unit)
	}
	return strings.Join(parts, " + "), parts != nil && quantity.ReplaceAllString(text, "") == ""
}

// durationAt reads one from a token on, however it is written, and returns its last token.
func (r *recogniser) durationAt(index int) (spelling string, last int, found bool) {
	spelling, found = duration(r.word(index) + " " + r.word(index+1))
	if found && r.kind(index+1) == Identifier {
		return spelling, index + 1, true
	}
	if r.kind(index) == Integer || r.kind(index) == Number {
		return r.word(index), index, true
	}
	spelling, found = duration(r.word(index))
	return spelling, index, found
}

func (r *recogniser) unitInWords() *Fault {
	first := r.at
	if r.kind(r.at) == Identifier {
		first--
	}
	spelling, last, found := r.durationAt(first)
	isValue := r.kind(first-1).precedence() >= logic.ComparisonLevel || r.kind(first-1) == LeftBracket || r.kind(first-1) == Comma
	if !found || last != r.at || spelling == r.source(first, last) || !isValue && first == last {
		return nil
	}
	if r.kind(first-1) == Comma && r.kind(first-3) == LeftBracket {
		// A week has become days, so a bare lower end could mean either.
		if unitWords[strings.ToLower(strings.TrimLeft(r.word(last), "0123456789."))] == "w" && withUnitOf(r.word(first-2), "d") != r.word(first-2) {
			return r.rewriting(first-2, last, "", "Write both ends in days, as in `[7d, 14d]`.")
		}
		spelling, first = withUnitOf(r.word(first-2), spelling)+", "+spelling, first-2
	}
	return r.rewriting(first, last, spelling,
		"Write this time as `"+spelling+"`. A unit follows its number without a space, and is `ms`, `s`, `m`, `h` or `d`.")
}

// withUnitOf gives a bare lower end the unit of the upper, as in "1 to 5 minutes".
func withUnitOf(lower, upper string) string {
	const digits = "0123456789."
	if strings.Trim(lower, digits) != "" || strings.Trim(lower, "0.") == "" || strings.Contains(upper, "+") {
		return lower
	}
	return lower + strings.TrimLeft(upper, digits)
}

// takesABound reports whether a token is an operator or an aggregate that could have one after it.
func (r *recogniser) takesABound(index int) bool {
	row := logic.OperatorSpelled(r.word(index))
	return row != nil && row.Bounded
}

// boundWithoutBrackets mends `F<=3d a`.
func (r *recogniser) boundWithoutBrackets() *Fault {
	// A word such as O reads as an attribute here, so the fault comes after the comparison.
	for _, relation := range []int{r.at, r.at - 2} {
		spelling, last, found := r.durationAt(relation + 1)
		isOrdering := r.kind(relation).isComparison() && logic.IsOrdering(operators[r.kind(relation)].Op)
		if found && isOrdering && r.takesABound(relation-1) {
			bound := "[" + r.word(relation) + " " + spelling + "]"
			return r.rewriting(relation-1, last, r.word(relation-1)+bound, "A bound in time stands in square brackets: `"+r.word(relation-1)+bound+"`.")
		}
	}
	return nil
}

var twoEnds = regexp.MustCompile(`^\[\s*([\d.]*\w+)\s*(?:\.\.\.?|…|:|;|-|to)\s*([\w.]+)\s*\]$`)

// boundWithoutRelation mends `[10m]` and `[1m..5m]`.
func (r *recogniser) boundWithoutRelation() *Fault {
	const mostTokens = 6
	for first := r.at - 1; first > 0 && first >= r.at-mostTokens; first-- {
		if r.kind(first) != LeftBracket {
			continue
		}
		bound, last := r.boundAt(first)
		if bound == "" {
			return nil
		}
		return r.rewriting(first, last, bound, "Write this bound as `"+bound+"`. A bound has a relation, as in `[<= 5s]`, or two ends, as in `[1s, 5s]`.")
	}
	return nil
}

// boundAt reads a short bound from its bracket on, however it is written, and returns its last token.
func (r *recogniser) boundAt(first int) (bound string, last int) {
	const mostTokens = 7
	for last = first + 1; r.kind(last) != RightBracket; last++ {
		if last > first+mostTokens {
			return "", last
		}
	}
	if spelling, end, found := r.durationAt(first + 1); found && end == last-1 {
		return "[<= " + spelling + "]", last
	}
	if ends := twoEnds.FindStringSubmatch(r.source(first, last)); ends != nil {
		return "[" + withUnitOf(ends[1], ends[2]) + ", " + ends[2] + "]", last
	}
	if r.kind(first+1).isComparison() || r.kind(first+2) == Comma {
		return r.source(first, last), last
	}
	return "", last
}

const boundFollowsItsOperator = "A bound in time comes right after its operator, as in `F[<= 5s] reply` or `count[<= 1m](fail)`."

// boundAfterOperand mends `count(a)[10m]`.
func (r *recogniser) boundAfterOperand() *Fault {
	if r.kind(r.at) != LeftBracket || r.kind(r.at-1) != RightParen {
		return nil
	}
	bound, last := r.boundAt(r.at)
	operator := r.opening(r.at-1) - 1
	if bound == "" || !r.takesABound(operator) {
		return nil
	}
	return r.movingBound(operator, bound, last)
}

// movingBound puts a bound after an operator, in place of the tokens from the fault to the last.
func (r *recogniser) movingBound(operator int, bound string, last int) *Fault {
	operand := r.text[r.tokens[operator].End:r.tokens[r.at-1].End]
	return r.rewriting(operator, last, r.word(operator)+bound+operand, boundFollowsItsOperator)
}

// boundInWords mends `F reply within 5s`.
func (r *recogniser) boundInWords() *Fault {
	spelling, last, found := r.durationAt(r.at + 1)
	if r.word(r.at) != "within" || !found {
		return nil
	}
	bound, operand := "[<= "+spelling+"]", r.at-1
	if r.kind(operand) == RightParen {
		operand = r.opening(operand)
	}
	// After a G, the time is more likely meant for something inside it.
	searches := func(index int) bool { return r.takesABound(index) && !logic.OperatorSpelled(r.word(index)).Weak }
	switch around := r.opening(r.at) - 1; {
	case searches(operand - 1):
		return r.movingBound(operand-1, bound, last)
	case r.kind(operand-1) == Implies:
		return r.rewriting(operand, last, "F"+bound+" "+r.source(operand, r.at-1), boundFollowsItsOperator)
	case r.kind(last+1) == RightParen && searches(around):
		return r.movingBound(around, bound, last)
	}
	return r.rewriting(r.at, last, "", boundFollowsItsOperator)
}
