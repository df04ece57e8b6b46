// Package draft writes a first specification for a log.
package draft

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/read"
	"github.com/fltl-lang/fltl/internal/render"
)

// sketch is what has been guessed so far.
type sketch struct {
	file       read.File
	survey     *read.Survey
	given      []logs.Setting
	event      string // its column
	attributes []attribute
	guessed    []logs.Setting // other than maps
	guesses    []string       // in words
	log        *read.Log
}

// attribute is read from a column, which a join may name.
type attribute struct {
	name, column string
	kind         logic.Type
}

// Specification guesses from the first rows of a log, and then makes sure that all of it can be read in that way.
func Specification(ctx context.Context, file read.File, given []logs.Setting, progress func(events int)) (string, error) {
	s := &sketch{file: file, given: given}
	options, err := optionsOf(given)
	if err != nil {
		return "", err
	}
	s.survey, err = read.NewSurvey(ctx, file, options)
	if err != nil && !s.isSet("pattern") && s.isAccessLog(ctx) {
		return Specification(ctx, file, append(given, logs.Setting{Name: "pattern", Value: accessLog}), progress)
	}
	if err != nil {
		return "", err
	}
	if err := s.guess(options); err != nil {
		return "", &read.FileError{Name: file.Name, Err: err}
	}
	for {
		err := s.readAll(ctx, progress)
		if err == nil {
			return s.write(), nil
		}
		if !s.giveWay(err) {
			return "", err
		}
	}
}

// accessLog is the Common Log Format, with which the logs of Apache and nginx begin.
const accessLog = `^(?P<client>\S+) \S+ (?P<user>\S+) \[(?P<time>[^]]+)\] "(?P<method>[A-Z]+) (?P<path>[^ ?"]*)[^"]*" (?P<status>\d+)`

func (s *sketch) isAccessLog(ctx context.Context) bool {
	options, err := optionsOf(append(slices.Clip(s.given), logs.Setting{Name: "pattern", Value: accessLog}))
	if err == nil {
		_, err = read.NewSurvey(ctx, s.file, options)
	}
	return err == nil
}

func optionsOf(settings []logs.Setting) (options read.Options, err error) {
	for _, setting := range settings {
		err = errors.Join(err, options.Set(setting.Name, setting.Value))
	}
	return options, err
}

// settings returns the options of the trace.
func (s *sketch) settings() []logs.Setting {
	var settings []logs.Setting
	if s.mapped("event") == "" && s.event != s.survey.Event && !read.SameName("event", s.event) {
		settings = append(settings, logs.Setting{Name: "map", Value: "event=" + s.event})
	}
	for _, a := range s.attributes {
		found := read.SameName(a.name, a.column)
		if a.kind == logic.ClockType && s.survey.Clock != "" {
			found = a.column == s.survey.Clock
		}
		if !found && s.mapped(a.name) == "" {
			settings = append(settings, logs.Setting{Name: "map", Value: a.name + "=" + a.column})
		}
	}
	return slices.Concat(settings, s.given, s.guessed)
}

// mapped returns the column that the user has named for a name, if any.
func (s *sketch) mapped(name string) string {
	for _, setting := range s.given {
		if column, found := strings.CutPrefix(setting.Value, name+"="); found && setting.Name == "map" {
			return column
		}
	}
	return ""
}

func (s *sketch) isSet(option string) bool {
	return slices.ContainsFunc(slices.Concat(s.given, s.guessed), func(setting logs.Setting) bool { return setting.Name == option })
}

// readAll reads every attribute, and takes each event for an undeclared one.
func (s *sketch) readAll(ctx context.Context, progress func(int)) error {
	events := []string{logic.Unnamed}
	for _, setting := range s.given {
		name, _, _ := strings.Cut(setting.Value, "=")
		if dot := strings.LastIndex(name, "."); setting.Name == "map" && dot > 0 && !slices.Contains(events, name[:dot]) {
			events = append(events, name[:dot])
		}
	}
	settings := s.settings()
	if !slices.ContainsFunc(
		settings,
		func(setting logs.Setting) bool {
			return setting.Name == "map" && strings.HasPrefix(setting.Value, "event=")
		},
	) {
		settings = append(settings, logs.Setting{Name: "map", Value: "event=" + s.event})
	}
	options, err := optionsOf(settings)
	if err != nil {
		return err
	}
	var attributes []logic.Attribute
	var rules []*logic.Formula
	for _, a := range s.attributes {
		attributes = append(attributes, logic.Attribute{Name: a.name, Type: a.kind})
		if a.kind != logic.TextType {
			rules = append(rules, logic.Compare(logic.OpLess, logic.Value(a.name), logic.Constant(new(big.Rat))))
		}
	}
	vocabulary := logic.NewVocabulary(events, nil, logic.NewOrder(attributes...))
	s.log, err = read.Files(ctx, []read.File{s.file}, vocabulary, rules, options, progress)
	return err
}

// giveWay takes back the guess that an error shows to be wrong, and reports whether there was one.
func (s *sketch) giveWay(err error) bool {
	fault, isFault := errors.AsType[*read.Error](err)
	for i := 0; isFault && i < len(s.attributes); i++ {
		a := &s.attributes[i]
		switch {
		case a.kind == logic.ClockType && fault.Backwards && !s.isSet("sort"):
			s.guessed = append(s.guessed, logs.Setting{Name: "sort", Value: a.name})
			s.say("The rows are sorted, as the clock runs backwards at line %d.", fault.Line)
			return true
		case a.kind != logic.TextType && strings.HasPrefix(fault.Message, strconv.Quote(a.name)):
			a.kind = logic.TextType
			s.say("%s is left as text, because at line %d %s.", render.Code(a.name), fault.Line, fault.Message)
			return true
		}
	}
	return false
}

func (s *sketch) say(format string, args ...any) {
	s.guesses = append(s.guesses, fmt.Sprintf(format, args...))
}
