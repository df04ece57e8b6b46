package watch

import (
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
	for next := w.earliest(); next != nil; next = w.earliest() {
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
	return isBusy, w.removeEnded()
}

// fillFeeds reports whether any has new items. A file whose times may lack the year, say, waits for the end of the one before it.
func (w *Watch) fillFeeds() (hasNews bool) {
	var unfinished *feed
	for _, f := range w.oldestFirst {
		if unfinished != nil && !f.hasBegun && unfinished.isOlderThan(f) {
			continue
		}
		hasNews = f.fill() || hasNews
		if len(f.items) > 0 && f.reader.NeedsAnchor() {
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
