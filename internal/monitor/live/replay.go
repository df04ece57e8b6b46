package live

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// replay checks a rule that no summaries serve, by running the monitor of whole logs on all the events so far.
type replay struct {
	rule              int
	first, everywhere *logic.Formula
	triggers          []logic.Trigger
	compiler          monitor.Compiler
	spell             func(string) string // or nil
}

// replayProgress is what has been reported of one case.
type replayProgress struct {
	breached          map[int]bool // by position
	triggers, waiting int
}

func newReplay(index int, rule *logic.Formula) *replay {
	r := &replay{rule: index}
	r.first, r.everywhere = logic.Demands(rule)
	r.triggers = slices.DeleteFunc(logic.Triggers(rule), func(t logic.Trigger) bool { return t.Outer >= 0 })
	return r
}

func (m *Monitor) keepForReplay(c *caseState, e *Event) {
	c.events, m.behind[c] = append(c.events, e.Keep()), true
}

// IsReplayed reports whether a rule keeps all its events.
func (m *Monitor) IsReplayed(rule int) bool { return m.machines[rule] == nil }

// IsBehind reports whether some events wait for [Monitor.CatchUp].
func (m *Monitor) IsBehind() bool { return len(m.behind) > 0 }

// CatchUp checks the rules that keep all their events. Each time costs as much as all those events, so unless it is asked to be
// thorough, it leaves a long trace until that has grown by a share. The time for a stream then stays about linear.
func (m *Monitor) CatchUp(ctx context.Context, isThorough bool) error {
	const short, share = 200, 4
	behind := slices.SortedFunc(maps.Keys(m.behind), func(a, b *caseState) int {
		return cmp.Compare(a.events[len(a.events)-1].serial, b.events[len(b.events)-1].serial)
	})
	for _, c := range behind {
		if !isThorough && len(c.events) > short && share*(len(c.events)-c.replayed) < c.replayed {
			continue
		}
		if err := m.replayCase(ctx, c, false); err != nil {
			return err
		}
	}
	return nil
}

func (m *Monitor) replayCase(ctx context.Context, c *caseState, hasEnded bool) error {
	if m.replays == nil {
		return nil
	}
	table := tabular.FromTrace(m.Order, m.Trace(c.events))
	for n, r := range m.replays {
		run := replayRun{m, r, r.compiler.Monitor(ctx, r.respelled(table)), c.events, &c.progress[n], hasEnded}
		if err := run.check(); err != nil {
			return err
		}
	}
	c.replayed = len(c.events)
	delete(m.behind, c)
	return nil
}

// respelled returns a table that finds a text of the rule in any of its spellings.
func (r *replay) respelled(table *tabular.Table) *tabular.Table {
	respelled := *table
	respelled.NumberOf = func(text string) int32 {
		spellings := spellingsOf(text)
		if r.spell != nil {
			spellings = append(spellings, r.spell(text))
		}
		for _, spelling := range spellings {
			if number := table.NumberOf(spelling); number != tabular.Missing {
				return number
			}
		}
		return tabular.Missing
	}
	return &respelled
}

// replayRun is one check of one rule on one case.
type replayRun struct {
	owner *Monitor
	*replay
	whole    *monitor.Monitor
	events   []*Event
	progress *replayProgress
	hasEnded bool
}

func (r replayRun) check() error {
	triggers := 0
	for _, t := range r.triggers {
		count, _, err := r.whole.Firings(t)
		if err != nil {
			return err
		}
		triggers += count
	}
	ofFirst, err := r.scan(r.first, 0, 1)
	if err != nil {
		return err
	}
	ofOthers, err := r.scan(r.everywhere, 1, len(r.events))
	if err != nil {
		return err
	}
	counts := &r.owner.Counts[r.rule]
	counts.Triggers += triggers - r.progress.triggers
	counts.Waiting += ofFirst + ofOthers - r.progress.waiting
	r.progress.triggers, r.progress.waiting = triggers, ofFirst+ofOthers
	return nil
}

// scan reports the new violations of a demand at some positions, and counts those that later events may still mend.
func (r replayRun) scan(demand *logic.Formula, start, end int) (waiting int, err error) {
	truth, _ := r.whole.Truth(demand)
	possible, err := r.whole.Possible(demand)
	var explainer *monitor.Explainer
	for i := start; i < end && err == nil; i++ {
		switch {
		case truth.At(i) || r.progress.breached[i]:
			continue
		case possible.At(i) && !r.hasEnded:
			waiting++
			continue
		case explainer == nil:
			explainer = r.whole.Explainer(demand)
		}
		r.report(explainer, i, possible.At(i))
	}
	return waiting, err
}

func (r replayRun) report(explainer *monitor.Explainer, position int, isOpen bool) {
	finding := Finding{Rule: r.rule, Status: Open, Trigger: r.events[position]}
	eventAt := func(i int) *Event {
		if i < 0 || i >= len(r.events) {
			return nil
		}
		return r.events[i]
	}
	if failure, isKnown := explainer.Explain(position); isKnown {
		if failure.Started < 0 {
			failure.Started = position
		}
		finding.Certain = eventAt(failure.Certain)
		finding.Failure, finding.Story = &failure, condense(&failure, eventAt)
	}
	if !isOpen {
		if r.progress.breached == nil {
			r.progress.breached = map[int]bool{}
		}
		finding.Status, r.progress.breached[position] = Breach, true
		r.owner.Counts[r.rule].Breaches++
	}
	r.owner.report(finding)
}
