package lsp

import (
	"slices"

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

// legend has the types and modifiers of ours that a client takes. Tokens refer to them by index.
type legend struct {
	Types     []string `json:"tokenTypes"`
	Modifiers []string `json:"tokenModifiers"`
}

func (c client) legend() legend {
	taken := func(set string, names ...string) []string {
		isUnknown := func(name string) bool { return !c.takes(name, "textDocument", "semanticTokens", set) }
		return slices.DeleteFunc(slices.Clone(names), isUnknown)
	}
	return legend{taken("tokenTypes", tokenTypes...), taken("tokenModifiers", "declaration")}
}

func semanticTokens(r request) (any, error) {
	known := r.client.legend()
	data, last := []uint32{}, protocol.Position{}
	for _, token := range ide.Colours(r.Snapshot, r.span) {
		kind := slices.Index(known.Types, tokenTypes[token.Category-ide.KeywordCategory])
		if kind < 0 {
			continue
		}
		var modifiers uint32
		if token.Declares && len(known.Modifiers) > 0 {
			modifiers = 1
		}
		// Not every client takes a token of several lines.
		for line := r.lines.At(token.Start); line <= r.lines.At(token.End); line++ {
			whole := r.lines.Span(line)
			start, end := max(token.Start, whole.Start), min(token.End, whole.End)
			if start >= end {
				continue
			}
			at := r.position(start)
			if at.Line != last.Line {
				last.Character = 0
			}
			length := utf16Length(r.mapper.text[start:end])
			data = append(data, at.Line-last.Line, at.Character-last.Character, length, uint32(kind), modifiers)
			last = at
		}
	}
	return protocol.SemanticTokens{Data: data}, nil
}
