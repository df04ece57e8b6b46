package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/logs/mapping"
)

const staysClosed = "events use, close\nattribute id\nattribute at: clock\nproperty p: G (close as c -> G !(use & id = c.id))\n"

func TestATraceFollowsTheFilesThatFitItsPattern(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	text := staysClosed + `trace t from "old/**/*.csv" satisfies p`
	address := e.write(folder, "a.fltl", text)
	e.open(address, text)
	e.wants(e.awaitCodes(address, "log"), "no file fits this pattern")

	e.write(folder, "old/a.csv", "event,id,at\nclose,1,5\n")
	e.awaitLens(address, "✓ satisfies p · 1 event")
	late := e.write(folder, "old/deep/b.csv", "event,id,at\nuse,2,1\nuse,1,3\n")
	e.awaitLens(address, "✓ satisfies p · 3 events in 2 files")
	e.write(folder, "old/deep/b.csv", "event,id,at\nuse,2,1\nuse,1,7\n")
	e.awaitLens(address, "violates p at line 2 of old/a.csv")

	e.write(folder, "old/deep/c.csv", "event,id,at\n\nuse,1,soon\n")
	broken := e.awaitLens(address, "error at line 3 of old/deep/c.csv")
	e.wants(ask[any](e, "workspace/executeCommand", object{"command": openLogCommand, "arguments": broken.Command.Arguments}), "deep/c.csv", `"line":2`)
	must(t, os.Remove(filepath.Join(folder, "old/deep/c.csv")))
	must(t, os.Remove(uri.URI(late).FsPath()))
	e.awaitLens(address, "✓ satisfies p · 1 event")
}

func TestEachPathOfATraceHasItsOwnLinkErrorAndMove(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	e.write(folder, "old/app.log.2", "event,id,at\nuse,1,1\n")
	e.write(folder, "old/app.log.10", "event,id,at\nuse,1,0\n")
	text := staysClosed + `trace t from "old/app.log.*", "app.log" satisfies p`
	address := e.write(folder, "a.fltl", text)
	at := e.open(address, strings.Replace(text, "old/", "old/‸", 1))
	e.wants(e.awaitCodes(address, "log"), `Cannot read \"app.log\"`, `"character":30`)
	e.wants(ask[any](e, "textDocument/documentLink", at), `old/app.log.2"`, `/app.log"`)
	e.wants(ask[any](e, "textDocument/hover", at), "3 files: `old/app.log.10`, `old/app.log.2` and `app.log`")

	e.write(folder, "app.log", "event,id,at\nclose,1,2\nuse,1,3\n")
	e.wants(e.awaitCodes(address, "trace-mismatch"), string(uri.File(filepath.Join(folder, "app.log")))+`"`)
	for from, want := range map[string]string{"old": `"new/app.log.*", "app.log"`, "app.log": `"old/app.log.*", "new"`} {
		move := object{"oldUri": uri.File(filepath.Join(folder, from)), "newUri": uri.File(filepath.Join(folder, "new"))}
		e.wants(e.result(ask[workspaceEdit](e, "workspace/willRenameFiles", object{"files": []object{move}}))["a.fltl"], want)
	}
}

func TestEveryOptionOfALogIsOfferedAndExplained(t *testing.T) {
	e := start(t, fullCapabilities)
	const head = staysClosed + `trace t from "/a.csv", "/b.csv" with `
	offered := ask[any](e, "textDocument/completion", e.open(buffer, head+"‸"))
	for _, option := range mapping.AllOptions {
		e.wants(offered, `"label":"`+option.Name+`"`)
		for _, marked := range []string{"‸" + option.Name + ` "x"`, option.Name + ` "‸x"`} {
			e.wants(ask[any](e, "textDocument/hover", e.open(buffer, head+marked)), `"value":"`)
		}
	}
	e.wants(ask[any](e, "textDocument/hover", e.open(buffer, head+`map "id=lo‸wer(key)"`)), "small letters")
	e.wants(ask[any](e, "textDocument/hover", e.open(buffer, head+`map "i‸d=lower(key)"`)), "attribute id")
	const other = "untitled:other"
	e.open(other, head+`zone "Mars/Olympus" satisfies p`)
	e.wants(e.awaitCodes(other, "log"), "Europe/Berlin")
}
