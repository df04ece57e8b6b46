package lsp

import (
	"cmp"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

func comparePlaces(a, b place) int { return cmp.Or(a.Line-b.Line, a.Character-b.Character) }

func encloses(outer, inner lspclient.Range) bool {
	return slices.IsSortedFunc([]place{outer.Start, inner.Start, inner.End, outer.End}, comparePlaces)
}

// damagedFile returns a text with ‸ at some place.
func damagedFile(t *rapid.T) string {
	text := []rune(strings.Replace(everyFeature, "‸", "", 1))
	for range rapid.IntRange(0, 4).Draw(t, "edits") {
		from := rapid.IntRange(0, len(text)).Draw(t, "from")
		to := min(len(text), from+rapid.IntRange(0, 8).Draw(t, "length"))
		text = slices.Replace(text, from, to, []rune(rapid.SampledFrom(fragments).Draw(t, "fragment"))...)
	}
	marked := string(slices.Insert(text, rapid.IntRange(0, len(text)).Draw(t, "cursor"), '‸'))
	// No position lies between CR and LF.
	return strings.Replace(marked, "\r‸\n", "‸\r\n", 1)
}

// Editors drop a whole answer, or throw, if one range breaks these rules of the protocol.
func TestRangesKeepTheRulesOfTheProtocol(t *testing.T) {
	e := start(t, declaring(
		"textDocument.documentSymbol.hierarchicalDocumentSymbolSupport", "true",
		"textDocument.completion.completionItem.insertReplaceSupport", "true",
	))
	rapid.Check(t, func(t *rapid.T) {
		at := e.open(buffer, damagedFile(t))
		cursor := at["range"].(lspclient.Range)
		whole := lspclient.Range{End: end(e.texts[buffer])}
		checkSymbols(t, whole, ask[[]documentSymbol](e, "textDocument/documentSymbol", at))
		checkSelections(t, cursor, ask[[]*selectionRange](e, "textDocument/selectionRange", at)[0])
		checkTokens(t, e.texts[buffer], ask[struct{ Data []int }](e, "textDocument/semanticTokens/full", at).Data)
		checkOffers(t, cursor, ask[struct{ Items []offer }](e, "textDocument/completion", at).Items)
		for _, fold := range ask[[]struct{ StartLine, EndLine int }](e, "textDocument/foldingRange", at) {
			if fold.StartLine >= fold.EndLine || fold.EndLine > whole.End.Line {
				t.Fatalf("got the fold %v", fold)
			}
		}
		e.Drain()
	})
}

type documentSymbol struct {
	Name                  string
	Range, SelectionRange lspclient.Range
	Children              []documentSymbol
}

func checkSymbols(t *rapid.T, parent lspclient.Range, symbols []documentSymbol) {
	for _, symbol := range symbols {
		if strings.TrimSpace(symbol.Name) == "" || !encloses(parent, symbol.Range) || !encloses(symbol.Range, symbol.SelectionRange) {
			t.Fatalf("got the symbol %v in %v", symbol, parent)
		}
		checkSymbols(t, symbol.Range, symbol.Children)
	}
}

type selectionRange struct {
	Range  lspclient.Range
	Parent *selectionRange
}

func checkSelections(t *rapid.T, inner lspclient.Range, selection *selectionRange) {
	for ; selection != nil; selection = selection.Parent {
		if !encloses(selection.Range, inner) {
			t.Fatalf("got the selection %v around %v", selection.Range, inner)
		}
		inner = selection.Range
	}
}

func checkTokens(t *rapid.T, text string, data []int) {
	lines := splitLines(text)
	var start, lastEnd place
	for token := range slices.Chunk(data, 5) {
		if token[0] > 0 {
			start = place{Line: start.Line + token[0]}
		}
		start.Character += token[1]
		tokenEnd := place{Line: start.Line, Character: start.Character + token[2]}
		if comparePlaces(start, lastEnd) < 0 || token[2] == 0 || tokenEnd.Character > end(lines[start.Line]).Character {
			t.Fatalf("got a token from %v to %v, after %v", start, tokenEnd, lastEnd)
		}
		lastEnd = tokenEnd
	}
}

func checkOffers(t *rapid.T, cursor lspclient.Range, offers []offer) {
	for _, offer := range offers {
		insert, replace := *offer.TextEdit.Insert, *offer.TextEdit.Replace
		isPrefix := insert.Start == replace.Start && encloses(replace, insert)
		if !encloses(insert, cursor) || !isPrefix || replace.Start.Line != replace.End.Line {
			t.Fatalf("%s has %v and %v at %v", offer.Label, insert, replace, cursor)
		}
	}
}
