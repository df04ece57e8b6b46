package audit

import (
	"context"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/eventlog"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// Inspector explains any violation of one rule on request; a Report explains only the first few.
// It keeps the indexes of one case, so it is quickest case by case. It is not safe for concurrent use.
type Inspector struct {
	ctx      context.Context
	log      *eventlog.Log
	rule     *logic.Formula
	compiler monitor.Compiler

	current   int32 // the case that the rest is for
	explainer caseExplainer
}

// Scan is Check without any Failure, for a caller that has an Inspector find those that it needs.
func Scan(ctx context.Context, log *eventlog.Log, rules []*logic.Formula) ([]Report, error) {
	return check(ctx, log, rules, nil, false)
}

// NewInspector returns an inspector that works until ctx ends.
func NewInspector(ctx context.Context, log *eventlog.Log, rule *logic.Formula) *Inspector {
	return &Inspector{ctx: ctx, log: log, rule: rule, current: -1}
}

// Explain returns the violation with its Failure, unless that is too intricate to find.
func (in *Inspector) Explain(v Violation) Violation {
	if v.Case != in.current {
		in.enter(v.Case)
	}
	v.Failure = in.explainer.explain(v.Position)
	if v.Failure == nil {
		// Its budget is used up, and the next violation deserves a new one.
		in.current = -1
	}
	return v
}

func (in *Inspector) enter(index int32) {
	const long = 10_000 // events, from which an index pays for the rewriting
	table, rule, e := &in.log.Table, in.rule, &in.explainer
	if len(in.log.Cases) > 0 {
		e.positions = in.log.Cases[index].Positions
		table = table.Select(e.positions)
	}
	if table.Len() >= long {
		rule = indexable(table.Order, rule)
	}
	m, parts := in.compiler.Monitor(in.ctx, table), newAudit(rule)
	in.current, e.first, e.everywhere = index, m.Explainer(parts.first), m.Explainer(parts.everywhere)
}
