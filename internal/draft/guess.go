package draft

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/render"
)

// mostEvents is how many different values a column may have to be taken for the event.
const mostEvents = 200

var (
	// Ids are text, whatever they look like.
	idName   = regexp.MustCompile(`(^|_)(id|[pstug]?id|pp?id|fd|key|code|port|no|nr|number|ref|user|session|order|customer|case|thread|status|zip|hash)$`)
	caseName = regexp.MustCompile(`^case(_id|id|_concept_name)?$`)
)

func (d *draft) guess() error {
	if err := d.guessEvent(); err != nil {
		return err
	}
	clock := d.guessClock()
	taken := slices.Concat([]string{d.event}, strings.Split(d.event, "+"))
	for _, setting := range d.given {
		name, column, _ := strings.Cut(setting.Value, "=")
		name = name[strings.LastIndex(name, ".")+1:]
		if setting.Name == "map" && name != "event" && !d.has(name) {
			d.add(name, column, clock)
			taken = append(append(taken, column), strings.Split(column, "+")...)
		}
	}
	if clock != "" && !slices.Contains(taken, clock) {
		d.add(d.freshName("at"), clock, clock)
		taken = append(append(taken, clock), strings.Split(clock, "+")...)
	}
	for _, column := range d.survey.names {
		name := render.Identifier(column)
		isMapped := d.has(name) && d.mapped(name) == "" &&
			slices.ContainsFunc(d.given, func(g logs.Setting) bool { return strings.Contains(g.Value, "."+name+"=") })
		if slices.Contains(taken, column) || isMapped || d.survey.valuesOf(column) == nil || d.survey.format.HasTraces && caseName.MatchString(name) {
			continue
		}
		d.add(d.freshName(name), column, clock)
		if caseName.MatchString(name) && !d.isSet("case") {
			d.guessed = append(d.guessed, logs.Setting{Name: "case", Value: column})
			d.say("Each value of the column %s is a trace of its own.", render.Quoted(column))
		}
	}
	return nil
}

func (d *draft) guessEvent() error {
	d.event = cmp.Or(d.mapped("event"), d.survey.format.Event)
	if d.event != "" {
		return nil
	}
	kinds := func(column string) int {
		return len(slices.Compact(slices.Sorted(slices.Values(d.survey.valuesOf(column)))))
	}
	isUnfit := func(column string) bool {
		return kinds(column) == 0 || kinds(column) > mostEvents && !columns.SameName("event", column)
	}
	candidates := slices.DeleteFunc(columns.LikelyEvents(d.survey.names), isUnfit)
	if len(candidates) == 0 {
		candidates = slices.DeleteFunc(slices.Clone(d.survey.names), func(column string) bool {
			return isUnfit(column) || kinds(column) == 1 || d.survey.typeOf(column) != logic.TextType
		})
		slices.SortStableFunc(candidates, func(a, b string) int { return kinds(a) - kinds(b) })
	}
	if len(candidates) == 0 {
		return errors.New("no column looks like the event; name one with the option `map`, as in --map event=COLUMN. The columns are " +
			fmt.Sprintf("%q", d.survey.names))
	}
	d.event = candidates[0]
	d.say("The event is the column %s.", render.Quoted(d.event))
	return nil
}

func (d *draft) guessClock() string {
	if d.survey.format.Clock != "" {
		return d.survey.format.Clock
	}
	names := d.survey.names
	var candidates []string
	date := slices.IndexFunc(names, func(name string) bool { return columns.SameName("date", name) })
	time := slices.IndexFunc(names, func(name string) bool { return columns.SameName("time", name) })
	if date >= 0 && time >= 0 {
		candidates = append(candidates, names[date]+"+"+names[time])
	}
	candidates = append(candidates, columns.LikelyClocks(names)...)
	likely := len(candidates)
	for i, column := range append(candidates, names...) {
		kind := d.survey.typeOf(column)
		if kind == logic.TimeType || kind == logic.NumberType && i < likely {
			d.say("The clock is the column %s.", render.Quoted(column))
			return column
		}
	}
	d.say("No column looks like a clock.")
	return ""
}

func (d *draft) add(name, column, clock string) {
	kind := d.survey.typeOf(column)
	hasLeadingZero := func(value string) bool { return len(value) > 1 && value[0] == '0' && value[1]-'0' <= 9 }
	switch {
	case column == clock && !slices.ContainsFunc(d.attributes, func(a attribute) bool { return a.kind == logic.ClockType }):
		kind = logic.ClockType
	case kind == logic.NumberType && (idName.MatchString(name) || slices.ContainsFunc(d.survey.valuesOf(column), hasLeadingZero)):
		kind = logic.TextType
	}
	d.attributes = append(d.attributes, attribute{name, column, kind})
}

func (d *draft) has(name string) bool {
	return slices.ContainsFunc(d.attributes, func(a attribute) bool { return a.name == name })
}

// freshName adds underscores, which do not keep a name from finding its column.
func (d *draft) freshName(name string) string {
	for d.has(name) || name == "event" || name == "all" {
		name += "_"
	}
	return name
}
