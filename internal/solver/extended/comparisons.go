package extended

import (
	"fmt"
	"math/big"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// The comparisons of the unroller: atoms of its two theories, and counters.

func (p placed) cellOf(term *logic.Formula) encode.Cell {
	switch term.Op {
	case logic.OpText:
		return encode.ConstantCell(term.Name)
	case logic.OpField:
		return encode.Cell{Attribute: term.Name, At: int(p.positionOf(term.Names[0]))}
	case logic.OpValue:
		return encode.Cell{Attribute: term.Name, At: int(p.at)}
	default:
		panic(logic.Unexpected(term.Op))
	}
}

func (u *unroller) comparison(p placed) sat.Lit {
	f := p.formula
	if u.vocabulary.Order.ComparesText(f) {
		return u.equalities.Atom(p.cellOf(f.Args[0]), p.cellOf(f.Args[1]), !logic.WantsEqual(f.Op))
	}
	sum := u.difference(f)
	if len(sum.Terms) == 1 && (sum.Terms[0].Term.Op == logic.OpCount || sum.Terms[0].Term.Op == logic.OpDistinct) {
		if count, op, constant, ok := logic.Threshold(f); ok {
			return u.counted(p.part(count, int(p.at)), op, constant)
		}
	}
	var parts []multiple
	var definitions []sat.Lit
	for _, m := range sum.Terms {
		if !m.Term.Op.IsAggregate() {
			parts = append(parts, multiple{p.cellOf(m.Term), m.Factor})
			continue
		}
		for at := range int(p.at) + 1 {
			share, definition := u.share(p.part(m.Term, at))
			parts, definitions = append(parts, multiple{share, m.Factor}), append(definitions, definition)
		}
	}
	return u.All(append(definitions, u.arithmetic.compare(parts, f.Op, sum.Constant))...)
}

// shareMark begins the names of variables that are no attributes.
const shareMark = "\r"

// share returns a variable for what one position adds to an aggregate, and a literal that makes it so.
func (u *unroller) share(p placed) (encode.Cell, sat.Lit) {
	variable := encode.Cell{Attribute: fmt.Sprint(shareMark, p.formula.Digest, p.names), At: int(p.at)}
	alone, zero := []multiple{{variable, 1}}, new(big.Rat)
	full := u.arithmetic.compare(alone, logic.OpEqual, big.NewRat(-1, 1))
	if p.formula.Op == logic.OpSum {
		full = u.arithmetic.compare(append(alone, multiple{encode.Cell{Attribute: p.formula.Name, At: int(p.at)}, -1}), logic.OpEqual, zero)
	}
	return variable, u.Any(u.All(u.counts(p, false), u.arithmetic.compare(alone, logic.OpEqual, zero)), u.All(u.counts(p, true), full))
}

// counts says that an aggregate counts a position, or that it does not. A distinct counts a value's first.
func (u *unroller) counts(p placed, positive bool) sat.Lit {
	aggregate, at := p.formula, int(p.at)
	both, known := u.polarised[aggregate]
	if !known {
		both = [2]*logic.Formula{logic.Normal(aggregate.Args[0], true), logic.Normal(aggregate.Args[0], false)}
		u.polarised[aggregate] = both
	}
	own, opposite := both[0], both[1]
	if !positive {
		own, opposite = opposite, own
	}
	parts := []sat.Lit{u.now(p.part(own, at))}
	for earlier := 0; aggregate.Op == logic.OpDistinct && earlier < at; earlier++ {
		differ := u.differ(encode.Cell{Attribute: aggregate.Name, At: earlier}, encode.Cell{Attribute: aggregate.Name, At: at}, positive)
		parts = append(parts, u.Combine(positive, []sat.Lit{u.now(p.part(opposite, earlier)), differ}))
	}
	return u.Combine(!positive, parts)
}

func (u *unroller) differ(a, b encode.Cell, differ bool) sat.Lit {
	if u.vocabulary.Order.Type(a.Attribute) == logic.TextType {
		return u.equalities.Atom(a, b, differ)
	}
	op := logic.OpEqual
	if differ {
		op = logic.OpNotEqual
	}
	return u.arithmetic.compare([]multiple{{a, 1}, {b, -1}}, op, new(big.Rat))
}

// counter says that an aggregate counts at least so many positions up to one, or that it does not.
type counter struct {
	placed
	count   int
	reached bool
}

func (u *unroller) counted(p placed, op logic.Op, constant *big.Rat) sat.Lit {
	// Each count that is possible here is accepted or not, and the accepted ones form at most two runs.
	accepts := func(count int) bool { return op.Accepts(big.NewRat(int64(count), 1).Cmp(constant)) }
	var runs []sat.Lit
	for first, most := 0, int(p.at)+1; first <= most; first++ {
		if !accepts(first) {
			continue
		}
		last := first
		for last < most && accepts(last+1) {
			last++
		}
		runs = append(runs, u.All(u.count(counter{p, first, true}), u.count(counter{p, last + 1, false})))
		first = last
	}
	return u.Any(runs...)
}

func (u *unroller) count(c counter) sat.Lit {
	if c.count == 0 || c.count > int(c.at)+1 {
		return encode.Signed(sat.True, (c.count == 0) != c.reached)
	}
	lit, known := u.counters[c]
	if !known {
		without, with := c, c
		without.at--
		with.at, with.count = with.at-1, with.count-1
		withThis := u.Combine(!c.reached, []sat.Lit{u.counts(c.placed, c.reached), u.count(with)})
		lit = u.Combine(c.reached, []sat.Lit{u.count(without), withThis})
		u.Meter.Hold(80)
		u.Meter.Spend(40)
		u.counters[c] = lit
	}
	return lit
}

func (q *Question) difference(comparison *logic.Formula) logic.Linear {
	sum, known := q.differences[comparison]
	if !known {
		sum = logic.Difference(comparison)
		q.differences[comparison] = sum
	}
	return sum
}
