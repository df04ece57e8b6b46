package watch

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/follow"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/render"
)

// ordering is where the events stand between being read and being checked.
type ordering struct {
	sorter stream.Sorter
	// The greatest keys that have been read, and checked; or missing.
	latest, released decimal.Number
	arrived          time.Time // when something was last read
	advanced         time.Time // when that moved the latest key on
	heldSince        time.Time
	isAdvanced       bool
	isKeyTheClock    bool
}

// readFeeds checks what the files and pipes have now, but only for a moment. It reports whether there may be more.
func (w *Watch) readFeeds(ctx context.Context) (isBusy bool, err error) {
	w.files.Refresh()
	// One file's line may have been written after another was found drained, so all are asked until none has news.
	for hasNews := true; hasNews; {
		hasNews = false
		for _, f := range w.feeds {
			hasNews = f.fill() && len(w.feeds) > 1 || hasNews
		}
		hasNews = w.addFeeds(ctx) || hasNews
	}
	for next := w.earliest(); next != nil; next = w.earliest() {
		isBusy = true
		w.accept(next.take(), next.reader.NeedsSorting())
		if len(next.items) == 0 {
			break
		}
	}
	if isBusy {
		w.noteArrival()
	}
	if w.Lateness.Sign() > 0 && w.order.sorter.Len() > 0 && w.order.latest.IsMissing() {
		return false, errors.New("--lateness needs times to order the events by: declare a clock, or name their column with the option `sort`")
	}
	return isBusy, w.removeEnded()
}

// addFeeds gives each file its feed, in the files' order. It reports whether that has changed anything.
func (w *Watch) addFeeds(ctx context.Context) bool {
	for _, doubt := range w.files.Doubts {
		w.doubt(Notice{Kind: lostLines, Message: doubt})
	}
	w.files.Doubts = nil
	files := w.files.Files()
	pipes := slices.IndexFunc(w.feeds, func(f *feed) bool { return f.file != nil })
	if pipes < 0 {
		pipes = len(w.feeds)
	}
	if slices.EqualFunc(w.feeds[pipes:], files, func(f *feed, file *follow.File) bool { return f.file == file }) {
		return false
	}
	known := map[*follow.File]*feed{}
	for _, f := range w.feeds[pipes:] {
		known[f.file] = f
	}
	w.feeds, w.isDirty = w.feeds[:pipes], true
	for _, file := range files {
		if known[file] == nil {
			known[file] = w.newFeed(ctx, file, file, file.FirstName)
		}
		w.feeds = append(w.feeds, known[file])
	}
	return true
}

// removeEnded returns the error of a feed, once the events before that have been checked.
func (w *Watch) removeEnded() (err error) {
	w.feeds = slices.DeleteFunc(w.feeds, func(f *feed) bool {
		switch {
		case !f.hasEnded || len(f.items) > 0:
			return false
		case f.err != nil:
			err = errors.Join(err, f.err)
			return false
		case f.file != nil && w.UntilEnd && !f.file.IsSuperseded():
			// The next run goes on with it.
			return false
		case f.file != nil:
			f.file.Close()
		}
		return true
	})
	return err
}

// earliest returns the feed whose next event comes first, or nil if none has one, or if one that has none must be waited for.
func (w *Watch) earliest() (first *feed) {
	for _, f := range w.feeds {
		switch {
		case len(f.items) == 0 && (f.err != nil || w.UntilEnd && f.isAwaited()):
			return nil
		case len(f.items) > 0 && (first == nil || f.precedes(first)):
			first = f
		}
	}
	return first
}

// precedes breaks a tie for the feed that was given first, unless the two are files of one rotated log.
func (f *feed) precedes(earlier *feed) bool {
	order := stream.Compare(&f.items[0], &earlier.items[0])
	return order < 0 || order == 0 && !f.items[0].Key.IsMissing() && f.isOlderThan(earlier)
}

func (f *feed) isOlderThan(other *feed) bool {
	return f.file != nil && other.file != nil && f.file.Rotation().IsBefore(other.file.Rotation())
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
		o.released, o.isKeyTheClock = item.Key, item.Key == item.Time
	}
	w.doubts.see(item.Event)
}

// late reports an event that cannot be put in its place any more.
func (w *Watch) late(e *live.Event, by decimal.Number) {
	w.tally.Late++
	remedy := "If events may come out of order, say by how much with --lateness"
	if w.Lateness.Sign() > 0 {
		remedy = "It came later than --lateness allows"
	}
	message := fmt.Sprintf("The clock runs backwards: the %s at %s is %s earlier than one that has been checked, so it is left out. %s.",
		w.eventName(e), w.placeOf(e, true), render.Duration(by.Rat()), remedy)
	w.doubt(Notice{Kind: Late, Message: message, Place: e.Place, Event: new(w.monitor.Position(e))})
}

// itemAt returns an event of a finished log.
func itemAt(layout *live.Layout, log *eventlog.Log, i int, cases []int32, onlyFile string) stream.Item {
	e := layout.NewEvent(int(log.Events[i]))
	e.Place = live.Place{File: log.File(i), Line: log.Line(i)}
	if e.File == "" {
		e.File = onlyFile
	}
	for _, attribute := range layout.Order.Attributes {
		if numbers := log.Numbers[attribute.Name]; numbers != nil {
			e.SetNumber(layout.Index(attribute.Name), numbers.Number(i))
		} else if text, isGiven := log.Value(attribute.Name, i); isGiven {
			e.Texts[layout.Index(attribute.Name)] = text
		}
	}
	for _, flag := range log.FlagsAt(i, layout.Flags) {
		e.Texts[layout.Index(flag)] = live.FlagSet
	}
	if cases != nil {
		e.Case = live.Case{Key: fmt.Sprint(cases[i]), Name: log.Cases[cases[i]].Name}
	}
	return stream.Item{Event: e, Key: decimal.NoNumber}
}
