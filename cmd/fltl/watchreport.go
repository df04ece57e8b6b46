package main

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/watch"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// watchReport prints what the watch of one log says. Findings go to standard output, and all else to standard error.
type watchReport struct {
	*app
	turn    *sync.Mutex // is shared with the reports of other logs
	flags   watchFlags
	order   *logic.Order
	trace   string         // if there are several
	figures *watch.Figures // once the run is over
	read    map[string]map[string]bool
}

type findingJSON struct {
	Property string `json:"property"`
	Trace    string `json:"trace,omitempty"`
	violationJSON
}

var statusWords = map[live.Status]struct {
	text  string
	style style
}{
	live.Breach: {"breach", red}, live.Open: {"still open", red}, live.Overdue: {"overdue", yellow}, live.Withdrawn: {"withdrawn", green},
}

func (r *watchReport) Finding(f watch.Finding) {
	r.turn.Lock()
	defer r.turn.Unlock()
	if r.flags.json {
		r.out.jsonLine(r.findingJSON(f))
		return
	}
	words := statusWords[f.Status]
	details := ""
	if f.Certain != nil {
		details = ", certain at " + f.CertainPlace
	}
	if f.Trigger.Case.Key != "" {
		details += ", case " + render.Value(f.Trigger.Case.Name)
	}
	r.out.printf("%s %s: %s: %s%s\n  %s\n", r.out.paint(bold, fmt.Sprint(f.PresentFile, ":", f.Trigger.Line, ":")),
		r.out.paint(bold, syntax.Quote(f.Rule.Name)), render.Position(r.order, r.shown(f)), r.out.paint(words.style, words.text), details, f.Explanation)
}

// shown returns the trigger with just the values that its rule reads, and with dates for its times.
func (r *watchReport) shown(f watch.Finding) logic.Position {
	if r.read == nil {
		r.read = map[string]map[string]bool{}
	}
	if r.read[f.Rule.Name] == nil {
		r.read[f.Rule.Name] = logic.NamesRead(r.order, f.Rule.Formula)
	}
	position := logic.Position{Event: f.Position.Event, Data: f.Position.Data}
	maps.DeleteFunc(position.Data, func(attribute, _ string) bool { return !r.read[f.Rule.Name][attribute] })
	for attribute, text := range position.Data {
		if kind := r.order.Type(attribute); kind == logic.TimeType || kind == logic.ClockType {
			seconds, _ := decimal.Parse(text)
			position.Data[attribute] = render.Time(seconds)
		}
	}
	return position
}

func (r *watchReport) findingJSON(f watch.Finding) findingJSON {
	v := violationJSON{File: f.Trigger.File, Line: f.Trigger.Line, Status: string(f.Status), Case: f.Trigger.Case.Name,
		Event: eventName(f.Position.Event), Data: dataJSON(r.order, f.Position), Explanation: f.Explanation}
	if f.Certain != nil {
		v.CertainLine = f.Certain.Line
	}
	if f.Certain != nil && f.NamesFiles {
		v.CertainFile = f.Certain.File
	}
	return findingJSON{f.Rule.Name, r.trace, v}
}

// noticeJSON has no key "property" and no "status", which are for findings.
type noticeJSON struct {
	Kind    string         `json:"kind"`
	Message string         `json:"message"`
	Rule    string         `json:"rule,omitempty"`
	Trace   string         `json:"trace,omitempty"`
	File    string         `json:"file,omitempty"`
	Line    int            `json:"line,omitempty"`
	Event   string         `json:"event,omitempty"`
	Data    map[string]any `json:"data,omitempty"`
}

// Notice also writes a doubt or an error among the JSON, for a program that reads only that.
func (r *watchReport) Notice(n watch.Notice) {
	r.turn.Lock()
	defer r.turn.Unlock()
	lead := ""
	if n.Kind != watch.Note && n.Kind != watch.Error {
		lead = "doubt[" + n.Kind + "]: "
		if n.Rule != "" {
			lead = syntax.Quote(n.Rule) + ": " + lead
		}
	}
	if r.flags.json && n.Kind != watch.Note {
		line := noticeJSON{Kind: n.Kind, Message: n.Message, Rule: n.Rule, Trace: r.trace, File: n.File, Line: n.Line}
		if n.Event != nil {
			line.Event, line.Data = eventName(n.Event.Event), dataJSON(r.order, *n.Event)
		}
		r.out.jsonLine(line)
	}
	_ = r.out.Flush()
	r.warn(lead + n.Message)
}

func (r *watchReport) Flush() error {
	r.turn.Lock()
	defer r.turn.Unlock()
	if err := r.out.Flush(); err != nil {
		return fmt.Errorf("cannot write the output: %w", err)
	}
	return nil
}

// end prints the summary or the error, and sets the exit status.
func (r *watchReport) end(word func(error) error, err error) {
	r.turn.Lock()
	defer r.turn.Unlock()
	if r.figures != nil && (err == nil || r.figures.Events > 0) {
		r.summary(r.figures)
		r.raise(r.statusOf(r.figures))
	}
	if err != nil {
		r.complain(word(err))
	}
	_ = r.out.Flush()
}

// statusOf is that of eval at the end of the input, where a row that could not be checked is an error.
func (r *watchReport) statusOf(f *watch.Figures) int {
	isPositive := func(count int) bool { return count > 0 }
	switch {
	case f.HasEnded && (f.Rejected > 0 || f.Late > 0 && r.flags.lateness == ""):
		return exitUsage
	case slices.ContainsFunc(f.Breaches, isPositive) || slices.ContainsFunc(f.Open, isPositive):
		return exitFault
	case r.flags.strict && f.Doubts+f.Rejected > 0:
		return exitUndecided
	}
	return exitOK
}

type summaryJSON struct {
	Kind    string            `json:"kind"`
	Trace   string            `json:"trace,omitempty"`
	Events  int               `json:"events"`
	Held    int               `json:"held,omitempty"`
	LeftOut int               `json:"left_out,omitempty"`
	Rules   []ruleSummaryJSON `json:"rules"`
}

type ruleSummaryJSON struct {
	Name     string `json:"name"`
	Triggers int    `json:"triggers"`
	Breaches int    `json:"breaches"`
	Open     int    `json:"open"`
	Waiting  int    `json:"waiting"`
}

func (r *watchReport) summary(f *watch.Figures) {
	summary := summaryJSON{Kind: "summary", Trace: r.trace, Events: f.Events, Held: f.Held, LeftOut: f.Late + f.Rejected + f.Skipped}
	to := r.out
	if r.flags.json {
		to = r.err
	}
	if r.trace != "" {
		to.printf("%s\n", to.paint(bold, "trace "+syntax.Quote(r.trace)))
	}
	for index, rule := range f.Rules {
		if rule.IsChecked {
			summary.Rules = append(summary.Rules, ruleSummaryJSON{rule.Name, rule.Triggers, rule.Breaches, f.Open[index], rule.Waiting})
			to.printf("%s %s: %s\n", rule.Kind, to.paint(bold, syntax.Quote(rule.Name)), to.standing(f, index))
		}
	}
	to.printf("%s checked", prose.Count(f.Events, "event"))
	if f.Held > 0 {
		to.printf(", %d held in the state", f.Held)
	}
	if summary.LeftOut > 0 {
		to.printf(", %s", to.paint(yellow, fmt.Sprint(summary.LeftOut, " left out")))
	}
	if f.Doubts > 0 {
		to.printf(", %s", to.paint(yellow, "with "+prose.Count(f.Doubts, "doubt")))
	}
	to.printf(".\n")
	if r.flags.json {
		r.out.jsonLine(summary)
	}
	_ = to.Flush()
}

// standing says that a rule holds only of an input that has ended.
func (t *terminal) standing(f *watch.Figures, index int) styled {
	rule := f.Rules[index]
	var counts []string
	add := func(count int, text string) {
		if count > 0 {
			counts = append(counts, text)
		}
	}
	add(rule.Breaches, fmt.Sprint(rule.Breaches, " breached"))
	add(rule.Breaches-f.Breaches[index], fmt.Sprint(rule.Breaches-f.Breaches[index], " of them in earlier runs"))
	add(f.Open[index], fmt.Sprint(f.Open[index], " still open at the end"))
	add(rule.Waiting, prose.Count(rule.Waiting, "obligation")+" still waiting")
	add(rule.Overdue, fmt.Sprint(rule.Overdue, " of them overdue"))
	verdict := t.paint(green, "nothing found so far")
	switch {
	case rule.Breaches+f.Open[index] > 0:
		verdict = t.paint(red, "violated")
	case f.HasEnded:
		verdict = t.paint(green, "holds")
	}
	if counts == nil {
		return verdict
	}
	return verdict + styled(" ("+strings.Join(counts, ", ")+")")
}
