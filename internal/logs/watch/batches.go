package watch

import (
	"bytes"
	"cmp"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/stream"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// Receipt says what has become of a batch.
type Receipt struct {
	Rejected int    // events that are left out
	Reason   string // of the first
}

// ErrBusy says that a batch was not stored, or not in time, and should be sent again.
var ErrBusy = errors.New("fltl cannot take this batch now; send it again")

// These bound what waits, and what is remembered to tell a batch or a record that is sent again.
const (
	mostQueued     = 32
	mostBatches    = 1 << 14
	mostRemembered = 100_000
	longestWait    = 5 * time.Second // which is less than exporters wait
)

// batches is the way in for OTLP.
type batches struct {
	queue chan *batch
	// gate lets no batch into the queue once that has been closed.
	gate     sync.RWMutex
	isClosed bool

	answered []*batch // that wait for the state to be saved
	records  int      // so far, which is how events are placed
	seen     map[logic.Digest]bool
	digests  []logic.Digest // of those, the oldest first
	repeats  int
}

type batch struct {
	name    string
	text    []byte
	digest  logic.Digest
	isTaken atomic.Bool // by the watch, or back by its sender
	done    chan struct{}
	receipt Receipt
	err     error
}

func (b *batches) init() { b.queue, b.seen = make(chan *batch, mostQueued), map[logic.Digest]bool{} }

func (b *batches) close() {
	b.gate.Lock()
	defer b.gate.Unlock()
	b.isClosed = true
}

func (b *batches) offer(one *batch) bool {
	b.gate.RLock()
	defer b.gate.RUnlock()
	if b.isClosed {
		return false
	}
	select {
	case b.queue <- one:
		return true
	default:
		return false
	}
}

// receivedPrefix begins the name of each path that batches come by. It stands where a file's name would.
const receivedPrefix = "/v1/"

func isReceived(e *live.Event) bool {
	return e.File == receivedPrefix+"logs" || e.File == receivedPrefix+"traces"
}

// Deliver takes OTLP JSON that came by a path, and returns once its events are checked or held, and stored if there is a state.
// It is safe for concurrent use. Any error but [ErrBusy] is a fault of the batch, of which nothing then counts.
func (w *Watch) Deliver(ctx context.Context, path string, text []byte) (Receipt, error) {
	sum := sha256.Sum256(text)
	b := &batch{name: path, text: text, digest: logic.Digest(sum[:]), done: make(chan struct{})}
	if !w.batches.offer(b) {
		return Receipt{}, ErrBusy
	}
	w.poke()
	ctx, cancel := context.WithTimeout(ctx, longestWait)
	defer cancel()
	select {
	case <-b.done:
		return b.receipt, b.err
	case <-ctx.Done():
		// If it has been taken all the same, its digest keeps the next try from counting again.
		b.isTaken.Store(true)
		return Receipt{}, ErrBusy
	}
}

// takeBatches sorts those that wait together, and reports whether there were any.
func (w *Watch) takeBatches(ctx context.Context) bool {
	count := len(w.batches.queue)
	for range count {
		b := <-w.batches.queue
		if b.isTaken.CompareAndSwap(false, true) {
			w.takeBatch(context.WithoutCancel(ctx), b)
			w.batches.answered = append(w.batches.answered, b)
		}
	}
	if count == 0 {
		return false
	}
	w.noteArrival()
	if w.Lateness.Sign() == 0 {
		w.order.sorter.Release(decimal.NoNumber, w.observe)
	}
	return true
}

func (w *Watch) takeBatch(ctx context.Context, b *batch) {
	if w.batches.seen[b.digest] {
		w.batches.repeats++
		return
	}
	items, err := w.readBatch(ctx, b)
	b.text = nil
	if err != nil {
		b.err = err
		w.reject(b.name, err)
		return
	}
	w.batches.remember(b.digest)
	for _, item := range items {
		w.accept(item, true)
	}
}

func (w *Watch) readBatch(ctx context.Context, b *batch) (items []stream.Item, err error) {
	plan := *w.plan
	plan.Options.Format.Name, plan.Options.Format.Pattern, plan.Options.Format.Columns = "otlp", nil, nil
	plan.Options.Format.Separator, plan.Options.Input.Encoding = nil, nil
	reader, err := stream.Open(ctx, bytes.NewReader(b.text), &plan, stream.Origin{Name: b.name})
	if err != nil {
		return nil, err
	}
	defer reader.Close()
	w.notice(reader)
	first := w.batches.records
	for {
		item, err := reader.Next()
		inLog, isInLog := errors.AsType[*fault.Error](err)
		switch {
		case err == nil:
			item.Line = first + item.Record
			items = append(items, item)
			continue
		case errors.Is(err, io.EOF), isInLog && inLog.IsAtEnd:
		case reader.Resume(err):
			w.rejectRecords(b, 1, inLog.Message)
			continue
		default:
			return nil, err
		}
		w.batches.records += reader.Records
		if skipped := reader.Remarks.Skipped; skipped.Count > 0 {
			w.rejectRecords(b, skipped.Count, "a record "+skipped.Reason)
			reader.Remarks.Skipped = fault.Skipped{}
		}
		w.doubts.collectFrom(reader, &remarkCursor{}, func(int) string { return fmt.Sprintf("the batch for %s that begins with record %d", b.name, first+1) })
		w.doubts.retire(reader.Usage, b.name)
		if reader.Records == 0 && len(b.text) > len("{}") && w.doubts.isNew("empty batch", b.name) {
			w.note("A batch for %s has no new log records or spans.", b.name)
		}
		return items, nil
	}
}

func (w *Watch) rejectRecords(b *batch, count int, reason string) {
	b.receipt = Receipt{b.receipt.Rejected + count, cmp.Or(b.receipt.Reason, reason)}
	w.tally.Rejected += count
	// The events of a service that are not declared may be most of them.
	if w.doubts.isNew("rejected", reason) {
		message := fmt.Sprintf("%s: %s. It is left out, as are all with the same fault.", b.name, strings.TrimSuffix(reason, "."))
		w.out.Notice(Notice{Kind: Error, Message: message, Place: live.Place{File: b.name}})
	}
}

func (b *batches) remember(digest logic.Digest) {
	if len(b.digests) == mostBatches {
		delete(b.seen, b.digests[0])
		b.digests = b.digests[1:]
	}
	b.seen[digest], b.digests = true, append(b.digests, digest)
}

// answer takes the error of saving the state, if there was one.
func (b *batches) answer(err error) {
	for _, one := range b.answered {
		if err != nil {
			one.err = ErrBusy
		}
		close(one.done)
	}
	b.answered = nil
}
