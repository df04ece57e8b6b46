package lsp

import (
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func TestClosedFileIsAnsweredLikeAnOpenOne(t *testing.T) {
	e, folder := start(t, "{}"), t.TempDir()
	before, after, _ := strings.Cut(everyFeature, "‸")
	text := before + after + "import  \"other.fltl\""
	e.write(folder, "other.fltl", "")
	e.write(folder, "importer.fltl", `import "main.fltl" let f = soon(true)`)
	main := strings.Replace(e.write(folder, "main.fltl", text), "file://", "file://localhost", 1)
	at := lspclient.At(main, end(before))
	at["newName"], at["range"] = "later", lspclient.Range{End: end(text)}

	closed := map[string]any{}
	for _, method := range slices.Sorted(maps.Keys(requests)) {
		if strings.HasPrefix(method, "textDocument/") {
			closed[method] = ask[any](e, method, at)
		}
	}
	e.wants(closed["textDocument/rename"], "importer.fltl", main)
	e.Open(main, text)
	for method, got := range closed {
		want := ask[any](e, method, at)
		// Their commands need an open document.
		if method == "textDocument/codeAction" || method == "textDocument/codeLens" {
			want = nil
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", method, diff)
		}
	}
}

func TestOnlyASpecificationIsReadUnopened(t *testing.T) {
	e, folder := start(t, "{}"), t.TempDir()
	notes := e.write(folder, "notes.txt", "events a")
	for _, address := range []string{notes, notes + ".fltl", "untitled:a.fltl"} {
		if got := ask[any](e, "textDocument/documentSymbol", lspclient.At(address, place{})); got != nil {
			t.Errorf("%s: got %v", address, got)
		}
	}
}

func TestHoverPromisesAVerdictOnlyWhereOneWillCome(t *testing.T) {
	e := start(t, "{}")
	closed := lspclient.At(e.write(t.TempDir(), "a.fltl", hard()), place{Line: 2})
	e.wants(ask[any](e, "textDocument/hover", closed), "This goal", "NOT solving")
	marked := strings.Replace(hard(), "property", "‸property", 1)
	e.wants(ask[any](e, "textDocument/hover", e.open("git:/a.fltl", marked)), "This goal", "NOT solving")
	e.wants(e.hovered(marked), "solving")
}

func TestMovingAClosedFileMendsThoseBesideIt(t *testing.T) {
	e, folder := start(t, "{}"), t.TempDir()
	main := e.write(folder, "main.fltl", `import "common.fltl"`)
	e.write(folder, "base.fltl", "")
	common := strings.Replace(e.write(folder, "common.fltl", `import "base.fltl"`), "file://", "file://localhost", 1)
	move := object{"oldUri": common, "newUri": strings.Replace(common, "common.fltl", "lib/common.fltl", 1)}
	edit := ask[struct{ Changes map[string]any }](e, "workspace/willRenameFiles", object{"files": []object{move}})
	e.wants(edit.Changes[main], "lib/common.fltl")
	e.wants(edit.Changes[common], "../base.fltl")
}
