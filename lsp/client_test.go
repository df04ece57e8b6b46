package lsp

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

// declaring returns capabilities, given pairs of a dotted path and its JSON.
func declaring(pairs ...string) string {
	all := object{}
	for pair := range slices.Chunk(pairs, 2) {
		parent, path := all, strings.Split(pair[0], ".")
		for _, key := range path[:len(path)-1] {
			if parent[key] == nil {
				parent[key] = object{}
			}
			parent = parent[key].(object)
		}
		parent[path[len(path)-1]] = json.RawMessage(pair[1])
	}
	data, err := json.Marshal(all)
	if err != nil {
		panic(err)
	}
	return string(data)
}

// everyFeature has its cursor where each request has something to answer.
const everyFeature = `// Two lines
// of comment.
events lock, unlock, unused
attribute res
attribute pid depends on res
/// Never *late*.
let soon(p) = F p
property held: G (lock -> freeze pid soon(‸soon(unlock & check pid)))
system pool { start a(b) rule grow: a -> a cover a }
`

// Each row is a request, a capability, and what the answer has only with that capability.
func TestAnswersUseOnlyWhatIsDeclared(t *testing.T) {
	const item, signature = "textDocument.completion.completionItem.", "textDocument.signatureHelp.signatureInformation."
	for _, c := range []struct{ method, capability, value, gives string }{
		{"completion", item + "snippetSupport", "true", `"insertTextFormat":2`},
		{"completion", item + "snippetSupport", "true", `$`},
		{"completion", item + "insertReplaceSupport", "true", `"replace":`},
		{"signatureHelp", signature + "parameterInformation.labelOffsetSupport", "true", `"label":[5,15]`},
		{"documentSymbol", "textDocument.documentSymbol.hierarchicalDocumentSymbolSupport", "true", `"children":`},
		{"rename", "workspace.workspaceEdit.documentChanges", "true", `"version":1`},
		{"codeAction", "textDocument.codeAction.codeActionLiteralSupport", `{"codeActionKind": {"valueSet": []}}`, `"kind":`},
		{"codeAction", "textDocument.codeAction.codeActionLiteralSupport", `{"codeActionKind": {"valueSet": []}}`, `"edit":`},
		{"codeAction", "workspace.applyEdit", "true", applyEditCommand},
	} {
		for _, value := range []string{c.value, "false", "null", ""} {
			capabilities, want := "{}", "NOT "+c.gives
			if value != "" {
				capabilities = declaring(c.capability, value)
			}
			if value == c.value {
				want = c.gives
			}
			t.Run(c.capability+"="+value, func(t *testing.T) {
				e := start(t, capabilities)
				at := e.open(buffer, everyFeature)
				at["newName"] = "later"
				e.wants(ask[any](e, "textDocument/"+c.method, at), want)
			})
		}
	}
}

func TestServerOffersOnlyWhatTheClientCanUse(t *testing.T) {
	for capability, gives := range map[string]string{
		"textDocument.rename.prepareSupport":               `"prepareProvider":true`,
		"textDocument.codeAction.codeActionLiteralSupport": `"codeActionKinds":`,
		"textDocument.completion.contextSupport":           `" "`,
	} {
		for capabilities, want := range map[string]string{declaring(capability, "true"): gives, "{}": "NOT " + gives} {
			e := connect(t)
			e.wants(ask[any](e, "initialize", object{"capabilities": json.RawMessage(capabilities)}), want)
		}
	}
}

func TestPositionsAreUTF16WhateverElseIsOffered(t *testing.T) {
	e := connect(t)
	capabilities := declaring("general.positionEncodings", `["utf-8", "utf-32"]`)
	e.wants(ask[any](e, "initialize", object{"capabilities": json.RawMessage(capabilities)}), `"positionEncoding":"utf-16"`)
	hover := ask[struct{ Range lspclient.Range }](e, "textDocument/hover", e.open(buffer, "events `😀`, ‸b"))
	e.wants(fmt.Sprint(hover.Range), "{{0 13} {0 14}}")
}

func TestProseComesInTheFirstFormatListed(t *testing.T) {
	markdown := []string{`"kind":"markdown"`, `Never \\*late\\*.`, `NOT "plaintext"`}
	plain := []string{"Never *late*.", `NOT "markdown"`, "NOT ```"}
	for method, capability := range map[string]string{
		"hover":         "textDocument.hover.contentFormat",
		"completion":    "textDocument.completion.completionItem.documentationFormat",
		"signatureHelp": "textDocument.signatureHelp.signatureInformation.documentationFormat",
	} {
		for formats, want := range map[string][]string{
			`["markdown"]`: markdown, `["markdown", "plaintext"]`: markdown, `["html", "markdown"]`: markdown,
			`["plaintext", "markdown"]`: plain, `["plaintext"]`: plain, `["html"]`: plain, `[]`: plain, `null`: plain,
		} {
			t.Run(method+formats, func(t *testing.T) {
				e := start(t, declaring(capability, formats))
				e.wants(ask[any](e, "textDocument/"+method, e.open(buffer, everyFeature)), want...)
			})
		}
	}
	e := start(t, declaring("textDocument.hover.contentFormat", `["markdown"]`))
	for _, method := range []string{"textDocument/completion", "textDocument/signatureHelp"} {
		e.wants(ask[any](e, method, e.open(buffer, everyFeature)), `"documentation":"`, `NOT "documentation":{`)
	}
}

func TestDiagnosticsUseOnlyWhatIsDeclared(t *testing.T) {
	const prefix = "textDocument.publishDiagnostics."
	for capabilities, want := range map[string][]string{
		"{}": {`NOT "relatedInformation"`, `NOT "tags"`, `NOT "codeDescription"`, `NOT "data"`, `\ncommon.fltl:2: `},
		declaring(prefix+"relatedInformation", "false"):    {`NOT "relatedInformation"`, `\ncommon.fltl:2: `},
		declaring(prefix+"relatedInformation", "true"):     {`"relatedInformation"`, `NOT \ncommon.fltl:2: `},
		declaring(prefix+"codeDescriptionSupport", "true"): {`"codeDescription":{"href":"https://`},
		declaring(prefix+"tagSupport.valueSet", "[1, 2]"):  {`"tags":[1]`},
		declaring(prefix+"tagSupport.valueSet", "[2]"):     {`NOT "tags"`},
	} {
		e, folder := start(t, capabilities), t.TempDir()
		e.write(folder, "common.fltl", "\nevents go")
		e.open(e.write(folder, "main.fltl", ""), "import \"common.fltl\"\nflags go\nflags idle\nproperty p: go")
		e.wants(e.await("textDocument/publishDiagnostics"), want...)
	}
}

func TestLineOfALogIsNamedWithoutRelatedInformation(t *testing.T) {
	e, folder := start(t, "{}"), t.TempDir()
	e.write(folder, "logs/day.csv", "event,res,pid\nuse,1,1\nlock,1,1\nuse,1,2\n")
	address := e.write(folder, "a.fltl", "")
	e.open(address, locks+`trace day from "logs/day.csv" satisfies exclusive`)
	e.wants(e.awaitCodes(address, "trace-mismatch"), "day.csv:3: ", `NOT "Location"`)
}

func TestKindsAreAmongThoseListed(t *testing.T) {
	type kinded struct{ Kind int }
	const mostByDefault = 18
	for _, listed := range [][]int{nil, {3, 13}, {5}} {
		set, _ := json.Marshal(listed)
		e := start(t, declaring(
			"textDocument.completion.completionItemKind.valueSet", string(set),
			"textDocument.documentSymbol.symbolKind.valueSet", string(set),
			"workspace.symbol.symbolKind.valueSet", string(set),
		))
		at := e.open(buffer, everyFeature)
		symbols := append(ask[[]kinded](e, "textDocument/documentSymbol", at), ask[[]kinded](e, "workspace/symbol", object{"query": ""})...)
		items := ask[struct{ Items []kinded }](e, "textDocument/completion", at).Items
		// A completion may go without a kind.
		items = slices.DeleteFunc(items, func(item kinded) bool { return item.Kind == 0 })
		if len(symbols) == 0 || len(items) == 0 {
			t.Fatalf("%v: got %v and %v", listed, symbols, items)
		}
		for _, got := range append(symbols, items...) {
			isDefault := listed == nil && 1 <= got.Kind && got.Kind <= mostByDefault
			if !isDefault && !slices.Contains(listed, got.Kind) {
				t.Errorf("%v: got the kind %d", listed, got.Kind)
			}
		}
	}
}

func TestFoldsKeepToTheClientsLimits(t *testing.T) {
	const prefix, events = "textDocument.foldingRange.", `{"endLine":3,"startLine":2}]`
	for capabilities, want := range map[string]string{
		declaring(prefix+"lineFoldingOnly", "true"):                 `[{"endLine":1,"kind":"comment","startLine":0},` + events,
		declaring(prefix+"rangeLimit", "1"):                         `[{"endLine":1,"kind":"comment","startLine":0}]`,
		declaring(prefix+"foldingRangeKind.valueSet", `["region"]`): `[{"endLine":1,"startLine":0},` + events,
	} {
		e := start(t, capabilities)
		e.wants(ask[any](e, "textDocument/foldingRange", e.open(buffer, "// a\n// b\nevents a,\n  b")), want)
	}
}

func TestTokensReferToALegendOfWhatIsListed(t *testing.T) {
	for modifiers, want := range map[string]string{`["static", "declaration"]`: "1", `["static"]`: "0"} {
		e := connect(t)
		capabilities := declaring(
			"textDocument.semanticTokens.tokenTypes", `["class", "type", "comment"]`,
			"textDocument.semanticTokens.tokenModifiers", modifiers,
		)
		result := ask[any](e, "initialize", object{"capabilities": json.RawMessage(capabilities)})
		e.wants(result, `"tokenTypes":["comment","type"]`)
		tokens := ask[any](e, "textDocument/semanticTokens/full", e.open(buffer, "/* a\nb */ attribute id"))
		e.wants(tokens, "[0,0,4,0,0,1,0,4,0,0,0,15,2,1,"+want+"]")
	}
}

func TestHintsAreThoseInTheRange(t *testing.T) {
	e := start(t, "{}")
	at := e.open(buffer, "attribute a attribute b depends on a\nlet f = freeze\n  b X check a")
	for line, want := range map[int]string{1: "[]", 2: "[{stores a, b}]"} {
		at["range"] = lspclient.Range{Start: place{Line: line}, End: place{Line: line, Character: 99}}
		e.wants(fmt.Sprint(ask[[]struct{ Label string }](e, "textDocument/inlayHint", at)), want)
	}
}
