package tabular

import "math/bits"

// Bits holds a truth value for each position. Bits past the last position are arbitrary.
type Bits []uint64

// NewBits returns so many false values.
func NewBits(length int) Bits { return make(Bits, (length+63)/64) }

// At returns the value at a position.
func (b Bits) At(i int) bool { return b[i>>6]>>(i&63)&1 == 1 }

// Set makes a position true.
func (b Bits) Set(i int) { b[i>>6] |= 1 << (i & 63) }

// Append returns b with a value for position i, which is its length.
func (b Bits) Append(i int, value bool) Bits {
	if i&63 == 0 {
		b = append(b, 0)
	}
	if value {
		b.Set(i)
	}
	return b
}

// Count returns how many of the first length positions are true.
func (b Bits) Count(length int) (count int) {
	for _, word := range b[:length/64] {
		count += bits.OnesCount64(word)
	}
	if rest := length % 64; rest > 0 {
		count += bits.OnesCount64(b[length/64] & (1<<rest - 1))
	}
	return count
}
