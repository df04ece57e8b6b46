package watch

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"io"
	"iter"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/follow"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// feed reads one file or pipe. A format asks for bytes in the middle of a record, so it runs as a coroutine, which pauses when there are none.
type feed struct {
	w        *Watch
	name     string
	source   io.Reader
	file     *follow.File // or nil
	rotation textfile.Rotation
	reader   *stream.Reader // once it knows the format
	progress

	items  []stream.Item // that are read, and not yet taken
	room   []stream.Item
	resume func() (struct{}, bool)
	pause  func(struct{}) bool
	stop   func()

	isInterrupted       bool // it has paused though there may be more
	isHolding           bool // it has paused with a record that may go on in the next line
	ahead               lookahead
	isDrained           bool // it has paused as its source has no more for now
	resumed             time.Time
	rank                int // among the feeds
	hasEnded, isStopped bool
	err                 error // that ends the run
	hasHole             bool
	began, heard        time.Time // when its first and its last bytes came
	remarks             remarkCursor
}

// progress is what it takes to read a file again, and pass over what has been checked.
type progress struct {
	records  int // that have been taken
	anchor   timeline.Anchor
	hasBegun bool // so that the anchor is set
}

// itemsAtOnce makes switching to the coroutine cheap, and keeps the events in the cache.
const itemsAtOnce = 512

func (w *Watch) newFeed(ctx context.Context, source io.Reader, file *follow.File, name string) *feed {
	f := &feed{w: w, name: name, source: source, file: file, rotation: textfile.RotationOf(name)}
	if file != nil {
		f.progress, f.rotation = w.progress[file.ID], file.Rotation()
		delete(w.progress, file.ID)
	}
	// After a signal, the reader is stopped and not cancelled, so that it reports nothing.
	ctx = context.WithoutCancel(ctx)
	f.resume, f.stop = iter.Pull(func(pause func(struct{}) bool) {
		f.pause = pause
		f.err = f.readAll(ctx)
	})
	return f
}

var errStopped = errors.New("the run has ended")

// Read pauses the coroutine until there are bytes.
func (f *feed) Read(into []byte) (int, error) {
	// Rows that were checked by an earlier run, or are filtered out, give no items, and must not keep all else waiting.
	f.isInterrupted = time.Since(f.resumed) > lull
	if f.isInterrupted && !f.yield() {
		return 0, errStopped
	}
	f.isInterrupted = false
	for {
		n, err := f.ahead.read(f.source, into)
		if f.began.IsZero() && f.file != nil {
			n = f.withoutHole(into[:n])
		}
		switch {
		case n == 0 && err == nil:
		case n > 0:
			f.heard = time.Now()
			f.began = cmp.Or(f.began, f.heard)
			return n, err
		case !errors.Is(err, follow.ErrDrained):
			return n, err
		case f.file != nil && f.w.UntilEnd && (f.w.State == "" || f.mayEndNow()):
			return 0, io.EOF
		case !f.awaitBytes():
			return 0, errStopped
		}
	}
}

// yield pauses the coroutine, and reports whether to go on.
func (f *feed) yield() bool {
	f.isStopped = !f.pause(struct{}{})
	return !f.isStopped
}

// awaitBytes yields with all bytes used that can be.
func (f *feed) awaitBytes() bool {
	f.isDrained = true
	defer func() { f.isDrained = false }()
	return f.yield()
}

// withoutHole takes the zeros off the start of a file. They are left by a writer that keeps its offset when the file is truncated.
func (f *feed) withoutHole(start []byte) (length int) {
	const shortestHole = 4 // text in a wide encoding begins with fewer
	rest := bytes.TrimLeft(start, "\x00")
	if !f.hasHole && len(start)-len(rest) < shortestHole {
		return len(start)
	}
	f.hasHole = true
	return copy(start, rest)
}

// mayEndNow is false of a file that the next run will go on with, unless it is a document that only its end makes whole.
func (f *feed) mayEndNow() bool {
	isCut := f.file.EndsMidLine || f.reader != nil && f.reader.IsMidRecord()
	return f.file.IsSuperseded() || !isCut || f.reader != nil && !f.reader.Format.IsByLine()
}

// isAwaited reports whether a run that ends with its input has more to get from it.
func (f *feed) isAwaited() bool { return len(f.items) > 0 || !f.hasEnded && f.file == nil }

func (f *feed) readAll(ctx context.Context) error {
	reader, err := stream.Open(ctx, f, f.w.plan, f.origin())
	if err != nil {
		return f.ending(err)
	}
	defer reader.Close()
	f.reader = reader
	f.w.notice(reader)
	for skipped := f.records; ; {
		item, err := reader.Next()
		switch {
		case err == nil && item.Record > skipped:
			f.items = append(f.items, item)
		case err == nil:
			// An earlier run has checked it, and said all there is to say.
			reader.Recycle()
			reader.Remarks.Skipped, reader.Remarks.Doubts = fault.Skipped{}, nil
		case !f.goesOnAfter(err, reader.Records < skipped):
			return f.ending(err)
		}
		if len(f.items) == itemsAtOnce && !f.yield() {
			return nil
		}
	}
}

func (f *feed) origin() stream.Origin {
	stem := f.rotation.Stem
	if f.w.headers[stem] == nil {
		f.w.headers[stem] = &format.TableHeader{}
	}
	origin := stream.Origin{Name: f.name, Header: f.w.headers[stem], ID: -f.w.monitor.Len(), Anchor: f.anchorNow, IsSilent: f.isSilent}
	if f.file != nil {
		origin.ID = f.file.ID
	}
	return origin
}

// anchorNow is asked at the file's first event. A later run gets the same answer.
func (f *feed) anchorNow() timeline.Anchor {
	if !f.hasBegun {
		f.anchor, f.hasBegun = f.w.plan.Anchor, true
	}
	return f.anchor
}

// goesOnAfter reports a row that cannot be read, and passes over it. A fault before any event is likelier one of the options, and one in a
// finished log can be mended, so those end the run.
func (f *feed) goesOnAfter(err error, wasReported bool) bool {
	isFirst := f.w.monitor.Len()+f.w.order.sorter.Len()+len(f.items) == 0
	if f.isStopped || isFirst || f.w.isWhole() && f.w.State == "" || !f.reader.Resume(err) {
		return false
	}
	if !wasReported {
		f.w.reject(f.name, err)
	}
	return true
}

// ending returns nil for the end of a file that is no fault of the run.
func (f *feed) ending(err error) error {
	isRotated := f.file != nil && f.file.IsSuperseded()
	isArchive := f.file != nil && f.file.IsPacked()
	inLog, isInLog := errors.AsType[*fault.Error](err)
	switch {
	case f.isStopped, errors.Is(err, io.EOF), errors.Is(err, fault.ErrNoEvents):
		return nil
	case isInLog && inLog.IsAtEnd && (isRotated || f.w.State != ""):
		return nil
	case (isRotated || isArchive && !f.w.isWhole()) && (!isInLog || !inLog.NeedsOption):
		f.w.reject(f.name, err)
		return nil
	}
	return &fault.FileError{Name: f.name, Err: err}
}

// fill reads on if it has no items, and reports whether it now has some.
func (f *feed) fill() bool {
	if len(f.items) > 0 || f.hasEnded {
		return false
	}
	if f.reader != nil {
		f.w.monitor.Detach()
		f.reader.Recycle()
	}
	f.items, f.resumed = f.room[:0], time.Now()
	_, isPaused := f.resume()
	f.room, f.hasEnded = f.items, !isPaused
	if f.heard != f.remarks.collected || f.hasEnded || len(f.items) > 0 {
		f.w.doubts.collect(f)
	}
	f.w.doubts.noticeWaiting(f, false)
	return len(f.items) > 0
}

func (f *feed) take() stream.Item {
	item := f.items[0]
	f.items, f.records = f.items[1:], item.Record
	return item
}
