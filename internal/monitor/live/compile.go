package live

import (
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// test says whether a formula that looks at no later event holds at an event, under the machine's names.
// If it has an operator of the past, that event must be the one that its delay stands for.
type test func(at *Event) bool

// node is a part of a rule in negation normal form: a formula, or its negation.
type node struct {
	kind     nodeKind
	formula  *logic.Formula
	positive bool
	// delay is how many `Y` stand around it. It is evaluated that many events after the one that it is about.
	delay int
	args  []*node
	holds test // unless it looks ahead

	slot    int                      // of the name that it gives
	members func(at *Event) []string // of a quantifier
	since   *since
	wait    *wait
}

type nodeKind uint8

const (
	atomNode nodeKind = iota
	allNode
	anyNode
	bindNode
	everyNode
	someNode
	previousNode
	sinceNode // O, H and S
	waitNode  // every operator of the future
)

type nodeKey struct {
	digest   logic.Digest
	positive bool
	delay    int
}

// binding is what a name stands for: an event, or a member of a set.
type binding struct {
	event  *Event
	member string
}

// machine is one compiled rule, and the registers that its tests read.
type machine struct {
	*Layout
	first, everywhere *node
	triggers          []trigger
	countsAll         bool // of the outermost triggers

	// These are in the order of compiling, which puts each summary after those that it reads. Saved state goes by that order.
	histories []*history
	tallies   []*tally
	updates   []update
	waits     []*wait
	indexes   int // that the waits need
	delays    int // the longest

	nodes     map[nodeKey]*node
	sinces    map[nodeKey]*since
	amounts   map[nodeKey]amount
	slots     map[string]int
	constants []*constant

	owner *Monitor
	rule  int
	spare *trace // an empty one

	trace   *trace    // that is being worked on
	recent  []*Event  // of that, by delay; nil before its start
	names   []binding // by slot
	key     []byte    // room for one
	woken   []*cell
	changed []*overdue // by the present event
	// stepFrom is the event whose `X` is being opened. A wait right under it is told from there.
	stepFrom *Event
}

// update lets a summary take in the event at its delay.
type update struct {
	delay int
	apply func(at *Event)
}

// trigger is an outermost trigger of the rule.
type trigger struct {
	isAnywhere bool // and not just at the first event
	fires      test
}

// unsummarised is why a rule's events have to be kept: no summary serves one of its parts.
type unsummarised struct {
	part   *logic.Formula
	reason Reason
}

func (unsummarised) Error() string { return "no summary serves a part of the rule" }

// compile returns an [unsummarised] for a rule that needs its events kept.
func compile(layout *Layout, rule *logic.Formula) (m *machine, err error) {
	named, isPlain := withNames(layout.Order, rule)
	if !isPlain {
		return nil, unsummarised{rule, TooIntricate}
	}
	defer func() {
		cause := recover()
		if failure, isError := cause.(error); isError && errors.As(failure, &unsummarised{}) {
			m, err = nil, failure
		} else if cause != nil {
			panic(cause)
		}
	}()
	m = &machine{Layout: layout, nodes: map[nodeKey]*node{}, sinces: map[nodeKey]*since{}, amounts: map[nodeKey]amount{}, slots: map[string]int{}}
	// Without a freeze that has no check, a part could become a `G` of its own, and have other violations.
	first, everywhere := logic.Demands(rule)
	first, _ = withNames(layout.Order, first)
	everywhere, _ = withNames(layout.Order, everywhere)
	m.first, m.everywhere = m.node(first, true, 0), m.node(everywhere, true, 0)
	m.addTriggers(named)
	m.names = make([]binding, len(m.slots))
	return m, nil
}

// addTriggers leaves out those that only later events can show to have fired.
func (m *machine) addTriggers(rule *logic.Formula) {
	m.countsAll = true
	for _, t := range logic.Triggers(rule) {
		switch {
		case t.Outer >= 0:
		case t.Where.Ahead || monitor.FansOut(t):
			m.countsAll = false
		default:
			m.triggers = append(m.triggers, trigger{t.Anywhere, m.test(t.Where, 0)})
		}
	}
}

// withNames has a named event for each freeze. It reports whether the formula is plain enough for that, and to be compiled.
func withNames(order *logic.Order, f *logic.Formula) (named *logic.Formula, isPlain bool) {
	named, err := logic.UnfreezeAll(order, f, func(*logic.Formula) bool { return true })
	return named, err == nil && !isTooLarge(named)
}

// isTooLarge guards against parts that `let`s share exponentially often, as each use is evaluated on its own.
func isTooLarge(f *logic.Formula) bool {
	const mostParts = 50_000
	sizes := map[logic.Digest]int{}
	logic.Rewrite(f, func(g *logic.Formula, _ []*logic.Formula) *logic.Formula {
		size := 1
		for _, arg := range g.Args {
			size += sizes[arg.Digest]
		}
		if g.Op == logic.OpIff {
			size *= 2
		}
		sizes[g.Digest] = min(size, mostParts)
		return g
	})
	return sizes[f.Digest] == mostParts
}

func (m *machine) slotOf(name string) int {
	if _, known := m.slots[name]; !known {
		m.slots[name] = len(m.slots)
	}
	return m.slots[name]
}

func (m *machine) test(f *logic.Formula, delay int) test { return m.node(f, true, delay).holds }

func (m *machine) node(f *logic.Formula, positive bool, delay int) *node {
	if f.Op == logic.OpNot {
		return m.node(f.Args[0], !positive, delay)
	}
	key := nodeKey{f.Digest, positive, delay}
	if m.nodes[key] == nil {
		n := &node{formula: f, positive: positive, delay: delay}
		m.delays = max(m.delays, delay)
		m.fill(n)
		m.nodes[key] = n
	}
	return m.nodes[key]
}

// choose returns one kind for a formula, and another for its negation.
func (n *node) choose(ifPositive, ifNegative nodeKind) nodeKind {
	if n.positive {
		return ifPositive
	}
	return ifNegative
}

func (m *machine) fill(n *node) {
	f := n.formula
	looksBack := f.Op.Row().Looks == logic.Past || f.Op.IsComparison()
	switch {
	case looksBack && f.Ahead:
		panic(unsummarised{f, FutureInThePast})
	case f.Op.TakesTerms() || len(f.Args) == 0:
		n.holds = signed(m.atom(f, n.delay), n.positive)
	case f.Op == logic.OpAnd:
		m.fillJunction(n, n.choose(allNode, anyNode), f.Args...)
	case f.Op == logic.OpOr:
		m.fillJunction(n, n.choose(anyNode, allNode), f.Args...)
	case f.Op == logic.OpImplies:
		m.fillJunction(n, n.choose(anyNode, allNode), logic.Signed(f.Args[0], false), f.Args[1])
	case f.Op == logic.OpIff:
		m.fillJunction(n, n.choose(allNode, anyNode), logic.Implies(f.Args[0], f.Args[1]), logic.Implies(f.Args[1], f.Args[0]))
	case f.Op == logic.OpBind:
		m.fillBind(n)
	case f.Op.IsQuantifier():
		m.fillQuantifier(n)
	case looksBack && f.Op.IsStep():
		m.fillPrevious(n)
	case looksBack:
		n.kind, n.since = sinceNode, m.since(f, n.delay)
		n.holds = signed(n.since.holds, n.positive != n.since.negated)
	case f.Op.IsTemporal():
		n.kind, n.wait = waitNode, m.newWait(n)
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func signed(holds test, positive bool) test {
	if positive {
		return holds
	}
	return func(at *Event) bool { return !holds(at) }
}

func (m *machine) fillJunction(n *node, kind nodeKind, args ...*logic.Formula) {
	n.kind = kind
	var tests []test
	for _, arg := range args {
		part := m.node(arg, n.positive, n.delay)
		n.args, tests = append(n.args, part), append(tests, part.holds)
	}
	if n.formula.Ahead {
		return
	}
	decisive := kind == anyNode
	n.holds = func(at *Event) bool {
		for _, holds := range tests {
			if holds(at) == decisive {
				return decisive
			}
		}
		return !decisive
	}
}

func (m *machine) fillBind(n *node) {
	n.kind, n.slot = bindNode, m.slotOf(n.formula.Name)
	n.args = []*node{m.node(n.formula.Args[0], n.positive, n.delay)}
	body := n.args[0].holds
	if body == nil {
		return
	}
	n.holds = func(at *Event) bool {
		outer := m.names[n.slot]
		m.names[n.slot] = binding{event: at}
		holds := body(at)
		m.names[n.slot] = outer
		return holds
	}
}

func (m *machine) fillQuantifier(n *node) {
	f := n.formula
	n.kind, n.slot = someNode, m.slotOf(f.Name)
	if (f.Op == logic.OpEvery) == n.positive {
		n.kind = everyNode
	}
	set := m.operand(f.Args[0])
	n.members = func(at *Event) []string { return logic.Members(set.text(at)) }
	n.args = []*node{m.node(f.Args[1], n.positive, n.delay)}
	body, decisive := n.args[0].holds, n.kind == someNode
	if body == nil {
		return
	}
	n.holds = func(at *Event) bool {
		outer := m.names[n.slot]
		isDecided := slices.ContainsFunc(n.members(at), func(member string) bool {
			m.names[n.slot] = binding{member: member}
			return body(at) == decisive
		})
		m.names[n.slot] = outer
		return isDecided == decisive
	}
}

// fillPrevious evaluates the operand one event late. Its summaries then stand as they did at the event before.
func (m *machine) fillPrevious(n *node) {
	n.kind, n.args = previousNode, []*node{m.node(n.formula.Args[0], n.positive, n.delay+1)}
	body, atStart := n.args[0].holds, n.formula.Op.Row().Weak == n.positive
	n.holds = func(*Event) bool {
		if before := m.recent[n.delay+1]; before != nil {
			return body(before)
		}
		return atStart
	}
}

// isStateless reports whether a formula reads only one event and its names, so that it can be tested at an event of any age.
func isStateless(f *logic.Formula) bool {
	return !logic.Contains(f, func(g *logic.Formula) bool { return g.Op.IsTemporal() || g.Op.IsAggregate() })
}
