package solver

import (
	"context"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/freeze"
)

// Variants are the portfolio, and the portfolio without each of its techniques.
var Variants = []struct {
	Name    string
	engines []engine
	methods []method
}{
	{"all", portfolio, methods},
	{"no-depth-first", portfolio[1:], methods},
	{"no-ic3", []engine{portfolio[0], portfolio[2]}, methods},
	{"no-bmc", portfolio[:2], methods},
	{"no-search-symmetry", []engine{{freeze.PlainDepthFirst, portfolio[0].share}, portfolio[1], portfolio[2]}, methods},
	{"no-extended-bmc", portfolio, methods[1:]},
	{"no-instantiation", portfolio, []method{methods[0], methods[2], methods[3]}},
	{"no-translation", portfolio, []method{methods[0], methods[1], methods[3]}},
	{"no-abstraction", portfolio, methods[:3]},
}

func SolveVariant(ctx context.Context, variant int, vocabulary *logic.Vocabulary, f *logic.Formula) Result {
	if !vocabulary.Order.IsPapers(f) {
		return solveExtended(ctx, vocabulary, f, Options{}, Variants[variant].methods)
	}
	return solveFreeze(ctx, vocabulary, f, Options{}, Variants[variant].engines)
}
