package lsp

import (
	"os"
	"path/filepath"
	"strings"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/library"
	"github.com/fltl-lang/fltl/syntax"
)

// A built-in library is shown as a read-only file, which every editor can open.

// The extension's manifest makes files with this ending read-only, as VS Code ignores permissions.
const libraryEnding = ".builtin.fltl"

func importsLibrary(d *syntax.Decl) bool {
	return d.Keyword == syntax.Import && library.Has(d.Path.Text)
}

// uriOfLibrary falls back on the library's own name, which is a URI too, if no file can be written.
func (w *world) uriOfLibrary(name string) uri.URI {
	file, err := w.scratch.library(name)
	if err != nil {
		return uri.URI(name)
	}
	return w.uriOf(file)
}

// library returns the file with a library's text, and writes it if it is not there.
func (s *scratchFolder) library(name string) (string, error) {
	text, err := library.Text(name)
	if err != nil {
		return "", err
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	if err := s.ensure(); err != nil {
		return "", err
	}
	_, stem, _ := strings.Cut(name, ":")
	file := filepath.Join(s.path, stem+libraryEnding)
	if _, err := os.Stat(file); err == nil {
		return file, nil
	}
	return file, os.WriteFile(file, []byte(text), 0o444)
}
