package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

func hover(r request) (any, error) {
	isSolving := r.isOpen() && !r.isCopy
	prose, span := ide.Hover(r.Snapshot, r.answers, r.span.Start, isSolving)
	if len(prose) == 0 {
		return nil, nil
	}
	return protocol.Hover{Contents: r.markup(prose, "textDocument", "hover", "contentFormat"), Range: new(r.rangeOf(span))}, nil
}
