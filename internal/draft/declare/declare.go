// Package declare writes a Declare model, in the .decl form of RuM and Declare4Py, as a specification.
package declare

import (
	"errors"
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// model is what the lines have declared and used.
type model struct {
	activities []string
	numeric    map[string]bool // by key
	declared   map[string]bool // the keys that a line declares
	keys       []string        // those that conditions read
	// The keys that an equation compares with a number, and those that it compares with some other text.
	numberLike, textLike map[string]bool
	timed                bool
	constraints          []constraint
}

type constraint struct {
	line       int
	text       string
	template   string
	activities []string
	conditions []string
}

var (
	constraintLine = regexp.MustCompile(`^([A-Za-z][A-Za-z0-9 _-]*)\[(.*?)\]\s*(\|.*)?$`)
	domainLine     = regexp.MustCompile(`^(.+?): +(.*)$`)
	numericDomain  = regexp.MustCompile(`^(integer|float) between `)
)

// Specification returns one property for each constraint, in order.
func Specification(text string) (string, error) {
	m := &model{numeric: map[string]bool{}, declared: map[string]bool{}, numberLike: map[string]bool{}, textLike: map[string]bool{}}
	for i, line := range strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text), "\n") {
		if err := m.read(strings.TrimSpace(line), i+1); err != nil {
			return "", fmt.Errorf("line %d: %w", i+1, err)
		}
	}
	if len(m.constraints) == 0 {
		return "", errors.New("the model has no constraint")
	}
	// Each round learns the types of attributes from their uses, which one attribute can pass on to the next.
	for {
		numeric, textLike := maps.Clone(m.numeric), maps.Clone(m.textLike)
		properties, err := m.properties()
		if err != nil {
			return "", err
		}
		if !maps.Equal(textLike, m.textLike) {
			continue
		}
		for key := range m.numberLike {
			m.numeric[key] = m.numeric[key] || !m.textLike[key]
		}
		if maps.Equal(numeric, m.numeric) {
			return render.Formatted(m.declarations() + properties), nil
		}
	}
}

func (m *model) read(line string, number int) error {
	parts, domain := constraintLine.FindStringSubmatch(line), domainLine.FindStringSubmatch(line)
	switch activity, isActivity := strings.CutPrefix(line, "activity "); {
	case line == "" || line[0] == '#':
	case strings.HasPrefix(line, "bind "):
		_, keys, _ := strings.Cut(line, ": ")
		for _, key := range trimmed(keys, ",") {
			m.declared[key] = true
		}
	case !utf8.ValidString(line):
		return errors.New("this is not UTF-8 text; save the model as UTF-8")
	case strings.ContainsFunc(strings.ReplaceAll(line, "\t", " "), prose.IsControl):
		return errors.New("this has a control character")
	case isActivity:
		return m.addActivity(strings.TrimSpace(activity))
	case parts != nil:
		c := constraint{
			line:       number,
			text:       line,
			template:   parts[1],
			activities: m.activitiesIn(parts[2]),
			conditions: trimmed(parts[3], "|")[1:],
		}
		m.constraints = append(m.constraints, c)
		for _, activity := range c.activities {
			if err := m.addActivity(activity); err != nil {
				return err
			}
		}
	case domain != nil:
		for _, key := range trimmed(domain[1], ",") {
			m.numeric[key], m.declared[key] = numericDomain.MatchString(domain[2]), true
			m.textLike[key] = slices.ContainsFunc(trimmed(domain[2], ","), func(value string) bool { return !numeral.MatchString(value) })
		}
	default:
		return errors.New("this is no activity, binding, domain or constraint")
	}
	return nil
}

func trimmed(text, separator string) []string {
	parts := strings.Split(text, separator)
	for i := range parts {
		parts[i] = strings.TrimSpace(parts[i])
	}
	return parts
}

// activitiesIn prefers to cut between declared activities, whose names may have commas.
func (m *model) activitiesIn(list string) []string {
	if slices.Contains(m.activities, strings.TrimSpace(list)) {
		return []string{strings.TrimSpace(list)}
	}
	for at, r := range list {
		if r != ',' {
			continue
		}
		both := []string{strings.TrimSpace(list[:at]), strings.TrimSpace(list[at+1:])}
		if slices.Contains(m.activities, both[0]) && slices.Contains(m.activities, both[1]) {
			return both
		}
	}
	return trimmed(list, ",")
}

func (m *model) addActivity(name string) error {
	if name == "" || strings.Contains(name, "`") || strings.ContainsFunc(name, prose.IsControl) {
		return fmt.Errorf("the activity %q cannot be a name", name)
	}
	if !slices.Contains(m.activities, name) {
		m.activities = append(m.activities, name)
	}
	return nil
}

// attribute names a key. Underscores keep it apart from an activity, and it still finds its column.
func (m *model) attribute(key string) string {
	if !slices.Contains(m.keys, key) {
		m.keys = append(m.keys, key)
	}
	for slices.Contains(m.activities, key) || key == "event" {
		key += "_"
	}
	return render.InFormula(key)
}

func (m *model) fresh(name string) string {
	for slices.Contains(m.activities, name) || slices.Contains(m.keys, name) {
		name += "_"
	}
	return name
}

func (m *model) declarations() string {
	var events []string
	for _, activity := range m.activities {
		events = append(events, syntax.Quote(activity))
	}
	var text strings.Builder
	text.WriteString("// fltl:allow unused\nevents " + render.Wrapped(append(events, "..."), ",") + "\n")
	for _, key := range m.keys {
		text.WriteString("attribute " + m.attribute(key))
		if m.numeric[key] {
			text.WriteString(": number")
		}
		text.WriteString("\n")
	}
	if m.timed {
		text.WriteString("attribute " + m.fresh("at") + ": clock\n")
	}
	return text.String()
}

func (m *model) properties() (string, error) {
	var text strings.Builder
	uses := map[string]int{}
	for _, c := range m.constraints {
		formula, err := m.formula(c)
		if err != nil {
			return "", fmt.Errorf("line %d: %w", c.line, err)
		}
		stem := m.fresh(render.Identifier(c.template + " " + strings.Join(c.activities, " ")))
		name := stem
		for uses[name] > 0 {
			uses[stem]++
			name = m.fresh(fmt.Sprint(stem, "_", uses[stem]))
		}
		uses[name]++
		fmt.Fprintf(&text, "\n/// %s\nproperty %s: %s\n", prose.Harmless(strings.TrimRight(c.text, "| ")), syntax.Quote(name), formula)
	}
	return text.String(), nil
}
