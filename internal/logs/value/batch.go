package value

import (
	"slices"
	"unsafe"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// Batch is texts that wait for their numbers. Knowing the next ones lets their slots be prefetched.
type Batch struct {
	bytes  []byte
	bounds []int // of the texts in bytes, from 0
	keys   []uint64
}

// NewBatch returns an empty batch.
func NewBatch() *Batch { return &Batch{bounds: []int{0}} }

// Add appends a copy of a text.
func (b *Batch) Add(text []byte) {
	b.bytes = append(b.bytes, text...)
	b.bounds = append(b.bounds, len(b.bytes))
}

// Size returns how many texts and bytes the batch holds.
func (b *Batch) Size() (texts, bytes int) { return len(b.bounds) - 1, len(b.bytes) }

// Clear empties the batch.
func (b *Batch) Clear() { b.bytes, b.bounds = b.bytes[:0], b.bounds[:1] }

func (b *Batch) text(index int) []byte { return b.bytes[b.bounds[index]:b.bounds[index+1]] }

// prefetchDistance is how many texts are numbered while memory delivers what a later one needs.
const prefetchDistance = 12

// NumberRows appends to some columns the numbers of a batch, which has a text for each row and column.
func (t *Texts) NumberRows(b *Batch, rows int, columns [][]int32) {
	count := rows * len(columns)
	keys := slices.Grow(b.keys[:0], count)[:count]
	for i := range keys {
		keys[i] = keyOf(b.text(i))
	}
	// The columns get their length once: what is written for every row stalls a core that uses the memory beside it.
	for c, column := range columns {
		columns[c] = alloc.Grow(column, rows)[:len(column)+rows]
	}
	i := 0
	for rowsLeft := rows; rowsLeft > 0; rowsLeft-- {
		for _, column := range columns {
			if i+2*prefetchDistance < count && len(t.slots) > 0 {
				alloc.Prefetch(unsafe.Pointer(t.homeSlot(keys[i+2*prefetchDistance])))
				if len(b.text(i+prefetchDistance)) > longestInKey {
					t.prefetchText(keys[i+prefetchDistance])
				}
			}
			number := int32(NoText)
			if text := b.text(i); len(text) > 0 {
				number = t.numberByKey(text, keys[i])
			}
			column[len(column)-rowsLeft] = number
			i++
		}
	}
	b.keys = keys
}

// prefetchText fetches the text that a key will most likely be compared with. Its slot was fetched earlier.
func (t *Texts) prefetchText(key uint64) {
	number := max(t.homeSlot(key).numberPlusOne, 1) - 1
	alloc.Prefetch(unsafe.Pointer(&t.bytes[t.ends[number]-1]))
}
