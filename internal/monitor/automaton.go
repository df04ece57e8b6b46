package monitor

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// automaton reads a log backwards for the body of one freeze and one stored value. Its state is the
// truth of the body's temporal operators one position later. It is built as far as logs need it.
type automaton struct {
	frozen *logic.Level
	leaves []leaf         // the closed parts of the body
	checks []*logic.Level // those that can match; their symbols follow the leaves'

	gates  []gate // each after its inputs
	delays []delay
	output int

	states   []string // a byte a delay; state 0 is the one past the end
	stateIDs map[string]int32
	inputs   []input // sets of true symbols; input 0 is empty
	values   []byte
}

type leaf struct {
	formula *logic.Formula
	outlook outlook
}

type gateKind uint8

const (
	andGate gateKind = iota
	orGate
	notGate
	leafGate
	checkGate
	delayGate
)

type gate struct {
	kind   gateKind
	index  int // of the leaf, check or delay
	inputs []int
}

// delay is the value that a gate has one position later.
type delay struct {
	source int
	atEnd  bool
}

type input struct {
	parent, symbol int32
	with           []int32 // by symbol: this set and that symbol, or 0
	moves          []int32 // by state: the next state and the output, plus one; or 0
}

func newAutomaton(order *logic.Order, freeze *logic.Formula, o outlook) *automaton {
	a := &automaton{frozen: order.Level(freeze.Name), stateIDs: map[string]int32{}, inputs: make([]input, 1)}
	b := builder{a, order, map[question]int{}}
	a.output = b.build(freeze.Args[0], o)
	a.values = make([]byte, len(a.gates))
	end := make([]byte, len(a.delays))
	for i, d := range a.delays {
		end[i] = bit(d.atEnd)
	}
	a.state(end)
	return a
}

type builder struct {
	*automaton
	order *logic.Order
	built map[question]int
}

func (b builder) build(f *logic.Formula, o outlook) int {
	if f.Height == 0 {
		o = asWritten
	}
	index, known := b.built[question{f.Digest, o}]
	if !known {
		index = b.translate(f, o)
		b.built[question{f.Digest, o}] = index
	}
	return index
}

func (b builder) translate(f *logic.Formula, o outlook) int {
	implies := func(from, to *logic.Formula) int {
		return b.add(orGate, 0, b.add(notGate, 0, b.build(from, -o)), b.build(to, o))
	}
	switch {
	case !f.Open:
		b.leaves = append(b.leaves, leaf{f, o})
		return b.add(leafGate, len(b.leaves)-1)
	case f.Op == logic.OpCheck:
		level := b.order.Level(f.Name)
		if len(b.order.Targets(b.frozen, level)) == 0 {
			return b.add(orGate, 0)
		}
		b.checks = append(b.checks, level)
		return b.add(checkGate, len(b.checks)-1)
	case f.Op == logic.OpNot:
		return b.add(notGate, 0, b.build(f.Args[0], -o))
	case f.Op == logic.OpImplies:
		return implies(f.Args[0], f.Args[1])
	case f.Op == logic.OpIff:
		return b.add(andGate, 0, implies(f.Args[0], f.Args[1]), implies(f.Args[1], f.Args[0]))
	default: // it is made from its parts, below
	}
	args := make([]int, len(f.Args))
	for i, arg := range f.Args {
		args[i] = b.build(arg, o)
	}
	switch f.Op {
	case logic.OpAnd:
		return b.add(andGate, 0, args...)
	case logic.OpOr:
		return b.add(orGate, 0, args...)
	default: // this rejects what is not temporal
		return b.temporal(f.Op, args[0], args[len(args)-1], o)
	}
}

func (b builder) temporal(op logic.Op, left, right int, o outlook) int {
	index := len(b.delays)
	b.delays = append(b.delays, delay{right, o.atEnd(op)})
	value := b.add(delayGate, index)
	switch op {
	case logic.OpNext, logic.OpWeakNext:
		return value
	case logic.OpEventually:
		value = b.add(orGate, 0, right, value)
	case logic.OpAlways:
		value = b.add(andGate, 0, right, value)
	case logic.OpRelease:
		value = b.add(andGate, 0, right, b.add(orGate, 0, left, value))
	case logic.OpUntil, logic.OpWeakUntil:
		value = b.add(orGate, 0, right, b.add(andGate, 0, left, value))
	default:
		panic(logic.Unexpected(op))
	}
	b.delays[index].source = value
	return value
}

func (b builder) add(kind gateKind, index int, inputs ...int) int {
	b.gates = append(b.gates, gate{kind, index, inputs})
	return len(b.gates) - 1
}

func (a *automaton) state(delayed []byte) int32 {
	id, known := a.stateIDs[string(delayed)]
	if !known {
		id, a.states = int32(len(a.states)), append(a.states, string(delayed))
		a.stateIDs[a.states[id]] = id
	}
	return id
}

// with returns the input that also has symbol.
func (a *automaton) with(from int32, symbol int) int32 {
	if known := a.inputs[from].with; known != nil && known[symbol] != 0 {
		return known[symbol]
	}
	if a.inputs[from].with == nil {
		a.inputs[from].with = make([]int32, len(a.leaves)+len(a.checks))
	}
	a.inputs[from].with[symbol] = int32(len(a.inputs))
	a.inputs = append(a.inputs, input{parent: from, symbol: int32(symbol)})
	return int32(len(a.inputs) - 1)
}

// mostTableEntries come to some tens of MiB.
const mostTableEntries = 1 << 22

// forgetIfLarge bounds the tables, which many independent flags would fill with inputs seen once.
func (a *automaton) forgetIfLarge() (forgot bool) {
	forgot = len(a.inputs)*(len(a.leaves)+len(a.checks)+len(a.states)) > mostTableEntries
	if forgot {
		a.inputs = make([]input, 1)
	}
	return forgot
}

// move reads one position, and returns the new state and whether the body holds there.
func (a *automaton) move(state, in int32) (int32, bool) {
	moves := a.inputs[in].moves
	if int(state) >= len(moves) || moves[state] == 0 {
		moves = a.learn(state, in)
	}
	return (moves[state] - 1) >> 1, moves[state]&1 == 0
}

func (a *automaton) learn(state, in int32) []int32 {
	symbols := make([]byte, len(a.leaves)+len(a.checks))
	for at := in; at != 0; at = a.inputs[at].parent {
		symbols[a.inputs[at].symbol] = 1
	}
	is := func(value byte) func(int) bool { return func(gate int) bool { return a.values[gate] == value } }
	for i, g := range a.gates {
		switch g.kind {
		case andGate:
			a.values[i] = bit(!slices.ContainsFunc(g.inputs, is(0)))
		case orGate:
			a.values[i] = bit(slices.ContainsFunc(g.inputs, is(1)))
		case notGate:
			a.values[i] = 1 - a.values[g.inputs[0]]
		case leafGate:
			a.values[i] = symbols[g.index]
		case checkGate:
			a.values[i] = symbols[len(a.leaves)+g.index]
		case delayGate:
			a.values[i] = a.states[state][g.index]
		}
	}
	delayed := make([]byte, len(a.delays))
	for i, d := range a.delays {
		delayed[i] = a.values[d.source]
	}
	moves := a.inputs[in].moves
	moves = append(moves, make([]int32, max(0, int(state)+1-len(moves)))...)
	moves[state] = a.state(delayed)<<1 + int32(a.values[a.output]) + 1
	a.inputs[in].moves = moves
	return moves
}

func bit(value bool) byte {
	if value {
		return 1
	}
	return 0
}
