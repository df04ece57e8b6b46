package lsp

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/textfile"
	"github.com/fltl-lang/fltl/syntax"
)

type link struct {
	syntax.Span
	target uri.URI
}

func (r request) links() (links []link) {
	for _, d := range r.Root().Syntax.Decls {
		for _, path := range d.Paths {
			if file, err := r.fileNamedBy(d.Decl, path.Text); err == nil && file != "" {
				links = append(links, link{syntax.Span{Start: path.Start + 1, End: path.End - 1}.Shift(d.Offset), r.uriOf(file)})
			}
		}
	}
	return links
}

// fileNamedBy takes the last file that fits a pattern, which of a rotated log is the newest. It returns nothing if there is none.
func (r request) fileNamedBy(d *syntax.Decl, path string) (string, error) {
	folder, pattern := textfile.CutPattern(path)
	switch {
	case path == "":
		return "", nil
	case importsLibrary(d):
		return r.scratch.library(path)
	case pattern == "" || d.Keyword != syntax.Trace:
		return r.Resolve(r.file, path)
	}
	folder, err := r.Resolve(r.file, folder)
	if err != nil {
		return "", err
	}
	files, _ := r.Match(folder, pattern)
	if files == nil {
		return "", nil
	}
	return files[len(files)-1], nil
}

func documentLinks(r request) (any, error) {
	results := []protocol.DocumentLink{}
	for _, l := range r.links() {
		results = append(results, protocol.DocumentLink{Range: r.rangeOf(l.Span), Target: &l.target})
	}
	return results, nil
}
