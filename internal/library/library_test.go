package library_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/analysis"
	"github.com/fltl-lang/fltl/internal/library"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

const imports = "import \"fltl:patterns\"\nimport \"fltl:declare\"\n"

// Each has a call, a trace that satisfies it, and one that violates it.
var examples = [][3]string{
	{"followed_by(k, a, b)", "a(k=1) a(k=2) b(k=2) b(k=1)", "b(k=1) a(k=1) b(k=2)"},
	{"followed_within(k, a, b, 5s)", "a(k=1) b(k=1, t=5)", "a(k=1) b(k=2, t=1) b(k=1, t=6)"},
	{"preceded_by(k, b, a)", "a(k=1) c b(k=1)", "a(k=2) b(k=1) a(k=1)"},
	{"preceded_within(k, b, a, 5s)", "a(k=1) b(k=1, t=5)", "a(k=1) a(k=2, t=5) b(k=1, t=6)"},
	{"never_after(k, a, b)", "b(k=1) a(k=1) b(k=2)", "a(k=1) c b(k=1)"},
	{"expires_after(k, a, b, 5s)", "a(k=1) b(k=1, t=5) b(k=2, t=6)", "a(k=1) b(k=1, t=6)"},
	{"not_until(k, a, b, c)", "a(k=1) b(k=2) c(k=1) b(k=1) a(k=1)", "a(k=1) c(k=2) b(k=1)"},
	{"only_between(k, b, a, c)", "a(k=1) c(k=2) b(k=1) c(k=1)", "a(k=1) c(k=1) a(k=2) b(k=1)"},
	{"take_turns(k, a, b)", "a(k=1) a(k=2) b(k=1) a(k=1)", "a(k=1) b(k=1) b(k=1)"},
	{"take_turns(k, a, b)", "a(k=1) b(k=1)", "a(k=1) a(k=1) b(k=1)"},
	{"at_most_once(k, a)", "a(k=1) a(k=2) b(k=1)", "a(k=1) b a(k=1)"},
	{"at_most_times(k, a, 2)", "a(k=1) a(k=2) a(k=1)", "a(k=1) a(k=1) a(k=1)"},
	{"at_most_per(k, a, 2, 1m)", "a(k=1) a(k=2) a(k=1) a(k=1, t=60)", "a(k=1) a(k=1) a(k=1, t=59)"},
	{"spaced_by(k, a, 5s)", "a(k=1) a(k=2) a(k=1, t=5)", "a(k=1) a(k=1, t=4)"},
	{"total_at_most(k, a, n, 10)", "a(k=1, n=6) a(k=2, n=6) a(k=1, n=4)", "a(k=1, n=6) a(k=1, n=5)"},
	{"distinct_at_most(k, a, u, 1)", "a(k=1, u=x) a(k=1, u=x) a(k=2, u=y)", "a(k=1, u=x) a(k=1, u=y)"},
	{"by_the_same(k, a, b, u)", "a(k=1, u=x) b(k=2, u=y) b(k=1, u=x)", "a(k=1, u=x) b(k=1, u=y)"},
	{"by_another(k, a, b, u)", "a(k=1, u=x) b(k=2, u=x) b(k=1, u=y)", "a(k=1, u=x) b(k=1, u=x)"},
	{"never_decreases(k, a, n)", "a(k=1, n=2) a(k=2, n=1) a(k=1, n=2)", "a(k=1, n=2) a(k=1, n=1)"},

	{"existence(a)", "b a", "b c"},
	{"existence2(a)", "a b a", "a b"},
	{"existence3(a)", "a b a a", "a b a"},
	{"existence_n(a, 4)", "a a b a a", "a a b a"},
	{"absence(a)", "b c", "b a"},
	{"absence2(a)", "b a", "a b a"},
	{"absence3(a)", "a b a", "a b a a"},
	{"absence_n(a, 4)", "a a b a", "a a b a a"},
	{"exactly(a)", "b a", "a a"},
	{"exactly1(a)", "a b", "b"},
	{"exactly2(a)", "a b a", "a a a"},
	{"exactly2(a)", "a a", "a b"},
	{"exactly_n(a, 3)", "a a b a", "a a a a"},
	{"exactly_n(a, 3)", "a a a", "a a"},
	{"init(a)", "a b", "b a"},
	{"end(a)", "b a", "a b"},
	{"choice(a, b)", "c b", "c"},
	{"exclusive_choice(a, b)", "c b", "a c b"},
	{"exclusive_choice(a, b)", "a", "c"},
	{"responded_existence(a, b)", "b c a", "a c"},
	{"co_existence(a, b)", "b a", "b c"},
	{"response(a, b)", "a a c b", "a b a"},
	{"alternate_response(a, b)", "a c b b a b", "a a b"},
	{"chain_response(a, b)", "a b b", "a b a"},
	{"precedence(a, b)", "a c b b", "b a"},
	{"alternate_precedence(a, b)", "a a c b a b", "a b b"},
	{"chain_precedence(a, b)", "a a b", "b a b"},
	{"succession(a, b)", "a a b b", "b a b"},
	{"alternate_succession(a, b)", "a c b a b", "a b b"},
	{"chain_succession(a, b)", "a b c a b", "a c b"},
	{"not_responded_existence(a, b)", "a c", "b c a"},
	{"not_co_existence(a, b)", "b c", "a c b"},
	{"not_response(a, b)", "b a", "a c b"},
	{"not_precedence(a, b)", "b a", "a c b"},
	{"not_succession(a, b)", "b a", "a c b"},
	{"not_chain_response(a, b)", "a c b a", "c a b"},
	{"not_chain_precedence(a, b)", "b a c b", "c a b"},
	{"not_chain_succession(a, b)", "b a c b", "a b"},
}

func TestExamples(t *testing.T) {
	const head = imports + "events a, b, c attribute k, u attribute n: number attribute t: clock\n"
	for _, example := range examples {
		const claims = "let rule = %s trace good satisfies rule { %s } trace bad violates rule { %s }"
		text := fmt.Sprintf(claims, example[0], example[1], example[2])
		s, answers := analysis.Analyze(testkit.Files{}, "a.fltl", head+text, nil), analysis.NewAnswers()
		if err := answers.Complete(t.Context(), s); err != nil {
			t.Fatal(err)
		}
		for _, d := range s.Diagnostics(answers) {
			if d.Code != "unused" && d.Code != "complexity" {
				t.Errorf("%s: %s", example[0], d.Message)
			}
		}
	}
}

func TestEveryEntryHasADocAndAnExample(t *testing.T) {
	tested := map[string]bool{}
	for _, example := range examples {
		name, _, _ := strings.Cut(example[0], "(")
		tested[name] = true
	}
	symbols := analysis.Analyze(testkit.Files{}, "a.fltl", imports, nil).Symbols()
	for _, sym := range symbols {
		if sym.Decl.Doc == "" || !tested[sym.Name] {
			t.Errorf("%s lacks a doc comment or an example", sym.Name)
		}
	}
	if len(symbols) != len(tested) {
		t.Errorf("%d entries, and examples of %d", len(symbols), len(tested))
	}
}

func TestImportingAddsNoDiagnostics(t *testing.T) {
	// The importer's names are those of the libraries' parameters, named events and built-in words.
	const rules = "events a, e, count\nlet sum(x) = F x\nproperty p: sum(a | e | count)\n"
	for _, text := range []string{"", rules, rules + "attribute id: clock\nproperty q: F[< 1s] a\n"} {
		said := func(text string) (messages string) {
			for _, d := range analysis.Analyze(testkit.Files{}, "a.fltl", text, nil).Diagnostics(nil) {
				messages += d.Message + "\n"
			}
			return messages
		}
		if got, want := said(imports+text), said(text); got != want {
			t.Errorf("got %swant %s", got, want)
		}
	}
}

func TestLibrariesAreCleanAndFormatted(t *testing.T) {
	for _, name := range []string{"fltl:patterns", "fltl:declare"} {
		text, err := library.Text(name)
		if err != nil || syntax.Format(syntax.Parse(text, nil)) != text {
			t.Errorf("%s is missing or not formatted: %v", name, err)
		}
		for _, d := range analysis.Analyze(testkit.Files{}, "a.fltl", text, nil).Diagnostics(nil) {
			t.Errorf("%s: %s", name, d.Message)
		}
	}
}
