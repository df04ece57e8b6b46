package audit

import (
	"context"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// Link joins a freeze to a check that matches what it stored, or a named event to one that is compared with it. Positions count from 0.
type Link struct {
	Frozen  string `json:"frozen"`
	From    int    `json:"from"`
	Checked string `json:"checked"`
	To      int    `json:"to"`
	// A link from a named event has its name, and the comparison as text.
	Name       string `json:"name,omitempty"`
	Comparison string `json:"comparison,omitempty"`
	Missed     bool   `json:"missed,omitzero"` // the comparison is false
}

// Links returns the matches that a reader meets when following a formula along a trace: those under
// a trigger that fired, at an event that counts, and before the wait is over.
func Links(ctx context.Context, order *logic.Order, trace logic.Trace, f *logic.Formula) []Link {
	l := linker{evaluator: logic.NewEvaluator(ctx, order, trace), trace: trace, seen: map[visit]bool{}}
	l.follow(visit{formula: f})
	return l.links
}

// Misses returns the comparisons with named events that are false where a story fails.
func Misses(ctx context.Context, order *logic.Order, trace logic.Trace, story *Story) []Link {
	if story.failure == nil || story.failure.Awaits {
		return nil
	}
	l := linker{evaluator: logic.NewEvaluator(ctx, order, trace), trace: trace, seen: map[visit]bool{}, wantsMisses: true}
	l.follow(visit{story.Part, story.failure.At, story.failure.Scope})
	return slices.DeleteFunc(l.links, func(link Link) bool { return link.To != story.failure.At })
}

type linker struct {
	evaluator *logic.Evaluator
	trace     logic.Trace
	seen      map[visit]bool
	links     []Link

	wantsMisses bool
}

type visit struct {
	formula *logic.Formula
	at      int
	scope   *logic.Scope
}

func (v visit) to(arg *logic.Formula, at int) visit {
	if arg.IsClosed() {
		return visit{formula: arg, at: at}
	}
	return visit{arg, at, v.scope}
}

func (l *linker) holds(v visit) bool {
	holds, _ := l.evaluator.HoldsIn(v.scope, v.formula, v.at)
	return holds
}

func (l *linker) add(link Link) {
	if link.From != link.To && !slices.Contains(l.links, link) {
		l.links = append(l.links, link)
	}
}

func (l *linker) compare(v visit) {
	var value, field *logic.Formula
	for _, m := range logic.Difference(v.formula).Terms {
		switch {
		case m.Term.Op == logic.OpValue:
			value = m.Term
		case m.Term.Op == logic.OpField, m.Term.Op == logic.OpMember:
			field = m.Term
		case m.Term.Op.IsAggregate():
			for at := range v.at + 1 {
				l.follow(v.to(m.Term.Args[0], at))
			}
		default: // no link is drawn for it
		}
	}
	l.join(v, value, field)
}

func (l *linker) test(v visit) {
	value := slices.IndexFunc(v.formula.Args, func(term *logic.Formula) bool { return term.Op == logic.OpValue })
	if v.formula.Op == logic.OpIn && value >= 0 && len(v.formula.Names) > 0 {
		l.join(v, v.formula.Args[value], v.formula.Args[1-value])
	}
}

// join links a value to the field or the member that an atom compares it with. Either may be nil.
func (l *linker) join(v visit, value, stored *logic.Formula) {
	if value == nil || stored == nil || l.holds(v) == l.wantsMisses {
		return
	}
	source := v.scope.Find(stored.Names[0])
	link := Link{Frozen: stored.Name, From: source.Position, Checked: value.Name, To: v.at}
	if source.Member != nil {
		link.Frozen = source.Member.Set
	}
	link.Name, link.Comparison, link.Missed = source.Name, render.Excerpt(v.formula), l.wantsMisses
	l.add(link)
}

func (l *linker) followMembers(v visit) {
	set, at := v.formula.Args[0], v.at
	if set.Op == logic.OpField {
		at = v.scope.Find(set.Names[0]).Position
	}
	for _, member := range logic.Members(l.trace[at].Data[set.Name]) {
		scope := &logic.Scope{Name: v.formula.Name, Named: true, Position: at, Outer: v.scope, Member: &logic.Choice{Set: set.Name, Text: member}}
		l.follow(visit{v.formula.Args[1], v.at, scope})
	}
}

func (l *linker) follow(v visit) {
	const mostVisits, mostLinks = 50_000, 200 // more links could not be drawn, and the walk can be quadratic
	if v.at < 0 || v.at == len(l.trace) || l.seen[v] || len(l.seen) > mostVisits || len(l.links) >= mostLinks {
		return
	}
	l.seen[v] = true
	switch f := v.formula; {
	case f.Op == logic.OpCheck:
		if frozen := v.scope.Find(""); l.holds(v) && !l.wantsMisses {
			l.add(Link{Frozen: frozen.Name, From: frozen.Position, Checked: f.Name, To: v.at})
		}
	case f.Op.IsComparison():
		l.compare(v)
	case f.Op.IsTest():
		l.test(v)
	case f.Op.IsQuantifier():
		l.followMembers(v)
	case f.Op == logic.OpFreeze || f.Op == logic.OpBind:
		l.follow(visit{f.Args[0], v.at, &logic.Scope{Name: f.Name, Named: f.Op == logic.OpBind, Position: v.at, Outer: v.scope}})
	case f.Op.IsStep():
		l.follow(v.to(f.Args[0], v.at+int(f.Op.Row().Looks)))
	default: // its parts are followed
		// An event or a flag that settles the matter makes the checks beside it irrelevant.
		for i, arg := range f.Args {
			settling := f.Op == logic.OpOr || f.Op == logic.OpImplies && i == 1
			isJunction := f.Op == logic.OpAnd || f.Op == logic.OpOr || f.Op == logic.OpImplies
			if isJunction && arg.IsClosed() && arg.Height < 2 && l.holds(v.to(arg, v.at)) == settling {
				return
			}
		}
		for i, arg := range f.Args {
			l.follow(v.to(arg, v.at))
			if f.Op == logic.OpImplies && i == 0 && !l.holds(v.to(arg, v.at)) && !f.IsClosed() {
				return
			}
		}
		if f.Op.IsTemporal() && l.continues(v) {
			l.follow(v.to(f, v.at+int(f.Op.Row().Looks)))
		}
	}
}

func (l *linker) continues(v visit) bool {
	args := v.formula.Args
	left, right := l.holds(v.to(args[0], v.at)), l.holds(v.to(args[len(args)-1], v.at))
	switch v.formula.Op {
	case logic.OpAlways, logic.OpHistorically:
		return true
	case logic.OpEventually, logic.OpOnce:
		return !right
	case logic.OpRelease:
		return right && !left
	case logic.OpUntil, logic.OpWeakUntil, logic.OpSince:
		return left && !right
	default:
		panic(logic.Unexpected(v.formula.Op))
	}
}
