package sat

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"slices"
	"strings"
	"testing"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/testkit/need"
)

// exercise grows a random formula between queries. It checks every model, and asks the judge about every core.
func exercise(t *testing.T, seed uint64, vars, queries int, satisfiable func(vars int, clauses [][]Lit) bool) (refuted int) {
	random := rand.New(rand.NewPCG(seed, 0))
	s := New(budget.Unlimited())
	for range vars {
		s.NewLit()
	}
	draw := func(n int) (lits []Lit) {
		for range n {
			lits = append(lits, Lit(2+random.IntN(2*vars)))
		}
		return lits
	}
	var clauses [][]Lit
	for range queries {
		for range 1 + vars*43/10/queries {
			size := 3
			if vars < 20 {
				size = 1 + random.IntN(3) + random.IntN(3)
			}
			clauses = append(clauses, draw(size))
			s.Add(clauses[len(clauses)-1]...)
		}
		assumptions := draw(random.IntN(6))
		solved := s.Solve(assumptions...)
		query := slices.Clone(clauses)
		for _, lit := range assumptions {
			if solved || s.InCore(lit) {
				query = append(query, []Lit{lit})
			}
		}
		if !solved {
			refuted++
			if satisfiable(vars, query) {
				t.Fatalf("seed %d: the core is satisfiable", seed)
			}
			continue
		}
		for _, clause := range query {
			if !slices.ContainsFunc(clause, s.Value) {
				t.Fatalf("seed %d: the model falsifies %v", seed, clause)
			}
		}
	}
	return refuted
}

func TestAgainstEnumeration(t *testing.T) {
	refuted := 0
	for seed := range uint64(1500) {
		refuted += exercise(t, seed, 9, 12, func(vars int, clauses [][]Lit) bool {
			for model := range 1 << vars {
				holds := func(l Lit) bool { return (model>>(l.Var()-1)&1 == 1) != l.Negative() }
				if !slices.ContainsFunc(clauses, func(c []Lit) bool { return !slices.ContainsFunc(c, holds) }) {
					return true
				}
			}
			return false
		})
	}
	if refuted < 1000 {
		t.Errorf("only %d cores were checked", refuted)
	}
}

func TestAgainstOutsideSolver(t *testing.T) {
	peer := need.Program(t, "cadical", "minisat")
	refuted := 0
	for seed := range uint64(24) {
		refuted += exercise(t, seed, 60+6*int(seed), 40, func(vars int, clauses [][]Lit) bool {
			var dimacs strings.Builder
			fmt.Fprintf(&dimacs, "p cnf %d %d\n", vars, len(clauses))
			for _, clause := range clauses {
				for _, lit := range clause {
					fmt.Fprint(&dimacs, lit.Var()*(1-2*int(lit&1)), " ")
				}
				dimacs.WriteString("0\n")
			}
			command := exec.Command(peer)
			command.Stdin = strings.NewReader(dimacs.String())
			exit, ok := errors.AsType[*exec.ExitError](command.Run())
			if !ok || exit.ExitCode() != 10 && exit.ExitCode() != 20 {
				t.Fatalf("%q gave no answer: %v", peer, exit)
			}
			return exit.ExitCode() == 10
		})
	}
	if refuted < 50 {
		t.Errorf("only %d cores were checked", refuted)
	}
}
