package stream

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/mapping"
	"github.com/fltl-lang/fltl/internal/monitor/live"
)

// caseNamer gives events their cases, and remembers only those of the trace that the file is in the middle of.
type caseNamer struct {
	isOneOfSeveral bool
	trace          *format.Trace
	ordinal        int // of that among the traces that have an event
	begun          map[string]live.Case
	parts          []string
}

// betweenParts is in no valid UTF-8. Saved state has it.
const betweenParts = "\xFE"

func (n *caseNamer) name(r *Reader, record *mapping.Event, item *Item) {
	n.parts = n.parts[:0]
	for cell := range r.CaseValues(record) {
		n.parts = append(n.parts, r.arena.text(cell))
	}
	item.Case = live.Case{Key: strings.Join(n.parts, betweenParts), Name: strings.Join(n.parts, ", ")}
	if record.Trace == nil {
		return
	}
	if record.Trace != n.trace {
		for _, c := range n.begun {
			item.extra().Ended = append(item.extra().Ended, c)
		}
		slices.SortFunc(item.extra().Ended, func(a, b live.Case) int { return cmp.Compare(a.Key, b.Key) })
		n.trace, n.ordinal, n.begun = record.Trace, n.ordinal+1, map[string]live.Case{}
	}
	c, hasBegun := n.begun[item.Case.Key]
	if !hasBegun {
		c.Key = fmt.Sprint(betweenParts, r.ID, " ", n.ordinal, " ", item.Case.Key)
		c.Name = strings.Join(slices.Insert(n.parts, 0, cmp.Or(n.trace.Name, strconv.Itoa(n.ordinal))), ", ")
		if n.isOneOfSeveral {
			c.Name += " in " + r.Name
		}
		n.begun[item.Case.Key] = c
	}
	item.Case = c
}
