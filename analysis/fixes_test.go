package analysis

import (
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

// fixesFor returns those of the first diagnostic with a code, in a.fltl, which b.fltl may import.
func fixesFor(t *testing.T, files testkit.Files, code string) (titles, texts []string) {
	t.Helper()
	s := Analyze(files, "a.fltl", files["a.fltl"], nil)
	diagnostics := s.Diagnostics(nil)
	index := slices.IndexFunc(diagnostics, func(d Diagnostic) bool { return d.Code == code })
	if index < 0 {
		t.Fatalf("no %s in %s", code, files["a.fltl"])
	}
	others := func() []*Snapshot { return []*Snapshot{s, Analyze(files, "b.fltl", files["b.fltl"], nil)} }
	for _, fix := range s.FixesAmong(diagnostics[index], others) {
		titles, texts = append(titles, fix.Title), append(texts, syntax.Apply(files["a.fltl"], fix.Edits))
	}
	return titles, texts
}

const risky = ", which can change a verdict"

func TestTheFirstFixOfANonTreeKeepsWhatTheRulesCheck(t *testing.T) {
	const head = "events query, close\nattribute tenant, region, zone\nattribute session depends on tenant, region"
	rule := func(check string) string {
		return "\nproperty p: G (query -> freeze session X F (close & check " + check + "))"
	}
	for _, c := range []struct{ own, importer, first string }{
		{rule("tenant"), "", "Make region depend on tenant (depth 3)" + risky},
		{rule("region"), "", "Make tenant depend on region (depth 3)" + risky},
		{"", rule("region"), "Make tenant depend on region (depth 3)" + risky},
		{rule("session"), "", "Make region depend on tenant (depth 3)" + risky},
		{", zone" + rule("region"), "", "Order them as region < tenant < zone (depth 4)" + risky},
		{"\nproperty p: G (query as e -> F (close & tenant = e.tenant))", "", "Make region depend on tenant (depth 3)"},
	} {
		titles, _ := fixesFor(t, testkit.Files{"a.fltl": head + c.own, "b.fltl": `import "a.fltl"` + c.importer}, "non-tree-order")
		if titles[0] != c.first {
			t.Errorf("%s%s: the fixes are %q", c.own, c.importer, titles)
		}
	}
}

func TestRemovingAnUnusedNameHarmsNothing(t *testing.T) {
	const rule, importing = "property p: F a\n", "import \"a.fltl\"\n"
	for _, c := range []struct{ own, importer, want string }{
		{"events a, ...\nlet spare = a\n" + rule, importing, "events a, ...\n" + rule},
		{"events a, ...\nlet spare = a\n" + rule, importing + "assert q: spare", ""},
		{"events a, ...\nlet f(x, y) = x\nproperty p: f(a, a)\n", importing + "assert q: f(a, a)", ""},
		{"events a, ...\nattribute id\n" + rule, importing + `trace t from "t.csv" with map "id=n"`, ""},
		{"events a, b, c\n" + rule, importing, "events a, c\n" + rule},
		{"events a, b, c\n" + rule, importing + `trace t from "t.csv"`, "events a, c, ...\n" + rule},
		{"events a, ...\n// Why.\n// fltl:allow vacuous\nlet spare = a\n" + rule, "", "events a, ...\n// Why.\n" + rule},
		{"events a, ...\n/// fltl:allow vacuous\nlet spare = a // fltl:allow conflict\n" + rule, "", "events a, ...\n" + rule},
	} {
		_, texts := fixesFor(t, testkit.Files{"a.fltl": c.own, "b.fltl": c.importer, "t.csv": "event,n\nb,1\n"}, "unused")
		if got := strings.Join(texts, "or\n"); got != c.want {
			t.Errorf("%s%s\ngives:\n%s", c.own, c.importer, got)
		}
	}
}

func TestNoFixTradesAnErrorForAnother(t *testing.T) {
	const text, importing = "events a\nattribute x\nproperty q: G (a -> x < 3)\n", "import \"a.fltl\"\n"
	for _, c := range []struct {
		own, importer string
		isOffered     bool
	}{
		{"", `property r: F x = 1`, true},
		{"", `property r: F x = "one"`, false},
		{"", `trace t { a(x=one) }`, false},
		{"property more: F x > 1\n" + `property r: F x = "one"`, "", false},
	} {
		titles, _ := fixesFor(t, testkit.Files{"a.fltl": text + c.own, "b.fltl": importing + c.importer}, "type")
		if strings.Contains(strings.Join(titles, "\n"), "Declare x as a number") != c.isOffered {
			t.Errorf("%s%s: the fixes are %q", c.own, c.importer, titles)
		}
	}
}

func TestNoFixAsksForAColumnThatALogLacks(t *testing.T) {
	const text = "events a\nproperty p: G (a as e -> X F user = e.user)\ntrace t from \"t.csv\" satisfies all\n"
	for header, want := range map[string]bool{"event,user": true, "event,name": false} {
		// The longer log is not read to its end.
		for _, rows := range []int{1, 70_000} {
			titles, _ := fixesFor(t, testkit.Files{"a.fltl": text, "t.csv": header + strings.Repeat("\na,1", rows)}, "undefined-name")
			if slices.Contains(titles, "Declare user as an attribute") != want {
				t.Errorf("%s and %d rows: the fixes are %q", header, rows, titles)
			}
		}
	}
}

func TestAChainTakesSeveralAttributesOutOfOneDeclaration(t *testing.T) {
	for declared, want := range map[string]string{
		"attribute a, b, c":            "attribute a\nattribute b depends on a\nattribute c depends on b",
		"attribute x, a, b, c":         "attribute x, a\nattribute b depends on a\nattribute c depends on b",
		"attribute a attribute b, c":   "attribute a attribute b depends on a\nattribute c depends on b",
		"attribute a, b, c, x: number": "attribute a, x: number\nattribute b: number depends on a\nattribute c: number depends on b",
	} {
		const fork = "\nattribute d depends on a, b, c"
		if _, texts := fixesFor(t, testkit.Files{"a.fltl": declared + fork}, "non-tree-order"); texts[0] != want+fork {
			t.Errorf("%s gives:\n%s", declared, texts[0])
		}
	}
}
