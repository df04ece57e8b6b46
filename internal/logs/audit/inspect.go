package audit

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs/monitor"
	"github.com/fltl-lang/fltl/internal/logs/read"
)

// Inspector explains any violation of one rule on request; a Report explains only the first few.
// It keeps the indexes of one case, so it is quickest case by case. It is not safe for concurrent use.
type Inspector struct {
	ctx      context.Context
	log      *read.Log
	rule     *logic.Formula
	compiler monitor.Compiler

	current           int32 // the case that the rest is for
	positions         []int
	first, everywhere *monitor.Explainer
}

// Scan is Check without any Failure, for a caller that has an Inspector find those that it needs.
func Scan(ctx context.Context, log *read.Log, rules []*logic.Formula) ([]Report, error) {
	return check(ctx, log, rules, nil, false)
}

// NewInspector returns an inspector that works until ctx ends.
func NewInspector(ctx context.Context, log *read.Log, rule *logic.Formula) *Inspector {
	return &Inspector{ctx: ctx, log: log, rule: rule, current: -1}
}

// Explain returns the violation with its Failure, unless that is too intricate to find.
func (in *Inspector) Explain(v Violation) Violation {
	if v.Case != in.current {
		in.enter(v.Case)
	}
	local := int(v.Position)
	if in.positions != nil {
		local, _ = slices.BinarySearch(in.positions, local)
	}
	explainer := in.everywhere
	if local == 0 {
		explainer = in.first
	}
	failure, ok := explainer.Explain(local)
	if !ok {
		// Its budget is used up, and the next violation deserves a new one.
		in.current = -1
		return v
	}
	if failure.Started < 0 {
		failure.Started = local
	}
	relocate(&failure, in.positions)
	v.Failure = &failure
	return v
}

func (in *Inspector) enter(index int32) {
	table := &in.log.Table
	if len(in.log.Cases) > 0 {
		in.positions = in.log.Cases[index].Positions
		table = table.Select(in.positions)
	}
	m, parts := in.compiler.Monitor(in.ctx, table), newAudit(in.indexable(table.Len()))
	in.current, in.first, in.everywhere = index, m.Explainer(parts.first), m.Explainer(parts.everywhere)
}

// indexable names the frozen events in a long trace. A freeze is explained by reading on to the end, a name by the indexes.
func (in *Inspector) indexable(length int) *logic.Formula {
	const long = 10_000
	if length < long {
		return in.rule
	}
	named, err := logic.UnfreezeAll(in.log.Order, in.rule, func(*logic.Formula) bool { return true })
	if err != nil {
		return in.rule
	}
	return named
}
