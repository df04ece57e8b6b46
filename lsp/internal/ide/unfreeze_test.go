package ide

import (
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

func analysed(text string) *analysis.Snapshot {
	return analysis.Analyze(testkit.Files{}, "a.fltl", text, nil)
}

func TestUnfreeze(t *testing.T) {
	const head = "events a, b attribute x, S attribute y depends on x attribute n: number attribute c, d depends on c, d\n" +
		"let same = check x let under(p) = freeze S p\n"
	for before, want := range map[string]string{
		"G (a -> freeze y X (check x U (b & check y)))": "G (a as e -> X (x = e.x U (b & x = e.x & y = e.y)))",
		"G (!a -> freeze y X !check y)":                 "G ((!a) as e -> X !(x = e.x & y = e.y))",
		"G freeze x X a U↑S":                            "G (true as e & X a U `S` = e.x)",
		"a as e & freeze x X (check x & y = e.y)":       "a as e as e2 & X (x = e2.x & y = e.y)",
		"freeze x X (check x & under(b))":               "true as e & X (x = e.x & under(b))",
		"freeze x X (check x & same)":                   "",
		"freeze x X under(X check x)":                   "",
		"freeze x X check n":                            "",
		"freeze c X check c":                            "",
		"freeze x X check y":                            "",
		"freeze x X check /* why */ x":                  "",
	} {
		text, got := head+"property p: "+before, ""
		if fix, exact := Unfreeze(analysed(text), len(text)); exact {
			got = strings.TrimPrefix(syntax.Apply(text, fix.Edits), head+"property p: ")
		}
		if got != want {
			t.Errorf("%s: got %q, want %q", before, got, want)
		}
	}
	for _, let := range []string{
		"let f(p) = freeze x X (p & check x)",
		"let f(x) = freeze y X check y",
		"let f(y) = freeze y X check x",
	} {
		if _, exact := Unfreeze(analysed(head+let), len(head+let)); exact {
			t.Errorf("%s was rewritten", let)
		}
	}
}

func TestUnfreezeKeepsTheMeaning(t *testing.T) {
	const seeds = 1500
	rewritten := 0
	for seed := range uint64(seeds) {
		r := testkit.New(seed, seed%4 > 0)
		if seed%3 == 0 {
			r = testkit.NewExtended(seed)
		} else if seed%5 == 0 {
			r = testkit.NewWithSets(seed)
		}
		original := r.Formula(4)
		if seed%2 == 0 {
			original = r.Specification()
		}
		text := render.Vocabulary(r.Vocabulary) + "\nlet rule = " + render.Formula(original, nil)
		for range 4 {
			fix, exact := Unfreeze(analysed(text), len(text)-r.IntN(len(text)-strings.LastIndex(text, "let rule")))
			if !exact {
				continue
			}
			rewritten++
			before := text
			text = syntax.Apply(text, fix.Edits)
			rule, _ := analysed(text).Lookup("rule")
			if rule.Formula == nil || !agree(t, r, original, rule.Formula) {
				t.Fatalf("seed %d:\n%s\nbecame\n%s", seed, before, text)
			}
		}
	}
	if rewritten < seeds/4 {
		t.Errorf("only %d were rewritten", rewritten)
	}
}

// agree compares two formulas at every position of random traces, in which some values are missing.
func agree(t *testing.T, r *testkit.Random, a, b *logic.Formula) bool {
	for range 20 {
		trace := r.Trace(1+r.IntN(6), 2)
		if gap := testkit.Pick(r.Rand, r.Order.Attributes).Name; gap != r.Order.Clock && r.IntN(2) == 0 {
			delete(testkit.Pick(r.Rand, trace).Data, gap)
		}
		holds, err := logic.Satisfies(t.Context(), r.Order, trace, logic.Always(logic.Iff(a, b)))
		if err != nil || !holds {
			return false
		}
	}
	return true
}
