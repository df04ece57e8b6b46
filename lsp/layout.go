package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

// tokenTypes are in the order of the categories, from the keyword on.
var tokenTypes = []string{
	"keyword",
	"operator",
	"comment",
	"string",
	"number",
	"enumMember",
	"variable",
	"type",
	"function",
	"parameter",
	"namespace",
	"property",
}

func semanticTokens(r request) (any, error) {
	path := []string{"textDocument", "semanticTokens", "tokenTypes"}
	known := make([]bool, len(tokenTypes))
	for i, name := range tokenTypes {
		known[i] = r.client.lists(name, path...) || !r.client.can(path...)
	}
	data, last := []uint32{}, protocol.Position{}
	for _, token := range ide.Colours(r.Snapshot, r.span) {
		kind, modifiers := uint32(token.Category-ide.KeywordCategory), uint32(0)
		if token.Declares {
			modifiers = 1
		}
		// Not every client takes a token of several lines.
		for line := r.lines.At(token.Start); known[kind] && line <= r.lines.At(token.End); line++ {
			whole := r.lines.Span(line)
			start, end := max(token.Start, whole.Start), min(token.End, whole.End)
			if start >= end {
				continue
			}
			at := r.position(start)
			if at.Line != last.Line {
				last.Character = 0
			}
			data = append(data, at.Line-last.Line, at.Character-last.Character, utf16Length(r.mapper.text[start:end]), kind, modifiers)
			last = at
		}
	}
	return protocol.SemanticTokens{Data: data}, nil
}

func foldingRanges(r request) (any, error) {
	ranges := []protocol.FoldingRange{}
	for _, fold := range ide.Folds(r.Root()) {
		folded := protocol.FoldingRange{StartLine: uint32(fold.First), EndLine: uint32(fold.Last)}
		if fold.Comment {
			folded.Kind = protocol.FoldingRangeKindComment
		}
		ranges = append(ranges, folded)
	}
	if limit, given := r.client.lookup("textDocument", "foldingRange", "rangeLimit").(float64); given && 0 <= limit &&
		limit < float64(len(ranges)) {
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
