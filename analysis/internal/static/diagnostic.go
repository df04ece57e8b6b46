package static

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/prose"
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

// Severities has every code.
var Severities = map[string]Severity{
	"syntax": Error, "undefined-name": Error, "duplicate-name": Error, "wrong-kind": Error, "recursive-definition": Error,
	"import": Error, "limit": Error, "log": Error, "non-tree-order": Error, "unbound-check": Error,
	"unsatisfiable": Error, "assertion-fails": Error, "trace-mismatch": Error, "conflict": Error, "internal": Error, "type": Error,
	"unreachable-check": Warning, "trivial-check": Warning, "always-true": Warning, "vacuous": Warning, "dead-check": Warning,
	"dead-event": Warning, "dead-option": Warning,
	"dead-rule": Warning, "unproduced-state": Warning, "doubt": Warning, "precedence": Warning,
	"empty-bound": Warning, "first-event-only": Warning, "hidden-template": Warning, "unmatched-template": Warning,
	"dependency-cycle": Info, "cross-attribute-check": Info, "complexity": Info, "undecided": Info, "log-note": Info,
	"redundant-dependency": Hint, "unused": Hint, "unused-freeze": Hint, "redundant-property": Hint, "literal-text": Hint,
	"undeclared-in-template": Hint,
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

// Finding is a diagnostic that does not depend on where its declaration stands.
type Finding struct {
	Site
	Code, Message string
	MayBeMeant    bool // so it does not excuse the solver's findings about the same declaration
	notes         []note
	LogFile       string
	LogLine       int
	LogNote       string
	fixes         func(*Snapshot) []Fix
}

type note struct {
	Site
	message string
}

// NewFinding words a finding at a site.
func NewFinding(at Site, code, format string, args ...any) Finding {
	return Finding{Site: at, Code: code, Message: fmt.Sprintf(format, args...)}
}

// Noting adds a related place.
func (f Finding) Noting(at Site, format string, args ...any) Finding {
	f.notes = append(slices.Clip(f.notes), note{at, fmt.Sprintf(format, args...)})
	return f
}

// FixedBy adds fixes, which are made only when they are asked for.
func (f Finding) FixedBy(fixes func(*Snapshot) []Fix) Finding {
	f.fixes = fixes
	return f
}

// Silenced reports whether a comment allows it. Nothing silences a fault in fltl.
func (f Finding) Silenced() bool {
	return f.Code != "internal" && slices.Contains(f.Decl.Allowed, f.Code)
}

// Diagnostics returns the root file's diagnostics in source order: those that need no solver, and
// the further findings.
func (s *Snapshot) Diagnostics(further []Finding) []Diagnostic {
	var diagnostics []Diagnostic
	add := func(f Finding) {
		at := s.locate(f.Site)
		if at.Source != s.root || f.Silenced() {
			return
		}
		d := Diagnostic{Span: at.Span, Code: f.Code, Severity: Severities[f.Code], Message: f.Message, fixes: f.fixes}
		for _, n := range f.notes {
			at := s.locate(n.Site)
			d.Related = append(d.Related, Related{File: at.Source.Name, Location: at, Message: n.message})
		}
		if f.LogFile != "" {
			d.Related = append(d.Related, Related{File: f.LogFile, Line: f.LogLine, Message: f.LogNote})
		}
		diagnostics = append(diagnostics, d)
	}
	s.eachFinding(add)
	for _, f := range further {
		add(f)
	}
	slices.SortStableFunc(diagnostics, func(a, b Diagnostic) int { return cmp.Compare(a.Start, b.Start) })
	return diagnostics
}

func (s *Snapshot) eachFinding(visit func(Finding)) {
	for i := range s.entries {
		for _, f := range s.entries[i].Definition.Findings {
			visit(f)
		}
	}
	for _, findings := range [][]Finding{s.hierarchy.findings, s.findings} {
		for _, f := range findings {
			visit(f)
		}
	}
}

// Shortened makes source text fit into a sentence.
func Shortened(text string) string {
	// The second only saves time on a long text, and leaves room for indentation.
	const longest, longestRead = 60, 1200
	return prose.OneLine(text[:min(len(text), longestRead)], longest)
}

// HidesAnObstacle reports whether fltl:allow silences an error that stops goals.
func (s *Snapshot) HidesAnObstacle() (hides bool) {
	s.eachFinding(func(f Finding) {
		hides = hides || f.Silenced() && Severities[f.Code] == Error && f.Code != "non-tree-order" && f.Code != "trace-mismatch"
	})
	return hides
}
