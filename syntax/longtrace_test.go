package syntax

import (
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/fltl-lang/fltl/internal/testkit"
)

func withoutHistory(file *File) (decls []Placed) {
	for _, placed := range file.Decls {
		d := *placed.Decl
		d.lineage, d.lastRows = nil, nil
		placed.Decl = &d
		decls = append(decls, placed)
	}
	return decls
}

func TestEditsOfALongTraceEndAsAFreshParse(t *testing.T) {
	rows := []string{"a", "b(x=1)", "c(x=\"s t\", f)", "_", "`d e`(y=2.5s)", "a /* c */ ()", "b // note\n", "b(s={x, 1}, t={})"}
	pieces := append(strings.Split("(|)|{|}|,|=|\"|`|/*|*/|//|\n|\r\n| |x|1|-|é|'|let|trace t |property p: a\n|time-format|satisfies |", "|"), rows...)
	quick := 0
	for seed := range uint64(120) {
		r := testkit.New(seed, true)
		gap, body := testkit.Pick(r.Rand, []string{" ", "\n", "\n  ", "\r\n\t"}), ""
		// On both sides of the size from which rows are moved.
		for range testkit.Pick(r.Rand, []int{110, 120, 130, 200}) {
			body += testkit.Pick(r.Rand, rows) + gap
		}
		good := "events a\n/// Doc.\ntrace t satisfies p {" + gap + body + "} // end\nproperty p: a /* late */"
		file, at := Parse(good, nil), 0
		for range 60 {
			text := file.Text
			if r.IntN(3) == 0 {
				text = good
				at = testkit.Pick(r.Rand, []int{r.IntN(60), r.IntN(len(text)), len(text) - r.IntN(60)})
			}
			at = max(0, min(len(text), at+r.IntN(7)-3))
			text = text[:at] + testkit.Pick(r.Rand, pieces) + text[min(len(text), at+testkit.Pick(r.Rand, []int{0, 0, 1, 9})):]
			file = Parse(text, file)
			if got, want := withoutHistory(file), withoutHistory(Parse(text, nil)); !reflect.DeepEqual(got, want) {
				t.Fatalf("seed %d: %s", seed, cmp.Diff(want, got, cmp.AllowUnexported(Placed{}, Token{}, Decl{})))
			}
			if trace := file.Decls[min(1, len(file.Decls)-1)]; trace.Fault != nil && trace.lastRows != nil {
				quick++
			} else if trace.Trace != nil && !slices.ContainsFunc(file.Decls, func(d Placed) bool { return d.Fault != nil }) {
				good = text
			}
		}
	}
	if quick < 300 {
		t.Errorf("only %d faulty versions came by the quick way", quick)
	}
}
