package freeze

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// BMC is bounded model checking: it asks SAT for a whole trace of growing length. It finds short models where
// a greedy search goes astray, and it is exact on every order. It refutes only if no trace even gets far enough.
func BMC(p *Problem, meter *budget.Meter) (sat.Verdict, logic.Trace) {
	u := &unroller{Circuit: encode.NewCircuit(meter), Problem: p}
	u.equalities = encode.NewEqualities(&u.Circuit)
	// A model may end early, so lengths can be skipped. Each call then covers a third more.
	const growthDivisor = 3
	for length := 1; ; length += 1 + length/growthDivisor {
		for len(u.steps) < length {
			u.extend()
		}
		if u.tooIrregular {
			return sat.Unknown, nil
		}
		end := u.steps[length-1].More.Not()
		for u.Solve(end) {
			if u.equalities.Consistent() {
				return sat.Sat, p.trace(u.letters())
			}
		}
		p.RuledOut = max(p.RuledOut, length)
		if !u.InCore(end) {
			return sat.Unsat, nil
		}
		u.Add(end.Not())
	}
}

type unroller struct {
	encode.Circuit
	*Problem
	equalities *encode.Equalities
	comparisons
	steps []*timeStep
}

type timeStep struct {
	encode.Position
	now     map[instance]sat.Lit
	next    map[instance]sat.Lit
	pending []instance // the keys of next
}

// instance is a term under the path that a place had at an earlier position.
type instance struct {
	term     *term
	stored   *place
	storedAt int
}

func instantiate(t *term, stored *place, storedAt int) instance {
	if t.reads == 0 {
		return instance{term: t}
	}
	return instance{t, stored.at(t.reads), storedAt}
}

func (u *unroller) extend() {
	at := len(u.steps)
	m := &timeStep{Position: u.NewPosition(&u.Alphabet), now: map[instance]sat.Lit{}, next: map[instance]sat.Lit{}}
	u.steps = append(u.steps, m)
	invariant := u.now(instance{term: u.invariant}, at)
	if at == 0 {
		u.Add(invariant)
		for _, t := range u.initial {
			u.Add(u.now(instance{term: t}, at))
		}
		return
	}
	before := u.steps[at-1]
	u.Add(m.More.Not(), before.More)
	u.Add(before.More.Not(), invariant)
	for _, i := range before.pending {
		u.Add(before.next[i].Not(), u.now(i, at))
	}
	before.now, before.next, before.pending = nil, nil, nil
}

func (u *unroller) now(i instance, at int) sat.Lit {
	m := u.steps[at]
	lit, known := m.now[i]
	if known {
		return lit
	}
	switch t := i.term; t.op {
	case opFreeze:
		lit = u.now(instantiate(t.args[0], t.place, at), at)
	case opCheck, opLooseCheck:
		lit = u.check(i, at)
	default:
		lit = unfold(&u.Circuit, t, &m.Position,
			func(arg *term) sat.Lit { return u.now(instantiate(arg, i.stored, i.storedAt), at) },
			func(arg *term) sat.Lit { return u.next(instantiate(arg, i.stored, i.storedAt), m) })
	}
	if opposite, ok := m.now[instance{i.term.negation, i.stored, i.storedAt}]; ok {
		u.Exclude(lit, opposite)
	}
	u.Meter.Spend(8)
	m.now[i] = lit
	return lit
}

func (u *unroller) next(i instance, m *timeStep) sat.Lit {
	lit, known := m.next[i]
	if !known {
		lit = u.Fresh()
		u.Add(lit.Not(), m.More)
		m.next[i], m.pending = lit, append(m.pending, i)
	}
	return lit
}

func (u *unroller) letters() (letters []letter) {
	for at, m := range u.steps {
		l := letter{Letter: u.ReadLetter(&m.Position)}
		if u.Exact {
			for _, place := range u.used {
				l.byPlace = append(l.byPlace, u.equalities.Value(encode.Cell{Attribute: place.Members[0], At: at}))
			}
		} else {
			l.byAttribute = map[string]int32{}
			for _, attribute := range u.order.Attributes {
				l.byAttribute[attribute.Name] = u.equalities.Value(encode.Cell{Attribute: attribute.Name, At: at})
			}
		}
		letters = append(letters, l)
		if !u.Value(m.More) {
			break
		}
	}
	return letters
}
