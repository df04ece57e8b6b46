package ide

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
)

// randomText leaves the grouping to the precedences, which a printed formula would not test.
func randomText(r *rand.Rand, depth int) string {
	forms := []string{"a", "a as e", "a as f", "x = e.x", "x = f.x", "on(e)", "on((f))", "x = e.x as f", "x = v", "is(v)"}
	if depth > 0 {
		forms = []string{
			"# & #", "# & #", "a as e & #", "# -> #", "# -> #", "# | #", "# <-> #", "# U #", "# S[1, 2] #", "(#)", "(#)", "(#) as e",
			"!#", "F[< 1] #", "O (#)", "O (#) as f", "freeze x #", "both(#, #)", "count[1, 2](#) > 1 as e",
			"every v in s: #", "(some v in s: #)", "some w in e.s: #",
		}
	}
	text := testkit.Pick(r, forms)
	for strings.Contains(text, "#") {
		text = strings.Replace(text, "#", randomText(r, r.IntN(depth)), 1)
	}
	return text
}

func TestScopesAgreeWithTheAnalysis(t *testing.T) {
	const head = "events a attribute x attribute t: clock attribute s: set\n" +
		"let on(p) = x = p.x let is(p) = x = p let both(p, q) = p & q\nproperty p: "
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
			if name := r.nameAt(i); name != "e" && name != "f" && name != "v" || givesName(token) {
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
