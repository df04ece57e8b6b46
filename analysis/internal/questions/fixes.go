package questions

import "github.com/fltl-lang/fltl/analysis/internal/static"

// Fixes returns the quick fixes of a diagnostic that harm neither the logs nor the others, which may be nil.
func (s *Spec) Fixes(d static.Diagnostic, others func() []*static.Snapshot) []static.Fix {
	makesALogUnreadable := func(before, after *static.Snapshot) bool {
		return NewSpec(before).ForLogs().MakesALogUnreadable(NewSpec(after).ForLogs())
	}
	return s.Snapshot.Fixes(d, static.Surroundings{Others: others, MakesALogUnreadable: makesALogUnreadable})
}
