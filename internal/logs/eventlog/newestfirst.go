package eventlog

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// trend counts the steps of a file's sort keys.
type trend struct {
	up, down int
	tie      int // the first position whose keys equal those above it, or 0
}

func (t *trend) add(keys sortKeys, before, position int) {
	if before < 0 || !keys[0].Has(position) || keys[0].from[before] < 0 {
		return
	}
	switch order := keys.compare(position, before); {
	case order > 0:
		t.up++
	case order < 0:
		t.down++
	case t.tie == 0:
		t.tie = position
	}
}

// isDown leaves room for some late rows.
func (t trend) isDown() bool { return t.down > 2*t.up }

// leansDown is for more steps back than rows in no order have.
func (t trend) leansDown() bool { return 3*t.down > 4*t.up }

func (p *part) keys() sortKeys {
	var columns []*decimal.Column
	for _, name := range p.sortKeys {
		columns = append(columns, p.columns[name].Values)
	}
	return newSortKeys(columns)
}

// sortParts sorts each file that has keys. One whose keys are all equal is taken to run in the direction of the others.
func sortParts(parts []*part) {
	keys, trends := make([]sortKeys, len(parts)), make([]trend, len(parts))
	var all trend
	for i, p := range parts {
		keys[i] = p.keys()
		if keys[i] != nil && !p.isBatched {
			p.eachStep(func(before, position int) { trends[i].add(keys[i], before, position) })
			all.up, all.down = all.up+trends[i].up, all.down+trends[i].down
		}
	}
	for i, p := range parts {
		if keys[i] != nil {
			p.sort(keys[i], p.oldestFirst(keys[i], trends[i], all))
		}
	}
}

// oldestFirst returns the positions from the top down, or from the bottom up if the file is newest first.
// That decides the order of rows with equal keys.
func (p *part) oldestFirst(keys sortKeys, own, all trend) []int {
	if p.isBatched {
		return identity(p.Len())
	}
	evidence := own
	if own.up+own.down == 0 {
		evidence = all
	}
	isClear := evidence.down > 1 || all.isDown() && all.down > 1
	if evidence.up+evidence.down == 0 && p.origins != nil && !p.origins[0].IsDelimited() {
		// No case shows it, so the steps between cases must do.
		for position := range p.Len() {
			evidence.add(keys, position-1, position)
		}
	}
	if !evidence.isDown() {
		if own.tie > 0 && evidence.leansDown() {
			p.doubtTie(own.tie, "top down, though much of the file is newest first")
		}
		return identity(p.Len())
	}
	switch {
	case own.tie > 0 && isClear && !p.hasGroups(keys):
		p.Notes = append(p.Notes, "The rows are newest first, so those with equal times are taken from the bottom up.")
	case own.tie > 0:
		p.doubtTie(own.tie, "bottom up, as the file seems to be newest first")
	}
	return reversed(keys[0].Column)
}

func (p *part) doubtTie(position int, how string) {
	text := "two rows have the same time, and are taken from the " + how + ". Break the tie with one more `sort`"
	p.Doubts = append(p.Doubts, fault.Doubt{Kind: fault.TimeOrder, Text: text, Line: p.Line(position), OnlyTies: true})
}

// hasGroups reports whether some id has several rows, and each id has all its rows at one time. Then it may be
// only the groups that are newest first, as in a list of orders with their steps.
func (p *part) hasGroups(keys sortKeys) bool {
	for _, column := range p.Values {
		above, recurs, moves := make([]int32, p.Distinct), false, false // by value, its last position plus one
		for position := 0; position < len(column) && !moves; position++ {
			if id := column[position]; id != tabular.Missing {
				if above[id] > 0 {
					recurs, moves = true, keys.compare(position, int(above[id]-1)) != 0
				}
				above[id] = int32(position + 1)
			}
		}
		if recurs && !moves {
			return true
		}
	}
	return false
}

// reversed keeps each position without a key behind the one above it.
func reversed(key *decimal.Column) []int {
	order := make([]int, 0, key.Len())
	for position := 0; position < key.Len() && !key.Has(position); position++ {
		order = append(order, position)
	}
	for start, end := key.Len()-1, key.Len(); start >= 0; start-- {
		if !key.Has(start) {
			continue
		}
		for position := start; position < end; position++ {
			order = append(order, position)
		}
		end = start
	}
	return order
}

func (p *part) sort(keys sortKeys, positions []int) {
	if !p.isBatched {
		if repeat := p.repeatedRows(positions, keys[0].Column, p.numberColumns()...); repeat != nil {
			p.Doubts = append(p.Doubts, *repeat)
		}
	}
	order := p.sorted(positions, keys)
	if slices.IsSorted(order) {
		return
	}
	p.rearrange(order)
	for _, column := range p.columns {
		column.Rearrange(order)
	}
}
