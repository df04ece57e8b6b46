package main

import (
	"encoding/json"
	"os/exec"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// Another method gives these their verdict, and they have no proof by instances.
var withoutProof = map[string]bool{"seq_unique": true}

func TestZ3ConfirmsEveryProofInTheTestData(t *testing.T) {
	z3 := need.Program(t, "z3")
	var scripts strings.Builder
	var goals []string
	for _, folder := range []string{"everyday", "protocols", "totals", "rules", "rule-goals", "values"} {
		for _, path := range need.Files(t, "../../testdata/"+folder+"/*.fltl") {
			_, stdout, stderr := fltl(t, "solve", "--json", "--proof", "--smt", "--timeout", "1h", path)
			var output struct {
				Goals []struct {
					Name, Verdict, SMT string
					Proof              []struct{ Text string }
					NoProof            string `json:"no_proof"`
				}
			}
			if err := json.Unmarshal([]byte(stdout), &output); err != nil || stderr != "" {
				t.Fatalf("%s: %v %s", path, err, stderr)
			}
			for _, goal := range output.Goals {
				isRefuted := goal.Verdict == "holds" || goal.Verdict == "unsat"
				hasProof := isRefuted && !withoutProof[goal.Name]
				if hasProof != (goal.SMT != "") || hasProof != (goal.Proof != nil) || isRefuted && hasProof == (goal.NoProof != "") {
					t.Errorf("%s %s %s: %d steps, %q", path, goal.Name, goal.Verdict, len(goal.Proof), goal.NoProof)
				}
				if goal.SMT != "" {
					goals = append(goals, path+" "+goal.Name)
					scripts.WriteString(goal.SMT + "(reset)\n")
				}
			}
		}
	}
	command := exec.Command(z3, "-in")
	command.Stdin = strings.NewReader(scripts.String())
	output, _ := command.CombinedOutput()
	answers := strings.Split(strings.TrimSpace(string(output)), "\n")
	for i, goal := range goals {
		if i >= len(answers) || answers[i] != "unsat" {
			t.Fatalf("%s: Z3 says %q", goal, answers[min(i, len(answers)-1)])
		}
	}
	if len(goals) < 100 {
		t.Errorf("only %d proofs", len(goals))
	}
}

func TestAScriptIsSatisfiableWithoutWhatIsSupposed(t *testing.T) {
	_, script, _ := fltl(t, "solve", "--smt", "--proof", "--goal", "one_leader", "../../testdata/protocols/election.fltl")
	var rules strings.Builder
	for line := range strings.Lines(script) {
		if !strings.Contains(line, ":named supposed") {
			rules.WriteString(line)
		}
	}
	for text, want := range map[string]string{script: "unsat\n", rules.String(): "sat\n"} {
		command := exec.Command(need.Program(t, "z3"), "-in")
		command.Stdin = strings.NewReader(text)
		if output, _ := command.CombinedOutput(); string(output) != want {
			t.Errorf("Z3 says %q, not %q", output, want)
		}
	}
}
