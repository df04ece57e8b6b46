// Package questions decides what to ask the solver and the logs about a specification, keeps the
// answers by their content, and words them as diagnostics.
package questions

import (
	"slices"
	"strconv"
	"sync"
	"sync/atomic"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// Spec is what the questions are about: a snapshot with its goals and logs. It is immutable.
type Spec struct {
	*static.Snapshot
	context logic.Digest // of the vocabulary and the assumptions
	goals   []Goal
	whole   func() *Goal
	logs    []Log
	unread  []static.Finding // about logs that cannot be found
	inline  []*static.Entry  // the well-formed traces that are written out

	// ForLogs returns what the file says about logs.
	ForLogs func() *logs.Specification

	isSensitive         func() bool // a missing value might break an assert
	propertiesByFormula func() map[logic.Digest]*static.Entry
	claims              func() []inquiry.Claim   // by goal
	lastProgress        atomic.Pointer[progress] // a keystroke asks for it several times
}

// NewSpec collects the goals and logs of the root file.
func NewSpec(snapshot *static.Snapshot) *Spec {
	s := &Spec{Snapshot: snapshot}
	s.whole, s.propertiesByFormula = sync.OnceValue(s.newWhole), sync.OnceValue(s.indexProperties)
	s.ForLogs, s.claims = sync.OnceValue(s.describeForLogs), sync.OnceValue(s.listClaims)
	s.isSensitive = sync.OnceValue(func() bool { return len(s.ForLogs().SensitiveAsserts()) > 0 })
	digests := []logic.Digest{s.Vocabulary().Digest}
	for _, e := range s.Assumptions {
		digests = append(digests, e.Definition.Formula.Digest)
	}
	s.context = logic.DigestOf(strconv.FormatBool(s.MoreEvents), digests...)
	s.goals = make([]Goal, 0, len(s.Root().Syntax.Decls))
	for i := range s.Entries() {
		switch e := &s.Entries()[i]; {
		case e.Source != s.Root():
		case e.Keyword == syntax.Property || e.Keyword == syntax.Assert || e.Keyword == syntax.System || isScenario(e.Decl):
			s.goals = append(s.goals, s.newGoal(e))
		case e.Keyword == syntax.Trace && e.Path.End > 0 && e.Definition.Trace != nil:
			s.addLog(e)
		case e.Keyword == syntax.Trace && e.Definition.Trace != nil:
			s.inline = append(s.inline, e)
		}
	}
	s.allowLemmas()
	s.keyLogs()
	return s
}

// Reads returns the imports and logs that the specification depends on, whether they exist or not, and the folders of patterns.
func (s *Spec) Reads() []string {
	reads := slices.Clone(s.Snapshot.Reads())
	for _, log := range s.logs {
		for _, file := range log.files.all {
			reads = append(reads, file.Name)
		}
		reads = append(reads, log.files.folders...)
	}
	return reads
}

// Diagnostics returns those that need no solver, and those that answers already has. Answers may be nil.
func (s *Spec) Diagnostics(answers *Answers) []static.Diagnostic {
	if answers == nil {
		return s.Snapshot.Diagnostics(s.unread)
	}
	return s.Snapshot.Diagnostics(append(s.currentProgress(answers).findings(), s.unread...))
}

func isScenario(d *syntax.Decl) bool {
	const where = 2
	return d.Keyword == syntax.Trace && len(d.Tokens) > where && d.Slice(d.Tokens[where].Span) == "where"
}
