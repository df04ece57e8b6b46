package fault

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
)

// Remarks is what the stages have to say about one file that they can read all the same.
type Remarks struct {
	Skipped Skipped
	Doubts  []Doubt
	Notes   []string // about the file as a whole
	// IsLog is set once the file is known to be a log. Until then no error quotes it, as it may be any file at all.
	IsLog bool

	noted map[string]lineCount // by what is said of the lines
}

// Skipped counts the lines that were left out although they may be events.
type Skipped struct {
	Count  int
	Line   int    // the first
	Reason string // of the first, as in "has no event"
	File   string // if the log has several
}

type lineCount struct{ first, count int }

// Add counts further lines.
func (s *Skipped) Add(more Skipped) {
	if more.Count > 0 && (s.Count == 0 || more.Line < s.Line) {
		s.Line, s.Reason = more.Line, more.Reason
	}
	s.Count += more.Count
}

// Skip records a line that is left out although it may be an event.
func (r *Remarks) Skip(line int, reason string) {
	r.Skipped.Add(Skipped{Count: 1, Line: line, Reason: reason})
}

// Doubt records one, unless an earlier line has the same.
func (r *Remarks) Doubt(kind string, line int, format string, args ...any) {
	text := fmt.Sprintf(format, args...)
	if !slices.ContainsFunc(r.Doubts, func(d Doubt) bool { return d.Text == text }) {
		r.Doubts = append(r.Doubts, Doubt{Kind: kind, Text: text, Line: line})
	}
}

// NoteLine records a line that is plainly no event.
func (r *Remarks) NoteLine(line int, what string) {
	if r.noted == nil {
		r.noted = map[string]lineCount{}
	}
	lines := r.noted[what]
	r.noted[what] = lineCount{cmp.Or(lines.first, line), lines.count + 1}
}

// Note records a sentence about the file.
func (r *Remarks) Note(format string, args ...any) {
	r.Notes = append(r.Notes, fmt.Sprintf(format, args...))
}

// LineNotes returns a sentence for each kind of line that was noted.
func (r *Remarks) LineNotes() (notes []string) {
	for _, what := range slices.Sorted(maps.Keys(r.noted)) {
		lines := r.noted[what]
		note := fmt.Sprintf("Line %d %s.", lines.first, what)
		if lines.count > 1 {
			note += fmt.Sprintf(" The same goes for %d more.", lines.count-1)
		}
		notes = append(notes, note)
	}
	return notes
}
