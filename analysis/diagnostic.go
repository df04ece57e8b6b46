package analysis

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/syntax"
)

// Severity is how serious a diagnostic is.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Info    Severity = "info"
	Hint    Severity = "hint"
)

var severities = map[string]Severity{
	"syntax": Error, "undefined-name": Error, "duplicate-name": Error, "wrong-kind": Error, "recursive-definition": Error,
	"import": Error, "limit": Error, "log": Error, "non-tree-order": Error, "unbound-check": Error,
	"unsatisfiable": Error, "assertion-fails": Error, "trace-mismatch": Error, "conflict": Error, "internal": Error,
	"unreachable-check": Warning, "trivial-check": Warning, "always-true": Warning, "vacuous": Warning, "dead-check": Warning,
	"dead-rule": Warning, "unproduced-state": Warning, "doubt": Warning, "precedence": Warning,
	"dependency-cycle": Info, "cross-attribute-check": Info, "complexity": Info, "undecided": Info, "log-note": Info,
	"redundant-dependency": Hint, "unused": Hint, "unused-freeze": Hint, "redundant-property": Hint,
}

// Diagnostic is a finding in the root file.
type Diagnostic struct {
	syntax.Span
	Code     string
	Severity Severity
	Message  string
	Related  []Related

	fixes func(*Snapshot) []Fix
}

// Related is another place that has a part in a diagnostic.
type Related struct {
	File     string
	Location     // without a Source for a line of a log
	Line     int // of the log, from 1
	Message  string
}

// Fix is a set of edits to the root file.
type Fix struct {
	Title string
	Edits []syntax.Edit

	showsDepth bool
}

// finding is a diagnostic that does not depend on where its declaration stands.
type finding struct {
	site
	code, message string
	notes         []note
	logFile       string
	logLine       int
	logNote       string
	fixes         func(*Snapshot) []Fix
}

type note struct {
	site
	message string
}

func newFinding(at site, code, format string, args ...any) finding {
	return finding{site: at, code: code, message: fmt.Sprintf(format, args...)}
}

func (f finding) noting(at site, format string, args ...any) finding {
	f.notes = append(slices.Clip(f.notes), note{at, fmt.Sprintf(format, args...)})
	return f
}

func (f finding) fixedBy(fixes func(*Snapshot) []Fix) finding {
	f.fixes = fixes
	return f
}

func (f finding) silenced() bool {
	return f.code != "internal" && slices.Contains(f.decl.Allowed, f.code)
}

// Diagnostics returns the root file's diagnostics in source order: those that need no solver, and
// those that answers already has. Answers may be nil.
func (s *Snapshot) Diagnostics(answers *Answers) []Diagnostic {
	var diagnostics []Diagnostic
	add := func(f finding) {
		at := s.locate(f.site)
		if at.Source != s.root || f.silenced() {
			return
		}
		d := Diagnostic{Span: at.Span, Code: f.code, Severity: severities[f.code], Message: f.message, fixes: f.fixes}
		for _, n := range f.notes {
			at := s.locate(n.site)
			d.Related = append(d.Related, Related{File: at.Source.Name, Location: at, Message: n.message})
		}
		if f.logFile != "" {
			d.Related = append(d.Related, Related{File: f.logFile, Line: f.logLine, Message: f.logNote})
		}
		diagnostics = append(diagnostics, d)
	}
	s.eachFinding(add)
	if answers != nil {
		for _, f := range s.consult(answers).findings() {
			add(f)
		}
	}
	slices.SortStableFunc(diagnostics, func(a, b Diagnostic) int { return cmp.Compare(a.Start, b.Start) })
	return diagnostics
}

func (s *Snapshot) eachFinding(visit func(finding)) {
	for i := range s.entries {
		for _, f := range s.entries[i].definition.findings {
			visit(f)
		}
	}
	for _, findings := range [][]finding{s.hierarchy.findings, s.findings} {
		for _, f := range findings {
			visit(f)
		}
	}
}

// Fixes returns the quick fixes of a diagnostic. Each is tried, and offered only if it removes the
// fault and adds no error.
func (s *Snapshot) Fixes(d Diagnostic) (fixes []Fix) {
	if d.fixes == nil {
		return nil
	}
	before := s.tally()
	for _, fix := range d.fixes(s) {
		if len(fix.Edits) == 0 {
			continue
		}
		fixed := Analyze(s.host, s.root.Name, syntax.Apply(s.root.Syntax.Text, fix.Edits), s)
		// Mending the syntax uncovers the rest of a declaration, whose faults are not the fix's.
		if s.entryAt(d.Start).Fault == nil && !improves(before, fixed.tally(), d.Code) {
			continue
		}
		if fix.showsDepth {
			fix.Title += fmt.Sprintf(" (depth %d)", fixed.vocabulary.Order.Class().Depth)
		}
		fixes = append(fixes, fix)
	}
	return fixes
}

func (s *Snapshot) tally() map[string]int {
	counts := map[string]int{}
	s.eachFinding(func(f finding) {
		if !f.silenced() {
			counts[f.code]++
		}
	})
	return counts
}

func improves(before, after map[string]int, fault string) bool {
	for code, count := range after {
		if count > before[code] && severities[code] == Error {
			return false
		}
	}
	return after[fault] == 0 || after[fault] < before[fault]
}

func (s *Snapshot) entryAt(offset int) *entry {
	return s.byDecl[s.root.Syntax.Decls[s.root.Syntax.IndexAt(offset)].Decl]
}
