// Package analysis says what is wrong with a specification. [Analyze] does all that is quick enough
// for a keystroke; the rest is a list of tasks, whose results [Answers] keeps by their content.
package analysis

import (
	"github.com/fltl-lang/fltl/analysis/internal/questions"
	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/ruleinfo"
	"github.com/fltl-lang/fltl/internal/testresults"
	"github.com/fltl-lang/fltl/syntax"
)

type (
	// Host reads the files that a specification names. For a pattern such as "old/*.log" it also needs a method
	// Match(folder, pattern string) (files, folders []string), which returns what fits and where it looked.
	Host = static.Host
	// Source is a file of a snapshot.
	Source = static.Source
	// Location is a range of bytes in a file.
	Location = static.Location
	// Symbol is a declared name.
	Symbol = static.Symbol
	// Diagnostic is a finding in the root file.
	Diagnostic = static.Diagnostic
	// Related is another place that has a part in a diagnostic.
	Related = static.Related
	// Fix is a set of edits to the root file.
	Fix = static.Fix
	// Severity is how serious a diagnostic is.
	Severity = static.Severity
)

// The severities.
const (
	Error   = static.Error
	Warning = static.Warning
	Info    = static.Info
	Hint    = static.Hint
)

// Snapshot is one state of a file and its imports. It is immutable.
type Snapshot struct {
	spec *questions.Spec
	forLogs
	forTests
	forRules
}

// These let the commands and the server check logs against a snapshot, list its tests and explain its rules.
// They add nothing to the API.
type (
	forLogs  = logs.Holder
	forTests = testresults.Holder[*Answers]
	forRules = ruleinfo.Holder[*Answers]
)

// Analyze examines a file with that text. Given the file's previous snapshot, it redoes only what
// the change touched; the result is the same as without it.
func Analyze(host Host, file, text string, previous *Snapshot) *Snapshot {
	var earlier *static.Snapshot
	if previous != nil && previous.spec != nil {
		earlier = previous.spec.Snapshot
	}
	return newSnapshot(static.Analyze(host, file, text, earlier))
}

func newSnapshot(s *static.Snapshot) *Snapshot {
	spec := questions.NewSpec(s)
	snapshot := &Snapshot{spec: spec, forLogs: logs.Hold(spec.ForLogs), forRules: ruleinfo.Hold(ruleSource{spec})}
	snapshot.forTests = testresults.Hold(testSource{snapshot})
	return snapshot
}

// NewSource returns a file whose lines are indexed when they are first needed.
func NewSource(name string, file *syntax.File) *Source { return static.NewSource(name, file) }

// Root returns the file that was analysed.
func (s *Snapshot) Root() *Source { return s.spec.Root() }

// Sources returns the root file and all that it imports, however indirectly.
func (s *Snapshot) Sources() []*Source { return s.spec.Sources() }

// Reads returns the imports and logs that the snapshot depends on, whether they exist or not, and the folders of patterns.
func (s *Snapshot) Reads() []string { return s.spec.Reads() }

// Vocabulary returns the events, flags and attributes.
func (s *Snapshot) Vocabulary() *logic.Vocabulary { return s.spec.Vocabulary() }

// Lookup returns the declaration of a name.
func (s *Snapshot) Lookup(name string) (Symbol, bool) { return s.spec.Lookup(name) }

// Symbols returns every declared name, in the order of declaration.
func (s *Snapshot) Symbols() []Symbol { return s.spec.Symbols() }

// Rules returns the assumptions, imported ones too, and the root file's properties.
func (s *Snapshot) Rules() []Symbol { return s.spec.Rules() }

// Diagnostics returns the root file's diagnostics in source order: those that need no solver, and
// those that answers already has. Answers may be nil.
func (s *Snapshot) Diagnostics(answers *Answers) []Diagnostic {
	if answers == nil {
		return s.spec.Diagnostics(nil)
	}
	return s.spec.Diagnostics(answers.store)
}

// Fixes returns the quick fixes of a diagnostic. Each is tried, and offered only if it removes the
// fault and adds no error. Those that can change a verdict say so in their title, and come last.
func (s *Snapshot) Fixes(d Diagnostic) []Fix { return s.spec.Fixes(d, nil) }

// FixesAmong is Fixes for a file that others may import, whose errors and verdicts then count too.
// It calls others only if there is a fix to try, and passes over those that do not import the file.
func (s *Snapshot) FixesAmong(d Diagnostic, others func() []*Snapshot) []Fix {
	return s.spec.Fixes(d, func() (snapshots []*static.Snapshot) {
		for _, other := range others() {
			snapshots = append(snapshots, other.spec.Snapshot)
		}
		return snapshots
	})
}

// WithTexts returns the snapshot as it would be if some files had other texts.
func (s *Snapshot) WithTexts(texts map[string]string) *Snapshot {
	return newSnapshot(s.spec.WithTexts(texts))
}
