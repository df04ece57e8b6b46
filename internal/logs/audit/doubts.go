package audit

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// Doubt is a reason why a log may not have earned its verdict. The message says what to do about it.
type Doubt struct {
	Kind    string `json:"kind"`
	Message string `json:"message"`
	Line    int    `json:"line,omitempty"`
	File    string `json:"file,omitempty"` // if the log has several
}

// doubter finds the doubts of rules. They share what it has counted.
type doubter struct {
	ctx     context.Context
	log     *eventlog.Log
	occurs  map[string]bool // by event
	tallies map[string][]valueTally
	// isSample says that the log has only some of the events, so that its counts mean nothing.
	isSample bool
}

// valueTally is what is amiss with one attribute at one event.
type valueTally struct {
	missing, odd positions
	given        bool
}

type positions struct{ first, count int }

func (p *positions) add(other positions) {
	if p.count == 0 || other.count > 0 && other.first < p.first {
		p.first = other.first
	}
	p.count += other.count
}

func newDoubter(ctx context.Context, log *eventlog.Log) *doubter {
	d := &doubter{ctx: ctx, log: log, occurs: map[string]bool{}, tallies: map[string][]valueTally{}}
	seen := make([]bool, len(log.EventNames))
	for _, event := range log.Events {
		seen[event] = true
	}
	for event, name := range log.EventNames {
		d.occurs[name] = seen[event]
	}
	return d
}

func (d *doubter) doubts(rule *logic.Formula, report Report) []Doubt {
	doubts := d.absentEvents(rule)
	if report.Idle() && len(report.Violations) == 0 {
		doubts = append(doubts, NeverFired(report.Triggers[0].Trigger))
	}
	readings := comparedValues(d.log.Order, d.log.EventNames, rule)
	for _, reading := range readings {
		if d.log.Order.Type(reading.attribute) == logic.SetType {
			doubts = slices.Concat(doubts, d.emptySet(reading), d.oddMember(reading, rule))
		} else {
			doubts = append(doubts, d.valueDoubts(reading, isTestedElsewhere(rule, reading.attribute))...)
		}
		if reading.isAddress {
			doubts = append(doubts, d.noAddress(reading)...)
		}
	}
	for _, attribute := range logic.TestedByHas(d.log.Order, rule) {
		if !slices.ContainsFunc(readings, func(r reading) bool { return r.attribute == attribute && r.identifies }) {
			doubts = append(doubts, d.placeholder(attribute)...)
		}
	}
	return slices.Concat(doubts, d.strayPhrases(rule), d.twins(readings), d.lookalikes(rule), ReadingDoubts(d.log, rule))
}

// NeverFired takes the first trigger of a rule that has none that fired.
func NeverFired(trigger logic.Trigger) Doubt {
	return Doubt{Kind: "never-fired", Message: fmt.Sprintf(
		"The trigger %s never fired, so what it demands was not put to the test. Check a log in which it occurs, or mend the trigger.",
		render.Code(render.Excerpt(trigger.Condition)))}
}

// ReadingDoubts returns those that reading has raised for a rule, or with nil for any rule.
func ReadingDoubts(log *eventlog.Log, rule *logic.Formula) (doubts []Doubt) {
	if column := log.Backwards; column.Line > 0 {
		remedy := "Order them with `sort`, or split the log with `case`."
		if column.IsUnsure {
			remedy = "That may be right, as its times lack the day, the year or the zone. To settle it, read the column as a clock."
		}
		doubts = append(doubts, Doubt{fault.TimeOrder, fmt.Sprintf("The column %s goes backwards at %s, and rules go by the order of the rows. %s",
			render.Code(column.Text), fault.Place(column.File, column.Line), remedy), column.Line, column.File})
	}
	for _, doubt := range log.Doubts {
		if doubt.Attribute == "" || rule == nil || logic.NamesRead(log.Order, rule)[doubt.Attribute] {
			doubts = append(doubts, Doubt{doubt.Kind, doubt.Message(), doubt.Line, doubt.File})
		}
	}
	if skipped := log.Skipped; skipped.Count > 0 {
		doubts = append(doubts, Doubt{"skipped-rows", fmt.Sprintf("Left out: %s that may hold events. The first is %s, which %s. Mend or remove such lines.",
			prose.Count(skipped.Count, "line"), fault.Place(skipped.File, skipped.Line), skipped.Reason), skipped.Line, skipped.File})
	}
	return doubts
}

func (d *doubter) absentEvents(rule *logic.Formula) (doubts []Doubt) {
	logic.Visit(rule, func(f *logic.Formula) bool {
		if f.Op != logic.OpEvent || f.Name == logic.Unnamed || d.occurs[f.Name] {
			return true
		}
		doubts = append(doubts, d.missedByTemplates(f.Name)...)
		if other := d.log.Lookalike(f.Name); other != nil {
			doubts = append(doubts, Doubt{"absent-event", fmt.Sprintf(
				"%s never occurs, but the undeclared %s does, at %s. If they are the same, spell the event as the log does; if not, declare both.",
				render.Code(f.Name), render.Code(other.Text), fault.Place(other.File, other.Line)), other.Line, other.File})
		}
		return true
	})
	return doubts
}

func (d *doubter) tally(attribute string) []valueTally {
	if known := d.tallies[attribute]; known != nil {
		return known
	}
	tallies := make([]valueTally, len(d.log.EventNames))
	anyOdd := len(d.log.Odd) > 0
	for position, value := range d.log.Values[attribute] {
		tally := &tallies[d.log.Events[position]]
		if value == tabular.Missing {
			tally.missing.add(positions{position, 1})
			continue
		}
		tally.given = true
		if anyOdd && d.log.Odd[value] != 0 {
			tally.odd.add(positions{position, 1})
		}
	}
	numbers := d.log.Numbers[attribute]
	for position := 0; numbers != nil && position < d.log.Len(); position++ {
		if tally := &tallies[d.log.Events[position]]; numbers.Has(position) {
			tally.given = true
		} else {
			tally.missing.add(positions{position, 1})
		}
	}
	for i := 0; attribute == d.log.Order.Clock && i < len(d.log.Untimed); i++ {
		tallies[d.log.Events[d.log.Untimed[i]]].missing.add(positions{d.log.Untimed[i], 1})
	}
	d.tallies[attribute] = tallies
	return tallies
}

var oddities = map[value.Oddity]string{
	value.Exponent: "is in exponent form, so a spreadsheet may have rounded its digits. Export the column as text",
	value.Decimals: "also occurs without its decimals, and as text the two differ. Export the column in one form",
	value.Nothing:  "is a word for nothing, yet all events that have it count as the same. Leave such cells empty",
	value.Lines:    "has several lines, so a stack trace may have become part of it. To give templates the first line alone, add `map \"message=headline\"`",
	value.Extended: "is another value with more words, which a hole may have taken in. Put a template for such lines before the one that took it",
	value.List:     "looks like a list, but counts as one value. Give the attribute the type `set`",
}

var ifMissing = [...]string{
	logic.TextType:   "it matches no other event and passes no test",
	logic.NumberType: "every comparison but `!=` is false there",
	logic.TimeType:   "every comparison but `!=` is false there",
	logic.ClockType:  "it keeps the time of the row before",
}

// effectOfMissing says what the rule makes of an event that lacks the value.
func (r reading) effectOfMissing(kind logic.Type) string {
	const inAggregates = "aggregates leave that event out"
	switch {
	case !r.isTotalled || kind == logic.ClockType:
		return ifMissing[kind]
	case r.isCompared:
		return ifMissing[kind] + ", and " + inAggregates
	}
	return inAggregates
}

func (d *doubter) valueDoubts(r reading, mayBeMissing bool) (doubts []Doubt) {
	var missing, odd positions
	tallies := d.tally(r.attribute)
	isNeeded := make([]bool, len(tallies))
	neverGiven := !slices.ContainsFunc(tallies, func(t valueTally) bool { return t.given })
	for event, tally := range tallies {
		// Where a rule compares at any event, those that never have the value lack it by design.
		isOther := d.log.EventNames[event] == logic.Unnamed && len(tallies) > 1
		if r.named[event] || r.possible[event] && (tally.given && !isOther || neverGiven) {
			missing.add(tally.missing)
			isNeeded[event] = true
		}
		if r.possible[event] && r.identifies {
			odd.add(tally.odd)
		}
	}
	if missing.count > 0 && r.attribute != d.log.Order.Clock && slices.ContainsFunc(r.places, place.hasTests) {
		missing = d.unexcused(r, isNeeded)
	}
	attribute := render.Code(r.attribute)
	if missing.count > 0 && !mayBeMissing {
		doubts = append(doubts, Doubt{"missing-value", fmt.Sprintf(
			"The %s has no value for %s%s, so %s. Fill it in, or read it from another column with `map`.",
			ForLog(d.log).Event(missing.first), attribute, d.andMore(missing.count), r.effectOfMissing(d.log.Order.Type(r.attribute))),
			d.log.Line(missing.first), d.log.File(missing.first)})
	}
	if odd.count > 0 {
		value, _ := d.log.Value(r.attribute, odd.first)
		oddity := d.log.Odd[d.log.Values[r.attribute][odd.first]]
		doubts = append(doubts, Doubt{
			"odd-value",
			fmt.Sprintf("The value %q of %s at %s%s %s.", clipped(value), attribute, d.log.Place(odd.first), d.andMore(odd.count),
				oddities[oddity]),
			d.log.Line(odd.first),
			d.log.File(odd.first),
		})
	}
	return doubts
}

func (d *doubter) andMore(count int) string {
	if count == 1 || d.isSample {
		return ""
	}
	return fmt.Sprintf(" (and %d more)", count-1)
}

func clipped(value string) string {
	const longest = 200 // a cell can hold megabytes
	return strings.ToValidUTF8(value[:min(len(value), longest)], "…")
}
