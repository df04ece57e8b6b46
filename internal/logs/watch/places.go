package watch

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// presentFile returns the file that has an event now. If that is gone, it returns the name that it had.
func (w *Watch) presentFile(e *live.Event) (name string, exists bool) {
	if e.Source <= 0 {
		return e.File, true
	}
	if title, exists := w.files.TitleOf(e.Source); exists {
		return title, true
	}
	return e.File, false
}

// namesFiles reports whether a line alone would not say which event of a finding is meant.
func (w *Watch) namesFiles(f live.Finding) bool {
	isElsewhere := func(e *live.Event) bool {
		name, exists := w.presentFile(e)
		return !exists || name != f.Trigger.File
	}
	isOneOfSeveral := w.plan.Options.OneOfSeveral && !isReceived(f.Trigger)
	return isOneOfSeveral || isElsewhere(f.Trigger) || f.Certain != nil && isElsewhere(f.Certain) || slices.ContainsFunc(f.Story, isElsewhere)
}

func (w *Watch) placeOf(e *live.Event, withFile bool) string {
	switch name, exists := w.presentFile(e); {
	case isReceived(e):
		return fmt.Sprint("record ", e.Line)
	case !exists:
		return fault.Place("an earlier "+name, e.Line)
	case withFile:
		return fault.Place(name, e.Line)
	}
	return fault.Place("", e.Line)
}
