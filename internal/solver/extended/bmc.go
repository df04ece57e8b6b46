package extended

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// BMC is bounded model checking: it asks SAT for a whole trace of growing length. A name is a
// position, so a part is encoded once for each position of the names that it reads. Values are left
// to two theories, which a model must then pass.
func BMC(q *Question, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	u := newUnroller(q, meter)
	// A shortest model reads best, so no small length is skipped.
	const everyLength = 12
	for length := 1; length <= q.Longest; length += 1 + length/everyLength*2 {
		for len(u.positions) < length {
			u.extend()
		}
		end := u.positions[length-1].More.Not()
		for u.Solve(end) {
			if u.isConsistent() {
				return sat.Sat, u.trace()
			}
		}
		q.RuledOut = max(q.RuledOut, length)
		if !u.InCore(end) {
			return sat.Unsat, nil
		}
		u.Add(end.Not())
	}
	return sat.Unknown, nil
}

const (
	maxUnrolled = 1 << 15 // positions are int16
	maxRead     = 12      // names that one part reads: the language's limit, and room for those of bounds and freezes
)

type unroller struct {
	encode.Circuit
	*Question
	alphabet   encode.Alphabet
	equalities *encode.Equalities
	texts      []string // the constants
	arithmetic arithmetic

	positions []encode.Position
	encoded   map[placed]sat.Lit
	pending   []placeholder
	counters  map[counter]sat.Lit
	polarised map[*logic.Formula][2]*logic.Formula
}

// placed is a formula at a position, with the positions of the names that it reads.
type placed struct {
	formula *logic.Formula
	at      int16
	names   [maxRead]int16
}

// placeholder is a literal that stands for a formula at a position that is not there yet.
type placeholder struct {
	placed
	lit sat.Lit
}

func newUnroller(q *Question, meter *budget.Meter) *unroller {
	u := &unroller{Circuit: encode.NewCircuit(meter), Question: q, encoded: map[placed]sat.Lit{}}
	u.counters, u.polarised = map[counter]sat.Lit{}, map[*logic.Formula][2]*logic.Formula{}
	u.equalities, u.arithmetic = encode.NewEqualities(&u.Circuit), newArithmetic(&u.Circuit)
	logic.Visit(q.normal, func(f *logic.Formula) bool {
		switch f.Op {
		case logic.OpEvent:
			u.alphabet.Events.Number(f.Name)
		case logic.OpFlag:
			u.alphabet.Flags.Number(f.Name)
		case logic.OpText:
			for _, other := range u.texts {
				u.Add(u.equalities.Atom(encode.ConstantCell(f.Name), encode.ConstantCell(other), true))
			}
			u.texts = append(u.texts, f.Name)
		default: // it needs no variable of its own
		}
		return true
	})
	u.alphabet.FindOtherEvent(q.vocabulary)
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

func (u *unroller) extend() {
	at := len(u.positions)
	u.positions = append(u.positions, u.NewPosition(&u.alphabet))
	if at == 0 {
		u.Add(u.now(placed{formula: u.normal}))
		return
	}
	u.Add(u.positions[at].More.Not(), u.positions[at-1].More)
	if clock := u.vocabulary.Order.Clock; clock != "" {
		u.arithmetic.neverFalls(encode.Cell{Attribute: clock, At: at - 1}, encode.Cell{Attribute: clock, At: at})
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

// now returns a literal that implies a formula. For the position after the last, it is a placeholder.
func (u *unroller) now(p placed) sat.Lit {
	lit, known := u.encoded[p]
	if known {
		return lit
	}
	if int(p.at) == len(u.positions) {
		lit = u.Fresh()
		u.pending = append(u.pending, placeholder{p, lit})
	} else {
		lit = u.encode(p)
	}
	u.Meter.Spend(60)
	u.Meter.Hold(80)
	u.encoded[p] = lit
	return lit
}

func (u *unroller) encode(p placed) sat.Lit {
	f, at := p.formula, int(p.at)
	if f.Op.IsComparison() {
		return u.comparison(p)
	}
	arg := func(n int) sat.Lit { return u.now(p.part(f.Args[n], at)) }
	switch f.Op {
	case logic.OpTrue, logic.OpFalse:
		return encode.Signed(sat.True, f.Op == logic.OpFalse)
	case logic.OpEvent:
		return u.positions[at].Events[u.alphabet.Events.Number(f.Name)]
	case logic.OpFlag:
		return u.positions[at].Flags[u.alphabet.Flags.Number(f.Name)]
	case logic.OpNot:
		return arg(0).Not()
	case logic.OpBind:
		return arg(0)
	case logic.OpAnd, logic.OpOr:
		return u.junction(f, arg)
	case logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
		return u.neighbour(p, f.Args[0])
	case logic.OpEventually, logic.OpOnce:
		return u.Any(arg(0), u.neighbour(p, f))
	case logic.OpAlways, logic.OpHistorically:
		return u.All(arg(0), u.neighbour(p, f))
	case logic.OpUntil, logic.OpWeakUntil, logic.OpSince:
		return u.Any(arg(1), u.All(arg(0), u.neighbour(p, f)))
	case logic.OpRelease:
		return u.All(arg(1), u.Any(arg(0), u.neighbour(p, f)))
	default:
		panic(logic.Unexpected(f.Op))
	}
}

// junction offers the solver the parts about the present first.
func (u *unroller) junction(f *logic.Formula, arg func(int) sat.Lit) sat.Lit {
	lits := make([]sat.Lit, 0, len(f.Args))
	for _, simple := range []bool{true, false} {
		for n, part := range f.Args {
			if logic.IsSimple(part) == simple {
				lits = append(lits, arg(n))
			}
		}
	}
	return u.Combine(f.Op == logic.OpOr, lits)
}

// neighbour encodes a formula one step from an operator, in its direction.
func (u *unroller) neighbour(p placed, f *logic.Formula) sat.Lit {
	row, at := p.formula.Op.Row(), int(p.at)
	switch {
	case row.Looks == logic.Past && at == 0:
		return encode.Signed(sat.True, !row.Weak)
	case row.Looks == logic.Past:
		return u.now(p.part(f, at-1))
	case row.Weak:
		return u.Any(u.positions[at].More.Not(), u.now(p.part(f, at+1)))
	}
	return u.All(u.positions[at].More, u.now(p.part(f, at+1)))
}

func (u *unroller) isConsistent() bool {
	// Both must read the model before either adds a clause, which discards it.
	lemmas := u.arithmetic.conflicts()
	consistent := u.equalities.Consistent()
	for _, lemma := range lemmas {
		u.Add(lemma...)
	}
	return consistent && lemmas == nil
}

// trace returns nil if the numbers cannot be written as decimals.
func (u *unroller) trace() (trace logic.Trace) {
	for at := range u.positions {
		trace = append(trace, u.alphabet.Spell(u.vocabulary, u.ReadLetter(&u.positions[at])))
		if !u.Value(u.positions[at].More) {
			break
		}
	}
	write := func(c encode.Cell, value string) {
		if c.At >= 0 && c.At < len(trace) && trace[c.At].Data[c.Attribute] != "" {
			trace[c.At].Data[c.Attribute] = value
		}
	}
	u.equalities.Colour(u.texts, write)
	if !u.arithmetic.choose(u.vocabulary.Order.Clock, write) {
		return nil
	}
	return trace
}
