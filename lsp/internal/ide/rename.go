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
	"github.com/fltl-lang/fltl/internal/library"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// Renamable returns why the target cannot have any other name, if so.
func (t Target) Renamable() error {
	if home, declared := t.Definition(); declared && library.Has(home.Source.Name) {
		return fmt.Errorf("%s belongs to the built-in library %q, which cannot be changed", render.Code(t.Name), home.Source.Name)
	}
	return nil
}

// Rename returns the places to change and the new name, or why the name cannot be used.
func (t Target) Rename(w Workspace, typed string) (places []Occurrence, name string, err error) {
	if err := t.Renamable(); err != nil {
		return nil, "", err
	}
	name = strings.TrimSpace(typed)
	if len(name) > 2 && name[0] == '`' && name[len(name)-1] == '`' {
		name = name[1 : len(name)-1]
	}
	name = norm.NFC.String(name)
	if name == "" || strings.ContainsAny(name, "`\r\n\x00") {
		return nil, "", errors.New("a name cannot be empty, or hold a backtick or a line break")
	}
	if name == t.Name {
		return nil, "", nil
	}
	snapshots := t.sharing(w)
	if err := t.clash(snapshots, name); err != nil {
		return nil, "", err
	}
	for _, file := range t.sourcesOf(snapshots, w) {
		for _, d := range t.declsOf(file) {
			if err := t.capture(file, d.Decl, name); err != nil {
				return nil, "", err
			}
		}
		places = append(places, t.inFile(file)...)
	}
	inOption := slices.ContainsFunc(places, func(place Occurrence) bool { return place.inString })
	if inOption && (strings.ContainsAny(name, "=,") || name == "event") {
		return nil, "", fmt.Errorf("the options of a log name it, and would misread %s", render.Code(name))
	}
	return places, name, nil
}

// clash finds a name that is taken in the target's own scope.
func (t Target) clash(snapshots []*analysis.Snapshot, name string) error {
	if t.scope == globalScope {
		for _, s := range snapshots {
			if sym, taken := s.Lookup(name); taken {
				noun, file := render.Noun(sym.Decl.Keyword), render.Code(sym.Source.BaseName())
				return fmt.Errorf("%s is already declared as %s in %s", render.Code(name), noun, file)
			}
		}
		return nil
	}
	r := readingOf(t.snapshot, t.snapshot.Root(), t.decl.Decl)
	for i, token := range r.Tokens {
		if t.scope == eventScope || token.Kind != syntax.Identifier || r.nameAt(i) != name {
			continue
		}
		other := r.scopeAt(i)
		isUse := token.Role.IsUse() || token.Role == syntax.UsesNamedEvent
		if other == t.scope || t.scope == parameterScope && isUse && other != eventScope {
			return fmt.Errorf("%s is already used in %s", render.Code(name), render.Code(r.Name.Text))
		}
	}
	return nil
}

// capture finds a word of a declaration that would mean something else after the rename.
func (t Target) capture(file view, d *syntax.Decl, name string) error {
	before := readingOf(file.snapshot, file.Source, d)
	after := *before
	after.renamed = map[int]string{}
	for _, i := range t.tokensIn(file, d) {
		after.renamed[i] = name
		if t.scope == globalScope && d.Tokens[i].Role.IsUse() && isParameter(d, name) {
			return fmt.Errorf("%s has a parameter %s, which would hide it", render.Code(d.Name.Text), render.Code(name))
		}
	}
	for i, token := range d.Tokens {
		switch {
		case len(after.renamed) > 0 && before.namingOf(i) != after.namingOf(i):
			return fmt.Errorf("in %s, a named event %s would hide another use", render.Code(d.Name.Text), render.Code(name))
		case d.Slice(token.Span) == name && t.wouldHide(before, i):
			return fmt.Errorf("%s uses the built-in %s, which this would hide", render.Code(d.Name.Text), render.Code(name))
		}
	}
	return nil
}

// wouldHide reports whether a token is a built-in word that the target would replace, if spelled so.
func (t Target) wouldHide(r *reading, index int) bool {
	sym, declared := t.snapshot.Lookup(t.Name)
	if t.scope != globalScope || !declared {
		return false
	}
	isCall := r.builtInAt(index) != nil && r.kindAt(index+1) == syntax.LeftParen
	return isCall && len(sym.Parameters) > 0 || r.isAll(index) && hidesAll(sym)
}

// Renamed writes another name in an occurrence's place.
func (o Occurrence) Renamed(name string) syntax.Edit {
	if o.inString {
		return syntax.Edit{Span: o.Span, Text: Escaped(name)}
	}
	return Respelled(o.Location, spell(name))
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
