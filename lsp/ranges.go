package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

func foldingRanges(r request) (any, error) {
	hasKind := r.client.takes(string(protocol.FoldingRangeKindComment), "textDocument", "foldingRange", "foldingRangeKind", "valueSet")
	ranges := []protocol.FoldingRange{}
	for _, fold := range ide.Folds(r.Root()) {
		folded := protocol.FoldingRange{StartLine: uint32(fold.First), EndLine: uint32(fold.Last)}
		if fold.Comment && hasKind {
			folded.Kind = protocol.FoldingRangeKindComment
		}
		ranges = append(ranges, folded)
	}
	limit, given := r.client.lookup("textDocument", "foldingRange", "rangeLimit").(float64)
	if given && 0 <= limit && limit < float64(len(ranges)) {
		ranges = ranges[:int(limit)]
	}
	return ranges, nil
}

func selectionRanges(r request) (any, error) {
	ranges := make([]*protocol.SelectionRange, len(r.params.Positions))
	for i, position := range r.params.Positions {
		for _, span := range ide.Selections(r.Root().Syntax, r.offset(position)) {
			ranges[i] = &protocol.SelectionRange{Range: r.rangeOf(span), Parent: ranges[i]}
		}
	}
	return ranges, nil
}
