// Package shorten makes a model short enough for a person to read.
package shorten

import (
	"context"
	"maps"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// shorteningBudget is in evaluations of one operator at one position. It is not a time, so that the
// result does not depend on the machine.
const shorteningBudget = 400_000_000

// Model drops positions from a model of f until no single one can go, or the budget is used up.
func Model(ctx context.Context, order *logic.Order, model logic.Trace, f *logic.Formula) logic.Trace {
	if len(model) == 1 {
		return model
	}
	s := shortener{ctx: ctx, log: tabular.FromTrace(order, model), left: shorteningBudget, conjuncts: logic.Conjuncts(f)}
	kept := make([]int, len(model))
	for i := range kept {
		kept[i] = i
	}
	for dropped := true; dropped; {
		dropped = false
		// A success doubles the stretch that is tried next, so long detours go quickly.
		for end, stretch := len(kept), 1; end > 0 && len(kept) > 1 && s.left > 0; {
			stretch = min(stretch, end, len(kept)-1)
			candidate := slices.Delete(slices.Clone(kept), end-stretch, end)
			switch {
			case s.satisfied(candidate):
				kept, end, stretch, dropped = candidate, end-stretch, 2*stretch, true
			case stretch > 1:
				stretch = 1
			default:
				end--
			}
		}
	}
	if len(kept) == len(model) {
		return model
	}
	shorter := make(logic.Trace, len(kept))
	for i, index := range kept {
		shorter[i] = model[index]
	}
	for _, candidate := range []logic.Trace{renumbered(order, shorter), shorter} {
		if accepted, _ := logic.Satisfies(ctx, order, candidate, f); accepted {
			return candidate
		}
	}
	return model
}

type shortener struct {
	ctx       context.Context
	log       *tabular.Table
	conjuncts []*logic.Formula // the last to fail comes first
	compiler  monitor.Compiler
	left      int
}

func (s *shortener) satisfied(positions []int) bool {
	budget.Gate(s.ctx)()
	m := s.compiler.Monitor(s.ctx, s.log.Select(positions))
	defer func() { s.left -= m.Work() }()
	for i, conjunct := range s.conjuncts {
		truth, err := m.Truth(conjunct)
		if err != nil {
			s.left = 0
		}
		if err != nil || !truth.At(0) {
			copy(s.conjuncts[1:], s.conjuncts[:i])
			s.conjuncts[0] = conjunct
			return false
		}
	}
	return true
}

// renumbered closes the gaps that dropped positions leave among the texts that are numerals.
func renumbered(order *logic.Order, trace logic.Trace) logic.Trace {
	numeral := func(attribute, value string) (int, bool) {
		number, err := strconv.Atoi(value)
		return number, err == nil && order.Type(attribute) == logic.TextType
	}
	var numbers []int
	for _, position := range trace {
		for attribute, value := range position.Data {
			if number, isNumeral := numeral(attribute, value); isNumeral {
				numbers = append(numbers, number)
			}
		}
	}
	slices.Sort(numbers)
	numbers = slices.Compact(numbers)
	result := slices.Clone(trace)
	for i, position := range trace {
		result[i].Data = maps.Clone(position.Data)
		for attribute, value := range position.Data {
			if number, isNumeral := numeral(attribute, value); isNumeral {
				rank, _ := slices.BinarySearch(numbers, number)
				result[i].Data[attribute] = strconv.Itoa(rank + 1)
			}
		}
	}
	return result
}
