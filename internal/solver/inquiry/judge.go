package inquiry

import (
	"context"
	"encoding/binary"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// judge has the reference evaluator check the many similar models of a large specification. Most rules ignore the
// events that they do not name, so each is evaluated on its own few positions, and only if it has not seen those before.
type judge struct {
	ctx       context.Context
	order     *logic.Order
	rules     map[logic.Digest]*judgedRule
	positions map[string]int // numbers each combination of an event, flags and values
}

type judgedRule struct {
	logic.Local
	isLocal bool
	truths  map[string]bool // by the numbers of its positions
}

func newJudge(ctx context.Context, order *logic.Order) *judge {
	return &judge{ctx, order, map[logic.Digest]*judgedRule{}, map[string]int{}}
}

// broken returns the rules that a trace does not satisfy: all of them, if the context has ended.
func (j *judge) broken(trace logic.Trace, rules []*logic.Formula) (broken []*logic.Formula) {
	if !trace.KeepsTime(j.order) {
		return rules
	}
	numbers, byEvent := make([]int, len(trace)), map[string][]int{}
	for i, position := range trace {
		key := fmt.Sprintf("%q %q %q", position.Event, position.Flags, position.Data)
		if _, known := j.positions[key]; !known {
			j.positions[key] = len(j.positions)
		}
		numbers[i], byEvent[position.Event] = j.positions[key], append(byEvent[position.Event], i)
	}
	whole := logic.NewEvaluator(j.ctx, j.order, trace)
	for _, f := range rules {
		rule, holds := j.ruleFor(f), false
		if rule.isLocal {
			holds = j.holdsLocally(f, rule, trace, numbers, byEvent)
		} else {
			holds, _ = whole.HoldsAt(f, 0)
		}
		if !holds {
			broken = append(broken, f)
		}
	}
	return broken
}

func (j *judge) ruleFor(f *logic.Formula) *judgedRule {
	if j.rules[f.Digest] == nil {
		local, isLocal := logic.LocalityOf(f)
		j.rules[f.Digest] = &judgedRule{local, isLocal, map[string]bool{"": local.IfNone}}
	}
	return j.rules[f.Digest]
}

func (j *judge) holdsLocally(f *logic.Formula, rule *judgedRule, trace logic.Trace, numbers []int, byEvent map[string][]int) bool {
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
	holds, err := logic.Satisfies(j.ctx, j.order, own, f)
	if err == nil {
		rule.truths[string(key)] = holds
	}
	return holds
}
