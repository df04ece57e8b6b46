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
		{"events ship attribute ‸id", "key", `map "ship.id=b"`, `map "ship.key=b"`},
		{"events ‸ship attribute id", "send", "map \"`ship`.id=ship\"", "map \"`send`.id=ship\""},
		{"attribute ‸id, key", "no", `map "key=id+n", columns "event,ID,n"`, `map "key=no+n", columns "event,no,n"`},
		{"attribute ‸id", "key", `pattern "a(?P<id>.)|b(?<id>.)", where "id!=1"`, `pattern "a(?P<key>.)|b(?<key>.)", where "key!=1"`},
		{"attribute ‸id", "key", `map "id=lower(user)", case "lower( id )", sort "n", sort "id"`, `map "key=lower(user)", case "lower( key )", sort "n", sort "key"`},
		{"attribute ‸l", "key", `columns "event,l", where "lower(l+a)=1"`, `columns "event,key", where "lower(key+a)=1"`},
		{"attribute ‸year", "born", `zone "UTC", year "2026"`, `zone "UTC", year "2026"`},
		{"attribute ‸id", "the key", `pattern "(?P<id>.)"`, `pattern "(?P<id>.)", map "the key=id"`},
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

// warnings returns those that the server has shown since it was last asked.
func (e *editor) warnings() (texts string) {
	for _, message := range e.Drain() {
		if message.Method == "window/showMessage" && strings.Contains(string(message.Params), `"type":2`) {
			texts += string(message.Params)
		}
	}
	return texts
}

func TestRenameKeepsHowALogIsRead(t *testing.T) {
	const rules = "events pay, refund, ...\nattribute id\nproperty p: G (pay as e -> G !(refund & id = e.id))\n"
	for _, c := range []struct{ old, name, log, before, after, warning string }{
		{"refund", "repay", "event,id\npay,1\nrefund,1", ``, ` with map "repay=refund"`, ""},
		{"refund", "repay", "event,id\npay,1\nrefunds,1", ``, ` with map "repay=refund"`, ""},
		{"refund", "repay", "event,id\npay,1", ``, ``, ""},
		{"refund", "repay", "event,id\npay,1\nrepay,1", ``, ``, "its verdicts can change"},
		{"refund", "repay", "event,id\npay,1\nrepay,1", ` with map "refund=repay"`, ``, ""},
		{"id", "key", "event,id\npay,1", ` with case "id"`, ` with case "id", map "key=id"`, ""},
		{"id", "key", "event,id,key\npay,1,2", ``, ` with map "key=id"`, ""},
		{"id", "ID", "event,id\npay,1", ``, ``, ""},
		{"id", "a", "event,a\npay,1", ` with map "id=a", case "id"`, ` with case "a"`, ""},
		{"id", "user", "event,a,user\npay,1,x\npay,2,x", ` with map "id=a", case "id"`, ` with map "user=a", case "a"`, ""},
		{"id", "user", "event,a,id\npay,1,x\npay,2,x", ` with map "id=a", case "id"`, ` with map "user=a", case "id"`, ""},
		{"id", "key", "event,id,b\npay,1,\nrefund,,1", ` with map "refund.id=b"`, ` with map "refund.key=b", map "key=id"`, ""},
		{"refund", "repay", "event,id,b\npay,1,\nrepay,,1", ` with map "refund.id=b", map "refund=repay"`, ` with map "repay.id=b"`, ""},
		{"id", "key", "event,id\npay,A", ` with map "id=lower(id)"`, ` with map "key=lower(id)"`, ""},
		{"id", "key", "event,id\npay,A\npay,a", ` with map "id=lower(id)", case "id"`, ` with map "key=lower(id)", case "key"`, ""},
		{"id", "key", "event,id\npay,A", `, "d*.tsv"`, `, "d*.tsv" with map "key=id"`, ""},
		{"id", "key", "event,number\npay,1", ``, ``, "cannot be read"},
	} {
		folder := t.TempDir()
		e := start(t, fullCapabilities, folder)
		e.write(folder, "day.csv", c.log)
		text := rules + `trace t from "day.csv"` + c.before + " satisfies p\n"
		at := e.open(e.write(folder, "a.fltl", text), strings.Replace(text, c.old, "‸"+c.old, 1))
		e.wants(e.renamed(at, c.name)["a.fltl"], `"day.csv"`+c.after+" satisfies p\n")
		if got := e.warnings(); !strings.Contains(got, c.warning) || c.warning == "" && got != "" {
			t.Errorf("%s to %s on %q: the warnings are %q", c.old, c.name, c.log, got)
		}
	}
}

func TestRenameStartsInAnOptionAndRefusesToMergeEvents(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	e.write(folder, "day.csv", "event,b\nship,1\nsend,2")
	const text = `events ship, ... attribute id trace t from "day.csv" with map "ship.id=b"`
	address := e.write(folder, "a.fltl", text)
	e.wants(e.renamed(e.open(address, strings.Replace(text, ".id", ".i‸d", 1)), "key")["a.fltl"], `attribute key`, `"ship.key=b"`)
	at := e.open(address, strings.Replace(text, "ship", "‸ship", 1))
	at["newName"] = "send"
	e.refuses(int(requestFailed), "textDocument/rename", at)
}
