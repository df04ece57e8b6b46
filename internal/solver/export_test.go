package solver

import (
	"context"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/budget"
)

func searchWith(cores, symmetry bool) engine {
	return engine{func(p *problem, meter *budget.Meter) (Verdict, []letter) {
		s := &search{stepper: newStepper(p, meter), learnCores: cores}
		s.breakSymmetry = symmetry
		return s.run()
	}, portfolio[0].share}
}

// Variants are the portfolio, and the portfolio without each of its techniques.
var Variants = []struct {
	Name    string
	engines []engine
	methods []method
}{
	{"all", portfolio, methods},
	{"no-depth-first", portfolio[1:], methods},
	{"no-frames", []engine{portfolio[0], portfolio[2]}, methods},
	{"no-unrolling", portfolio[:2], methods},
	{"no-search-cores", []engine{searchWith(false, true), portfolio[1], portfolio[2]}, methods},
	{"no-search-symmetry", []engine{searchWith(true, false), portfolio[1], portfolio[2]}, methods},
	{"no-named-unrolling", portfolio, methods[1:]},
	{"no-translation", portfolio, []method{methods[0], methods[2]}},
	{"no-weakening", portfolio, methods[:2]},
}

func SolveVariant(ctx context.Context, variant int, vocabulary *logic.Vocabulary, f *logic.Formula) Result {
	if !vocabulary.Order.IsPapers(f) {
		return solveWide(ctx, vocabulary, f, Options{}, Variants[variant].methods)
	}
	return solve(ctx, vocabulary, f, Options{}, Variants[variant].engines)
}
