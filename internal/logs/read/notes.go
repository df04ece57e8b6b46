package read

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/monitor"
)

type lineCount struct{ first, count int }

func (b *builder) note(what string, line int) {
	lines := b.noted[what]
	b.noted[what] = lineCount{cmp.Or(lines.first, line), lines.count + 1}
}

func (b *builder) writeNotes() {
	for _, what := range slices.Sorted(maps.Keys(b.noted)) {
		note := fmt.Sprintf("Line %d %s.", b.noted[what].first, what)
		if more := b.noted[what].count - 1; more > 0 {
			note += fmt.Sprintf(" The same goes for %d more.", more)
		}
		b.log.Notes = append(b.log.Notes, note)
	}
}

// eventValue is an attribute that a rule reads at an event.
type eventValue struct{ event, attribute string }

// comparedValues finds the shapes `event & check x` and `event -> freeze x`. Other events often lack a value by design.
func comparedValues(rules *logic.Formula) []eventValue {
	found := map[eventValue]bool{}
	logic.Visit(rules, func(f *logic.Formula) bool {
		if f.Op != logic.OpAnd && f.Op != logic.OpImplies {
			return true
		}
		var events, attributes []string
		for _, arg := range f.Args {
			switch arg.Op {
			case logic.OpEvent:
				events = append(events, arg.Name)
			case logic.OpCheck, logic.OpFreeze:
				attributes = append(attributes, arg.Name)
			}
		}
		for i := 0; i < len(attributes) && len(events) == 1 && events[0] != logic.Unnamed; i++ {
			found[eventValue{events[0], attributes[i]}] = true
		}
		return true
	})
	return slices.Collect(maps.Keys(found))
}

// noteMissingValues points out what would make a rule against repeats pass for no good reason.
func (b *builder) noteMissingValues() {
	complaints := map[string][]string{} // by attribute and event
	for _, c := range b.compared {
		for _, attribute := range b.log.Order.Closure(c.attribute) {
			if complaints[attribute] == nil {
				complaints[attribute] = make([]string, len(b.log.EventNames))
			}
			complaints[attribute][slices.Index(b.log.EventNames, c.event)] =
				fmt.Sprintf("has the event %s with no value for %s, which is then equal to no other", quote(c.event), quote(attribute))
		}
	}
	for attribute, byEvent := range complaints {
		for position, value := range b.log.Values[attribute] {
			if value == monitor.Missing && byEvent[b.log.Events[position]] != "" {
				b.note(byEvent[b.log.Events[position]], b.log.Line(position))
			}
		}
	}
}
