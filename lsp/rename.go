package lsp

import (
	"errors"
	"strings"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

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
