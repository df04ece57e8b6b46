package lsp

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

func (e *editor) refuses(code int, method string, params any) {
	e.Helper()
	_, err := e.Call(method, params)
	if refusal, ok := errors.AsType[*lspclient.Error](err); !ok || refusal.Code != code {
		e.Errorf("%s: want %d, got %v", method, code, err)
	}
}

func TestLifecycle(t *testing.T) {
	e := connect(t)
	at := e.open(buffer, "‸events a")
	e.refuses(-32002, "textDocument/hover", at)
	ask[any](e, "initialize", object{"capabilities": []any{}, "initializationOptions": []any{}})
	e.refuses(-32600, "initialize", object{})
	if ask[any](e, "textDocument/hover", at) != nil {
		t.Error("a notification before initialize took effect")
	}
	ask[any](e, "shutdown", nil)
	e.refuses(-32600, "textDocument/hover", at)
	e.Notify("exit", nil)
	if <-e.ended != nil {
		t.Error("an orderly exit failed")
	}

	e = start(t, "{}")
	e.Notify("exit", nil)
	if !errors.Is(<-e.ended, ErrNoShutdown) {
		t.Error("an exit without shutdown succeeded")
	}
}

func TestEndsWithItsClient(t *testing.T) {
	e := start(t, "{}")
	e.open(buffer, hard())
	_ = e.input.(io.Closer).Close()
	if <-e.ended != nil {
		t.Error("a closed pipe is no fault")
	}

	process := exec.Command("sleep", "1000")
	if err := process.Start(); err != nil {
		need.Missing(t, "the program sleep: "+err.Error())
	}
	e = connect(t)
	ask[any](e, "initialize", object{"processId": process.Process.Pid})
	_, _ = process.Process.Kill(), process.Wait()
	if err := <-e.ended; err != nil {
		t.Error(err)
	}
}

func TestBadMessagesAreAnsweredAndSurvived(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, locksAt("freeze"))
	for body, want := range map[string]string{
		`{"jsonrpc":"2.0","id":1,`:               "null -32700",
		``:                                       "null -32700",
		`[]`:                                     "null -32600",
		`42`:                                     "null -32600",
		`{"jsonrpc":"2.0","id":"x","method":7}`:  `"x" -32600`,
		strings.Repeat(" ", maxMessage+1):        "null -32600",
		`{"jsonrpc":"2.0","id":"y","method":""}`: `"y" -3260`,
	} {
		e.SendRaw(body)
		response, _ := e.Await(func(m lspclient.Message) bool { return m.Error != nil })
		e.wants(fmt.Sprint(string(response.ID), " ", response.Error.Code), want)
	}
	_, _ = io.WriteString(e.input, "Content-Length: many\r\n\r\n{}"+strings.Repeat("x", 3*maxHeaderLine))
	e.SendRaw(`{"jsonrpc":"2.0","id":99999,"result":null}`)

	for method := range maps.Keys(notifications) {
		e.Notify(method, object{"textDocument": 7, "id": object{}, "event": 7, "settings": 7})
	}
	e.Notify("$/unknown", nil)
	e.Change("file:///not/open.fltl", 2, object{"text": ""})
	e.refuses(-32601, "$/unknown", nil)
	for method := range maps.Keys(requests) {
		e.refuses(-32602, method, []int{1})
	}
	e.refuses(-32602, "textDocument/hover", object{"textDocument": object{"uri": buffer}})
	e.refuses(-32602, "textDocument/hover", lspclient.At(buffer, place{Line: -1}))
	e.refuses(-32602, "workspace/executeCommand", object{"command": showWitnessCommand, "arguments": []any{buffer, 7}})
	e.wants(ask[any](e, "textDocument/hover", at), "stores")
}

func TestPanicCostsOneRequest(t *testing.T) {
	requests["test/panic"] = func(context.Context, *world, []byte) (any, error) { panic("planted") }
	defer delete(requests, "test/panic")
	e := start(t, "{}")
	e.refuses(-32603, "test/panic", nil)
	e.wants(ask[any](e, "textDocument/hover", e.open(buffer, "‸events a")), "exactly one")
	e.log.Lock()
	defer e.log.Unlock()
	e.wants(e.log.String(), "planted", "robustness_test.go")
}

func TestBurstOfEditsAndCancellations(t *testing.T) {
	e := start(t, fullCapabilities)
	e.open(buffer, "events e")
	var ids []int
	want := "e"
	for i := range 1000 {
		at := place{Character: len("events ") + len(want)}
		want += fmt.Sprint(i % 10)
		e.Change(buffer, i+2, lspclient.Replace(at, at, fmt.Sprint(i%10)))
		ids = append(ids, e.Start("textDocument/completion", lspclient.At(buffer, at)))
		e.Notify("$/cancelRequest", object{"id": ids[i/2]})
	}
	for _, id := range ids {
		if _, err := e.Finish(id); err != nil && !strings.Contains(err.Error(), "-32800") {
			t.Fatal(err)
		}
	}
	e.wants(ask[any](e, "textDocument/documentSymbol", lspclient.At(buffer, place{})), `"`+want+`"`)
	last := 0
	if _, err := e.AwaitDiagnostics(func(p published) bool {
		if p.Version < last {
			t.Errorf("version %d came after %d", p.Version, last)
		}
		last = p.Version
		return last == 1001
	}); err != nil {
		t.Fatal(err)
	}
}

var fragments = []string{"", "", " ", "\n", "\r\n", "\r", "😀", "`", "\"", "(", ")", "{", "}", ",", "/*", "// ", "->", "↓", "freeze pid ", "check ", "lock",
	"property p: ", "let f(x) = ", "f(res)", "trace t { lock(res=1) }", "system s { start a(b) rule a.b -> c cover c }", "attribute z depends on ", "import \"x\""}

// FuzzEdits makes edits at any place, valid or not, and asks every question after them.
func FuzzEdits(f *testing.F) {
	f.Add(locks, []byte{4, 9, 4, 30, 6, 4, 10, 4, 11, 3, 9, 9, 0, 0, 21, 2, 200, 1, 3, 5})
	f.Add("events `😀`\r\nlet f(x) = freeze x X `😀`\r\n\r\n\r\ntrace t { _ }", []byte{4, 0, 4, 2, 7, 0, 9, 0, 9, 25})
	e := start(f, fullCapabilities)
	f.Fuzz(func(t *testing.T, text string, script []byte) {
		text = strings.ToValidUTF8(text[:min(len(text), 400)], "?")
		e.TB = t
		e.Open(buffer, text)
		var changes []object
		var at place
		for script = script[:min(len(script), 50)]; len(script) >= 5; script = script[5:] {
			at = place{Line: int(script[0] % 12), Character: int(script[1])}
			to, inserted := place{Line: int(script[2] % 12), Character: int(script[3])}, fragments[int(script[4])%len(fragments)]
			a, b := offsetOf(text, at), offsetOf(text, to)
			text, changes = text[:min(a, b)]+inserted+text[max(a, b):], append(changes, lspclient.Replace(at, to, inserted))
		}
		e.Change(buffer, 2, changes...)
		e.Open("untitled:fresh", text)
		for _, method := range slices.Sorted(maps.Keys(requests)) {
			if !strings.HasPrefix(method, "textDocument/") || method == "textDocument/codeLens" {
				continue
			}
			var answers [2]string
			for i, address := range []string{buffer, "untitled:fresh"} {
				params := lspclient.At(address, at)
				params["newName"] = "renamed"
				result, err := e.Call(method, params)
				if err != nil && !strings.Contains(err.Error(), "-32803") {
					t.Fatalf("%s in %q: %v", method, text, err)
				}
				answers[i] = strings.ReplaceAll(string(result), address, "")
			}
			// These tell of verdicts, versions or the order of the open files.
			varies := slices.Contains([]string{"textDocument/hover", "textDocument/codeAction", "textDocument/rename"}, method)
			var first, second any
			if !varies && (decode([]byte(answers[0]), &first) != nil || decode([]byte(answers[1]), &second) != nil || fmt.Sprint(first) != fmt.Sprint(second)) {
				t.Fatalf("%s in %q:\n%s\n%s", method, text, answers[0], answers[1])
			}
		}
		e.Drain()
	})
}
