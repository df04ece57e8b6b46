package draft

import (
	"bytes"
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/draft/learn"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/render"
)

// mostTemplates covers all but the rarest messages of a whole operating system.
const mostTemplates = 500

const templateOption = "template"

// findTemplates learns from stretches all over the log, and checks them on the whole. Lines that then fit none, or only oddly, lead to a second try.
func (d *draft) findTemplates(ctx context.Context, progress func(int)) error {
	var sample learn.Sample
	seen := 0
	see := func(message template.Message) {
		sample.Add(message)
		seen++
	}
	if err := d.eachMessage(ctx, see, progress); err != nil {
		return err
	}
	d.say("Each template below is one event. Holes that share their values have one name, and * stands for anything.")
	sampled := seen
	d.onNewMessage = see
	for isLastTry := false; ; isLastTry = true {
		if !d.learn(&sample) {
			return &fault.FileError{Name: d.file.Name, Err: errors.New("its messages have no words to make a template of; " +
				"write one with the option `template`, or name the column of the event with `map`")}
		}
		if err := d.confirm(ctx, progress); err != nil {
			return err
		}
		if isLastTry || d.log.Len() == sampled || seen == sampled {
			d.orderTemplates()
			return nil
		}
		d.onNewMessage = nil
	}
}

// learn replaces the templates and their attributes, and reports whether there are any.
func (d *draft) learn(sample *learn.Sample) bool {
	d.guessed = slices.DeleteFunc(d.guessed, isTemplate)
	d.attributes = slices.DeleteFunc(d.attributes, func(a attribute) bool { return slices.Contains(d.holes, a.name) })
	d.learned, d.holes = sample.Learn(mostTemplates, learn.Context{IsTaken: d.isTaken, Existing: d.sameAttribute}), nil
	for _, a := range d.learned.Attributes {
		d.attributes, d.holes = append(d.attributes, attribute{a.Name, a.Name, typeOfHoles(a)}), append(d.holes, a.Name)
	}
	for _, text := range d.learned.Templates {
		d.guessed = append(d.guessed, logs.Setting{Name: templateOption, Value: text})
	}
	return d.learned.Templates != nil
}

func isTemplate(setting logs.Setting) bool { return setting.Name == templateOption }

// holeGuess is what the sample has made of a hole.
type holeGuess struct {
	number    *attribute // if it is taken for one
	isOneWord bool
}

func (d *draft) guessOf(hole template.Hole) (guess holeGuess) {
	if index := slices.IndexFunc(d.attributes, func(a attribute) bool { return a.name == hole.Name && a.kind == logic.NumberType }); index >= 0 {
		guess.number = &d.attributes[index]
	}
	guess.isOneWord = slices.ContainsFunc(d.learned.Attributes, func(a learn.Attribute) bool { return a.Name == hole.Name && a.IsOneWord })
	return guess
}

// messageChecker returns what sees each message of the whole log. It takes back each guess of a number that a value proves wrong.
// A message with more words in a hole than the sample had may be of another kind, like one that fits no template.
func (d *draft) messageChecker(templates []*template.Template) func(template.Message, int, [][]byte) {
	guesses := make([][]holeGuess, len(templates))
	for index, t := range templates {
		for _, hole := range t.Holes {
			guesses[index] = append(guesses[index], d.guessOf(hole))
		}
	}
	return func(message template.Message, index int, values [][]byte) {
		isNew := index == template.None
		for i, text := range values {
			guess := guesses[index][i]
			if guess.number != nil && len(text) > 0 && !learn.IsPlainNumber(text) {
				guess.number.kind = logic.TextType
			}
			isNew = isNew || guess.isOneWord && bytes.IndexByte(text, ' ') >= 0
		}
		if isNew && d.onNewMessage != nil {
			d.onNewMessage(message)
		}
	}
}

// orderTemplates goes by the counts of the whole log.
func (d *draft) orderTemplates() {
	usage := d.log.Usage
	var counts []int
	for _, fit := range usage.Fits {
		counts = append(counts, fit.Count)
	}
	fits, templates := slices.Clone(usage.Fits), slices.Clone(usage.Templates)
	d.guessed = slices.DeleteFunc(d.guessed, isTemplate)
	for place, index := range d.learned.Order(counts) {
		usage.Fits[place], usage.Templates[place] = fits[index], templates[index]
		d.guessed = append(d.guessed, logs.Setting{Name: templateOption, Value: d.learned.Templates[index]})
	}
}

func typeOfHoles(a learn.Attribute) logic.Type {
	if a.IsNumeric && !idName.MatchString(strings.TrimRight(a.Name, "_0123456789")) {
		return logic.NumberType
	}
	return logic.TextType
}

// isTaken keeps a hole from filling a column of the log, which would mix two meanings.
func (d *draft) isTaken(name string) bool {
	return d.has(name) || columns.IsAmong(name, d.survey.names) || slices.Contains([]string{traceName, ruleName, "time"}, name)
}

// sameAttribute finds the key of a structured log whose value a message repeats.
func (d *draft) sameAttribute(h learn.Hole) string {
	name := h.Name
	index := slices.IndexFunc(d.attributes, func(a attribute) bool { return a.name == name && columns.SameName(name, a.column) })
	if index < 0 || d.survey.format.IsRaw() || d.attributes[index].kind > logic.NumberType {
		return ""
	}
	known := d.survey.valuesOf(d.attributes[index].column)
	if !slices.ContainsFunc(h.Values, func(text string) bool { return slices.Contains(known, text) }) {
		return ""
	}
	return name
}

// addGivenHoles declares the holes of the user's own templates. Each is a number until a value shows otherwise.
func (d *draft) addGivenHoles() {
	options, _ := optionsOf(d.given)
	for _, t := range options.Templates {
		for _, hole := range t.Holes {
			kind := logic.NumberType
			if idName.MatchString(render.Identifier(hole.Name)) {
				kind = logic.TextType
			}
			if hole.Name != "" && !d.has(hole.Name) {
				d.attributes, d.holes = append(d.attributes, attribute{hole.Name, hole.Name, kind}), append(d.holes, hole.Name)
			}
		}
	}
}
