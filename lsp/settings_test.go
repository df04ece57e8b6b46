package lsp

import (
	"testing"
	"testing/synctest"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func timeoutOf(seconds float64) object { return object{"solver": object{"timeout": seconds}} }

// startAsked starts with a timeout in its options, and has a reply for when the server asks for settings.
func startAsked(t *testing.T, timeout float64, reply object) *editor {
	e := connect(t)
	e.Reply("workspace/configuration", reply)
	workspace := object{"configuration": true, "codeLens": object{"refreshSupport": true}}
	ask[any](e, "initialize", object{"capabilities": object{"workspace": workspace}, "initializationOptions": timeoutOf(timeout)})
	e.Notify("initialized", object{})
	return e
}

func TestSettingsAreAskedForAtTheStartAndAfterAChange(t *testing.T) {
	e := startAsked(t, 3600, object{"result": []any{timeoutOf(0.02)}})
	e.wants(e.await("workspace/configuration"), `"section":"fltl"`)
	e.open(buffer, hard())
	e.awaitLens(buffer, "after 20 ms")

	e.Reply("workspace/configuration", object{"result": []any{timeoutOf(0.04)}})
	e.Notify("workspace/didChangeConfiguration", object{"settings": nil})
	e.awaitLens(buffer, "after 40 ms")
}

func TestClientWithoutSettingsKeepsItsOptions(t *testing.T) {
	for _, reply := range []object{
		{"result": []any{nil}}, {"result": []any{object{}}}, {"result": []any{}}, {"error": object{"code": -32601, "message": "no"}},
	} {
		e := startAsked(t, 0.02, reply)
		e.await("workspace/configuration")
		e.open(buffer, hard())
		e.wants(e.awaitLens(buffer, "unknown").Command.Title, "after 20 ms")
	}
}

func TestLateAnswerDoesNotUndoNewerSettings(t *testing.T) {
	e := startAsked(t, 3600, nil)
	asked, err := e.Await(func(m lspclient.Message) bool { return m.Method == "workspace/configuration" })
	must(t, err)
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{"fltl": timeoutOf(0.02)}})
	e.SendRaw(`{"jsonrpc": "2.0", "id": ` + string(asked.ID) + `, "result": [{"solver": {"timeout": 0.04}}]}`)
	e.open(buffer, hard())
	e.wants(e.awaitLens(buffer, "unknown").Command.Title, "after 20 ms")
}

func TestChangesOfSettingsAreRegisteredForWhereThatIsDeclared(t *testing.T) {
	e := start(t, declaring("workspace.didChangeConfiguration.dynamicRegistration", "true"))
	e.wants(e.await("client/registerCapability"), `"method":"workspace/didChangeConfiguration"`)
}

func TestClientThatDeclaresNothingIsAskedNothing(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := start(t, "{}")
		e.Notify("workspace/didChangeConfiguration", object{"settings": nil})
		e.open(buffer, locks)
		time.Sleep(time.Minute)
		e.await("textDocument/publishDiagnostics")
		for _, message := range e.Drain() {
			if message.Method != "textDocument/publishDiagnostics" {
				t.Errorf("got %s", message.Method)
			}
		}
	})
}
