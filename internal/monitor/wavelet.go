package monitor

import (
	"math"
	"math/bits"
	"slices"
)

// wavelet is a wavelet matrix. It counts the entries of any stretch whose values lie in any interval, or adds up
// their weights, with one step for each bit of a value's rank. Unlike a sweep, it takes questions in any order.
type wavelet struct {
	distinct []int64
	levels   []waveletLevel // from the highest bit
}

// waveletLevel has one bit of each rank. The next level has the entries with a 0 first, and then those with a 1.
type waveletLevel struct {
	words []rankedWord
	zeros int
	sums  []int64 // of the weights before each entry with a 0, if there are weights
}

type rankedWord struct {
	bits       uint64
	onesBefore int
}

// interval includes its ends.
type interval struct{ low, high int64 }

func (v interval) has(value int64) bool { return v.low <= value && value <= v.high }

// newWavelet counts if the weights are nil.
func newWavelet(values, weights []int64) *wavelet {
	type entry struct {
		rank   int
		weight int64
	}
	w := &wavelet{distinct: slices.Clone(values)}
	slices.Sort(w.distinct)
	w.distinct = slices.Clone(slices.Compact(w.distinct))
	entries, ones := make([]entry, len(values)), make([]entry, 0, len(values))
	for i, value := range values {
		entries[i].rank, _ = slices.BinarySearch(w.distinct, value)
		if weights != nil {
			entries[i].weight = weights[i]
		}
	}
	for shift := bits.Len(uint(len(w.distinct))) - 1; shift >= 0; shift-- {
		level := waveletLevel{words: make([]rankedWord, len(entries)/64+1)}
		ones = ones[:0]
		for i, e := range entries {
			if e.rank>>shift&1 == 1 {
				level.words[i/64].bits |= 1 << (i % 64)
				ones = append(ones, e)
			} else {
				entries[level.zeros] = e
				level.zeros++
			}
		}
		copy(entries[level.zeros:], ones)
		for i, word := range level.words[:len(level.words)-1] {
			level.words[i+1].onesBefore = word.onesBefore + bits.OnesCount64(word.bits)
		}
		if weights != nil {
			level.sums = make([]int64, level.zeros+1)
			for i, e := range entries[:level.zeros] {
				level.sums[i+1] = level.sums[i] + e.weight
			}
		}
		w.levels = append(w.levels, level)
	}
	return w
}

func (l *waveletLevel) onesBefore(entry int) int {
	word := &l.words[entry/64]
	return word.onesBefore + bits.OnesCount64(word.bits&(1<<(entry%64)-1))
}

// ranksOf returns the ranks of the values in an interval, from low up to high.
func ranksOf(sorted []int64, v interval) (low, high int) {
	low, _ = slices.BinarySearch(sorted, v.low)
	if v.high == math.MaxInt64 {
		return low, len(sorted)
	}
	high, _ = slices.BinarySearch(sorted, v.high+1)
	return low, max(low, high)
}

// total is of the entries from one up to another.
func (w *wavelet) total(from, to int, v interval) int64 {
	low, high := ranksOf(w.distinct, v)
	return w.below(from, to, high) - w.below(from, to, low)
}

func (w *wavelet) below(from, to, rank int) (total int64) {
	for n := 0; n < len(w.levels) && from < to && rank > 0; n++ {
		level := &w.levels[n]
		onesFrom, onesTo := level.onesBefore(from), level.onesBefore(to)
		from, to = from-onesFrom, to-onesTo
		bit := 1 << (len(w.levels) - 1 - n)
		if rank&bit == 0 {
			continue
		}
		if level.sums == nil {
			total += int64(to - from)
		} else {
			total += level.sums[to] - level.sums[from]
		}
		from, to, rank = level.zeros+onesFrom, level.zeros+onesTo, rank-bit
	}
	return total
}
