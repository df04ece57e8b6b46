package audit

import (
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/render"
)

// excerpt makes a log of some events of a stream.
func excerpt(layout *live.Layout, events []*live.Event, placeOf func(*live.Event) string) *eventlog.Log {
	return eventlog.Excerpt(layout.Order, layout.Trace(events), func(position int) string { return placeOf(events[position]) })
}

// DescribeLive tells the story of a finding of the live monitor, as far as it is known.
func DescribeLive(layout *live.Layout, f live.Finding, placeOf func(*live.Event) string) string {
	events := f.Story
	if f.Failure == nil {
		events = []*live.Event{f.Trigger}
	}
	narrator := ForLog(excerpt(layout, events, placeOf))
	if f.Status == live.Withdrawn {
		return "What the " + narrator.Event(0) + " waited for was in time after all."
	}
	return narrator.Describe(Violation{Open: f.Status == live.Open, Failure: f.Failure})
}

// Keeps says what a rule has to remember of a stream, as the rest of a sentence that begins with "it".
func Keeps(needs live.Needs) string {
	if needs.Growth == live.Fixed {
		return "keeps a fixed amount, however long the log."
	}
	part := render.Code(render.Excerpt(needs.Part))
	switch needs.Growth {
	case live.Window:
		return "keeps what lies within the window of " + part + "."
	case live.OpenIDs:
		return "keeps the open ids: what " + part + " has begun and not yet ended."
	case live.AllIDs:
		return "keeps something for all ids ever seen, because of " + part + ". " + giveABound
	default:
		return "keeps the whole log, " + whyTheWholeLog(needs.Reason, part)
	}
}

const giveABound = "A bound in time would limit that."

func whyTheWholeLog(reason live.Reason, part string) string {
	const replayed = " It is checked anew as events come, so its breaches may be reported a little later."
	return map[live.Reason]string{
		live.EachCompared:    "as far as " + part + " has to compare with it. " + giveABound,
		live.NeverEnds:       "as far as it has triggers: nothing ever fulfils " + part + ". " + giveABound,
		live.FutureInThePast: "because " + part + " looks back at events, and from those ahead." + replayed,
		live.NestedNames:     "because a part of " + part + " looks back again for a value that is not its key." + replayed,
		live.TooIntricate:    "because it has too many parts to be summarised." + replayed,
	}[reason]
}
