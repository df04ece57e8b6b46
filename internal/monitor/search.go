package monitor

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// Search is an event that was looked for, and the nearest miss.
type Search struct {
	Operator   *logic.Formula
	Conditions []*logic.Formula
	From       int            // no position past this one, within the operator's bound, meets the conditions
	Nearest    int            // or -1
	Unmet      *logic.Formula // the one condition that fails there; nil if only its time is wrong
}

// GoalOf returns the conditions that an operator waits for. A name around them moves in to those that need it.
func GoalOf(wait *logic.Formula) []*logic.Formula {
	goal := wait.Args[len(wait.Args)-1]
	if goal.Op == logic.OpBind {
		goal = logic.PushIn(goal.Name, goal.Args[0])
	}
	return logic.Conjuncts(goal)
}

// conditionsOf splits those into what they ask of one event, and what of others from there.
func conditionsOf(wait *logic.Formula) (present, further []*logic.Formula) {
	for _, condition := range GoalOf(wait) {
		if logic.Contains(condition, func(f *logic.Formula) bool { return f.Op.IsTemporal() }) {
			further = append(further, condition)
		} else {
			present = append(present, condition)
		}
	}
	return present, further
}

// attempts returns the first few events that a wait from position i would accept, but for what it demands from there.
func (e *evaluation) attempts(wait *logic.Formula, i int) (positions []int) {
	const mostAttempts = 8 // each is explained, to find the one that got furthest
	present, further := conditionsOf(wait)
	if len(present) == 0 || len(further) == 0 {
		return nil
	}
	w := e.newWindow(wait.Bound, wait.Op.Row().Looks)
	near, far, _ := w.around(i)
	if len(wait.Args) == 2 {
		if stop := e.finder(logic.Signed(wait.Args[0], false), asWritten).seek(i, far, w.step); stop != nowhere {
			far = stop
		}
	}
	accepted := e.finder(logic.And(present...), asWritten)
	for len(positions) < mostAttempts {
		found := accepted.seek(near, far, w.step)
		if found == nowhere {
			break
		}
		positions, near = append(positions, found), found+w.step
	}
	return positions
}

// search describes a wait from position i that nothing ends. The story tells it from a position that may be a step before.
func (e *evaluation) search(wait *logic.Formula, i, from int) *Search {
	present, further := conditionsOf(wait)
	s := &Search{Operator: wait, Conditions: present, From: from, Nearest: -1}
	w := e.newWindow(wait.Bound, wait.Op.Row().Looks)
	near, far := i, i-w.step
	if 0 <= i && i < e.log.Len() {
		near, far, _ = w.around(i)
	}
	if len(further) > 0 && (len(present) == 0 || e.finder(logic.And(present...), asWritten).seek(near, far, w.step) != nowhere) {
		s.Conditions = slices.Concat(present, further)
	}
	if !e.findMistimed(s) {
		e.findWrongValue(s, near, far)
	}
	return s
}

// searchUnderFreeze is search for a wait with checks. It returns nil unless an event has one of several values wrong,
// as the wait's own text tells the rest of the story. The frozen event gains a name, which the conditions read.
func (e *evaluation) searchUnderFreeze(wait *logic.Formula, frozen *logic.Scope, i, from int) *Search {
	named, err := logic.SpellChecks(e.log.Order, wait, frozen.Name, frozenName)
	if err != nil {
		return nil
	}
	present, further := conditionsOf(named)
	values := slices.DeleteFunc(present, func(condition *logic.Formula) bool { return !isValue(condition) })
	if len(further) > 0 || len(values) < 2 {
		return nil
	}
	name := &logic.Scope{Name: frozenName, Named: true, Position: frozen.Position}
	e.rebind(name)
	s := e.search(named, i, from)
	if s.Unmet == nil {
		return nil
	}
	name.Outer, frozen.Outer = frozen.Outer, name
	return s
}

// other seeks an event with some conditions that is none of the named ones.
func (e *evaluation) other(s *Search, conditions []*logic.Formula, from, to, step int) int {
	wanted := e.finder(logic.And(conditions...), asWritten)
	found := wanted.seek(from, to, step)
	isFound := func(name string) bool {
		return *e.positionOf(name) == found && logic.FieldsRead(s.Operator, name) != nil
	}
	for slices.ContainsFunc(s.Operator.Names, isFound) {
		found = wanted.seek(found+step, to, step)
	}
	return found
}

// findMistimed looks for the very event at a time that does not count.
func (e *evaluation) findMistimed(s *Search) bool {
	looks := int(s.Operator.Op.Row().Looks)
	for _, step := range []int{looks, -looks} {
		if found := e.other(s, s.Conditions, s.From+step, max(0, step*(e.log.Len()-1)), step); found != nowhere {
			s.Nearest = found
			return true
		}
	}
	return false
}

// findWrongValue looks for an event in time with one value wrong. If the rule ties events by ids, it must share one.
// People write the main id first, so the later conditions are given up first.
func (e *evaluation) findWrongValue(s *Search, near, far int) {
	for _, givesUpATie := range []bool{false, true} {
		for n, condition := range slices.Backward(s.Conditions) {
			rest := slices.Delete(slices.Clone(s.Conditions), n, n+1)
			switch {
			case !isValue(condition), givesUpATie != (e.tiedField(condition) != nil):
				continue
			case givesUpATie && !slices.ContainsFunc(rest, e.isRareTie), len(rest) == 0:
				continue
			}
			found := e.other(s, rest, near, far, int(s.Operator.Op.Row().Looks))
			if found != nowhere && !e.test(condition, asWritten)(found) && (!givesUpATie || !e.answersAnother(s, condition, found)) {
				s.Nearest, s.Unmet = found, condition
				return
			}
		}
	}
}

// isValue reports whether a condition is about one value or flag.
func isValue(condition *logic.Formula) bool {
	if condition.Op == logic.OpNot {
		condition = condition.Args[0]
	}
	return condition.Op.TakesTerms() || condition.Op == logic.OpFlag
}

// answersAnother reports whether a later event, whose id is wrong, has all the ids of another event like the trigger.
// An earlier event, such as a login, can serve many, so there it says nothing.
func (e *evaluation) answersAnother(s *Search, wrong *logic.Formula, at int) bool {
	const answer = "\nanswer" // no real name has a line break
	if s.Operator.Op.Row().Looks == logic.Past {
		return false
	}
	trigger := e.tiedField(wrong).Names[0]
	like := []*logic.Formula{logic.Event(e.log.EventNames[e.log.Events[*e.positionOf(trigger)]])}
	for _, condition := range s.Conditions {
		if field := e.tiedField(condition); field != nil && field.Reads(trigger) {
			own := condition.Args[1-slices.Index(condition.Args, field)]
			like = append(like, logic.Equal(logic.Value(field.Name), logic.Field(answer, own.Name)))
		}
	}
	e.rebind(&logic.Scope{Name: answer, Named: true, Position: at})
	return e.finder(logic.And(like...), asWritten).seek(at-1, 0, -1) != nowhere
}

// tiedField returns the field of a named event that a condition equates with a value, or nil.
func (e *evaluation) tiedField(condition *logic.Formula) *logic.Formula {
	if condition.Op != logic.OpEqual {
		return nil
	}
	for n, side := range condition.Args {
		if side.Op == logic.OpField && condition.Args[1-n].Op == logic.OpValue {
			return side
		}
	}
	return nil
}

// isRareTie reports whether a condition ties an event to a text that identifies something, as a currency or an amount does not.
func (e *evaluation) isRareTie(condition *logic.Formula) bool {
	const fewEvents, rareShare = 50, 10 // in a short trace, any value may be an id
	field := e.tiedField(condition)
	if field == nil || e.log.Values[field.Name] == nil {
		return false
	}
	value := e.log.Values[field.Name][*e.positionOf(field.Names[0])]
	return value != tabular.Missing && e.frequenciesOf(field.Name)[value] <= int32(max(fewEvents, e.log.Len()/rareShare))
}

// frequenciesOf counts the events with each value of a text attribute.
func (m *Monitor) frequenciesOf(attribute string) []int32 {
	return m.frequencies.get(attribute, func() []int32 {
		counts := make([]int32, m.log.Distinct)
		for _, value := range m.log.Values[attribute] {
			if value != tabular.Missing {
				counts[value]++
			}
		}
		return counts
	})
}
