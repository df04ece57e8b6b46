package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

func inlayHints(r request) (any, error) {
	hints := []protocol.InlayHint{}
	// A hint in the range may belong to a freeze before it.
	file, wider := r.Root().Syntax, r.span
	if len(file.Decls) > 0 {
		wider.Start = file.Decls[file.IndexAt(r.span.Start)].Offset
	}
	for _, hint := range ide.Hints(r.Snapshot, wider) {
		if r.span.Touches(hint.Offset) {
			label := protocol.String(hint.Label)
			hints = append(hints, protocol.InlayHint{Position: r.position(hint.Offset), Label: label, PaddingLeft: new(true)})
		}
	}
	return hints, nil
}
