package mine

import (
	"math/rand/v2"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// scope is one way to cut a log into groups of events, such as one for each order. A rule speaks of each group by itself.
type scope struct {
	*table
	cut    cut
	key    []*attribute // whose values the events of a group share
	groups [][]int32    // their rows, in order
	kinds  kinds        // of all those rows
	ledger *ledger

	// For a link: the two scopes that it joins.
	first, second *scope

	starts, memberships []int32 // the groups of each row; see groupsAt

	steps    [][]step // like groups, once a rule is tried on all of them
	contents []kinds  // like groups

	// The patterns are filled from a sample of the groups.
	sample    [][]step
	with      [mostKinds][][]step // the sampled groups that have a kind
	firings   [mostKinds]int      // the sampled events of a kind
	supported kinds               // those that are common enough to have a rule
	repeated  kinds               // those that often occur twice in a group
	rare      kinds               // those that a rule of their own forbids; their groups are not sampled
}

type cut uint8

const (
	byCase   cut = iota
	byID         // a value has one life, like an order
	byReused     // a value is used again and again, like a lock
	byLink       // a group is the two lives that one event joins, like an order and its parcel
	uncut        // one group has the events that carry no id
)

// Support is in how many cases or ids an event must occur to get a rule. One that held in fewer may well have done so by chance.
const Support = 20

// StreamSupport is the same for the events of a group that has no end, which are less independent of each other.
const StreamSupport = 30

// The work of filling the patterns grows with the events in the sample, and with the square of their kinds.
const (
	sampledEvents = 100_000
	usualKinds    = 20  // with more, the sample is smaller
	sampledOfRare = 200 // groups for each kind, which a second such sample makes up
)

// isStream reports whether a group goes on for as long as the log, and so has no first or last event to speak of.
func (s *scope) isStream() bool { return s.cut == byReused || s.cut == uncut }

// canGuard reports whether a formula can tell how far away the ends of the log are. In a case it sees only that case.
func (s *scope) canGuard() bool { return s.hasClock && len(s.log.Cases) == 0 }

func (s *scope) hasSetKey() bool { return len(s.key) == 1 && s.key[0].Type == logic.SetType }

func (s *scope) length() (rows int) {
	for _, group := range s.groups {
		rows += len(group)
	}
	return rows
}

// index lists the groups of each row.
func (s *scope) index() {
	s.starts = make([]int32, s.log.Len()+1)
	s.contents = make([]kinds, len(s.groups))
	for number, group := range s.groups {
		for _, row := range group {
			s.starts[row+1]++
			s.contents[number] |= s.kindAt(row)
		}
		s.kinds |= s.contents[number]
	}
	for row := range s.log.Len() {
		s.starts[row+1] += s.starts[row]
	}
	s.memberships = make([]int32, s.starts[s.log.Len()])
	next := slices.Clone(s.starts)
	for number, group := range s.groups {
		for _, row := range group {
			s.memberships[next[row]] = int32(number)
			next[row]++
		}
	}
}

func (s *scope) groupsAt(row int32) []int32 { return s.memberships[s.starts[row]:s.starts[row+1]] }

func (s *scope) allSteps() [][]step {
	if s.steps == nil {
		all := make([]step, 0, len(s.memberships))
		for _, group := range s.groups {
			all = s.appendSteps(all, group)
			s.steps = append(s.steps, all[len(all)-len(group):])
		}
	}
	return s.steps
}

func (s *scope) drawSample(random *rand.Rand) {
	var repeats [mostKinds]int
	size := sampledEvents * usualKinds / max(usualKinds, s.kinds.size())
	room, scarce := size, s.kinds&^unlisted
	for _, number := range random.Perm(len(s.groups)) {
		// A few long cases are all needed, to have any support.
		isWanted := room > 0 || !s.isStream() && (len(s.sample) < 2*Support || room > -size && s.contents[number].has(scarce))
		if !isWanted || s.contents[number].has(s.rare) {
			continue
		}
		rows := s.groups[number]
		if s.isStream() {
			rows = rows[:min(len(rows), room)]
		}
		room -= len(rows)
		s.addToSample(s.appendSteps(make([]step, 0, len(rows)), rows), &repeats)
		for kind := range (scarce & s.contents[number]).each() {
			if len(s.groupsWith(kind)) == sampledOfRare {
				scarce &^= kind
			}
		}
	}
	for kind := range (s.kinds &^ unlisted).each() {
		// An attribute that has just one or two values at an event, like a level, is no key of it.
		if s.support(kind) >= s.leastSupport() && (s.cut != byReused || len(s.groupsWith(kind)) >= leastSeen) {
			s.supported |= kind
		}
		if s.supported.has(kind) && (s.isStream() || repeats[kind.index()] >= Support) {
			s.repeated |= kind
		}
	}
}

func (s *scope) addToSample(group []step, repeats *[mostKinds]int) {
	s.sample = append(s.sample, group)
	var once, twice kinds
	for _, step := range group {
		s.firings[step.kind.index()]++
		twice |= once & step.kind
		once |= step.kind
	}
	for kind := range once.each() {
		s.with[kind.index()] = append(s.with[kind.index()], group)
	}
	for kind := range twice.each() {
		repeats[kind.index()]++
	}
}

func (s *scope) groupsWith(kind kinds) [][]step { return s.with[kind.index()] }

// eachStep visits the sampled events of a kind.
func (s *scope) eachStep(kind kinds, visit func(group []step, i int)) {
	for _, group := range s.groupsWith(kind) {
		for i, step := range group {
			if step.kind == kind {
				visit(group, i)
			}
		}
	}
}

// support counts the independent occurrences of a kind in the sample.
func (s *scope) support(kind kinds) int {
	if s.isStream() {
		return s.firings[kind.index()]
	}
	return len(s.groupsWith(kind))
}

func (s *scope) leastSupport() int {
	if s.isStream() {
		return StreamSupport
	}
	return Support
}
