package ide

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Occurrence is a place that names something.
type Occurrence struct {
	analysis.Location
	Declares bool
	inString bool
}

type scope uint8

const (
	noScope scope = iota
	globalScope
	parameterScope
	stateScope
	ruleScope
)

func scopeOf(d *syntax.Decl, token syntax.Token, name string) scope {
	switch role := token.Role; {
	case role == syntax.SystemState:
		return stateScope
	case role == syntax.RuleName:
		return ruleScope
	case role == syntax.DeclaresParameter, role.IsUse() && isParameter(d, name):
		return parameterScope
	case role == syntax.DeclaresName, role.IsUse():
		return globalScope
	}
	return noScope
}

// Target is the named thing under a cursor.
type Target struct {
	Span syntax.Span
	Name string

	snapshot *analysis.Snapshot
	decl     syntax.Placed
	scope    scope
}

// TargetAt finds what the name at an offset stands for.
func TargetAt(s *analysis.Snapshot, offset int) (Target, bool) {
	c, found := cursorAt(s, offset)
	if !found || c.token().Kind != syntax.Identifier {
		return Target{}, false
	}
	t := Target{c.span(), c.name(), s, c.Placed, scopeOf(c.Decl, c.token(), c.name())}
	return t, t.scope != noScope
}

// Definition returns where the target is declared. A state counts as declared where it first stands.
func (t Target) Definition() (analysis.Location, bool) {
	if t.scope != globalScope {
		return t.in(t.snapshot.Root(), t.decl, t.Name)[0].Location, true
	}
	sym, found := t.snapshot.Lookup(t.Name)
	return sym.Location, found
}

// in returns the occurrences of a name of the target's scope in some declarations.
func (t Target) in(source *analysis.Source, d syntax.Placed, name string) (found []Occurrence) {
	for _, token := range d.Tokens {
		if token.Kind == syntax.Identifier && d.NameOf(token).Text == name && scopeOf(d.Decl, token, name) == t.scope {
			declares := !token.Role.IsUse() && (t.scope != stateScope || len(found) == 0)
			at := analysis.Location{Source: source, Span: token.Shift(d.Offset)}
			found = append(found, Occurrence{Location: at, Declares: declares})
		}
	}
	return found
}

func (t Target) inFile(source *analysis.Source) (found []Occurrence) {
	if t.scope != globalScope {
		return t.in(source, t.decl, t.Name)
	}
	sym, declared := t.snapshot.Lookup(t.Name)
	isRead := declared && (sym.Decl.Keyword == syntax.Attribute || sym.Decl.Keyword == syntax.Flags)
	for _, d := range source.Syntax.Decls {
		found = append(found, t.in(source, d, t.Name)...)
		if isRead {
			found = append(found, inOptions(source, d, t.Name)...)
		}
	}
	return found
}

// Workspace lets a search go beyond a file and its imports.
type Workspace struct {
	// Snapshots returns the other files that may import something.
	Snapshots func() []*analysis.Snapshot
	Identity  func(file string) string
}

// sharing returns the snapshots in which the target's name means the target.
func (t Target) sharing(w Workspace) []*analysis.Snapshot {
	snapshots := []*analysis.Snapshot{t.snapshot}
	home, declared := t.Definition()
	if t.scope != globalScope || !declared {
		return snapshots
	}
	identity := w.Identity(home.Source.Name)
	for _, other := range w.Snapshots() {
		if sym, found := other.Lookup(t.Name); found && w.Identity(sym.Source.Name) == identity {
			snapshots = append(snapshots, other)
		}
	}
	return snapshots
}

// sourcesOf returns each file once. An imported file that does not see the target is left out.
func (t Target) sourcesOf(snapshots []*analysis.Snapshot, w Workspace) (sources []*analysis.Source) {
	if t.scope != globalScope {
		return []*analysis.Source{t.snapshot.Root()}
	}
	seen := map[string]bool{}
	for _, s := range snapshots {
		sym, _ := s.Lookup(t.Name)
		for _, source := range s.Sources() {
			if identity := w.Identity(source.Name); !seen[identity] && (source == s.Root() || source.Sees(sym.Source)) {
				seen[identity], sources = true, append(sources, source)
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

// Rename returns the places to change and the new name, or why the name cannot be used.
func (t Target) Rename(w Workspace, typed string) (places []Occurrence, name string, err error) {
	name = strings.TrimSpace(typed)
	if len(name) > 2 && name[0] == '`' && name[len(name)-1] == '`' {
		name = name[1 : len(name)-1]
	}
	if name = norm.NFC.String(name); name == "" || strings.ContainsAny(name, "`\r\n\x00") {
		return nil, "", errors.New("a name cannot be empty, or hold a backtick or a line break")
	}
	if name == t.Name {
		return nil, "", nil
	}
	snapshots := t.sharing(w)
	if err := t.clash(snapshots, name); err != nil {
		return nil, "", err
	}
	for _, source := range t.sourcesOf(snapshots, w) {
		for _, place := range t.inFile(source) {
			if d := source.Syntax.Decls[source.Syntax.IndexAt(place.End-1)]; t.scope == globalScope && !place.Declares && isParameter(d.Decl, name) {
				return nil, "", fmt.Errorf("%s has a parameter %s, which would hide it", render.Code(d.Name.Text), render.Code(name))
			}
			if place.inString && (strings.ContainsAny(name, "=,") || name == "event") {
				return nil, "", fmt.Errorf("the options of a log name it, and would misread %s", render.Code(name))
			}
			places = append(places, place)
		}
	}
	return places, name, nil
}

func (t Target) clash(snapshots []*analysis.Snapshot, name string) error {
	if t.scope == globalScope {
		for _, s := range snapshots {
			if sym, taken := s.Lookup(name); taken {
				return fmt.Errorf("%s is already declared as %s in %s", render.Code(name), render.Noun(sym.Decl.Keyword), render.Code(sym.Source.BaseName()))
			}
		}
		return nil
	}
	if slices.ContainsFunc(t.decl.Tokens, func(token syntax.Token) bool {
		other := scopeOf(t.decl.Decl, token, name)
		return other != noScope && t.decl.NameOf(token).Text == name && (other == t.scope || t.scope == parameterScope && token.Role.IsUse())
	}) {
		return fmt.Errorf("%s is already used in %s", render.Code(name), render.Code(t.decl.Name.Text))
	}
	return nil
}

// Highlights returns a name's occurrences in the file; on a freeze or a check, the freeze and all its checks.
func Highlights(s *analysis.Snapshot, offset int) []Occurrence {
	c, found := cursorAt(s, offset)
	if found && (c.token().Kind == syntax.Freeze || c.token().Kind == syntax.Check) {
		return pairing(s, c)
	}
	if t, named := TargetAt(s, offset); named {
		return t.inFile(s.Root())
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

// Renamed writes another name in an occurrence's place.
func (o Occurrence) Renamed(name string) syntax.Edit {
	if o.inString {
		return syntax.Edit{Span: o.Span, Text: Escaped(name)}
	}
	return Respelled(o.Location, syntax.Quote(name))
}

// Respelled writes a name at a place, and keeps it apart from words that backticks let stand close.
func Respelled(at analysis.Location, spelling string) syntax.Edit {
	text := at.Source.Syntax.Text
	before, _ := utf8.DecodeLastRuneInString(text[:at.Start])
	after, _ := utf8.DecodeRuneInString(text[at.End:])
	inWord := func(r rune) bool {
		return spelling[0] != '`' && (r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r))
	}
	edit := syntax.Edit{Span: at.Span, Text: spelling}
	if inWord(before) {
		edit.Text = " " + edit.Text
	}
	if inWord(after) {
		edit.Text += " "
	}
	return edit
}
