// Package monitor evaluates formulas at every position of a long trace, in time about linear in its length.
package monitor

import (
	"context"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/fltl-lang/fltl/internal/bug"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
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
	if o == asWritten || op.Row().Looks == logic.Past {
		return op.Row().Weak
	}
	return o == optimistic
}

type question struct {
	digest  logic.Digest
	outlook outlook
}

// ask drops an outlook that cannot matter.
func ask(f *logic.Formula, o outlook) question {
	if !f.Ahead {
		o = asWritten
	}
	return question{f.Digest, o}
}

// Compiler keeps what monitors learn about formulas, for logs over one order. The zero value is ready.
// Only one of its monitors may be at work at a time.
type Compiler struct {
	// OnSlow, if set, hears once of a part of a formula that no index serves, when that becomes costly.
	OnSlow func(part *logic.Formula)

	slow     sync.Once
	automata memo[question, *automaton]
	roots    memo[logic.Digest, root]
	cubes    memo[logic.Digest, []cube]
	tallies  memo[logic.Digest, []signedCube]

	triggerPaths memo[logic.Digest, root]
	deadlines    memo[logic.Digest, *logic.Formula]
}

// Monitor evaluates closed formulas on one log, and remembers the results. It is safe for concurrent use.
type Monitor struct {
	*Compiler
	ctx     context.Context
	log     *tabular.Table
	work    atomic.Int64
	failure atomic.Pointer[error]

	truths     memo[question, tabular.Bits]
	numberings memo[string, *numbering]
	vectors    memo[string, *values]
	lists      memo[listsKey, *lists]
	firings    memo[logic.Digest, firings]

	frequencies memo[string, []int32]

	tables sync.Mutex // guards the rest
	paths  pathTable
	filled map[string][]int32 // see filledColumn
	gaps   pairs
}

// Monitor returns a monitor for a log, which must not be empty.
func (c *Compiler) Monitor(ctx context.Context, log *tabular.Table) *Monitor {
	return &Monitor{Compiler: c, ctx: ctx, log: log}
}

// Truth returns where a formula holds.
func (m *Monitor) Truth(f *logic.Formula) (tabular.Bits, error) {
	truth := m.evaluate(f, asWritten)
	return truth, m.err()
}

// Possible returns where a formula holds or only awaits later events. Elsewhere the log breaches it.
func (m *Monitor) Possible(f *logic.Formula) (tabular.Bits, error) {
	truth := m.evaluate(f, optimistic)
	return truth, m.err()
}

// Len returns the length of the log.
func (m *Monitor) Len() int { return m.log.Len() }

// What things cost, in evaluations of one plain operator at one position.
const workPerFormula, workPerLookup, workPerStep = 60, 10, 20

// Work returns roughly how many operators were evaluated at how many positions.
func (m *Monitor) Work() int { return int(m.work.Load()) }

func (m *Monitor) fail(err error) { m.failure.CompareAndSwap(nil, &err) }

func (m *Monitor) err() error {
	if failure := m.failure.Load(); failure != nil {
		return *failure
	}
	return nil
}

func (m *Monitor) stopped() bool {
	if err := m.ctx.Err(); err != nil {
		m.fail(err)
	}
	return m.err() != nil
}

func (m *Monitor) evaluate(f *logic.Formula, o outlook) tabular.Bits {
	key := ask(f, o)
	return m.truths.get(key, func() tabular.Bits {
		m.work.Add(workPerFormula)
		truth := tabular.NewBits(m.log.Len())
		if !m.stopped() {
			m.compute(f, key.outlook, truth)
		}
		return truth
	})
}

// isPointwise reports whether the outermost operator of a closed formula needs the indexes.
func (m *Monitor) isPointwise(f *logic.Formula) bool {
	if f.Op == logic.OpFreeze {
		return !suitsAutomaton(m.log.Order, f)
	}
	return f.Op.GivesName() || f.Op.TakesTerms() || f.Bound != nil || m.deadlineOf(f) != logic.True
}

func (m *Monitor) compute(f *logic.Formula, o outlook, truth tabular.Bits) {
	if m.isPointwise(f) {
		m.pointwise(f, o, truth)
		return
	}
	wordwise := func(a, b tabular.Bits, combine func(a, b uint64) uint64) {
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
	default: // the sweep rejects what is not temporal
		m.sweep(f.Op, m.evaluate(f.Args[0], o), m.evaluate(f.Args[len(f.Args)-1], o), o.atEnd(f.Op), truth)
	}
}

func (m *Monitor) markEvent(name string, truth tabular.Bits) {
	m.work.Add(int64(m.log.Len() / 2))
	number := int32(slices.Index(m.log.EventNames, name))
	for i, event := range m.log.Events {
		truth[i>>6] |= uint64(bit(event == number)) << (i & 63)
	}
}

// sweep evaluates a temporal operator from the end that it looks towards. Beyond is its value one position further.
func (m *Monitor) sweep(op logic.Op, left, right tabular.Bits, beyond bool, truth tabular.Bits) {
	length, step, isStep := m.log.Len(), int(op.Row().Looks), op.IsStep()
	m.work.Add(int64(length))
	for i := max(0, step*(length-1)); 0 <= i && i < length; i -= step {
		value := beyond
		switch op {
		case logic.OpEventually, logic.OpOnce:
			value = beyond || right.At(i)
		case logic.OpAlways, logic.OpHistorically:
			value = beyond && right.At(i)
		case logic.OpRelease:
			value = right.At(i) && (beyond || left.At(i))
		case logic.OpUntil, logic.OpWeakUntil, logic.OpSince:
			value = right.At(i) || beyond && left.At(i)
		case logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
		default:
			panic(logic.Unexpected(op))
		}
		if value {
			truth.Set(i)
		}
		beyond = value
		if isStep {
			beyond = right.At(i)
		}
	}
}

// Prepare evaluates the costly outermost parts of some formulas on several cores, which pays on a long log.
func (m *Monitor) Prepare(formulas ...*logic.Formula) {
	var costly []*logic.Formula
	logic.Visit(logic.And(formulas...), func(f *logic.Formula) bool {
		isCostly := f.Op == logic.OpFreeze || m.isPointwise(f)
		if isCostly {
			costly = append(costly, f)
		}
		return !isCostly
	})
	m.InParallel(len(costly), func(n int) { m.evaluate(costly[n], asWritten) })
}

// InParallel does so many jobs, several at a time if the log is long.
func (m *Monitor) InParallel(jobs int, do func(job int)) {
	// Each job has tables of its own, so memory bounds their number.
	const longLog, mostAtOnce = 50_000, 4
	var next atomic.Int64
	work := func() {
		for job := int(next.Add(1) - 1); job < jobs; job = int(next.Add(1) - 1) {
			do(job)
		}
	}
	if m.log.Len() < longLog {
		work()
		return
	}
	var workers bug.Group
	for range min(mostAtOnce, runtime.GOMAXPROCS(0)) {
		workers.Go(work)
	}
	workers.Wait()
}

// prepareFreeze returns the sweep that fills truth. That changes nothing that the monitor shares.
func (m *Monitor) prepareFreeze(f *logic.Formula, o outlook, truth tabular.Bits) (sweep func()) {
	a := m.automata.get(question{f.Digest, o}, func() *automaton { return newAutomaton(m.log.Order, f, o) })
	r := &freezeSweep{Monitor: m, automaton: a, groups: make([]group, 1, 16)}
	r.root.unseen = r.newGroup(&r.root, 0, 0)
	for _, leaf := range a.leaves {
		r.leafTruths = append(r.leafTruths, m.evaluate(leaf.formula, leaf.outlook))
	}
	m.work.Add(int64(m.log.Len() * (workPerLookup + len(a.leaves))))
	m.tables.Lock()
	defer m.tables.Unlock()
	if a.frozen.Chain && len(a.checks) > 0 {
		tiers, stored := r.plan()
		return func() { r.overTrie(tiers, stored, truth) }
	}
	values, valueAt := r.storedValues()
	checks := r.index(values)
	return func() { r.overIndex(values, valueAt, checks, truth) }
}
