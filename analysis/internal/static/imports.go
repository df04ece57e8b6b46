package static

import (
	"errors"
	"fmt"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/library"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

// No real project comes near these. They keep a keystroke quick if an import leads somewhere unexpected.
const (
	maxImportDepth = 100
	maxFiles       = 1000
	maxTotalSize   = textfile.MaxSize
)

type loader struct {
	*Snapshot
	earlier map[string]*syntax.File
	loaded  map[string]*Source // by identity
	open    []*Source
	size    int
}

func (s *Snapshot) load(file, text string, previous *Snapshot) {
	l := loader{Snapshot: s, earlier: map[string]*syntax.File{}, loaded: map[string]*Source{}}
	for _, source := range previous.sources {
		l.earlier[source.Name] = source.Syntax
	}
	s.root = NewSource(file, syntax.Parse(text, l.earlier[file]))
	l.visit(s.root)

	count := 0
	for _, source := range s.sources {
		count += len(source.Syntax.Decls)
	}
	s.entries, s.byDecl = make([]Entry, 0, count), make(map[*syntax.Decl]*Entry, count)
	for _, source := range s.sources {
		for _, placed := range source.Syntax.Decls {
			s.entries = append(s.entries, Entry{Placed: placed, Source: source})
			s.byDecl[placed.Decl] = &s.entries[len(s.entries)-1]
		}
	}
}

func (l *loader) visit(source *Source) {
	l.open = append(l.open, source)
	for _, placed := range source.Syntax.Decls {
		if placed.Keyword != syntax.Import || placed.Fault != nil {
			continue
		}
		if source == l.root && !library.Has(placed.Path.Text) {
			l.loaded[l.host.Identity(source.Name)] = source
		}
		imported, code, err := l.follow(source, placed.Decl)
		if err != nil {
			l.findings = append(l.findings,
				NewFinding(Site{placed.Decl, placed.Path.Span}, code, "Cannot import %q: %v.", placed.Path.Text, err))
			l.Obstacle = "an import has failed"
		} else {
			maps.Copy(source.sees, imported.sees)
		}
	}
	l.open, l.sources = l.open[:len(l.open)-1], append(l.sources, source)
}

func (l *loader) follow(from *Source, d *syntax.Decl) (source *Source, code string, err error) {
	file, identity, read := d.Path.Text, d.Path.Text, library.Text
	if !library.Has(file) {
		file, err = l.host.Resolve(from.Name, file)
		if err != nil {
			return nil, "import", err
		}
		l.reads = append(l.reads, file)
		identity, read = l.host.Identity(file), l.host.Text
	}
	source = l.loaded[identity]
	switch {
	case slices.Contains(l.open, source):
		return nil, "import", errors.New("the imports form a cycle")
	case source != nil:
		return source, "", nil
	case len(l.open) > maxImportDepth || len(l.loaded) > maxFiles || l.size > maxTotalSize:
		return nil, "limit", fmt.Errorf("the limit is %d levels of imports, %d files and %d MiB", maxImportDepth, maxFiles, maxTotalSize>>20)
	}
	text, err := read(file)
	if errors.Is(err, textfile.ErrTooLarge) {
		return nil, "limit", err
	} else if err != nil {
		return nil, "import", err
	}
	source = NewSource(file, syntax.Parse(text, l.earlier[file]))
	source.importedBy = from.importedBy
	if from == l.root {
		source.importedBy = d
	}
	l.loaded[identity], l.size = source, l.size+len(text)
	l.visit(source)
	return source, "", nil
}

// reportImportedErrors puts one error on each import that leads to any. A file that does not parse
// may be no specification at all, so none of it is quoted.
func (s *Snapshot) reportImportedErrors() {
	if len(s.sources) == 1 {
		return
	}
	reported := map[*syntax.Decl]bool{}
	var summaries []Finding
	s.eachFinding(func(f Finding) {
		source := s.byDecl[f.Decl].Source
		if source == s.root || Severities[f.Code] != Error || f.Silenced() || f.Code == "trace-mismatch" || reported[source.importedBy] {
			return
		}
		reported[source.importedBy] = true
		code, detail := "import", f.Message
		if slices.ContainsFunc(source.Syntax.Decls, func(p syntax.Placed) bool { return p.Fault != nil }) {
			detail = "The diagnostic is " + render.Code(f.Code) + "."
		}
		if f.Code == "limit" || f.Code == "non-tree-order" {
			code = f.Code
		}
		at := s.locate(f.Site)
		summaries = append(summaries, NewFinding(s.InRoot(f.Site), code, "There is an error on line %d of %q. %s",
			source.Lines().At(at.Start)+1, source.BaseName(), detail).Noting(f.Site, "The error is here."))
	})
	s.findings = append(s.findings, summaries...)
}

// InRoot returns a site, or the import that brings it in.
func (s *Snapshot) InRoot(at Site) Site {
	if d := s.byDecl[at.Decl].Source.importedBy; d != nil {
		return Site{d, d.Path.Span}
	}
	return at
}
