package reduce

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// A suffix of a trace guarantees some subformulas. All that an earlier position needs to know is, for
// each temporal operator, what holds one position later: a vector, with a byte for each.

// guarantees evaluates a formula over a chain at one position, from the vectors of the next.
type guarantees struct {
	order        *logic.Order
	formula      *logic.Formula
	closed, open []*logic.Formula // the temporal operators, which index the vectors
	shared       []*logic.Formula // the closed parts that open ones read
	index        map[logic.Digest]int
	sharedIndex  map[logic.Digest]int
	invariants   []*logic.Formula
	letters      []letter
	size         int
}

type letter struct {
	event string
	flags []string
}

func newGuarantees(vocabulary *logic.Vocabulary, f *logic.Formula, mostLetters int) (*guarantees, bool) {
	g := &guarantees{order: vocabulary.Order, formula: f, index: map[logic.Digest]int{}, sharedIndex: map[logic.Digest]int{}}
	var flags []string
	mentioned := map[string]bool{}
	logic.Visit(f, func(part *logic.Formula) bool {
		g.size++
		switch {
		case part.Op == logic.OpFlag:
			flags = append(flags, part.Name)
		case part.Op == logic.OpEvent:
			mentioned[part.Name] = true
		case part.Op.IsTemporal() && part.Open:
			g.index[part.Digest], g.open = len(g.open), append(g.open, part)
		case part.Op.IsTemporal():
			g.index[part.Digest], g.closed = len(g.closed), append(g.closed, part)
		default: // it needs no entry of its own
		}
		for _, arg := range part.Args {
			if _, known := g.sharedIndex[arg.Digest]; part.Open && !arg.Open && !known {
				g.sharedIndex[arg.Digest], g.shared = len(g.shared), append(g.shared, arg)
			}
		}
		return true
	})
	g.invariants = slices.DeleteFunc(logic.Conjuncts(f), func(part *logic.Formula) bool { return part.Op != logic.OpAlways })
	other := slices.IndexFunc(vocabulary.Events, func(event string) bool { return !mentioned[event] })
	for i, event := range vocabulary.Events {
		if mentioned[event] || i == other {
			g.letters = append(g.letters, letter{event: event})
		}
	}
	for _, flag := range flags {
		if 2*len(g.letters) > mostLetters {
			return nil, false
		}
		for _, l := range g.letters {
			g.letters = append(g.letters, letter{l.event, append(slices.Clip(l.flags), flag)})
		}
	}
	return g, true
}

// atEnd is the vector of the empty suffix.
func atEnd(operators []*logic.Formula) string {
	return vector(operators, func(f *logic.Formula) bool {
		return f.Op != logic.OpNext && f.Op != logic.OpEventually && f.Op != logic.OpUntil
	})
}

func vector(formulas []*logic.Formula, value func(*logic.Formula) bool) string {
	bytes := make([]byte, len(formulas))
	for i, f := range formulas {
		if value(f) {
			bytes[i] = 1
		}
	}
	return string(bytes)
}

// moment is one position, under a stored path that agrees with the current one down to some depth.
type moment struct {
	*guarantees
	letter
	closedLater, openLater string
	sharedNow              string // if set, it stands in for the letter and closedLater
	agrees                 int
	known                  map[logic.Digest]bool
}

func (m *moment) holds(f *logic.Formula) bool {
	if !f.Open && m.sharedNow != "" {
		return m.sharedNow[m.sharedIndex[f.Digest]] == 1
	}
	value, known := m.known[f.Digest]
	if !known {
		value = m.evaluate(f)
		m.known[f.Digest] = value
	}
	return value
}

func (m *moment) evaluate(f *logic.Formula) bool {
	later := func() bool {
		if f.Open {
			return m.openLater[m.index[f.Digest]] == 1
		}
		return m.closedLater[m.index[f.Digest]] == 1
	}
	switch f.Op {
	case logic.OpTrue, logic.OpFalse:
		return f.Op == logic.OpTrue
	case logic.OpEvent:
		return m.event == f.Name
	case logic.OpFlag:
		return slices.Contains(m.flags, f.Name)
	case logic.OpCheck:
		return m.order.Level(f.Name).Depth <= m.agrees
	case logic.OpFreeze:
		return m.holds(f.Args[0])
	case logic.OpNot:
		return !m.holds(f.Args[0])
	case logic.OpAnd:
		return !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return !m.holds(arg) })
	case logic.OpOr:
		return slices.ContainsFunc(f.Args, m.holds)
	case logic.OpImplies:
		return !m.holds(f.Args[0]) || m.holds(f.Args[1])
	case logic.OpIff:
		return m.holds(f.Args[0]) == m.holds(f.Args[1])
	case logic.OpNext, logic.OpWeakNext:
		return later()
	case logic.OpEventually:
		return later() || m.holds(f.Args[0])
	case logic.OpAlways:
		return later() && m.holds(f.Args[0])
	case logic.OpRelease:
		return m.holds(f.Args[1]) && (later() || m.holds(f.Args[0]))
	case logic.OpUntil, logic.OpWeakUntil:
		return m.holds(f.Args[1]) || later() && m.holds(f.Args[0])
	default:
		panic(logic.Unexpected(f.Op))
	}
}

// handOn is the entry of a temporal operator in the vector for the position before.
func (m *moment) handOn(f *logic.Formula) bool {
	if f.Op == logic.OpNext || f.Op == logic.OpWeakNext {
		return m.holds(f.Args[0])
	}
	return m.holds(f)
}

// outcome is what a position does to the closed parts.
type outcome struct {
	closed, shared string
	accepts        bool
}

// prepend tries every letter before a suffix; own is the vector of the new position's path.
func (g *guarantees) prepend(closed, own string) (outcomes []outcome) {
	known := map[logic.Digest]bool{}
	for _, l := range g.letters {
		clear(known)
		m := moment{guarantees: g, letter: l, closedLater: closed, openLater: own, agrees: len(g.order.Levels), known: known}
		// A conjunct G that fails on a suffix fails on the whole trace.
		if slices.ContainsFunc(g.invariants, func(f *logic.Formula) bool { return !m.holds(f) }) {
			continue
		}
		next := outcome{accepts: true}
		if !m.holds(g.formula) {
			next = outcome{vector(g.closed, m.handOn), vector(g.shared, m.holds), false}
		}
		if !slices.Contains(outcomes, next) {
			outcomes = append(outcomes, next)
		}
	}
	return outcomes
}

// update returns a stored path's vector one position earlier.
func (g *guarantees) update(open, shared string, agrees int) string {
	m := moment{guarantees: g, openLater: open, sharedNow: shared, agrees: agrees, known: map[logic.Digest]bool{}}
	return vector(g.open, m.handOn)
}
