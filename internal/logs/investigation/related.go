package investigation

import (
	"maps"
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/logs/audit"
)

const (
	// fewEvents is how many events with the same ids are all shown. Of more, only those that the rule names are.
	fewEvents = 12
	// So many neighbours are shown on a side that the rule looks at, and on the other.
	mostInView, mostBehind = 6, 2
	// longestWalk bounds the search for neighbours, as one id may be on half the log.
	longestWalk = 5000
)

// selection is the events that matter to one violation.
type selection struct {
	*Investigation
	shape   *shape
	v       audit.Violation
	trigger int
	roles   map[int][]Role
	partial bool
}

func (inv *Investigation) selectEvents(s *shape, v audit.Violation) *selection {
	sel := &selection{Investigation: inv, shape: s, v: v, trigger: int(v.Position), roles: map[int][]Role{}}
	if v.Failure != nil {
		sel.trigger = v.Failure.Started
	}
	sel.mark(sel.trigger, Starts)
	centres := []int{sel.trigger}
	if v.Failure != nil {
		sel.markFailure()
		centres = append(centres, v.Failure.At)
	}
	ties := s.ties
	if len(ties) == 0 && len(s.events) > 0 && (s.past || v.Failure == nil || v.Failure.Awaits || len(inv.log.Cases) > 0) {
		// Without ids, what matters is the rule's own events nearby.
		ties = []tie{{}}
	}
	for _, t := range ties {
		for _, centre := range slices.Compact(centres) {
			sel.addNeighbours(t, centre)
		}
	}
	return sel
}

func (sel *selection) mark(position int, role Role) {
	if !slices.Contains(sel.roles[position], role) {
		sel.roles[position] = append(sel.roles[position], role)
	}
}

func (sel *selection) markFailure() {
	failure := sel.v.Failure
	if first := int(sel.v.Position); first != sel.trigger && failure.Scope != nil {
		sel.include(first)
	}
	for scope := failure.Scope; scope != nil; scope = scope.Outer {
		if scope.Position != sel.trigger {
			sel.mark(scope.Position, Named)
		}
	}
	if failure.Via >= 0 {
		sel.include(failure.Via)
	}
	if !failure.Awaits {
		sel.mark(failure.At, Fails)
	}
	if failure.Search != nil && failure.Search.Nearest >= 0 {
		sel.mark(failure.Search.Nearest, Nearest)
	}
	// Whichever event happens to come first after a deadline has no part in the story.
	isTimed := failure.Search != nil && failure.Search.Operator.Bound != nil
	if !sel.v.Open && !isTimed && failure.Certain > max(failure.At, sel.trigger) && failure.Certain < sel.log.Len() {
		sel.mark(failure.Certain, Certain)
	}
}

func (sel *selection) include(position int) {
	if sel.roles[position] == nil {
		sel.roles[position] = []Role{}
	}
}

// anchor returns the event that a tie compares others with.
func (sel *selection) anchor(t tie) int {
	if sel.v.Failure != nil {
		if scope := sel.v.Failure.Scope.Find(t.name); scope != nil {
			return scope.Position
		}
	}
	return sel.trigger
}

// candidates is a sorted list of positions.
type candidates struct {
	length int
	at     func(i int) int
}

// candidates returns the shortest list that has every event of a tie.
func (sel *selection) candidates(t tie) candidates {
	shortest := candidates{sel.log.Len(), func(i int) int { return i }}
	if len(sel.log.Cases) > 0 {
		positions := sel.log.Cases[sel.v.Case].Positions
		shortest = candidates{len(positions), func(i int) int { return positions[i] }}
	}
	for _, p := range t.pairs {
		if shortest.length <= fewEvents {
			break
		}
		if positions := sel.ids.positions(p, sel.anchor(t)); len(positions) < shortest.length {
			shortest = candidates{len(positions), func(i int) int { return int(positions[i]) }}
		}
	}
	return shortest
}

func (sel *selection) addNeighbours(t tie, centre int) {
	list := sel.candidates(t)
	middle := sort.Search(list.length, func(i int) bool { return list.at(i) > centre })
	for step, looks := range map[int]bool{-1: sel.shape.past, 1: sel.shape.ahead} {
		wanted := mostBehind
		if list.length <= fewEvents {
			wanted = fewEvents
		} else if looks {
			wanted = mostInView
		}
		for i, walked := middle+min(step, 0), 0; 0 <= i && i < list.length; i, walked = i+step, walked+1 {
			position := list.at(i)
			if walked == longestWalk {
				sel.partial = true
				break
			}
			if position == centre || !sel.isTied(t, position) {
				continue
			}
			if list.length > fewEvents && !sel.isNamedByRule(position) {
				sel.partial = sel.partial || len(t.pairs) > 0
				continue
			}
			if wanted == 0 {
				sel.partial = true
				break
			}
			sel.include(position)
			wanted--
		}
	}
}

func (sel *selection) isNamedByRule(position int) bool {
	return len(sel.shape.events) == 0 || sel.shape.events[sel.log.EventNames[sel.log.Events[position]]]
}

func (sel *selection) isTied(t tie, position int) bool {
	if len(sel.log.Cases) > 0 {
		if _, inCase := slices.BinarySearch(sel.log.Cases[sel.v.Case].Positions, position); !inCase {
			return false
		}
	}
	anchor := sel.anchor(t)
	return !slices.ContainsFunc(t.pairs, func(p pair) bool { return !sel.ids.equal(p, position, anchor) })
}

// sharedColumns returns the columns in which an event has an id of the event that the rule compares it with.
func (sel *selection) sharedColumns(position int) []int {
	columns := []int{}
	for _, t := range sel.shape.ties {
		anchor := sel.anchor(t)
		for _, p := range t.pairs {
			attribute := p.here
			if position == anchor {
				attribute = p.there
			} else if !sel.ids.equal(p, position, anchor) {
				continue
			}
			column := slices.Index(sel.shape.attributes, attribute)
			if sel.ids.has(attribute, position) && !slices.Contains(columns, column) {
				columns = append(columns, column)
			}
		}
	}
	return columns
}

func (sel *selection) positions() []int { return slices.Sorted(maps.Keys(sel.roles)) }
