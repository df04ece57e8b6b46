package declare

import (
	"cmp"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/render"
)

// relation is what each activation requires. In it, $target has the target's conditions, $other is any
// activation, and $time is the bound. $near is the same bound for a neighbour, as a comparison.
type relation struct {
	requires string
	bySecond bool // the second activity is the activation
}

var relations = map[string]relation{
	"respondedexistence":    {"O$time ($target) | F$time ($target)", false},
	"response":              {"F$time ($target)", false},
	"alternateresponse":     {"X (!($other) U ($target$after))", false},
	"chainresponse":         {"X ($target$after)", false},
	"precedence":            {"O$time ($target)", true},
	"alternateprecedence":   {"Y (!($other) S ($target$before))", true},
	"chainprecedence":       {"Y ($target$before)", true},
	"notrespondedexistence": {"H$time !($target) & G$time !($target)", false},
	"notresponse":           {"G$time !($target)", false},
	"notprecedence":         {"H$time !($target)", true},
	"notchainresponse":      {"WX !($target$after)", false},
	"notchainprecedence":    {"WY !($target$before)", true},
}

// compounds are made of relations. A leading minus swaps the activities.
var compounds = map[string][]string{
	"coexistence":         {"respondedexistence", "-respondedexistence"},
	"succession":          {"response", "precedence"},
	"alternatesuccession": {"alternateresponse", "alternateprecedence"},
	"chainsuccession":     {"chainresponse", "chainprecedence"},
	"notcoexistence":      {"notrespondedexistence"},
	"notsuccession":       {"notresponse"},
	"notchainsuccession":  {"notchainresponse"},
}

var counted = regexp.MustCompile(`^(existence|absence|exactly|init|end)(\d{0,6})$`)

func (m *model) formula(c constraint) (string, error) {
	template := strings.ReplaceAll(render.Identifier(c.template), "_", "")
	unary := counted.FindStringSubmatch(template)
	_, isRelation := relations[template]
	isChoice := template == "choice" || template == "exclusivechoice"
	arity := 2
	if unary != nil {
		arity = 1
	}
	if unary == nil && !isRelation && !isChoice && compounds[template] == nil {
		return "", fmt.Errorf("the template %q is not known", strings.TrimSpace(c.template))
	}
	if len(c.activities) != arity {
		return "", fmt.Errorf("%s takes %d in its brackets, not %d", strings.TrimSpace(c.template), arity, len(c.activities))
	}
	conditions, err := conditionsOf(c, arity)
	if err != nil {
		return "", err
	}
	if unary != nil && unary[1] == "init" {
		conditions = conditions.atStart()
	}
	m.timed = m.timed || conditions.least != ""
	switch {
	case unary != nil:
		return m.occurrence(unary[1], cmp.Or(unary[2], "1"), c.activities[0], conditions)
	case isChoice:
		return m.choice(template == "choice", c.activities, conditions)
	}
	parts := compounds[template]
	if isRelation {
		parts = []string{template}
	}
	var formulas []string
	for _, part := range parts {
		name, swapped := strings.CutPrefix(part, "-")
		formula, err := m.relate(relations[name], c.activities, swapped, conditions, !isRelation)
		if err != nil {
			return "", err
		}
		formulas = append(formulas, formula)
	}
	return strings.Join(formulas, "\n  & "), nil
}

// relate keeps A for the first activity in a compound, whichever of the two activates the part.
func (m *model) relate(r relation, activities []string, swapped bool, c conditions, inCompound bool) (string, error) {
	activity, other := activities[0], activities[1]
	name, own, others := m.fresh("a"), "A", "T"
	if r.bySecond != swapped {
		activity, other = other, activity
	}
	activating, targeted := []string{c.activation}, []string{c.target}
	if r.bySecond != swapped && inCompound {
		own, others = others, own
		activating, targeted = nil, []string{c.activation, c.target}
		if !readsActivation.MatchString(c.target) {
			activating, targeted = []string{c.target}, []string{c.activation}
		}
	}
	activation, err := m.event(activity, roles{own: ""}, activating...)
	target, targetErr := m.event(other, roles{own: name + ".", others: ""}, targeted...)
	clock := m.fresh("at")
	requires := strings.NewReplacer("$target", target, "$other", activation, "$time", c.bound(),
		"$after", c.comparison(clock+" - "+name+"."+clock), "$before", c.comparison(name+"."+clock+" - "+clock)).Replace(r.requires)
	if strings.Contains(requires, name+".") &&
		(c.least != "" && !strings.Contains(r.requires, "$time") || readsActivation.MatchString(c.target)) {
		activation = strings.Replace(activation, render.InFormula(activity), render.InFormula(activity)+" as "+name, 1)
	}
	return "G (" + activation + " -> " + requires + ")", cmp.Or(err, targetErr)
}

// occurrence counts time from the beginning of the trace.
func (m *model) occurrence(template, digits, activity string, c conditions) (string, error) {
	event, err := m.event(activity, roles{"A": ""}, c.activation)
	start, clock := m.fresh("start"), m.fresh("at")
	timely := event + c.comparison(clock+" - "+start+"."+clock)
	count, _ := strconv.Atoi(digits)
	var formula string
	switch template {
	case "init":
		formula = timely
	case "end":
		formula = "F (" + timely + " & WX false)"
	case "existence":
		formula = atLeast(count, timely)
	case "absence":
		formula = fewerThan(count, timely)
	default:
		formula = atLeast(count, timely) + " & " + fewerThan(count+1, timely)
	}
	if c.least != "" {
		formula = "(true) as " + start + " & " + formula
	}
	return formula, err
}

// mostSpelledOut is the largest count that still reads well as nested operators.
const mostSpelledOut = 4

func atLeast(count int, event string) string {
	switch {
	case count == 1:
		return "F (" + event + ")"
	case count == 0 || count > mostSpelledOut:
		return fmt.Sprintf("F count(%s) >= %d", event, count)
	}
	return "F (" + event + " & X " + atLeast(count-1, event) + ")"
}

func fewerThan(count int, event string) string {
	switch {
	case count == 1:
		return "G !(" + event + ")"
	case count == 0 || count > mostSpelledOut:
		return fmt.Sprintf("G count(%s) < %d", event, count)
	}
	return "G (" + event + " -> WX " + fewerThan(count-1, event) + ")"
}

func (m *model) choice(inclusive bool, activities []string, c conditions) (string, error) {
	first, err := m.event(activities[0], roles{"A": ""}, c.activation)
	second, secondErr := m.event(activities[1], roles{"A": "", "T": ""}, c.activation, c.target)
	form := "F%[3]s (%[1]s) <-> G%[3]s !(%[2]s)"
	if inclusive {
		form = "F%[3]s (%[1]s | %[2]s)"
	}
	return fmt.Sprintf(form, first, second, c.bound()), cmp.Or(err, secondErr)
}
