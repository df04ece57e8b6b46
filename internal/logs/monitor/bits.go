package monitor

import "math/bits"

// Bits holds a truth value for each position. Bits past the last position are arbitrary.
type Bits []uint64

func newBits(length int) Bits { return make(Bits, (length+63)/64) }

// At returns the value at a position.
func (b Bits) At(i int) bool { return b[i>>6]>>(i&63)&1 == 1 }

func (b Bits) set(i int) { b[i>>6] |= 1 << (i & 63) }

// Append returns b with a value for position i, which is its length.
func (b Bits) Append(i int, value bool) Bits {
	if i&63 == 0 {
		b = append(b, 0)
	}
	if value {
		b.set(i)
	}
	return b
}

// Count returns how many of the first length positions are true.
func (b Bits) Count(length int) (count int) {
	for i, word := range b {
		if rest := length - 64*i; rest < 64 {
			word &= 1<<rest - 1
		}
		count += bits.OnesCount64(word)
	}
	return count
}
