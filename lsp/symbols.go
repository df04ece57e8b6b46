package lsp

import (
	"context"
	"slices"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/lsp/internal/ide"
	"github.com/fltl-lang/fltl/syntax"
)

// All of these are among the kinds that a client knows if it lists none.
var symbolKinds = map[ide.Category]protocol.SymbolKind{
	ide.EventCategory:     protocol.SymbolKindConstant,
	ide.FlagCategory:      protocol.SymbolKindBoolean,
	ide.AttributeCategory: protocol.SymbolKindField,
	ide.FormulaCategory:   protocol.SymbolKindFunction,
	ide.BlockCategory:     protocol.SymbolKindModule,
	ide.ParameterCategory: protocol.SymbolKindVariable,
}

// symbolStyle is what a client takes as the answer to one of the two requests for symbols.
type symbolStyle struct {
	*world
	path []string // of its capabilities for that request
}

// kind falls back on one that the client lists, as a symbol must have a kind.
func (s symbolStyle) kind(category ide.Category) protocol.SymbolKind {
	path := slices.Concat(s.path, []string{"symbolKind", "valueSet"})
	if s.client.takes(float64(symbolKinds[category]), path...) {
		return symbolKinds[category]
	}
	if s.client.lists(float64(protocol.SymbolKindVariable), path...) {
		return protocol.SymbolKindVariable
	}
	for kind := protocol.SymbolKindFile; kind <= protocol.SymbolKindTypeParameter; kind++ {
		if s.client.lists(float64(kind), path...) {
			return kind
		}
	}
	return symbolKinds[category]
}

func documentSymbols(r request) (any, error) {
	outline := ide.Outline(r.Root().Syntax)
	style := symbolStyle{r.world, []string{"textDocument", "documentSymbol"}}
	if !r.client.can("textDocument", "documentSymbol", "hierarchicalDocumentSymbolSupport") {
		return style.flatSymbols([]object{}, r.Root(), outline, ""), nil
	}
	var convert func([]ide.Item) []protocol.DocumentSymbol
	convert = func(items []ide.Item) []protocol.DocumentSymbol {
		symbols := []protocol.DocumentSymbol{}
		for _, item := range items {
			symbols = append(symbols, protocol.DocumentSymbol{Name: item.Name, Detail: &item.Detail, Kind: style.kind(item.Category),
				Range: r.rangeOf(item.Whole), SelectionRange: r.rangeOf(item.Span), Children: convert(item.Children)})
		}
		return symbols
	}
	return convert(outline), nil
}

func (s symbolStyle) flatSymbols(symbols []object, source *analysis.Source, items []ide.Item, query string) []object {
	for _, item := range items {
		if !item.Local && ide.Matches(query, item.Name) {
			at := s.location(analysis.Location{Source: source, Span: item.Span})
			symbols = append(symbols, object{"name": item.Name, "kind": s.kind(item.Category), "location": at})
		}
		symbols = s.flatSymbols(symbols, source, item.Children, query)
	}
	return symbols
}

func workspaceSymbols(ctx context.Context, w *world, data []byte) (any, error) {
	const mostSymbols = 1000 // the user narrows the query long before
	var params struct {
		Query string `json:"query"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	style := symbolStyle{w, []string{"workspace", "symbol"}}
	symbols := []object{}
	w.eachFile(ctx, func(file, text string) {
		if len(symbols) >= mostSymbols {
			return
		}
		var source *analysis.Source
		if d := w.documents[file]; d != nil {
			source = d.snapshot().Root()
		} else {
			source = analysis.NewSource(file, syntax.Parse(text, nil))
		}
		symbols = style.flatSymbols(symbols, source, ide.Outline(source.Syntax), params.Query)
	})
	return symbols[:min(len(symbols), mostSymbols)], nil
}
