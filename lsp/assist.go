package lsp

import (
	"fmt"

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

// All of these are among the kinds that every client knows.
var completionKinds = map[ide.Category]protocol.CompletionItemKind{
	ide.KeywordCategory: protocol.CompletionItemKindKeyword, ide.OperatorCategory: protocol.CompletionItemKindKeyword,
	ide.StringCategory: protocol.CompletionItemKindValue, ide.EventCategory: protocol.CompletionItemKindEnum,
	ide.FlagCategory: protocol.CompletionItemKindVariable, ide.AttributeCategory: protocol.CompletionItemKindField,
	ide.FormulaCategory: protocol.CompletionItemKindFunction, ide.ParameterCategory: protocol.CompletionItemKindVariable,
	ide.StateCategory: protocol.CompletionItemKindValue, ide.SnippetCategory: protocol.CompletionItemKindSnippet,
}

func completion(r request) (any, error) {
	if r.params.Context.TriggerCharacter != "" && !ide.Invites(r.Snapshot, r.span.Start) {
		return protocol.CompletionList{Items: []protocol.CompletionItem{}}, nil
	}
	found, partial := ide.Complete(r.Snapshot, r.span.Start)
	list := protocol.CompletionList{IsIncomplete: partial, Items: make([]protocol.CompletionItem, len(found))}
	for i, c := range found {
		edit := &protocol.TextEdit{Range: r.rangeOf(c.Replaces), NewText: c.Text}
		item := protocol.CompletionItem{
			Label:    c.Label,
			Kind:     completionKinds[c.Category],
			TextEdit: edit,
			SortText: protocol.NewOptional(fmt.Sprintf("%04d", i)),
		}
		if c.Snippet != "" && r.client.can("textDocument", "completion", "completionItem", "snippetSupport") {
			edit.NewText, item.InsertTextFormat = c.Snippet, protocol.InsertTextFormatSnippet
		}
		// The protocol has no word for this, and only our extension is known to have the command.
		if c.Continues && r.client.views {
			item.Command = protocol.Command{Title: "Suggest", Command: "editor.action.triggerSuggest"}
		}
		if c.Detail != "" {
			item.Detail.Set(c.Detail)
		}
		if c.Filter != "" {
			item.FilterText.Set(c.Filter)
		}
		if len(c.Doc) > 0 {
			item.Documentation = r.markup(c.Doc, "textDocument", "completion", "completionItem", "documentationFormat")
		}
		list.Items[i] = item
	}
	return list, nil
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
