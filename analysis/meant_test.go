package analysis

import (
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/syntax"
)

// The first fix must say what the user meant, which each case states with named events.
func TestTheFirstFixSaysWhatWasMeant(t *testing.T) {
	const vocabulary = "events ask, use, reply\nattribute id\nattribute pid\n"
	for _, c := range []struct{ code, written, meant string }{
		{"unbound-check", "p: G (ask -> freeze id X F reply & check id)", "G (ask as e -> X F (reply & id = e.id))"},
		{"unbound-check", "p: G (ask -> freeze id WX G !ask & check id)", "G (ask as e -> WX G !(ask & id = e.id))"},
		{"unbound-check", "p: G (ask -> freeze id G !use | check id)", "G (ask as e -> G (use -> id = e.id))"},
		{"unbound-check", "p: G (ask -> freeze id G use -> check id)", "G (ask as e -> G (use -> id = e.id))"},
		{"unbound-check", "p: G (ask -> freeze id !use U reply & check id)", "G (ask as e -> !use U (reply & id = e.id))"},
		{"unbound-check", "p: G (ask -> freeze id F use & X check id)", "G (ask as e -> F use & X id = e.id)"},
		{"cross-attribute-check", "p: G (ask -> freeze id F (reply & check pid))", "G (ask as e -> F (reply & pid = e.pid))"},
		{"cross-attribute-check", "p: G (ask -> freeze id G (use & check id -> check pid))", "G (ask as e -> G (use & id = e.id -> pid = e.pid))"},
		{"cross-attribute-check", "p: G (ask -> freeze pid G (use & check id -> check pid))", "G (ask as e -> G (use & id = e.id -> pid = e.pid))"},
		{"syntax", "G (ask -> F reply)", "G (ask -> F reply)"},
		{"syntax", ": G (ask -> F reply)", "G (ask -> F reply)"},
		{"syntax", "ask -> F reply", "ask -> F reply"},
		{"syntax", "(ask -> F reply)", "ask -> F reply"},
	} {
		t.Run(c.written, func(t *testing.T) {
			text := vocabulary + "let meant = " + c.meant + "\nproperty " + c.written + "\n"
			s := Analyze(testkit.Files{}, "a.fltl", text, nil)
			var fixes []Fix
			for _, d := range s.Diagnostics(nil) {
				if d.Code == c.code {
					fixes = s.Fixes(d)
				}
				if d.Code == "syntax" && !strings.Contains(d.Message, "has no name") {
					t.Errorf("the message is %s", d.Message)
				}
			}
			if len(fixes) == 0 {
				t.Fatal("there is no fix")
			}
			text = syntax.Apply(text, fixes[0].Edits)
			s = Analyze(testkit.Files{}, "a.fltl", text, nil)
			both, err := s.Compare(t.Context(), NewAnswers(), s.Goals()[0].Name, "meant")
			if err != nil || both[0].Verdict != "holds" || both[1].Verdict != "holds" {
				t.Errorf("%s gives\n%s%v %v", fixes[0].Title, text, both, err)
			}
		})
	}
}
