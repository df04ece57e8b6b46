package monitor

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// filter returns the first entry from one to another that passes a comparison, or one beyond the last.
type filter func(at, last, step int) int

// extremes holds the least and the greatest value of each block of entries, for blocks of growing
// size. Each of `!=`, `<` and `>` asks for a value outside some range, so one search serves them all.
type extremes struct{ least, greatest [][]int64 }

// blockBits makes blocks of 16 values, which fill two cache lines.
const blockBits = 4

func newExtremes(values []int64) *extremes {
	e := &extremes{[][]int64{values}, [][]int64{values}}
	for least, greatest := values, values; len(least) > 1<<blockBits; {
		least, greatest = byBlock(least, slices.Min), byBlock(greatest, slices.Max)
		e.least, e.greatest = append(e.least, least), append(e.greatest, greatest)
	}
	return e
}

func byBlock(values []int64, pick func([]int64) int64) (picked []int64) {
	for block := range slices.Chunk(values, 1<<blockBits) {
		picked = append(picked, pick(block))
	}
	return picked
}

func (e *extremes) outside(low, high int64, at, last, step int) int {
	hasOne := func(level int) bool {
		block := at >> (blockBits * level)
		return low > math.MinInt64 && e.least[level][block] < low || high < math.MaxInt64 && e.greatest[level][block] > high
	}
	for level := 0; (last-at)*step >= 0; {
		if hasOne(level) {
			if level == 0 {
				return at
			}
			level--
			continue
		}
		for level+1 < len(e.least) && !hasOne(level+1) {
			level++
		}
		shift := blockBits * level
		at = (at>>shift+max(0, step))<<shift + min(0, step)
	}
	return last + step
}

func (e *evaluation) newFilter(l *lists, p probe) filter {
	if p.text {
		here, wanted := e.keyPart(p)
		tree := l.extremesOf(here.key, func(position int32) int64 { return int64(here.ids[position]) })
		return func(at, last, step int) int {
			other := int64(wanted())
			return tree.outside(other, other, at, last, step)
		}
	}
	here, threshold := e.sidesOf(p)
	wantsLess, wantsMore := p.relation.Has(logic.Less), p.relation.Has(logic.Greater)
	wantsMissing := p.relation.Has(logic.Unordered)
	// A missing number lies at the end that gives it the right answer.
	key, missing := here.key, int64(math.MinInt64)
	if p.relation.IsOneSided() && wantsLess != wantsMissing {
		key, missing = key+" high", math.MaxInt64
	}
	tree := l.extremesOf(key, func(position int32) int64 {
		if here.at[position] == decimal.Missing {
			return missing
		}
		return here.at[position]
	})
	slack := int64(0)
	if p.relation.Has(logic.Same) {
		slack = 1
	}
	return func(at, last, step int) int {
		value, low, high := threshold(), int64(math.MinInt64), int64(math.MaxInt64)
		switch {
		case value == decimal.Missing && wantsMissing:
			return at
		case value == decimal.Missing:
			return last + step
		}
		if wantsLess {
			low = value + slack
		}
		if wantsMore {
			high = value - slack
		}
		return tree.outside(low, high, at, last, step)
	}
}

func (l *lists) extremesOf(key string, valueAt func(position int32) int64) *extremes {
	return l.extremes.get(key, func() *extremes {
		values := alloc.Make[int64](len(l.positions), len(l.positions))
		for entry, position := range l.positions {
			values[entry] = valueAt(position)
		}
		return newExtremes(values)
	})
}
