package monitor

import (
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// Probe answers questions about single parts of a formula at single positions, under the freeze and the named events
// of a scope. It asks the indexes, so that a question costs little on a long log. It is for one goroutine.
type Probe struct {
	e       *evaluation
	named   map[probeKey]*logic.Formula
	amounts map[logic.Digest]scaledAmount
}

type probeKey struct {
	digest logic.Digest
	frozen string
}

// frozenName stands for the innermost freeze. No real name has a line break.
const frozenName = "\nfrozen"

// Probe returns a probe for the monitor's log.
func (m *Monitor) Probe() *Probe {
	return &Probe{m.newEvaluation(), map[probeKey]*logic.Formula{}, map[logic.Digest]scaledAmount{}}
}

// Err says why the answers so far cannot be trusted, if they cannot.
func (p *Probe) Err() error {
	p.e.stopped()
	return p.e.err()
}

// enter sets the names of a scope, and returns a formula with its free checks spelt out.
func (p *Probe) enter(scope *logic.Scope, f *logic.Formula) *logic.Formula {
	p.e.rebind(scope)
	key := probeKey{digest: f.Digest}
	if frozen := scope.Find(""); frozen != nil {
		key.frozen = frozen.Name
		p.e.rebind(&logic.Scope{Name: frozenName, Named: true, Position: frozen.Position})
	}
	if p.named[key] == nil {
		p.named[key] = p.withoutFreeChecks(f, key.frozen)
	}
	return p.named[key]
}

func (p *Probe) withoutFreeChecks(f *logic.Formula, frozen string) *logic.Formula {
	named := newRoot(p.e.log.Order, f)
	if named.err == nil {
		named.formula, named.err = logic.SpellChecks(p.e.log.Order, named.formula, frozen, frozenName)
	}
	if named.err != nil {
		p.e.fail(named.err)
		// It keeps its shape, for the caller to finish with.
		return logic.Replace(f, func(part *logic.Formula) *logic.Formula {
			if part.Op == logic.OpCheck || part.Op == logic.OpFreeze {
				return logic.False
			}
			return nil
		})
	}
	return named.formula
}

// Holds reports whether a formula holds at a position.
func (p *Probe) Holds(scope *logic.Scope, f *logic.Formula, i int) bool {
	return p.holds(scope, f, i, asWritten)
}

// Possible reports whether it holds or only awaits later events.
func (p *Probe) Possible(scope *logic.Scope, f *logic.Formula, i int) bool {
	return p.holds(scope, f, i, optimistic)
}

func (p *Probe) holds(scope *logic.Scope, f *logic.Formula, i int, o outlook) bool {
	// A closed formula is evaluated for the whole log, so it is taken apart while that is cheap.
	isLow := f.Height < 2*lowestShared
	switch {
	case f.Op == logic.OpBind || f.Op == logic.OpFreeze:
		return p.holds(&logic.Scope{Name: f.Name, Named: f.Op == logic.OpBind, Position: i, Outer: scope}, f.Args[0], i, o)
	case f.Op == logic.OpImplies && isLow:
		return !p.holds(scope, f.Args[0], i, -o) || p.holds(scope, f.Args[1], i, o)
	default: // the evaluator knows every operator
		return p.e.test(p.enter(scope, f), o)(i)
	}
}

// Seek returns the first position from one to another, both included and going by step, at which a formula holds.
func (p *Probe) Seek(scope *logic.Scope, f *logic.Formula, from, to, step int) (position int, found bool) {
	position = p.e.finder(p.enter(scope, f), asWritten).seek(from, to, step)
	return position, position != nowhere
}

// Window returns the nearest and the farthest position that a temporal operator or an aggregate counts from i.
// If there is none, far is nearer than near.
func (p *Probe) Window(f *logic.Formula, i int) (near, far int) {
	looks := f.Op.Row().Looks
	if f.Op.IsAggregate() {
		looks = logic.Past
	}
	w := p.e.newWindow(f.Bound, looks)
	near, far, _ = w.around(i)
	return near, far
}

// Wait says how a temporal operator that is no step comes out from a position.
type Wait struct {
	Near, Far int // as Window returns them
	// Settled is the position at which its last operand settles it: holds for F and U, or fails for G and R.
	// Stopped is where its first of two operands does. At most one is not -1.
	Settled, Stopped int
}

// Wait follows a temporal operator that is no step.
func (p *Probe) Wait(scope *logic.Scope, f *logic.Formula, i int) Wait {
	goal, meanwhile, _ := AsUntil(f)
	w, step := Wait{Settled: -1, Stopped: -1}, int(f.Op.Row().Looks)
	w.Near, w.Far = p.Window(f, i)
	last := w.Far
	settled, isSettled := p.Seek(scope, goal, w.Near, w.Far, step)
	if isSettled {
		w.Settled, last = settled, settled-step
	}
	if len(f.Args) == 2 {
		if stopped, isStopped := p.Seek(scope, logic.Signed(meanwhile, false), i, last, step); isStopped {
			w.Settled, w.Stopped = -1, stopped
		}
	}
	return w
}

// Misses returns the events that come nearest to ending a wait that nothing ends, the most telling first.
func (p *Probe) Misses(scope *logic.Scope, wait *logic.Formula, i int) []int {
	// A check is an equality of ids too, wherever its freeze stands.
	named, err := logic.UnfreezeAll(p.e.log.Order, wait, func(*logic.Formula) bool { return true })
	if err != nil {
		return nil
	}
	named = p.enter(scope, named)
	misses := p.e.attempts(named, i)
	_, further := conditionsOf(named)
	if best := slices.IndexFunc(misses, func(at int) bool { return p.comesNear(scope, further, at) }); best > 0 {
		misses[0], misses[best] = misses[best], misses[0]
	}
	p.e.rebind(scope)
	if nearest := p.e.search(named, i, i).Nearest; nearest >= 0 {
		misses = append(misses, nearest)
	}
	return misses
}

// comesNear reports whether one of some demands from a position is a wait that only just fails.
func (p *Probe) comesNear(scope *logic.Scope, demands []*logic.Formula, i int) bool {
	return slices.ContainsFunc(demands, func(f *logic.Formula) bool {
		inner := scope
		for ; f.Op == logic.OpBind; f = f.Args[0] {
			inner = &logic.Scope{Name: f.Name, Named: true, Position: i, Outer: inner}
		}
		isWait := f.Op.IsTemporal() && !f.Op.IsStep() && !f.Op.Row().Weak
		return isWait && !p.Holds(inner, f, i) && p.e.search(f, i, i).Nearest >= 0
	})
}

// Number returns what a numeric term comes to, or nil if a value is missing.
func (p *Probe) Number(scope *logic.Scope, term *logic.Formula, i int) *big.Rat {
	term = p.enter(scope, term)
	a, known := p.amounts[term.Digest]
	if !known {
		sum, scale, _ := logic.Scaled(term)
		a = scaledAmount{p.e.sum(sum, p.e.placesOf(sum)), scale}
		p.amounts[term.Digest] = a
	}
	scaled := a.exact(i)
	if scaled == nil {
		return nil
	}
	return new(big.Rat).SetFrac(scaled, new(big.Int).Mul(a.scale, decimal.Power(a.places)))
}

// scaledAmount is a multiple of a term.
type scaledAmount struct {
	amount
	scale *big.Int
}

// Members returns those of a set.
func (p *Probe) Members(scope *logic.Scope, set *logic.Formula, i int) []logic.Choice {
	return p.e.choicesIn(p.enter(scope, set), i)
}
