package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

var markupKinds = []string{string(protocol.MarkupKindMarkdown), string(protocol.MarkupKindPlainText)}

// markup renders prose in the first format that the client lists under path, or else plainly.
func (r request) markup(prose ide.Prose, path ...string) *protocol.MarkupContent {
	if r.client.preferred(markupKinds, path...) == string(protocol.MarkupKindMarkdown) {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: prose.Markdown()}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: prose.Plain()}
}

// documentation is markup, but a bare string for a client that lists no format. A hover cannot do so: its strings are Markdown.
// The library names the union of the two after inlay hints.
func (r request) documentation(prose ide.Prose, path ...string) protocol.InlayHintTooltip {
	if r.client.preferred(markupKinds, path...) == "" {
		return protocol.String(prose.Plain())
	}
	return r.markup(prose, path...)
}
