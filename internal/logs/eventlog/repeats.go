package eventlog

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

const (
	// longRepeat is a number of rows that are not the same as earlier ones by chance.
	longRepeat = 8
	// searchesPerRow keeps the search linear in a log that goes back often.
	searchesPerRow = 4
)

// repeatFinder looks for rows that were written twice, as after a retry or a copy. Sorting would make each count twice.
type repeatFinder struct {
	*Log
	order   []int
	key     *decimal.Column
	numbers []*decimal.Column
	cases   []int32
	budget  int
}

// repeatedRows returns a doubt if the key goes back, in some order of the positions, just to give earlier rows again.
// It compares the numbers in the table, and some more.
func (l *Log) repeatedRows(order []int, key *decimal.Column, more ...*decimal.Column) *fault.Doubt {
	f := repeatFinder{Log: l, order: order, key: key, budget: searchesPerRow * len(order)}
	f.numbers = slices.AppendSeq(more, maps.Values(l.Numbers))
	var first *fault.Doubt
	stepsBack, repeats, longest, previous := 0, 0, 0, -1
	for i, position := range order {
		if !key.Has(position) {
			continue
		}
		if previous >= 0 && key.Compare(position, previous) < 0 {
			stepsBack++
			if start, length := f.repeatAt(i, previous); length > 0 {
				repeats, longest = repeats+1, max(longest, length)
				if first == nil {
					first = f.doubt(position, order[start])
				}
			}
		}
		previous = position
	}
	if longest < longRepeat && 2*repeats < stepsBack {
		return nil
	}
	return first
}

func (f *repeatFinder) doubt(again, first int) *fault.Doubt {
	text := "rows begin that repeat those from " + f.Place(first) + " on. If they were written twice, remove them"
	return &fault.Doubt{Kind: fault.RepeatedRows, Text: text, Line: f.Line(again), File: f.File(again)}
}

// repeatAt returns the earlier rows that those from an index on repeat, until the key is back at where it was.
func (f *repeatFinder) repeatAt(again, reached int) (start, length int) {
	for start = again - 1; start >= 0 && f.budget > 0; start-- {
		f.budget--
		if !f.key.Has(f.order[start]) {
			continue
		}
		if f.key.Compare(f.order[start], f.order[again]) < 0 {
			break
		}
		saysAnything := false
		for length = 0; start+length < again && again+length < len(f.order) && f.isSame(f.order[start+length], f.order[again+length]); length++ {
			f.budget--
			saysAnything = saysAnything || f.saysAnything(f.order[again+length])
		}
		if length < 2 || !saysAnything {
			continue
		}
		if end := again + length; start+length == again || end == len(f.order) || f.key.Has(f.order[end]) && f.key.Compare(f.order[end], reached) >= 0 {
			return start, length
		}
	}
	return 0, 0
}

func (f *repeatFinder) isSame(a, b int) bool {
	differs := func(c *decimal.Column) bool { return c.Has(a) != c.Has(b) || c.Has(a) && c.Compare(a, b) != 0 }
	if f.Events[a] != f.Events[b] || differs(f.key) || slices.ContainsFunc(f.numbers, differs) {
		return false
	}
	for _, column := range f.Values {
		if column[a] != column[b] {
			return false
		}
	}
	if f.cases == nil {
		f.cases = f.CasesByPosition()
	}
	return f.cases == nil || f.cases[a] == f.cases[b]
}

// saysAnything is false for a row of which nothing is read but its time.
func (f *repeatFinder) saysAnything(position int) bool {
	for _, column := range f.Values {
		if column[position] != tabular.Missing {
			return true
		}
	}
	return f.EventNames[f.Events[position]] != logic.Unnamed
}
