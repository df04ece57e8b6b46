package lsp

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"testing"
)

const misspelt = "events lock\nproperty p: lock & ‸lokc"

func TestActionsAreOnlyOfTheKindsAskedFor(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, misspelt)
	for only, want := range map[string]string{
		`null`:                     "[quickfix refactor.rewrite]",
		`[""]`:                     "[quickfix refactor.rewrite source]",
		`["quickfix"]`:             "[quickfix]",
		`["refactor"]`:             "[refactor.rewrite]",
		`["source", "quickfix"]`:   "[quickfix source]",
		`["source.fixAll", "ref"]`: "[]",
	} {
		at["context"] = object{"diagnostics": []any{}, "only": json.RawMessage(only)}
		kinds := map[string]bool{}
		for _, action := range ask[[]struct{ Kind string }](e, "textDocument/codeAction", at) {
			kinds[action.Kind] = true
		}
		if got := fmt.Sprint(slices.Sorted(maps.Keys(kinds))); got != want {
			t.Errorf("%s: got %s, want %s", only, got, want)
		}
	}
}

func TestFixIsACommandForAClientWithoutLiterals(t *testing.T) {
	e := start(t, declaring("workspace.applyEdit", "true"))
	fix := ask[[]command](e, "textDocument/codeAction", e.open(buffer, misspelt))[0]
	ask[any](e, "workspace/executeCommand", fix)
	var params struct {
		Edit struct{ Changes map[string][]textEdit }
	}
	must(t, json.Unmarshal([]byte(e.await("workspace/applyEdit")), &params))
	e.wants(applied(e.texts[buffer], params.Edit.Changes[buffer]), "lock & lock")

	for reason, reply := range map[string]object{
		"may have changed": {"result": object{"applied": false}},
		"it is read-only":  {"result": object{"applied": false, "failureReason": "it is read-only"}},
		"no such method":   {"error": object{"code": -32601, "message": "no such method"}},
	} {
		e.Reply("workspace/applyEdit", reply)
		_, err := e.Call("workspace/executeCommand", fix)
		e.wants(err, reason, fmt.Sprint(int(requestFailed)))
	}

	e = start(t, "{}")
	e.open(buffer, misspelt)
	e.refuses(int(requestFailed), "workspace/executeCommand", fix)
	e.wants(e.Drain(), "NOT workspace/applyEdit")
}

func TestWitnessIsKeptByAnEditOrElseShown(t *testing.T) {
	for capabilities, method := range map[string]string{
		declaring("workspace.applyEdit", "true"): "workspace/applyEdit",
		"{}":                                     "window/showMessage",
	} {
		e := start(t, capabilities)
		e.open(buffer, locks)
		ask[any](e, "workspace/executeCommand", command{Command: keepWitnessCommand, Arguments: []any{buffer, "exclusive"}})
		e.wants(e.await(method), "trace exclusive_example")
		e.wants(e.Drain(), "NOT workspace/applyEdit", "NOT window/showMessage")
	}
}

func TestAKeptWitnessTakesNoNameOfAnImporter(t *testing.T) {
	folder := t.TempDir()
	e := start(t, declaring("workspace.applyEdit", "true"), folder)
	e.write(folder, "importer.fltl", "import \"a.fltl\"\nlet exclusive_example = true\n")
	e.write(folder, "stranger.fltl", "import \"other.fltl\"\nlet exclusive_example2 = true\n")
	address := e.write(folder, "a.fltl", locks)
	e.open(address, locks)
	ask[any](e, "workspace/executeCommand", command{Command: keepWitnessCommand, Arguments: []any{address, "exclusive"}})
	e.wants(e.await("workspace/applyEdit"), "trace exclusive_example2 satisfies exclusive")
}

func TestTextIsAMessageWhereNoDocumentOpens(t *testing.T) {
	e := start(t, fullCapabilities)
	e.Reply("window/showDocument", object{"result": object{"success": false}})
	e.open(buffer, locks)
	ask[any](e, "workspace/executeCommand", command{Command: translateCommand, Arguments: []any{buffer, "ncs", "exclusive"}})
	e.await("window/showDocument")
	e.wants(e.await("window/showMessage"), "system exclusive")
}
