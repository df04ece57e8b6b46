package solver

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// circuit encodes terms as gates. A true gate implies its meaning but not conversely, which is all
// that negation normal form needs.
type circuit struct {
	*sat.Solver
	meter  *budget.Meter
	gates  []gate // by variable
	inputs []sat.Lit
}

type gate struct {
	first, count int32 // of its inputs
	any          bool
	obliges      bool  // some obligation for the next position is among its inputs, however deep
	obligation   int32 // if it is one: its number, from 1
	visited      int32
}

func newCircuit(meter *budget.Meter) circuit {
	return circuit{Solver: sat.New(meter), meter: meter, gates: make([]gate, 1)}
}

func (c *circuit) fresh() sat.Lit {
	c.gates = budget.Append(c.meter, c.gates, gate{})
	return c.NewLit()
}

func (c *circuit) all(inputs ...sat.Lit) sat.Lit { return c.combine(false, inputs) }
func (c *circuit) any(inputs ...sat.Lit) sat.Lit { return c.combine(true, inputs) }

func (c *circuit) combine(disjunction bool, inputs []sat.Lit) sat.Lit {
	neutral := sat.True
	if disjunction {
		neutral = sat.False
	}
	// The slot before the inputs lets them be added as one clause, with the output.
	start := len(c.inputs)
	c.inputs = append(c.inputs, neutral)
	obliges := false
	for _, input := range inputs {
		if input == neutral.Not() {
			c.inputs = c.inputs[:start]
			return input
		}
		if input != neutral {
			c.inputs = append(c.inputs, input)
			obliges = obliges || c.gates[input.Var()].obliges
		}
	}
	clause := c.inputs[start:]
	if len(clause) <= 2 {
		c.inputs = c.inputs[:start]
		return clause[len(clause)-1]
	}
	output := c.fresh()
	c.gates[output.Var()] = gate{first: int32(start + 1), count: int32(len(clause) - 1), any: disjunction, obliges: obliges}
	if clause[0] = output.Not(); disjunction {
		c.Add(clause...)
		return output
	}
	for _, input := range clause[1:] {
		c.Add(output.Not(), input)
	}
	return output
}

// exclude says that a term and its negation do not both hold, which their gates alone would show only
// after a search. Chains of equivalences depend on it.
func (c *circuit) exclude(lit, opposite sat.Lit) { c.Add(lit.Not(), opposite.Not()) }

// atMostOne keeps a growing set of literals exclusive.
type atMostOne struct {
	some    sat.Lit
	started bool
}

func (a *atMostOne) add(c *circuit, lit sat.Lit) {
	if !a.started {
		a.some, a.started = lit, true
		return
	}
	some := c.fresh()
	c.Add(a.some.Not(), lit.Not())
	c.Add(a.some.Not(), some)
	c.Add(lit.Not(), some)
	a.some = some
}

// position is the variables of one position of a trace, apart from its data.
type position struct {
	events, flags []sat.Lit
	more          sat.Lit // another position follows
}

func (c *circuit) newPosition(p *alphabet) position {
	at := position{more: c.fresh()}
	var exclusive atMostOne
	for range p.events.names {
		at.events = append(at.events, c.fresh())
		exclusive.add(c, at.events[len(at.events)-1])
	}
	if p.otherEvent == nil {
		c.Add(at.events...)
	}
	for range p.flags.names {
		at.flags = append(at.flags, c.fresh())
	}
	return at
}

// unfold encodes a term that is no check or freeze by its expansion law. Now and next encode terms
// at this position and at the one that must follow.
func (c *circuit) unfold(t *term, at *position, now, next func(*term) sat.Lit) sat.Lit {
	switch t.op {
	case opTrue:
		return sat.True
	case opFalse:
		return sat.False
	case opEvent:
		return signed(at.events[t.symbol], t.negated)
	case opFlag:
		return signed(at.flags[t.symbol], t.negated)
	case opNext:
		return next(t.args[0])
	case opWeakNext:
		return c.any(at.more.Not(), next(t.args[0]))
	case opUntil:
		return c.any(now(t.args[1]), c.all(now(t.args[0]), next(t)))
	case opRelease:
		return c.all(now(t.args[1]), c.any(now(t.args[0]), at.more.Not(), next(t)))
	}
	return c.combine(t.op == opOr, encodeAll(t.args, now))
}

func encodeAll(terms []*term, encode func(*term) sat.Lit) []sat.Lit {
	lits := make([]sat.Lit, len(terms))
	for i, t := range terms {
		lits[i] = encode(t)
	}
	return lits
}

func signed(lit sat.Lit, negated bool) sat.Lit {
	if negated {
		return lit.Not()
	}
	return lit
}

// readLetter takes the event and the flags of a position from the model.
func (c *circuit) readLetter(at *position) letter {
	l := letter{event: -1}
	for event, lit := range at.events {
		if c.Value(lit) {
			l.event = event
		}
	}
	for flag, lit := range at.flags {
		if c.Value(lit) {
			l.flags = append(l.flags, flag)
		}
	}
	return l
}
