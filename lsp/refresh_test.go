package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const (
	flatOrder   = "attribute a attribute b"
	nestedOrder = "attribute a attribute b depends on a"
	importer    = "import \"common.fltl\"\nlet f = freeze b X check b"
)

var refreshing = declaring(
	"workspace.inlayHint.refreshSupport", "true",
	"workspace.semanticTokens.refreshSupport", "true",
	"workspace.codeLens.refreshSupport", "true",
)

func (e *editor) hints(address string) any {
	params := lspclient.At(address, place{})
	params["range"] = lspclient.Range{End: place{Line: 99}}
	return ask[any](e, "textDocument/inlayHint", params)
}

func TestChangeOfAnImportRefreshesHintsAndTokens(t *testing.T) {
	// Each sets up the import, and returns a change that gives it the nested order.
	for name, prepare := range map[string]func(e *editor, folder string) func(){
		"written": func(e *editor, folder string) func() {
			e.write(folder, "common.fltl", flatOrder)
			return func() { e.write(folder, "common.fltl", nestedOrder) }
		},
		"created": func(e *editor, folder string) func() {
			return func() { e.write(folder, "common.fltl", nestedOrder) }
		},
		"opened": func(e *editor, folder string) func() {
			common := e.write(folder, "common.fltl", flatOrder)
			return func() { e.Open(common, nestedOrder) }
		},
		"edited": func(e *editor, folder string) func() {
			common := e.write(folder, "common.fltl", flatOrder)
			e.Open(common, flatOrder)
			return func() { e.Change(common, 2, object{"text": nestedOrder}) }
		},
		"closed unsaved": func(e *editor, folder string) func() {
			common := e.write(folder, "common.fltl", nestedOrder)
			e.Open(common, flatOrder)
			return func() { e.Notify("textDocument/didClose", lspclient.At(common, place{})) }
		},
		"import of an import": func(e *editor, folder string) func() {
			e.write(folder, "common.fltl", `import "base.fltl"`)
			e.write(folder, "base.fltl", flatOrder)
			return func() { e.write(folder, "base.fltl", nestedOrder) }
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			e, folder := start(t, refreshing), t.TempDir()
			change := prepare(e, folder)
			main := e.write(folder, "main.fltl", importer)
			e.Open(main, importer)
			e.wants(e.hints(main), "NOT stores")
			change()
			e.await("workspace/semanticTokens/refresh")
			e.awaitHint(main, "stores a, b")
		})
	}
}

// awaitHint asks only when the server says so.
func (e *editor) awaitHint(address, label string) {
	for {
		e.await("workspace/inlayHint/refresh")
		for _, hint := range e.hints(address).([]any) {
			if hint.(object)["label"] == label {
				return
			}
		}
	}
}

func TestCopyIsRefreshedWhenItsImportGoes(t *testing.T) {
	e, folder := start(t, refreshing), t.TempDir()
	e.write(folder, "common.fltl", nestedOrder)
	common := filepath.Join(folder, "common.fltl")
	const copied = "git:/main.fltl"
	e.Open(copied, strings.Replace(importer, "common.fltl", filepath.ToSlash(common), 1))
	e.wants(e.hints(copied), "stores a, b")
	must(t, os.Remove(common))
	e.await("workspace/inlayHint/refresh")
	e.wants(e.hints(copied), "NOT stores")
}

func TestRefreshGoesOnlyWhereItIsDeclared(t *testing.T) {
	for declared, other := range map[string]string{"inlayHint": "semanticTokens", "semanticTokens": "inlayHint"} {
		capabilities := declaring("workspace."+declared+".refreshSupport", "true", "workspace."+other+".refreshSupport", "false")
		e, folder := start(t, capabilities), t.TempDir()
		common, main := e.write(folder, "common.fltl", flatOrder), e.write(folder, "main.fltl", importer)
		e.Open(main, importer)
		e.hints(main)
		// The second round leaves time for any request of the first.
		for _, text := range []string{nestedOrder, flatOrder} {
			e.Open(common, text)
			e.await("workspace/" + declared + "/refresh")
		}
		e.wants(e.Drain(), "NOT "+other+"/refresh", "NOT codeLens/refresh")
	}
}

func TestTypingNeedsNoRefreshOfHintsOrTokens(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		e := start(t, declaring("workspace.inlayHint.refreshSupport", "true", "workspace.semanticTokens.refreshSupport", "true"))
		e.Open(buffer, flatOrder)
		e.Open("untitled:other", "events go")
		synctest.Wait()
		e.Change(buffer, 2, object{"text": nestedOrder})
		time.Sleep(time.Minute)
		e.wants(e.Drain(), "publishDiagnostics", "NOT /refresh")
	})
}
