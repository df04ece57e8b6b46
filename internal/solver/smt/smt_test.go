package smt

import (
	"fmt"
	"math/rand/v2"
	"os/exec"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/rational"
	"github.com/fltl-lang/fltl/internal/solver/sat"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

const variables = 5

// problem is a solver, and the same in SMT-LIB.
type problem struct {
	*Solver
	*rand.Rand
	ranks   []Rank
	texts   []Text
	offsets []Offset
	reals   []Real
	holds   map[sat.Lit]func() bool // by the values of the model
}

func newProblem(seed uint64) *problem {
	p := &problem{Solver: New(budget.Unlimited(), 2), Rand: rand.New(rand.NewPCG(seed, 1)), offsets: []Offset{Origin}, holds: map[sat.Lit]func() bool{}}
	for i := range variables {
		p.ranks, p.texts = append(p.ranks, p.NewRank()), append(p.texts, p.NewText(i < 2))
		p.offsets, p.reals = append(p.offsets, p.NewOffset()), append(p.reals, p.NewReal())
	}
	return p
}

func isWithin(value rational.Quantity, limit rational.Number, strict bool) bool {
	sign := value.Cmp(rational.Quantity{Real: limit})
	return sign < 0 || sign == 0 && !strict
}

func (p *problem) atom(theory int) (lit sat.Lit, text string) {
	a, b, strict, halves := p.IntN(variables), p.IntN(variables), p.IntN(2) == 0, int64(p.IntN(9)-4)
	relation, limit := map[bool]string{true: "<", false: "<="}[strict], rational.Fraction(halves, 2)
	var holds func() bool
	switch theory {
	case 0:
		lit, text = p.Before(p.ranks[a], p.ranks[b], strict), fmt.Sprintf("(%s r%d r%d)", relation, a, b)
		holds = func() bool { return p.RankOrder()(p.ranks[a], p.ranks[b]) < map[bool]int{false: 1}[strict] }
	case 1:
		lit, text = p.Same(p.texts[a], p.texts[b], strict), fmt.Sprintf("(xor %t (= t%d t%d))", strict, a, b)
		holds = func() bool { return (p.Class(p.texts[a]) == p.Class(p.texts[b])) != strict }
	case 2:
		lit, text = p.Within(p.offsets[a], p.offsets[b], limit, strict), fmt.Sprintf("(%s (- o%d o%d) (/ %d 2))", relation, a, b, halves)
		holds = func() bool {
			return isWithin(p.OffsetValue(p.offsets[a]).Plus(one.Neg(), p.OffsetValue(p.offsets[b])), limit, strict)
		}
	default:
		var terms []Term
		for range 1 + p.IntN(3) {
			v, factor := p.IntN(variables), int64(p.IntN(7)-3)
			terms, text = append(terms, Term{p.reals[v], rational.Whole(factor)}), text+fmt.Sprintf(" (* %d x%d)", factor, v)
		}
		lit, text = p.AtMost(terms, limit, strict), fmt.Sprintf("(%s (+ 0%s) (/ %d 2))", relation, text, halves)
		holds = func() bool {
			var sum rational.Quantity
			for _, term := range terms {
				sum = sum.Plus(term.Factor, p.RealValue(term.Variable))
			}
			return isWithin(sum, limit, strict)
		}
	}
	p.holds[lit] = holds
	return lit, text
}

// Each problem grows between its queries, which have assumptions, so that the theories often go back.
func TestVerdictsAreThoseOfZ3AndModelsKeepTheirAtoms(t *testing.T) {
	z3 := exec.Command(need.Program(t, "z3"), "-in")
	var script strings.Builder
	for i := range variables {
		fmt.Fprintf(&script, "(declare-const r%d Int) (declare-const t%[1]d Int) (declare-const o%[1]d Real) (declare-const x%[1]d Real)\n", i)
	}
	script.WriteString("(assert (and (= o0 0) (distinct t0 t1)))\n")
	const problems, queries = 400, 8
	var verdicts []string
	for seed := range uint64(problems) {
		p := newProblem(seed)
		theory := func() int { return []int{int(seed % 4), int(seed % 4), p.IntN(4)}[p.IntN(3)] }
		script.WriteString("(push)\n")
		for range queries {
			for range 3 {
				first, firstText := p.atom(theory())
				second, secondText := p.atom(theory())
				p.Add(first, second)
				fmt.Fprintf(&script, "(assert (or %s %s))\n", firstText, secondText)
			}
			assumed, text := p.atom(theory())
			fmt.Fprintf(&script, "(push) (assert %s) (check-sat) (pop)\n", text)
			isSat := p.Solve(assumed)
			verdicts = append(verdicts, map[bool]string{true: "sat", false: "unsat"}[isSat])
			for lit, holds := range p.holds {
				if isSat && p.Value(lit) && !holds() {
					t.Fatalf("seed %d: the values break an atom that is true", seed)
				}
			}
		}
		script.WriteString("(pop)\n")
	}
	z3.Stdin = strings.NewReader(script.String())
	output, err := z3.CombinedOutput()
	wanted := strings.Fields(string(output))
	if err != nil || len(wanted) != len(verdicts) {
		t.Fatalf("%v: %.300s", err, output)
	}
	for i, want := range wanted {
		if verdicts[i] != want {
			t.Fatalf("seed %d: query %d is %s, not %s", i/queries, i%queries, verdicts[i], want)
		}
	}
	if refuted := strings.Count(string(output), "unsat"); min(refuted, len(wanted)-refuted) < len(wanted)/5 {
		t.Errorf("%d of %d queries are unsat", refuted, len(wanted))
	}
}
