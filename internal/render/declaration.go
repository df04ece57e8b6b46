package render

import (
	"fmt"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/syntax"
)

// Trace writes a formatted trace declaration. The claim is empty, or like "satisfies p".
func Trace(name, claim string, order *logic.Order, trace logic.Trace) string {
	var rows strings.Builder
	for _, position := range trace {
		row := Position(order, position)
		switch {
		case strings.ContainsAny(row, "\r\n\x00"):
			row, claim = prose.Harmless(row)+" // The escape stands for a character that a trace cannot hold.", ""
		case strings.ContainsFunc(row, prose.IsControl):
			row += " // A value has a control character, which a terminal shows as an escape."
		}
		rows.WriteString(row + "\n")
	}
	return Formatted(fmt.Sprintf("trace %s %s {\n%s}", syntax.Quote(name), claim, rows.String()))
}

// Position writes one row of a trace.
func Position(order *logic.Order, position logic.Position) string {
	var fields []string
	for _, attribute := range order.Attributes {
		if value, given := position.Data[attribute.Name]; given {
			fields = append(fields, syntax.Quote(attribute.Name)+"="+Typed(order, attribute.Name, value))
		}
	}
	for _, flag := range position.Flags {
		fields = append(fields, syntax.Quote(flag))
	}
	if len(fields) == 0 {
		return syntax.Quote(position.Event)
	}
	return syntax.Quote(position.Event) + "(" + strings.Join(fields, ", ") + ")"
}

// Value writes a data value, in quotes unless it is an integer or a plain name.
func Value(value string) string {
	// A name is read with its accents composed.
	isName := syntax.Quote(value) == value && norm.NFC.IsNormalString(value)
	if value != "" && (strings.Trim(value, "0123456789") == "" || isName) {
		return value
	}
	return Quoted(value)
}

// Quoted writes a text as a string.
func Quoted(text string) string {
	return `"` + strings.NewReplacer(`\`, `\\`, `"`, `\"`).Replace(text) + `"`
}

// Typed writes the value of an attribute: a number is bare, and a set is in braces.
func Typed(order *logic.Order, attribute, value string) string {
	switch kind := order.Type(attribute); {
	case kind.IsNumeric():
		return value
	case kind == logic.TextType:
		return Value(value)
	}
	members := logic.Members(value)
	for i, member := range members {
		members[i] = Value(member)
	}
	return "{" + strings.Join(members, ", ") + "}"
}

// ShortSet writes as much of a set as fits into a sentence.
func ShortSet(value string) string {
	const mostMembers, longestMember = 8, 80
	members := logic.Members(value)
	shown := make([]string, min(len(members), mostMembers))
	for i := range shown {
		shown[i] = Value(prose.Clipped(members[i], longestMember))
	}
	if len(members) > mostMembers {
		shown = append(shown, fmt.Sprintf("and %d more", len(members)-mostMembers))
	}
	return "{" + strings.Join(shown, ", ") + "}"
}

// System writes a system declaration.
func System(name string, start, cover *ncs.Configuration, rules []ncs.FormRule) string {
	var text strings.Builder
	fmt.Fprintf(&text, "system %s {\n  start %s\n", syntax.Quote(name), start.Format(syntax.Quote))
	for _, rule := range rules {
		fmt.Fprintf(&text, "  rule %s\n", Rule(rule.Rule, rule.Form))
	}
	fmt.Fprintf(&text, "  cover %s\n}\n", cover.Format(syntax.Quote))
	return text.String()
}

// PlainSystem writes a system that has no other forms of rule.
func PlainSystem(name string, system *ncs.System) string {
	rules := make([]ncs.FormRule, len(system.Rules))
	for i, rule := range system.Rules {
		rules[i] = ncs.FormRule{Rule: rule, Form: ncs.Plain}
	}
	return System(name, system.Start, system.Cover, rules)
}

// Rule writes a rule without its keyword.
func Rule(rule ncs.Rule, form ncs.Form) string {
	text := Names(rule.Left, ".") + " " + string(form) + " " + Names(rule.Right, ".")
	if rule.Name != "" {
		return syntax.Quote(rule.Name) + ": " + text
	}
	return text
}

// Vocabulary writes the declarations of events, flags and attributes.
func Vocabulary(vocabulary *logic.Vocabulary) string {
	var text strings.Builder
	var events []string
	open := false
	for _, event := range vocabulary.Events {
		open = open || event == logic.Unnamed
		if event != logic.Unnamed {
			events = append(events, event)
		}
	}
	if len(events) > 0 {
		text.WriteString("events " + Names(events, ", "))
		if open {
			text.WriteString(", ...")
		}
		text.WriteString("\n")
	}
	if len(vocabulary.Flags) > 0 {
		text.WriteString("flags " + Names(vocabulary.Flags, ", ") + "\n")
	}
	for _, attribute := range vocabulary.Order.Attributes {
		text.WriteString("attribute " + syntax.Quote(attribute.Name))
		if attribute.Type != logic.TextType {
			text.WriteString(": " + logic.TypeNames[attribute.Type])
		}
		if len(attribute.DependsOn) > 0 {
			text.WriteString(" depends on " + Names(attribute.DependsOn, ", "))
		}
		text.WriteString("\n")
	}
	return text.String()
}

// Names writes names with a separator.
func Names(names []string, separator string) string {
	quoted := make([]string, len(names))
	for i, name := range names {
		quoted[i] = syntax.Quote(name)
	}
	return strings.Join(quoted, separator)
}

// Formatted lays out .fltl text.
func Formatted(text string) string { return syntax.Format(syntax.Parse(text, nil)) }

// Run writes a configuration a line, each with the rule that led to it.
func Run(system *ncs.System, run []ncs.Step) string {
	var text strings.Builder
	for _, step := range run {
		text.WriteString(step.Configuration.Format(syntax.Quote))
		if step.Rule >= 0 {
			text.WriteString(" // by " + Rule(system.Rules[step.Rule], ncs.Plain))
		}
		text.WriteString("\n")
	}
	return text.String()
}
