package eventlog

import (
	"sync"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// rowQueue numbers texts on another goroutine while the next rows are cut. On one goroutine, a log with many ids takes
// up to half as long again. The texts and the stored rows are that goroutine's until close returns.
type rowQueue struct {
	filling     *rowBatch
	full, empty chan *rowBatch
	close       func()
	stored      *storedRows
}

// storedRows is allocated apart from the queue, as another core writes it.
type storedRows struct {
	events  []int32
	columns [][]int32
	_       [cacheLine]byte
}

// rowBatch holds an event for each row, and a text for each row and attribute.
type rowBatch struct {
	events []int32
	texts  *value.Batch
}

const (
	cacheLine = 64
	// batches lets either goroutine run ahead for a moment.
	batches = 4
	// A batch is large enough to make handing it over cheap, and small enough to stay in the cache.
	mostItems, mostBytes = 1 << 15, 1 << 20
)

func newRowQueue(texts *value.Texts, width int) *rowQueue {
	stored := &storedRows{columns: make([][]int32, width)}
	q := &rowQueue{full: make(chan *rowBatch, batches), empty: make(chan *rowBatch, batches), stored: stored}
	for range batches {
		q.empty <- &rowBatch{texts: value.NewBatch()}
	}
	q.filling = <-q.empty
	var worker bug.Group
	worker.Go(func() {
		// After a panic the reader must not wait for batches.
		defer func() {
			for b := range q.full {
				q.empty <- b.emptied()
			}
		}()
		for b := range q.full {
			stored.events = append(alloc.Grow(stored.events, len(b.events)), b.events...)
			texts.NumberRows(b.texts, len(b.events), stored.columns)
			q.empty <- b.emptied()
		}
	})
	q.close = sync.OnceFunc(func() {
		q.full <- q.filling
		close(q.full)
		worker.Wait()
	})
	return q
}

func (q *rowQueue) addText(text []byte) { q.filling.texts.Add(text) }

func (q *rowQueue) endRow(event int32) {
	b := q.filling
	b.events = append(b.events, event)
	texts, bytes := b.texts.Size()
	if len(b.events)+texts > mostItems || bytes > mostBytes {
		q.full <- b
		q.filling = <-q.empty
	}
}

func (b *rowBatch) emptied() *rowBatch {
	b.events = b.events[:0]
	b.texts.Clear()
	return b
}
