package eventlog

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// comparison is the times whose origin matters to a comparison in a rule, the clock first. That of `at - e.at <= 5s` has none.
type comparison []comparedTime

type comparedTime struct {
	name   string
	factor int // on the left side
}

func comparedTimes(order *logic.Order, rules []*logic.Formula) (comparisons []comparison) {
	names := timesOf(order)
	logic.Visit(logic.And(rules...), func(f *logic.Formula) bool {
		if !f.Op.IsComparison() {
			return f.Wide
		}
		factors := map[string]int{}
		for _, m := range logic.Difference(f).Terms {
			if m.Term.Op == logic.OpValue || m.Term.Op == logic.OpField {
				factors[m.Term.Name] += m.Factor
			}
		}
		var times comparison
		for _, name := range names {
			if factors[name] != 0 {
				times = append(times, comparedTime{name, factors[name]})
			}
		}
		if times != nil && !slices.ContainsFunc(comparisons, func(other comparison) bool { return slices.Equal(other, times) }) {
			comparisons = append(comparisons, times)
		}
		return f.Wide
	})
	return comparisons
}

// ComparesTimes reports whether some rules compare a time with another attribute's.
func ComparesTimes(order *logic.Order, rules []*logic.Formula, name string) bool {
	return slices.ContainsFunc(comparedTimes(order, rules), func(times comparison) bool {
		return len(times) > 1 && slices.ContainsFunc(times, func(t comparedTime) bool { return t.name == name })
	})
}

// timeUses is how the rules use the times of one file.
type timeUses struct {
	together [][]string // instants that are compared with each other
	alone    []string   // times that are compared with a constant, or are durations
}

// usesIn tells instants from durations, as in `at - began <= limit`. The instants cancel out, and are those that say most about their date.
func usesIn(columns map[string]*timeline.Column, comparisons []comparison) (uses timeUses) {
	tiers := [][]timeline.Basis{{timeline.Absolute, timeline.NoYear}, {timeline.NoDay}, {timeline.Unknown}}
	for _, times := range comparisons {
		var instants, rest []string
		sum, cancels := 0, false
		for _, tier := range tiers {
			for _, t := range times {
				switch column := columns[t.name]; {
				case column == nil || !slices.Contains(tier, column.Basis):
				case cancels:
					rest = append(rest, t.name)
				default:
					instants, sum = append(instants, t.name), sum+t.factor
				}
			}
			cancels = instants != nil && sum == 0
		}
		if cancels {
			uses.together, uses.alone = append(uses.together, instants), append(uses.alone, rest...)
		} else {
			uses.alone = append(uses.alone, instants...)
		}
	}
	return uses
}
