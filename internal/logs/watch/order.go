package watch

import (
	"context"
	"fmt"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/render"
)

// ordering is where the events stand between being read and being checked.
type ordering struct {
	sorter stream.Sorter
	// The greatest keys that have been read, and checked; or missing.
	latest, released decimal.Number
	arrived          time.Time  // when something was last read
	advanced         time.Time  // when that moved the latest key on
	releasedAt       live.Place // unless an earlier run did that
	heldSince        time.Time
	isAdvanced       bool
	isKeyTheClock    bool
}

// accept checks an event, or holds it back in case an earlier one is still to come.
func (w *Watch) accept(item stream.Item, needsSorting bool) {
	o := &w.order
	if stream.CompareKeys(item.Key, o.latest) > 0 {
		o.latest, o.isAdvanced = item.Key, true
	}
	if !needsSorting && w.Lateness.Sign() == 0 {
		w.observe(item)
		return
	}
	if item.Key.IsMissing() {
		item.Key = o.latest
	}
	if o.sorter.Len() == 0 {
		o.heldSince = time.Now()
	}
	o.sorter.Add(item)
}

func (w *Watch) noteArrival() {
	o := &w.order
	w.isDirty, o.arrived = true, time.Now()
	if o.isAdvanced {
		o.advanced, o.isAdvanced = o.arrived, false
	}
}

// clock returns the log's time: the latest that it has shown, which runs on with the wall's while it is silent.
func (w *Watch) clock(now time.Time) decimal.Number {
	return w.order.latest.Plus(timeSince(now, w.order.advanced))
}

// releaseHeld checks the events that no earlier one can still come before.
func (w *Watch) releaseHeld(now time.Time, isBusy bool) {
	// Without --lateness, rows that need sorting are sorted with those that came at about the same time.
	const quiet, longest = 200 * time.Millisecond, 5 * time.Second
	o := &w.order
	before := o.sorter.Len()
	switch {
	case before == 0 || o.latest.IsMissing() && w.Lateness.Sign() > 0:
	case w.Lateness.Sign() > 0 && (isBusy || w.isWhole()):
		o.sorter.Release(o.latest.Minus(w.Lateness), w.observe)
	case w.Lateness.Sign() > 0:
		o.sorter.Release(w.clock(now).Minus(w.Lateness), w.observe)
	case !isBusy && !w.isWhole() && (now.Sub(o.arrived) >= quiet || now.Sub(o.heldSince) >= longest):
		o.sorter.Release(decimal.NoNumber, w.observe)
	}
	w.isDirty = w.isDirty || o.sorter.Len() < before
}

func (w *Watch) noticeOverdue(now time.Time) {
	isByClock := w.Options.Sort == nil || w.order.isKeyTheClock
	if !w.order.latest.IsMissing() && isByClock && (w.Lateness.Sign() > 0 || w.order.sorter.Len() == 0) {
		w.monitor.NoticeOverdue(w.clock(now).Minus(w.Lateness))
	}
}

func (w *Watch) observe(item stream.Item) {
	if item.Extra != nil {
		for _, c := range item.Ended {
			// Only a cancelled replay fails.
			_ = w.monitor.End(context.Background(), c)
		}
	}
	o := &w.order
	isOrderedByKey := w.plan.Order.Clock == "" && item.Case.Key == ""
	isBehind := !item.Key.IsMissing() && stream.CompareKeys(item.Key, o.released) < 0
	if isOrderedByKey && isBehind {
		w.late(item.Event, o.released.Minus(item.Key))
		return
	}
	if !w.monitor.Observe(item.Event) {
		now, _ := w.monitor.Now(item.Case)
		w.late(item.Event, now.Minus(item.Time))
		return
	}
	if !isBehind && !item.Key.IsMissing() {
		o.released, o.isKeyTheClock, o.releasedAt = item.Key, item.Key == item.Time, item.Place
	}
	w.doubts.sample.See(item.Event)
}

// late reports an event that cannot be put in its place any more.
func (w *Watch) late(e *live.Event, by decimal.Number) {
	w.tally.Late++
	remedy := "If events may come out of order, say by how much with --lateness"
	if w.Lateness.Sign() > 0 {
		remedy = "It came later than --lateness allows"
	}
	other := "an event that has been checked"
	if at := w.order.releasedAt; at.Line > 0 && e.Case.Key == "" {
		other = w.placeOf(&live.Event{Place: at}, true)
	}
	const day = 24 * 60 * 60
	if by.Float() > day {
		remedy = "If the later time is the wrong one, mend it and start afresh, without the state"
	}
	message := fmt.Sprintf("The clock runs backwards: the %s at %s is %s earlier than %s, so it is left out. %s.",
		w.eventName(e), w.placeOf(e, true), render.Duration(by.Rat()), other, remedy)
	w.doubt(Notice{Kind: Late, Message: message, Place: e.Place, Event: new(w.monitor.Position(e))})
}

// timeSince returns seconds.
func timeSince(now, then time.Time) decimal.Number {
	return decimal.FromDigits(now.Sub(then).Nanoseconds(), 9)
}
