package monitor

import (
	"math"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// nowhere is the answer of a search that finds nothing.
const nowhere = math.MinInt32

// finder finds the nearest position at which a formula holds.
type finder struct {
	*evaluation
	formula      *logic.Formula
	indexScans   []*indexScan
	testsEntries bool // some scan tests its entries one by one

	// For each key of the names that it reads, a stretch in which the formula is known not to hold.
	key    func() int32 // or nil
	gaps   []gap
	misses int // entries that were tried in vain
}

type gap struct{ start, end int32 }

// indexScan is a cube on one log.
type indexScan struct {
	cursors
	key     func() int32
	facts   []test
	filters []filter
	rest    []condition
	choice  *choice // or nil
	region  *region // if several filters bound numbers
	isBoxed bool    // that has all the filters
}

// condition is a part that no index serves. Where it fails, next says where it could hold again.
type condition struct {
	holds test
	next  func(i, limit, step int) int
}

func (e *evaluation) finder(f *logic.Formula, o outlook) *finder {
	if known := e.finders[ask(f, o)]; known != nil {
		return known
	}
	made := &finder{evaluation: e, formula: f}
	for _, c := range e.cubesOf(f) {
		made.indexScans = append(made.indexScans, e.newIndexScan(c, o))
		made.testsEntries = made.testsEntries || len(c.rest) > 0 || len(c.filters) > 1
	}
	e.finders[ask(f, o)] = made
	return made
}

// miss counts an entry that was tried in vain. Gaps are kept once that has cost about as much as to number the keys.
func (f *finder) miss() {
	const eventsToAMiss = 4
	f.misses++
	if f.misses == 1+f.log.Len()/eventsToAMiss {
		f.key = f.keyOfNames(f.formula)
	}
}

// keyOfNames numbers what a formula reads of its names, so that work can be shared between triggers that are alike.
// It returns nil for several named events, whose combinations could fill the memory.
func (e *evaluation) keyOfNames(f *logic.Formula) (key func() int32) {
	events := 0
	for _, name := range f.Names {
		events += int(bit(logic.FieldsRead(f, name) != nil))
	}
	if events > 1 {
		return nil
	}
	for _, name := range f.Names {
		ids, position, before, both := e.numberingOfFields(f, name).ids, e.positionOf(name), key, &pairs{}
		key = func() int32 { return ids[*position] }
		if before != nil {
			key = func() int32 { return both.of(before(), ids[*position]) }
		}
	}
	return key
}

// slotOf makes room for a key's entry in a table.
func slotOf[T any](table *[]T, key int32) *T {
	if missing := int(key) + 1 - len(*table); missing > 0 {
		*table = append(*table, make([]T, missing)...)
	}
	return &(*table)[key]
}

// numberingOfFields numbers the positions by the values that a formula reads of a named event. For a member it numbers the texts.
func (e *evaluation) numberingOfFields(f *logic.Formula, name string) *numbering {
	var read []*numbering
	for _, attribute := range logic.FieldsRead(f, name) {
		read = append(read, e.numberingOf(attribute))
	}
	if read == nil {
		return e.numberingOfMembers()
	}
	return e.tuples(read)
}

func (e *evaluation) newIndexScan(c cube, o outlook) *indexScan {
	s := &indexScan{}
	s.lists, s.key = e.listsOf(c, o)
	for _, fact := range c.facts {
		s.facts = append(s.facts, e.test(fact, o))
	}
	for _, p := range c.filters {
		s.filters = append(s.filters, e.newFilter(s.lists, p))
	}
	for _, literal := range c.rest {
		s.rest = append(s.rest, condition{e.test(literal, o), e.nextChance(literal, o)})
		if inner := e.innerDeadlineFilter(s.lists, c.withOwnKeys(literal), o); inner != nil {
			s.filters = append(s.filters, inner)
		}
	}
	if c.choice != nil {
		s.choice = e.newChoice(c.choice.name, c.choice.set)
	}
	if r := e.newRegion(s.lists, c.filters); len(r.axes) > 1 || len(r.axes) == 1 && len(r.axes[0].limits) > 1 {
		s.region = r
		s.isBoxed = len(r.axes) <= mostCoordinates && len(s.filters) == len(c.filters) &&
			!slices.ContainsFunc(c.filters, func(p probe) bool { return !p.relation.IsOneSided() })
	}
	return s
}

func (e *evaluation) nextChance(literal *logic.Formula, o outlook) func(i, limit, step int) int {
	f, positive, own := literal, true, o
	if f.Op == logic.OpNot {
		f, positive, own = f.Args[0], false, -o
	}
	switch {
	case f.Op.IsStep():
		operand, offset, last := e.finder(logic.Signed(f.Args[0], positive), o), int(f.Op.Row().Looks), e.log.Len()-1
		return func(i, limit, step int) int {
			// At an end of the log the operand has no say, so that is always tried.
			found := operand.seek(max(0, min(last, i+step+offset)), max(0, min(last, limit+offset)), step)
			if found == nowhere {
				return furthest(i+step, limit, step)
			}
			return furthest(i+step, found-offset, step)
		}
	case f.Op.IsTemporal() && f.Bound == nil:
		return e.newUntil(f, own).nextChange
	}
	return func(i, _, step int) int { return i + step }
}

func furthest(a, b, step int) int { return step * max(step*a, step*b) }

// seek looks from one position to another, both included, going by step.
func (f *finder) seek(from, to, step int) int {
	if f.key == nil || (to-from)*step < 0 {
		return f.search(from, to, step)
	}
	g := slotOf(&f.gaps, f.key())
	entry, exit := int(g.start), int(g.end)
	if step < 0 {
		entry, exit = exit-1, entry-1
	}
	var found int
	touches := g.start < g.end && (exit-from)*step >= 0 && (to-entry)*step >= 0
	if touches {
		found = f.search(from, entry-step, step)
		touches = found == nowhere
	} else {
		found = f.search(from, to, step)
	}
	if touches {
		found = f.search(exit, to, step)
	}
	last := to
	if found != nowhere {
		last = found - step
	}
	start, end := int32(min(from, last)), int32(max(from, last)+1)
	switch {
	case touches && (last-from)*step >= 0:
		*g = gap{min(start, g.start), max(end, g.end)}
	case (last-from)*step >= 0:
		*g = gap{start, end}
	}
	return found
}

func (f *finder) search(from, to, step int) int {
	found := nowhere
	for n := 0; n < len(f.indexScans) && (to-from)*step >= 0; n++ {
		if at := f.followEach(f.indexScans[n], from, to, step); at != nowhere {
			found, to = at, at-step
		}
	}
	return found
}

// followEach is follow for each member, if the scan has a choice.
func (f *finder) followEach(s *indexScan, from, to, step int) int {
	if s.choice == nil {
		return f.follow(s, from, to, step)
	}
	found := nowhere
	s.choice.any(from, func() bool {
		if at := f.follow(s, from, to, step); at != nowhere {
			found, to = at, at-step
		}
		return found == from
	})
	return found
}

// turnsOfFilters is how often filters may take an entry from each other before their region is asked.
const turnsOfFilters = 3

// What it costs to ask a region, and to test an entry in vain, in steps to the next entry.
const stepsOfRegion, stepsOfTest = 20, 3

func (f *finder) follow(s *indexScan, from, to, step int) int {
	for _, holds := range s.facts {
		if !holds(from) {
			return nowhere
		}
	}
	start, end := s.span(s.key())
	last := end - 1
	if step < 0 {
		last = start
	}
	at := s.nearest(start, end, from, step)
	for turn := 0; start <= at && at < end && (to-int(s.positions[at]))*step >= 0; turn++ {
		candidate := at
		if s.region != nil && turn >= turnsOfFilters && (last-at)*step > scannedStretch {
			f.steps += stepsOfRegion
			at = s.region.nearest(start, end, at, last, step)
		}
		for _, filter := range s.filters {
			at = filter(at, last, step)
		}
		if at != candidate {
			if len(s.filters) > 1 && !f.step(f.formula) {
				break
			}
			if len(s.filters) > 1 && !s.isBoxed {
				f.miss()
			}
			continue
		}
		position := int(s.positions[at])
		next := s.nextCandidate(position, to, step)
		if next == position {
			return position
		}
		f.steps += stepsOfTest
		f.miss()
		if !f.step(f.formula) {
			break
		}
		at += step
		if next != position+step {
			at = s.nearest(start, end, next, step)
		}
	}
	return nowhere
}

// nextCandidate returns the position itself if all the rest holds there.
func (s *indexScan) nextCandidate(position, limit, step int) int {
	for _, c := range s.rest {
		if !c.holds(position) {
			return c.next(position, limit, step)
		}
	}
	return position
}
