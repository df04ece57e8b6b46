package eventlog

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/textfile"
)

// measure finds the extremes of the key that the files are merged by.
func (p *part) measure(key *decimal.Column) {
	first, last := -1, -1
	for position := range key.Len() {
		if !key.Has(position) {
			continue
		}
		if first < 0 || key.Compare(position, first) < 0 {
			first = position
		}
		if last < 0 || key.Compare(position, last) > 0 {
			last = position
		}
	}
	if first >= 0 {
		p.first, p.last = key.At(first), key.At(last)
	}
}

// extent is where a file lies among the others. Its ends are ranks, which are quick to compare.
type extent struct {
	first, last int // 0 if it has none
	textfile.Rotation
}

func extentsOf(parts []*part) []extent {
	var ends []*big.Rat
	for _, p := range parts {
		if p.first != nil {
			ends = append(ends, p.first, p.last)
		}
	}
	slices.SortFunc(ends, (*big.Rat).Cmp)
	rank := func(end *big.Rat) int {
		index, _ := slices.BinarySearchFunc(ends, end, (*big.Rat).Cmp)
		return index + 1
	}
	extents := make([]extent, len(parts))
	for i, p := range parts {
		extents[i].Rotation = textfile.RotationOf(p.name)
		if p.first != nil {
			extents[i].first, extents[i].last = rank(p.first), rank(p.last)
		}
	}
	return extents
}

func (e *extent) precedes(other *extent) bool {
	order := cmp.Or(e.first-other.first, e.last-other.last)
	switch {
	case e.first == 0 || other.first == 0:
		return false
	case order == 0:
		return e.IsBefore(other.Rotation)
	}
	return order < 0 && (e.last == other.first || e.Stem == other.Stem || e.IsBefore(other.Rotation))
}

// inMergeOrder returns the order that breaks ties between files: the one given, except that a file comes before one that carries it on.
func inMergeOrder(parts []*part) (ordered []*part) {
	extents, isPlaced := extentsOf(parts), make([]bool, len(parts))
	var place func(int)
	place = func(later int) {
		isPlaced[later] = true
		for earlier := range parts {
			if !isPlaced[earlier] && extents[earlier].precedes(&extents[later]) {
				place(earlier)
			}
		}
		ordered = append(ordered, parts[later])
	}
	for index := range parts {
		if !isPlaced[index] {
			place(index)
		}
	}
	return ordered
}

// doubtOfNames is for files that only their names put in order. A shell lists rotated files newest first, and a pattern
// takes numbered ones for rotated, though they may be the pieces of one file.
func doubtOfNames(parts []*part) *fault.Doubt {
	isStem := map[string]bool{}
	for _, p := range parts {
		isStem[p.name] = true
	}
	earlier := map[string]*part{} // by stem
	for _, p := range parts {
		rotation := textfile.RotationOf(p.name)
		other, text := earlier[rotation.Stem], ""
		switch {
		case other == nil:
		case other.name == rotation.Stem:
			text = fmt.Sprintf("a file that was rotated away follows the newer %s. Give the oldest file first", value.Quote(other.name))
		case p.isMatched && other.isMatched && rotation.IsCounted() && !isStem[rotation.Stem]:
			text = fmt.Sprintf("a file follows %s, as if the two were rotated. To be sure of their order, name them one by one", value.Quote(other.name))
		}
		if text != "" {
			return &fault.Doubt{Kind: fault.TimeOrder, Text: text, Line: 1, File: p.name}
		}
		earlier[rotation.Stem] = p
	}
	return nil
}
