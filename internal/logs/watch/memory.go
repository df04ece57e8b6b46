package watch

import (
	"errors"
	"fmt"
	"runtime/metrics"

	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/prose"
	"github.com/fltl-lang/fltl/internal/render"
)

var errMemory = errors.New("the limit of memory is reached")

// liveHeap is what the last collection found in use, or 0 before the first.
func liveHeap() int { return runtimeFigure("/gc/heap/live:bytes") }

// ownMemory is all that the runtime holds of the system's.
func ownMemory() int {
	return runtimeFigure("/memory/classes/total:bytes") - runtimeFigure("/memory/classes/heap/released:bytes")
}

func runtimeFigure(name string) int {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int(sample[0].Value.Uint64())
}

// checkMemory stops at two thirds of the limit, as the collector and saving the state need the rest.
func (w *Watch) checkMemory() error {
	if w.Memory == 0 || 3*liveHeap() < 2*w.Memory {
		return nil
	}
	state := "To go on from here in a later run, give --state"
	if w.State != "" {
		state = "The state is saved in " + w.State + ", so a run with more goes on from here"
	}
	return fmt.Errorf("%w: --memory is %d MiB, and nothing may be forgotten. %s. %s", errMemory, w.Memory>>20, w.likeliestCause(), state)
}

func (w *Watch) likeliestCause() string {
	var growing []string
	most := 0
	for index, rule := range w.Rules {
		if live.NeedsOf(w.plan.Vocabulary, rule.Formula).IsUnbounded() {
			growing = append(growing, rule.Name)
		}
		if w.monitor.Counts[index].Waiting > w.monitor.Counts[most].Waiting {
			most = index
		}
	}
	waiting := w.monitor.Counts[most].Waiting
	switch held, cases := w.order.sorter.Len(), w.monitor.Cases(); {
	case w.wantsWholeLog():
		return "The whole log is held for the option `sort`; --lateness would hold only the last events"
	case held > max(waiting, cases, w.monitor.Len()):
		return fmt.Sprintf("%d events are held back to be put in order", held)
	case growing != nil:
		return "What grows without bound is " + render.List(growing)
	case cases > max(1, waiting):
		return fmt.Sprintf("There are %d cases", cases)
	case waiting > 0:
		return render.Code(w.Rules[most].Name) + " has " + prose.Count(waiting, "open obligation")
	}
	return "The rules remember their open ids, and the events in their windows"
}
