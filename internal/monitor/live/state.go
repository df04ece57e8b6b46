package live

import (
	"maps"
	"slices"

	"github.com/fltl-lang/fltl/internal/statefile"
)

// What is saved goes by the order in which compile makes the summaries and waits, and by how keys are spelt.
// A change to either needs a new statefile.Version, and a way to read the old one.

type saver struct {
	*statefile.Writer
	numbers map[*Event]int
	files   map[string]int
}

// Save writes all that the monitor knows.
func (m *Monitor) Save(w *statefile.Writer) {
	s := saver{w, map[*Event]int{}, map[string]int{}}
	w.Int(m.events)
	for _, counts := range m.Counts {
		w.Int(counts.Triggers)
		w.Int(counts.Breaches)
	}
	w.Int(len(m.cases))
	for _, c := range m.cases {
		w.Text(c.Key)
		w.Text(c.Name)
		w.Int(c.length)
		w.Number(c.now)
		for _, e := range c.recent {
			s.event(e)
		}
		for _, t := range c.traces {
			w.Bool(t != nil)
			if t != nil {
				s.trace(t)
			}
		}
		s.replays(c)
		clear(s.numbers)
	}
}

// event writes an event where it first occurs, and its number after that.
func (s saver) event(e *Event) {
	if e == nil {
		s.Int(0)
		return
	}
	number, isKnown := s.numbers[e.Keep()]
	if isKnown {
		s.Int(number)
		return
	}
	s.numbers[e.Keep()] = len(s.numbers) + 1
	s.Int(len(s.numbers))
	s.Int(e.serial)
	s.values(e)
}

func (s saver) values(e *Event) {
	s.Int(int(e.Name))
	for _, text := range e.Texts {
		s.Text(text)
	}
	for _, number := range e.Numbers {
		s.Number(number)
	}
	s.Number(e.Time)
	s.Int(e.Line)
	s.Int(e.Source)
	file, isKnown := s.files[e.File]
	if !isKnown {
		file, s.files[e.File] = len(s.files), len(s.files)
	}
	s.Int(file)
	if !isKnown {
		s.Text(e.File)
	}
}

// SaveEvents writes some that no monitor has seen yet.
func SaveEvents(w *statefile.Writer, events []*Event) {
	s := saver{Writer: w, files: map[string]int{}}
	w.Int(len(events))
	for _, e := range events {
		w.Text(e.Case.Key)
		w.Text(e.Case.Name)
		s.values(e)
	}
}

func (s saver) trace(t *trace) {
	for _, store := range t.histories {
		s.Int(len(store.lists))
		for key, l := range store.lists {
			s.Text(key)
			s.Int(len(l.entries))
			for _, e := range l.entries {
				s.Int(e.serial)
				s.Number(e.time)
				s.event(e.event)
			}
		}
	}
	for i := range t.tallies {
		s.tally(&t.tallies[i])
	}
	for c := t.obligations.first; c != nil; c = c.next {
		s.event(c.trigger)
		s.Bool(c.overdue != nil)
		if c.overdue != nil {
			s.Number(c.overdue.time)
		}
		s.cell(c)
	}
	s.event(nil)
}

func (s saver) tally(store *tallyStore) {
	s.Int(len(store.totals))
	for key, t := range store.totals {
		s.Text(key)
		s.Number(t.amount)
		s.Int(len(t.values))
		for value, count := range t.values {
			s.Text(value)
			s.Int(count)
		}
	}
	for _, shares := range [][]share{store.early.all(), store.ageing.all()} {
		s.Int(len(shares))
		for _, one := range shares {
			s.Text(one.total.key)
			s.Number(one.time)
			s.Number(one.amount)
			s.Text(one.value)
		}
	}
}

// junctionMark stands in place of the number of a wait.
const junctionMark = -1

func (s saver) cell(c *cell) {
	if c.wait == nil {
		s.Int(junctionMark)
		s.Bool(c.isAll)
		for child := c.first; child != nil; child = child.next {
			s.Bool(true)
			s.cell(child)
		}
		s.Bool(false)
		return
	}
	s.Int(c.wait.id)
	for _, name := range c.names {
		s.event(name.event)
		s.Text(name.member)
	}
	s.event(c.from)
	s.Number(c.start)
	s.Number(c.ends.time)
	s.Bool(c.ends.isOpen)
}

func (s saver) replays(c *caseState) {
	s.Int(len(c.events))
	for _, e := range c.events {
		s.event(e)
	}
	for _, progress := range c.progress {
		s.Int(progress.triggers)
		s.Int(len(progress.breached))
		for _, position := range slices.Sorted(maps.Keys(progress.breached)) {
			s.Int(position)
		}
	}
}
