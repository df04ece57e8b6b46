package ide

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// Occurrence is a place that names something.
type Occurrence struct {
	analysis.Location
	Declares bool
}

// Target is the named thing under a cursor.
type Target struct {
	Span syntax.Span
	Name string

	snapshot *analysis.Snapshot
	decl     syntax.Placed
	scope    scope
	naming   int // of a named event: its token after `as`
}

// TargetAt finds what the name at an offset stands for.
func TargetAt(s *analysis.Snapshot, offset int) (Target, bool) {
	c, found := cursorAt(s, offset)
	if found && c.token().Kind == syntax.String {
		return targetInOptions(s, c.Placed, offset)
	}
	if !found || c.token().Kind != syntax.Identifier {
		return Target{}, false
	}
	r := readingOf(s, s.Root(), c.Decl)
	t := Target{c.span(), c.name(), s, c.Placed, r.scopeAt(c.index), r.namingOf(c.index)}
	return t, t.scope != noScope
}

// view is a file, with a snapshot that knows its names.
type view struct {
	snapshot *analysis.Snapshot
	*analysis.Source
}

func (t Target) home() view { return view{t.snapshot, t.snapshot.Root()} }

// Definition returns where the target is declared. A state counts as declared where it first stands.
func (t Target) Definition() (analysis.Location, bool) {
	if t.scope != globalScope {
		return t.in(t.home(), t.decl)[0].Location, true
	}
	sym, found := t.snapshot.Lookup(t.Name)
	return sym.Location, found
}

// tokensIn returns the tokens of a declaration that mean the target.
func (t Target) tokensIn(file view, d *syntax.Decl) (tokens []int) {
	for i, token := range d.Tokens {
		if token.Kind == syntax.Identifier && d.NameOf(token).Text == t.Name {
			tokens = append(tokens, i)
		}
	}
	if tokens == nil {
		return nil
	}
	r := readingOf(file.snapshot, file.Source, d)
	return slices.DeleteFunc(tokens, func(i int) bool { return r.scopeAt(i) != t.scope || r.namingOf(i) != t.naming })
}

func (t Target) in(file view, d syntax.Placed) (found []Occurrence) {
	for _, i := range t.tokensIn(file, d.Decl) {
		token := d.Tokens[i]
		isFirst := declares(token) || t.scope == ruleScope || t.scope == stateScope && len(found) == 0
		at := analysis.Location{Source: file.Source, Span: token.Shift(d.Offset)}
		found = append(found, Occurrence{Location: at, Declares: isFirst})
	}
	return found
}

// declsOf returns the declarations of a file in which the target can occur.
func (t Target) declsOf(file view) []syntax.Placed {
	if t.scope != globalScope {
		return []syntax.Placed{t.decl}
	}
	return file.Syntax.Decls
}

func (t Target) inFile(file view) (found []Occurrence) {
	sym, declared := t.snapshot.Lookup(t.Name)
	for _, d := range t.declsOf(file) {
		found = append(found, t.in(file, d)...)
		if t.scope == globalScope && declared {
			found = append(found, inOptions(file, d, sym)...)
		}
	}
	return found
}

// Workspace lets a search go beyond a file and its imports.
type Workspace struct {
	// Snapshots returns the other files that may import something.
	Snapshots func() []*analysis.Snapshot
	Host      analysis.Host
}

// sharing returns the snapshots in which the target's name means the target.
func (t Target) sharing(w Workspace) []*analysis.Snapshot {
	snapshots := []*analysis.Snapshot{t.snapshot}
	home, declared := t.Definition()
	if t.scope != globalScope || !declared {
		return snapshots
	}
	identity := w.Host.Identity(home.Source.Name)
	for _, other := range w.Snapshots() {
		if sym, found := other.Lookup(t.Name); found && w.Host.Identity(sym.Source.Name) == identity {
			snapshots = append(snapshots, other)
		}
	}
	return snapshots
}

// sourcesOf returns each file once. An imported file that does not see the target is left out.
func (t Target) sourcesOf(snapshots []*analysis.Snapshot, w Workspace) (sources []view) {
	if t.scope != globalScope {
		return []view{t.home()}
	}
	seen := map[string]bool{}
	for _, s := range snapshots {
		sym, _ := s.Lookup(t.Name)
		for _, source := range s.Sources() {
			if identity := w.Host.Identity(source.Name); !seen[identity] && (source == s.Root() || source.Sees(sym.Source)) {
				seen[identity], sources = true, append(sources, view{s, source})
			}
		}
	}
	return sources
}

// References returns every occurrence of the target.
func (t Target) References(w Workspace) (found []Occurrence) {
	for _, source := range t.sourcesOf(t.sharing(w), w) {
		found = append(found, t.inFile(source)...)
	}
	return found
}

// Highlights returns a name's occurrences in the file; on a freeze or a check, the freeze and all its checks.
func Highlights(s *analysis.Snapshot, offset int) []Occurrence {
	c, found := cursorAt(s, offset)
	if found && (c.token().Kind == syntax.Freeze || c.token().Kind == syntax.Check) {
		return pairing(s, c)
	}
	if found && isOperator(c.token().Kind, logic.OpBind) && c.index+1 < len(c.Tokens) {
		offset = c.Offset + c.Tokens[c.index+1].Start
	}
	if t, named := TargetAt(s, offset); named {
		return t.inFile(t.home())
	}
	return nil
}

func pairing(s *analysis.Snapshot, c cursor) (found []Occurrence) {
	binders, freeze := c.Binders(), c.index
	if c.token().Kind == syntax.Check {
		freeze = binders[c.index]
	}
	for i, token := range c.Tokens {
		paired := freeze >= 0 && binders[i] == freeze
		if paired && token.Kind != syntax.Check {
			sym, _ := s.Lookup(c.NameOf(token).Text)
			paired = sym.HasFreeCheck && !isParameter(c.Decl, sym.Name)
		}
		if !paired && i != freeze && i != c.index {
			continue
		}
		if _, named := attributeAfter(c.Decl, i); named {
			token.End = c.Tokens[i+1].End
		}
		at := analysis.Location{Source: s.Root(), Span: token.Shift(c.Offset)}
		found = append(found, Occurrence{Location: at, Declares: i == freeze})
	}
	return found
}
