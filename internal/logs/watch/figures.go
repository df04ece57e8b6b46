package watch

import (
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// Figures are the counts of a watch at one moment. Those of events and rules include earlier runs with the same state.
type Figures struct {
	Tally
	Events, Held int
	Repeats      int // batches that were sent again
	Rules        []RuleFigures
	// Clock is the time of the last event that was checked, or missing.
	Clock decimal.Number
	// Behind is when the oldest event was read that a replayed rule has not seen, or zero.
	Behind time.Time
	Memory int
}

// RuleFigures are those of one rule.
type RuleFigures struct {
	live.Counts
	Name, Kind string
	IsReplayed bool
	IsChecked  bool
}

// Figures is safe for concurrent use.
func (w *Watch) Figures() *Figures { return w.figures.Load() }

func (w *Watch) publish() {
	f := &Figures{Tally: w.tally, Events: w.monitor.Len(), Held: w.order.sorter.Len(), Repeats: w.batches.repeats, Clock: w.order.released}
	f.Breaches, f.Open, f.Memory = slices.Clone(f.Breaches), slices.Clone(f.Open), ownMemory()
	if last := w.Figures(); last != nil && w.monitor.IsBehind() {
		f.Behind = last.Behind
		if f.Behind.IsZero() {
			f.Behind = time.Now()
		}
	}
	for index, rule := range w.Rules {
		figures := RuleFigures{Name: rule.Name, Kind: rule.Decl.Keyword.String(), IsReplayed: w.monitor.IsReplayed(index)}
		figures.IsChecked = !w.IsOptional[index] || w.doubts.lacking(rule.Formula) == ""
		if figures.IsChecked {
			figures.Counts = w.monitor.Counts[index]
		}
		f.Rules = append(f.Rules, figures)
	}
	w.figures.Store(f)
}

// Lag returns how far the last event that a rule has seen is behind the wall's clock. It is 0 before the first.
func (f *Figures) Lag(rule RuleFigures, now time.Time) time.Duration {
	if f.Clock.IsMissing() {
		return 0
	}
	const farthest = 1e9 // seconds, which a duration holds
	seconds := float64(now.UnixMilli())/1000 - f.Clock.Float()
	lag := time.Duration(min(max(0, seconds), farthest) * float64(time.Second))
	if rule.IsReplayed && !f.Behind.IsZero() {
		lag += now.Sub(f.Behind)
	}
	return lag
}
