package ide

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

// randomText leaves the grouping to the precedences, which a printed formula would not test.
func randomText(r *rand.Rand, depth int) string {
	forms := []string{"a", "a as e", "a as f", "x = e.x", "x = f.x", "on(e)", "on((f))", "x = e.x as f"}
	if depth > 0 {
		forms = []string{
			"# & #", "# & #", "a as e & #", "# -> #", "# -> #", "# | #", "# <-> #", "# U #", "# S[1, 2] #", "(#)", "(#)", "(#) as e",
			"!#", "F[< 1] #", "O (#)", "O (#) as f", "freeze x #", "both(#, #)", "count[1, 2](#) > 1 as e",
		}
	}
	text := testkit.Pick(r, forms)
	for strings.Contains(text, "#") {
		text = strings.Replace(text, "#", randomText(r, r.IntN(depth)), 1)
	}
	return text
}

func TestScopesAgreeWithTheAnalysis(t *testing.T) {
	const head = "events a attribute x attribute t: clock let on(p) = x = p.x let both(p, q) = p & q\nproperty p: "
	seen := map[bool]int{}
	for seed := range uint64(4000) {
		text := head + randomText(rand.New(rand.NewPCG(seed, 0)), 6)
		s := analysed(text)
		undefined := map[int]bool{}
		for _, d := range s.Diagnostics(nil) {
			undefined[d.Start] = undefined[d.Start] || d.Code == "undefined-name"
		}
		d := s.Root().Syntax.Decls[s.Root().Syntax.IndexAt(len(text))]
		if d.Fault != nil {
			t.Fatalf("%s: %s", text, d.Fault.Message)
		}
		r := readingOf(s, s.Root(), d.Decl)
		for i, token := range d.Tokens {
			if name := r.nameAt(i); name != "e" && name != "f" || token.Role == syntax.NamesEvent {
				continue
			}
			visible := r.namingOf(i) > 0
			seen[visible]++
			if visible == undefined[d.Offset+token.Start] {
				t.Fatalf("%s: after %q, visible is %v", d.Text, d.Text[:token.Start], visible)
			}
		}
	}
	if seen[true] < 300 || seen[false] < 300 {
		t.Errorf("too few uses: %v", seen)
	}
}
