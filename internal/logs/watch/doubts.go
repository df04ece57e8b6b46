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
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// doubts finds the reasons why a stream may not earn its pass. It holds the rules against a sample: the first events, and after those the
// first of each *shape*, which is an event's name and the values that it lacks.
type doubts struct {
	w          *Watch
	sample     []*live.Event
	shapes     []map[uint64]bool // by event
	lastShapes []uint64          // plus one
	reviewed   int               // of the sample
	reviewedAt time.Time
	said       map[string]bool
	undeclared []fault.Occurrence

	shown     map[string]bool // the attributes and flags that some file has
	lastFault error           // why the last file had no events
}

// These bound the time of a review, and its memory.
const firstEvents, mostSampled, mostUndeclared, mostSaid = 500, 1500, 1000, 10_000

func (d *doubts) init(w *Watch) {
	*d = doubts{w: w, said: map[string]bool{}, shown: map[string]bool{}, reviewedAt: time.Now()}
	d.shapes, d.lastShapes = make([]map[uint64]bool, len(w.plan.Events)), make([]uint64, len(w.plan.Events))
	w.tally.Breaches, w.tally.Open = make([]int, len(w.Rules)), make([]int, len(w.Rules))
}

func (d *doubts) see(e *live.Event) {
	const prime = 1099511628211
	shape := uint64(0)
	for i, text := range e.Texts {
		if text == "" {
			shape = shape*prime + uint64(i) + 1
		}
	}
	for i := range e.Numbers {
		if e.Numbers[i].IsMissing() {
			shape = shape*prime + uint64(len(e.Texts)+i) + 1
		}
	}
	if len(d.sample) >= firstEvents && (d.lastShapes[e.Name] == shape+1 || len(d.sample) == mostSampled || d.shapes[e.Name][shape]) {
		return
	}
	if d.shapes[e.Name] == nil {
		d.shapes[e.Name] = map[uint64]bool{}
	}
	d.sample, d.shapes[e.Name][shape], d.lastShapes[e.Name] = append(d.sample, e.Keep()), true, shape+1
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
	if now.Sub(d.reviewedAt) >= interval && d.reviewed < len(d.sample) {
		d.review(ctx, false)
	}
}

// review leaves to the end of the input what only that can show.
func (d *doubts) review(ctx context.Context, hasEnded bool) {
	w := d.w
	d.reviewed, d.reviewedAt = len(d.sample), time.Now()
	if len(d.sample) == 0 {
		return
	}
	log := audit.Excerpt(w.monitor.Layout, d.sample, func(e *live.Event) string { return w.placeOf(e, true) })
	if hasEnded {
		log.Undeclared = d.undeclared
	}
	for rule, doubts := range audit.SampleDoubts(ctx, log, w.Formulas()) {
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

// remarkCursor is how much of what a reader has to say has been passed on.
type remarkCursor struct {
	notes, undeclared int
	isWaitingSaid     bool
}

// collect passes on what reading a feed has brought up.
func (d *doubts) collect(f *feed) {
	const patience = 2 * time.Second
	if f.reader == nil {
		if !f.hasEnded && !f.began.IsZero() && time.Since(f.began) > patience && !f.remarks.isWaitingSaid {
			f.remarks.isWaitingSaid = true
			d.w.note("Nothing in %s can be read yet: it has no header with the columns that the rules need, nor a line that names its own values.", f.name)
		}
		return
	}
	d.collectFrom(f.reader, &f.remarks, func(line int) string { return fault.Place(f.name, line) })
	switch isCut := f.file != nil && f.file.EndsMidLine && f.reader.Format.IsByLine(); {
	case f.hasEnded && f.reader.Records == 0 || f.hasEnded && len(f.items)+f.records == 0:
		d.lastFault = &fault.FileError{Name: f.name, Err: f.reader.WhyEmpty()}
	case isCut && f.hasEnded && f.file.IsSuperseded():
		d.w.doubt(Notice{Kind: lostLines, Message: f.name + " was rotated away in the middle of a line, which is read as it stands."})
	}
}

func (d *doubts) collectFrom(r *stream.Reader, cursor *remarkCursor, placeOf func(line int) string) {
	w, remarks := d.w, r.Remarks
	if skipped := remarks.Skipped; skipped.Count > 0 {
		message := fmt.Sprintf("Left out: %s that may hold events. The first is %s, which %s. Mend or remove such lines.",
			prose.Count(skipped.Count, "line"), placeOf(skipped.Line), skipped.Reason)
		w.tally.Skipped += skipped.Count
		w.doubt(Notice{Kind: "skipped-rows", Message: message, Place: live.Place{File: r.Name, Line: skipped.Line}})
	}
	for _, doubt := range remarks.Doubts {
		if d.concerns(doubt.Attribute) && d.isNew(doubt.Text) {
			message := fmt.Sprintf("At %s, %s.", placeOf(doubt.Line), doubt.Text)
			w.doubt(Notice{Kind: doubt.Kind, Message: message, Place: live.Place{File: r.Name, Line: doubt.Line}})
		}
	}
	remarks.Skipped, remarks.Doubts = fault.Skipped{}, nil
	for _, note := range remarks.Notes[cursor.notes:] {
		if d.isNew(note) {
			w.note("%s: %s", r.Name, note)
		}
	}
	for _, occurrence := range r.Undeclared[cursor.undeclared:] {
		if len(d.undeclared) < mostUndeclared && d.isNew("undeclared", occurrence.Text) {
			occurrence.File = r.Name
			d.undeclared = append(d.undeclared, occurrence)
		}
	}
	cursor.notes, cursor.undeclared = len(remarks.Notes), len(r.Undeclared)
	for name := range r.Shown {
		d.shown[name] = true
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
	for _, f := range w.feeds {
		if f.file != nil && !f.hasEnded {
			w.doubt(Notice{Kind: lostLines, Message: "The last line of " + f.name + " has no line end, so it is left for the next run."})
		}
	}
	switch name := w.doubts.lacking(w.Required...); {
	case w.State != "":
		return nil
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
