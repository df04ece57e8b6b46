package sentence

import (
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

// idiom has the shorter words for the shapes that rules are mostly made of.
func (v view) idiom(f *logic.Formula, positive bool) (c clause, found bool) {
	if v.here.described && v.sourceOfAll(logic.Conjuncts(f)) != "" {
		return v.sameValues(f, positive), true
	}
	if f.Op.IsComparison() {
		return v.comparison(f, positive), true
	}
	if f.Op.IsTest() {
		return v.test(f, positive), true
	}
	switch f.Op {
	case logic.OpEvery, logic.OpSome:
		return v.quantifier(f, positive), true
	case logic.OpFlag:
		return clause{text: code(f.Name) + either(positive, " is set", " is not set"), reach: local}, true
	case logic.OpEvent, logic.OpOr, logic.OpAnd:
		return v.presentEvent(f, positive)
	case logic.OpImplies:
		if positive {
			return v.implication(f, "if"), true
		}
	case logic.OpNext, logic.OpWeakNext, logic.OpPrevious, logic.OpWeakPrevious:
		return v.step(f, positive)
	case logic.OpEventually, logic.OpOnce:
		return v.search(f, f.Args[0], positive, false)
	case logic.OpAlways, logic.OpHistorically:
		return v.always(f, positive)
	case logic.OpUntil, logic.OpWeakUntil, logic.OpSince:
		if positive {
			return v.noneMeanwhile(f, false)
		}
	default: // the table has its words
	}
	return c, false
}

// sameValues words equalities with another event, for one that has been introduced.
func (v view) sameValues(f *logic.Formula, positive bool) clause {
	traits := []*logic.Formula{logic.Not(f)}
	if positive {
		traits = logic.Conjuncts(f)
	}
	// After "it", a bare "the same" could mean the same as itself.
	v.earlier = nil
	return clause{text: "it has" + strings.TrimPrefix(v.traits(description{traits: traits}), " with"), reach: local}
}

// presentEvent says what the event is.
func (v view) presentEvent(f *logic.Formula, positive bool) (c clause, found bool) {
	d := v.describe(f)
	switch {
	case v.atStart:
	case d.isOfAnEvent() && len(d.rest) == 0 && (v.here.described || !positive):
		subject := either(v.here.described, "it", "the event")
		return clause{text: subject + either(positive, " is ", " is not ") + v.unmarked(d), reach: local}, true
	case d.isOfAnEvent() && positive:
		_, members := v.conjunction(f)
		return junction(logic.OpAnd, members), true
	}
	return c, false
}

// step words the ends of the trace, and a search that leaves out the present event.
func (v view) step(f *logic.Formula, positive bool) (c clause, found bool) {
	row, operand := f.Op.Row(), f.Args[0]
	if operand.Op == logic.Truth(!row.Weak).Op {
		end := either(row.Looks == logic.Future, "last", "first")
		return clause{text: either(positive == row.Weak, "this is the ", "this is not the ") + end + " event", reach: closed}, true
	}
	// At an end of the trace, a weak operator has nothing left to forbid, and a strong one nothing to find.
	inner := operand.Op.Row()
	isStrictForm := inner.Looks == row.Looks && inner.Weak == row.Weak && operand.Bound == nil && positive
	switch {
	case !isStrictForm:
	case operand.Op == logic.OpUntil || operand.Op == logic.OpWeakUntil || operand.Op == logic.OpSince:
		return v.noneMeanwhile(operand, true)
	case operand.Op == logic.OpAlways || operand.Op == logic.OpHistorically:
		if trigger, isTrigger := v.whenever(operand); isTrigger {
			return trigger.after(either(row.Looks == logic.Future, "among the later events, ", "among the earlier events, ")), true
		}
	default: // no other operator has a wording for its strict form
	}
	// `WX !F a` and `WX G !a` both deny `X F a`.
	isDenial := operand.Op == logic.OpNot
	if isDenial {
		operand = operand.Args[0]
	}
	if operand.Op.Row().Looks != row.Looks || operand.Op.IsStep() || len(operand.Args) != 1 || operand.Bound != nil {
		return c, false
	}
	goal := operand.Args[0]
	if operand.Op.Row().Weak {
		goal, isDenial = opposite(goal), !isDenial
	}
	if isDenial != row.Weak {
		return c, false
	}
	return v.search(operand, goal, positive != isDenial, true)
}

func opposite(f *logic.Formula) *logic.Formula {
	if f.Op == logic.OpBind {
		return f.With(opposite(f.Args[0]))
	}
	return logic.Signed(f, false)
}

// search words that an operator finds an event, or finds none. A strict search leaves out the present event.
func (v view) search(f, goal *logic.Formula, finds, isStrict bool) (c clause, found bool) {
	if goal.Op == logic.OpTrue && !isStrict && !mayBePresent(f.Bound) && f.Bound.High == nil {
		return v.extent(f, finds), true
	}
	there, body := v.moved().binding(goal)
	d := there.describe(body)
	but := ""
	if spared := d.spared(); spared != nil && !finds {
		but, d.rest = " other than "+v.unmarked(description{events: spared}), nil
	}
	if len(d.events) == 0 && len(d.traits) == 0 && but == "" {
		return c, false
	}
	there = there.introducing(d.events)
	verb := v.pointing(verbOf(f, isStrict || v.excludes(d.events)))
	if v.atStart {
		verb = either(finds, "happens at some point", "ever happens")
	}
	text := "no " + there.noun(d) + but + " " + verb
	if finds {
		text = article(d) + there.noun(d) + " " + verb
	}
	if len(d.rest) == 0 {
		return clause{text: text, reach: closed}, true
	}
	return junction(logic.OpAnd, there.clauses(d.rest)).after(text + " such that, seen from there, "), true
}

// extent words how far the trace goes on, or back.
func (v view) extent(f *logic.Formula, isSo bool) clause {
	if f.Op.Row().Looks == logic.Past {
		return clause{text: "the trace " + either(isSo, "began", "did not begin") + " " + span(f.Bound) + " earlier", reach: closed}
	}
	return clause{text: "the trace " + either(isSo, "goes on", "does not go on") + " for " + span(f.Bound), reach: closed}
}

// always words a trigger, or an event that never comes.
func (v view) always(f *logic.Formula, positive bool) (c clause, found bool) {
	if _, body := v.binding(f.Args[0]); body.Op == logic.OpNot {
		return v.search(f, opposite(f.Args[0]), !positive, false)
	}
	if !positive {
		return c, false
	}
	c, found = v.whenever(f)
	switch {
	case !found:
		return c, false
	case !v.atStart:
		return c.after("among the events " + v.rangeOf(f) + ", "), true
	case c.text == "":
		return c.after("at every event"), true
	}
	return c, true
}

// whenever words the operand of a G or an H, if that is an implication about some kind of event.
func (v view) whenever(f *logic.Formula) (c clause, found bool) {
	there, body := v.moved().binding(f.Args[0])
	if body.Op != logic.OpImplies || body.Args[1].Op == logic.OpFalse || !there.describe(body.Args[0]).isOfAnEvent() {
		return c, false
	}
	return there.implication(body, "whenever"), true
}

// noneMeanwhile words a wait during which some event must not happen. A strict one leaves out the present event.
func (v view) noneMeanwhile(f *logic.Formula, isStrict bool) (c clause, found bool) {
	if f.Args[0].Op != logic.OpNot {
		return c, false
	}
	there := v.moved()
	forbidden, goal := there.describe(f.Args[0].Args[0]), there.describe(f.Args[1])
	if len(forbidden.events)+len(forbidden.traits) == 0 || len(goal.events) == 0 || len(forbidden.rest)+len(goal.rest) > 0 {
		return c, false
	}
	none, end := "no "+kinds(forbidden, "event")+there.traits(forbidden), there.unmarked(goal)
	from := v.pointing(either(isStrict, "after this event", "from this event on"))
	switch f.Op {
	case logic.OpSince:
		since := either(isStrict || v.excludes(forbidden.events), " happened in between", " has happened since, up to and including this event")
		c.text = end + " " + v.pointing(verbOf(f, isStrict || v.excludes(goal.events))) + ", and " + none + v.pointing(since)
	case logic.OpUntil:
		c.text = from + " " + none + " happens until " + end + " does, which must come" + boundOf(f)
	case logic.OpWeakUntil:
		c.text = from + " " + none + " happens until " + end + " does, or until the end if none does"
	default:
		panic(logic.Unexpected(f.Op))
	}
	return c, true
}
