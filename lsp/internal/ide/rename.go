package ide

import (
	"context"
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

// Renaming is what a rename does.
type Renaming struct {
	Files    []FileEdits
	Warnings []string // about logs that may get another verdict
}

// FileEdits is the edits of one file, in order.
type FileEdits struct {
	Source *analysis.Source
	Edits  []syntax.Edit
}

// Rename returns the edits that give the target another name and keep every verdict, or why the name cannot be used.
func (t Target) Rename(ctx context.Context, w Workspace, typed string) (renaming Renaming, err error) {
	if err := t.Renamable(); err != nil {
		return renaming, err
	}
	name := strings.TrimSpace(typed)
	if len(name) > 2 && name[0] == '`' && name[len(name)-1] == '`' {
		name = name[1 : len(name)-1]
	}
	name = norm.NFC.String(name)
	if name == "" || strings.ContainsAny(name, "`\r\n\x00") {
		return renaming, errors.New("a name cannot be empty, or hold a backtick or a line break")
	}
	if name == t.Name {
		return renaming, nil
	}
	snapshots := t.sharing(w)
	if err := t.clash(snapshots, name); err != nil {
		return renaming, err
	}
	files := t.sourcesOf(snapshots, w)
	for _, file := range files {
		edits, err := t.renameIn(file, name)
		if err != nil {
			return Renaming{}, err
		}
		renaming.Files = append(renaming.Files, FileEdits{file.Source, edits})
	}
	if err := t.mendLogs(ctx, w, files, name, &renaming); err != nil {
		return Renaming{}, err
	}
	renaming.Files = slices.DeleteFunc(renaming.Files, func(file FileEdits) bool { return len(file.Edits) == 0 })
	return renaming, nil
}

// renameIn leaves the options of logs as they are.
func (t Target) renameIn(file view, name string) (edits []syntax.Edit, err error) {
	for _, d := range t.declsOf(file) {
		if err := t.capture(file, d.Decl, name); err != nil {
			return nil, err
		}
		for _, place := range t.in(file, d) {
			edits = append(edits, Respelled(place.Location, spell(name)))
		}
	}
	return edits, nil
}

// mendLogs adds the edits of options to a renaming, which has an entry for each of the files.
func (t Target) mendLogs(ctx context.Context, w Workspace, files []view, name string, renaming *Renaming) error {
	old, declared := t.snapshot.Lookup(t.Name)
	if t.scope != globalScope || !declared || old.Decl.Keyword > syntax.Attribute {
		return nil
	}
	texts := map[string]string{}
	for _, file := range renaming.Files {
		texts[file.Source.Name] = syntax.Apply(file.Source.Syntax.Text, file.Edits)
	}
	for i, file := range files {
		edits, snapshot := &renaming.Files[i].Edits, file.snapshot
		outsideOptions := slices.Clone(*edits)
		for _, d := range file.Syntax.Decls {
			if d.Trace == nil || d.Path.End == 0 {
				continue
			}
			if snapshot.Root().Name != file.Name {
				snapshot = analysis.Analyze(w.Host, file.Name, file.Syntax.Text, nil)
			}
			mending, warning, err := logRename{ctx, snapshot, d, old, name, texts, outsideOptions}.mend()
			if err != nil {
				return err
			}
			*edits = append(*edits, mending...)
			if warning != "" {
				renaming.Warnings = append(renaming.Warnings, warning)
			}
		}
		slices.SortStableFunc(*edits, func(a, b syntax.Edit) int { return a.Start - b.Start })
	}
	return nil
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
			noun := aNamedEvent
			if before.namesMember(before.namingOf(i)) || before.namesMember(after.namingOf(i)) {
				noun = aMember
			}
			return fmt.Errorf("in %s, %s %s would hide another use", render.Code(d.Name.Text), noun, render.Code(name))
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
