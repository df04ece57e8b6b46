package watch

import (
	"errors"
	"io"
	"slices"
	"time"

	"github.com/fltl-lang/fltl/internal/logs/follow"
)

// A line of text may be followed by its stack trace, so it is whole only when the next record begins, or when nothing comes for a moment.

// grace is far longer than a program takes between the lines of one record.
const grace = 50 * time.Millisecond

// lookahead is what has been read from a source just to see that there is something.
type lookahead struct {
	bytes []byte
	err   error
	room  [512]byte
}

func (a *lookahead) read(source io.Reader, into []byte) (n int, err error) {
	if len(a.bytes) > 0 {
		n = copy(into, a.bytes)
		a.bytes = a.bytes[n:]
		return n, nil
	}
	if a.err != nil {
		err, a.err = a.err, nil
		return 0, err
	}
	return source.Read(into)
}

// finds reports whether the next read has something to return.
func (a *lookahead) finds(source io.Reader) bool {
	if len(a.bytes) == 0 && a.err == nil {
		n, err := source.Read(a.room[:])
		a.bytes = a.room[:n]
		if !errors.Is(err, follow.ErrDrained) {
			a.err = err
		}
	}
	return len(a.bytes) > 0 || a.err != nil
}

// isSilent pauses the coroutine until there are bytes, or none have come for a moment.
func (f *feed) isSilent() bool {
	f.isHolding = true
	defer func() { f.isHolding = false }()
	for !f.ahead.finds(f.source) {
		isFinished := f.w.isEnding || f.w.UntilEnd && f.file != nil
		if isFinished || time.Since(f.heard) >= grace || !f.yield() {
			return true
		}
	}
	return false
}

func (w *Watch) isHolding() bool {
	return slices.ContainsFunc(w.feeds, func(f *feed) bool { return f.isHolding })
}
