package monitor

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/alloc"
)

// points is the entries of one key as points with one or two coordinates. It answers questions about those
// of a stretch that lie in a box. Each of its tables is built when it is first needed.
type points struct {
	coordinates [][]int64
	weights     []int64 // or nil, to count

	line   *wavelet   // of the only coordinate
	layers []*layer   // for two: by the size of their blocks
	whole  *sortedRun // all entries
}

// box has an interval for each coordinate.
type box [mostCoordinates]interval

const mostCoordinates = 2

// scannedStretch is how many entries are looked at sooner than looked up.
const scannedStretch = 64

// layer has the entries of each block sorted by the first coordinate, and finds them by the second.
type layer struct {
	first  []int64
	second *wavelet
}

// layerBits makes each layer's blocks four times as large as those of the one below.
const layerBits = 2

func (p *points) has(entry int, b *box) bool {
	return b[0].has(p.coordinates[0][entry]) && (len(p.coordinates) == 1 || b[1].has(p.coordinates[1][entry]))
}

// total is of the entries from one up to another.
func (p *points) total(from, to int, b *box) (total int64) {
	if len(p.coordinates) == 1 && to-from > scannedStretch {
		if p.line == nil {
			p.line = newWavelet(p.coordinates[0], p.weights)
		}
		return p.line.total(from, to, b[0])
	}
	for from < to {
		size, height := scannedStretch, 0
		if len(p.coordinates) == 1 || from%size != 0 || from+size > to {
			total += p.share(from, b)
			from++
			continue
		}
		for from%(size<<layerBits) == 0 && from+size<<layerBits <= to {
			size, height = size<<layerBits, height+1
		}
		l := p.layer(height, size)
		low, high := ranksOf(l.first[from:from+size], b[0])
		total += l.second.total(from+low, from+high, b[1])
		from += size
	}
	return total
}

func (p *points) share(entry int, b *box) int64 {
	switch {
	case !p.has(entry, b):
		return 0
	case p.weights == nil:
		return 1
	}
	return p.weights[entry]
}

func (p *points) layer(height, size int) *layer {
	slot := slotOf(&p.layers, int32(height))
	if *slot == nil {
		order := p.sortedInBlocks(size)
		*slot = &layer{picked(p.coordinates[0], order), newWavelet(picked(p.coordinates[1], order), picked(p.weights, order))}
	}
	return *slot
}

func (p *points) sortedInBlocks(size int) []int32 {
	type keyed struct {
		value int64
		entry int32
	}
	all := make([]keyed, len(p.coordinates[0]))
	for entry, value := range p.coordinates[0] {
		all[entry] = keyed{value, int32(entry)}
	}
	for block := range slices.Chunk(all, size) {
		slices.SortFunc(block, func(a, b keyed) int { return cmp.Compare(a.value, b.value) })
	}
	order := make([]int32, len(all))
	for i, k := range all {
		order[i] = k.entry
	}
	return order
}

// picked keeps nil, which stands for no weights.
func picked(values []int64, entries []int32) []int64 {
	if values == nil {
		return nil
	}
	return alloc.Pick(values, entries)
}

// sortedRun is entries in the order of the first coordinate.
type sortedRun struct {
	entries []int32
	first   []int64
	second  *extremes // or nil
}

// nearest returns the first entry in a box on the way from one to another, both included; or the one after the last.
// It is for points that count.
func (p *points) nearest(at, last, step int, b *box) int {
	if found, isSure := p.nearestOfFew(at, last, step, b); isSure {
		return found
	}
	reaches := func(distance int) bool {
		end := at + step*distance
		return p.total(min(at, end), max(at, end)+1, b) > 0
	}
	length := (last-at)*step + 1
	if !reaches(length - 1) {
		return last + step
	}
	return at + step*sort.Search(length, reaches)
}

// nearestOfFew lists the entries of a box wherever they are, which is quicker as long as they are few.
func (p *points) nearestOfFew(at, last, step int, b *box) (found int, isSure bool) {
	const few = 16
	if p.whole == nil {
		order := p.sortedInBlocks(len(p.coordinates[0]))
		p.whole = &sortedRun{entries: order, first: picked(p.coordinates[0], order)}
		if len(p.coordinates) > 1 {
			p.whole.second = newExtremes(picked(p.coordinates[1], order))
		}
	}
	low, high := ranksOf(p.whole.first, b[0])
	found = last + step
	for range few {
		low = p.whole.skipToBox(low, high, b[1])
		if low >= high {
			return found, true
		}
		if entry := int(p.whole.entries[low]); (entry-at)*step >= 0 && (found-entry)*step > 0 && p.has(entry, b) {
			found = entry
		}
		low++
	}
	return 0, false
}

// skipToBox passes over entries that one end of an interval rules out.
func (r *sortedRun) skipToBox(from, to int, v interval) int {
	switch {
	case r.second == nil || v.high == math.MaxInt64 && v.low == math.MinInt64:
		return from
	case v.high == math.MaxInt64:
		return r.second.outside(math.MinInt64, v.low-1, from, to-1, 1)
	}
	return r.second.outside(v.high+1, math.MaxInt64, from, to-1, 1)
}
