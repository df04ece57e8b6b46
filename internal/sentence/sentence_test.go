package sentence_test

import (
	_ "embed"
	"regexp"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/internal/sentence"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/textfile"
)

//go:embed testdata/sentences.txt
var examples string

const vocabulary = `events place, pay, ship, cancel, lock, use, unlock, fail, login, ...
flags urgent
attribute order, user, res
attribute pid depends on res
attribute amount: number
attribute at: clock
attribute roles, scopes: set
`

func read(t *testing.T, formula string) string {
	s := analysis.Analyze(textfile.Disk{}, "untitled", vocabulary+"property p: "+formula, nil)
	rule, _ := s.Lookup("p")
	if rule.Formula == nil {
		t.Fatalf("%s: %v", formula, s.Diagnostics(nil))
	}
	return sentence.OfRule(s.Vocabulary().Order, rule.Formula)
}

func TestRulesReadAsSentences(t *testing.T) {
	for example := range strings.SplitSeq(strings.TrimSpace(examples), "\n\n") {
		formula, want, _ := strings.Cut(example, "\n")
		if got := read(t, formula); got != want {
			t.Errorf("\n%s\n%s", formula, got)
		}
	}
}

func TestEveryOperatorHasWords(t *testing.T) {
	for _, row := range logic.Operators {
		if row.Reads == "" {
			t.Errorf("operator %d %q has none", row.Op, row.Spellings)
		}
	}
}

var leftOver = regexp.MustCompile("[{}\x00]|``| ,|  [^- ]")

// A sentence that stood for two meanings would be ambiguous, or have lost a part of one.
func TestFormulasWithOneSentenceMeanTheSame(t *testing.T) {
	compared := 0
	for seed := range uint64(8) {
		r := testkit.NewBeyond(seed)
		first := map[string]*logic.Formula{}
		for range 6000 {
			f := testkit.Pick(r.Rand, []func() *logic.Formula{r.NamedRule, r.DeadlineRule, func() *logic.Formula { return r.Formula(1 + r.IntN(3)) }})()
			text := sentence.OfRule(r.Order, f)
			if leftOver.MatchString(text) {
				t.Fatalf("%s reads\n%s", render.Formula(f, nil), text)
			}
			other := first[text]
			if other == nil {
				first[text] = f
				continue
			}
			for n := 0; n < 40 && other.Digest != f.Digest; n++ {
				compared++
				trace := r.Trace(1+r.IntN(5), 2)
				if same, _ := logic.Satisfies(t.Context(), r.Order, trace, logic.Iff(f, other)); !same {
					t.Fatalf("%s and %s both read\n%s", render.Formula(f, nil), render.Formula(other, nil), text)
				}
			}
		}
	}
	if compared < 10_000 {
		t.Errorf("only %d comparisons", compared)
	}
}

func TestAFormulaThatDoublesAtEachStepHasAShortSentence(t *testing.T) {
	f := logic.Event("a")
	for range 200 {
		f = logic.Until(f, logic.Next(f))
	}
	if text := sentence.OfRule(testkit.Order("x"), f); len(text) > 200_000 {
		t.Errorf("it has %d bytes", len(text))
	}
}
