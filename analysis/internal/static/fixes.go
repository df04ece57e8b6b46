package static

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/syntax"
)

// Fix is a set of edits to the root file.
type Fix struct {
	Title string
	Edits []syntax.Edit
	// ChangesVerdicts says that a well-formed rule may mean something else afterwards. The title says so too.
	ChangesVerdicts bool

	showsDepth bool
	isFallback bool // it is offered only if no safe one before it is
	isRanked   bool // it goes by how well it keeps what the rules check
	uncovers   bool // it lets more of a declaration be examined, whose faults are not its own
	loss       int
}

// change is a file's analysis before and after a fix.
type change struct{ before, after *Snapshot }

// Surroundings is what a fix must not harm beside the file itself.
type Surroundings struct {
	// Others, if set, returns files that may import it.
	Others func() []*Snapshot
	// MakesALogUnreadable reports whether a log that one snapshot can read is refused by another.
	MakesALogUnreadable func(before, after *Snapshot) bool
}

// Fixes returns the quick fixes of a diagnostic. Each is tried, and offered only if it removes the fault and adds no error.
func (s *Snapshot) Fixes(d Diagnostic, around Surroundings) (fixes []Fix) {
	if d.fixes == nil {
		return nil
	}
	candidates := slices.DeleteFunc(d.fixes(s), func(fix Fix) bool { return len(fix.Edits) == 0 })
	var importers []*Snapshot
	if len(candidates) > 0 && around.Others != nil {
		importers = slices.DeleteFunc(around.Others(), func(other *Snapshot) bool { return !other.imports(s.root.Name) })
	}
	for _, fix := range candidates {
		if fix.isFallback && slices.ContainsFunc(fixes, func(other Fix) bool { return !other.ChangesVerdicts }) {
			continue
		}
		changes := s.try(fix, importers)
		// Mending the syntax uncovers the rest of a declaration, whose faults are not the fix's.
		if s.entryAt(d.Start).Fault == nil && !fix.uncovers && (!changes[0].removes(d.Code) || slices.ContainsFunc(changes, around.isHarmedBy)) {
			continue
		}
		fixes = append(fixes, fix.judged(changes))
	}
	slices.SortStableFunc(fixes, func(a, b Fix) int {
		return cmp.Or(compareBools(a.ChangesVerdicts, b.ChangesVerdicts), a.loss-b.loss)
	})
	return fixes
}

func compareBools(a, b bool) int {
	switch {
	case a == b:
		return 0
	case a:
		return 1
	}
	return -1
}

func (s *Snapshot) imports(file string) bool {
	identity := s.host.Identity(file)
	return slices.ContainsFunc(s.sources, func(source *Source) bool { return source != s.root && s.host.Identity(source.Name) == identity })
}

// try returns the change of the root file, and then those of its importers.
func (s *Snapshot) try(fix Fix, importers []*Snapshot) []change {
	text := syntax.Apply(s.root.Syntax.Text, fix.Edits)
	changes := []change{{s, Analyze(s.host, s.root.Name, text, s)}}
	for _, importer := range importers {
		changes = append(changes, change{importer, importer.WithTexts(map[string]string{s.root.Name: text})})
	}
	return changes
}

func (fix Fix) judged(changes []change) Fix {
	if fix.showsDepth {
		fix.Title += fmt.Sprintf(" (depth %d)", changes[0].after.vocabulary.Order.Class().Depth)
	}
	fix.ChangesVerdicts = slices.ContainsFunc(changes, change.changesVerdicts)
	if fix.ChangesVerdicts {
		fix.Title += ", which can change a verdict"
	}
	for i := 0; fix.isRanked && i < len(changes); i++ {
		fix.loss += changes[i].lossOfChecks()
	}
	return fix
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

func (c change) removes(fault string) bool {
	before, after := c.before.tally(), c.after.tally()
	// A check that is mended at the cost of another is not what anyone meant.
	if fault == "cross-attribute-check" && after["unreachable-check"] > before["unreachable-check"] {
		return false
	}
	return after[fault] == 0 || after[fault] < before[fault]
}

// placedCode tells errors apart by their declaration, so that mending one does not pay for causing another.
type placedCode struct{ code, file, declaration string }

func (s *Snapshot) tallyErrors() map[placedCode]int {
	counts := map[placedCode]int{}
	s.eachFinding(func(f Finding) {
		if Severities[f.Code] == Error && !f.Silenced() {
			counts[placedCode{f.Code, s.locate(f.Site).Source.Name, f.Decl.Name.Text}]++
		}
	})
	return counts
}

func (around Surroundings) isHarmedBy(c change) bool {
	before := c.before.tallyErrors()
	for place, count := range c.after.tallyErrors() {
		if count > before[place] {
			return true
		}
	}
	return c.before.hasLogs() && (c.mayBreakLogs() || around.MakesALogUnreadable(c.before, c.after))
}

func (s *Snapshot) hasLogs() bool {
	return slices.ContainsFunc(s.root.Syntax.Decls, func(d syntax.Placed) bool { return d.Trace != nil && d.Path.End > 0 })
}

// mayBreakLogs reports whether a log that could be read may now be refused, at any line.
func (c change) mayBreakLogs() bool {
	events := c.after.vocabulary.Events
	isRefused := func(event string) bool {
		differsInCase := func(other string) bool { return strings.EqualFold(event, other) }
		return !slices.Contains(events, event) && (!c.after.hasUnnamedEvent() || slices.ContainsFunc(events, differsInCase))
	}
	return slices.ContainsFunc(c.before.vocabulary.Events, isRefused) || len(c.after.namesInOptions()) < len(c.before.namesInOptions())
}

func (s *Snapshot) entryAt(offset int) *Entry {
	return s.byDecl[s.root.Syntax.Decls[s.root.Syntax.IndexAt(offset)].Decl]
}
