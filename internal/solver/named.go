package solver

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// unrollNamed asks SAT for a whole trace of growing length, in the wider language. A name is a
// position, so a part is encoded once for each position of the names that it reads. Values are left
// to two theories, which a model must then pass.
func unrollNamed(q *question, meter *budget.Meter) (Verdict, logic.Trace) {
	u := newNamedUnroller(q, meter)
	// A shortest model reads best, so no small length is skipped.
	const everyLength = 12
	for length := 1; length < maxUnrolled; length += 1 + length/everyLength*2 {
		for len(u.positions) < length {
			u.extend()
		}
		end := u.positions[length-1].more.Not()
		for u.Solve(end) {
			if u.isConsistent() {
				return Sat, u.trace()
			}
		}
		q.ruledOut = max(q.ruledOut, length)
		if !u.InCore(end) {
			return Unsat, nil
		}
		u.Add(end.Not())
	}
	return Unknown, nil
}

const (
	maxUnrolled = 1 << 15
	maxRead     = 12 // names that one part reads: the language's limit, and room for those of bounds and freezes
)

type namedUnroller struct {
	circuit
	*question
	alphabet   alphabet
	equalities *equalities
	texts      []string // the constants
	numbers    numbers

	positions []position
	encoded   map[placed]sat.Lit
	pending   []promise
	counters  map[counter]sat.Lit
	polarised map[*logic.Formula][2]*logic.Formula
}

// placed is a formula at a position, with the positions of the names that it reads.
type placed struct {
	formula *logic.Formula
	at      int16
	names   [maxRead]int16
}

// promise is a literal that stands for a formula at a position that is not there yet.
type promise struct {
	placed
	lit sat.Lit
}

func newNamedUnroller(q *question, meter *budget.Meter) *namedUnroller {
	u := &namedUnroller{circuit: newCircuit(meter), question: q, encoded: map[placed]sat.Lit{}}
	u.counters, u.polarised = map[counter]sat.Lit{}, map[*logic.Formula][2]*logic.Formula{}
	u.equalities, u.numbers = newEqualities(&u.circuit), newNumbers(&u.circuit)
	logic.Visit(q.normal, func(f *logic.Formula) bool {
		switch f.Op {
		case logic.OpEvent:
			u.alphabet.events.number(f.Name)
		case logic.OpFlag:
			u.alphabet.flags.number(f.Name)
		case logic.OpText:
			for _, other := range u.texts {
				u.Add(u.equalities.atom(constantCell(f.Name), constantCell(other), true))
			}
			u.texts = append(u.texts, f.Name)
		}
		return true
	})
	u.alphabet.findOtherEvent(q.vocabulary)
	return u
}

// part places an argument of a formula. A name that the formula itself gives is its position.
func (p placed) part(arg *logic.Formula, at int) placed {
	inner := placed{formula: arg, at: int16(at)}
	for n, name := range arg.Names {
		inner.names[n] = p.positionOf(name)
	}
	return inner
}

func (p placed) positionOf(name string) int16 {
	for n, read := range p.formula.Names {
		if read == name {
			return p.names[n]
		}
	}
	return p.at
}

func (u *namedUnroller) extend() {
	at := len(u.positions)
	u.positions = append(u.positions, u.newPosition(&u.alphabet))
	if at == 0 {
		u.Add(u.now(placed{formula: u.normal}))
		return
	}
	u.Add(u.positions[at].more.Not(), u.positions[at-1].more)
	if clock := u.vocabulary.Order.Clock; clock != "" {
		u.numbers.neverFalls(cell{clock, at - 1}, cell{clock, at})
	}
	due := u.pending
	u.pending = nil
	for _, p := range due {
		delete(u.encoded, p.placed)
	}
	for _, p := range due {
		u.Add(p.lit.Not(), u.now(p.placed))
	}
}

// now returns a literal that implies a formula. For the position after the last, it is a promise.
func (u *namedUnroller) now(p placed) sat.Lit {
	lit, known := u.encoded[p]
	if known {
		return lit
	}
	if int(p.at) == len(u.positions) {
		lit = u.fresh()
		u.pending = append(u.pending, promise{p, lit})
	} else {
		lit = u.encode(p)
	}
	u.meter.Spend(60)
	u.meter.Hold(80)
	u.encoded[p] = lit
	return lit
}

func (u *namedUnroller) encode(p placed) sat.Lit {
	f, at := p.formula, int(p.at)
	arg := func(n int) sat.Lit { return u.now(p.part(f.Args[n], at)) }
	switch f.Op {
	case logic.OpTrue, logic.OpFalse:
		return signed(sat.True, f.Op == logic.OpFalse)
	case logic.OpEvent:
		return u.positions[at].events[u.alphabet.events.index[f.Name]]
	case logic.OpFlag:
		return u.positions[at].flags[u.alphabet.flags.index[f.Name]]
	case logic.OpNot:
		return arg(0).Not()
	case logic.OpBind:
		return arg(0)
	case logic.OpAnd, logic.OpOr:
		return u.junction(f, arg)
	case logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
		return u.neighbour(p, f.Args[0])
	case logic.OpEventually, logic.OpOnce:
		return u.any(arg(0), u.neighbour(p, f))
	case logic.OpAlways, logic.OpHistorically:
		return u.all(arg(0), u.neighbour(p, f))
	case logic.OpUntil, logic.OpWeakUntil, logic.OpSince:
		return u.any(arg(1), u.all(arg(0), u.neighbour(p, f)))
	case logic.OpRelease:
		return u.all(arg(1), u.any(arg(0), u.neighbour(p, f)))
	}
	return u.comparison(p)
}

// junction offers the solver the parts about the present first.
func (u *namedUnroller) junction(f *logic.Formula, arg func(int) sat.Lit) sat.Lit {
	lits := make([]sat.Lit, 0, len(f.Args))
	for _, simple := range []bool{true, false} {
		for n, part := range f.Args {
			if (part.Height < 2 && !part.Op.IsTemporal()) == simple {
				lits = append(lits, arg(n))
			}
		}
	}
	return u.combine(f.Op == logic.OpOr, lits)
}

// neighbour encodes a formula one step from an operator, in its direction.
func (u *namedUnroller) neighbour(p placed, f *logic.Formula) sat.Lit {
	row, at := p.formula.Op.Row(), int(p.at)
	switch {
	case row.Looks == logic.Past && at == 0:
		return signed(sat.True, !row.Weak)
	case row.Looks == logic.Past:
		return u.now(p.part(f, at-1))
	case row.Weak:
		return u.any(u.positions[at].more.Not(), u.now(p.part(f, at+1)))
	}
	return u.all(u.positions[at].more, u.now(p.part(f, at+1)))
}

func (u *namedUnroller) isConsistent() bool {
	// Both must read the model before either adds a clause, which discards it.
	lemmas := u.numbers.conflicts()
	consistent := u.equalities.consistent()
	for _, lemma := range lemmas {
		u.Add(lemma...)
	}
	return consistent && lemmas == nil
}

// trace returns nil if the numbers cannot be written as decimals.
func (u *namedUnroller) trace() (trace logic.Trace) {
	for at := range u.positions {
		trace = append(trace, u.alphabet.position(u.vocabulary, u.readLetter(&u.positions[at])))
		if !u.Value(u.positions[at].more) {
			break
		}
	}
	write := func(c cell, value string) {
		if c.at >= 0 && c.at < len(trace) && trace[c.at].Data[c.attribute] != "" {
			trace[c.at].Data[c.attribute] = value
		}
	}
	u.equalities.colour(u.texts, write)
	if !u.numbers.choose(u.vocabulary.Order.Clock, write) {
		return nil
	}
	return trace
}
