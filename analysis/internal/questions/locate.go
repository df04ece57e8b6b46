package questions

import (
	"slices"

	"github.com/fltl-lang/fltl/analysis/internal/static"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
	"github.com/fltl-lang/fltl/syntax"
)

// The same words may stand in several places of a rule, and be dead in just one. So each place is
// expanded with a marker in it, to see where in the formula it ends up.

// marker is a flag that no file can declare.
var marker = logic.Flag("\r")

func (s *Spec) withMarker(e *static.Entry, at *syntax.Expr, mark func(*logic.Formula) *logic.Formula) *logic.Formula {
	return s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		if expr == at {
			return mark(f)
		}
		return f
	})
}

// occursAtMost reports whether the marker stands in no more than so many places of a formula.
func occursAtMost(f *logic.Formula, most int) bool {
	counts := map[logic.Digest]int{marker.Digest: 1}
	var count func(f *logic.Formula) int
	count = func(f *logic.Formula) int {
		total, known := counts[f.Digest]
		for i := 0; !known && i < len(f.Args); i++ {
			total = min(total+count(f.Args[i]), most+1)
		}
		counts[f.Digest] = total
		return total
	}
	return count(f) <= most
}

// triggerSite is the trigger's condition if the declaration's own text has it for that trigger alone, or else its name.
func (s *Spec) triggerSite(e *static.Entry, trigger logic.Trigger) static.Site {
	var candidates []*syntax.Expr
	s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		implication := f
		for implication.Op == logic.OpBind {
			implication = implication.Args[0]
		}
		if expr.Op == syntax.Implies && implication.Digest == trigger.Implication {
			candidates = append(candidates, expr)
		}
		return f
	})
	isTheMarked := func(t logic.Trigger) bool {
		return slices.Contains(t.Consequence.Args, marker) && t.Fires().Digest == trigger.Fires().Digest
	}
	for _, candidate := range candidates {
		marked := s.withMarker(e, candidate.Args[1], func(f *logic.Formula) *logic.Formula { return logic.New(logic.OpOr, "", f, marker) })
		if occursAtMost(marked, 1) && slices.ContainsFunc(logic.Triggers(marked), isTheMarked) {
			return static.Site{Decl: e.Decl, Span: candidate.Args[0].Span}
		}
	}
	return static.NameSite(e.Decl)
}

// triggerName tells a trigger from others of the rule that have the same condition.
func triggerName(e *static.Entry, trigger logic.Trigger) string {
	name, triggers := render.Code(render.Excerpt(trigger.Condition)), logic.Triggers(e.Definition.Formula)
	isNamesake := func(other logic.Trigger) bool {
		return other.Condition.Digest == trigger.Condition.Digest && other.Fires().Digest != trigger.Fires().Digest
	}
	switch {
	case !slices.ContainsFunc(triggers, isNamesake):
		return name
	case trigger.Outer >= 0:
		return name + " under " + render.Code(render.Excerpt(triggers[trigger.Outer].Condition))
	}
	return name + " in one of its places"
}

// sidesOf finds a side of a `|` in a declaration's own text, where it is an option and nothing else.
func (s *Spec) sidesOf(e *static.Entry, side *logic.Formula) (sites []static.Site) {
	isSide := map[*syntax.Expr]bool{}
	var candidates []*syntax.Expr
	s.Reexpand(e, e.Body, func(expr *syntax.Expr, f *logic.Formula) *logic.Formula {
		isSide[expr] = f.Digest == side.Digest
		for _, arg := range expr.Args {
			if expr.Op == syntax.Or && isSide[arg] {
				candidates = append(candidates, arg)
			}
		}
		return f
	})
	for _, candidate := range candidates {
		marked := s.withMarker(e, candidate, func(*logic.Formula) *logic.Formula { return marker })
		options := slices.DeleteFunc(logic.Disjuncts(marked), func(option logic.Disjunct) bool { return option.Side.Digest != marker.Digest })
		if len(options) > 0 && occursAtMost(marked, len(options)) {
			sites = append(sites, static.Site{Decl: e.Decl, Span: candidate.Span})
		}
	}
	return sites
}
