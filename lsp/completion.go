package lsp

import (
	"fmt"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/lsp/internal/ide"
)

// All of these are among the kinds that a client knows if it lists none.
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
		list.Items[i] = r.completionItem(c)
		list.Items[i].SortText.Set(fmt.Sprintf("%04d", i))
	}
	return list, nil
}

func (r request) completionItem(c ide.Completion) protocol.CompletionItem {
	item := protocol.CompletionItem{Label: c.Label}
	kind := completionKinds[c.Category]
	if r.client.takes(float64(kind), "textDocument", "completion", "completionItemKind", "valueSet") {
		item.Kind = kind
	}
	text := c.Text
	if c.Snippet != "" && r.client.can("textDocument", "completion", "completionItem", "snippetSupport") {
		text, item.InsertTextFormat = c.Snippet, protocol.InsertTextFormatSnippet
	}
	if r.client.can("textDocument", "completion", "completionItem", "insertReplaceSupport") {
		item.TextEdit = &protocol.InsertReplaceEdit{Insert: r.rangeOf(c.Inserts), Replace: r.rangeOf(c.Replaces), NewText: text}
	} else {
		// The user cannot choose, and text left over is easier to mend than text lost.
		item.TextEdit = &protocol.TextEdit{Range: r.rangeOf(c.Inserts), NewText: text}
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
		item.Documentation = r.documentation(c.Doc, "textDocument", "completion", "completionItem", "documentationFormat")
	}
	return item
}
