package draft

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/render"
)

// notations are those that logs have, and that fltl reads only if it is told. Those in one row differ in the order of day and month.
var notations = [][]string{
	{"%y%m%d %H%M%S"}, {"%y%m%d %H:%M:%S"}, {"%y-%m-%d %H:%M:%S"}, {"%m-%d %H:%M:%S"},
	{"%m.%d %H:%M:%S", "%d.%m %H:%M:%S"}, {"%m/%d %H:%M:%S", "%d/%m %H:%M:%S"},
}

// guessClock tries each notation if no column is a whole time without one. It takes one only if the log leaves no choice.
func (d *draft) guessClock() string {
	s := d.survey
	clock := s.guessClock()
	if s.isWholeTime(clock) || d.isSet("time-format") {
		return clock
	}
	for _, alternatives := range notations {
		fitting := slices.DeleteFunc(slices.Clone(alternatives), func(notation string) bool {
			trial := s.withTimeFormat(notation)
			return !trial.isWholeTime(trial.guessClock())
		})
		switch len(fitting) {
		case 0:
		case 1:
			d.survey = s.withTimeFormat(fitting[0])
			d.guessed = append(d.guessed, logs.Setting{Name: "time-format", Value: fitting[0]})
			d.say("Its times are written as %s.", render.Quoted(fitting[0]))
			return d.survey.guessClock()
		default:
			d.say("No time shows whether the day or the month comes first. To get a clock, run init again with --time-format %s or %s.",
				render.Quoted(fitting[0]), render.Quoted(fitting[1]))
		}
	}
	if clock != "" && s.profile(clock).Kind == value.AnyTexts {
		return ""
	}
	return clock
}

func (s *survey) isWholeTime(column string) bool {
	p := s.profile(column)
	return column != "" && p.HasDay && p.HasTimeOfDay
}

func (s *survey) withTimeFormat(notation string) *survey {
	trial := *s
	trial.options.TimeFormat, _ = value.ParseTimeFormat(notation)
	trial.profiles = map[string]value.Profile{}
	return &trial
}
