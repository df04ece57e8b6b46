package live

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// story works out why an obligation fails, at the moment when it does: the summaries still stand as they did then.
// Its positions are the serial numbers of events.
type story struct {
	*machine
	trigger *Event
	failure monitor.Failure
	events  map[int]*Event
	// from is the event of the last `X` or `Y`, if the part at hand stands right under it and can be told from there.
	from *Event
}

// newStory takes the event that makes the failure certain, or nil.
func (m *machine) newStory(trigger, certain *Event) *story {
	s := &story{machine: m, trigger: trigger, events: map[int]*Event{}}
	s.failure = monitor.Failure{Started: s.position(trigger), Certain: s.position(certain), Via: -1}
	return s
}

func (s *story) position(e *Event) int {
	if e == nil {
		return -1
	}
	s.events[e.serial] = e.Keep()
	return e.serial
}

func (s *story) finding(status Status) Finding {
	story := condense(&s.failure, func(serial int) *Event { return s.events[serial] })
	return Finding{Rule: s.rule, Status: status, Trigger: s.trigger, Failure: &s.failure, Story: story}
}

// condense returns the events that a failure speaks of, and makes its positions count those.
func condense(failure *monitor.Failure, eventAt func(position int) *Event) (story []*Event) {
	events := map[int]*Event{}
	for _, position := range failure.Positions() {
		if e := eventAt(*position); e != nil {
			events[*position] = e
		}
	}
	positions := slices.Sorted(maps.Keys(events))
	for _, position := range failure.Positions() {
		*position = slices.Index(positions, *position)
	}
	for _, position := range positions {
		story = append(story, events[position])
	}
	return story
}

func (s *story) fails(n *node, at *Event) bool {
	result := s.open(n, at)
	if result.pending != nil {
		s.discard(result.pending)
	}
	return result.is(false)
}

// blame descends from a part that is false at an event to the smallest one that tells why.
func (s *story) blame(n *node, at *Event) {
	from := s.from
	s.from = nil
	switch n.kind {
	case allNode:
		if n.formula.Op == logic.OpIff && !hasTemporal(n.formula) {
			s.end(n, at)
			return
		}
		s.blame(n.args[slices.IndexFunc(n.args, func(arg *node) bool { return s.fails(arg, at) })], at)
	case anyNode:
		s.blameChoice(n, at)
	case bindNode:
		s.names[n.slot].event = at
		s.blame(n.args[0], at)
	case everyNode:
		for _, member := range n.members(at) {
			s.names[n.slot] = binding{member: member}
			if s.fails(n.args[0], at) {
				break
			}
		}
		s.blame(n.args[0], at)
	case previousNode:
		s.blamePrevious(n, at)
	case sinceNode:
		s.blameSince(n, at, from)
	case waitNode:
		if from == nil || n.wait.begins.isSet() {
			from = at
		}
		s.blameWait(n.wait, from, n.wait.endFrom(at), at)
	default:
		s.end(n, at)
	}
}

func hasTemporal(f *logic.Formula) bool {
	return logic.Contains(f, func(g *logic.Formula) bool { return g.Op.IsTemporal() })
}

// blameChoice takes the last option, as that is what an implication demands.
func (s *story) blameChoice(n *node, at *Event) {
	if n.formula.Op != logic.OpImplies && !hasTemporal(n.formula) {
		s.end(n, at)
		return
	}
	if n.formula.Op == logic.OpImplies {
		s.failure.Via = s.position(at)
	}
	s.blame(n.args[len(n.args)-1], at)
}

func (s *story) blamePrevious(n *node, at *Event) {
	operand := n.args[0]
	switch before := s.recent[n.delay+1]; {
	case before != nil:
		s.from = at
		s.blame(operand, before)
	case operand.kind == sinceNode && operand.positive && operand.formula.Op == logic.OpOnce:
		s.searchInVain(operand, at)
	default:
		s.end(n, at)
	}
}

func (s *story) blameSince(n *node, at, from *Event) {
	if from == nil || n.formula.Bound != nil && n.formula.Bound.Low != nil {
		from = at
	}
	since, isWanted := n.since, n.positive != n.since.negated
	goal := latestOf(since.goals, at, 0)
	switch {
	case !isWanted && goal.event != nil:
		s.endWith(n.formula.Args[len(n.formula.Args)-1], n.positive, goal.event)
	case !isWanted:
		s.end(n, at)
	case len(n.formula.Args) == 1 && n.positive:
		s.searchInVain(n, from)
	case goal != nil:
		s.endWith(since.meanwhile, true, latestOf(since.stops, at, goal.serial).event)
	default:
		s.blameEnder(n, at, from)
	}
}

// blameEnder is for an `S` whose key is not there: it was ended, or never begun.
func (s *story) blameEnder(n *node, at, from *Event) {
	for _, h := range n.since.goals {
		key, _ := h.wantedKey()
		if ender := n.since.ended.find(key, at.Case); ender != nil && ender.serial <= at.serial {
			s.endWith(n.since.meanwhile, true, ender)
			return
		}
	}
	if n.positive && n.since.ended.isComplete() && !slices.ContainsFunc(n.since.enders, func(ender selector) bool { return ender.hasNoKey() }) {
		s.searchInVain(n, from)
		return
	}
	s.end(n, at)
}

// blameWait takes a wait that has failed at an event.
func (s *story) blameWait(w *wait, from *Event, ends limit, at *Event) {
	switch {
	case w.isStep():
		// What looks back from the next event cannot be told from this one.
		if w.right.kind == waitNode {
			s.from = from
		}
		s.blame(w.right, at)
	case ends.isPassedAt(at.Time):
		s.searchInVain(w.node, from)
	case w.isUntil:
		s.failure.Via = s.position(at)
		s.blame(w.left, at)
	default:
		s.blame(w.right, at)
	}
}

// storyOfWaiting tells of an obligation that fails if its waits come out in some way.
func (m *machine) storyOfWaiting(obligation *cell, holds func(*cell) bool, isOpen bool) *story {
	s, c := m.newStory(obligation.trigger, nil), obligation
	for c.wait == nil {
		// The oldest part comes last.
		var oldest *cell
		for child := c.first; child != nil; child = child.next {
			isTimer := child.wait != nil && child.wait.isTimer
			if !holds(child) && (oldest == nil || !isTimer) {
				oldest = child
			}
		}
		c = oldest
	}
	m.restoreNames(c)
	awaited := c.wait.node
	if c.wait.isStep() && c.wait.right.kind == waitNode && c.wait.right.wait.isUntil && c.wait.right.positive {
		awaited = c.wait.right
	}
	s.searchInVain(awaited, c.from)
	s.failure.Open = isOpen
	return s
}

// searchInVain ends the story with a part that has not found what it looks for.
func (s *story) searchInVain(n *node, from *Event) {
	s.end(n, from)
	if f := n.formula; n.positive && !f.Op.IsStep() && !f.Op.Row().Weak {
		s.failure.Search = &monitor.Search{Operator: f, Conditions: monitor.GoalOf(f), From: s.position(from), Nearest: -1}
	}
}

func (s *story) end(n *node, at *Event) {
	s.endWith(n.formula, n.positive, at)
	logic.Visit(n.formula, func(f *logic.Formula) bool {
		if amount := s.amounts[nodeKey{f.Digest, true, n.delay}]; amount != nil {
			s.failure.Totals = append(s.failure.Totals, monitor.Total{Aggregate: f, Value: amount(at).Rat()})
		}
		return !f.Op.IsAggregate() && !f.Op.GivesName() && !f.Op.IsTemporal()
	})
}

func (s *story) endWith(part *logic.Formula, positive bool, at *Event) {
	part, isPlain := withoutNegation(part)
	failure := &s.failure
	failure.Part, failure.Positive, failure.At, failure.Awaits = part, positive == isPlain, s.position(at), hasTemporal(part)
	for _, name := range part.Names {
		bound := s.names[s.slots[name]]
		failure.Scope = &logic.Scope{Name: name, Named: true, Position: s.position(bound.event), Outer: failure.Scope}
		if bound.event == nil {
			failure.Scope.Member = &logic.Choice{Text: bound.member}
		}
	}
}
