package watch

import (
	"container/heap"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/follow"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// readFeeds checks what the files and pipes have now, but only for a moment. It reports whether there may be more.
func (w *Watch) readFeeds(ctx context.Context) (isBusy bool, err error) {
	w.files.Refresh()
	// One file's line may have been written after another was found drained, so all are asked until none has news.
	for hasNews := true; hasNews; {
		hasNews = w.fillFeeds() && len(w.feeds) > 1
		hasNews = w.addFeeds(ctx) || hasNews
	}
	for ready := w.readyFeeds(); len(ready) > 0; heap.Fix(&ready, 0) {
		next := ready[0]
		isBusy = true
		if next.records == 0 {
			w.doubtNames(next, next.items[0])
		}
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
	isInterrupted := func(f *feed) bool { return f.isInterrupted }
	return isBusy || slices.ContainsFunc(w.feeds, isInterrupted), w.removeEnded()
}

// fillFeeds reports whether any has new items. A file whose times may lack the year, say, waits for the end of the one before it.
func (w *Watch) fillFeeds() (hasNews bool) {
	var unfinished *feed
	for _, f := range w.oldestFirst {
		if unfinished != nil && !f.hasBegun && unfinished.isOlderThan(f) {
			continue
		}
		hasNews = f.fill() || hasNews
		if (len(f.items) > 0 || f.isInterrupted) && (f.reader == nil || f.reader.NeedsAnchor()) {
			unfinished = f
		}
	}
	return hasNews
}

// addFeeds gives each file its feed, in the files' order. It reports whether that has changed anything.
func (w *Watch) addFeeds(ctx context.Context) bool {
	for _, doubt := range w.files.Doubts {
		w.doubt(Notice{Kind: lostLines, Message: doubt})
	}
	for _, note := range w.files.Notes {
		w.note("%s", note)
	}
	w.files.Doubts, w.files.Notes = nil, nil
	files := w.files.Files()
	pipes := slices.IndexFunc(w.feeds, func(f *feed) bool { return f.file != nil })
	if pipes < 0 {
		pipes = len(w.feeds)
	}
	isFeedOf := func(f *feed, file *follow.File) bool { return f.file == file }
	if slices.EqualFunc(w.feeds[pipes:], files, isFeedOf) && len(w.oldestFirst) == len(w.feeds) {
		return false
	}
	known := map[*follow.File]*feed{}
	for _, f := range w.feeds[pipes:] {
		known[f.file] = f
	}
	w.feeds, w.isDirty = w.feeds[:pipes], true
	for _, file := range files {
		if known[file] == nil {
			known[file] = w.newFeed(ctx, file, file, file.Title)
		}
		w.feeds = append(w.feeds, known[file])
	}
	w.oldestFirst = slices.SortedStableFunc(slices.Values(w.feeds), func(a, b *feed) int { return a.presentName().Compare(b.presentName()) })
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

// byNextEvent is a heap of feeds that have items.
type byNextEvent []*feed

// readyFeeds returns none while one that has no item must be waited for.
func (w *Watch) readyFeeds() (ready byNextEvent) {
	for rank, f := range w.feeds {
		switch {
		case len(f.items) == 0 && (f.err != nil || f.isInterrupted || f.isHolding || w.UntilEnd && f.isAwaited()):
			return nil
		case len(f.items) > 0:
			f.rank, ready = rank, append(ready, f)
		}
	}
	heap.Init(&ready)
	return ready
}

func (h byNextEvent) Len() int      { return len(h) }
func (h byNextEvent) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *byNextEvent) Push(f any)   { *h = append(*h, f.(*feed)) }

func (h *byNextEvent) Pop() (last any) {
	last, *h = (*h)[len(*h)-1], (*h)[:len(*h)-1]
	return last
}

// Less breaks a tie for the feed that was given first, unless the two are files of one rotated log and have times.
func (h byNextEvent) Less(i, j int) bool {
	a, b := h[i], h[j]
	switch order := stream.Compare(&a.items[0], &b.items[0]); {
	case order != 0:
		return order < 0
	case !a.items[0].Key.IsMissing() && a.isOlderThan(b) != b.isOlderThan(a):
		return a.isOlderThan(b)
	}
	return a.rank < b.rank
}

func (f *feed) isOlderThan(other *feed) bool {
	return f.presentName().IsBefore(other.presentName())
}

func (f *feed) presentName() textfile.Rotation {
	if f.file == nil {
		return f.rotation
	}
	return f.file.Rotation()
}

// doubtNames looks for a file that is named as the newer of a rotated log, and begins well before the older one ends.
func (w *Watch) doubtNames(newer *feed, first stream.Item) {
	const overlap = 60 // seconds, for a writer that is slow to switch
	for _, older := range w.feeds {
		if len(older.items) == 0 || first.Key.IsMissing() || !older.isOlderThan(newer) || newer.reader.NeedsSorting() {
			continue
		}
		isRotated := slices.ContainsFunc(w.feeds, func(f *feed) bool { return f.file != nil && f.file.Name == older.presentName().Stem })
		if isRotated && stream.CompareKeys(older.items[len(older.items)-1].Key, first.Key.Plus(decimal.FromSeconds(overlap, 0))) > 0 {
			message := fmt.Sprintf("%s begins before the older %s ends, and their events are merged by time. "+
				"If the clocks went back in between, name the log's zone with the option `zone`.", newer.name, older.name)
			w.doubt(Notice{Kind: fault.TimeOrder, Message: message, Place: first.Place})
			return
		}
	}
}
