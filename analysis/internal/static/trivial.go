package static

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// checkTrivial reports a comparison of a value with itself, in a comparison or in what a call expands to.
func (x *expander) checkTrivial(e *syntax.Expr, f *logic.Formula) {
	found := false
	logic.Visit(f, func(g *logic.Formula) bool {
		if found || !g.Op.IsComparison() {
			return !found && len(g.Names) > 0 && !g.Op.IsTest() && !g.Op.IsTemporal() && !g.Op.IsAggregate()
		}
		if x.cancelsOut(g) {
			x.report(
				NewFinding(x.at(e.Span), "trivial-check", "%s compares a value with itself: no temporal operator lies between it and the `as`. "+
					"Put `X F` or `Y O` before it to look at other positions.", render.Code(Shortened(x.Slice(e.Span)))),
			)
			found = true
		}
		return false
	})
}

// cancelsOut reports whether only constants are left of a comparison, once `e.x` is taken for `x` where `e` is the present event.
func (x *expander) cancelsOut(comparison *logic.Formula) bool {
	isHere := func(term *logic.Formula) bool {
		return slices.ContainsFunc(x.scope, func(n *naming) bool { return n.moves == x.moves && term.Reads(n.bound) })
	}
	if !isHere(comparison) {
		return false
	}
	factors, readsValue := map[string]int{}, false
	for _, m := range logic.Difference(comparison).Terms {
		isValue := m.Term.Op == logic.OpValue
		if !isValue && (m.Term.Op != logic.OpField || !isHere(m.Term)) {
			return false
		}
		factors[m.Term.Name] += m.Factor
		readsValue = readsValue || isValue
	}
	maps.DeleteFunc(factors, func(_ string, factor int) bool { return factor == 0 })
	return readsValue && len(factors) == 0
}

// comparesWithItself is false of constants, which a `let` may well be given twice.
func comparesWithItself(f *logic.Formula) bool {
	if !f.Op.IsComparison() || f.Args[0].Digest != f.Args[1].Digest {
		return false
	}
	isRead := func(m logic.Multiple) bool { return m.Term.Op != logic.OpText }
	return slices.ContainsFunc(logic.LinearOf(f.Args[0]).Terms, isRead)
}

// reportSelfComparison is for `x = x`, or a call that comes to that.
func (x *expander) reportSelfComparison(e *syntax.Expr) {
	if x.made.Broken {
		return
	}
	d := x.Decl
	f := NewFinding(x.at(e.Span), "trivial-check", "%s compares a value with itself. "+
		"To compare it with another event's, name that event with `as e`, and read its value after `e.`.", render.Code(Shortened(x.Slice(e.Span))))
	// A number is unequal to itself where it is missing.
	f.MayBeMeant = true
	var names []string
	for _, n := range slices.Backward(x.eventsInScope()) {
		if !slices.Contains(names, n.as.Name.Text) {
			names = append(names, n.as.Name.Text)
		}
	}
	x.report(f.FixedBy(func(s *Snapshot) []Fix { return append(s.compareWithAnother(d, e, names), s.testPresence(d, e)...) }))
}

// testPresence changes `x = x` to `has(x)`.
func (s *Snapshot) testPresence(d *syntax.Decl, comparison *syntax.Expr) []Fix {
	if !logic.TakesTexts(opOf(comparison)) {
		return nil
	}
	test := "has(" + d.Slice(comparison.Args[0].Span) + ")"
	if !logic.WantsEqual(opOf(comparison)) {
		test = "!" + test
	}
	return []Fix{{Title: "Change to " + Shortened(test), Edits: s.replaceCode(d, comparison.Span, test)}}
}

// compareWithAnother reads the right side of each named event in scope, or else of the trigger.
func (s *Snapshot) compareWithAnother(d *syntax.Decl, comparison *syntax.Expr, names []string) (fixes []Fix) {
	if !opOf(comparison).IsComparison() || comparison.Args[1].Op != syntax.Identifier || len(comparison.Args[1].Args) > 0 {
		return nil
	}
	side := comparison.Args[1]
	readOf := func(name string) (changed string, edits []syntax.Edit) {
		prefix := syntax.Quote(name) + "."
		return Shortened(d.Text[comparison.Start:side.Start] + prefix + d.Slice(side.Span)), s.insert(d, side.Start, prefix)
	}
	for _, name := range names {
		changed, edits := readOf(name)
		fixes = append(fixes, Fix{Title: "Change to " + changed, Edits: edits})
	}
	path := PathTo(d.Body, comparison.Span)
	index := slices.IndexFunc(path, func(e *syntax.Expr) bool { return e.Op == syntax.Implies && e.Args[1].Start <= comparison.Start })
	if len(names) > 0 || index < 0 {
		return fixes
	}
	trigger, name := path[index].Args[0], s.FreshName("e")
	naming := s.insert(d, trigger.End, " as "+name)
	if trigger.Op.IsOperator() && trigger.Op != syntax.And {
		naming = together(s.insert(d, trigger.Start, "("), s.insert(d, trigger.End, ") as "+name))
	}
	changed, edits := readOf(name)
	return []Fix{{Title: "Name the trigger " + name + ", and change to " + changed, Edits: together(naming, edits)}}
}
