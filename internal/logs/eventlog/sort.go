package eventlog

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
)

func identity(length int) []int {
	order := make([]int, length)
	for position := range order {
		order[position] = position
	}
	return order
}

// sortKeys order positions. A position without a value has that of the one above it, unless their first keys differ.
type sortKeys []sortKey

type sortKey struct {
	*decimal.Column
	from []int32 // by position, the one whose value it has, or -1
}

func newSortKeys(columns []*decimal.Column) (keys sortKeys) {
	for _, column := range columns {
		from, last := make([]int32, column.Len()), int32(-1)
		for position := range from {
			// A row that lacks the first key stays with the row above under all of them.
			switch {
			case !columns[0].Has(position):
			case column.Has(position):
				last = int32(position)
			case last >= 0 && columns[0].Compare(position, int(last)) != 0:
				last = -1
			}
			from[position] = last
		}
		keys = append(keys, sortKey{column, from})
	}
	return keys
}

func (keys sortKeys) compare(a, b int) int {
	for _, key := range keys {
		a, b := int(key.from[a]), int(key.from[b])
		switch {
		case a == b:
		case a < 0 || b < 0:
			return a - b
		default:
			if order := key.Compare(a, b); order != 0 {
				return order
			}
		}
	}
	return 0
}

// sorted orders some positions stably, and those of spans with the same time as they happened.
func (l *Log) sorted(positions []int, keys sortKeys) []int {
	order := identity(len(positions))
	byKeys := func(a, b int) int { return cmp.Or(keys.compare(positions[a], positions[b]), a-b) }
	if !slices.IsSortedFunc(order, byKeys) {
		slices.SortFunc(order, byKeys)
	}
	for i, index := range order {
		order[i] = positions[index]
	}
	for start, end := 0, 0; l.spans != nil && start < len(order); start = end {
		for end < len(order) && keys.compare(order[start], order[end]) == 0 {
			end++
		}
		Nest(order[start:end], l.spans)
	}
	return order
}

// rearrange takes, for each new position, the old one.
func (l *Log) rearrange(order []int) {
	old := Log{runs: l.runs, ordinals: l.ordinals}
	moved := make([]int, len(order))
	l.runs, l.ordinals = nil, nil
	for position, from := range order {
		moved[from] = position
		l.addLine(position, old.Line(from))
		if l.sharesLines {
			l.ordinals = append(l.ordinals, old.ordinal(from))
		}
	}
	if l.fileOf != nil {
		l.fileOf = alloc.Pick(l.fileOf, order)
	}
	if l.spans != nil {
		l.spans = alloc.Pick(l.spans, order)
	}
	l.Table = *l.Rearranged(order)
	lists := [][]int{l.Untimed}
	for _, c := range l.Cases {
		lists = append(lists, c.Positions)
	}
	for _, positions := range lists {
		for i, position := range positions {
			positions[i] = moved[position]
		}
		slices.Sort(positions)
	}
}
