package analysis

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/tools/txtar"
	"pgregory.net/rapid"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
	_ "github.com/fltl-lang/fltl/internal/testkit/seed"
	"github.com/fltl-lang/fltl/syntax"
)

func samples(t testing.TB) (texts []string, files testkit.Files) {
	files = testkit.Files{}
	for _, path := range need.Files(t, "testdata/*.txtar") {
		archive := txtar.Parse([]byte(need.Text(t, path)))
		texts = append(texts, mark.ReplaceAllString(string(archive.Files[0].Data), ""))
		for _, file := range archive.Files[1:] {
			files[file.Name] = string(file.Data)
		}
	}
	return texts, files
}

func describe(s *Snapshot) (lines []string) {
	for _, d := range s.Diagnostics(nil) {
		lines = append(lines, fmt.Sprint(d.Span, d.Code, d.Message))
		for _, related := range d.Related {
			lines = append(lines, fmt.Sprint(related.File, related.Span, related.Message))
		}
	}
	for _, goal := range s.Goals() {
		lines = append(lines, fmt.Sprint(goal.Name, goal.Span, goal.Obstacle))
	}
	return append(lines, questionsOf(s)...)
}

func questionsOf(s *Snapshot) (keys []string) {
	for _, task := range s.Pending(NewAnswers()) {
		keys = append(keys, fmt.Sprint(task.Key))
	}
	return keys
}

func TestEditsEndAsAFreshAnalysis(t *testing.T) {
	texts, files := samples(t)
	rapid.Check(t, func(t *rapid.T) {
		original := rapid.SampledFrom(texts).Draw(t, "text")
		s := Analyze(files, "a.fltl", original, nil)
		for range 15 {
			text := s.Root().Syntax.Text
			// Whole words and lines make edits that change what names mean.
			separator := rapid.SampledFrom([]string{" ", "\n", ""}).Draw(t, "unit")
			pieces := strings.SplitAfter(text+" ", separator)
			at := rapid.IntRange(0, len(pieces)-1).Draw(t, "at")
			other := rapid.SampledFrom(strings.SplitAfter(original, separator)).Draw(t, "other")
			pieces[at] = rapid.SampledFrom([]string{"", other, other + pieces[at]}).Draw(t, "change")
			s = Analyze(files, "a.fltl", strings.Join(pieces, ""), s)
			if diff := cmp.Diff(describe(Analyze(files, "a.fltl", s.Root().Syntax.Text, nil)), describe(s)); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}

func TestEditsOfLongDeclarationsEndAsAFreshAnalysis(t *testing.T) {
	original := "events a , b \n attribute x \n attribute y depends on x \n let l(p) = X p \n property p: " +
		strings.Repeat("G ( a -> freeze y l( check x ) ) & b & ", 10) + "a \n trace t satisfies p { " + strings.Repeat("a ( x = 1 ) b ", 10) + "}"
	rapid.Check(t, func(t *rapid.T) {
		s := Analyze(nil, "", original, nil)
		for range 15 {
			words := strings.Split(rapid.SampledFrom([]string{original, s.Root().Syntax.Text}).Draw(t, "from"), " ")
			at := rapid.IntRange(0, len(words)-1).Draw(t, "at")
			words[at] = rapid.SampledFrom(strings.Fields("a b x y X F l ( & 2 flags")).Draw(t, "word")
			s = Analyze(nil, "", strings.Join(words, " "), s)
			if diff := cmp.Diff(describe(Analyze(nil, "", s.Root().Syntax.Text, nil)), describe(s)); diff != "" {
				t.Fatal(diff)
			}
		}
	})
}

func TestPrintedFormulasReadBackTheSame(t *testing.T) {
	for seed := range uint64(1000) {
		r := testkit.New(seed, true)
		if seed%2 == 1 {
			r = testkit.NewBeyond(seed)
		}
		f := r.Formula(5)
		text := render.Formatted(render.Vocabulary(r.Vocabulary) + "property main: " + render.Formula(f, nil))
		got, _ := Analyze(nil, "", text, nil).Lookup("main")
		if got.Formula == nil || !f.Wide && got.Formula.Digest != f.Digest {
			t.Fatalf("seed %d: %s", seed, text)
		}
		// Names may be bound elsewhere, so wide formulas are compared by their meaning.
		trace := r.Trace(6, 2)
		evaluator := logic.NewEvaluator(t.Context(), r.Order, trace)
		for i := range trace {
			if same, _ := evaluator.HoldsAt(logic.Iff(f, got.Formula), i); !same {
				t.Fatalf("seed %d: %s", seed, text)
			}
		}
	}
}

func numbered(count int, format string) string {
	var text strings.Builder
	for i := 1; i <= count; i++ {
		fmt.Fprintf(&text, format+"\n", i, i-1)
	}
	return text.String()
}

func TestLimits(t *testing.T) {
	files := testkit.Files{"f0": ""}
	for i := 1; i <= 200; i++ {
		files[fmt.Sprint("f", i)] = fmt.Sprintf(`import "f%d"`, i-1)
	}
	for name, c := range map[string]struct {
		text    string
		limited bool
	}{
		"700 deep":         {"property p: " + strings.Repeat("(X ", 700) + "true" + strings.Repeat(")", 700), false},
		"long iff":         {"flags a property p: a" + strings.Repeat(" <-> a", 20_000), false},
		"shared tower":     {"flags a0 " + numbered(200, "let a%d = X a%[2]d & F a%[2]d") + "property p: a200", false},
		"parentheses":      {"property p: " + strings.Repeat("(", 1_000_000), true},
		"nesting tower":    {"let f0(p) = X p " + numbered(60, "let f%d(p) = f%[2]d(f%[2]d(p))") + "property p: f60(true)", true},
		"widening tower":   {"let f0(p) = p " + numbered(60, "let f%d(p) = f%[2]d(X p) & f%[2]d(F p)") + "property p: f60(true)", true},
		"chain of lets":    {"property p: a0 " + numbered(11_000, "let a%[2]d = a%[1]d"), true},
		"many attributes":  {"attribute a0 " + numbered(50_000, "attribute a%d depends on a%d"), true},
		"chain of imports": {`import "f200"`, true},
		"huge number":      {"attribute n: number property p: n < 1e999999999", true},
		"huge bound":       {"attribute n: clock property p: F[< 1e401s] true", true},
		"huge value":       {"attribute n: number trace t { _(n=1e-999999999) }", true},
		"large number":     {"attribute n: clock property p: F[< 1e400d] n < 1e-400 trace t satisfies p { _(n=-1e400) }", false},
		"nested names":     {"attribute x property p: " + numbered(5000, "true as e%d & X x = e%[1]d.x & X ( // %d") + "true" + strings.Repeat(")", 5000), true},
		"names at once":    {"attribute x property p: " + numbered(9, "true as e%[1]d & X (") + numbered(9, "x = e%[1]d.x &") + "true" + strings.Repeat(")", 9), true},
		"long sum":         {"attribute n: number property p: n = 1" + strings.Repeat(" + n", 20_000), true},
		"large file":       {strings.Repeat(" ", 17<<20), true},
		"many tokens":      {strings.Repeat("a&", 2_000_000), true},
	} {
		counts := errorCounts(Analyze(files, "a.fltl", c.text, nil).Diagnostics(nil))
		if (counts["limit"] > 0) != c.limited {
			t.Errorf("%s: %v", name, counts)
		}
		if !c.limited && counts["syntax"]+counts["undefined-name"] > 0 {
			t.Errorf("%s is rejected before it can reach a limit: %v", name, counts)
		}
	}
}

func FuzzAnalyze(f *testing.F) {
	texts, files := samples(f)
	for _, text := range texts {
		f.Add(text, uint16(len(text)/2))
	}
	f.Fuzz(func(t *testing.T, text string, cut uint16) {
		s := Analyze(files, "a.fltl", text, Analyze(files, "a.fltl", text[:min(len(text), int(cut))], nil))
		if diff := cmp.Diff(describe(Analyze(files, "a.fltl", text, nil)), describe(s)); diff != "" {
			t.Fatal(diff)
		}
		diagnostics := s.Diagnostics(nil)
		for _, d := range diagnostics[:min(len(diagnostics), 1+int(cut)%8)] {
			for _, fix := range s.Fixes(d) {
				syntax.Apply(text, fix.Edits)
			}
		}
		formatted := Analyze(files, "a.fltl", syntax.Format(s.Root().Syntax), s)
		if again := syntax.Format(formatted.Root().Syntax); again != formatted.Root().Syntax.Text {
			t.Fatalf("formatting is not stable:\n%q\n%q", formatted.Root().Syntax.Text, again)
		}
		if diff := cmp.Diff(errorCounts(diagnostics), errorCounts(formatted.Diagnostics(nil))); diff != "" {
			t.Fatalf("formatting changes the diagnostics: %s", diff)
		}
		if !slices.Equal(questionsOf(formatted), questionsOf(s)) {
			t.Fatal("formatting changes the meaning")
		}
	})
}
