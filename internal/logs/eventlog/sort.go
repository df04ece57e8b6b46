package eventlog

import (
	"cmp"
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
)

// sortBy orders the positions stably. One without a key stays behind the one above it.
func (l *Log) sortBy(key *decimal.Column) {
	order, keyAt := make([]int, l.Len()), make([]int, l.Len())
	last := -1
	for position := range order {
		if key.Has(position) {
			last = position
		}
		order[position], keyAt[position] = position, last
	}
	byKey := func(a, b int) int {
		if keyAt[a] < 0 || keyAt[b] < 0 {
			return a - b
		}
		return cmp.Or(key.Compare(keyAt[a], keyAt[b]), a-b)
	}
	if !slices.IsSortedFunc(order, byKey) {
		slices.SortFunc(order, byKey)
		l.rearrange(order)
	}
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
