package static

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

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
	"empty-bound": Warning, "first-event-only": Warning,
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
	s.eachFinding(func(f Finding) {
		if !f.Silenced() {
			counts[f.Code]++
		}
	})
	return counts
}

func improves(before, after map[string]int, fault string) bool {
	for code, count := range after {
		// A check that is mended at the cost of another is not what anyone meant.
		breaksCheck := fault == "cross-attribute-check" && code == "unreachable-check"
		if count > before[code] && (Severities[code] == Error || breaksCheck) {
			return false
		}
	}
	return after[fault] == 0 || after[fault] < before[fault]
}

func (s *Snapshot) entryAt(offset int) *Entry {
	return s.byDecl[s.root.Syntax.Decls[s.root.Syntax.IndexAt(offset)].Decl]
}

// Shortened makes source text fit into a sentence.
func Shortened(text string) string {
	const longest = 60
	runes := []rune(strings.Join(strings.Fields(text[:min(len(text), 20*longest)]), " "))
	if len(runes) > longest {
		return string(runes[:longest]) + "…"
	}
	return string(runes)
}

// HidesAnObstacle reports whether fltl:allow silences an error that stops goals.
func (s *Snapshot) HidesAnObstacle() (hides bool) {
	s.eachFinding(func(f Finding) {
		hides = hides || f.Silenced() && Severities[f.Code] == Error && f.Code != "non-tree-order" && f.Code != "trace-mismatch"
	})
	return hides
}
