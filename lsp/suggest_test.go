package lsp

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const editing = `{"workspace": {"applyEdit": true, "codeLens": {"refreshSupport": true}, "workspaceEdit": {"documentChanges": true}},
	"window": {"workDoneProgress": true}}`

const ticketsSpec = "events open, close\r\nattribute ticket\r\ntrace day from \"day.csv\" satisfies all // no line end"

// openTickets has a log in which the ticket of line 402 is closed without being opened.
func openTickets(e *editor, folder string) (address string) {
	log := "event,ticket\n"
	for n := range 200 {
		log += fmt.Sprintf("open,t%d\nclose,t%d\n", n, n)
	}
	e.write(folder, "day.csv", log+"close,stray\n")
	address = e.write(folder, "a.fltl", ticketsSpec)
	e.Open(address, ticketsSpec)
	e.texts[address] = ticketsSpec
	return address
}

func run(name string, arguments ...any) object {
	return object{"command": name, "arguments": arguments}
}

// awaitEdit returns the text after the edit that the server asks for.
func (e *editor) awaitEdit(address string) string {
	var asked struct{ Edit workspaceEdit }
	if err := json.Unmarshal([]byte(e.await("workspace/applyEdit")), &asked); err != nil {
		e.Fatal(err)
	}
	return e.result(asked.Edit)[filepath.Base(address)]
}

func TestSuggestionsAreShownInvestigatedAndAdded(t *testing.T) {
	e := connect(t)
	ask[any](e, "initialize", object{"capabilities": json.RawMessage(editing), "initializationOptions": object{"views": true}})
	address := openTickets(e, t.TempDir())
	found := ask[suggested](e, "workspace/executeCommand", e.awaitLens(address, "suggest rules").Command)
	var needs string
	for _, p := range found.Properties {
		if p.Name == "close_needs_open" {
			needs = p.Text
		}
	}
	e.wants(needs, "Fired 201 times in day.csv, with 1 exception. See day.csv:402.")

	opened := ask[investigated](e, "workspace/executeCommand", run(investigateCommand, address, "day", "close_needs_open", variant{Declaration: needs}))
	e.wants(ask[any](e, "fltl/violations", object{"id": opened.ID, "query": object{"rule": 0}}), `"total":1`, "line 402 has no earlier `open`")

	ask[any](e, "workspace/executeCommand", run(addSuggestionsCommand, address, "day", []string{needs}))
	text := e.awaitEdit(address)
	if text != ticketsSpec+strings.ReplaceAll("\n\n"+needs, "\n", "\r\n") {
		t.Errorf("the file is now %q", text)
	}
	e.Change(address, 2, object{"text": text})
	e.wants(ask[any](e, "fltl/isInvestigationCurrent", lspclient.At(address, place{})), "true")

	for version, changed := range []string{text, strings.ReplaceAll(ticketsSpec, "close", "shut")} {
		e.Change(address, 3+version, object{"text": changed})
		_, err := e.Call("workspace/executeCommand", run(addSuggestionsCommand, address, "day", []string{needs}))
		e.wants(fmt.Sprint(err), "no longer fit")
	}
	e.Change(address, 5, object{"text": ticketsSpec + "\nproperty p: G shut"})
	_, err := e.Call("workspace/executeCommand", run(suggestCommand, address))
	e.wants(fmt.Sprint(err), "errors first", "`shut`")
}

func TestAnotherLogIsCheckedAgainstEveryProperty(t *testing.T) {
	e, folder := startWithViews(t), t.TempDir()
	const text = "events ask, reply\nproperty asked: G (reply -> O ask)\ntrace day from \"day.csv\" with map \"event=op\""
	address := e.write(folder, "a.fltl", text)
	e.write(folder, "next.csv", "op\nreply\n")
	e.write(folder, "odd.csv", "op\nping\n")
	e.Open(address, text)
	opened := ask[investigated](e, "workspace/executeCommand", run(investigateCommand, address, "day", "", variant{Log: filepath.Join(folder, "next.csv")}))
	e.wants(ask[any](e, "fltl/violations", object{"id": opened.ID, "query": object{"rule": 0}}), "next.csv", "line 2 has no earlier `ask`")
	_, err := e.Call("workspace/executeCommand", run(investigateCommand, address, "day", "", variant{Log: filepath.Join(folder, "odd.csv")}))
	e.wants(fmt.Sprint(err), "odd.csv: line 2", "ping")
}

func TestOtherClientsGetSuggestionsByCodeActions(t *testing.T) {
	e := start(t, editing)
	address := openTickets(e, t.TempDir())
	onTrace := lspclient.Range{Start: place{Line: 2}, End: place{Line: 2}}
	actions := ask[[]command](e, "textDocument/codeAction", object{"textDocument": object{"uri": address}, "range": onTrace})
	if len(actions) != 2 {
		t.Fatal(actions)
	}
	ask[any](e, "workspace/executeCommand", actions[0])
	e.wants(e.await("$/progress"), `"begin"`)
	e.wants(e.await("window/showMessage"), "property open_leads_to_close")
	ask[any](e, "workspace/executeCommand", actions[1])
	e.wants(e.awaitEdit(address), "property open_leads_to_close", "property close_needs_open")
}
