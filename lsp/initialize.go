package lsp

import (
	"maps"
	"slices"
	"time"

	"go.lsp.dev/protocol"

	"github.com/fltl-lang/fltl/internal/version"
)

type object = map[string]any

func (s *server) initialize(data []byte) (any, error) {
	var params struct {
		roots
		ProcessID    int             `json:"processId"`
		Capabilities any             `json:"capabilities"`
		Options      protocol.LSPAny `json:"initializationOptions"`
	}
	if err := decode(data, &params); err != nil {
		return nil, err
	}
	// Lua writes an empty table as an array, so odd options are no reason to refuse a client.
	var options settings
	_ = decode(params.Options, &options)
	s.client.capabilities, _ = params.Capabilities.(object)
	s.client.views, s.phase = options.Views, running
	s.apply(options)
	s.changeFolders(params.paths(), nil)
	// A process that cannot be seen even now is in another container.
	if params.ProcessID > 0 && isAlive(params.ProcessID) {
		s.background("following the editor's process", func() { s.followProcess(params.ProcessID) })
	}
	return object{"serverInfo": object{"name": "fltl", "version": version.Number}, "capabilities": s.capabilities()}, nil
}

func (s *server) capabilities() object {
	var renaming any = true
	if s.client.can("textDocument", "rename", "prepareSupport") {
		renaming = object{"prepareProvider": true}
	}
	var actions any = true
	if s.client.can("textDocument", "codeAction", "codeActionLiteralSupport") {
		actions = object{"codeActionKinds": []string{quickFix, rewrite, sourceAction}}
	}
	// A log can have any name, and a folder can hold anything.
	anyFile := object{"scheme": "file", "pattern": object{"glob": "**/*"}}
	workspace := object{
		"workspaceFolders": object{"supported": true, "changeNotifications": true},
		"fileOperations":   object{"willRename": object{"filters": []object{anyFile}}},
	}
	// Without the context of a request, a space cannot be told from the user's asking, and each would open a list.
	triggers := []string{".", "↓", "↑", "{"}
	if s.client.can("textDocument", "completion", "contextSupport") {
		triggers = append(triggers, " ")
	}
	return object{
		"positionEncoding":           "utf-16",
		"textDocumentSync":           object{"openClose": true, "change": protocol.TextDocumentSyncKindIncremental, "save": true},
		"hoverProvider":              true,
		"completionProvider":         object{"triggerCharacters": triggers},
		"signatureHelpProvider":      object{"triggerCharacters": []string{"(", ","}},
		"definitionProvider":         true,
		"referencesProvider":         true,
		"documentHighlightProvider":  true,
		"renameProvider":             renaming,
		"codeActionProvider":         actions,
		"codeLensProvider":           object{"resolveProvider": false},
		"inlayHintProvider":          true,
		"documentSymbolProvider":     true,
		"workspaceSymbolProvider":    true,
		"foldingRangeProvider":       true,
		"selectionRangeProvider":     true,
		"documentLinkProvider":       object{"resolveProvider": false},
		"documentFormattingProvider": true,
		"semanticTokensProvider":     object{"full": true, "range": true, "legend": s.client.legend()},
		"executeCommandProvider":     object{"commands": slices.Sorted(maps.Keys(commands))},
		"workspace":                  workspace,
	}
}

// followProcess ends the session if the client dies while something else holds its pipes open.
func (s *server) followProcess(pid int) {
	for ticks := time.Tick(2 * time.Second); isAlive(pid); {
		select {
		case <-ticks:
		case <-s.ctx.Done():
			return
		}
	}
	s.stop(nil)
}
