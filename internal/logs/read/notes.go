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
	File string // if the log has several
}

// Skipped counts the lines that were left out although they may be events.
type Skipped struct {
	Count  int
	Line   int    // the first
	Reason string // of the first, as in "has no event"
	File   string // if the log has several
}

func (s *Skipped) add(more Skipped) {
	if more.Count > 0 && (s.Count == 0 || more.Line < s.Line) {
		s.Line, s.Reason = more.Line, more.Reason
	}
	s.Count += more.Count
}

func (b *builder) skip(line int, reason string) {
	b.log.Skipped.add(Skipped{Count: 1, Line: line, Reason: reason})
}

// Place words a line of a log, with its file if there are several.
func Place(file string, line int) string {
	if file == "" {
		return fmt.Sprint("line ", line)
	}
	return fmt.Sprint("line ", line, " of ", file)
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
