package lsp

import (
	"errors"
	"strings"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

func definition(r request) (any, error) {
	if target, found := ide.TargetAt(r.Snapshot, r.span.Start); found {
		if at, declared := target.Definition(); declared {
			return []protocol.Location{r.location(at)}, nil
		}
	}
	for _, link := range r.links() {
		if link.Touches(r.span.Start) {
			return []protocol.Location{{URI: link.target}}, nil
		}
	}
	return nil, nil
}

func references(r request) (any, error) {
	target, found := ide.TargetAt(r.Snapshot, r.span.Start)
	if !found {
		return nil, nil
	}
	locations := []protocol.Location{}
	for _, occurrence := range target.References(r.workspace()) {
		if !occurrence.Declares || r.params.Context.IncludeDeclaration {
			locations = append(locations, r.location(occurrence.Location))
		}
	}
	return locations, nil
}

func highlights(r request) (any, error) {
	results := []protocol.DocumentHighlight{}
	for _, occurrence := range ide.Highlights(r.Snapshot, r.span.Start) {
		kind := protocol.DocumentHighlightKindRead
		if occurrence.Declares {
			kind = protocol.DocumentHighlightKindWrite
		}
		results = append(results, protocol.DocumentHighlight{Range: r.rangeOf(occurrence.Span), Kind: kind})
	}
	return results, nil
}

func prepareRename(r request) (any, error) {
	if r.isCopy {
		return nil, errCopy
	}
	target, found := ide.TargetAt(r.Snapshot, r.span.Start)
	if !found {
		return nil, nil
	}
	if err := target.Renamable(); err != nil {
		return nil, err
	}
	return object{"range": r.rangeOf(target.Span), "placeholder": target.Name}, nil
}

func rename(r request) (any, error) {
	if r.isCopy {
		return nil, errCopy
	}
	target, found := ide.TargetAt(r.Snapshot, r.span.Start)
	if !found {
		return nil, errors.New("there is no name here")
	}
	renaming, err := target.Rename(r.ctx, r.workspace(), r.params.NewName)
	if err != nil {
		return nil, err
	}
	if len(renaming.Warnings) > 0 {
		r.showWarning(strings.Join(renaming.Warnings, " "))
	}
	var files []fileEdits
	for _, file := range renaming.Files {
		files = append(files, fileEdits{file.Source, file.Edits})
	}
	return r.workspaceEdit(files...), nil
}

type fileEdits struct {
	source *analysis.Source
	edits  []syntax.Edit
}

// workspaceEdit carries versions where it can, so that the client refuses it after a further edit.
func (w *world) workspaceEdit(files ...fileEdits) object {
	changes, versioned := object{}, []object{}
	for _, file := range files {
		address, edits := string(w.uriOf(file.source.Name)), mapperOf(file.source).textEdits(file.edits)
		identifier := object{"uri": address, "version": nil}
		if d := w.opened(file.source.Name); d != nil {
			identifier["version"] = d.version
		}
		changes[address], versioned = edits, append(versioned, object{"textDocument": identifier, "edits": edits})
	}
	if w.client.can("workspace", "workspaceEdit", "documentChanges") {
		return object{"documentChanges": versioned}
	}
	return object{"changes": changes}
}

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
