package lsp

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const shop = `events place, pay, refund
attribute order, how
attribute at: clock
property paid: G (place as p -> F[<= 1d] (pay & order = p.order))
property placed: G (pay as p -> O (place & order = p.order))
property refunded: G (refund -> O pay)
`

const shopLog = "event,order,how,at\nplace,a,web,0\nplace,b,web,1\npay,a,card,2\nplace,[c](x),web,3\npay,b,cash,178573\n"

func (e *editor) openShop(traces string) (address string) {
	folder := e.TempDir()
	e.write(folder, "day.csv", shopLog)
	address = e.write(folder, "a.fltl", shop+traces)
	e.Open(address, shop+traces)
	return address
}

func (e *editor) hoverAt(address string, line, character int) string {
	at := lspclient.At(address, place{Line: line, Character: character})
	return ask[struct{ Contents struct{ Value string } }](e, "textDocument/hover", at).Contents.Value
}

func (e *editor) awaitIdle() {
	for status := ""; !strings.Contains(status, `"pending":0`); {
		status = e.await("fltl/status")
	}
}

func (e *editor) testsOf(address string) (states string) {
	for _, test := range ask[[]testResult](e, "fltl/tests", lspclient.At(address, place{})) {
		states += fmt.Sprintf("%s is %s: %s\n", test.Name, test.State, test.Outcomes)
	}
	return states
}

func TestARuleSaysHowEachTraceFares(t *testing.T) {
	e := startWithViews(t)
	address := e.openShop("trace day from \"day.csv\" satisfies all\ntrace late violates paid { place }\ntrace wrong violates placed { place }\n")
	broken := e.awaitLens(address, "✗ day: broken 2 times")
	e.wants(broken, `"line":3`, `"fltl.investigate"`, `"day","paid"`)
	e.awaitLens(address, "✓ Consistent")
	titles, _ := e.lenses(address)
	e.wants(titles, "✓ late: broken once, as claimed", "✓ day: kept, fired 2 times", "? day: kept, never fired",
		"✗ wrong: kept, never fired, but it should break it")
	e.wants(e.testsOf(address), "paid is failed: ✗ day: broken 2 times · ✓ late", "placed is failed: ✗ wrong", "refunded is doubted: ? day")
	e.wants(e.hoverAt(address, 3, 10), "- ✗ `day`: broken 2 times. The `place` at line 3", "2d 1h later", "- ✓ `late`")

	e.Change(address, 2, object{"text": shop + "// fltl:allow trace-mismatch\ntrace day from \"day.csv\" satisfies paid\n"})
	e.awaitLens(address, "✗ day")
	e.awaitLens(address, "✓ Consistent")
	e.wants(e.testsOf(address), "paid is doubted", "placed is passed: \n")
	e.wants(e.hoverAt(address, 4, 10), "Not checked, as nothing is claimed about it: `day`")

	e.Change(address, 3, object{"text": shop + "trace day from \"none.csv\" satisfies paid\n"})
	e.awaitLens(address, "? day: not checked, as the log cannot be read")
}

func TestARuleHasTheDoubtOfAGapThatEscapesAProof(t *testing.T) {
	const rules = `events ask, reply
attribute n: number
property small: G (ask -> n < 5)
property answered: G (ask -> F reply)
trace gaps from "gaps.csv" satisfies all
`
	for assert, want := range map[string]string{
		"G (n >= 0 | n < 0)": "small is doubted: ? gaps: kept, fired once, but values are missing",
		"G (n >= 0)":         "small is passed: ✓ gaps: kept, fired once",
	} {
		e, folder := startWithViews(t), t.TempDir()
		e.write(folder, "gaps.csv", "event,n\nask,1\nreply,\n")
		text := rules + "assert signed: " + assert + "\n"
		address := e.write(folder, "a.fltl", text)
		e.Open(address, text)
		e.awaitIdle()
		e.wants(e.testsOf(address), want, "answered is passed")
	}
}

func TestManyTracesShareALens(t *testing.T) {
	for count, want := range map[int]string{3: "✓ t2: kept", 4: "✓ 2 more traces are as claimed"} {
		e, traces := startWithViews(t), ""
		for i := range count {
			traces += fmt.Sprintf("trace t%d satisfies refunded { pay refund }\n", i)
		}
		titles, _ := e.lenses(e.openShop(traces))
		e.wants(titles, "✓ t1: kept, fired once", want, "NOT t3")
	}
}

func TestAClientWithoutViewsOpensTheLogAtTheRule(t *testing.T) {
	e := start(t, `{"workspace": {"codeLens": {"refreshSupport": true}}}`)
	address := e.openShop("trace day from \"day.csv\" satisfies placed satisfies paid\n")
	e.wants(ask[any](e, "workspace/executeCommand", e.awaitLens(address, "✗ day").Command), `"line":2`)
	e.wants(e.await("window/showMessage"), "day.csv:3: ✗ paid: broken 2 times")
	e.wants(e.hoverAt(address, 3, 10), "✗ `day`: broken 2 times")
}

func TestALogsValueStaysTextInAHover(t *testing.T) {
	e := start(t, fullCapabilities)
	address := e.openShop("property web: G (place as p -> p.order = \"a\" | p.order = \"b\" | F (pay & order = p.order))\n" +
		"trace day from \"day.csv\" satisfies web\n")
	e.awaitLens(address, "✗ day")
	e.wants(e.hoverAt(address, 6, 10), `\[c\](x)`, "NOT [c](x)")
}

func TestHoverReadsARuleThenGivesTheVerdictAndAnExampleThatFires(t *testing.T) {
	e := startWithViews(t)
	address := e.openShop("assert q: all -> G !(refund & H !pay)\n")
	inOrder := regexp.MustCompile("(?s)Whenever a `place` happens, a `pay` with the same `order` follows within 1 day\\." +
		".*✓ satisfiable.*place *\\(.*pay *\\(.*Logs are checked in full.*outside the fragment")
	// The example comes with the question of vacuity, which may be the last to be answered.
	e.awaitIdle()
	if shown := e.hoverAt(address, 3, 10); !inOrder.MatchString(shown) {
		t.Error(shown)
	}
	e.wants(e.hoverAt(address, 3, 32), "A `pay` with the same `order` as `p` happens at this event or within 1 day.", "Eventually")
	e.wants(e.hoverAt(address, 3, 54), "Its `order` is equal to the `order` of `p`.")
	e.wants(e.hoverAt(address, 3, 15), "Whenever a `place` happens")
	e.wants(e.hoverAt(address, 6, 7), "`all` holds")
}

func TestHoverDoesNotWaitForTheSolver(t *testing.T) {
	e := start(t, fullCapabilities)
	e.wants(e.hovered(strings.Replace(hard(), "property ", "property ‸", 1)), "solving…", "happens")
}

func TestTheClassIsAHintBeyondThePapersLogic(t *testing.T) {
	const hint, information = 4, 3
	for text, want := range map[string]int{
		shop: hint, "events a attribute at: clock": hint,
		"events a attribute id property p: G (a -> freeze id X check id)": information,
	} {
		e := start(t, `{"textDocument": {"publishDiagnostics": {"tagSupport": {"valueSet": [1]}}}}`)
		e.Open(buffer, text)
		class := regexp.MustCompile(`"severity":\d,"code":"complexity"[^}]*`).FindString(e.await("textDocument/publishDiagnostics"))
		e.wants(class, fmt.Sprintf(`"severity":%d,`, want), "NOT tags")
	}
}
