package read

import (
	"bytes"
	"hash/maphash"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// valueTable numbers texts in the order in which they appear. It holds no pointers, and finds a short
// text with one memory access, which is most of the cost of reading a log.
type valueTable struct {
	slots []valueSlot
	bytes []byte
	ends  []int
}

// valueSlot's key is a short text with its length, or else a hash.
type valueSlot struct {
	key           uint64
	numberPlusOne int32
}

const longestInKey = 7

var hashSeed = maphash.MakeSeed()

func (t *valueTable) number(text []byte) int32 { return t.numberByKey(text, keyOf(text)) }

func (t *valueTable) numberByKey(text []byte, key uint64) int32 {
	if 3*len(t.ends) >= 2*len(t.slots) {
		t.grow()
	}
	slot := t.find(text, key)
	if slot.numberPlusOne == 0 {
		t.bytes = append(t.bytes, text...)
		t.ends = alloc.Push(t.ends, len(t.bytes))
		*slot = valueSlot{key, int32(len(t.ends))}
	}
	return slot.numberPlusOne - 1
}

func keyOf(text []byte) uint64 {
	if len(text) > longestInKey {
		return maphash.Bytes(hashSeed, text) | 1<<63
	}
	key := uint64(len(text))
	for _, b := range text {
		key = key<<8 | uint64(b)
	}
	return key
}

func (t *valueTable) find(text []byte, key uint64) *valueSlot {
	for at := home(key); ; at++ {
		slot := &t.slots[at&(len(t.slots)-1)]
		if slot.numberPlusOne == 0 || slot.key == key && (len(text) <= longestInKey || bytes.Equal(t.text(slot.numberPlusOne-1), text)) {
			return slot
		}
	}
}

func (t *valueTable) homeSlot(key uint64) *valueSlot { return &t.slots[home(key)&(len(t.slots)-1)] }

func home(key uint64) int { return int((key ^ key>>32) * 0x9E3779B97F4A7C15 >> 32) }

func (t *valueTable) grow() {
	old := t.slots
	size := max(16, 2*len(old))
	t.slots = alloc.Make[valueSlot](size, size)
	for _, slot := range old {
		for at := home(slot.key); slot.numberPlusOne != 0; at++ {
			if free := &t.slots[at&(len(t.slots)-1)]; free.numberPlusOne == 0 {
				*free = slot
				break
			}
		}
	}
}

func (t *valueTable) text(number int32) []byte {
	if number == 0 {
		return t.bytes[:t.ends[0]]
	}
	return t.bytes[t.ends[number-1]:t.ends[number]]
}

// inTwoEncodings finds a text that is not UTF-8, and is in the table as UTF-8 too.
func (t *valueTable) inTwoEncodings() (int32, bool) {
	for number := range int32(len(t.ends)) {
		if text := t.text(number); !utf8.Valid(text) {
			if t.numberOf([]byte(displayed(text))) >= 0 {
				return number, true
			}
		}
	}
	return 0, false
}

// numberOf returns the number of a text, or -1 if it is not in the table.
func (t *valueTable) numberOf(text []byte) int32 {
	if len(t.slots) == 0 {
		return -1
	}
	return t.find(text, keyOf(text)).numberPlusOne - 1
}
