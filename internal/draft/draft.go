// Package draft writes a first specification for a log.
package draft

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/draft/learn"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/render"
)

// draft is what has been guessed so far.
type draft struct {
	file         eventlog.File
	survey       *survey
	given        []logs.Setting
	event        string // its column, unless templates give it
	eventFlaw    int
	message      string // the column that templates read, if any
	learned      learn.Result
	holes        []string               // the attributes that only templates give
	onNewMessage func(template.Message) // that the templates do not account for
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
	if err := d.takeSurvey(ctx, options); err != nil {
		return "", err
	}
	if err := d.guess(); err != nil {
		return "", &fault.FileError{Name: file.Name, Err: err}
	}
	finish := d.confirm
	if d.message != "" && !d.isSet(templateOption) {
		finish = d.findTemplates
	}
	if err := finish(ctx, progress); err != nil {
		return "", err
	}
	return d.write(), nil
}

// confirm reads the whole log, again and again until no guess is left that keeps it from being read.
func (d *draft) confirm(ctx context.Context, progress func(int)) error {
	for {
		err := d.readAll(ctx, progress)
		if err == nil {
			err = d.doubtOfOwnSort()
		}
		if err == nil || !d.retractGuess(err) {
			return err
		}
	}
}

// takeSurvey takes a file of sentences for text, even if no line has a time. It names a raw format, so that a shorter log is read alike.
func (d *draft) takeSurvey(ctx context.Context, options mapping.Options) (err error) {
	d.survey, err = newSurvey(ctx, d.file, options)
	isDescribed := slices.ContainsFunc([]string{"format", "pattern", "columns", "delimiter"}, d.isSet)
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog && inLog.MayBeText && !isDescribed {
		options.Format.Name = format.TextName
		d.survey, err = newSurvey(ctx, d.file, options)
	}
	if err == nil && d.survey.format.IsRaw() && !isDescribed {
		d.guessed = append(d.guessed, logs.Setting{Name: "format", Value: d.survey.format.Name})
	}
	return err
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
	ownMessage := cmp.Or(d.survey.format.Message, format.MessageColumn)
	if d.message != "" && d.mapped(format.MessageColumn) == "" && !columns.SameName(ownMessage, d.message) {
		settings = append(settings, logs.Setting{Name: "map", Value: format.MessageColumn + "=" + d.message})
	}
	if d.event != "" && d.mapped("event") == "" && d.event != d.survey.format.Event && !columns.SameName("event", d.event) {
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
	settings = slices.Concat(settings, d.given, d.guessed)
	// The templates are many, and would hide any option below them.
	templates := slices.DeleteFunc(slices.Clone(settings), func(setting logs.Setting) bool { return !isTemplate(setting) })
	return append(slices.DeleteFunc(settings, isTemplate), templates...)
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
	mapsEvent := func(setting logs.Setting) bool {
		return setting.Name == "map" && strings.HasPrefix(setting.Value, "event=")
	}
	if d.event != "" && !slices.ContainsFunc(settings, mapsEvent) {
		settings = append(settings, logs.Setting{Name: "map", Value: "event=" + d.event})
	}
	options, err := optionsOf(settings)
	if err != nil {
		return err
	}
	options.OnMessage = d.messageChecker(options.Templates)
	var attributes []logic.Attribute
	var rules []*logic.Formula
	for _, a := range d.attributes {
		// Storing the values of a raw log would double the time. Any text can be read, and the numbers of holes are checked as they pass.
		isMentioned := func(setting logs.Setting) bool {
			return !isTemplate(setting) && slices.Contains(setting.Mentions(), a.name)
		}
		isPlain := a.kind == logic.TextType && d.survey.format.IsRaw() || slices.Contains(d.holes, a.name)
		if isPlain && d.message != "" && !slices.ContainsFunc(settings, isMentioned) {
			continue
		}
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
		case !a.kind.IsNumeric() && inLog.Attribute == a.name && d.mapped(a.name) == "":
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
