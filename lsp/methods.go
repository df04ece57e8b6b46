package lsp

import (
	"context"
	"unicode"
	"unicode/utf8"

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"
	"go.lsp.dev/jsonrpc2"
	"go.lsp.dev/protocol"
)

type (
	requestHandler      func(ctx context.Context, w *world, params []byte) (any, error)
	notificationHandler func(s *server, params []byte) error
)

var requests = map[string]requestHandler{
	protocol.MethodTextDocumentHover:               about(onePosition, hover),
	protocol.MethodTextDocumentCompletion:          about(onePosition, completion),
	protocol.MethodTextDocumentSignatureHelp:       about(onePosition, signatureHelp),
	protocol.MethodTextDocumentDefinition:          about(onePosition, definition),
	protocol.MethodTextDocumentReferences:          about(onePosition, references),
	protocol.MethodTextDocumentDocumentHighlight:   about(onePosition, highlights),
	protocol.MethodTextDocumentPrepareRename:       about(onePosition, prepareRename),
	protocol.MethodTextDocumentRename:              about(onePosition, rename),
	protocol.MethodTextDocumentCodeAction:          about(oneRange, ifOpen(codeActions)),
	protocol.MethodTextDocumentInlayHint:           about(oneRange, inlayHints),
	protocol.MethodTextDocumentSemanticTokensRange: about(oneRange, semanticTokens),
	protocol.MethodTextDocumentSemanticTokensFull:  about(wholeDocument, semanticTokens),
	protocol.MethodTextDocumentCodeLens:            about(wholeDocument, ifOpen(codeLenses)),
	protocol.MethodTextDocumentDocumentSymbol:      about(wholeDocument, documentSymbols),
	protocol.MethodTextDocumentFoldingRange:        about(wholeDocument, foldingRanges),
	protocol.MethodTextDocumentSelectionRange:      about(wholeDocument, selectionRanges),
	protocol.MethodTextDocumentDocumentLink:        about(wholeDocument, documentLinks),
	protocol.MethodTextDocumentFormatting:          about(wholeDocument, formatting),
	protocol.MethodWorkspaceSymbol:                 workspaceSymbols,
	protocol.MethodWorkspaceWillRenameFiles:        willRenameFiles,
	protocol.MethodWorkspaceExecuteCommand:         executeCommand,

	"fltl/tests":                  about(wholeDocument, ifOpen(tests)),
	"fltl/isInvestigationCurrent": about(wholeDocument, ifOpen(isInvestigationCurrent)),
	"fltl/violations":             violations,
	"fltl/endDebugging":           endDebugging,
	"fltl/endInvestigation":       endInvestigation,
}

var notifications = map[string]notificationHandler{
	protocol.MethodInitialized:                        (*server).initialized,
	protocol.MethodTextDocumentDidOpen:                notification((*server).didOpen),
	protocol.MethodTextDocumentDidChange:              notification((*server).didChange),
	protocol.MethodTextDocumentDidClose:               notification((*server).didClose),
	protocol.MethodTextDocumentDidSave:                notification((*server).filesChanged),
	protocol.MethodWorkspaceDidChangeWatchedFiles:     notification((*server).filesChanged),
	protocol.MethodWorkspaceDidChangeWorkspaceFolders: notification((*server).foldersChanged),
	protocol.MethodWorkspaceDidChangeConfiguration:    (*server).configurationChanged,
	protocol.MethodCancelRequest:                      notification((*server).cancelRequest),
}

// decode takes lone surrogates, which editors do send, as one replacement character each.
func decode(data []byte, params any) error {
	if err := json.Unmarshal(data, params, jsontext.AllowInvalidUTF8(true), jsontext.AllowDuplicateNames(true)); err != nil {
		return invalidParams("%v", err)
	}
	return nil
}

func invalidParams(format string, args ...any) error {
	return jsonrpc2.Errorf(jsonrpc2.InvalidParams, "invalid parameters: "+format, args...)
}

func notification[P any](handle func(*server, P) error) notificationHandler {
	return func(s *server, data []byte) error {
		var params P
		if err := decode(data, &params); err != nil {
			return err
		}
		return handle(s, params)
	}
}

// The protocol's own types would normalise URIs, and a client must hear its own spelling.
type documentParams struct {
	TextDocument struct {
		URI     string `json:"uri"`
		Version int32  `json:"version"`
		Text    string `json:"text"`
	} `json:"textDocument"`
	Position  *protocol.Position  `json:"position"`
	Positions []protocol.Position `json:"positions"`
	Range     *protocol.Range     `json:"range"`
	NewName   string              `json:"newName"`
	Context   struct {
		IncludeDeclaration bool     `json:"includeDeclaration"`
		Only               []string `json:"only"`
		TriggerCharacter   string   `json:"triggerCharacter"`
	} `json:"context"`
}

// subject is what a request is about.
type subject uint8

const (
	wholeDocument subject = iota
	onePosition
	oneRange
)

func about(what subject, handle func(request) (any, error)) requestHandler {
	return func(ctx context.Context, w *world, data []byte) (any, error) {
		var params documentParams
		if err := decode(data, &params); err != nil {
			return nil, err
		}
		if params.TextDocument.URI == "" || what == onePosition && params.Position == nil || what == oneRange && params.Range == nil {
			return nil, invalidParams("the document, position or range is missing")
		}
		r, found := w.request(ctx, params.TextDocument.URI)
		if !found {
			r, found = w.requestOnDisk(ctx, params.TextDocument.URI)
		}
		if !found {
			return nil, nil
		}
		r.params = params
		switch what {
		case wholeDocument:
		case onePosition:
			r.span.Start = r.offset(*params.Position)
		case oneRange:
			r.span = r.spanOf(*params.Range)
		}
		return handle(r)
	}
}

// ifOpen is for answers with verdicts or commands, which only open documents have.
func ifOpen(handle func(request) (any, error)) func(request) (any, error) {
	return func(r request) (any, error) {
		if !r.isOpen() {
			return nil, nil
		}
		return handle(r)
	}
}

func (s *server) cancelRequest(params struct {
	ID any `json:"id"`
}) error {
	if cancel, underWay := s.cancels.Load(toID(params.ID)); underWay {
		cancel.(context.CancelFunc)()
	}
	return nil
}

// sentence words an error for a person.
func sentence(err error) string {
	first, size := utf8.DecodeRuneInString(err.Error())
	return string(unicode.ToUpper(first)) + err.Error()[size:] + "."
}
