// Package freeze is the complete procedure for the paper's logic, with freezes and checks. It has three engines,
// each in the file of its name: [DepthFirst], [IC3] and [BMC].
package freeze

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/budget"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/solver/encode"
	"github.com/fltl-lang/fltl/internal/solver/sat"
)

// Problem is a formula as the engines see it: in negation normal form, with each check resolved
// against its freeze.
type Problem struct {
	termTable
	layout
	vocabulary *logic.Vocabulary

	initial   []*term // must hold at the first position
	invariant *term   // must hold at every position

	encode.Alphabet
	Exact bool // a tree of values decides every check

	RuledOut int // the engines have shown that no model is this short
}

// An Engine returns a candidate model, or the verdict Unsat, or Unknown if it has to give up.
type Engine func(*Problem, *budget.Meter) (sat.Verdict, logic.Trace)

// Size returns the number of distinct subformulas.
func (p *Problem) Size() int { return len(p.terms) }

// NewProblem prepares a closed formula of the paper's logic.
func NewProblem(vocabulary *logic.Vocabulary, f *logic.Formula, meter *budget.Meter) *Problem {
	p := &Problem{termTable: newTermTable(), layout: newLayout(vocabulary.Order), vocabulary: vocabulary, Exact: true}
	r := resolver{Problem: p, meter: meter, done: map[occurrence]*[2]*term{}}
	root := r.resolve(f, true, nil)

	var invariants []*term
	seen := make([]bool, len(p.terms))
	var split func(t *term)
	split = func(t *term) {
		switch {
		case seen[t.id]:
		case t.op == opAnd:
			for _, arg := range t.args {
				split(arg)
			}
		case t.op == opRelease && t.args[0] == p.no:
			invariants = append(invariants, t.args[1])
		default:
			p.initial = append(p.initial, t)
		}
		seen[t.id] = true
	}
	split(root)
	p.invariant = p.junction(true, invariants...)
	slices.SortFunc(p.initial, func(a, b *term) int { return int(a.id - b.id) })

	p.assignSorts()
	for _, place := range p.used {
		p.Exact = p.Exact && place.Chain
	}
	p.FindOtherEvent(vocabulary)
	return p
}

type resolver struct {
	*Problem
	meter *budget.Meter
	done  map[occurrence]*[2]*term // negative and positive
}

type occurrence struct {
	digest logic.Digest
	frozen *place
}

// resolve returns f, or its negation, in the scope of a freeze.
func (r *resolver) resolve(f *logic.Formula, positive bool, frozen *place) *term {
	if f.Op == logic.OpNot {
		return r.resolve(f.Args[0], !positive, frozen)
	}
	if !f.Open {
		frozen = nil
	}
	both := r.done[occurrence{f.Digest, frozen}]
	if both == nil {
		both = new([2]*term)
		r.done[occurrence{f.Digest, frozen}] = both
	}
	this, other := &both[0], &both[1]
	if positive {
		this, other = other, this
	}
	if *this == nil {
		r.meter.Spend(40 + 4*len(f.Args))
		r.meter.Hold(250 + 8*len(f.Args))
		*this = r.translate(f, positive, frozen)
		if *other != nil {
			(*this).negation, (*other).negation = *other, *this
		}
	}
	return *this
}

func (r *resolver) translate(f *logic.Formula, positive bool, frozen *place) *term {
	arg := func(n int) *term { return r.resolve(f.Args[n], positive, frozen) }
	switch f.Op {
	case logic.OpTrue, logic.OpFalse:
		return r.constant(positive == (f.Op == logic.OpTrue))
	case logic.OpEvent:
		return r.intern(term{op: opEvent, symbol: r.Events.Number(f.Name), negated: !positive})
	case logic.OpFlag:
		return r.intern(term{op: opFlag, symbol: r.Flags.Number(f.Name), negated: !positive})
	case logic.OpCheck:
		return r.check(frozen, r.placeOf(f.Name), positive)
	case logic.OpFreeze:
		stored := r.placeOf(f.Name)
		body := r.resolve(f.Args[0], positive, stored)
		if body.reads == 0 {
			return body
		}
		return r.intern(term{op: opFreeze, place: stored.at(body.reads), args: []*term{body}})
	case logic.OpNext, logic.OpWeakNext:
		return r.next(positive == (f.Op == logic.OpNext), arg(0))
	case logic.OpEventually, logic.OpAlways:
		strong := positive == (f.Op == logic.OpEventually)
		return r.until(strong, r.constant(strong), arg(0))
	case logic.OpUntil, logic.OpRelease:
		return r.until(positive == (f.Op == logic.OpUntil), arg(0), arg(1))
	case logic.OpWeakUntil:
		return r.until(!positive, arg(1), r.junction(!positive, arg(0), arg(1)))
	case logic.OpImplies:
		return r.junction(!positive, r.resolve(f.Args[0], !positive, frozen), arg(1))
	case logic.OpIff:
		left, notLeft := r.resolve(f.Args[0], true, frozen), r.resolve(f.Args[0], false, frozen)
		right, notRight := arg(1), r.resolve(f.Args[1], !positive, frozen)
		if left == notRight {
			return r.no
		}
		return r.junction(true, r.junction(false, notLeft, right), r.junction(false, left, notRight))
	case logic.OpAnd, logic.OpOr:
		args := make([]*term, len(f.Args))
		for n := range args {
			args[n] = arg(n)
		}
		return r.junction(positive == (f.Op == logic.OpAnd), args...)
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func (r *resolver) check(frozen, checked *place, positive bool) *term {
	r.meter.Spend(frozen.ID)
	targets := r.vocabulary.Order.Targets(frozen.Level, checked.Level)
	if len(targets) == 0 {
		return r.constant(!positive)
	}
	if stored := frozen.at(checked.rank); len(targets) == 1 && stored.Level == targets[0] && stored.rank == checked.rank {
		r.compare(stored, checked)
		return r.intern(term{op: opCheck, place: checked, reads: checked.rank, negated: !positive})
	}
	r.Exact = false
	r.compare(frozen, frozen)
	return r.intern(term{op: opLooseCheck, place: checked, reads: frozen.rank, negated: !positive})
}
