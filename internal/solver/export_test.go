package solver

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/extended"
	"github.com/fltl-lang/fltl/internal/solver/freeze"
	"github.com/fltl-lang/fltl/internal/solver/ground"
	"github.com/fltl-lang/fltl/internal/solver/instantiation"
)

type variant struct {
	Name    string
	engines []engine
	methods []method
}

func withoutMethods(indices ...int) (rest []method) {
	for i, m := range methods {
		if !slices.Contains(indices, i) {
			rest = append(rest, m)
		}
	}
	return rest
}

// changed adjusts both of the methods that instantiate.
func changed(change func(*instantiation.Options)) []method {
	all := slices.Clone(methods)
	for i, options := range []instantiation.Options{{}, instantiation.ForModels} {
		change(&options)
		all[1+i].run = extended.Instantiate(options)
	}
	return all
}

func withoutRule(rule ground.Rule) []method {
	return changed(func(o *instantiation.Options) { o.Without = append(slices.Clip(o.Without), rule) })
}

// Variants are the portfolio, and the portfolio without each of its techniques.
var Variants = []variant{
	{"all", portfolio, methods},
	{"no-depth-first", portfolio[1:], methods},
	{"no-ic3", []engine{portfolio[0], portfolio[2]}, methods},
	{"no-bmc", portfolio[:2], methods},
	{"no-search-symmetry", []engine{{freeze.PlainDepthFirst, portfolio[0].share}, portfolio[1], portfolio[2]}, methods},
	{"no-extended-bmc", portfolio, withoutMethods(0)},
	{"no-instantiation", portfolio, withoutMethods(1, 2)},
	{"no-search-for-models", portfolio, withoutMethods(2)},
	{"no-translation", portfolio, withoutMethods(3)},
	{"no-abstraction", portfolio, withoutMethods(4)},
	{"no-nearest", portfolio, withoutRule(ground.Nearest)},
	{"no-extreme", portfolio, withoutRule(ground.Extreme)},
	{"no-last", portfolio, withoutRule(ground.Last)},
	{"no-growth", portfolio, withoutRule(ground.Growth)},
	{"no-compare", portfolio, withoutRule(ground.Compare)},
	{"no-group", portfolio, withoutRule(ground.Group)},
	{"no-split", portfolio, withoutRule(ground.Split)},
	{"no-crowd", portfolio, withoutRule(ground.Crowd)},
	{"no-average", portfolio, withoutRule(ground.Average)},
	{"no-old-positions", portfolio, changed(func(o *instantiation.Options) { o.NoReuse = true })},
	{"no-pumping", portfolio, changed(func(o *instantiation.Options) { o.Pump = false })},
}

func SolveVariant(ctx context.Context, variant int, vocabulary *logic.Vocabulary, f *logic.Formula) Result {
	if !vocabulary.Order.IsPapers(f) {
		return solveExtended(ctx, vocabulary, f, Options{}, Variants[variant].methods)
	}
	return solveFreeze(ctx, vocabulary, f, Options{}, Variants[variant].engines)
}
