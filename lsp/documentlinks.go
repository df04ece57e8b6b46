package lsp

import (
	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/syntax"
)

type link struct {
	syntax.Span
	target uri.URI
}

func (r request) links() (links []link) {
	for _, d := range r.Root().Syntax.Decls {
		if d.Path.Text == "" {
			continue
		}
		if file, err := r.fileNamedBy(d.Decl); err == nil {
			links = append(links, link{syntax.Span{Start: d.Path.Start + 1, End: d.Path.End - 1}.Shift(d.Offset), r.uriOf(file)})
		}
	}
	return links
}

func (r request) fileNamedBy(d *syntax.Decl) (string, error) {
	if importsLibrary(d) {
		return r.scratch.library(d.Path.Text)
	}
	return r.Resolve(r.file, d.Path.Text)
}

func documentLinks(r request) (any, error) {
	results := []protocol.DocumentLink{}
	for _, l := range r.links() {
		results = append(results, protocol.DocumentLink{Range: r.rangeOf(l.Span), Target: &l.target})
	}
	return results, nil
}
