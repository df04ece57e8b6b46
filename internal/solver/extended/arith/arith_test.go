package arith

import (
	"math/big"
	"math/rand/v2"
	"testing"
)

// eliminate is Fourier and Motzkin's method, on rows of factors with the bound last.
func eliminate(variables int, constraints []Constraint) (feasible bool) {
	type line struct {
		factors [5]int64
		strict  bool
	}
	var lines []line
	for _, c := range constraints {
		l := line{strict: c.Strict}
		for _, term := range c.Terms {
			l.factors[term.Variable] = int64(term.Factor) * c.Bound.Denom().Int64()
		}
		l.factors[4] = c.Bound.Num().Int64()
		lines = append(lines, l)
	}
	for v := range variables {
		var next []line
		for _, a := range lines {
			if a.factors[v] == 0 {
				next = append(next, a)
			}
			for _, b := range lines {
				if a.factors[v] > 0 && b.factors[v] < 0 {
					sum := line{strict: a.strict || b.strict}
					for i := range sum.factors {
						sum.factors[i] = a.factors[v]*b.factors[i] - b.factors[v]*a.factors[i]
					}
					next = append(next, sum)
				}
			}
		}
		lines = next
	}
	for _, l := range lines {
		if l.factors[4] < 0 || l.factors[4] == 0 && l.strict {
			return false
		}
	}
	return true
}

func TestAgreesWithElimination(t *testing.T) {
	solved, conflicts := 0, 0
	for seed := range uint64(6000) {
		r := rand.New(rand.NewPCG(seed, 1))
		s := System{Variables: 3, Spend: func(int) {}}
		for range 2 + r.IntN(7) {
			c := Constraint{Bound: big.NewRat(r.Int64N(7)-3, 1+r.Int64N(2)), Strict: r.IntN(2) == 0}
			sign := 1 - 2*r.IntN(2)
			for n, v := range r.Perm(3)[:1+r.IntN(2+int(seed%2))] {
				c.Terms = append(c.Terms, Term{v, sign * []int{1, -1, 2}[n]})
			}
			s.Constraints = append(s.Constraints, c)
		}
		if conflict := s.Conflict(); conflict != nil {
			var core []Constraint
			for _, index := range conflict {
				core = append(core, s.Constraints[index])
			}
			conflicts++
			if eliminate(3, core) {
				t.Fatalf("seed %d: the conflict %v is none", seed, conflict)
			}
			continue
		}
		values := s.Solution(func(int) int64 { return 1 })
		if !eliminate(3, s.Constraints) || values == nil && s.hasOnlyDifferences() {
			t.Fatalf("seed %d: a conflict or a solution was missed", seed)
		}
		for i := 0; values != nil && i < len(s.Constraints); i++ {
			c, sum := s.Constraints[i], new(big.Rat)
			for _, term := range c.Terms {
				sum = addProduct(sum, big.NewRat(int64(term.Factor), 1), values[term.Variable])
			}
			solved++
			if sum.Cmp(c.Bound) > 0 || c.Strict && sum.Cmp(c.Bound) == 0 {
				t.Fatalf("seed %d: %v is no solution", seed, values)
			}
		}
	}
	if solved < 5000 || conflicts < 1000 {
		t.Errorf("%d constraints solved, %d conflicts", solved, conflicts)
	}
}
