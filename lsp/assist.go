package lsp

import (
	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

// markup renders prose in the best format that the client lists under path.
func (r request) markup(prose ide.Prose, path ...string) *protocol.MarkupContent {
	if r.client.lists("markdown", path...) {
		return &protocol.MarkupContent{Kind: protocol.MarkupKindMarkdown, Value: prose.Markdown()}
	}
	return &protocol.MarkupContent{Kind: protocol.MarkupKindPlainText, Value: prose.Plain()}
}

func hover(r request) (any, error) {
	prose, span := ide.Hover(r.Snapshot, r.answers, r.span.Start)
	if len(prose) == 0 {
		return nil, nil
	}
	return protocol.Hover{Contents: r.markup(prose, "textDocument", "hover", "contentFormat"), Range: new(r.rangeOf(span))}, nil
}

func signatureHelp(r request) (any, error) {
	signature, found := ide.SignatureAt(r.Snapshot, r.span.Start)
	if !found {
		return nil, nil
	}
	var parameters []object
	for _, span := range signature.Parameters {
		var label any = signature.Label[span.Start:span.End]
		if r.client.can("textDocument", "signatureHelp", "signatureInformation", "parameterInformation", "labelOffsetSupport") {
			label = []uint32{utf16Length(signature.Label[:span.Start]), utf16Length(signature.Label[:span.End])}
		}
		parameters = append(parameters, object{"label": label})
	}
	information := object{"label": signature.Label, "parameters": parameters}
	if len(signature.Doc) > 0 {
		information["documentation"] = r.markup(signature.Doc, "textDocument", "signatureHelp", "signatureInformation", "documentationFormat")
	}
	return object{"signatures": []object{information}, "activeSignature": 0, "activeParameter": signature.Active}, nil
}

func inlayHints(r request) (any, error) {
	hints := []protocol.InlayHint{}
	for _, hint := range ide.Hints(r.Snapshot, r.span) {
		hints = append(hints, protocol.InlayHint{Position: r.position(hint.Offset), Label: protocol.String(hint.Label), PaddingLeft: new(true)})
	}
	return hints, nil
}
