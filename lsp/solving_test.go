package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const locks = `events lock, unlock, use
attribute res
attribute pid depends on res
/// Only the *owner*.
property exclusive: G (lock -> freeze pid ((use & check res -> check pid) U (unlock & check pid)))
`

// hard has a goal that takes minutes.
func hard() string {
	atLeast := func(event string) string {
		return strings.Repeat("F ("+event+" & X ", 500) + "true" + strings.Repeat(")", 500)
	}
	return "events a, b\nattribute id\nproperty hard: F (a & X " + atLeast("a") + ") & !" + atLeast("b") + " & G (a -> freeze id (F (b & check id) & WX G !(a & check id)))\n"
}

func TestVerdictsAreDebouncedCachedAndNeverStale(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		// Without lens refresh: the library pools the channels of calls, which must not cross the bubble.
		e := start(t, "{}")
		titles := func() string {
			synctest.Wait()
			all, _ := e.lenses(buffer)
			return all
		}
		e.open(buffer, locks)
		time.Sleep(debounce / 2)
		e.wants(titles(), "solving", "NOT satisfiable")
		time.Sleep(time.Second)
		e.wants(titles(), "✓ satisfiable (", "✓ Consistent")

		e.Change(buffer, 2, lspclient.Replace(place{}, place{}, "// moved\n"))
		e.wants(titles(), "✓ satisfiable")
		e.Change(buffer, 3, lspclient.Replace(place{Line: 6}, place{Line: 6}, "& G lock"))
		e.wants(titles(), "solving", "NOT satisfiable")
		if got := e.awaitCodes(buffer, "unsatisfiable"); got.Version != 3 {
			t.Errorf("version %d", got.Version)
		}
		e.Change(buffer, 4, lspclient.Replace(place{Line: 6}, place{Line: 7}, "property half: G ("))
		e.wants(titles(), "✓ satisfiable", "unknown")

		time.Sleep(time.Minute)
		e.Drain()
		time.Sleep(time.Hour)
		if len(e.Drain()) > 0 {
			t.Error("an idle server sent something")
		}
	})
}

func TestHardGoalDelaysNothingAndCanBeCancelled(t *testing.T) {
	e := start(t, fullCapabilities)
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{"fltl": object{"solver": object{"timeout": 3600}}}})
	at := e.open(buffer, hard()+"‸property easy: a")
	e.awaitLens(buffer, "✓ satisfiable")
	e.Change(buffer, 2, object{"text": hard() + "property easy: a & b"})
	e.awaitLens(buffer, "unsatisfiable")
	e.wants(ask[any](e, "textDocument/hover", at), "depth 0")

	waiting := e.Start("workspace/executeCommand", e.awaitLens(buffer, "solving").Command)
	e.Notify("$/cancelRequest", object{"id": waiting})
	_, err := e.Finish(waiting)
	e.wants(err.Error(), "-32800")

	ask[any](e, "workspace/executeCommand", object{"command": cancelCommand})
	e.Notify("workspace/didChangeConfiguration", object{"settings": object{"fltl": object{"solver": object{"timeout": 0.05}}}})
	ask[any](e, "workspace/executeCommand", e.awaitLens(buffer, "cancelled").Command)
	ask[any](e, "workspace/executeCommand", e.awaitLens(buffer, "after 50 ms").Command)
	e.awaitLens(buffer, "unknown: the solver ran out of time after 300 ms")
}

func TestWitnessReachesEveryKindOfClient(t *testing.T) {
	plain := start(t, "{}")
	plain.open(buffer, locks)
	_, all := plain.lenses(buffer)
	plain.wants(ask[any](plain, "workspace/executeCommand", all[0].Command), `"checked":"pid"`, `"event":"use"`)
	plain.wants(plain.await("window/showMessage"), "trace exclusive_example satisfies exclusive {")

	e := start(t, fullCapabilities)
	address := e.write(t.TempDir(), "a.fltl", locks)
	e.open(address, locks)
	ask[any](e, "workspace/executeCommand", e.awaitLens(address, "satisfiable").Command)
	shown := e.await("window/showDocument")
	scratch, _, _ := strings.Cut(shown[strings.Index(shown, "file:"):], `"`)
	text, _ := os.ReadFile(uri.URI(scratch).FsPath())
	e.wants(string(text), "import ", "unlock(res=2")
	e.open(buffer, string(text))
	e.awaitCodes(buffer, "")
}

func TestCodeActions(t *testing.T) {
	e := start(t, fullCapabilities)
	type action struct {
		Title   string
		Edit    workspaceEdit
		Command command
	}
	actions := func(marked string) map[string]action {
		byTitle := map[string]action{}
		for _, a := range ask[[]action](e, "textDocument/codeAction", e.open(buffer, marked)) {
			byTitle[a.Title] = a
		}
		return byTitle
	}
	e.wants(e.result(actions("attribute `😀`\r\nattribute b\r\nattribute ‸c depends on `😀`, b\r\n")["Make `😀` depend on b (depth 3)"].Edit),
		"attribute `😀` depends on b\\r\\nattribute b\\r\\nattribute c depends on `😀`\\r\\n")
	offered := actions(locks + "property ‸released: G (lock -> freeze res F (unlock & check res))")
	e.wants(e.result(offered["Convert operators to Unicode"].Edit), "G (lock → ↓res F (unlock ∧ ↑res))")
	for title, want := range map[string]string{
		"Compare with exclusive":               "`exclusive` implies `released`.",
		"Show a trace that violates this":      "violates released",
		"Show another example":                 "released_example_2",
		"Show the witness":                     "satisfies released",
		"Translate to a nested counter system": "system released {",
	} {
		e.wants(ask[any](e, "workspace/executeCommand", offered[title].Command), want)
	}
}

func TestImportsFollowBuffersAndTheDisk(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "a b+c")
	e := start(t, fullCapabilities)
	const text = `import "lib\common.fltl" property p: F go`
	// The client's spelling differs from the library's.
	main := strings.ReplaceAll(e.write(folder, "main.fltl", text), "%2B", "+")
	e.open(main, text)
	e.awaitCodes(main, "import undefined-name")
	common := e.write(folder, "lib/common.fltl", "events go, stop")
	e.awaitCodes(main, "")
	e.open(common, "events go, stop assume halted: G stop")
	e.awaitCodes(main, "unsatisfiable")
	e.Change(common, 2, object{"text": "events stop"})
	e.awaitCodes(main, "undefined-name")
	e.Notify("textDocument/didClose", lspclient.At(common, place{}))
	e.awaitCodes(main, "")
	e.write(folder, "lib/common.fltl", "flags stop")
	e.awaitCodes(main, "undefined-name")
}

func TestChangedLogIsCheckedAgain(t *testing.T) {
	folder := filepath.Join(t.TempDir(), "link")
	if err := os.Symlink(t.TempDir(), folder); err != nil {
		folder = t.TempDir()
	}
	e := start(t, fullCapabilities)
	log := e.write(folder, "day.csv", "event,res,pid\nuse,1,1\n")
	address := e.write(folder, "a.fltl", "")
	e.open(address, locks+`trace day from "day.csv" satisfies exclusive`)
	e.awaitLens(address, "satisfies exclusive, but never triggers it")
	e.write(folder, "day.csv", "event,res,pid\nuse,1,1\nlock,1,1\nuse,1,2\n")
	e.wants(e.awaitCodes(address, "trace-mismatch"), log)
	ask[any](e, "workspace/executeCommand", e.awaitLens(address, "violates exclusive at line 3").Command)
	e.wants(e.await("window/showDocument"), log, `"line":2`)
}

func TestWindowsAddresses(t *testing.T) {
	for address, want := range map[string]string{
		"file:///C:/My%20Specs/a+b.fltl":     `c:\My Specs\a+b.fltl`,
		"file:///c%3A/My%20Specs/a%2Bb.fltl": `c:\My Specs\a+b.fltl`,
		"file://server/share/a.fltl":         `\\server\share\a.fltl`,
		"untitled:Untitled-1":                "untitled:Untitled-1",
	} {
		if got := fileOn(uri.PlatformWindows, address); got != want {
			t.Errorf("%s is %s", address, got)
		}
	}
}
