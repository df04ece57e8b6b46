package stream

import (
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// arena reuses events, and allocates texts for many at once. Without it, a simple rule takes half as long again.
type arena struct {
	events []*live.Event
	used   int
	bytes  strings.Builder
}

// bytesAtOnce keeps each allocation among the small ones, which need no lock.
const bytesAtOnce = 8 << 10

// newEvent returns one without texts and without a time. Its numbers are all still to be set.
func (a *arena) newEvent(layout *live.Layout) *live.Event {
	if a.used == len(a.events) {
		a.events = append(a.events, layout.NewEvent(0))
	}
	e := a.events[a.used]
	a.used++
	clear(e.Texts)
	*e = live.Event{Texts: e.Texts, Numbers: e.Numbers, Time: decimal.NoNumber}
	return e
}

// Recycle says that the events so far are not needed any more, other than as copies.
func (r *Reader) Recycle() { r.arena.used = 0 }

// text returns a copy, in UTF-8.
func (a *arena) text(cell []byte) string {
	switch {
	case len(cell) == 0:
		return ""
	case !utf8.Valid(cell):
		return value.Displayed(cell)
	case a.bytes.Cap()-a.bytes.Len() < len(cell):
		a.bytes = strings.Builder{}
		a.bytes.Grow(max(bytesAtOnce, len(cell)))
	}
	start := a.bytes.Len()
	a.bytes.Write(cell)
	return a.bytes.String()[start:]
}
