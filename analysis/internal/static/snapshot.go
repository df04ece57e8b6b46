// Package static does all the analysis that is quick enough for a keystroke: names, the attribute
// order, the meaning of each declaration, and the diagnostics and fixes that need no solver.
package static

import (
	"io"
	"strings"
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/syntax"
)

// Host reads the files that a specification names. Its errors omit the file's name. For patterns such
// as "old/*.log" it also needs the method of a Matcher; without that, each path names one file.
type Host interface {
	// Resolve returns the file that a path in the file from means.
	Resolve(from, path string) (string, error)
	// Identity is equal for all names of one file.
	Identity(file string) string
	// Text reads a specification.
	Text(file string) (string, error)
	// Open opens a log.
	Open(file string) (io.ReadCloser, error)
	// Stamp changes when a log does.
	Stamp(file string) string
}

// Matcher is a Host that can list files.
type Matcher interface {
	// Match returns the files below a folder that fit a pattern, and the folders on whose entries that depends.
	Match(folder, pattern string) (files, folders []string)
}

// MatcherOf returns nil for a host that is none.
func MatcherOf(host Host) Matcher {
	if o, isOverlay := host.(overlay); isOverlay {
		return MatcherOf(o.Host)
	}
	matcher, _ := host.(Matcher)
	return matcher
}

// Snapshot is one state of a file and its imports. It is immutable.
type Snapshot struct {
	host     Host
	root     *Source
	sources  []*Source // each after those that it imports
	entries  []Entry   // in the same order
	byDecl   map[*syntax.Decl]*Entry
	symbols  map[string]symbol
	presumed map[string]bool // names after a misspelt keyword

	hierarchy   *hierarchy
	vocabulary  *logic.Vocabulary
	Assumptions []*Entry
	MoreEvents  bool   // an events line is broken
	Obstacle    string // why no goal can be solved, if so

	findings []Finding // those that no single declaration decides
	reads    []string

	isClassAnAside bool
}

// Source is a file of a snapshot.
type Source struct {
	Name   string
	Syntax *syntax.File
	Lines  func() *syntax.Lines

	sees       map[*Source]bool
	importedBy *syntax.Decl // the import in the root file that leads here
}

// Entry is a declaration in a snapshot.
type Entry struct {
	syntax.Placed
	Source     *Source
	Definition *definition
	resolving  bool
}

// Location is a range of bytes in a file.
type Location struct {
	Source *Source
	syntax.Span
}

// Site is a place that stays valid for as long as its declaration's text does.
type Site struct {
	Decl *syntax.Decl
	Span syntax.Span
}

// Analyze examines a file with that text. Given the file's previous snapshot, it redoes only what
// the change touched; the result is the same as without it.
func Analyze(host Host, file, text string, previous *Snapshot) *Snapshot {
	if previous == nil {
		previous = &Snapshot{}
	}
	s := &Snapshot{host: host}
	s.load(file, text, previous)
	s.declareNames()
	s.orderAttributes(previous.hierarchy)
	r := resolver{Snapshot: s, previous: previous}
	for i := range s.entries {
		r.definitionOf(&s.entries[i])
	}
	s.reportComplexity()
	s.findUnused()
	s.findStrayNames()
	s.reportImportedErrors()
	s.collectAssumptions()
	return s
}

// WithTexts returns the snapshot as it would be if some files had other texts. Their names may be any that the host knows them by.
func (s *Snapshot) WithTexts(texts map[string]string) *Snapshot {
	host := overlay{s.host, map[string]string{}}
	for file, text := range texts {
		host.texts[s.host.Identity(file)] = text
	}
	text, isChanged := host.texts[s.host.Identity(s.root.Name)]
	if !isChanged {
		text = s.root.Syntax.Text
	}
	return Analyze(host, s.root.Name, text, s)
}

// overlay is a host with some texts of its own, by their identity.
type overlay struct {
	Host
	texts map[string]string
}

func (o overlay) Text(file string) (string, error) {
	if text, isOwn := o.texts[o.Identity(file)]; isOwn {
		return text, nil
	}
	return o.Host.Text(file)
}

// NewSource returns a file whose lines are indexed when they are first needed.
func NewSource(name string, file *syntax.File) *Source {
	source := &Source{Name: name, Syntax: file}
	source.Lines = sync.OnceValue(func() *syntax.Lines { return syntax.NewLines(file.Text) })
	source.sees = map[*Source]bool{source: true}
	return source
}

// Sees reports whether a file is this one, or is imported by it however indirectly.
func (s *Source) Sees(other *Source) bool { return s.sees[other] }

// BaseName returns the name without its folders.
func (s *Source) BaseName() string { return s.Name[strings.LastIndexAny(s.Name, `/\`)+1:] }

// Root returns the file that was analysed.
func (s *Snapshot) Root() *Source { return s.root }

// Sources returns the root file and all that it imports, however indirectly.
func (s *Snapshot) Sources() []*Source { return s.sources }

// Reads returns the imports that the snapshot depends on, whether they exist or not.
func (s *Snapshot) Reads() []string { return s.reads }

// Vocabulary returns the events, flags and attributes.
func (s *Snapshot) Vocabulary() *logic.Vocabulary { return s.vocabulary }

func (s *Snapshot) locate(at Site) Location {
	e := s.byDecl[at.Decl]
	return Location{e.Source, at.Span.Shift(e.Offset)}
}

// NameSite is where a diagnostic about a whole declaration goes.
func NameSite(d *syntax.Decl) Site {
	if d.Name.Text == "" {
		return Site{d, d.Tokens[0].Span}
	}
	return Site{d, d.Name.Span}
}

// Host returns what the files are read through.
func (s *Snapshot) Host() Host { return s.host }

// Entries returns the declarations of all files, those of an import before its importer's.
func (s *Snapshot) Entries() []Entry { return s.entries }
