package read

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Sighting is a name or a value, and the first line that has it.
type Sighting struct {
	Text string
	Line int
}

// Skipped counts the lines that were left out although they may be events.
type Skipped struct {
	Count  int
	Line   int    // the first
	Reason string // of the first, as in "has no event"
}

func (b *builder) skip(line int, reason string) {
	skipped := &b.log.Skipped
	if skipped.Count == 0 {
		skipped.Line, skipped.Reason = line, reason
	}
	skipped.Count++
}

type lineCount struct{ first, count int }

// note records a line that is plainly no event.
func (b *builder) note(what string, line int) {
	lines := b.noted[what]
	b.noted[what] = lineCount{cmp.Or(lines.first, line), lines.count + 1}
}

func (b *builder) writeNotes() {
	for _, what := range slices.Sorted(maps.Keys(b.noted)) {
		note := fmt.Sprintf("Line %d %s.", b.noted[what].first, what)
		if more := b.noted[what].count - 1; more > 0 {
			note += fmt.Sprintf(" The same goes for %d more.", more)
		}
		b.log.Notes = append(b.log.Notes, note)
	}
}
