package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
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
