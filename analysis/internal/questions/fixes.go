package questions

import (
	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logs"
)

// Fixes returns the quick fixes of a diagnostic that harm neither the logs nor the others, which may be nil.
func (s *Spec) Fixes(d static.Diagnostic, others func() []*static.Snapshot) []static.Fix {
	makesALogUnreadable := func(before, after *static.Snapshot) bool {
		return logs.MakesALogUnreadable(NewSpec(before).ForLogs(), NewSpec(after).ForLogs())
	}
	return s.Snapshot.Fixes(d, static.Surroundings{Others: others, MakesALogUnreadable: makesALogUnreadable})
}
