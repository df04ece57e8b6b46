// Package monitor evaluates formulas at every position of a long trace, in time linear in its length.
package monitor

import (
	"context"
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/logs"
	"github.com/fltl-lang/fltl/internal/mishap"
)

// outlook says what becomes of obligations that are open when the log ends.
type outlook int8

const (
	asWritten   outlook = 0
	optimistic  outlook = 1 // they will be met
	pessimistic outlook = -1
)

// atEnd returns the value of a temporal operator's "next" at the last position.
func (o outlook) atEnd(op logic.Op) bool {
	if o == asWritten {
		return op.Row().Weak
	}
	return o == optimistic
}

type question struct {
	digest  logic.Digest
	outlook outlook
}

// Compiler keeps what monitors learn about formulas, for logs over one order. The zero value is ready.
type Compiler struct{ automata map[question]*automaton }

// Monitor evaluates closed formulas on one log, and remembers the results.
type Monitor struct {
	*Compiler
	ctx     context.Context
	log     *logs.Table
	truths  map[question]logs.Bits
	paths   pathTable
	filled  map[string][]int32 // see valuation
	gaps    pairs
	work    int
	failure error
}

// Monitor returns a monitor for a log, which must not be empty.
func (c *Compiler) Monitor(ctx context.Context, log *logs.Table) *Monitor {
	return &Monitor{Compiler: c, ctx: ctx, log: log, truths: map[question]logs.Bits{}}
}

// Truth returns where a formula holds.
func (m *Monitor) Truth(f *logic.Formula) (logs.Bits, error) {
	truth := m.evaluate(f, asWritten)
	return truth, m.failure
}

// Possible returns where a formula holds or only awaits later events. Elsewhere the log breaches it.
func (m *Monitor) Possible(f *logic.Formula) (logs.Bits, error) {
	truth := m.evaluate(f, optimistic)
	return truth, m.failure
}

// Len returns the length of the log.
func (m *Monitor) Len() int { return m.log.Len() }

// Work returns roughly how many operators were evaluated at how many positions.
func (m *Monitor) Work() int { return m.work }

func (m *Monitor) stopped() bool {
	if m.failure == nil {
		m.failure = m.ctx.Err()
	}
	return m.failure != nil
}

func (m *Monitor) evaluate(f *logic.Formula, o outlook) logs.Bits {
	if f.Height == 0 {
		o = asWritten
	}
	truth, known := m.truths[question{f.Digest, o}]
	if !known {
		const overhead = 60
		m.work += overhead
		if truth = logs.NewBits(m.log.Len()); !m.stopped() {
			m.compute(f, o, truth)
		}
		m.truths[question{f.Digest, o}] = truth
	}
	return truth
}

func (m *Monitor) compute(f *logic.Formula, o outlook, truth logs.Bits) {
	wordwise := func(a, b logs.Bits, combine func(a, b uint64) uint64) {
		for i := range truth {
			truth[i] = combine(a[i], b[i])
		}
	}
	implies := func(a, b uint64) uint64 { return ^a | b }
	switch f.Op {
	case logic.OpFalse:
	case logic.OpTrue:
		wordwise(truth, truth, implies)
	case logic.OpFlag:
		copy(truth, m.log.Flags[f.Name])
	case logic.OpEvent:
		m.markEvent(f.Name, truth)
	case logic.OpFreeze:
		m.prepareFreeze(f, o, truth)()
		m.stopped()
	case logic.OpNot:
		wordwise(m.evaluate(f.Args[0], -o), truth, implies)
	case logic.OpImplies:
		wordwise(m.evaluate(f.Args[0], -o), m.evaluate(f.Args[1], o), implies)
	case logic.OpIff:
		wordwise(m.evaluate(f.Args[0], -o), m.evaluate(f.Args[1], o), implies)
		right, left := m.evaluate(f.Args[1], -o), m.evaluate(f.Args[0], o)
		for i := range truth {
			truth[i] &= implies(right[i], left[i])
		}
	case logic.OpAnd:
		copy(truth, m.evaluate(f.Args[0], o))
		for _, arg := range f.Args[1:] {
			wordwise(truth, m.evaluate(arg, o), func(a, b uint64) uint64 { return a & b })
		}
	case logic.OpOr:
		for _, arg := range f.Args {
			wordwise(truth, m.evaluate(arg, o), func(a, b uint64) uint64 { return a | b })
		}
	default:
		m.sweep(f.Op, m.evaluate(f.Args[0], o), m.evaluate(f.Args[len(f.Args)-1], o), o.atEnd(f.Op), truth)
	}
}

func (m *Monitor) markEvent(name string, truth logs.Bits) {
	m.work += m.log.Len() / 2
	number := int32(slices.Index(m.log.EventNames, name))
	for i, event := range m.log.Events {
		if event == number {
			truth.Set(i)
		}
	}
}

// sweep evaluates a temporal operator from the last position to the first.
func (m *Monitor) sweep(op logic.Op, left, right logs.Bits, later bool, truth logs.Bits) {
	m.work += m.log.Len()
	for i := m.log.Len() - 1; i >= 0; i-- {
		value := later
		switch op {
		case logic.OpNext, logic.OpWeakNext:
			later = right.At(i)
		case logic.OpEventually:
			value = later || right.At(i)
		case logic.OpAlways:
			value = later && right.At(i)
		case logic.OpRelease:
			value = right.At(i) && (later || left.At(i))
		default:
			value = right.At(i) || later && left.At(i)
		}
		if value {
			truth.Set(i)
		}
		if op != logic.OpNext && op != logic.OpWeakNext {
			later = value
		}
	}
}

// Prepare evaluates the outermost freezes of some formulas on several cores, which pays on a long log.
func (m *Monitor) Prepare(formulas ...*logic.Formula) {
	// Each sweep has tables of its own, so memory bounds their number.
	const longLog, mostAtOnce = 50_000, 2
	if m.log.Len() < longLog {
		return
	}
	var freezes []*logic.Formula
	logic.Visit(logic.And(formulas...), func(f *logic.Formula) bool {
		if f.Op == logic.OpFreeze {
			freezes = append(freezes, f)
		}
		return f.Op != logic.OpFreeze
	})
	for some := range slices.Chunk(freezes, mostAtOnce) {
		var sweeps mishap.Group
		results := map[question]logs.Bits{}
		var prepared []func()
		for _, f := range some {
			if key := (question{f.Digest, asWritten}); m.truths[key] == nil {
				results[key] = logs.NewBits(m.log.Len())
				prepared = append(prepared, m.prepareFreeze(f, asWritten, results[key]))
			}
		}
		for _, sweep := range prepared {
			sweeps.Go(sweep)
		}
		sweeps.Wait()
		if maps.Copy(m.truths, results); m.stopped() {
			return
		}
	}
}

// prepareFreeze returns the sweep that fills truth. That changes nothing that the monitor shares.
func (m *Monitor) prepareFreeze(f *logic.Formula, o outlook, truth logs.Bits) (sweep func()) {
	a := m.automata[question{f.Digest, o}]
	if a == nil {
		if m.automata == nil {
			m.automata = map[question]*automaton{}
		}
		a = newAutomaton(m.log.Order, f, o)
		m.automata[question{f.Digest, o}] = a
	}
	r := &run{Monitor: m, automaton: a, groups: make([]group, 1, 16)}
	r.root.unseen = r.newGroup(&r.root, 0, 0)
	for _, leaf := range a.leaves {
		r.leafTruths = append(r.leafTruths, m.evaluate(leaf.formula, leaf.outlook))
	}
	m.work += m.log.Len() * (10 + len(a.leaves))
	if a.frozen.Chain && len(a.checks) > 0 {
		tiers, stored := r.plan()
		return func() { r.overTrie(tiers, stored, truth) }
	}
	values, valueAt := r.storedValues()
	checks := r.index(values)
	return func() { r.overIndex(values, valueAt, checks, truth) }
}
