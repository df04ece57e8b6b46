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
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/render"
)

// mostEvents is how many different values a column may have to be taken for the event.
const mostEvents = 200

var (
	// Ids are text, whatever they look like.
	idName = regexp.MustCompile(
		`(^|_)(id|[pstug]?id|pp?id|fd|key|code|port|no|nr|number|ref|user|session|order|customer|case|thread|status|zip|hash)$`,
	)
	caseName = regexp.MustCompile(`^case(_id|id|_concept_name)?$`)
)

func (s *sketch) guess(options read.Options) error {
	if err := s.guessEvent(options); err != nil {
		return err
	}
	clock := s.guessClock(options)
	taken := slices.Concat([]string{s.event}, strings.Split(s.event, "+"))
	for _, setting := range s.given {
		name, column, _ := strings.Cut(setting.Value, "=")
		name = name[strings.LastIndex(name, ".")+1:]
		if setting.Name == "map" && name != "event" && !s.has(name) {
			s.add(name, column, clock, options)
			taken = append(append(taken, column), strings.Split(column, "+")...)
		}
	}
	if clock != "" && !slices.Contains(taken, clock) {
		s.add(s.freshName("at"), clock, clock, options)
		taken = append(append(taken, clock), strings.Split(clock, "+")...)
	}
	for _, column := range s.survey.Names() {
		name := render.Identifier(column)
		isMapped := s.has(name) && s.mapped(name) == "" &&
			slices.ContainsFunc(s.given, func(g logs.Setting) bool { return strings.Contains(g.Value, "."+name+"=") })
		if slices.Contains(taken, column) || isMapped || s.survey.Values(column) == nil || s.survey.HasCases && caseName.MatchString(name) {
			continue
		}
		s.add(s.freshName(name), column, clock, options)
		if caseName.MatchString(name) && !s.isSet("case") {
			s.guessed = append(s.guessed, logs.Setting{Name: "case", Value: column})
			s.say("Each value of the column %s is a trace of its own.", render.Quoted(column))
		}
	}
	return nil
}

func (s *sketch) guessEvent(options read.Options) error {
	s.event = cmp.Or(s.mapped("event"), s.survey.Event)
	if s.event != "" {
		return nil
	}
	kinds := func(column string) int {
		return len(slices.Compact(slices.Sorted(slices.Values(s.survey.Values(column)))))
	}
	isUnfit := func(column string) bool {
		return kinds(column) == 0 || kinds(column) > mostEvents && !read.SameName("event", column)
	}
	candidates := slices.DeleteFunc(read.LikeliestEvent(s.survey.Names()), isUnfit)
	if len(candidates) == 0 {
		candidates = slices.DeleteFunc(s.survey.Names(), func(column string) bool {
			return isUnfit(column) || kinds(column) == 1 || s.survey.TypeOf(column, options) != logic.TextType
		})
		slices.SortStableFunc(candidates, func(a, b string) int { return kinds(a) - kinds(b) })
	}
	if len(candidates) == 0 {
		return errors.New("no column looks like the event; name one with the option `map`, as in --map event=COLUMN. The columns are " +
			fmt.Sprintf("%q", s.survey.Names()))
	}
	s.event = candidates[0]
	s.say("The event is the column %s.", render.Quoted(s.event))
	return nil
}

func (s *sketch) guessClock(options read.Options) string {
	if s.survey.Clock != "" {
		return s.survey.Clock
	}
	names := s.survey.Names()
	var candidates []string
	date := slices.IndexFunc(names, func(name string) bool { return read.SameName("date", name) })
	time := slices.IndexFunc(names, func(name string) bool { return read.SameName("time", name) })
	if date >= 0 && time >= 0 {
		candidates = append(candidates, names[date]+"+"+names[time])
	}
	candidates = append(candidates, read.LikeliestClock(names)...)
	likely := len(candidates)
	for i, column := range append(candidates, names...) {
		kind := s.survey.TypeOf(column, options)
		if kind == logic.TimeType || kind == logic.NumberType && i < likely {
			s.say("The clock is the column %s.", render.Quoted(column))
			return column
		}
	}
	s.say("No column looks like a clock.")
	return ""
}

func (s *sketch) add(name, column, clock string, options read.Options) {
	kind := s.survey.TypeOf(column, options)
	hasLeadingZero := func(value string) bool { return len(value) > 1 && value[0] == '0' && value[1]-'0' <= 9 }
	switch {
	case column == clock && !slices.ContainsFunc(s.attributes, func(a attribute) bool { return a.kind == logic.ClockType }):
		kind = logic.ClockType
	case kind == logic.NumberType && (idName.MatchString(name) || slices.ContainsFunc(s.survey.Values(column), hasLeadingZero)):
		kind = logic.TextType
	}
	s.attributes = append(s.attributes, attribute{name, column, kind})
}

func (s *sketch) has(name string) bool {
	return slices.ContainsFunc(s.attributes, func(a attribute) bool { return a.name == name })
}

// freshName adds underscores, which do not keep a name from finding its column.
func (s *sketch) freshName(name string) string {
	for s.has(name) || name == "event" || name == "all" {
		name += "_"
	}
	return name
}
