package inquiry

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// checker has the reference evaluator check the many similar models of a large specification. Most rules ignore the
// events that they do not name, so each is evaluated on its own few positions, and only if it has not seen those before.
type checker struct {
	ctx       context.Context
	order     *logic.Order
	rules     map[logic.Digest]*checkedRule
	positions map[string]int // numbers each combination of an event, flags and values
}

type checkedRule struct {
	logic.Local
	isLocal bool
	truths  map[string]bool // by the numbers of its positions
}

func newChecker(ctx context.Context, order *logic.Order) *checker {
	return &checker{ctx, order, map[logic.Digest]*checkedRule{}, map[string]int{}}
}

// broken returns the rules that a trace does not satisfy: all of them, if the context has ended.
func (c *checker) broken(trace logic.Trace, rules []*logic.Formula) (broken []*logic.Formula) {
	if !trace.KeepsTime(c.order) {
		return rules
	}
	numbers, byEvent := make([]int, len(trace)), map[string][]int{}
	for i, position := range trace {
		key := fmt.Sprintf("%q %q %q", position.Event, position.Flags, position.Data)
		if _, known := c.positions[key]; !known {
			c.positions[key] = len(c.positions)
		}
		numbers[i], byEvent[position.Event] = c.positions[key], append(byEvent[position.Event], i)
	}
	whole := logic.NewEvaluator(c.ctx, c.order, trace)
	for _, f := range rules {
		rule, holds := c.ruleFor(f), false
		if rule.isLocal {
			holds = c.holdsLocally(f, rule, trace, numbers, byEvent)
		} else {
			holds, _ = whole.HoldsAt(f, 0)
		}
		if !holds {
			broken = append(broken, f)
		}
	}
	return broken
}

func (c *checker) ruleFor(f *logic.Formula) *checkedRule {
	if c.rules[f.Digest] == nil {
		local, isLocal := logic.LocalityOf(f)
		c.rules[f.Digest] = &checkedRule{local, isLocal, map[string]bool{"": local.IfNone}}
	}
	return c.rules[f.Digest]
}

func (c *checker) holdsLocally(f *logic.Formula, rule *checkedRule, trace logic.Trace, numbers []int, byEvent map[string][]int) bool {
	var seen []int
	for _, event := range rule.Events {
		seen = append(seen, byEvent[event]...)
	}
	slices.Sort(seen)
	var key []byte
	for _, i := range seen {
		key = binary.AppendUvarint(key, uint64(numbers[i]))
	}
	holds, known := rule.truths[string(key)]
	if known {
		return holds
	}
	own := make(logic.Trace, len(seen))
	for n, i := range seen {
		own[n] = trace[i]
	}
	holds, err := logic.Satisfies(c.ctx, c.order, own, f)
	if err == nil {
		rule.truths[string(key)] = holds
	}
	return holds
}
