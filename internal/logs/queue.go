package logs

import (
	"sync"
	"unsafe"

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

// number fetches the slots of later values meanwhile, and then their texts, so as not to wait for memory.
func (b *valueBatch) number(table *valueTable) {
	const stage = 12
	for i, value := range b.values {
		if i+2*stage < len(b.values) && len(table.slots) > 0 {
			large.Prefetch(unsafe.Pointer(table.homeSlot(b.values[i+2*stage].key)))
			if next := &b.values[i+stage]; next.end-next.start > longestInKey {
				number := max(table.homeSlot(next.key).numberPlusOne, 1) - 1
				large.Prefetch(unsafe.Pointer(&table.bytes[table.ends[number]-1]))
			}
		}
		number := int32(monitor.Missing)
		if value.start < value.end {
			number = table.numberByKey(b.bytes[value.start:value.end], value.key)
		}
		*value.column = large.Push(*value.column, number)
	}
	b.bytes, b.values = b.bytes[:0], b.values[:0]
}
