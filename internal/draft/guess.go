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
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/render"
)

// mostEvents is how many different values a column may have to be taken for the event.
const mostEvents = 200

var (
	// Ids are text, whatever they look like.
	idName = regexp.MustCompile(`(^|_)(id|arg\d|[pstug]?id|pp?id|fd|key|code|port|no|nr|number|ref|` +
		`user|session|order|customer|case|thread|status|zip|hash|result)$`)
	caseName = regexp.MustCompile(`^case(_id|id|_concept_name)?$`)
)

const clockGuess = "The clock is the column "

func (d *draft) guess() error {
	clock := d.guessClock()
	if err := d.guessEvent(mapping.ColumnsOf(clock)); err != nil {
		return err
	}
	switch clock {
	case "":
		d.say("No column looks like a clock.")
	case d.survey.format.Clock:
	default:
		d.say(clockGuess+"%s.", render.Quoted(clock))
	}
	taken := append(mapping.ColumnsOf(d.event), d.event, d.message)
	if d.survey.format.IsRaw() {
		// It is the whole of what the other columns are parts of.
		taken = append(taken, format.MessageColumn)
	}
	for _, setting := range d.given {
		name, column, _ := strings.Cut(setting.Value, "=")
		name = name[strings.LastIndex(name, ".")+1:]
		if setting.Name == "map" && name != "event" && !d.has(name) && (name != format.MessageColumn || d.message == "") {
			d.add(name, column, clock)
			taken = append(append(taken, column), mapping.ColumnsOf(column)...)
		}
	}
	if clock != "" && !slices.Contains(taken, clock) {
		d.add(d.freshName("at"), clock, clock)
		taken = append(append(taken, clock), strings.Split(clock, "+")...)
	}
	for _, column := range slices.Concat(d.survey.names, d.survey.sets) {
		name, isSet := render.Identifier(column), slices.Contains(d.survey.sets, column)
		isMapped := d.has(name) && d.mapped(name) == "" &&
			slices.ContainsFunc(d.given, func(g logs.Setting) bool { return strings.Contains(g.Value, "."+name+"=") })
		isEmpty := d.survey.valuesOf(column) == nil && !isSet
		if slices.Contains(taken, column) || isMapped || isEmpty || d.survey.format.HasTraces && caseName.MatchString(name) {
			continue
		}
		d.add(d.freshName(name), column, clock)
		if caseName.MatchString(name) && !d.isSet("case") && !isSet {
			d.guessed = append(d.guessed, logs.Setting{Name: "case", Value: column})
			d.say("Each value of the column %s is a trace of its own.", render.Quoted(column))
		}
	}
	d.addGivenHoles()
	return nil
}

// guessEvent chooses between a column that names the event, and templates for the message.
func (d *draft) guessEvent(ofClock []string) error {
	known := cmp.Or(d.mapped("event"), d.survey.format.Event)
	d.event = known
	if known == "" {
		d.event, d.eventFlaw = d.survey.likeliestEvent(ofClock)
	}
	d.message = d.messageColumn()
	switch {
	case d.message != "":
		d.event = d.mapped("event")
	case d.event == "":
		return errors.New("no column looks like the event; name one with the option `map`, as in --map event=COLUMN. The columns are " +
			fmt.Sprintf("%q", d.survey.names))
	case known == "":
		d.say("The event is the column %s.", render.Quoted(d.event))
	}
	return nil
}

// likeliestEvent returns nothing if no column could be the event.
func (s *survey) likeliestEvent(ofClock []string) (column string, flaw int) {
	isUnfit := func(column string) bool {
		return s.kinds(column) == 0 || s.kinds(column) > mostEvents && !columns.SameName("event", column)
	}
	likely := slices.DeleteFunc(columns.LikelyEvents(s.names), isUnfit)
	endsLikely := slices.DeleteFunc(slices.Clone(s.names), func(column string) bool {
		return isUnfit(column) || !eventEnding.MatchString(render.Identifier(column)) || s.typeOf(column) != logic.TextType || s.isTruth(column)
	})
	others := slices.DeleteFunc(slices.Clone(s.names), func(column string) bool {
		return isUnfit(column) || s.kinds(column) == 1 || s.typeOf(column) != logic.TextType || slices.Contains(ofClock, column)
	})
	slices.SortStableFunc(others, func(a, b string) int { return s.kinds(a) - s.kinds(b) })
	candidates := slices.Concat(likely, endsLikely, others)
	if len(candidates) == 0 {
		return "", isRare
	}
	flawOf := func(column string) int {
		flaw := s.eventFlaw(column, slices.Contains(likely, column) || slices.Contains(endsLikely, column))
		if !slices.Contains(likely, column) {
			return max(flaw, hasAnotherEnding)
		}
		return flaw
	}
	column = slices.MinFunc(candidates, func(a, b string) int { return flawOf(a) - flawOf(b) })
	return column, flawOf(column)
}

// eventEnding matches names such as request_method and qtype_name, as render.Identifier writes them.
var eventEnding = regexp.MustCompile(`(^|_)(method|action|activity|operation|verb|command|cmd|event)$|(type|op|event|operation|method)_name$|^event_(id|code)$`)

// isTruth reports whether a column has only words for true and false.
func (s *survey) isTruth(column string) bool {
	return !slices.ContainsFunc(s.valuesOf(column), func(text string) bool {
		_, isKnown := value.Truth([]byte(text))
		return !isKnown
	})
}

// The reasons against taking a column for the event, the slightest first.
const (
	flawless = iota
	hasAnotherEnding
	namesSomethingElse
	hasGaps
	isConstant
	isUnlikely
	isRare
	isAFlag
)

// nestedLabel is a key like service.name, which speaks of the service and not of the event.
var nestedLabel = regexp.MustCompile(`(?i)\.(name|type|kind|status|state)$`)

func (s *survey) eventFlaw(column string, isLikely bool) int {
	const nearlyAll = 0.9 // of the records
	switch {
	case !s.isCommon(column):
		return isRare
	case columns.SameName("event", column):
		return flawless
	case !isLikely && s.isTruth(column):
		return isAFlag
	case !isLikely:
		return isUnlikely
	case s.kinds(column) == 1 && s.records > 1, s.isNearlyConstant(column):
		return isConstant
	case float64(len(s.valuesOf(column))) < nearlyAll*float64(s.records):
		return hasGaps
	case nestedLabel.MatchString(column) && !strings.HasPrefix(strings.ToLower(column), "event."):
		return namesSomethingElse
	}
	return flawless
}

func (s *survey) isNearlyConstant(column string) bool {
	const rare = 50 // one value in so many is another
	values := s.valuesOf(column)
	middle := slices.Sorted(slices.Values(values))[len(values)/2]
	others := slices.DeleteFunc(slices.Clone(values), func(text string) bool { return text == middle })
	return len(values) >= rare && rare*len(others) <= len(values)
}

func (d *draft) add(name, column, clock string) {
	kind := d.survey.typeOf(column)
	hasLeadingZero := func(text string) bool { return len(text) > 1 && text[0] == '0' && text[1]-'0' <= 9 }
	switch {
	case d.holdsSets(name, column):
		kind = logic.SetType
	case column == clock && !slices.ContainsFunc(d.attributes, func(a attribute) bool { return a.kind == logic.ClockType }):
		kind = logic.ClockType
	case kind == logic.NumberType && (idName.MatchString(name) || slices.ContainsFunc(d.survey.valuesOf(column), hasLeadingZero)):
		kind = logic.TextType
	case kind == logic.TimeType && !timeWord.MatchString(name) && d.survey.profile(column).IsHoursAndMinutes:
		kind = logic.TextType
	}
	d.attributes = append(d.attributes, attribute{name, column, kind})
}

// holdsSets reports whether the log shows that a column has several values, or the user's options do.
func (d *draft) holdsSets(name, column string) bool {
	isSplit := func(setting logs.Setting) bool {
		return setting.Name == "split" && (strings.HasPrefix(setting.Value, name+"=") || strings.HasPrefix(setting.Value, column+"="))
	}
	isListed := func(plain string) bool {
		return slices.Contains(d.survey.sets, plain) || strings.Contains(plain, columns.Elements+".")
	}
	return slices.ContainsFunc(mapping.ColumnsOf(column), isListed) || slices.ContainsFunc(d.given, isSplit) || d.isSplitForAll(column)
}

// isSplitForAll reports whether a separator that names no set occurs in a column of texts.
func (d *draft) isSplitForAll(column string) bool {
	options, _ := optionsOf(d.given)
	separator := options.Separator()
	hasIt := func(text string) bool { return strings.Contains(text, separator) }
	return separator != "" && d.survey.typeOf(column) == logic.TextType && slices.ContainsFunc(d.survey.valuesOf(column), hasIt)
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
