package investigation

import (
	"cmp"
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// index finds the positions at which an attribute has a value. Each column is sorted when it is first needed.
type index struct {
	log    *eventlog.Log
	sorted map[string][]int32
}

func newIndex(log *eventlog.Log) *index { return &index{log: log, sorted: map[string][]int32{}} }

// has reports whether an attribute has a value at a position.
func (x *index) has(attribute string, position int) bool {
	if numbers := x.log.Numbers[attribute]; numbers != nil {
		return numbers.Has(position)
	}
	column := x.log.Values[attribute]
	return column != nil && column[position] != tabular.Missing
}

// compare orders the value of p.here at one position and that of p.there at another. Neither may be missing.
func (x *index) compare(p pair, position, anchor int) int {
	here, there := x.log.Numbers[p.here], x.log.Numbers[p.there]
	switch {
	case here == nil && there == nil:
		return cmp.Compare(x.log.Values[p.here][position], x.log.Values[p.there][anchor])
	case here == there:
		return here.Compare(position, anchor)
	case here == nil || there == nil:
		// A text equals no number.
		return 1
	}
	return here.At(position).Cmp(there.At(anchor))
}

func (x *index) equal(p pair, position, anchor int) bool {
	return x.has(p.here, position) && x.has(p.there, anchor) && x.compare(p, position, anchor) == 0
}

// positions returns, in order, where p.here has the value that p.there has at the anchor.
func (x *index) positions(p pair, anchor int) []int32 {
	if !x.has(p.there, anchor) {
		return nil
	}
	sorted := x.column(p.here)
	from := sort.Search(len(sorted), func(i int) bool { return x.compare(p, int(sorted[i]), anchor) >= 0 })
	to := sort.Search(len(sorted), func(i int) bool { return x.compare(p, int(sorted[i]), anchor) > 0 })
	return sorted[from:to]
}

// column returns the positions that have the attribute, by value and then in order.
func (x *index) column(attribute string) []int32 {
	sorted, known := x.sorted[attribute]
	if known {
		return sorted
	}
	for position := range x.log.Len() {
		if x.has(attribute, position) {
			sorted = append(sorted, int32(position))
		}
	}
	texts := x.log.Values[attribute]
	order := func(a, b int32) int { return cmp.Or(cmp.Compare(texts[a], texts[b]), cmp.Compare(a, b)) }
	if numbers := x.log.Numbers[attribute]; numbers != nil {
		order = func(a, b int32) int { return cmp.Or(numbers.Compare(int(a), int(b)), cmp.Compare(a, b)) }
	}
	slices.SortFunc(sorted, order)
	x.sorted[attribute] = sorted
	return sorted
}
