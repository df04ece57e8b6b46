package watch

import (
	"errors"
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/logs/audit"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

// Finding is news about an obligation, in words.
type Finding struct {
	live.Finding
	Rule        logs.Rule
	Position    logic.Position // of the trigger
	Explanation string
	// PresentFile has the trigger's line now, after any rotations. If no file has, it is the one that the line was read from.
	PresentFile string
	// CertainPlace words where it became a breach, and NamesFiles says that a line alone would not tell.
	CertainPlace string
	NamesFiles   bool
}

// Notice is anything else that there is to say.
type Notice struct {
	Kind    string // Note, Error, or that of a doubt
	Message string
	Rule    string // if it is about one
	live.Place
	Event *logic.Position // that was late
}

// The kinds of notice, beside the doubts of a finished log.
const (
	Note      = "note"
	Error     = "error" // a row that is left out
	Late      = "late"
	lostLines = "lost-lines"
	unread    = "unread"
)

// Tally counts what this run has reported.
type Tally struct {
	Breaches, Open []int // by rule
	// Events that were left out: as they came too late, had a fault, or were not recognised as events.
	Late, Rejected, Skipped int
	Doubts                  int
	HasEnded                bool // with its input
}

func (w *Watch) report(f live.Finding) {
	if w.doubts.isUnchecked(f.Rule) {
		return
	}
	switch f.Status {
	case live.Breach:
		w.tally.Breaches[f.Rule]++
	case live.Open:
		w.tally.Open[f.Rule]++
	case live.Overdue, live.Withdrawn:
		w.isDirty = true
	}
	namesFiles := w.namesFiles(f)
	placeOf := func(e *live.Event) string { return w.placeOf(e, namesFiles) }
	finding := Finding{Finding: f, Rule: w.Rules[f.Rule], Position: w.monitor.Position(f.Trigger), NamesFiles: namesFiles}
	finding.PresentFile, _ = w.presentFile(f.Trigger)
	finding.Explanation = audit.DescribeLive(w.monitor.Layout, f, placeOf)
	if f.Certain != nil {
		finding.CertainPlace = placeOf(f.Certain)
	}
	w.out.Finding(finding)
}

func (w *Watch) eventName(e *live.Event) string {
	if name := w.plan.Events[e.Name]; name != logic.Unnamed {
		return render.Code(name)
	}
	return "event"
}

func (w *Watch) note(format string, args ...any) {
	w.out.Notice(Notice{Kind: Note, Message: fmt.Sprintf(format, args...)})
}

func (w *Watch) doubt(n Notice) {
	w.tally.Doubts++
	w.out.Notice(n)
}

// reject reports a row that cannot be read.
func (w *Watch) reject(file string, err error) {
	w.tally.Rejected++
	n := Notice{Kind: Error, Message: fmt.Sprintf("%s: %s. It is left out.", file, strings.TrimSuffix(err.Error(), ".")), Place: live.Place{File: file}}
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog {
		n.Line = inLog.Line
	}
	w.out.Notice(n)
}

func cannotRead(name string, err error) error { return fmt.Errorf("cannot read %s: %w", name, err) }

// announce says which rules will need more and more memory, or time.
func (w *Watch) announce() {
	const mostExplained = 3 // more would bury the first findings
	var growing []Notice
	for _, rule := range w.Rules {
		needs := live.NeedsOf(w.plan.Vocabulary, rule.Formula)
		if needs.Scanned != nil {
			w.note("%s is slow where one key has thousands of events, as %s goes through them each time.",
				render.Code(rule.Name), render.Code(render.Excerpt(needs.Scanned)))
		}
		if needs.IsUnbounded() {
			message := fmt.Sprintf("The memory of %s grows without bound: it %s", render.Code(rule.Name), audit.Keeps(needs))
			growing = append(growing, Notice{Kind: Note, Message: message, Rule: rule.Name})
		}
	}
	if len(growing) > mostExplained {
		var others []string
		for _, notice := range growing[1:] {
			others = append(others, render.Code(notice.Rule))
		}
		growing = []Notice{growing[0], {Kind: Note, Message: "So does that of " + prose.Join(others) + "."}}
	}
	for _, notice := range growing {
		w.out.Notice(notice)
	}
	if w.Options.CaseColumns() != nil {
		w.note("Memory grows without bound with the cases, as any of them may go on. A rule that names the id needs no `case`.")
	}
}
