// Package draft writes a first specification for a log.
package draft

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/render"
)

// draft is what has been guessed so far.
type draft struct {
	file         eventlog.File
	survey       *survey
	given        []logs.Setting
	event        string // its column
	attributes   []attribute
	guessed      []logs.Setting // other than maps
	guesses      []string       // in words
	unsortedLine int            // where the clock runs backwards, if that has led to a `sort`
	log          *eventlog.Log
}

// attribute is read from a column, which a join may name.
type attribute struct {
	name, column string
	kind         logic.Type
}

// Specification guesses from the first rows of a log, and then makes sure that all of it can be read in that way.
func Specification(ctx context.Context, file eventlog.File, given []logs.Setting, progress func(events int)) (string, error) {
	d := &draft{file: file, given: given}
	options, err := optionsOf(given)
	if err != nil {
		return "", err
	}
	d.survey, err = newSurvey(ctx, file, options)
	for i := 0; err != nil && !d.isSet("pattern") && i < len(accessLogs); i++ {
		if pattern := (logs.Setting{Name: "pattern", Value: accessLogs[i]}); d.canSurveyWith(ctx, pattern) {
			return Specification(ctx, file, append(given, pattern), progress)
		}
	}
	if err != nil {
		return "", err
	}
	if err := d.guess(); err != nil {
		return "", &fault.FileError{Name: file.Name, Err: err}
	}
	for {
		err := d.readAll(ctx, progress)
		if err == nil {
			err = d.doubtOfOwnSort()
		}
		if err == nil {
			return d.write(), nil
		}
		if !d.retractGuess(err) {
			return "", err
		}
	}
}

// accessLog is the Common Log Format, with which the logs of Apache and nginx begin.
const accessLog = `(?P<client>\S+) \S+ (?P<user>\S+) \[(?P<time>[^]]+)\] "(?P<method>[A-Z]+) (?P<path>[^ ?"]*)[^"]*" (?P<status>\d+)`

// accessLogs has it also after the name of a virtual host.
var accessLogs = []string{"^" + accessLog, `^(?P<host>\S+) ` + accessLog}

func (d *draft) canSurveyWith(ctx context.Context, setting logs.Setting) bool {
	options, err := optionsOf(append(slices.Clip(d.given), setting))
	if err == nil {
		_, err = newSurvey(ctx, d.file, options)
	}
	return err == nil
}

func optionsOf(settings []logs.Setting) (options mapping.Options, err error) {
	for _, setting := range settings {
		err = errors.Join(err, options.Set(setting.Name, setting.Value))
	}
	return options, err
}

// settings returns the options of the trace.
func (d *draft) settings() []logs.Setting {
	var settings []logs.Setting
	if d.mapped("event") == "" && d.event != d.survey.format.Event && !columns.SameName("event", d.event) {
		settings = append(settings, logs.Setting{Name: "map", Value: "event=" + d.event})
	}
	for _, a := range d.attributes {
		found := columns.SameName(a.name, a.column)
		if a.kind == logic.ClockType && d.survey.format.Clock != "" {
			found = a.column == d.survey.format.Clock
		}
		if !found && d.mapped(a.name) == "" {
			settings = append(settings, logs.Setting{Name: "map", Value: a.name + "=" + a.column})
		}
	}
	return slices.Concat(settings, d.given, d.guessed)
}

// mapped returns the column that the user has named for a name, if any.
func (d *draft) mapped(name string) string {
	for _, setting := range d.given {
		if column, found := strings.CutPrefix(setting.Value, name+"="); found && setting.Name == "map" {
			return column
		}
	}
	return ""
}

func (d *draft) isSet(option string) bool {
	return slices.ContainsFunc(slices.Concat(d.given, d.guessed), func(setting logs.Setting) bool { return setting.Name == option })
}

// readAll reads every attribute, and takes each event for an undeclared one.
func (d *draft) readAll(ctx context.Context, progress func(int)) error {
	events := []string{logic.Unnamed}
	for _, setting := range d.given {
		name, _, _ := strings.Cut(setting.Value, "=")
		if dot := strings.LastIndex(name, "."); setting.Name == "map" && dot > 0 && !slices.Contains(events, name[:dot]) {
			events = append(events, name[:dot])
		}
	}
	settings := d.settings()
	if !slices.ContainsFunc(
		settings,
		func(setting logs.Setting) bool {
			return setting.Name == "map" && strings.HasPrefix(setting.Value, "event=")
		},
	) {
		settings = append(settings, logs.Setting{Name: "map", Value: "event=" + d.event})
	}
	options, err := optionsOf(settings)
	if err != nil {
		return err
	}
	var attributes []logic.Attribute
	var rules []*logic.Formula
	for _, a := range d.attributes {
		attributes = append(attributes, logic.Attribute{Name: a.name, Type: a.kind})
		if a.kind == logic.SetType {
			rules = append(rules, logic.In(logic.Text(""), logic.Value(a.name)))
		}
		if a.kind.IsNumeric() {
			// This needs the column, and not the instant that its times count from.
			rules = append(rules, logic.Compare(logic.OpLess, logic.Value(a.name), logic.Value(a.name)))
		}
	}
	vocabulary := logic.NewVocabulary(events, nil, logic.NewOrder(attributes...))
	d.log, err = eventlog.ReadFiles(ctx, []eventlog.File{d.file}, vocabulary, rules, options, progress)
	return err
}

// doubtOfOwnSort returns an error if the rows were sorted on a guess, and that has left the order of their times in doubt.
func (d *draft) doubtOfOwnSort() error {
	sort := slices.IndexFunc(d.guessed, isSort)
	for _, doubt := range d.log.Doubts {
		if sort >= 0 && doubt.Attribute == "" && doubt.Kind != fault.OddValue && !doubt.OnlyTies {
			return &fault.Error{Line: doubt.Line, Message: doubt.Text, Attribute: d.guessed[sort].Value}
		}
	}
	return nil
}

func isSort(setting logs.Setting) bool { return setting.Name == "sort" }

// retractGuess takes back the guess that an error shows to be wrong, and reports whether there was one.
func (d *draft) retractGuess(err error) bool {
	inLog, isInLog := errors.AsType[*fault.Error](err)
	for i := 0; isInLog && i < len(d.attributes); i++ {
		a := &d.attributes[i]
		switch {
		case a.kind == logic.ClockType && inLog.Unsorted && !d.isSet("sort"):
			d.guessed = append(d.guessed, logs.Setting{Name: "sort", Value: a.name})
			d.unsortedLine = inLog.Line
			return true
		case a.kind == logic.SetType && inLog.Attribute == a.name && d.mapped(a.name) == "":
			d.say("The column %s is left out, because at line %d %s.", render.Quoted(a.column), inLog.Line, inLog.Message)
			d.attributes = slices.Delete(d.attributes, i, i+1)
			return true
		case a.kind.IsNumeric() && inLog.Attribute == a.name:
			if a.kind == logic.ClockType {
				d.guessed, d.unsortedLine = slices.DeleteFunc(d.guessed, isSort), 0
				d.guesses = slices.DeleteFunc(d.guesses, func(guess string) bool { return strings.HasPrefix(guess, clockGuess) })
			}
			a.kind = logic.TextType
			d.say("%s is left as text, because at line %d %s.", render.Code(a.name), inLog.Line, inLog.Message)
			return true
		}
	}
	return false
}

func (d *draft) say(format string, args ...any) {
	d.guesses = append(d.guesses, fmt.Sprintf(format, args...))
}
