package lsp

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"go.lsp.dev/uri"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const payments = `events pay, bill
attribute po, user
attribute amount: number
attribute at: clock
let on(e) = po = e.po
let bills(limit) = count[< limit](bill)
`

func (e *editor) hovered(marked string) string {
	return ask[struct{ Contents struct{ Value string } }](e, "textDocument/hover", e.open(buffer, marked)).Contents.Value
}

func (e *editor) offered(at object) string {
	texts := "; "
	for _, item := range ask[struct{ Items []struct{ TextEdit textEdit } }](e, "textDocument/completion", at).Items {
		texts += item.TextEdit.NewText + "; "
	}
	return "[" + texts + "]"
}

func TestHoverOnNamesValuesAndTime(t *testing.T) {
	e := start(t, fullCapabilities)
	for marked, want := range map[string][]string{
		"property p: G (pay as b -> O on(‸b))":        {"pay as b", "`b` is a named event"},
		"property p: pay as b & F (po = b.‸amount &":  {"`b.amount` is the value", "exact decimal", "NOT stores"},
		"property p: ‸O (pay)":                        {"Once"},
		"property p: pay ‸S[< 2m] bill":               {"Since", "A bound"},
		"property p: F[< ‸2m] bill":                   {"120 s"},
		"property p: ‸sum(amount, pay) > 1":           {"adds up"},
		"let sum(a) = a property p: ‸sum(pay)":        {"let sum(a)", "NOT adds up"},
		"property p: pay assert q: ‸all":              {"conjunction", "Here that is `p`"},
		"property p: ‸bills(1s) > 1":                  {"for a value"},
		"let f(e) = on(‸e)":                           {"stands for a named event"},
		"attribute due: ‸time":                        {"seconds"},
		"trace ‸t where F (pay as b & X on(b))":       {"depth 1", "inside the paper's fragment", "{`po`}"},
		"property ‸p: pay as b & X amount < b.amount": {"outside the fragment proved decidable", "amount <", "NOT undecidable"},
		"assume ‸p: pay as b & X amount < b.amount":   {"outside the fragment proved decidable", "NOT undecidable"},
	} {
		e.wants(e.hovered(payments+marked), want...)
	}
	e.wants(e.hovered("attribute x, y attribute z depends on x, y property ‸p: freeze z X check z"), "undecidable")
}

func TestCompletionOfNamesValuesAndTime(t *testing.T) {
	e := start(t, fullCapabilities)
	for marked, want := range map[string][]string{
		"property p: G (pay as b -> F (user = b.‸":   {"[; user; po; amount; at; ]"},
		"let f(id, e) = id = e.‸":                    {"[; id; po; user; amount; at; ]"},
		"property p: G (pay as b -> F (po = ‸":       {"[; b.; po; ", "; bills($0); ", "; count($0); ", "NOT ; pay; ", "NOT ; G; "},
		"property p: F (pay as b) & F (po = ‸":       {"NOT b.;"},
		"property p: pay as b & X (bill as c & on(‸": {"[; c; b; ]"},
		"property p: sum(‸":                          {"[; po; user; amount; at; ]"},
		"property p: amount ‸":                       {"[; =; !=; ", "; ≤; "},
		"property p: pay ‸":                          {"; as; ", "; S; ", "NOT ; =; "},
		"property p: pay as ‸":                       {"[; ]"},
		"property p: F[‸":                            {"; <= ${1:5s}; ", "NOT ; pay; "},
		"property p: ‸":                              {"; O; ", "; WY; ", "NOT ; all; "},
		"assert p: ‸":                                {"; all; "},
		"trace t satisfies ‸":                        {"[; all; ]"},
		"trace t ‸":                                  {"; where; "},
		"trace t where ‸":                            {"; on($0); "},
		"trace t where freeze ‸":                     {"[; po; user; amount; at; ]"},
		"attribute a, b: ‸":                          {"[; text; number; time; clock; set; ]"},
	} {
		e.wants(e.offered(e.open(buffer, payments+marked)), want...)
	}
}

func TestCompletionOpensUnaskedOnlyForAttributes(t *testing.T) {
	e := start(t, fullCapabilities)
	for typed, opens := range map[string]bool{
		"freeze ": true, "freeze po X check ": true, "↓": true, "pay as b & X po = b.": true,
		"pay ": false, "G ": false, "amount > 1.": false, "pay // check ": false,
	} {
		at := e.open(buffer, payments+"property p: "+typed+"‸")
		at["context"] = object{"triggerKind": 2, "triggerCharacter": string([]rune(typed)[len([]rune(typed))-1])}
		if got := e.offered(at); (got != "[; ]") != opens {
			t.Errorf("%q: got %s", typed, got)
		}
	}
}

func TestRenameKnowsScopesAndBuiltInWords(t *testing.T) {
	e := start(t, fullCapabilities)
	for _, c := range [][3]string{
		{"property p: pay as ‸b & X (on(b) & bill as b & on(b)) & (F po = b.po", "c",
			"pay as c & X (on(c) & bill as b & on(b)) & (F po = c.po"},
		{"property p: F (pay as ‸b & X on(b)) & F (pay as c & X on(c))", "c", "F (pay as c & X on(c)) & F (pay as c"},
		{"flags ‸b property p: pay as b & b & X on(b)", "c", "pay as b & c & X on(b)"},
		{"let f(‸e) = user = e.user & on(e)", "g", "f(g) = user = g.user & on(g)"},
		{"attribute a, ‸b: number property p: pay as e & X b - 1 = e.b", "Y", "X `Y` - 1 = e.`Y`"},
		{"flags ‸count property p: count(count) > 1", "n", "count(n) > 1"},
	} {
		e.wants(e.renamed(e.open(buffer, payments+c[0]), c[1])[buffer], c[2])
	}
	for _, c := range [][2]string{
		{"property p: pay as ‸b & X (bill as c & X on(b))", "c"},
		{"property p: pay as b & X (bill as ‸c & X on(b))", "b"},
		{"let f(‸e) = pay as b & X po = e.po", "b"},
		{"let f(e) = pay as ‸b & X po = e.po", "e"},
		{"let ‸f(a) = a property p: O (pay)", "O"},
		{"flags ‸f assert p: all", "all"},
		{"let f(‸a) = a & all", "all"},
	} {
		at := e.open(buffer, payments+c[0])
		at["newName"] = c[1]
		e.refuses(int(requestFailed), "textDocument/rename", at)
	}
}

func TestStructureOfNamesValuesAndTime(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, payments+"trace t where pay ‸as b & X on(b) | all & count(bill) <= 1.5")
	if got := ask[[]textEdit](e, "textDocument/documentHighlight", at); len(got) != 2 {
		t.Errorf("got %v", got)
	}
	type symbol struct {
		Name, Detail string
		Children     []symbol
	}
	e.wants(fmt.Sprint(ask[[]symbol](e, "textDocument/documentSymbol", at)),
		"{user attribute []} {amount attribute: number []}", "{t scenario [{b named event []}]}")
	at["range"] = lspclient.Range{End: place{Line: 99}}
	e.wants(ask[any](e, "textDocument/inlayHint", at), `"end of b"`, `"character":32`)
	e.wants(e.coloured(at), "number=keyword", "e=parameter po=type", "as=keyword b=parameter", "on=function b=parameter",
		"all=keyword &=operator count=keyword", "<==operator 1.5=number")
	for marked, want := range map[string][]string{
		"on(‸":                              {"on(e: named event)"},
		"bills(‸":                           {"bills(limit: value)"},
		"sum[1, 2](amount, O (F[1, 2] pay‸": {"sum(x: attribute, a: formula)", `"activeParameter":1`},
	} {
		e.wants(ask[any](e, "textDocument/signatureHelp", e.open(buffer, payments+"property p: "+marked)), want...)
	}
}

func TestLensesOfScenarios(t *testing.T) {
	e := start(t, fullCapabilities)
	e.open(buffer, "events a, b, c\nproperty no_a: G !a\nproperty some_b: F b\n"+
		"trace never where F a\ntrace fine where F c\nassert follows: all -> F b")
	e.wants(e.awaitLens(buffer, "forbidden by").Command.Title, "✗ unsatisfiable", "no_a", "NOT some_b")
	e.wants(e.awaitLens(buffer, "rests on").Command.Title, "✓ holds", "some_b", "NOT no_a")
	shown := ask[any](e, "workspace/executeCommand", command{Command: showWitnessCommand, Arguments: []any{buffer, "fine"}})
	e.wants(shown, `"kind":"scenario"`, "trace fine_example satisfies all")
}

func TestFreezeIsOfferedAsANamedEvent(t *testing.T) {
	e := start(t, fullCapabilities)
	at := e.open(buffer, locksAt("freeze"))
	at["range"] = object{"start": at["position"], "end": at["position"]}
	first := ask[[]struct {
		Title string
		Edit  workspaceEdit
	}](e, "textDocument/codeAction", at)[0]
	e.wants(first.Title, "res = e.res & pid = e.pid")
	e.wants(e.result(first.Edit)[buffer], "lock as e ->", "NOT freeze", "NOT check")
}

func TestLibrariesOpenReadOnly(t *testing.T) {
	folder := t.TempDir()
	e := start(t, fullCapabilities, folder)
	const text = "import \"fltl:declare\"\nevents a\nproperty p: ‸existence(a)"
	at := e.open(e.write(folder, "a.fltl", ""), text)
	home := ask[[]lspclient.Location](e, "textDocument/definition", at)[0]
	file := uri.URI(home.URI).FsPath()
	shown, err := os.ReadFile(file)
	must(t, err)
	e.wants(strings.Split(string(shown), "\n")[home.Range.Start.Line], "let existence(a)")
	if info, _ := os.Stat(file); info.Mode().Perm()&0o222 != 0 {
		t.Errorf("the mode is %v", info.Mode())
	}
	e.wants(ask[any](e, "textDocument/documentLink", at), home.URI)

	inLibrary := e.open(home.URI, strings.Replace(string(shown), "let ", "let ‸", 1))
	for _, place := range []object{at, inLibrary} {
		place["newName"] = "other"
		e.refuses(int(requestFailed), "textDocument/prepareRename", place)
		e.refuses(int(requestFailed), "textDocument/rename", place)
	}
	move := object{"oldUri": uri.File(filepath.Join(folder, "a.fltl")), "newUri": uri.File(filepath.Join(folder, "deep/a.fltl"))}
	if edit := ask[workspaceEdit](e, "workspace/willRenameFiles", object{"files": []object{move}}); len(edit.DocumentChanges) > 0 {
		t.Errorf("moving the importer gave %v", edit)
	}
}
