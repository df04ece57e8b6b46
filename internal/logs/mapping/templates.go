package mapping

import (
	"bytes"
	"fmt"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/prose"
)

// templating gives records their event and some of their values from their message.
type templating struct {
	*template.Matcher
	message    int     // its column
	otherwise  int     // the column of the event where no template says it, or columns.None
	isMapped   bool    // the user has named that column, so it also counts for messages that no template fits
	holes      [][]int // by template and hole: the wanted column that it fills, or columns.None
	events     []int32 // by template, once it has fitted
	onMessage  func(template.Message, int, [][]byte)
	isHeadline bool // it is the first line of the format's own
	isOwn      bool // the message is the format's own, so what that says of its header and its lines is about it
}

const unresolved = -1

func (o *Options) setTemplate(argument string) error {
	t, err := template.Parse(argument)
	if err == nil {
		o.Templates, o.Format.HasTemplates = append(o.Templates, t), true
	}
	return err
}

// wantMessage returns the column that a record must have to be an event.
func (p *planner) wantMessage() int {
	t := &templating{Matcher: template.NewMatcher(p.Templates), otherwise: columns.None, isMapped: p.sources["event"] != ""}
	t.onMessage = p.OnMessage
	p.templating, p.Columns.KnowsMessage = t, t.Knows
	p.own[format.MessageColumn] = p.format.Message
	t.message = p.columnOf(format.MessageColumn, !p.OneOfSeveral, false)
	sources := p.Columns.Sources(t.message)
	t.isHeadline = slices.Contains(sources, format.HeadlineColumn)
	t.isOwn = slices.Contains(sources, format.MessageColumn) && !t.isHeadline
	if !t.isMapped && !p.OneOfSeveral {
		return t.message
	}
	// Of several files, some may name their events.
	t.otherwise = p.columnOf("event", false, false)
	return p.either(t.message, t.otherwise, true)
}

// wantHoles comes after all else that wants a column.
func (p *planner) wantHoles() {
	t := p.templating
	for _, c := range p.Columns.All {
		c.MayBeHole = c.Purpose != "event" && c.Purpose != format.MessageColumn && template.IsName(c.Name)
	}
	for _, one := range t.Templates {
		fills := make([]int, len(one.Holes))
		for i, hole := range one.Holes {
			fills[i] = p.columnOfHole(hole.Name)
		}
		t.holes, t.events = append(t.holes, fills), append(t.events, unresolved)
	}
}

func (p *planner) columnOfHole(name string) int {
	if name == "" {
		return columns.None
	}
	index := slices.IndexFunc(p.Columns.All, func(c *columns.Column) bool { return c.Name == name })
	if index < 0 {
		// The clock is wanted under the name that its format has for it.
		isOwn := func(c *columns.Column) bool { return c.Purpose == name && c.Name == p.own[name] }
		index = slices.IndexFunc(p.Columns.All, func(c *columns.Column) bool { return p.Columns.Matches(c, []byte(name)) || isOwn(c) })
	}
	// The file must have the message itself.
	if index >= 0 && !slices.Contains(p.Columns.Sources(p.templating.message), p.Columns.All[index].Name) {
		p.Columns.All[index].IsHole = true
	}
	return index
}

// MessageOf returns what the templates are tried on. There must be some.
func (p *ColumnPlan) MessageOf(record *format.Record) template.Message {
	text := record.Values[p.templating.message]
	switch t := p.templating; {
	case t.isOwn:
		return template.Message{Text: text, Longer: record.Longer, IsContinued: record.IsContinued}
	case t.isHeadline:
		message := template.Message{Text: text}
		for _, longer := range record.Longer {
			firstLine, _, _ := bytes.Cut(longer, []byte("\n"))
			message.Longer = append(message.Longer, firstLine)
		}
		return message
	}
	return template.Message{Text: text}
}

// findEventInMessage is findEvent for a file that has messages. The holes may be parts of derived columns, so it fills those in again.
func (r *Reader) findEventInMessage(record *format.Record) (event int32, isEvent bool, err error) {
	t := r.templating
	message := r.MessageOf(record)
	index, values := t.Fit(message)
	for i, text := range values {
		if column := t.holes[index][i]; column != columns.None {
			record.Values[column], record.IsLiteral[column] = text, false
		}
	}
	r.derive(record)
	if !r.passesFilters(record) {
		return 0, false, nil
	}
	if index == template.None && t.isMapped && len(record.Values[t.otherwise]) > 0 {
		event, err = r.eventOf(record.Values[t.otherwise], record.Line)
		return event, true, err
	}
	if t.onMessage != nil {
		t.onMessage(message, index, values)
	}
	r.Usage.Count(t.Matcher, message, record.Line, index, values)
	if index == template.None {
		event, err = r.unfitEvent(message, record.Line)
		return event, true, err
	}
	if t.events[index] == unresolved {
		event, err = r.eventOfTemplate(t.Templates[index], record.Line)
		if err != nil {
			return 0, true, err
		}
		t.events[index] = event
	}
	return t.events[index], true, nil
}

func (r *Reader) eventOfTemplate(t *template.Template, line int) (int32, error) {
	if t.Event != template.NoEvent {
		r.Remarks.IsLog = true
		return r.eventOf([]byte(t.Event), line)
	}
	if other := r.indexOf(logic.Unnamed); other >= 0 {
		return other, nil
	}
	return 0, fault.At(line, "a template makes this message the event `_`; end the `events` line with `...` to allow that")
}

func (r *Reader) unfitEvent(message template.Message, line int) (int32, error) {
	other := r.indexOf(logic.Unnamed)
	if other < 0 {
		return 0, fault.At(line, "no template fits the message %s; add one, or end the `events` line with `...` to allow any other event",
			r.Cite([]byte(Excerpt(string(message.Text)))))
	}
	if r.Usage.Unfit.Count == 1 && r.in.IsLive() {
		r.Remarks.Note("Line %d fits no template, so its event is `_`. Later ones like it are not reported.", line)
	}
	return other, nil
}

// FinalUsage returns what the templates have met in a file that has ended, or nil if there are none.
func (r *Reader) FinalUsage() *template.Usage {
	if r.Usage == nil {
		return nil
	}
	r.Usage.Columns = slices.Clone(r.Format.Columns)
	for _, c := range r.Columns.All {
		if c.Found {
			r.Usage.Columns = append(r.Usage.Columns, c.Name)
		}
	}
	return r.Usage
}

// Excerpt returns enough of a message to know it by.
func Excerpt(message string) string {
	const longest = 100
	return prose.OneLine(value.Displayed([]byte(message[:min(len(message), 8*longest)])), longest)
}

// UnfitNote words how many lines no template fits.
func UnfitNote(unfit template.Unfit) string {
	place, message := fault.Place(unfit.First.File, unfit.First.Line), strconv.Quote(Excerpt(unfit.First.Text))
	if unfit.Count == 1 {
		return fmt.Sprintf("1 line fits no template, so its event is `_`. It is %s: %s.", place, message)
	}
	return fmt.Sprintf("%d lines fit no template, so their event is `_`. The first is %s: %s.", unfit.Count, place, message)
}
