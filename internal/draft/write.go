package draft

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// The names of the trace and of its one rule.
const traceName, ruleName = "log", "known_events"

var typeNames = [...]string{logic.NumberType: ": number", logic.TimeType: ": time", logic.ClockType: ": clock", logic.SetType: ": set"}

// events returns those that can be declared, and whether that is all.
func (d *draft) events() (events []string, all bool) {
	seen := slices.Concat(d.log.EventNames, d.templateEvents())
	most := max(mostEvents, len(seen))
	for _, occurrence := range d.log.Undeclared {
		seen = append(seen, occurrence.Text)
	}
	all = true
	for _, event := range seen {
		switch {
		case event == logic.Unnamed || slices.Contains(events, event):
		case len(events) == most || strings.Contains(event, "`") || strings.ContainsFunc(event, prose.IsControl):
			all = false
		default:
			events = append(events, event)
		}
	}
	return events, all
}

func (d *draft) write() string {
	events, all := d.events()
	fresh := func(name string) string {
		for slices.Contains(events, name) || d.has(name) {
			name += "_"
		}
		return name
	}
	// An event of that name would hide the word in `satisfies all`.
	if i := slices.Index(events, "all"); i >= 0 {
		events[i] = fresh("all")
		d.guessed = append(d.guessed, logs.Setting{Name: "map", Value: events[i] + "=all"})
	}
	for i, a := range d.attributes {
		if slices.Contains(events, a.name) && d.mapped(a.name) == "" {
			d.rename(i, fresh(a.name))
		}
	}
	if d.unsortedLine > 0 {
		d.say("The rows are sorted, as the clock runs backwards at line %d.", d.unsortedLine)
	}
	if !all {
		d.say("Some events are left to `...`, as they are too many or cannot be names.")
	}
	var text strings.Builder
	comment := func(words string) { text.WriteString(commented(words)) }
	comment(
		fmt.Sprintf("A first specification for %s: %s, read as %s.", filepath.Base(d.file.Name), prose.Count(d.log.Len(), "event"),
			d.survey.format.Title),
	)
	if skipped := d.log.Skipped; skipped.Count > 0 {
		comment(fmt.Sprintf("Left out: %s that may hold events. The first is line %d, which %s.",
			prose.Count(skipped.Count, "line"), skipped.Line, skipped.Reason))
	}
	for _, note := range d.log.Notes {
		comment(note)
	}
	usage := d.log.Usage
	if usage != nil && usage.Unfit.Count == 0 {
		comment("Every line fits a template.")
	}
	for _, doubt := range d.log.Doubts {
		comment(doubt.Message())
	}
	comment("Please check these guesses:")
	for _, guess := range append(d.guesses, "Numbers are text where they look like ids. The types are below.") {
		comment("- " + guess)
	}
	quoted := make([]string, len(events))
	for i, event := range events {
		quoted[i] = render.InFormula(event)
	}
	text.WriteString("\n// fltl:allow unused\nevents " + render.Wrapped(append(slices.Clip(quoted), "..."), ",") + "\n\n")
	d.writeAttributes(&text)
	rule, meaning := "G !_", "No event occurs but those above"
	if (!all || usage != nil && d.hasUnnamedEvents()) && len(events) > 0 {
		rule, meaning = "F _", "Some event occurs that is not declared"
	}
	name := fresh(ruleName)
	fmt.Fprintf(&text, "\n/// %s.\n/// `fltl suggest` finds more rules. Put your own beside this one%s\nproperty %s: %s\n\n", meaning, d.advice(quoted), name, rule)
	d.writeTrace(&text, fresh(traceName))
	return render.Formatted(text.String())
}

func commented(words string) string {
	return "// " + prose.Harmless(strings.Join(strings.Fields(words), " ")) + "\n"
}

func (d *draft) rename(index int, name string) {
	for i, setting := range d.guessed {
		if setting == (logs.Setting{Name: "sort", Value: d.attributes[index].name}) {
			d.guessed[i].Value = name
		}
	}
	d.attributes[index].name = name
}

// writeAttributes declares those of one type together.
func (d *draft) writeAttributes(text *strings.Builder) {
	for kind, typeName := range typeNames {
		var names []string
		for _, a := range d.attributes {
			if a.kind == logic.Type(kind) {
				names = append(names, syntax.Quote(a.name))
			}
		}
		if names != nil {
			text.WriteString("// fltl:allow unused\nattribute " + render.Wrapped(names, ",") + typeName + "\n")
		}
	}
}

// advice shows a rule in the log's own words.
func (d *draft) advice(events []string) string {
	id := ""
	if index := slices.IndexFunc(d.attributes, func(a attribute) bool { return a.kind == logic.TextType && idName.MatchString(a.name) }); index >= 0 {
		id = d.attributes[index].name
	}
	if joining, isJoined := d.joiningAttribute(); isJoined {
		id, events = joining.Name, joining.Events
	}
	switch {
	case len(events) < 2:
		return "."
	case id == "":
		return fmt.Sprintf(", such as\n///   property followed: G (%s -> F %s)", events[0], events[1])
	}
	return fmt.Sprintf(", such as\n///   property followed: G (%s as e -> F (%s & %s = e.%[3]s))", events[0], events[1], syntax.Quote(id))
}

func (d *draft) writeTrace(text *strings.Builder, name string) {
	path, margin := filepath.ToSlash(d.file.Name), ""
	if path == "-" {
		text.WriteString("// Save the log, and put its name here.\n")
		path, margin = "FILE", "// "
	}
	text.WriteString(margin + "trace " + name + " from " + render.Quoted(path))
	settings := d.settings()
	plain := len(settings)
	if d.log.Usage != nil {
		plain -= len(d.log.Usage.Fits)
	}
	separator := " with"
	if plain > 0 {
		text.WriteString(" with " + logs.Written(settings[:plain]))
		separator = ","
	}
	for i, setting := range settings[plain:] {
		text.WriteString(separator + "\n" + commented(describeFit(d.log.Usage.Fits[i])) + margin + logs.Written([]logs.Setting{setting}))
		separator = ","
	}
	text.WriteString(" satisfies all\n")
}
