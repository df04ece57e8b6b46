package lsp

import (
	"fmt"
	"maps"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func locksAt(word string) string { return strings.Replace(locks, word, "‸"+word, 1) }

func TestHover(t *testing.T) {
	e := start(t, fullCapabilities)
	hover := func(marked string) string { return e.hovered(marked + "\nproperty broken: (") }
	e.wants(hover(locksAt("exclusive")), "depth 2", "F_Ω(2)-hard", "worst case", "res\n└─ pid", `Only the \*owner\*.`)
	e.wants(hover(locksAt("res")), "depth 1", "Ackermann", "res  ◀")
	e.wants(hover(locksAt("freeze")), "stores the current `res` and `pid`")
	e.wants(hover(locksAt("check res")), "compares the current `res` with the `res` that `freeze pid` stored")
	e.wants(hover(locksAt("U ")), "before the trace ends")
	e.wants(hover(locks+"let half = freeze res X ‸check pid &"), "can never match")
	e.wants(hover("‸system s { start a(b(c)) cover a }"), "nesting depth 2", "F_Ω(4)")
	e.wants(hover("/// <b> [x](command:y) https://z\nevents ‸`[a](b)`"), "\\<b\\> \\[x\\](command:y) https\\://z", "```fltl\nevents `[a](b)`\n```")

	e = start(t, "{}")
	e.wants(hover(locksAt("exclusive")), "Only the *owner*.", "NOT ```")
}

func TestCompletion(t *testing.T) {
	e := start(t, fullCapabilities)
	complete := func(marked string) (texts string) {
		for _, item := range ask[struct{ Items []struct{ TextEdit textEdit } }](e, "textDocument/completion", e.open(buffer, marked)).Items {
			texts += e.slice(item.TextEdit.Range) + ":" + item.TextEdit.NewText + "; "
		}
		return "; " + texts
	}
	const head = "events a, `b c`\nflags busy\nattribute deep depends on mid\nattribute other\nattribute mid depends on top\nattribute top\nlet f(x, p) = freeze x p\n"
	for marked, want := range map[string][]string{
		"property p: freeze mid X check ‸\nproperty q: a": {"; :mid; :top; :other; :deep; "},
		"property p: G (bu‸":                              {"bu:busy", "bu:`b c`", "bu:f($0)", "bu:↓", "as e ->", "bu:top", "NOT bu:p;"},
		"property p: a ‸":                                 {":U;", ":∧", "NOT :busy", "NOT :events"},
		"property p: a ->‸":                               {"->:→"},
		"property p: a\npro‸":                             {"pro:property;", "pro:property ${9:ownership}: G ("},
		"property p: f(‸":                                 {":top", "NOT :busy"},
		"let g(x) = freeze ‸":                             {"; :x; :deep"},
		"attribute n ‸":                                   {":depends on"},
		"attribute n depends on ‸":                        {":top", "NOT :n;"},
		"property p: a trace t ‸":                         {":from", ":satisfies"},
		"property p: a trace t satisfies ‸":               {":p;", "NOT :a;"},
		"trace t { a `b‸` }":                              {"`b`:`b c`", "NOT busy"},
		"trace t { a(top=1, ‸":                            {":mid=", ":busy", "NOT :top"},
		"trace t { a(top=17) a(top=‸) }":                  {"; :17; "},
		"trace t from \"x\" with ‸":                       {":map", ":case"},
		"system s { start main(job) ‸":                    {":rule", ":cover", "NOT :start"},
		"system s { start main(job) rule main.‸":          {":job"},
		"// a ‸":   {"NOT :"},
		"events ‸": {"NOT :"},
	} {
		e.wants(complete(head+marked), want...)
	}
	e = start(t, "{}")
	e.wants(complete("‸"), "property response: G (request as e", "NOT $")
}

func TestNavigation(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	common := e.write(folder, "common.fltl", "events open, close\nlet both(close) = close | open")
	e.write(folder, "deep/closed.fltl", "import \"../common.fltl\"\nflags taken property q: F close & (")
	e.write(folder, "unrelated.fltl", "events close")
	at := e.open(e.write(folder, "main.fltl", ""), "import \"common.fltl\"\nproperty p: /* 😀 */ G`close`|‸close\nlet f(hidden) = hidden & close")

	definitions := ask[[]lspclient.Location](e, "textDocument/definition", at)
	e.wants(fmt.Sprint(definitions), fmt.Sprint("[{", common, " {{0 13} {0 18}}}]"))
	if references := ask[[]any](e, "textDocument/references", at); len(references) != 5 {
		t.Errorf("got %v", references)
	}
	rename := func(name string) object {
		params := maps.Clone(at)
		params["newName"] = name
		return params
	}
	e.wants(fmt.Sprint(e.result(ask[workspaceEdit](e, "textDocument/rename", rename("shut")))),
		"events open, shut\nlet both(close) = close", "F shut & (", "G shut|shut", "NOT unrelated")
	e.wants(e.result(ask[workspaceEdit](e, "textDocument/rename", rename("check")))["common.fltl"], "open, `check`")
	for name, want := range map[string]string{"open": "already declared", "taken": "closed.fltl", "hidden": "would hide", "a`b": "backtick"} {
		if _, err := e.Call("textDocument/rename", rename(name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: %v", name, err)
		}
	}
	e.wants(ask[any](e, "workspace/symbol", object{"query": "tkn"}), `"taken"`, `NOT "open"`)
	e.wants(ask[any](e, "textDocument/documentLink", at), common)

	at = e.open(buffer, "system s { start a(‸job) rule job: a.job -> a cover a }\nsystem t { start job cover job }")
	e.wants(fmt.Sprint(e.result(ask[workspaceEdit](e, "textDocument/rename", rename("task")))), "a(task) rule job: a.task", "start job cover job")
}

func TestHighlightsPairAFreezeWithItsChecks(t *testing.T) {
	e := start(t, fullCapabilities)
	var got []string
	at := e.open(buffer, "let same = check x\nproperty p: freeze x (X ‸check y U (same & freeze y check y) & ↑x) & check x &")
	for _, highlight := range ask[[]textEdit](e, "textDocument/documentHighlight", at) {
		got = append(got, e.slice(highlight.Range))
	}
	e.wants(fmt.Sprint(got), "[freeze x check y same ↑x]")
}

func TestStructure(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, "/* 😀\n */ attribute a attribute b depends on a\nlet f(x, p) = freeze x p\nproperty q:\n  f(b, freeze b tr‸ue U check a) &\n  true\ntrace t {\n  _\n}\nassert broken: f(")
	e.wants(ask[any](e, "textDocument/signatureHelp", at), "f(x: attribute, p: formula)", `"activeParameter":1`)
	e.wants(fmt.Sprint(ask[[]struct{ StartLine, EndLine int }](e, "textDocument/foldingRange", at)), "[{0 1} {3 5} {6 7}]")
	e.wants(fmt.Sprint(ask[[]struct{ Name, Detail string }](e, "textDocument/documentSymbol", at)), "{f let} {q property} {t trace} {broken assert}")

	type selection struct {
		Range  lspclient.Range
		Parent *selection
	}
	var selected []string
	for s := &ask[[]selection](e, "textDocument/selectionRange", at)[0]; len(selected) < 3; s = s.Parent {
		selected = append(selected, e.slice(s.Range))
	}
	e.wants(strings.Join(selected, "|"), "true|true U check a|freeze b true U check a")

	at["range"] = lspclient.Range{End: place{Line: 99}}
	e.wants(fmt.Sprint(ask[[]struct {
		Position place
		Label    string
	}](e, "textDocument/inlayHint", at)), "[{{4 15} stores a, b} {{4 30} end of freeze b}]")

	e.wants(e.coloured(at), "/* 😀=comment  */=comment attribute=keyword a=type", "on=keyword", "x=parameter", "broken=function f=function")
}

func (e *editor) coloured(at object) string {
	var coloured string
	var p place
	for data := ask[struct{ Data []int }](e, "textDocument/semanticTokens/full", at).Data; len(data) > 0; data = data[5:] {
		p.Line += data[0]
		if data[0] > 0 {
			p.Character = 0
		}
		p.Character += data[1]
		coloured += e.slice(lspclient.Range{Start: p, End: place{Line: p.Line, Character: p.Character + data[2]}}) + "=" + tokenTypes[data[3]] + " "
	}
	return coloured
}
