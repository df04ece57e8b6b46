package declare

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// conditions are those of one constraint. Its times have their unit.
type conditions struct{ activation, target, least, most string }

var (
	timeCondition   = regexp.MustCompile(`^(\d+(?:\.\d+)?) *, *(\d+(?:\.\d+)?) *, *([smhd])$`)
	readsActivation = regexp.MustCompile(`\bA\.|(?i)\b(same|different) `)
	token           = regexp.MustCompile(`[()]|,|<=|>=|!=|==|[<>=]|"[^"]*"|[^\s(),<>=!]+|!`)
	// A number with a zero in front is a code.
	numeral = regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?$`)
	// A key may have a hyphen between its words.
	arithmeticInKey   = regexp.MustCompile(`[*+/%^×÷−]|-$|\s-|-[\s\d]|-[ABT]\.`)
	arithmeticInValue = regexp.MustCompile(`^-?[\d.]+ ?/ ?-?[\d.]+$|^[-\d./ ]*\d ?[*+%^×÷][-\d.*+/%^×÷ ]*\d$|^[\d.]+ ?- ?[1-9][\d.]*$`)
	fieldInValue      = regexp.MustCompile(`(^|[*+/%^×÷−] ?|(^|[\d ])- ?|^[\d.]+)[ABT]\.\pL`)
	field             = regexp.MustCompile(`^([ABT])\.(.+)$`)
)

func conditionsOf(c constraint, arity int) (result conditions, err error) {
	parts := slices.Clone(c.conditions)
	if n := len(parts); n > 0 && timeCondition.MatchString(strings.ToLower(parts[n-1])) {
		times := timeCondition.FindStringSubmatch(strings.ToLower(parts[n-1]))
		result.least, result.most = times[1]+times[3], times[2]+times[3]
		parts = parts[:n-1]
	}
	parts = append(parts, "", "")
	if extra := strings.Join(parts[arity:], ""); extra != "" {
		return result, fmt.Errorf("%q is no time condition, which is written as in 1,5,s", extra)
	}
	result.activation, result.target = parts[0], parts[1]
	return result, nil
}

// atStart drops a time condition that the first event always meets, as no time has passed by then.
func (c conditions) atStart() conditions {
	if !strings.ContainsAny(c.least, "123456789") {
		c.least, c.most = "", ""
	}
	return c
}

func (c conditions) bound() string {
	if c.least == "" {
		return ""
	}
	return "[" + c.least + ", " + c.most + "]"
}

func (c conditions) comparison(difference string) string {
	if c.least == "" {
		return ""
	}
	return fmt.Sprintf(" & %s >= %s & %[1]s <= %[3]s", difference, c.least, c.most)
}

// roles gives the prefix under which the attributes of A and T are read.
type roles map[string]string

// event returns an activity with its conditions, as a chain of `&`.
func (m *model) event(activity string, r roles, conditions ...string) (string, error) {
	var text strings.Builder
	text.WriteString(render.InFormula(activity))
	for _, condition := range conditions {
		if condition == "" {
			continue
		}
		p := &parser{model: m, roles: r, tokens: token.FindAllString(condition, -1)}
		text.WriteString(" & " + p.disjunction(0))
		if p.err == nil && len(p.tokens) > 0 {
			p.fail("%q is out of place", p.tokens[0])
		}
		if p.err != nil {
			return "", fmt.Errorf("in the condition %q, %w", condition, p.err)
		}
	}
	return text.String(), nil
}

type parser struct {
	*model
	roles  roles
	tokens []string
	err    error
}

func (p *parser) fail(format string, args ...any) {
	if p.err == nil {
		p.err = fmt.Errorf(format, args...)
	}
	p.tokens = nil
}

func (p *parser) accept(word string) bool {
	found := len(p.tokens) > 0 && strings.EqualFold(p.tokens[0], word)
	if found {
		p.tokens = p.tokens[1:]
	}
	return found
}

func (p *parser) expect(word string) {
	if !p.accept(word) {
		p.fail("%q is missing", word)
	}
}

func (p *parser) disjunction(depth int) string {
	var options []string
	for options == nil || p.accept("or") {
		parts := []string{p.atom(depth)}
		for p.accept("and") {
			parts = append(parts, p.atom(depth))
		}
		options = append(options, strings.Join(parts, " & "))
	}
	return anyOf(options)
}

func anyOf(options []string) string {
	if len(options) == 1 {
		return options[0]
	}
	return "(" + strings.Join(options, " | ") + ")"
}

func (p *parser) atom(depth int) string {
	const deepest = 100 // bounds the recursion
	switch {
	case depth > deepest:
		p.fail("parentheses are nested more than %d deep", deepest)
		return ""
	case p.accept("("):
		defer p.expect(")")
		return p.disjunction(depth + 1)
	case p.accept("not"):
		return "!(" + p.atom(depth+1) + ")"
	case p.accept("true"):
		return "true"
	case p.accept("false"):
		return "false"
	case p.accept("same"):
		key := p.words()
		return p.compare("T."+key, "=", "A."+key)
	case p.accept("different"):
		key := p.words()
		return p.compare("T."+key, "!=", "A."+key)
	}
	return p.comparison(p.words())
}

var (
	orderings = []string{"<", "<=", ">", ">="}
	stopWords = append(strings.Fields("( ) , = == != and or is in not"), orderings...)
)

// words returns a key or a value, which may have spaces.
func (p *parser) words() string {
	length := 1
	if len(p.tokens) == 0 || strings.Contains("(),<=>=!==", p.tokens[0]) {
		p.fail("an attribute or a value is missing")
		return ""
	}
	for length < len(p.tokens) && !slices.Contains(stopWords, strings.ToLower(p.tokens[length])) {
		length++
	}
	text := strings.Join(p.tokens[:length], " ")
	p.tokens = p.tokens[length:]
	return text
}

func (p *parser) comparison(left string) string {
	for _, op := range append([]string{"=", "!="}, orderings...) {
		if p.accept(op) {
			return p.calculate(left, op, p.words())
		}
	}
	if p.accept("==") {
		return p.calculate(left, "=", p.words())
	}
	is := p.accept("is")
	op := "="
	if p.accept("not") {
		op = "!="
	}
	if is {
		return p.compare(left, op, p.words())
	}
	p.expect("in")
	p.expect("(")
	var members []string
	for members == nil || p.accept(",") {
		members = append(members, p.compare(left, op, p.words()))
	}
	p.expect(")")
	if op == "=" {
		return anyOf(members)
	}
	return strings.Join(members, " & ")
}

// calculate is compare for the signs of arithmetic, which take a number for one: 2 equals 2.0.
func (p *parser) calculate(left, op, right string) string {
	for _, sides := range [][2]string{{left, right}, {right, left}} {
		if parts := field.FindStringSubmatch(sides[0]); parts != nil && numeral.MatchString(sides[1]) {
			p.numberLike[parts[2]] = true
		}
		if arithmeticInValue.MatchString(sides[0]) {
			p.fail("%q is arithmetic, which conditions cannot have", sides[0])
		}
	}
	return p.compare(left, op, right)
}

func (p *parser) compare(left, op, right string) string {
	var keys []string
	for _, side := range []string{left, right} {
		if parts := field.FindStringSubmatch(side); parts != nil {
			keys = append(keys, parts[2])
		}
	}
	if keys == nil {
		p.fail("%q is no attribute, which is written as in A.amount", left)
	}
	numeric := slices.Contains(orderings, op) || slices.ContainsFunc(keys, func(key string) bool { return p.numeric[key] })
	meetsText := len(keys) == 1 && !numeral.MatchString(left) && !numeral.MatchString(right)
	textLike := meetsText || slices.ContainsFunc(keys, func(key string) bool { return p.textLike[key] })
	for _, key := range keys {
		p.numeric[key], p.textLike[key] = numeric, textLike
	}
	return p.term(left, numeric) + " " + op + " " + p.term(right, numeric)
}

func (p *parser) term(text string, numeric bool) string {
	parts := field.FindStringSubmatch(text)
	if parts == nil && !strings.HasPrefix(text, `"`) && fieldInValue.MatchString(text) {
		p.fail("%q is not just an attribute, and conditions cannot have arithmetic", text)
	}
	if parts == nil {
		return p.constant(strings.Trim(text, `"`), numeric)
	}
	prefix, known := p.roles[strings.Replace(parts[1], "B", "T", 1)]
	if !known {
		p.fail("%q cannot be read here", text)
	}
	isArithmetic := arithmeticInKey.MatchString(parts[2]) && !p.declared[parts[2]]
	if isArithmetic || strings.Contains(parts[2], "`") || strings.ContainsFunc(parts[2], prose.IsControl) {
		p.fail("%q is not just an attribute, and conditions cannot have arithmetic", text)
	}
	return prefix + p.attribute(parts[2])
}

func (p *parser) constant(text string, numeric bool) string {
	if !numeric {
		if strings.EqualFold(text, "true") || strings.EqualFold(text, "false") {
			text = strings.ToLower(text)
		}
		return render.Quoted(text)
	}
	number, err := decimal.Parse(text)
	if err != nil {
		p.fail("%q is no number", text)
		return ""
	}
	return logic.Constant(number).Name
}
