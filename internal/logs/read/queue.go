package read

import (
	"slices"
	"sync"
	"unsafe"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
	"github.com/fltl-lang/fltl/internal/bug"
)

// rowQueue stores rows on another goroutine while the next ones are cut. The table and the columns
// are that goroutine's until close returns.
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
	_       [64]byte
}

// rowBatch holds an event for each row, and a value for each row and attribute.
type rowBatch struct {
	events []int32
	bytes  []byte
	bounds []int // of the values in bytes, from 0
	keys   []uint64
}

func newRowQueue(table *valueTable, width int) *rowQueue {
	const batches = 4
	q := &rowQueue{full: make(chan *rowBatch, batches), empty: make(chan *rowBatch, batches)}
	stored := &storedRows{columns: make([][]int32, width)}
	q.stored = stored
	for range batches {
		q.empty <- &rowBatch{bounds: []int{0}}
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
			b.number(table, stored.columns)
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

func (q *rowQueue) addValue(text []byte) {
	b := q.filling
	b.bytes = append(b.bytes, text...)
	b.bounds = append(b.bounds, len(b.bytes))
}

func (q *rowQueue) endRow(event int32) {
	const mostItems, mostBytes = 1 << 15, 1 << 20
	b := q.filling
	b.events = append(b.events, event)
	if len(b.events)+len(b.bounds) > mostItems || len(b.bytes) > mostBytes {
		q.full <- b
		q.filling = <-q.empty
	}
}

func (b *rowBatch) emptied() *rowBatch {
	b.events, b.bytes, b.bounds = b.events[:0], b.bytes[:0], b.bounds[:1]
	return b
}

func (b *rowBatch) text(value int) []byte { return b.bytes[b.bounds[value]:b.bounds[value+1]] }

// number fetches the slots of later values meanwhile, and then their texts, so as not to wait for memory.
func (b *rowBatch) number(table *valueTable, columns [][]int32) {
	const stage = 12
	count := len(b.events) * len(columns) // not those of a row that was left for an error
	keys := slices.Grow(b.keys[:0], count)[:count]
	for i := range keys {
		keys[i] = keyOf(b.text(i))
	}
	for c := range columns {
		columns[c] = alloc.Grow(columns[c], len(b.events))
	}
	for i := 0; i < count; {
		for c := range columns {
			if i+2*stage < count && len(table.slots) > 0 {
				alloc.Prefetch(unsafe.Pointer(table.homeSlot(keys[i+2*stage])))
				if len(b.text(i+stage)) > longestInKey {
					number := max(table.homeSlot(keys[i+stage]).numberPlusOne, 1) - 1
					alloc.Prefetch(unsafe.Pointer(&table.bytes[table.ends[number]-1]))
				}
			}
			number := int32(tabular.Missing)
			if text := b.text(i); len(text) > 0 {
				number = table.numberByKey(text, keys[i])
			}
			columns[c] = append(columns[c], number)
			i++
		}
	}
	b.keys = keys
}
