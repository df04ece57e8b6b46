package mine

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// edit is a fault that is planted at one event. It is made in each group that has that event.
type edit struct {
	fault  fault
	row    int32
	other  int32   // the row that it is swapped with, or the last that is skipped
	kind   kinds   // that is inserted after it
	copies int     // that follow it
	delay  float64 // of it and all later events
	change *change
	// isUrgent counts only for a rule that is broken there and then, as it waits for nothing.
	isUrgent bool
}

type fault uint8

const (
	dropped fault = iota
	skipped       // several in a row
	cutShort
	headless // all that comes before it is gone
	stray    // it is alone with its id
	inserted
	repeated
	swapped
	delayed
	changed
)

// faults has each as often as it is drawn. Insertions and changes come in many sorts, and so need more.
var faults = []fault{
	dropped, dropped, skipped, cutShort, headless, stray, inserted, inserted, inserted, repeated, repeated,
	swapped, swapped, delayed, delayed, changed, changed,
}

// editor draws edits.
type editor struct {
	*table
	random *rand.Rand
	scopes []*scope
	rows   [mostKinds][]int32      // the sampled ones of each kind
	values [mostKinds][]*attribute // that some rule reads at each kind
	turns  []kinds                 // each kind, more often if it is common
}

func newEditor(scopes []*scope, candidates []*Candidate, random *rand.Rand) *editor {
	e := &editor{table: scopes[0].table, random: random, scopes: scopes}
	var supported kinds
	for _, s := range scopes {
		for kind := range (s.supported &^ supported).each() {
			rows := &e.rows[kind.index()]
			s.eachStep(kind, func(group []step, i int) { *rows = append(*rows, group[i].row) })
		}
		supported |= s.supported
	}
	for kind := range supported.each() {
		// A fault in a rare event matters too, so the commonest gets only a few turns more.
		const mostTurns = 4
		share := math.Sqrt(float64(e.counts[kind.index()]) / float64(e.counts[supported.index()]))
		e.turns = append(e.turns, slices.Repeat([]kinds{kind}, int(math.Ceil(mostTurns*share)))...)
	}
	for _, c := range candidates {
		e.noteValues(c.traits)
	}
	return e
}

func (e *editor) noteValues(t traits) {
	for _, a := range t.values {
		for kind := range (t.reads & a.mostly).each() {
			if a.Type != logic.ClockType && !slices.Contains(e.values[kind.index()], a) {
				e.values[kind.index()] = append(e.values[kind.index()], a)
			}
		}
	}
}

func pick[T any](random *rand.Rand, items []T) T { return items[random.IntN(len(items))] }

// round draws an edit of each sort for each turn.
func (e *editor) round() (edits []edit) {
	for _, kind := range e.turns {
		for _, fault := range faults {
			if drawn, isPossible := e.draw(fault, pick(e.random, e.rows[kind.index()])); isPossible {
				edits = append(edits, drawn)
			}
		}
	}
	return edits
}

func (e *editor) draw(fault fault, row int32) (drawn edit, isPossible bool) {
	s := pick(e.random, slices.DeleteFunc(slices.Clone(e.scopes), func(s *scope) bool { return len(s.groupsAt(row)) == 0 }))
	group := s.groups[pick(e.random, s.groupsAt(row))]
	at, _ := slices.BinarySearch(group, row)
	drawn = edit{fault: fault, row: row}
	drawn.isUrgent = (fault == dropped || fault == swapped) && e.random.IntN(2) == 0
	switch fault {
	case dropped:
	case cutShort, headless, stray:
		return drawn, !s.isStream()
	case skipped, swapped:
		const farthest = 3
		next := at + 1 + e.random.IntN(farthest)*e.random.IntN(2)
		if next >= len(group) {
			return drawn, false
		}
		drawn.other = group[next]
	case inserted:
		choices := slices.Collect((s.supported | s.rare).each())
		if len(choices) == 0 {
			return drawn, false
		}
		drawn.kind = pick(e.random, choices)
	case repeated:
		drawn.copies = pick(e.random, []int{1, 1, 1, 1, 1, 2, 3, 5, 10, 30, highestCount})
	case delayed:
		const least, most = 3, 100 // times the time since the event before
		gap := max(e.tick, e.times[row]-e.times[group[max(0, at-1)]])
		drawn.delay = gap * least * math.Pow(most/least, e.random.Float64())
		return drawn, e.hasClock && at > 0
	case changed:
		drawn.change = e.drawChange(row, group[max(0, at-reach):at])
		return drawn, drawn.change != nil
	}
	return drawn, true
}

// drawChange gives an attribute a value from elsewhere in the log, or one that goes by an earlier event of the group.
func (e *editor) drawChange(row int32, earlier []int32) *change {
	attributes := e.values[e.kindAt(row).index()]
	if len(attributes) == 0 {
		return nil
	}
	a := pick(e.random, attributes)
	own := a.of(e.stepAt(row))
	const tries = 8
	for range tries {
		source, from := int32(e.random.IntN(e.log.Len())), a
		if len(earlier) > 0 && e.random.IntN(2) == 0 {
			source = pick(e.random, earlier)
			from = pick(e.random, append(slices.Clone(e.values[e.kindAt(source).index()]), a))
		}
		value := from.of(e.stepAt(source))
		if a.Type.IsNumeric() {
			value *= pick(e.random, []float64{0.99, 1.01, 1.01, 0.5, 2, 100, -1})
		}
		if from.Type == a.Type && !math.IsNaN(value) && value != own {
			return &change{a, value}
		}
	}
	return nil
}

// apply appends a group with the edit made at an index.
func (e edit) apply(edited, group []step, at int) []step {
	edited = append(edited, group...)
	switch e.fault {
	case dropped:
		return slices.Delete(edited, at, at+1)
	case skipped:
		return slices.DeleteFunc(edited, func(s step) bool { return e.row <= s.row && s.row <= e.other })
	case cutShort:
		return edited[:at]
	case headless:
		return slices.Delete(edited, 0, at)
	case stray:
		return append(edited[:0], group[at])
	case inserted:
		return slices.Insert(edited, at+1, step{kind: e.kind, time: group[at].time, row: madeUp})
	case repeated:
		return slices.Insert(edited, at, slices.Repeat(group[at:at+1], e.copies)...)
	case swapped:
		if other := slices.IndexFunc(group, func(s step) bool { return s.row == e.other }); other >= 0 {
			edited[at], edited[other] = group[other], group[at]
			edited[at].time, edited[other].time = group[at].time, group[other].time
		}
	case delayed:
		for i := at; i < len(edited); i++ {
			edited[i].time += e.delay
		}
	case changed:
		edited[at].change = e.change
	}
	return edited
}

// concerns reports whether a rule could notice the edit. Moved has the kinds whose places differ in the group.
func (e edit) concerns(t *traits, moved kinds) bool {
	switch e.fault {
	case delayed:
		return t.readsTimes
	case changed:
		return t.reads.has(moved) && slices.Contains(t.values, e.change.attribute)
	default: // the others change which events there are, or their order
		return t.reads.has(moved) && (!e.isUrgent || !t.awaits)
	}
}

// moved returns the kinds of the events that the edit touches in a group.
func (e edit) moved(group []step, at int) kinds {
	switch e.fault {
	case inserted:
		return e.kind
	case cutShort:
		return kindsOf(group[at:])
	case headless:
		return kindsOf(group[:at])
	case stray:
		return kindsOf(group)
	case skipped, swapped:
		end, _ := slices.BinarySearchFunc(group, e.other+1, func(s step, row int32) int { return int(s.row - row) })
		return kindsOf(group[at:end])
	default: // the others touch one event
		return group[at].kind
	}
}
