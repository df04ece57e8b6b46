package logic

import "context"

// Evaluator is the reference semantics: the paper's definition, clause by clause. It uses no normal
// form and nothing of the order but ⊑, so that it can judge the solver and the monitor.
type Evaluator struct {
	ctx   context.Context
	steps int
	trace Trace
	flags []map[string]bool
	*valuations
	closed *register
}

// register holds the values that an attribute's closure had at a position, and remembers results.
type register struct {
	attribute string
	position  int
	results   map[stretch]*[stretchLength]result
}

// stretch names a formula's results at neighbouring positions; an entry for each would fill the heap.
type stretch struct {
	formula *Formula
	index   int
}

const stretchLength = 32

type result struct{ known, holds bool }

type cancelled struct{}

// NewEvaluator prepares to evaluate formulas on a trace.
func NewEvaluator(ctx context.Context, order *Order, trace Trace) *Evaluator {
	e := &Evaluator{ctx: ctx, trace: trace, flags: make([]map[string]bool, len(trace)), closed: &register{}}
	e.valuations = newValuations(order, trace, e.step)
	for i, position := range trace {
		if len(position.Flags) > 0 {
			e.flags[i] = make(map[string]bool, len(position.Flags))
		}
		for _, flag := range position.Flags {
			e.flags[i][flag] = true
		}
	}
	return e
}

// Satisfies reports whether a trace satisfies a closed formula. It fails only if ctx ends.
func Satisfies(ctx context.Context, order *Order, trace Trace, f *Formula) (bool, error) {
	return NewEvaluator(ctx, order, trace).HoldsAt(f, 0)
}

// HoldsAt reports whether a closed formula holds at a position, counted from 0.
func (e *Evaluator) HoldsAt(f *Formula, position int) (bool, error) {
	return e.evaluate(f, position, e.closed)
}

// HoldsUnder is HoldsAt for a formula in the scope of a freeze of attribute at position frozenAt.
func (e *Evaluator) HoldsUnder(attribute string, frozenAt int, f *Formula, position int) (bool, error) {
	return e.evaluate(f, position, &register{attribute: attribute, position: frozenAt})
}

func (e *Evaluator) evaluate(f *Formula, position int, stored *register) (holds bool, err error) {
	defer func() {
		if r := recover(); r == (cancelled{}) {
			err = e.ctx.Err()
		} else if r != nil {
			panic(r)
		}
	}()
	return e.holds(f, position, stored), nil
}

func (e *Evaluator) step() {
	if e.steps++; e.steps%4096 == 0 && e.ctx.Err() != nil {
		panic(cancelled{})
	}
}

// holds remembers the results for all but the smallest formulas; nesting would be exponential otherwise.
func (e *Evaluator) holds(f *Formula, i int, stored *register) bool {
	e.step()
	if f.Height < 4 && !f.Op.IsTemporal() {
		return e.clause(f, i, stored)
	}
	if !f.Open {
		stored = e.closed
	}
	r := stored.result(f, i)
	if !r.known {
		*r = result{known: true, holds: e.clause(f, i, stored)}
	}
	return r.holds
}

func (r *register) result(f *Formula, position int) *result {
	key := stretch{f, position / stretchLength}
	results := r.results[key]
	if results == nil {
		if r.results == nil {
			r.results = map[stretch]*[stretchLength]result{}
		}
		results = new([stretchLength]result)
		r.results[key] = results
	}
	return &results[position%stretchLength]
}

func (e *Evaluator) clause(f *Formula, i int, stored *register) bool {
	arg := func(n, j int) bool { return e.holds(f.Args[n], j, stored) }
	// first finds the first position from i on that settles an until; the end if none does.
	first := func(settles func(j int) bool) (j int, found bool) {
		for j = i; j < len(e.trace); j++ {
			if settles(j) {
				return j, true
			}
		}
		return j, false
	}
	switch f.Op {
	case OpTrue, OpFalse:
		return f.Op == OpTrue
	case OpEvent:
		return e.trace[i].Event == f.Name
	case OpFlag:
		return e.flags[i][f.Name]
	case OpCheck:
		return e.matches(stored.attribute, stored.position, f.Name, i)
	case OpFreeze:
		return e.holds(f.Args[0], i, &register{attribute: f.Name, position: i})
	case OpNot:
		return !arg(0, i)
	case OpImplies:
		return !arg(0, i) || arg(1, i)
	case OpIff:
		return arg(0, i) == arg(1, i)
	case OpAnd, OpOr:
		decisive := f.Op == OpOr
		for n := range f.Args {
			if arg(n, i) == decisive {
				return decisive
			}
		}
		return !decisive
	case OpNext:
		return i+1 < len(e.trace) && arg(0, i+1)
	case OpWeakNext:
		return i+1 == len(e.trace) || arg(0, i+1)
	case OpEventually:
		_, found := first(func(j int) bool { return arg(0, j) })
		return found
	case OpAlways:
		_, found := first(func(j int) bool { return !arg(0, j) })
		return !found
	case OpUntil:
		j, found := first(func(j int) bool { return arg(1, j) || !arg(0, j) })
		return found && arg(1, j)
	case OpWeakUntil:
		j, found := first(func(j int) bool { return arg(1, j) || !arg(0, j) })
		return !found || arg(1, j)
	case OpRelease:
		j, found := first(func(j int) bool { return !arg(1, j) || arg(0, j) })
		return !found || arg(1, j)
	}
	panic("logic: unknown operator")
}
