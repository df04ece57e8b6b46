package lsp

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"unicode/utf16"

	"pgregory.net/rapid"

	_ "github.com/fltl-lang/fltl/internal/testkit/seed"
	"github.com/fltl-lang/fltl/syntax"
)

func (e *editor) formatted(text string) []textEdit {
	return ask[[]textEdit](e, "textDocument/formatting", e.open(buffer, text))
}

func TestFormattingEditsOnlyWhatChanges(t *testing.T) {
	e := start(t, fullCapabilities)
	// In the second of each pair, «old|new» is an edit.
	for _, c := range [][2]string{
		{"", ""},
		{"events a\n", "events a\n"},
		{"events  a\nflags b\nproperty p:a", "events « |»a\nflags b\nproperty p:«| »a«|\n»"},
		{"events a\r\nproperty p:G(a)\r\nassert   q: (\r\n", "events a\r\nproperty p:«| »G«| »(a)\r\nassert   q: (\r\n"},
		{"events `😀` ,b \rflags c\r", "events `😀`« |»,«| »b« |»\rflags c\r"},
		{"events a\r\nflags b\n", "events a«\r\n|\n»flags b\n"},
		{"events a\nflags b\r\n", "events a«\n|\r\n»flags b\r\n"},
		{"\uFEFF\n\nevents\u2003a\n\n\n", "«\uFEFF\n\n|»events«\u2003| »a\n«\n\n|»"},
		{"events a \n\n  flags b\n", "events a« |»\n\n«  |»flags b\n"},
		{"events a\n \n\nflags b\n", "events a\n« \n|»\nflags b\n"},
		{"let f = ( ( a ) )\n", "let f = (« |»(« |»a« |»)« |»)\n"},
		{"let f = (freeze x a U b )\n", "let f = (freeze x «|(»a U b« |)»)\n"},
	} {
		edits := e.formatted(c[0])
		for i, edit := range edits {
			edits[i].NewText = "«" + e.slice(edit.Range) + "|" + edit.NewText + "»"
		}
		if got := applied(c[0], edits); got != c[1] {
			t.Errorf("got %q, want %q", got, c[1])
		}
	}
}

// Each is laid out as the formatter would, but for the last three.
var tidyDeclarations = []string{
	"events a, b, `😀 é`",
	"attribute x depends on y // 😀 (",
	"/// A doc.\nproperty p: G (a -> F (`😀 é` & x = 1))",
	"trace t {\n  a(x=\"  😀\")\n\n  // two\n  b\n}",
	"/* one\n\n   two */\nlet f(p) = !p",
	"property long: G (\n  " + strings.Repeat("a", 50) + "\n  -> F (" + strings.Repeat("b", 60) + ")\n)",
	"let g = (freeze x (a) U (b))",
	"let h = freeze x " + strings.Repeat("a", 50) + " U freeze y " + strings.Repeat("b", 50) + " U (b)",
	"assert broken: ( `a",
}

func untidyFile(t *rapid.T) string {
	blanks := rapid.SampledFrom([]string{"", "  ", "\t", "\u2003", " \n", "\n\n\n", "\r", "\r\n", "\n \n  "})
	var text strings.Builder
	for _, declaration := range rapid.SliceOfN(rapid.SampledFrom(tidyDeclarations), 1, 4).Draw(t, "declarations") {
		for _, r := range declaration + "\n" {
			if strings.ContainsRune(" \n()", r) && rapid.IntRange(0, 9).Draw(t, "disturbed") == 5 {
				text.WriteString(blanks.Draw(t, "blank"))
			}
			text.WriteRune(r)
		}
	}
	return strings.ReplaceAll(text.String(), "\n", rapid.SampledFrom([]string{"\n", "\r\n", "\r"}).Draw(t, "line end"))
}

func TestFormattingEditsGiveTheFormattedText(t *testing.T) {
	e := start(t, "{}")
	rapid.Check(t, func(t *rapid.T) {
		text := untidyFile(t)
		want := syntax.Format(syntax.Parse(text, nil))
		edits := e.formatted(text)
		if got := appliedInOrder(t, text, edits); got != want {
			t.Fatalf("%q became %q, want %q", text, got, want)
		}
		for _, edit := range edits {
			if lost := e.slice(edit.Range); strings.TrimSpace(lost) != "" || lost == edit.NewText {
				t.Fatalf("in %q, an edit replaces %q by %q", text, lost, edit.NewText)
			}
		}
		for number, line := range keptLines(text, want) {
			for _, edit := range edits {
				from, to := edit.Range.Start, edit.Range.End
				endsAtStart := to.Line == number && to.Character == 0
				if from.Line <= number && number <= to.Line && !endsAtStart {
					t.Fatalf("in %q, %v touches the unchanged line %q", text, edit, line)
				}
			}
		}
	})
}

// keptLines finds the lines that both texts have at the same place, counted in characters other than blanks and parentheses.
func keptLines(before, after string) map[int]string {
	keys := func(text string) (keys []string) {
		count := 0
		for _, line := range linesOf(text) {
			keys = append(keys, fmt.Sprint(count, " ", line))
			count += len(strings.Join(strings.Fields(strings.NewReplacer("(", "", ")", "").Replace(line)), ""))
		}
		return keys
	}
	kept, newKeys := map[int]string{}, keys(after)
	for number, key := range keys(before) {
		// A line with nothing that is counted cannot be told from its neighbours.
		if slices.Contains(newKeys, key) && strings.Trim(linesOf(before)[number], "() \t\r\n") != "" {
			kept[number] = key
		}
	}
	return kept
}

// appliedInOrder takes linear time, and refuses edits that touch each other or name a place that is not there.
func appliedInOrder(t rapid.TB, text string, edits []textEdit) string {
	lines, starts := splitLines(text), []int{0}
	for _, line := range linesOf(text) {
		starts = append(starts, starts[len(starts)-1]+len(line))
	}
	offset := func(at place) int {
		units := utf16.Encode([]rune(lines[at.Line]))
		if at.Character > len(units) {
			t.Fatalf("%v is beyond its line", at)
		}
		return starts[at.Line] + len(string(utf16.Decode(units[:at.Character])))
	}
	var out strings.Builder
	done := 0
	for i, edit := range edits {
		from := offset(edit.Range.Start)
		if i > 0 && from <= done {
			t.Fatalf("%v touches the edit before it", edit)
		}
		out.WriteString(text[done:from] + edit.NewText)
		done = offset(edit.Range.End)
	}
	return out.String() + text[done:]
}

func TestLayoutEditsAreRightForAnyTwoTexts(t *testing.T) {
	texts := rapid.StringOf(rapid.RuneFrom([]rune("ab()  \n\r\u2002\u2003😀")))
	rapid.Check(t, func(t *rapid.T) {
		before, after := texts.Draw(t, "before"), texts.Draw(t, "after")
		edits := layoutEdits(before, after)
		if got := syntax.Apply(before, edits); got != after {
			t.Fatalf("got %q", got)
		}
		m := mapper{before, syntax.NewLines(before)}
		for _, edit := range edits {
			if m.spanOf(m.rangeOf(edit.Span)) != edit.Span {
				t.Fatalf("%v has no range", edit)
			}
		}
	})
}

func longTrace(row string) string { return "trace  t {\n" + strings.Repeat(row, 100_000) + " }\n" }

func TestFormattingALongFile(t *testing.T) {
	for row, want := range map[string]int{"  a(x=1)\n": 2, "a( x=1)\n": 200_002} {
		text := longTrace(row)
		formatted := strings.NewReplacer("trace  ", "trace ", " }", "}").Replace(longTrace("  a(x=1)\n"))
		edits := layoutEdits(text, formatted)
		if len(edits) != want || syntax.Apply(text, edits) != formatted {
			t.Errorf("%q: got %d edits, want %d that give the formatted text", row, len(edits), want)
		}
	}
}

func BenchmarkFormattingEdits(b *testing.B) {
	text := longTrace("a( x = 1 ) \r\n")
	formatted := syntax.Format(syntax.Parse(text, nil))
	m := mapper{text, syntax.NewLines(text)}
	for b.Loop() {
		m.textEdits(layoutEdits(text, formatted))
	}
}
