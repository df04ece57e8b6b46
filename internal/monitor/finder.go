package monitor

import (
	"math"

	"github.com/fltl-lang/fltl/internal/logic"
)

// nowhere is the answer of a search that finds nothing.
const nowhere = math.MinInt32

// finder finds the nearest position at which a formula holds.
type finder struct {
	*evaluation
	formula *logic.Formula
	ways    []*way
	scans   bool // some way tests its entries one by one

	// For each key of the one name that it reads, a stretch in which the formula is known not to hold.
	keyAt []int32
	name  *int
	gaps  []gap
}

type gap struct{ start, end int32 }

// way is a cube on one log.
type way struct {
	cursors
	key     func() int32
	facts   []test
	filters []filter
	rest    []condition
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
		made.ways = append(made.ways, e.newWay(c, o))
		made.scans = made.scans || len(c.rest) > 0 || len(c.filters) > 1
	}
	if made.scans && len(f.Names) == 1 {
		keys := e.numberingOfFields(f, f.Names[0])
		made.keyAt, made.name, made.gaps = keys.ids, e.positionOf(f.Names[0]), make([]gap, keys.count)
	}
	e.finders[ask(f, o)] = made
	return made
}

// numberingOfFields numbers the positions by the values that a formula reads of a named event.
func (e *evaluation) numberingOfFields(f *logic.Formula, name string) *numbering {
	var read []*numbering
	for _, attribute := range logic.FieldsRead(f, name) {
		read = append(read, e.numberingOf(attribute))
	}
	return e.tuples(read)
}

func (e *evaluation) newWay(c cube, o outlook) *way {
	w := &way{}
	w.lists, w.key = e.listsOf(c, o)
	for _, fact := range c.facts {
		w.facts = append(w.facts, e.test(fact, o))
	}
	for _, p := range c.filters {
		w.filters = append(w.filters, e.newFilter(w.lists, p))
	}
	for _, literal := range c.rest {
		w.rest = append(w.rest, condition{e.test(literal, o), e.nextChance(literal, o)})
	}
	return w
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
		return e.newWait(f, own).nextChange
	}
	return func(i, _, step int) int { return i + step }
}

func furthest(a, b, step int) int { return step * max(step*a, step*b) }

// seek looks from one position to another, both included, going by step.
func (f *finder) seek(from, to, step int) int {
	if f.gaps == nil || (to-from)*step < 0 {
		return f.search(from, to, step)
	}
	g := &f.gaps[f.keyAt[*f.name]]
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
	for n := 0; n < len(f.ways) && (to-from)*step >= 0; n++ {
		if at := f.follow(f.ways[n], from, to, step); at != nowhere {
			found, to = at, at-step
		}
	}
	return found
}

func (f *finder) follow(w *way, from, to, step int) int {
	for _, holds := range w.facts {
		if !holds(from) {
			return nowhere
		}
	}
	start, end := w.span(w.key())
	last := end - 1
	if step < 0 {
		last = start
	}
	at := w.nearest(start, end, from, step)
	for start <= at && at < end && (to-int(w.positions[at]))*step >= 0 {
		candidate := at
		for _, filter := range w.filters {
			at = filter(at, last, step)
		}
		if at != candidate {
			if len(w.filters) > 1 && !f.step(f.formula) {
				break
			}
			continue
		}
		position := int(w.positions[at])
		next := w.nextCandidate(position, to, step)
		if next == position {
			return position
		}
		if !f.step(f.formula) {
			break
		}
		at += step
		if next != position+step {
			at = w.nearest(start, end, next, step)
		}
	}
	return nowhere
}

// nextCandidate returns the position itself if all the rest holds there.
func (w *way) nextCandidate(position, limit, step int) int {
	for _, c := range w.rest {
		if !c.holds(position) {
			return c.next(position, limit, step)
		}
	}
	return position
}
