package freeze

import (
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// unfold encodes a term that is no check or freeze by its expansion law. Now and next encode terms
// at this position and at the one that must follow.
func unfold(c *encode.Circuit, t *term, at *encode.Position, now, next func(*term) sat.Lit) sat.Lit {
	switch t.op {
	case opTrue:
		return sat.True
	case opFalse:
		return sat.False
	case opEvent:
		return encode.Signed(at.Events[t.symbol], t.negated)
	case opFlag:
		return encode.Signed(at.Flags[t.symbol], t.negated)
	case opNext:
		return next(t.args[0])
	case opWeakNext:
		return c.Any(at.More.Not(), next(t.args[0]))
	case opUntil:
		return c.Any(now(t.args[1]), c.All(now(t.args[0]), next(t)))
	case opRelease:
		return c.All(now(t.args[1]), c.Any(now(t.args[0]), at.More.Not(), next(t)))
	case opAnd, opOr:
		return c.Combine(t.op == opOr, encodeAll(t.args, now))
	default:
		panic("a check or a freeze has no expansion law")
	}
}

func encodeAll(terms []*term, encode func(*term) sat.Lit) []sat.Lit {
	lits := make([]sat.Lit, len(terms))
	for i, t := range terms {
		lits[i] = encode(t)
	}
	return lits
}
