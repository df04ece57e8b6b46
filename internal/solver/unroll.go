package solver

import (
	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// unroll asks SAT for a whole trace of growing length. It finds short models where a greedy search
// goes astray, and it is exact on every order. It refutes only if no trace even gets far enough.
func unroll(p *problem, meter *budget.Meter) (Verdict, []letter) {
	u := &unroller{circuit: newCircuit(meter), problem: p}
	u.equalities = newEqualities(&u.circuit)
	for length := 1; ; length += 1 + length/3 {
		for len(u.moments) < length {
			u.extend()
		}
		if u.tooIrregular {
			return Unknown, nil
		}
		end := u.moments[length-1].more.Not()
		for u.Solve(end) {
			if u.equalities.consistent() {
				return Sat, u.letters()
			}
		}
		if p.ruledOut = max(p.ruledOut, length); !u.InCore(end) {
			return Unsat, nil
		}
		u.Add(end.Not())
	}
}

type unroller struct {
	circuit
	*problem
	equalities *equalities
	comparisons
	moments []*moment
}

type moment struct {
	position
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
	at := len(u.moments)
	m := &moment{position: u.newPosition(&u.alphabet), now: map[instance]sat.Lit{}, next: map[instance]sat.Lit{}}
	u.moments = append(u.moments, m)
	invariant := u.now(instance{term: u.invariant}, at)
	if at == 0 {
		u.Add(invariant)
		for _, t := range u.initial {
			u.Add(u.now(instance{term: t}, at))
		}
		return
	}
	before := u.moments[at-1]
	u.Add(m.more.Not(), before.more)
	u.Add(before.more.Not(), invariant)
	for _, i := range before.pending {
		u.Add(before.next[i].Not(), u.now(i, at))
	}
	before.now, before.next, before.pending = nil, nil, nil
}

func (u *unroller) now(i instance, at int) sat.Lit {
	m := u.moments[at]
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
		lit = u.unfold(t, &m.position,
			func(arg *term) sat.Lit { return u.now(instantiate(arg, i.stored, i.storedAt), at) },
			func(arg *term) sat.Lit { return u.next(instantiate(arg, i.stored, i.storedAt), m) })
	}
	if opposite, ok := m.now[instance{i.term.negation, i.stored, i.storedAt}]; ok {
		u.exclude(lit, opposite)
	}
	u.meter.Spend(8)
	m.now[i] = lit
	return lit
}

func (u *unroller) next(i instance, m *moment) sat.Lit {
	lit, known := m.next[i]
	if !known {
		lit = u.fresh()
		u.Add(lit.Not(), m.more)
		m.next[i], m.pending = lit, append(m.pending, i)
	}
	return lit
}

func (u *unroller) letters() (letters []letter) {
	for at, m := range u.moments {
		l := u.readLetter(&m.position)
		if u.exact {
			for _, place := range u.used {
				l.byPlace = append(l.byPlace, u.equalities.value(cell{place.Members[0], at}))
			}
		} else {
			l.byAttribute = map[string]int32{}
			for _, attribute := range u.order.Attributes {
				l.byAttribute[attribute.Name] = u.equalities.value(cell{attribute.Name, at})
			}
		}
		if letters = append(letters, l); !u.Value(m.more) {
			break
		}
	}
	return letters
}
