package proof

import (
	"flag"
	"fmt"
	"os/exec"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/refutation"
	"github.com/fltl-lang/fltl/internal/testkit"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

var cases = flag.Uint64("cases", 1200, "how many random goals to look for proofs of")

var limits = refutation.Limits{Turns: 100, Memory: budget.DefaultMemory}

func randomPremises(seed uint64) (*testkit.Random, []Premise) {
	r := testkit.NewBeyond(seed)
	draw := testkit.Pick(r.Rand, []func() *logic.Formula{r.TotalsRule, r.NamedRule, r.Specification})
	premises := []Premise{{Formula: logic.Not(draw())}}
	for i := range 2 + r.IntN(5) {
		premises = append(premises, Premise{Formula: draw(), Name: "r" + strconv.Itoa(i), IsLemma: i == 1})
	}
	return r, premises
}

var citation, letter = regexp.MustCompile(`step (\d+)`), regexp.MustCompile("[` ]([NS]\\d*)[` ]")

// faultIn says what makes a proof ill formed.
func faultIn(lines []Line) string {
	// A line may use those before it that are in no case which has ended.
	var visible []Line
	for i, line := range lines {
		visible = slices.DeleteFunc(visible, func(earlier Line) bool {
			return earlier.Depth > line.Depth || earlier.Depth == line.Depth && line.Kind == Case
		})
		cited := slices.Clone(line.Uses)
		for _, match := range citation.FindAllStringSubmatch(line.Text, -1) {
			number, _ := strconv.Atoi(match[1])
			cited = append(cited, number)
		}
		for _, number := range cited {
			if !slices.ContainsFunc(visible, func(earlier Line) bool { return earlier.Number == number }) {
				return fmt.Sprintf("line %d cites %d", line.Number, number)
			}
		}
		for _, match := range letter.FindAllStringSubmatch(line.Text, -1) {
			explains := func(l Line) bool {
				return strings.Contains(l.Text, "`"+match[1]+"` counts") || strings.Contains(l.Text, "`"+match[1]+"` adds")
			}
			if !explains(line) && !slices.ContainsFunc(visible, explains) {
				return fmt.Sprintf("line %d does not explain %s", line.Number, match[1])
			}
		}
		endsBranch := i == len(lines)-1 || lines[i+1].Kind == Case && lines[i+1].Depth <= line.Depth
		if line.Number != i+1 || endsBranch != (line.Kind == Contradiction) || strings.HasPrefix(line.Text, "there") || (line.Kind == ByRule || line.Kind == ByLemma) && line.Rule == "" {
			return fmt.Sprintf("line %d is out of place", line.Number)
		}
		visible = append(visible, line)
	}
	return ""
}

func TestProofsAreWellFormedAndZ3ConfirmsThem(t *testing.T) {
	z3 := exec.Command(need.Program(t, "z3"), "-in")
	var scripts strings.Builder
	var seeds []uint64
	kinds := map[Kind]int{}
	for seed := range *cases {
		r, premises := randomPremises(seed)
		found, err := Find(t.Context(), r.Vocabulary, premises, limits)
		if err != nil {
			continue
		}
		if fault := faultIn(found.Lines); fault != "" {
			t.Fatalf("seed %d: %s:\n%s", seed, fault, found)
		}
		for _, line := range found.Lines {
			kinds[line.Kind]++
		}
		seeds = append(seeds, seed)
		// The logic can be set just once, and to reset it takes longer than the proof.
		scripts.WriteString("(push)\n" + strings.Replace(found.SMT, "(set-logic AUFLIRA)", "", 1) + "(pop)\n")
	}
	z3.Stdin = strings.NewReader(scripts.String())
	output, _ := z3.CombinedOutput()
	answers := strings.Split(strings.TrimSpace(string(output)), "\n")
	for i, answer := range answers {
		if answer != "unsat" || len(answers) < len(seeds) {
			t.Fatalf("seed %d: Z3 says %s", seeds[min(i, len(seeds)-1)], answer)
		}
	}
	const allKinds = 9
	if len(kinds) < allKinds || len(seeds) < int(*cases)/5 {
		t.Errorf("%d proofs have lines of these kinds: %v", len(seeds), kinds)
	}
}

// Each case must be an option of the disjunction that its split cites, and the last resort must be well formed too.
func TestCasesAreThoseOfTheirSplit(t *testing.T) {
	splits := 0
	var check func(seed uint64, b *branch)
	check = func(seed uint64, b *branch) {
		for _, inner := range b.cases {
			splits++
			isOption := func(f *fact) bool { return contains(b.split.parent.Node, f.Node) }
			if facts := inner.deductions[0].facts; !slices.ContainsFunc(facts, isOption) {
				t.Fatalf("seed %d: a case is no option of its split", seed)
			}
			check(seed, inner)
		}
	}
	for seed := range *cases / 2 {
		r, premises := randomPremises(seed)
		refuted, err := refutation.Find(t.Context(), r.Vocabulary, Formulas(premises), limits)
		if err != nil {
			continue
		}
		a := argument{refuted, premises}
		if root := a.tableau(allSplits, 50, budget.Unlimited()); root != nil {
			check(seed, root)
		}
		if fault := faultIn(a.list().lines); fault != "" {
			t.Fatalf("seed %d: %s", seed, fault)
		}
	}
	if splits < 20 {
		t.Errorf("only %d cases", splits)
	}
}

func contains(whole, part *ground.Node) bool {
	return whole == part || slices.ContainsFunc(whole.Parts, func(n *ground.Node) bool { return contains(n, part) })
}
