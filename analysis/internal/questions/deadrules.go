package questions

import (
	"context"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/ncs"
	"github.com/fltl-lang/fltl/internal/solver/inquiry"
	"github.com/fltl-lang/fltl/syntax"
)

// deadRules returns the rules whose left side provably never occurs, but for those with an unproduced state.
func deadRules(asker *inquiry.Asker, e *static.Entry) (dead []int) {
	unproduced := map[syntax.Span]bool{}
	for _, name := range static.UnproducedStates(e.System) {
		unproduced[name.Span] = true
	}
	verdicts := map[string]bool{}
	for i, rule := range e.System.Rules {
		explained := false
		for _, name := range rule.Left {
			explained = explained || unproduced[name.Span]
		}
		question := *e.Definition.System
		question.Cover = ncs.Path(static.Texts(rule.Left))
		key := question.Cover.String()
		if _, known := verdicts[key]; !known && !explained && asker.Context.Err() == nil {
			ctx, cancel := context.WithTimeout(asker.Context, asker.Timeout)
			result := ncs.Solve(ctx, &question, asker.MemoryLimit)
			cancel()
			verdicts[key] = result.Uncoverable()
			if result.Cause != nil {
				asker.Err = result.Cause
			}
		}
		if verdicts[key] {
			dead = append(dead, i)
		}
	}
	return dead
}
