package questions

import (
	"io"
	"path/filepath"
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

// logFiles is what the paths of a trace lead to.
type logFiles struct {
	all        []logFile
	paths      []textfile.Path
	folders    []string      // that its patterns have looked into
	unmatched  []syntax.Name // the patterns that no file fits
	hasPattern bool
	isEmpty    bool // no file fits, so that all has only a stand-in
}

type logFile struct {
	eventlog.File
	path  syntax.Name // that leads to it
	title string      // its path as the specification would write it
}

// findFiles takes a file once, however many paths lead to it. If it fails, it returns the path to blame.
func (s *Spec) findFiles(e *static.Entry) (*logFiles, syntax.Name, error) {
	host, found, isTaken := s.Host(), &logFiles{}, map[string]bool{}
	add := func(name string, path syntax.Name, title string) {
		if len(e.Paths) > 1 || found.hasPattern {
			identity := host.Identity(name)
			if isTaken[identity] {
				return
			}
			isTaken[identity] = true
		}
		file := eventlog.File{Name: name, Open: func() (io.ReadCloser, error) { return host.Open(name) }}
		file.IsMatched = title != path.Text
		found.all = append(found.all, logFile{file, path, title})
	}
	matcher := static.MatcherOf(host)
	for _, path := range e.Paths {
		written, pattern := textfile.CutPattern(path.Text)
		if matcher == nil {
			written, pattern = path.Text, ""
		}
		resolved, err := host.Resolve(e.Source.Name, written)
		if err != nil {
			return nil, path, err
		}
		found.paths = append(found.paths, textfile.Path{Name: resolved, Pattern: pattern})
		if pattern == "" {
			add(resolved, path, path.Text)
			continue
		}
		names, folders := matcher.Match(resolved, pattern)
		found.folders, found.hasPattern = append(found.folders, folders...), true
		for _, name := range names {
			below, _ := filepath.Rel(resolved, name)
			add(name, path, written[:len(written)-len(".")]+filepath.ToSlash(below))
		}
		if names == nil {
			found.unmatched = append(found.unmatched, path)
		}
	}
	if found.all == nil {
		path := found.unmatched[0]
		name, _ := host.Resolve(e.Source.Name, path.Text)
		found.all = []logFile{{eventlog.File{Name: name, Open: func() (io.ReadCloser, error) { return nil, textfile.ErrNoMatch }}, path, path.Text}}
		found.unmatched, found.isEmpty = nil, true
	}
	return found, syntax.Name{}, nil
}

// titled returns the file with a title, and for any other text the first one.
func (f *logFiles) titled(title string) logFile {
	return f.all[max(0, slices.IndexFunc(f.all, func(file logFile) bool { return file.title == title }))]
}
