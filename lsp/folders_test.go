package lsp

import (
	"fmt"
	"testing"

	"go.lsp.dev/uri"
)

func (e *editor) symbolNames() string {
	return fmt.Sprint(ask[[]struct{ Name string }](e, "workspace/symbol", object{"query": ""}))
}

func TestWorkspaceIsTheFirstThatIsNamed(t *testing.T) {
	listed, root, path := t.TempDir(), t.TempDir(), t.TempDir()
	folders := []object{{"uri": uri.File(listed), "name": "a"}}
	for _, c := range []struct {
		params object
		want   string
	}{
		{object{"workspaceFolders": folders, "rootUri": uri.File(root), "rootPath": path}, "[{listed}]"},
		{object{"workspaceFolders": []any{}, "rootUri": uri.File(root), "rootPath": path}, "[{root}]"},
		{object{"workspaceFolders": object{}, "rootUri": uri.File(root)}, "[{root}]"},
		{object{"workspaceFolders": nil, "rootUri": uri.File(root)}, "[{root}]"},
		{object{"workspaceFolders": []object{{"uri": "vscode-vfs://github/a"}}, "rootUri": uri.File(root)}, "[{root}]"},
		{object{"workspaceFolders": []any{}, "rootUri": nil, "rootPath": path}, "[{path}]"},
		{object{"rootPath": path}, "[{path}]"},
		{object{"workspaceFolders": nil, "rootUri": nil, "rootPath": nil}, "[]"},
	} {
		e := connect(t)
		e.write(listed, "a.fltl", "events listed")
		e.write(root, "a.fltl", "events root")
		e.write(path, "a.fltl", "events path")
		ask[any](e, "initialize", c.params)
		if got := e.symbolNames(); got != c.want {
			t.Errorf("%v: got %s, want %s", c.params, got, c.want)
		}
	}
}

func TestFoldersComeAndGo(t *testing.T) {
	e, folder := start(t, "{}"), t.TempDir()
	e.write(folder, "common.fltl", "events go")
	change := func(how, address string) {
		e.Notify("workspace/didChangeWorkspaceFolders", object{"event": object{how: []object{{"uri": address}}}})
	}
	e.open(buffer, `import "common.fltl" let f = go`)
	e.open("untitled:edited-last", "")
	e.awaitCodes(buffer, "import undefined-name")
	change("added", string(uri.File(folder))+"/")
	e.wants(e.symbolNames(), "{go}")
	e.awaitCodes(buffer, "")
	change("removed", string(uri.File(folder)))
	e.wants(e.symbolNames(), "NOT {go}")
	e.awaitCodes(buffer, "import undefined-name")
}
