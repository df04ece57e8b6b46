package lsp

import (
	"encoding/json"
	"fmt"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func startWithViews(t *testing.T) *editor {
	e := connect(t)
	ask[any](e, "initialize", object{"capabilities": json.RawMessage(fullCapabilities), "initializationOptions": object{"views": true}})
	return e
}

func TestInvestigatingALog(t *testing.T) {
	e, folder := startWithViews(t), t.TempDir()
	e.write(folder, "day.csv", "event,id\nask,1\nask,2\nreply,1\nreply,3\n")
	const text = `events ask, reply
attribute id
property answered: G (ask as a -> F (reply & id = a.id))
property asked: G (reply as r -> O (ask & id = r.id))
property begins: ask
property once: G (ask as a -> WX G !(ask & id = a.id))
trace day from "day.csv" satisfies answered satisfies asked satisfies begins satisfies once
`
	address := e.write(folder, "a.fltl", text)
	e.Open(address, text)
	lens := e.awaitLens(address, "violates").Command
	if want := "✗ violates answered at line 3 (1 violation), and 1 more · 2 satisfied · 4 events"; lens.Title != want {
		t.Errorf("the lens is %s", lens.Title)
	}
	found := ask[investigated](e, "workspace/executeCommand", lens)
	second := object{"id": found.ID, "query": object{"rule": 1}}
	e.wants(ask[any](e, "fltl/violations", second), `"total":1`, "`reply` at line 5")

	document := lspclient.At(address, place{})
	e.Change(address, 2, object{"text": "// a comment\n" + text})
	e.wants(ask[any](e, "fltl/isInvestigationCurrent", document), "true")
	e.write(folder, "day.csv", "event,id\nask,1\n")
	e.wants(ask[any](e, "fltl/isInvestigationCurrent", document), "false")

	ask[any](e, "fltl/endInvestigation", object{"id": found.ID})
	if _, err := e.Call("fltl/violations", second); err == nil {
		t.Error("the log is still loaded")
	}
}

func TestTheLensAndTheViewHaveTheDoubtsOfCheck(t *testing.T) {
	e, folder := startWithViews(t), t.TempDir()
	e.write(folder, "gaps.csv", "event,n\nask,1\nreply,\n")
	e.write(folder, "late.csv", "event,n\nreply,1\nask,1\nreply,1\n")
	const text = `events ask, reply
attribute n: number
assume begins: ask
property answered: G (ask -> F reply)
property quiet: G (n > 5 -> ask)
assert signed: G (n >= 0 | n < 0)
trace gaps from "gaps.csv" satisfies all
trace late from "late.csv" satisfies answered
`
	address := e.write(folder, "a.fltl", text)
	e.Open(address, text)
	gaps := e.awaitLens(address, "? values are missing · satisfies quiet, but never triggers it · 1 satisfied").Command
	e.wants(ask[any](e, "workspace/executeCommand", gaps), `"name":"quiet"`, `"name":"begins"`, "breaks the assert `signed`")
	late := e.awaitLens(address, "? satisfies answered · breaks an assumption").Command
	e.wants(ask[investigated](e, "workspace/executeCommand", late).Overview.Warnings, "The assumption `begins` is broken")
}

func TestHoverSaysThingsOnce(t *testing.T) {
	e := startWithViews(t)
	const attributes = "events a\nattribute re%ss\n/// Set by `a`, *not* ``b`` or `[x](y)\nattribute pi%sd depends on res\n"
	hover := func(inOuter, inDeepest string) string {
		at := e.open(buffer, fmt.Sprintf(attributes, inOuter, inDeepest))
		return ask[struct{ Contents struct{ Value string } }](e, "textDocument/hover", at).Contents.Value
	}
	e.wants(hover("‸", ""), "worst case")
	e.wants(hover("", "‸"), "depth 2", "NOT worst case", "Set by `a`, \\*not\\* \\`\\`b\\`\\` or \\`\\[x\\](y)")
}
