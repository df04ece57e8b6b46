package monitor

import (
	"math/bits"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// What reads a named event, a value or the clock is evaluated position by position. Each temporal
// operator asks an index for the nearest position that settles it, so the cost of one position does
// not grow with the log.

// test says whether a formula holds at a position, given where its names are.
type test func(i int) bool

// evaluation holds the names of one closed formula while it is evaluated. It is for one goroutine.
type evaluation struct {
	*Monitor
	names    map[string]*int
	bindings int // counts the changes to names
	tests    map[question]test
	finders  map[question]*finder
	lookups  []lookup
	steps    int
	polled   int // the steps when the context was last asked
	halted   bool
}

func (m *Monitor) newEvaluation() *evaluation {
	return &evaluation{Monitor: m, names: map[string]*int{}, tests: map[question]test{}, finders: map[question]*finder{}}
}

// step counts work on a part of a formula, and reports whether to go on.
func (e *evaluation) step(part *logic.Formula) bool {
	const stepsPerPoll = 1 << 16
	// With an index, an event takes a few steps. Far more, and for long enough to notice, is a slow rule.
	const slowSteps, slowStepsPerEvent = 3_000_000, 50
	e.steps++
	if e.steps-e.polled >= stepsPerPoll {
		e.polled = e.steps
		if e.steps > slowSteps+slowStepsPerEvent*e.log.Len() && e.OnSlow != nil {
			e.slow.Do(func() { e.OnSlow(part) })
		}
		e.halted = e.stopped()
	}
	return !e.halted
}

func (e *evaluation) positionOf(name string) *int {
	if e.names[name] == nil {
		e.names[name] = new(int)
	}
	return e.names[name]
}

// pointwise fills in the truth of a closed formula. It asks only where the formula's closed part leaves it open.
func (m *Monitor) pointwise(f *logic.Formula, o outlook, truth tabular.Bits) {
	e := m.newEvaluation()
	plan := m.roots.get(f.Digest, func() root { return newRoot(m.log.Order, f) })
	if plan.err != nil {
		m.fail(plan.err)
		return
	}
	holds, guardOutlook := e.compile(plan.formula, o), o
	if plan.otherwise {
		guardOutlook = -o
	}
	guard := m.evaluate(plan.guard, guardOutlook)
	for w, word := range guard {
		// The last word may have bits beyond the log.
		for n := 0; w+wordsAhead+1 < len(guard) && n < len(e.lookups); n++ {
			e.lookups[n].prefetch(guard, w)
		}
		if plan.otherwise {
			truth[w] = ^word
		}
		for ; word != 0; word &= word - 1 {
			i := w<<6 + bits.TrailingZeros64(word)
			if i < m.log.Len() && e.step(f) && holds(i) {
				truth.Set(i)
			}
		}
	}
	m.work.Add(int64(workPerStep * e.steps))
}

// root is a closed formula, and a guard outside which it has a known value.
type root struct {
	formula, guard *logic.Formula
	otherwise      bool
	err            error
}

func newRoot(order *logic.Order, f *logic.Formula) root {
	r := root{guard: logic.True}
	r.formula, r.err = logic.UnfreezeAll(order, f, func(freeze *logic.Formula) bool { return !suitsAutomaton(order, freeze) })
	body := r.formula
	for body.Op == logic.OpBind {
		body = body.Args[0]
	}
	r.otherwise = body.Op == logic.OpImplies
	if r.otherwise {
		body = body.Args[0]
	}
	if r.otherwise || body.Op == logic.OpAnd {
		r.guard = logic.And(slices.DeleteFunc(logic.Conjuncts(body), func(g *logic.Formula) bool { return !g.IsClosed() })...)
	}
	return r
}

// suitsAutomaton reports whether only the paper's operators lie between a freeze and its checks.
func suitsAutomaton(order *logic.Order, freeze *logic.Formula) bool {
	suits := len(freeze.Names) == 0 && order.ChecksText(freeze)
	logic.Visit(freeze.Args[0], func(g *logic.Formula) bool {
		suits = suits && (!g.Open || !logic.IsExtension(g.Op) && g.Bound == nil && FindDeadline(order, g) == logic.True)
		return suits && g.Open && g.Wide
	})
	return suits
}

// lowestShared is the height from which asking a part again may take exponential time. A lower one is not worth remembering.
const lowestShared = 8

// test returns that of a part without free checks.
func (e *evaluation) test(f *logic.Formula, o outlook) test {
	key := ask(f, o)
	switch {
	case e.tests[key] != nil:
	case f.IsClosed():
		e.tests[key] = e.evaluate(f, o).At
	case f.Height < lowestShared:
		e.tests[key] = e.compile(f, o)
	default:
		e.tests[key] = e.memoised(f, e.compile(f, o))
	}
	return e.tests[key]
}

// memoised keeps the last answer, as a part that `let`s share would be asked exponentially often.
func (e *evaluation) memoised(f *logic.Formula, holds test) test {
	position, bindings, answer := -1, 0, false
	return func(i int) bool {
		if i != position || bindings != e.bindings {
			answer = e.step(f) && holds(i)
			position, bindings = i, e.bindings
		}
		return answer
	}
}

func (e *evaluation) compile(f *logic.Formula, o outlook) test {
	switch {
	case f.Op.IsComparison():
		return e.comparison(f, o)
	case f.Op.IsTest():
		return e.valueTest(f)
	case f.Op.IsQuantifier():
		return e.quantifier(f, o)
	case f.Op.IsStep():
		return e.neighbour(f, o)
	case f.Op.IsTemporal():
		return e.newUntil(f, o).holds
	}
	switch f.Op {
	case logic.OpBind:
		return e.binding(f.Name, e.test(f.Args[0], o))
	case logic.OpNot:
		holds := e.test(f.Args[0], -o)
		return func(i int) bool { return !holds(i) }
	case logic.OpImplies:
		condition, consequence := e.test(f.Args[0], -o), e.test(f.Args[1], o)
		return func(i int) bool { return !condition(i) || consequence(i) }
	case logic.OpIff:
		return e.test(bothWays(f), o)
	case logic.OpAnd, logic.OpOr:
		return e.junction(f, o)
	default: // it reads no name, so it is evaluated for the whole log
		return e.evaluate(f, o).At
	}
}

func bothWays(iff *logic.Formula) *logic.Formula {
	return logic.And(logic.Implies(iff.Args[0], iff.Args[1]), logic.Implies(iff.Args[1], iff.Args[0]))
}

func (e *evaluation) binding(name string, body test) test {
	position := e.positionOf(name)
	return func(i int) bool {
		outer := *position
		*position = i
		e.bindings++
		holds := body(i)
		*position = outer
		e.bindings++
		return holds
	}
}

func (e *evaluation) junction(f *logic.Formula, o outlook) test {
	decisive := f.Op == logic.OpOr
	tests := make([]test, len(f.Args))
	for n, arg := range f.Args {
		tests[n] = e.test(arg, o)
	}
	return func(i int) bool {
		for _, holds := range tests {
			if holds(i) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (e *evaluation) neighbour(f *logic.Formula, o outlook) test {
	holds, step, atEnd, length := e.test(f.Args[0], o), int(f.Op.Row().Looks), o.atEnd(f.Op), e.log.Len()
	return func(i int) bool {
		if i+step < 0 || i+step == length {
			return atEnd
		}
		return holds(i + step)
	}
}
