package format

import (
	"bytes"

	"github.com/fltl-lang/fltl/internal/bug"
)

// headerLines gives each line with its header read. For a long, finished log it does that on another goroutine, ahead of the records,
// which saves a quarter of the time or more. The lines and readHeader are then that goroutine's.
type headerLines struct {
	lines lines
	// readHeader reports whether the text of an entry has one, and if so fills in the rest.
	readHeader func(*entry) bool

	full, empty chan *entryBatch // nil unless the goroutine runs
	batch       *entryBatch
	taken       int // of that
}

// entryBatch is lines in a row, and the error after them, if any.
type entryBatch struct {
	entries []*entry
	length  int
	err     error
}

const (
	// linesBeforeAhead spares a short log the goroutine.
	linesBeforeAhead = 2000
	// A batch is large enough to make handing it over cheap, and small enough to stay in the cache.
	entriesPerBatch, bytesPerBatch = 512, 256 << 10
	entryBatches                   = 4
)

// next returns an entry in exchange for one that is done with. It returns the latter with an error.
func (h *headerLines) next(spare *entry, isImpatient bool) (*entry, error) {
	// The unwrapper makes remarks, which are not that goroutine's.
	if h.full == nil && (h.lines.IsLive() || h.lines.unwrapper != nil || h.lines.Line < linesBeforeAhead) {
		h.lines.IsImpatient = isImpatient
		return spare, h.read(spare)
	}
	if h.full == nil {
		h.runAhead()
	}
	for h.taken == h.batch.length {
		if h.batch.err != nil {
			return spare, h.batch.err
		}
		h.empty <- h.batch
		h.batch, h.taken = <-h.full, 0
	}
	e := h.batch.entries[h.taken]
	h.batch.entries[h.taken] = spare
	h.taken++
	return e, nil
}

func (h *headerLines) read(e *entry) error {
	text, line, err := h.lines.next()
	if err != nil {
		return err
	}
	e.text, e.line, e.trace = appendWithoutColours(e.text[:0], text), line, h.lines.trace
	e.envelope.set(h.lines.envelope())
	e.reset()
	e.hasHeader = h.readHeader(e)
	return nil
}

func (h *headerLines) runAhead() {
	h.full, h.empty, h.batch = make(chan *entryBatch, entryBatches), make(chan *entryBatch, entryBatches), &entryBatch{}
	for range entryBatches - 1 {
		h.empty <- &entryBatch{}
	}
	// A copy keeps the two cores from writing to the same line of the cache.
	ahead, ended := &headerLines{lines: h.lines, readHeader: h.readHeader}, make(chan struct{})
	full, empty, stop := h.full, h.empty, make(chan struct{})
	go func() {
		defer close(ended)
		for hasEnded := false; !hasEnded; {
			select {
			case <-stop:
				return
			case batch := <-empty:
				if failure := bug.Catch(func() { batch.err = ahead.fill(batch) }); failure != nil {
					batch.err = failure
				}
				hasEnded = batch.err != nil
				full <- batch
			}
		}
	}()
	h.lines.OnClose(func() {
		close(stop)
		<-ended
	})
}

func (h *headerLines) fill(batch *entryBatch) error {
	size := 0
	for batch.length = 0; batch.length < entriesPerBatch && size < bytesPerBatch; batch.length++ {
		if batch.length == len(batch.entries) {
			batch.entries = append(batch.entries, &entry{})
		}
		e := batch.entries[batch.length]
		if cap(e.text) > bytesPerBatch {
			*e = entry{}
		}
		if err := h.read(e); err != nil {
			return err
		}
		size += len(e.text)
	}
	return nil
}

// appendWithoutColours leaves out the sequences that steer a terminal.
func appendWithoutColours(into, text []byte) []byte {
	if bytes.IndexByte(text, '\x1b') < 0 {
		return append(into, text...)
	}
	for {
		plain, rest, found := bytes.Cut(text, []byte("\x1b["))
		into = append(into, plain...)
		if !found {
			return into
		}
		rest = bytes.TrimLeft(rest, "0123456789;?")
		text = rest[min(1, len(rest)):]
	}
}
