package static

import (
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// judge reports a check that cannot do what it seems to under its freeze.
func (x *expander) judge(b binding) {
	order, frozen, checked := x.vocabulary.Order, b.frozen.name, b.check.attribute.name
	check, freeze := render.Code("check "+checked), render.Code("freeze "+frozen)
	var f Finding
	switch at := x.at(b.check.at); {
	case order.Below(checked, frozen) && b.check.immediate:
		f = NewFinding(
			at,
			"trivial-check",
			"%s is always true here: no temporal operator lies between it and %s, so a position is compared with itself. "+
				"Put `X` before it to look at later positions.",
			check,
			freeze,
		)
	case order.Below(checked, frozen):
		return
	case len(order.Targets(order.Level(frozen), order.Level(checked))) > 0:
		f = NewFinding(at, "cross-attribute-check", "%s compares %s with what %s stores, which is %s. "+
			"If you mean the same %[2]s as before, freeze that; to keep %[5]s too, let one depend on the other.",
			check, render.Code(checked), freeze, render.List(order.Closure(frozen)), render.Code(frozen)).
			FixedBy(func(s *Snapshot) []Fix { return s.crossFixes(b.frozen.Site, frozen, checked) })
	default:
		f = NewFinding(at, "unreachable-check", "%s can never match: %s stores only %s, %s", check, freeze,
			render.List(order.Closure(frozen)), whyUnreachable(order, frozen, checked)).
			FixedBy(
				func(s *Snapshot) []Fix {
					return []Fix{
						{Title: "Freeze " + syntax.Quote(checked) + " instead", Edits: s.Replace(b.frozen.Site, syntax.Quote(checked))},
						{Title: "Check " + syntax.Quote(frozen) + " instead", Edits: s.Replace(b.check.attribute.Site, syntax.Quote(frozen))},
						s.dependFix(frozen, checked),
					}
				},
			)
	}
	x.report(withOrigin(f, b.check).Noting(b.frozen.Site, "%s is frozen here.", render.Code(frozen)))
}

func whyUnreachable(order *logic.Order, frozen, checked string) string {
	if order.Below(frozen, checked) {
		return fmt.Sprintf("not %s, which depends on it. Freeze %[1]s instead.", render.Code(checked))
	}
	return fmt.Sprintf("and no part of that has the shape of %s, which the check compares. Freeze %s instead.",
		render.List(order.Closure(checked)), render.Code(checked))
}

func withOrigin(f Finding, check freeCheck) Finding {
	if check.origin == f.Site {
		return f
	}
	return f.Noting(check.origin, "The check is here.")
}

// crossFixes make a check compare its attribute with itself. Which of two attributes depends on the other is
// the user's to say; they tend to declare the outer one first.
func (s *Snapshot) crossFixes(frozenAt Site, frozen, checked string) []Fix {
	refreeze := Fix{Title: "Freeze " + syntax.Quote(checked) + " instead", Edits: s.Replace(frozenAt, syntax.Quote(checked))}
	outwards, inwards := s.dependFix(frozen, checked), s.dependFix(checked, frozen)
	inwards.Title += ", and freeze " + syntax.Quote(checked)
	inwards.Edits = together(inwards.Edits, refreeze.Edits)
	rank := func(name string) int {
		return slices.IndexFunc(s.vocabulary.Order.Attributes, func(a logic.Attribute) bool { return a.Name == name })
	}
	if rank(frozen) < rank(checked) {
		return []Fix{refreeze, inwards, outwards}
	}
	return []Fix{refreeze, outwards, inwards}
}

// dependFix makes frozen depend on checked, turning a dependency round if there is one.
func (s *Snapshot) dependFix(frozen, checked string) Fix {
	h := s.hierarchy
	parts := [][]syntax.Edit{s.addDependency(frozen, checked)}
	if h.order.Below(frozen, checked) {
		opposite := h.dependencies(h.order.Level(checked), h.order.Level(frozen))
		if len(opposite) != 1 {
			return Fix{}
		}
		parts = append(parts, opposite[0].drop(s))
	}
	return Fix{
		Title:      fmt.Sprintf("Make %s depend on %s", syntax.Quote(frozen), syntax.Quote(checked)),
		Edits:      together(parts...),
		showsDepth: true,
	}
}

func unboundCheck(d *syntax.Decl, check freeCheck) Finding {
	f := NewFinding(
		Site{d, check.at},
		"unbound-check",
		"%s has nothing to compare with: no `freeze` encloses it. A freeze reaches only up to the next `&`, `|` or `->`, "+
			"unless its body is in parentheses.",
		render.Code("check "+check.attribute.name),
	)
	return withOrigin(f, check).FixedBy(func(s *Snapshot) []Fix {
		path := PathTo(d.Body, check.at)
		return []Fix{s.widenFreeze(d, path), s.addFreeze(d, path, check.attribute.name)}
	})
}

// PathTo returns the subformulas that contain a span, outermost first.
func PathTo(body *syntax.Expr, span syntax.Span) (path []*syntax.Expr) {
	body.Walk(func(e *syntax.Expr) bool {
		contains := e.Start <= span.Start && span.End <= e.End
		if contains {
			path = append(path, e)
		}
		return contains
	})
	return path
}

// widenFreeze extends the last freeze before the end of path, if no parenthesis closes in between.
func (s *Snapshot) widenFreeze(d *syntax.Decl, path []*syntax.Expr) Fix {
	for depth, parent := range slices.Backward(path[:len(path)-1]) {
		operand := path[depth+1]
		var freeze *syntax.Expr
		for i := 0; parent.Op.IsBinary() && parent.Args[i] != operand; i++ {
			parent.Args[i].Walk(func(e *syntax.Expr) bool {
				if e.Op == syntax.Freeze {
					freeze = e
				}
				return e.Op != syntax.LeftParen && e.Op != syntax.Identifier && e.Op != syntax.Freeze
			})
		}
		if freeze != nil {
			opening := freeze.Args[0]
			// A check with no temporal operator of its own is about the event that the freeze waits for.
			if !slices.ContainsFunc(path[depth+1:], func(e *syntax.Expr) bool { return e.Op.IsTemporal() }) {
				opening = awaited(opening, parent.Op)
			}
			return Fix{Title: "Widen freeze " + syntax.Quote(freeze.Name.Text) + " to cover the check",
				Edits: together(s.insert(d, opening.Start, "("), s.insert(d, operand.End, ")"))}
		}
	}
	return Fix{}
}

// awaited returns the last operand of a chain of temporal operators, which a condition is to be joined to.
// `G !close & check id` forbids the two together, but `G !use | check id` does not.
func awaited(body *syntax.Expr, junction syntax.Kind) *syntax.Expr {
	found := body
	for e := body; e.Op.IsTemporal() || e.Op == syntax.Not; e = e.Args[len(e.Args)-1] {
		if e.Op != syntax.Not || junction == syntax.And {
			found = e.Args[len(e.Args)-1]
		}
	}
	return found
}

// addFreeze stores the value where the obligation begins: after the outermost trigger, or under G.
func (s *Snapshot) addFreeze(d *syntax.Decl, path []*syntax.Expr, attribute string) Fix {
	scope := path[0]
	for depth, e := range path[:len(path)-1] {
		next := path[depth+1]
		if e.Op == syntax.Implies && next == e.Args[1] {
			scope = next
			break
		}
		if e.Op != syntax.Always && e.Op != syntax.LeftParen && (e.Op != syntax.And || depth > 0) ||
			!slices.ContainsFunc(path[depth+1:], func(e *syntax.Expr) bool { return e.Op.IsTemporal() }) {
			break
		}
		scope = next
	}
	opening, closing := "freeze "+syntax.Quote(attribute)+" ", ""
	if scope.Op.IsBinary() {
		opening, closing = opening+"(", ")"
	}
	if before := d.Tokens[d.TokenIndex(scope.Start)-1]; before.End == scope.Start && before.Kind != syntax.LeftParen {
		opening = " " + opening
	}
	edits := s.insert(d, scope.Start, opening)
	if closing != "" {
		edits = together(edits, s.insert(d, scope.End, closing))
	}
	return Fix{Title: "Add freeze " + syntax.Quote(attribute), Edits: edits}
}

func unusedFreeze(d *syntax.Decl, freeze *syntax.Expr) Finding {
	body, cause := freeze.Args[0], ""
	body.Walk(func(e *syntax.Expr) bool {
		if e.Op == syntax.Freeze && cause == "" {
			cause = fmt.Sprintf(" There is one register, so %s replaces it.", render.Code("freeze "+e.Name.Text))
		}
		return cause == ""
	})
	return NewFinding(Site{d, syntax.Span{Start: freeze.Start, End: freeze.Name.End}}, "unused-freeze",
		"No check reads what %s stores.%s", render.Code("freeze "+freeze.Name.Text), cause).
		FixedBy(func(s *Snapshot) []Fix {
			edits, path := s.deleteSpan(d, syntax.Span{Start: freeze.Start, End: body.Start}), PathTo(d.Body, freeze.Span)
			// The freeze was all that held the until together under a tighter operator.
			if i := slices.Index(path, freeze); body.Op.IsBinary() && i > 0 && !path[i-1].Op.IsBinary() && path[i-1].Op.IsOperator() {
				edits = together(edits, s.insert(d, body.Start, "("), s.insert(d, body.End, ")"))
			} else if len(edits) > 0 && d.Tokens[d.TokenIndex(freeze.Start)-1].Kind.IsTemporal() && d.Text[freeze.Start-1] > ' ' {
				edits[0].Text = " "
			}
			return []Fix{{Title: "Remove the freeze", Edits: edits}}
		})
}
