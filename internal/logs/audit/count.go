package audit

import (
	"context"
	"sync"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// Count is a report in numbers. Only the outermost triggers count as firing.
type Count struct {
	Violations int
	HasTrigger bool
	Fired      int
	AtLeast    bool // counting all firings would take too long
}

// Count sums the report up.
func (r Report) Count() Count {
	count := Count{Violations: len(r.Violations), HasTrigger: len(r.Triggers) > 0}
	for _, firing := range r.Triggers {
		if firing.Outer < 0 {
			count.Fired, count.AtLeast = count.Fired+firing.Count, count.AtLeast || firing.AtLeast
		}
	}
	return count
}

// Counter counts for one inline trace on request, and remembers the results. It is safe for concurrent use.
type Counter struct {
	table func() *tabular.Table

	mu     sync.Mutex
	counts map[logic.Digest]*Count
}

// NewCounter does no work yet.
func NewCounter(order *logic.Order, trace logic.Trace) *Counter {
	return &Counter{table: sync.OnceValue(func() *tabular.Table { return tabular.FromTrace(order, trace) })}
}

// Count returns nil for a rule that turns out to be costly.
func (c *Counter) Count(rule *logic.Formula) *Count {
	c.mu.Lock()
	defer c.mu.Unlock()
	if count, known := c.counts[rule.Digest]; known {
		return count
	}
	if c.counts == nil {
		c.counts = map[logic.Digest]*Count{}
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	compiler, a := &monitor.Compiler{OnSlow: func(*logic.Formula) { cancel() }}, newAudit(rule)
	c.counts[rule.Digest] = nil
	if a.scan(compiler.Monitor(ctx, c.table()), 0, nil) == nil {
		c.counts[rule.Digest] = new(a.Count())
	}
	return c.counts[rule.Digest]
}
