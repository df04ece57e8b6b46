package lsp

import (
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/fltl-lang/fltl/internal/testkit/lspclient"
)

const (
	insertingCapabilities = `{"textDocument": {"completion": {"completionItem": {"snippetSupport": true, "insertReplaceSupport": true}}}}`
	orders                = "events pay, `Create Order`, `Ship It`, `a -> b`\nflags urgent\nattribute id, `order no`\nlet soon(p) = F p\n"
)

type offer struct {
	Label    string
	TextEdit struct {
		NewText                string
		Range, Insert, Replace *lspclient.Range
	}
}

func (e *editor) offers(marked string) []offer {
	return ask[struct{ Items []offer }](e, "textDocument/completion", e.open(buffer, marked)).Items
}

func TestCompletionKeepsTextRightOfTheCursor(t *testing.T) {
	inserting, plain := start(t, insertingCapabilities), start(t, fullCapabilities)
	// In each, « is where both ranges start, ¦ where the one to insert ends, and » where the one to replace ends.
	for _, marked := range []string{
		"property p: G («`Cre‸¦» -> F `Ship It`)",
		"property p: G («`‸¦» -> F `Ship It`)",
		"property p: G («`Cre‸¦»`Ship It`)",
		"property p: G («`‸¦»`Ship It`)",
		"property p: G («`Cre‸¦» U `Ship It`)",
		"property p: G («`Cre‸¦» -> F `Shi)",
		"property p: G («`Cre‸¦» -> F `(x) y`)",
		"property p: G («`Cre‸¦» -> F pay)",
		"property p: «`Cre‸¦» // it`s late",
		"property p: «`Cre‸¦» // see `pay`",
		"property p: «`Cre‸¦» & id = \"`\"",
		"property p: G («`Cre‸`¦» -> F `Ship It`)",
		"property p: G («`Cre‸`¦» -> F `Shi",
		"property p: «`Cre‸`¦»&`Ship It`",
		"property p: «`Cre‸`¦»&`Shi",
		"property p: G («`‸`¦»)",
		"property p: «`Cre‸¦ate Order`» U `Ship It`",
		"property p: «`Cre‸¦ate Ordr`»",
		"property p: «`a‸¦ -> b`»",
		"property p: «`Ship It`‸¦» & pay",
		"property p: /* 😀 */ «ur‸¦pay» & pay",
		"property p: «‸¦»pay",
		"property p: «so‸¦on»(pay)",
		"property p: pay as e & X id = e.«i‸¦pay» & pay",
		"property p: pay as e & X id = e.«`or‸¦» & `Ship It`",
		"property p: F[«‸¦»] pay",
		"trace t { pay(«`or‸`¦»=1) }",
		"trace t { pay(«`or‸¦»=1) `Ship It` }",
		"trace t from \"a.csv\" with «ca‸¦map» \"id=x\"",
		"«resp‸¦events» late",
	} {
		text := orders + strings.NewReplacer("«", "", "¦", "", "»", "").Replace(marked)
		at := func(mark string) place {
			before, _, _ := strings.Cut(orders+marked, mark)
			return end(strings.NewReplacer("«", "", "¦", "", "‸", "").Replace(before))
		}
		typed, whole := lspclient.Range{Start: at("«"), End: at("¦")}, lspclient.Range{Start: at("«"), End: at("»")}
		choices, others := inserting.offers(text), plain.offers(text)
		if len(choices) == 0 || len(choices) != len(others) {
			t.Fatalf("%s: got %d and %d completions", marked, len(choices), len(others))
		}
		for i, choice := range choices {
			edit := choice.TextEdit
			got := []lspclient.Range{*edit.Insert, *edit.Replace, *others[i].TextEdit.Range}
			if !slices.Equal(got, []lspclient.Range{typed, whole, typed}) || edit.Range != nil || others[i].TextEdit.Insert != nil {
				t.Errorf("%s: %s has %v", marked, choice.Label, got)
				break
			}
		}
	}
}

func TestCompletionDoesNotReachIntoStrings(t *testing.T) {
	e := start(t, insertingCapabilities)
	for _, marked := range []string{`import "com‸`, `trace t from "da‸ with map "id=x"`, `trace t { pay(id="a‸) pay(id="b") }`} {
		if got := e.offers(orders + marked); len(got) > 0 {
			t.Errorf("%s: got %v", marked, got)
		}
	}
}

func TestCompletionStaysInsideTheWord(t *testing.T) {
	inserting, plain := start(t, insertingCapabilities), start(t, "{}")
	places := rapid.SampledFrom([]string{
		"", "property p: G (", "property p: /* 😀 */ `Ship It` & ", "property p: pay as e & X id = e.", "property p: freeze ",
		"property p: soon(", "property p: F[", "property p: pay ", "trace t { ", "trace t { pay(", "trace t { pay(id=x) pay(id=",
		"trace t satisfies ", "trace t from \"a.csv\" with ", "attribute z depends on ", "system s { start a(b) rule a.",
	})
	// Each has what is typed, what the editor has added to it, and the rest of its word.
	words := rapid.SampledFrom([][3]string{
		{"u", "", ""}, {"ur", "", "pay"}, {"é", "", "ü2"}, {"`", "", ""}, {"`Cre", "", ""}, {"`😀 ", "", ""},
		{"`", "`", ""}, {"`Cre", "`", ""}, {"`Cre", "", "ate Order`"}, {"`Ship", "", " It`"},
	})
	tails := rapid.SliceOfN(rapid.SampledFrom([]string{
		" -> F ", " U pay", ")", ", ", "&pay", "=1", " `Ship It`", "&`a -> b`", " `Shi", " \"`\"", " \"open", " // `pay`", "\n", "\r\n",
	}), 0, 4)
	offered := 0
	rapid.Check(t, func(t *rapid.T) {
		before, word := orders+places.Draw(t, "place"), words.Draw(t, "word")
		marked := before + word[0] + "‸" + word[1] + word[2] + strings.Join(tails.Draw(t, "tail"), "")
		typed := lspclient.Range{Start: end(before), End: end(before + word[0] + word[1])}
		whole := lspclient.Range{Start: typed.Start, End: end(before + word[0] + word[1] + word[2])}
		for _, choice := range inserting.offers(marked) {
			offered++
			if *choice.TextEdit.Insert != typed || *choice.TextEdit.Replace != whole {
				t.Fatalf("%q: %s has %v and %v", marked, choice.Label, *choice.TextEdit.Insert, *choice.TextEdit.Replace)
			}
		}
		for _, choice := range plain.offers(marked) {
			if *choice.TextEdit.Range != typed {
				t.Fatalf("%q: %s has %v", marked, choice.Label, *choice.TextEdit.Range)
			}
		}
	})
	if offered == 0 {
		t.Error("nothing was offered")
	}
}
