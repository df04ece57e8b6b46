package audit

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Link joins a freeze to a later check that matches what it stored. Positions count from 0.
type Link struct {
	Frozen  string `json:"frozen"`
	From    int    `json:"from"`
	Checked string `json:"checked"`
	To      int    `json:"to"`
}

// Links returns the matches that a reader meets when following a formula along a trace: those under
// a trigger that fired, at an event that counts, and before the wait is over.
func Links(ctx context.Context, order *logic.Order, trace logic.Trace, f *logic.Formula) []Link {
	l := linker{evaluator: logic.NewEvaluator(ctx, order, trace), length: len(trace), seen: map[visit]bool{}}
	l.follow(visit{formula: f})
	return l.links
}

type linker struct {
	evaluator *logic.Evaluator
	length    int
	seen      map[visit]bool
	links     []Link
}

type visit struct {
	formula  *logic.Formula
	at       int
	frozen   string
	frozenAt int
}

func (v visit) to(arg *logic.Formula, at int) visit {
	if !arg.Open {
		return visit{formula: arg, at: at}
	}
	return visit{arg, at, v.frozen, v.frozenAt}
}

func (l *linker) holds(v visit) bool {
	holds, _ := l.evaluator.HoldsUnder(v.frozen, v.frozenAt, v.formula, v.at)
	return holds
}

func (l *linker) follow(v visit) {
	const mostVisits, mostLinks = 50_000, 200
	if v.at == l.length || l.seen[v] || len(l.seen) > mostVisits || len(l.links) == mostLinks {
		return
	}
	l.seen[v] = true
	switch f := v.formula; f.Op {
	case logic.OpCheck:
		if link := (Link{v.frozen, v.frozenAt, f.Name, v.at}); link.From < link.To && !slices.Contains(l.links, link) && l.holds(v) {
			l.links = append(l.links, link)
		}
	case logic.OpFreeze:
		l.follow(visit{f.Args[0], v.at, f.Name, v.at})
	case logic.OpNext, logic.OpWeakNext:
		l.follow(v.to(f.Args[0], v.at+1))
	default:
		// An event or a flag that settles the matter makes the checks beside it irrelevant.
		for i, arg := range f.Args {
			settling := f.Op == logic.OpOr || f.Op == logic.OpImplies && i == 1
			if f.Op >= logic.OpAnd && f.Op != logic.OpIff && !arg.Open && arg.Height < 2 && l.holds(v.to(arg, v.at)) == settling {
				return
			}
		}
		for i, arg := range f.Args {
			if l.follow(v.to(arg, v.at)); f.Op == logic.OpImplies && i == 0 && !l.holds(v.to(arg, v.at)) && f.Open {
				return
			}
		}
		if f.Op.IsTemporal() && l.continues(v) {
			l.follow(v.to(f, v.at+1))
		}
	}
}

func (l *linker) continues(v visit) bool {
	args := v.formula.Args
	left, right := l.holds(v.to(args[0], v.at)), l.holds(v.to(args[len(args)-1], v.at))
	switch v.formula.Op {
	case logic.OpAlways:
		return true
	case logic.OpEventually:
		return !right
	case logic.OpRelease:
		return right && !left
	}
	return left && !right
}
