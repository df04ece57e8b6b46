package eventlog

import (
	"cmp"
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/format"
)

// nesting orders the records of one instant as they happened: a span starts before all that is in it, and ends after that.
type nesting struct {
	spans    []format.Span
	starts   map[format.SpanID][]int
	contents map[format.SpanID][]int // the records in a span, and the starts and ends of its children
	previous map[int]int             // for a record that has only its place in the file, the one before it
	isPlaced map[int]bool
	placed   []int
}

// Nest reorders positions that have the same time.
func Nest(positions []int, spans []format.Span) {
	isOfSpan := func(position int) bool { return spans[position].Phase != format.Logged && spans[position].Phase != 0 }
	if len(positions) < 2 || !slices.ContainsFunc(positions, isOfSpan) {
		return
	}
	n := nesting{spans, map[format.SpanID][]int{}, map[format.SpanID][]int{}, map[int]int{}, map[int]bool{}, nil}
	lastLogged := -1
	for _, position := range positions {
		n.index(position)
		if !isOfSpan(position) {
			if lastLogged >= 0 {
				n.previous[position] = lastLogged
			}
			lastLogged = position
		}
	}
	slices.SortStableFunc(positions, func(a, b int) int { return likelyOrder(spans[a], spans[b]) })
	for _, position := range positions {
		n.place(position)
	}
	copy(positions, n.placed)
}

func (n *nesting) index(position int) {
	switch span := n.spans[position]; span.Phase {
	case format.Started:
		n.starts[span.ID] = append(n.starts[span.ID], position)
		n.contents[span.Parent] = append(n.contents[span.Parent], position)
	case format.Ended:
		n.contents[span.Parent] = append(n.contents[span.Parent], position)
	case format.Inside, format.Logged:
		n.contents[span.ID] = append(n.contents[span.ID], position)
	}
}

// likelyOrder goes by the lengths of spans, for those that no id relates: what was running ends, the inner first,
// and then what will run starts, the outer first.
func likelyOrder(a, b format.Span) int {
	const ending, within, starting = 0, 1, 2
	rank := func(s format.Span) (stage int, depth int64) {
		switch {
		case s.Phase == format.Ended && s.Start < s.End:
			return ending, -s.Start
		case s.Phase == format.Started && s.End == 0:
			return starting, math.MinInt64
		case s.Phase == format.Started && s.Start < s.End:
			return starting, -s.End
		}
		return within, 0
	}
	stageA, depthA := rank(a)
	stageB, depthB := rank(b)
	return cmp.Or(stageA-stageB, cmp.Compare(depthA, depthB))
}

// place appends a position, after all that must come before it.
func (n *nesting) place(position int) {
	if n.isPlaced[position] {
		return
	}
	n.isPlaced[position] = true
	span := n.spans[position]
	if before, hasOne := n.previous[position]; hasOne {
		n.place(before)
	}
	around := span.ID
	if span.Phase == format.Started {
		around = span.Parent
	}
	for _, start := range n.starts[around] {
		n.place(start)
	}
	if span.Phase == format.Ended {
		for _, content := range n.contents[span.ID] {
			n.place(content)
		}
	}
	n.placed = append(n.placed, position)
}
