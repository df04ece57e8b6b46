package logs

import (
	"slices"
	"sync"

	"github.com/fltl-lang/fltl/internal/large"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// valueQueue numbers values on another goroutine while the next rows are cut. The table and the
// columns are that goroutine's until close returns.
type valueQueue struct {
	filling     *valueBatch
	full, empty chan *valueBatch
	close       func()
}

type valueBatch struct {
	bytes  []byte
	values []queuedValue
	loaded int32 // keeps the compiler from dropping the loads
}

type queuedValue struct {
	start, end int
	key        uint64
	column     *[]int32
}

func newValueQueue(table *valueTable) *valueQueue {
	const batches = 4
	q := &valueQueue{filling: &valueBatch{}, full: make(chan *valueBatch, batches), empty: make(chan *valueBatch, batches)}
	for range batches - 1 {
		q.empty <- &valueBatch{}
	}
	var worker sync.WaitGroup
	worker.Go(func() {
		for batch := range q.full {
			batch.number(table)
			q.empty <- batch
		}
	})
	q.close = sync.OnceFunc(func() {
		q.full <- q.filling
		close(q.full)
		worker.Wait()
	})
	return q
}

func (q *valueQueue) add(text []byte, column *[]int32) {
	const mostValues, mostBytes = 8192, 1 << 20
	b := q.filling
	b.values = append(b.values, queuedValue{len(b.bytes), len(b.bytes) + len(text), keyOf(text), column})
	if b.bytes = append(b.bytes, text...); len(b.values) == mostValues || len(b.bytes) > mostBytes {
		q.full <- b
		q.filling = <-q.empty
	}
}

// number loads the slots of many values before it looks at any, so that the waits for memory overlap.
func (b *valueBatch) number(table *valueTable) {
	for values := range slices.Chunk(b.values, 128) {
		for i := 0; i < len(values) && len(table.slots) > 0; i++ {
			number := table.slots[home(values[i].key)&(len(table.slots)-1)].numberPlusOne
			if b.loaded += number; values[i].end-values[i].start > longestInKey {
				b.loaded += int32(table.bytes[table.ends[max(number, 1)-1]-1])
			}
		}
		for _, value := range values {
			number := int32(monitor.Missing)
			if value.start < value.end {
				number = table.numberByKey(b.bytes[value.start:value.end], value.key)
			}
			*value.column = large.Push(*value.column, number)
		}
	}
	b.bytes, b.values = b.bytes[:0], b.values[:0]
}
