package logic

import "context"

// Evaluator is the reference semantics: the definitions, clause by clause. It uses no normal
// form and nothing of the order but ⊑, so that it can judge the solver and the monitor.
type Evaluator struct {
	ctx   context.Context
	steps int
	trace Trace
	flags []map[string]bool
	*valuations
	closed *register
}

// register holds the position of a freeze or of a named event, and remembers the results that depend on it.
type register struct {
	name     string // of the frozen attribute, or of the event
	named    bool
	position int
	member   string // if the name is that of a member
	outer    *register
	results  map[stretch]*[stretchLength]result
}

// Scope is the freeze, the named events and the members around a part of a formula, the innermost first.
type Scope struct {
	Name     string
	Named    bool // or else Name is a frozen attribute
	Position int
	Outer    *Scope
	Member   *Choice // if the name is that of a member; Position is then that of its set
}

// Choice is the member that an `every` or a `some` has come to.
type Choice struct {
	Set    string // the attribute
	Text   string
	Number int32 // of the text, to the monitor that chose it
}

// Find returns the innermost event of a name, or for the empty name the innermost freeze; or nil.
func (s *Scope) Find(name string) *Scope {
	for s != nil && (s.Named != (name != "") || s.Named && s.Name != name) {
		s = s.Outer
	}
	return s
}

func (e *Evaluator) registerOf(s *Scope) *register {
	if s == nil {
		return e.closed
	}
	r := &register{name: s.Name, named: s.Named, position: s.Position, outer: e.registerOf(s.Outer)}
	if s.Member != nil {
		r.member = s.Member.Text
	}
	return r
}

func (r *register) find(name string) *register {
	for !r.named || r.name != name {
		r = r.outer
	}
	return r
}

func (r *register) frozen() *register {
	for r.named {
		r = r.outer
	}
	return r
}

// neededBy drops the innermost registers that a formula does not read.
func (r *register) neededBy(f *Formula) *register {
	for r.outer != nil && (r.named && !f.Reads(r.name) || !r.named && !f.Open) {
		r = r.outer
	}
	return r
}

// stretch names a formula's results at neighbouring positions; an entry for each would fill the heap.
type stretch struct {
	formula *Formula
	index   int
}

// stretchLength positions share an entry of the map, as neighbours are asked together.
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
	return e.HoldsIn(&Scope{Name: attribute, Position: frozenAt}, f, position)
}

// HoldsIn is HoldsAt for a part of a formula.
func (e *Evaluator) HoldsIn(scope *Scope, f *Formula, position int) (bool, error) {
	return e.evaluate(f, position, e.registerOf(scope))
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
	const stepsPerLook = 4096 // at the context, which takes a lock
	e.steps++
	if e.steps%stepsPerLook == 0 && e.ctx.Err() != nil {
		panic(cancelled{})
	}
}

// holds remembers the results for all but the smallest formulas; nesting would be exponential otherwise.
func (e *Evaluator) holds(f *Formula, i int, stored *register) bool {
	e.step()
	const lowestRemembered = 4 // a lower formula is evaluated sooner than looked up
	if f.Height < lowestRemembered && !f.Op.IsTemporal() && (!f.Op.IsComparison() || f.Height <= 1) {
		return e.clause(f, i, stored)
	}
	stored = stored.neededBy(f)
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
	if f.Op.IsComparison() {
		return RelationOf(f.Op).Has(e.outcome(f, i, stored))
	}
	if f.Op.IsTest() {
		return e.passes(f, i, stored)
	}
	arg := func(n, j int) bool { return e.holds(f.Args[n], j, stored) }
	step := int(f.Op.Row().Looks)
	exists := func(j int) bool { return 0 <= j && j < len(e.trace) }
	counts := func(j int) bool { return e.within(f.Bound, min(i, j), max(i, j)) }
	// first finds the nearest position from i on, in the operator's direction, that settles it.
	first := func(settles func(j int) bool) (j int, found bool) {
		for j = i; exists(j); j += step {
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
		return e.matches(stored.frozen().name, stored.frozen().position, f.Name, i)
	case OpFreeze, OpBind:
		return e.holds(f.Args[0], i, &register{name: f.Name, named: f.Op == OpBind, position: i, outer: stored})
	case OpEvery, OpSome:
		decisive := f.Op == OpSome
		for _, member := range e.members(f.Args[0], i, stored) {
			if e.holds(f.Args[1], i, &register{name: f.Name, named: true, member: member, outer: stored}) == decisive {
				return decisive
			}
		}
		return !decisive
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
	case OpNext, OpPrevious:
		return exists(i+step) && arg(0, i+step)
	case OpWeakNext, OpWeakPrevious:
		return !exists(i+step) || arg(0, i+step)
	case OpEventually, OpOnce:
		_, found := first(func(j int) bool { return counts(j) && arg(0, j) })
		return found
	case OpAlways, OpHistorically:
		_, found := first(func(j int) bool { return counts(j) && !arg(0, j) })
		return !found
	case OpUntil, OpSince:
		j, found := first(func(j int) bool { return counts(j) && arg(1, j) || !arg(0, j) })
		return found && counts(j) && arg(1, j)
	case OpWeakUntil:
		j, found := first(func(j int) bool { return arg(1, j) || !arg(0, j) })
		return !found || arg(1, j)
	case OpRelease:
		j, found := first(func(j int) bool { return !arg(1, j) || arg(0, j) })
		return !found || arg(1, j)
	default:
		panic(Unexpected(f.Op))
	}
}
