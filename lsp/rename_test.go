package lsp

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"go.lsp.dev/uri"
)

func (e *editor) renamed(at object, name string) map[string]string {
	at["newName"] = name
	return e.result(ask[workspaceEdit](e, "textDocument/rename", at))
}

func TestCopiesAreNeitherDiagnosedNorRenamed(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	address := e.write(folder, "a.fltl", locks)
	at := e.open(address, locksAt("exclusive"))
	ask[any](e, "workspace/executeCommand", e.awaitLens(address, "satisfiable").Command)
	shown := e.await("window/showDocument")
	scratch, _, _ := strings.Cut(shown[strings.Index(shown, "file:"):], `"`)
	witness, err := os.ReadFile(uri.URI(scratch).FsPath())
	must(t, err)

	path := strings.TrimPrefix(address, "file://")
	for _, copied := range []string{scratch, "git:" + path + "?%7B%22ref%22%3A%22~%22%7D", "git:/deleted.fltl", "any-diff:" + path} {
		inCopy := e.open(copied, "property ‸broken: missing\n"+string(witness))
		e.refuses(int(requestFailed), "textDocument/rename", object{
			"textDocument": inCopy["textDocument"], "position": inCopy["position"], "newName": "other",
		})
	}
	if got := e.renamed(at, "sole"); len(got) != 1 || !strings.Contains(got["a.fltl"], "property sole") {
		t.Errorf("the rename gave %q", got)
	}
	// The second is published in a later round than any copy would have been.
	for _, other := range []string{buffer, "vscode-vfs://github/a/b.fltl"} {
		e.open(other, "property p: missing")
		_, err = e.AwaitDiagnostics(func(p published) bool {
			if p.URI != address && p.URI != buffer && p.URI != other {
				t.Errorf("%s was diagnosed", p.URI)
			}
			return p.URI == other
		})
		must(t, err)
	}
}

func TestRenameReachesTheOptionsOfALog(t *testing.T) {
	e := start(t, fullCapabilities)
	for _, c := range []struct{ declared, name, before, after string }{
		{"attribute ‸id", "key", `map "id=user.id", map "event=id"`, `map "key=user.id", map "event=id"`},
		{"attribute ‸id", "key", "map \" `id` = id\", case \"id\"", "map \" `key` = id\", case \"id\""},
		{"attribute ‸id", "key", `map "id=user", case "id"`, `map "key=user", case "key"`},
		{"attribute ‸id", "key", `columns "event, id,ids", case "id"`, `columns "event, key,ids", case "key"`},
		{"attribute ‸id", "key", `case "id"`, `case "id"`},
		{"flags ‸id", `a "b"`, `map "id=x"`, `map "a \"b\"=x"`},
		{"events ‸id", "key", `columns "event,id"`, `columns "event,id"`},
	} {
		at := e.open(buffer, c.declared+"\ntrace t from \"/t.csv\" with "+c.before+"\n")
		e.wants(e.renamed(at, c.name)[buffer], "with "+c.after+"\n")
	}
	at := e.open(buffer, `attribute ‸id trace t from "/t.csv" with map "id=x"`)
	at["newName"] = "a=b"
	e.refuses(int(requestFailed), "textDocument/rename", at)
}

func TestRenamingFilesMendsPaths(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	e.write(folder, "lib/common.fltl", `import "base.fltl"`)
	e.write(folder, "lib/base.fltl", `events a`)
	e.write(folder, "library.fltl", `import "./library.fltl"`)
	e.write(folder, "main.fltl", `import "lib\common.fltl" trace t from "day.csv"`)
	for _, c := range []struct {
		from, to string
		want     map[string]string
	}{
		{"lib/base.fltl", "lib/b.fltl", map[string]string{"common.fltl": `import "b.fltl"`}},
		{"day.csv", "logs/1.csv", map[string]string{"main.fltl": `import "lib\common.fltl" trace t from "logs/1.csv"`}},
		{"lib", "a/b", map[string]string{"main.fltl": `import "a/b/common.fltl" trace t from "day.csv"`}},
		{"main.fltl", "lib/main.fltl", map[string]string{"main.fltl": `import "common.fltl" trace t from "../day.csv"`}},
		{"main.fltl", "other.fltl", map[string]string{}},
	} {
		move := object{"oldUri": uri.File(filepath.Join(folder, c.from)), "newUri": uri.File(filepath.Join(folder, c.to))}
		edit := ask[workspaceEdit](e, "workspace/willRenameFiles", object{"files": []object{move}})
		if diff := cmp.Diff(c.want, e.result(edit)); diff != "" {
			t.Errorf("%s to %s: %s", c.from, c.to, diff)
		}
	}
}
