package analysis

import (
	"fmt"
	"maps"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/txtar"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
	"github.com/fltl-lang/fltl/syntax"
)

func solveAll(t *testing.T, files testkit.Files, text string) (*Snapshot, []Diagnostic) {
	t.Helper()
	s, answers := Analyze(files, "a.fltl", text, nil), NewAnswers()
	if err := answers.Complete(t.Context(), s); err != nil {
		t.Fatal(err)
	}
	return s, s.Diagnostics(answers)
}

var mark = regexp.MustCompile(` ?// expect: ([a-z-]+(?:, [a-z-]+)*)(?: "(.*)")?`)

func checkMarks(t *testing.T, files testkit.Files, text string, exact bool) {
	s, diagnostics := solveAll(t, files, text)
	compareMarks(t, s, diagnostics, exact)
}

func compareMarks(t *testing.T, s *Snapshot, diagnostics []Diagnostic, exact bool) {
	for i, line := range strings.Split(s.Root().Syntax.Text, "\n") {
		var got, want []string
		said := ""
		for _, d := range diagnostics {
			if s.Root().Lines().At(d.Start) == i && d.Code != "complexity" {
				got, said = append(got, d.Code), said+d.Message+"\n"
				for _, related := range d.Related {
					said += related.Message + "\n"
				}
			}
		}
		match := mark.FindStringSubmatch(line)
		if match != nil {
			want = strings.Split(match[1], ", ")
		}
		if !exact {
			got = slices.DeleteFunc(got, func(code string) bool { return !slices.Contains(want, code) })
		}
		slices.Sort(got)
		if !slices.Equal(got, want) || match != nil && !strings.Contains(said, match[2]) {
			t.Errorf("line %d: %s\ngot %v: %s", i+1, line, got, said)
		}
	}
}

func errorCounts(diagnostics []Diagnostic) map[string]int {
	counts := map[string]int{}
	for _, d := range diagnostics {
		counts[d.Code]++
	}
	return counts
}

// checkFixes applies every fix, and returns the changed lines of each by its title.
func checkFixes(t *testing.T, files testkit.Files, text string) map[string][]string {
	s, diagnostics := solveAll(t, files, text)
	before, changes := errorCounts(diagnostics), map[string][]string{}
	for _, d := range diagnostics {
		for _, fix := range s.Fixes(d) {
			fixed := syntax.Apply(text, fix.Edits)
			next, all := solveAll(t, files, fixed)
			// A goal that becomes well formed gets a verdict for the first time, so only these are compared.
			quick := errorCounts(next.Diagnostics(nil))
			if after := errorCounts(all); after[d.Code] >= before[d.Code] && d.Code != "assertion-fails" {
				t.Errorf("%q leaves its fault:\n%s", fix.Title, fixed)
			}
			for code, count := range quick {
				if static.Severities[code] == Error && count > before[code] {
					t.Errorf("%q adds %s:\n%s", fix.Title, code, fixed)
				}
			}
			if strings.Count(fixed, "//")+strings.Count(fixed, "/*") < strings.Count(text, "//")+strings.Count(text, "/*") {
				t.Errorf("%q loses a comment:\n%s", fix.Title, fixed)
			}
			if strings.Contains(text, "\r") && strings.Count(fixed, "\r\n") != strings.Count(fixed, "\n") {
				t.Errorf("%q mixes line ends", fix.Title)
			}
			changes[fix.Title] = append(changes[fix.Title], changedLines(text, fixed))
		}
	}
	return changes
}

func changedLines(before, after string) (diff string) {
	lines := func(text string) []string { return strings.Split(mark.ReplaceAllString(text, ""), "\n") }
	for _, side := range []struct {
		sign       string
		own, other []string
	}{{"-", lines(before), lines(after)}, {"+", lines(after), lines(before)}} {
		for _, line := range side.own {
			if i := slices.Index(side.other, line); i >= 0 {
				side.other = slices.Delete(side.other, i, i+1)
			} else {
				diff += side.sign + line + "\n"
			}
		}
	}
	return diff
}

func TestMarkedCases(t *testing.T) {
	for _, path := range need.Files(t, "testdata/*.txtar") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			archive, err := txtar.ParseFile(path)
			if err != nil {
				t.Fatal(err)
			}
			files := testkit.Files{}
			for _, file := range archive.Files {
				files[file.Name] = string(file.Data)
			}
			text := files["a.fltl"]
			if strings.TrimSpace(text) == "" {
				t.Fatal("the case has no a.fltl")
			}
			checkMarks(t, files, text, true)
			checkFixes(t, files, strings.ReplaceAll(text, "\n", "\r\n"))
			changes := checkFixes(t, files, text)
			for name, want := range files {
				sorted := func(diff string) string { return fmt.Sprint(slices.Sorted(strings.Lines(diff))) }
				if title, isFix := strings.CutPrefix(name, "fix: "); isFix && !slices.ContainsFunc(changes[title], func(got string) bool { return sorted(got) == sorted(want) }) {
					t.Errorf("%q gives %q; the fixes are %q", title, changes[title], slices.Sorted(maps.Keys(changes)))
				}
			}
		})
	}
}

func readFile(t *testing.T, path string) string {
	t.Helper()
	return need.Text(t, path)
}

func TestKnownDiagnostics(t *testing.T) {
	for _, path := range need.Files(t, "../testdata/diagnostics/*.fltl", "../testdata/review/*.fltl") {
		t.Run(filepath.Base(path), func(t *testing.T) {
			text := readFile(t, path)
			// Only marked lines are compared here, so a lost or misspelt mark would check nothing.
			marks := len(mark.FindAllString(text, -1))
			written := strings.Count(text, "expect:")
			if marks == 0 || marks != written {
				t.Fatalf("%d of %d marks can be read", marks, written)
			}
			checkMarks(t, nil, text, false)
			checkFixes(t, nil, text)
		})
	}
}
