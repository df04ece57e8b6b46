package reduce

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/ncs"
)

// MaxRules is the size of the largest system that a goal is turned into.
const MaxRules = 50_000

// maxWork bounds the search for reachable states, in evaluations of an operator.
const maxWork = 100_000_000

// ErrTooLarge says that the system would be past MaxRules.
var ErrTooLarge = fmt.Errorf(
	"the system grows exponentially with the formula, and this one is past the limit of %d rules or %d million steps to find them",
	MaxRules,
	maxWork/1_000_000,
)

// ToSystem returns a system that is coverable exactly when f has a model. It is one level deeper than f.
//
// The system guesses a trace from its end. Its store is a tree with a cell for each stored path that
// occurs in the suffix, holding that path's vector of guarantees. A step picks the current path, works
// out the closed parts, and moves the cells to a new store, updating each. A cell that is left behind
// is a value that will not be used again, so losing it does no harm.
func ToSystem(ctx context.Context, vocabulary *logic.Vocabulary, f *logic.Formula) (*ncs.System, error) {
	order := vocabulary.Order
	if !logic.Classify(order, f).Decidable {
		return nil, ErrNotATree
	}
	read := map[*logic.Level]bool{}
	logic.VisitChecks(f, func(freeze, check *logic.Formula) {
		for _, target := range order.Targets(order.Level(freeze.Name), order.Level(check.Name)) {
			for _, level := range append(order.LevelsOf(target), order.LevelsOf(order.Level(check.Name))...) {
				read[level] = true
			}
		}
	})
	linear, err := NewLinear(vocabulary, func(level *logic.Level) bool { return read[level] },
		Names{func(name string) bool { return slices.Contains(vocabulary.Flags, name) }})
	if err != nil {
		return nil, err
	}
	g, small := newGuarantees(linear.Vocabulary, logic.And(linear.Frames, linear.Translate(f)), MaxRules)
	if !small {
		return nil, ErrTooLarge
	}
	b := systemBuilder{guarantees: g, depth: len(linear.levels)}
	if err := b.explore(ctx); err != nil {
		return nil, err
	}
	b.writePicking()
	for shared := range b.shareds.all {
		b.writeMoving(shared)
		if len(b.rules) > MaxRules {
			break
		}
	}
	if len(b.rules) > MaxRules {
		return nil, ErrTooLarge
	}
	return &ncs.System{Start: ncs.Node("at0_v0", ncs.Node("store"), ncs.Node("closed0")), Cover: ncs.Node("found"), Rules: b.rules}, nil
}

// vectors numbers the vectors of one kind that can be reached.
type vectors struct {
	all     []string
	numbers map[string]int
}

func (v *vectors) number(vector string) int {
	number, known := v.numbers[vector]
	if !known {
		if v.numbers == nil {
			v.numbers = map[string]int{}
		}
		number, v.numbers[vector], v.all = len(v.all), len(v.all), append(v.all, vector)
	}
	return number
}

type systemBuilder struct {
	*guarantees
	depth                   int
	closeds, opens, shareds vectors
	outcomes                map[[2]int][]outcome // by closed and open vector
	updates                 map[[3]int]int       // by open and shared vector, and depth of agreement
	rules                   []ncs.Rule
	written                 map[string]bool
}

// mostOutcomes stops the search early. Not every outcome becomes a rule, so it leaves room.
const mostOutcomes = 4 * MaxRules

// explore finds the vectors that can occur.
func (b *systemBuilder) explore(ctx context.Context) error {
	b.outcomes, b.updates, b.written = map[[2]int][]outcome{}, map[[3]int]int{}, map[string]bool{}
	b.closeds.number(atEnd(b.closed))
	b.opens.number(atEnd(b.open))
	for before := -1; before < len(b.outcomes)+len(b.updates); {
		before = len(b.outcomes) + len(b.updates)
		for open := 0; open < len(b.opens.all); open++ {
			for closed := 0; closed < len(b.closeds.all); closed++ {
				if _, known := b.outcomes[[2]int{closed, open}]; known {
					continue
				}
				if len(b.outcomes)*len(b.letters)*b.size > maxWork || len(b.outcomes) > mostOutcomes || ctx.Err() != nil {
					return cmp.Or(ctx.Err(), ErrTooLarge)
				}
				b.outcomes[[2]int{closed, open}] = b.prepend(b.closeds.all[closed], b.opens.all[open])
				for _, next := range b.outcomes[[2]int{closed, open}] {
					if !next.accepts {
						b.closeds.number(next.closed)
						b.shareds.number(next.shared)
					}
				}
			}
			if len(b.opens.all)*len(b.shareds.all)*(b.depth+1) > MaxRules {
				return ErrTooLarge
			}
			for shared, values := range b.shareds.all {
				for agrees := range b.depth + 1 {
					if _, known := b.updates[[3]int{open, shared, agrees}]; !known {
						b.updates[[3]int{open, shared, agrees}] = b.opens.number(b.update(b.opens.all[open], values, agrees))
					}
				}
			}
		}
	}
	return nil
}

// rule adds a rule once, given the root and the rest of each side.
func (b *systemBuilder) rule(from string, left []string, to string, right []string) {
	rule := ncs.Rule{Left: append([]string{from}, left...), Right: append([]string{to}, right...)}
	if key := fmt.Sprint(rule); !b.written[key] && len(b.rules) <= MaxRules {
		b.written[key], b.rules = true, append(b.rules, rule)
	}
}

// source is the path to a cell of the old store that leaves the current path after agrees levels.
func source(depth, agrees int, rest ...string) []string {
	return slices.Concat([]string{"store"}, slices.Repeat([]string{"here"}, agrees), slices.Repeat([]string{"old"}, depth-agrees), rest)
}

func target(depth int, rest ...string) []string {
	return slices.Concat([]string{"new"}, slices.Repeat([]string{"open"}, depth), rest)
}

func name(format string, args ...any) string { return fmt.Sprintf(format, args...) }

// writePicking marks the current path, notes its vectors beside the store, and guesses the letter.
// A fresh cell starts with its parent's vector, which is that of all continuations not seen yet.
func (b *systemBuilder) writePicking() {
	for depth := range b.depth + 1 {
		for v := range b.opens.all {
			noted, choosing := name("noted%d_v%d", depth, v), name("choose%d", depth)
			b.rule(name("at%d_v%d", depth, v), nil, noted, []string{name("path%d_v%d", depth, v)})
			if depth < b.depth {
				deeper := name("at%d_v%d", depth+1, v)
				b.rule(noted, source(depth, depth), deeper, source(depth+1, depth+1))
				b.rule(noted, nil, choosing, nil)
				b.rule(choosing, source(depth, depth, name("v%d", v)), deeper, source(depth+1, depth+1))
				continue
			}
			for closed := range b.closeds.all {
				known := []string{name("closed%d", closed)}
				for _, next := range b.outcomes[[2]int{closed, v}] {
					if next.accepts {
						b.rule(noted, known, "found", nil)
					} else {
						b.rule(noted, known, name("s%d_follow0", b.shareds.number(next.shared)),
							[]string{name("closed%d", b.closeds.number(next.closed))})
					}
				}
			}
		}
	}
}

// writeMoving updates the current path first, and then any other cells on the way back up.
func (b *systemBuilder) writeMoving(shared int) {
	state := func(format string, args ...any) string { return name("s%d_", shared) + name(format, args...) }
	for depth := range b.depth + 1 {
		opening, next := state("open%d", depth), state("follow%d", depth+1)
		if depth == b.depth {
			next = state("in%d_%d", depth, depth)
		}
		b.rule(opening, target(depth)[:depth], next, target(depth))
		for v := range b.opens.all {
			b.rule(state("follow%d", depth), []string{name("path%d_v%d", depth, v)}, opening,
				[]string{name("next%d_v%d", depth, b.updates[[3]int{v, shared, depth}])})
			if depth == 0 {
				b.rule(state("in0_0"), []string{name("next0_v%d", v)}, name("drop_v%d", v), nil)
				b.rule(name("drop_v%d", v), source(0, 0), name("swap_v%d", v), nil)
				b.rule(name("swap_v%d", v), target(0), name("at0_v%d", v), source(0, 0))
			}
		}
		for agrees := 0; depth > 0 && agrees <= depth; agrees++ {
			inside, outside := state("in%d_%d", depth, agrees), state("in%d_%d", depth-1, min(agrees, depth-1))
			leaving := state("leave%d_%d", depth, agrees)
			b.rule(inside, source(depth, agrees), leaving, source(depth-1, min(agrees, depth-1)))
			for v := range b.opens.all {
				closing := state("close%d_%d_v%d", depth, agrees, v)
				b.rule(leaving, []string{name("next%d_v%d", depth, v)}, closing, nil)
				b.rule(closing, target(depth), outside, target(depth-1, name("v%d", v)))
				if agrees < depth {
					updated, entering := b.updates[[3]int{v, shared, agrees}], state("enter%d_%d", depth, agrees)
					noting := state("note%d_%d_v%d", depth, agrees, updated)
					b.rule(outside, source(depth-1, agrees, name("v%d", v)), noting, source(depth, agrees))
					b.rule(noting, nil, entering, []string{name("next%d_v%d", depth, updated)})
					b.rule(entering, target(depth-1), inside, target(depth))
				}
			}
		}
	}
}
