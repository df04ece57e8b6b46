package watch

import (
	"context"
	"fmt"
	"maps"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/logs/template"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/render"
)

// doubts finds the reasons why a stream may not earn its pass.
type doubts struct {
	w          *Watch
	sample     *audit.Sample
	reviewed   int // of the sample
	reviewedAt time.Time
	said       map[string]bool
	undeclared []fault.Occurrence
	usage      *template.Usage // of the readers that have ended, if there are templates

	shown     map[string]bool // the attributes and flags that some file has
	lastFault error           // why the last file had no events
}

// These bound its memory.
const mostUndeclared, mostSaid = 1000, 10_000

func (d *doubts) init(w *Watch) {
	*d = doubts{w: w, sample: audit.NewSample(w.monitor.Layout), said: map[string]bool{}, shown: map[string]bool{}, reviewedAt: time.Now()}
	if w.Options.Templates != nil {
		d.usage = template.NewUsage(w.Options.Templates)
	}
	w.tally.Breaches, w.tally.Open = make([]int, len(w.Rules)), make([]int, len(w.Rules))
}

// isNew lets each thing be said once.
func (d *doubts) isNew(parts ...any) bool {
	key := fmt.Sprintln(parts...)
	if len(d.said) == mostSaid {
		clear(d.said)
	}
	isNew := !d.said[key]
	d.said[key] = true
	return isNew
}

func (d *doubts) reviewIfDue(ctx context.Context, now time.Time) {
	const interval = time.Second
	if now.Sub(d.reviewedAt) >= interval && d.reviewed < len(d.sample.Events) {
		d.review(ctx, false)
	}
}

// review leaves to the end of the input what only that can show.
func (d *doubts) review(ctx context.Context, hasEnded bool) {
	w := d.w
	d.reviewed, d.reviewedAt = len(d.sample.Events), time.Now()
	var undeclared []fault.Occurrence
	if hasEnded {
		undeclared = d.undeclared
	}
	d.compareCases()
	d.sample.Usage = d.presentUsage()
	for rule, doubts := range d.sample.Doubts(ctx, w.Formulas(), undeclared, func(e *live.Event) string { return w.placeOf(e, true) }) {
		isViolated := w.monitor.Counts[rule].Breaches+w.tally.Open[rule] > 0
		if hasEnded && w.monitor.NeverFired(rule) && !isViolated {
			doubts = append(doubts, audit.NeverFired(logic.Triggers(w.Rules[rule].Formula)[0]))
		}
		for _, doubt := range doubts {
			if !d.isUnchecked(rule) && d.isNew(rule, doubt.Message) {
				w.doubt(Notice{Kind: doubt.Kind, Message: doubt.Message, Rule: w.Rules[rule].Name})
			}
		}
	}
}

// retire keeps what the templates of a reader have met, which may be nil, but not its messages.
func (d *doubts) retire(usage *template.Usage, file string) {
	if usage != nil {
		d.usage.Add(usage, file)
		d.usage.Unfit.Messages, d.usage.Columns = nil, nil
	}
}

func (d *doubts) presentUsage() *template.Usage {
	if d.usage == nil {
		return nil
	}
	all := template.NewUsage(d.usage.Templates)
	all.Add(d.usage, "")
	for _, f := range d.w.feeds {
		if f.reader != nil && !f.hasEnded {
			all.Add(f.reader.Usage, f.name)
		}
	}
	return all
}

// compareCases looks for one case that has become two, as its value is spelt in two ways.
func (d *doubts) compareCases() {
	var names value.Texts
	var firsts []*live.Event // by name
	for _, e := range d.sample.Events {
		if e.Case.Key != "" && int(names.Number([]byte(e.Case.Name))) == len(firsts) {
			firsts = append(firsts, e)
		}
	}
	twins, earlier := names.Twins(), map[int32]*live.Event{}
	for number, e := range firsts {
		group, hasTwin := twins[int32(number)]
		if hasTwin && earlier[group] != nil && d.isNew("twin cases") {
			message := fmt.Sprintf("The case %s at %s is not the same as %s. If they are one, write the column in one form, or read it with `lower`.",
				value.Quote(e.Case.Name), d.w.placeOf(e, true), value.Quote(earlier[group].Case.Name))
			d.w.doubt(Notice{Kind: fault.OddValue, Message: message, Place: e.Place})
		}
		if hasTwin {
			earlier[group] = e
		}
	}
}

// concerns reports whether some rule reads an attribute, or the doubt is about none.
func (d *doubts) concerns(attribute string) bool {
	return attribute == "" || logic.NamesRead(d.w.plan.Order, logic.And(d.w.Formulas()...))[attribute]
}

// takeFrom passes on what reading a finished log has brought up.
func (d *doubts) takeFrom(log *eventlog.Log) {
	for _, doubt := range audit.ReadingDoubts(log, logic.And(d.w.Formulas()...)) {
		d.w.doubt(Notice{Kind: doubt.Kind, Message: doubt.Message, Place: live.Place{File: doubt.File, Line: doubt.Line}})
	}
	for _, note := range log.Notes {
		d.w.note("%s", note)
	}
	for name := range logic.NamesRead(log.Order, logic.And(d.w.Formulas()...)) {
		d.shown[name] = log.Lacks(name) == ""
	}
	d.undeclared = log.Undeclared
	d.retire(log.Usage, "")
}

// lacking returns the first attribute or flag that some formulas read and no file has had, or nothing.
func (d *doubts) lacking(formulas ...*logic.Formula) string {
	for _, name := range slices.Sorted(maps.Keys(logic.NamesRead(d.w.plan.Order, logic.And(formulas...)))) {
		if !d.shown[name] {
			return name
		}
	}
	return ""
}

// isUnchecked reports whether an imported rule is left out so far, and says so the first time.
func (d *doubts) isUnchecked(rule int) bool {
	if !d.w.IsOptional[rule] {
		return false
	}
	name := d.lacking(d.w.Rules[rule].Formula)
	if name != "" && d.isNew("unchecked", rule) {
		d.w.note("Not checked: the imported %s, as the log has had no column %s.", render.Code(d.w.Rules[rule].Name), render.Code(name))
	}
	return name != ""
}

// checkEnd returns the faults of a finished log that only its end shows. A log that goes on in a later run has none.
func (w *Watch) checkEnd() error {
	switch name := w.doubts.lacking(w.Required...); {
	case w.State != "" && w.monitor.Len() == 0:
		w.doubt(Notice{Kind: "never-fired", Message: "The log has no events yet, so no rule was put to the test."})
	case w.State != "" && name != "":
		w.doubt(Notice{Kind: "missing-value", Message: "No row that this run has read has " + render.Code(name) + ", which a rule needs."})
	case w.monitor.Len() == 0 && w.doubts.lastFault != nil:
		return w.doubts.lastFault
	case w.monitor.Len() == 0:
		return fault.ErrNoEvents
	case name != "":
		return fault.At(0, "no file has a column %s; name another with the option `map`", value.Quote(name))
	}
	return nil
}

// notice takes a reader that has found its format.
func (w *Watch) notice(r *stream.Reader) {
	if r.Format.Canonical != nil {
		w.monitor.Respell(r.Format.Canonical)
	}
}
