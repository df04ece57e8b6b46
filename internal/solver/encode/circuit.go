// Package encode is what the methods of the solver share to put a trace to the SAT solver: gates, the
// variables of a position, and a theory of equality.
package encode

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Circuit encodes terms as gates. A true gate implies its meaning but not conversely, which is all
// that negation normal form needs.
type Circuit struct {
	*sat.Solver
	Meter  *budget.Meter
	Gates  []Gate // by variable
	Inputs []sat.Lit
}

// Gate is what a variable stands for.
type Gate struct {
	First, Count int32 // of its inputs
	IsAny        bool
	Obliges      bool  // some obligation for the next position is among its inputs, however deep
	Obligation   int32 // if it is one: its number, from 1
	Visited      int32
}

// NewCircuit returns a circuit with a SAT solver of its own.
func NewCircuit(meter *budget.Meter) Circuit {
	return Circuit{Solver: sat.New(meter), Meter: meter, Gates: make([]Gate, 1)}
}

// Fresh returns a new variable.
func (c *Circuit) Fresh() sat.Lit {
	c.Gates = budget.Append(c.Meter, c.Gates, Gate{})
	return c.NewLit()
}

// All returns a literal that implies all the inputs.
func (c *Circuit) All(inputs ...sat.Lit) sat.Lit { return c.Combine(false, inputs) }

// Any returns a literal that implies one of them.
func (c *Circuit) Any(inputs ...sat.Lit) sat.Lit { return c.Combine(true, inputs) }

// Combine is Any or All. It makes no gate where an input or a constant will do.
func (c *Circuit) Combine(disjunction bool, inputs []sat.Lit) sat.Lit {
	neutral := sat.True
	if disjunction {
		neutral = sat.False
	}
	// The slot before the inputs lets them be added as one clause, with the output.
	start := len(c.Inputs)
	c.Inputs = append(c.Inputs, neutral)
	obliges := false
	for _, input := range inputs {
		if input == neutral.Not() {
			c.Inputs = c.Inputs[:start]
			return input
		}
		if input != neutral {
			c.Inputs = append(c.Inputs, input)
			obliges = obliges || c.Gates[input.Var()].Obliges
		}
	}
	clause := c.Inputs[start:]
	if len(clause) <= 2 {
		c.Inputs = c.Inputs[:start]
		return clause[len(clause)-1]
	}
	output := c.Fresh()
	c.Gates[output.Var()] = Gate{First: int32(start + 1), Count: int32(len(clause) - 1), IsAny: disjunction, Obliges: obliges}
	clause[0] = output.Not()
	if disjunction {
		c.Add(clause...)
		return output
	}
	for _, input := range clause[1:] {
		c.Add(output.Not(), input)
	}
	return output
}

// Exclude says that a term and its negation do not both hold, which their gates alone would show only
// after a search. Chains of equivalences depend on it.
func (c *Circuit) Exclude(lit, opposite sat.Lit) { c.Add(lit.Not(), opposite.Not()) }

// AtMostOne keeps a growing set of literals exclusive.
type AtMostOne struct {
	some    sat.Lit
	started bool
}

// Add puts a literal into the set.
func (a *AtMostOne) Add(c *Circuit, lit sat.Lit) {
	if !a.started {
		a.some, a.started = lit, true
		return
	}
	some := c.Fresh()
	c.Add(a.some.Not(), lit.Not())
	c.Add(a.some.Not(), some)
	c.Add(lit.Not(), some)
	a.some = some
}

// Signed returns a literal, or its negation.
func Signed(lit sat.Lit, negated bool) sat.Lit {
	if negated {
		return lit.Not()
	}
	return lit
}
