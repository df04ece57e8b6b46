package stream

import (
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// arena allocates for many events at once. That saves about a third of the time, and the monitor copies the few that it keeps.
type arena struct {
	events  []live.Event
	texts   []string
	numbers []decimal.Number
	bytes   strings.Builder
}

// These keep each allocation among the small ones, which need no lock.
const eventsAtOnce, bytesAtOnce = 128, 8 << 10

// newEvent returns one without values.
func (a *arena) newEvent(layout *live.Layout) *live.Event {
	if len(a.events) == 0 {
		a.events, a.texts = make([]live.Event, eventsAtOnce), make([]string, eventsAtOnce*layout.TextCount)
		a.numbers = slices.Repeat([]decimal.Number{decimal.NoNumber}, eventsAtOnce*layout.NumberCount)
	}
	e := &a.events[0]
	e.Texts, e.Numbers, e.Time = a.texts[:layout.TextCount], a.numbers[:layout.NumberCount], decimal.NoNumber
	a.events, a.texts, a.numbers = a.events[1:], a.texts[layout.TextCount:], a.numbers[layout.NumberCount:]
	return e
}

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
