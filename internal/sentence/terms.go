package sentence

import (
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/render"
)

// relation says "not less than" and never "at least" for a negation, as the two differ where a value is missing.
func relation(op logic.Op, positive bool) string {
	switch {
	case positive:
		return op.Row().Reads
	case logic.TakesTexts(op):
		return logic.DualOf(op).Row().Reads
	}
	return "not " + op.Row().Reads
}

func (v view) comparison(f *logic.Formula, positive bool) clause {
	c := clause{reach: local}
	c.text = v.term(f.Args[0], &c) + " is " + relation(f.Op, positive) + " " + v.term(f.Args[1], &c)
	if len(c.items) > 0 {
		c.text += ", where"
	}
	return c
}

// term adds to a clause's list the conditions of aggregates that fit no noun.
func (v view) term(f *logic.Formula, around *clause) string {
	v.partsLeft--
	switch {
	case v.partsLeft < 0 && len(f.Args) > 0:
		return code(render.Excerpt(f))
	case f.Op.IsAggregate():
		return filled(f.Op, "{name}", code(f.Name), "{a}", v.counted(f, around))
	}
	switch f.Op {
	case logic.OpPlus, logic.OpMinus:
		left, right := v.term(f.Args[0], around), v.term(f.Args[1], around)
		if f.Args[0].Op == logic.OpTimes {
			left = "(" + left + ")"
		}
		if f.Args[1].Op.IsInfix() {
			right = "(" + right + ")"
		}
		return filled(f.Op, "{a}", left, "{b}", right)
	case logic.OpTimes:
		sides := make([]string, len(f.Args))
		for i, arg := range f.Args {
			sides[i] = v.term(arg, around)
			if arg.Op.IsInfix() || i == 0 && arg.Op.IsAggregate() {
				sides[i] = "(" + sides[i] + ")"
			}
		}
		return filled(f.Op, "{a}", sides[0], "{b}", sides[1])
	case logic.OpSize:
		return filled(f.Op, "{a}", v.term(f.Args[0], around))
	case logic.OpMember:
		return filled(f.Op, "{name}", code(f.Names[0]))
	case logic.OpField:
		if v.named[f.Names[0]] == v.here {
			return filled(logic.OpValue, "{name}", code(f.Name))
		}
		return filled(f.Op, "{name}", code(f.Name), "{a}", v.reference(f.Names[0]))
	case logic.OpText:
		return filled(f.Op, "{name}", code(render.Quoted(f.Name)))
	case logic.OpNumber:
		return filled(f.Op, "{name}", quantity(f, ""))
	default: // the table has its words
		return filled(f.Op, "{name}", code(f.Name))
	}
}

// counted words the events that an aggregate goes over.
func (v view) counted(f *logic.Formula, around *clause) string {
	there := v.moved()
	d := there.describe(f.Args[0])
	when := " so far"
	switch {
	case f.Bound == nil:
	case f.Bound.Low == nil && !f.Bound.HighOpen:
		when = " in the last " + quantity(f.Bound.High, "s")
	default:
		when = " that came " + span(f.Bound) + " earlier"
	}
	if !v.excludes(d.events) && mayBePresent(f.Bound) {
		when += v.pointing(" (up to and including this one)")
	}
	if len(d.rest) > 0 {
		label := v.newLetter()
		around.items = append(around.items, labelled(label, there.clause(f.Args[0], true)))
		return "events" + when + " at which " + label + " holds"
	}
	if !d.isOfAnEvent() {
		return "events" + there.traits(d) + when
	}
	return kinds(d, "") + " events" + there.traits(d) + when
}
