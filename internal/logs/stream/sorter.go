package stream

import (
	"cmp"
	"container/heap"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/monitor/live"
	"github.com/fltl-lang/fltl/internal/statefile"
)

// CompareKeys puts a missing key first.
func CompareKeys(a, b decimal.Number) int {
	switch {
	case a.IsMissing() && b.IsMissing():
		return 0
	case a.IsMissing():
		return -1
	case b.IsMissing():
		return 1
	}
	return a.Compare(b)
}

// Compare orders two items by their keys.
func Compare(a, b *Item) int {
	order := CompareKeys(a.Key, b.Key)
	if order != 0 || a.Extra == nil || b.Extra == nil {
		return order
	}
	return slices.CompareFunc(a.LaterKeys, b.LaterKeys, CompareKeys)
}

// Sorter holds items back until it is told that no earlier ones will come. Those with equal keys keep their order.
type Sorter struct {
	held  heldItems
	added int
	tied  []Item
}

type heldItem struct {
	Item
	arrival int
}

type heldItems []*heldItem

func compareHeld(a, b *heldItem) int { return cmp.Or(Compare(&a.Item, &b.Item), a.arrival-b.arrival) }

func (h heldItems) Len() int           { return len(h) }
func (h heldItems) Less(i, j int) bool { return compareHeld(h[i], h[j]) < 0 }
func (h heldItems) Swap(i, j int)      { h[i], h[j] = h[j], h[i] }
func (h *heldItems) Push(item any)     { *h = append(*h, item.(*heldItem)) }

func (h *heldItems) Pop() any {
	last := len(*h) - 1
	item := (*h)[last]
	(*h)[last], *h = nil, (*h)[:last]
	return item
}

// Len returns how many items are held.
func (s *Sorter) Len() int { return len(s.held) }

// Add holds a copy of an item.
func (s *Sorter) Add(item Item) {
	s.added++
	item.Event = item.Keep()
	heap.Push(&s.held, &heldItem{item, s.added})
}

// Release hands over, in order, the items whose keys are less than a limit. A missing limit releases all.
func (s *Sorter) Release(limit decimal.Number, take func(Item)) {
	for len(s.held) > 0 && (limit.IsMissing() || CompareKeys(s.held[0].Key, limit) < 0) {
		s.tied = append(s.tied[:0], heap.Pop(&s.held).(*heldItem).Item)
		for len(s.held) > 0 && Compare(&s.held[0].Item, &s.tied[0]) == 0 {
			s.tied = append(s.tied, heap.Pop(&s.held).(*heldItem).Item)
		}
		for _, item := range nested(s.tied) {
			take(item)
		}
	}
	clear(s.tied)
}

// nested orders the items of one instant as their spans say that they happened.
func nested(items []Item) []Item {
	hasSpan := func(item Item) bool { return item.Extra != nil && item.Span != nil }
	if len(items) == 1 || !slices.ContainsFunc(items, hasSpan) {
		return items
	}
	positions, spans := make([]int, len(items)), make([]format.Span, len(items))
	for i, item := range items {
		positions[i] = i
		if hasSpan(item) {
			spans[i] = *item.Span
		}
	}
	eventlog.Nest(positions, spans)
	ordered := make([]Item, len(items))
	for i, position := range positions {
		ordered[i] = items[position]
	}
	return ordered
}

// Save writes the items in the order of their release, which stands in for their spans.
func (s *Sorter) Save(w *statefile.Writer) {
	var items []Item
	var events []*live.Event
	copied := Sorter{held: slices.Clone(s.held)}
	copied.Release(decimal.NoNumber, func(item Item) { items, events = append(items, item), append(events, item.Event) })
	live.SaveEvents(w, events)
	for _, item := range items {
		w.Number(item.Key)
		w.Int(len(item.extra().LaterKeys))
		for _, key := range item.LaterKeys {
			w.Number(key)
		}
	}
}

// Restore reads what [Sorter.Save] wrote.
func (s *Sorter) Restore(r *statefile.Reader, layout *live.Layout) {
	for _, e := range layout.RestoreEvents(r) {
		item := Item{Event: e, Key: r.Number()}
		for range r.Int() {
			item.extra().LaterKeys = append(item.extra().LaterKeys, r.Number())
		}
		s.Add(item)
	}
}
