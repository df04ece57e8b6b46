package live

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/statefile"
)

// restorer mirrors [saver].
type restorer struct {
	*statefile.Reader
	layout *Layout
	inCase Case
	events []*Event
	files  []string
}

// Restore takes over what a monitor with the same vocabulary and rules has saved. This one must be new.
func (m *Monitor) Restore(from *statefile.Reader) {
	r := &restorer{Reader: from, layout: m.Layout}
	m.events = r.Int()
	for rule := range m.Counts {
		m.Counts[rule] = Counts{Triggers: r.Int(), Breaches: r.Int()}
		if compiled := m.machines[rule]; compiled != nil {
			for _, s := range compiled.sinces {
				s.ended.hasGap = true
			}
		}
	}
	for range r.Int() {
		c := m.newCase(Case{r.Text(), r.Text()})
		r.inCase, r.events = c.Case, nil
		c.length, c.now = r.Int(), r.Number()
		for delay := range c.recent {
			c.recent[delay] = r.event()
		}
		for _, compiled := range m.machines {
			if r.Bool() {
				compiled.enter(c)
				r.trace(compiled)
				m.timed[c], c.isTimed = true, true
			}
		}
		r.replays(c)
		if c.events != nil {
			m.behind[c] = true
		}
	}
}

func (r *restorer) event() *Event {
	switch number := r.Int(); {
	case number == 0:
		return nil
	case number <= len(r.events):
		return r.events[number-1]
	}
	serial := r.Int()
	e := r.values()
	e.serial, e.Case, e.kept = serial, r.inCase, e
	r.events = append(r.events, e)
	return e
}

func (r *restorer) values() *Event {
	e := r.layout.NewEvent(r.Int())
	for i := range e.Texts {
		e.Texts[i] = r.Text()
	}
	for i := range e.Numbers {
		e.Numbers[i] = r.Number()
	}
	e.Time, e.Line, e.Source = r.Number(), r.Int(), r.Int()
	file := r.Int()
	if file == len(r.files) {
		r.files = append(r.files, r.Text())
	}
	e.File = r.files[file]
	return e
}

// RestoreEvents reads what [SaveEvents] wrote.
func (l *Layout) RestoreEvents(from *statefile.Reader) (events []*Event) {
	r := &restorer{Reader: from, layout: l}
	for range r.Int() {
		inCase := Case{r.Text(), r.Text()}
		e := r.values()
		e.Case, events = inCase, append(events, e)
	}
	return events
}

func (r *restorer) trace(m *machine) {
	for _, h := range m.histories {
		r.history(h)
	}
	for _, t := range m.tallies {
		r.tally(t.store())
	}
	counts := &m.owner.Counts[m.rule]
	for trigger := r.event(); trigger != nil; trigger = r.event() {
		var mark *overdue
		if r.Bool() {
			mark = &overdue{time: r.Number()}
			counts.Overdue++
		}
		obligation := r.cell(m)
		obligation.trigger, obligation.overdue = trigger, mark
		if mark != nil {
			mark.obligation = obligation
		}
		m.trace.obligations.adopt(obligation)
		counts.Waiting++
	}
}

func (r *restorer) history(h *history) {
	store := h.store()
	var ageing []listed
	for range r.Int() {
		l := store.listOf([]byte(r.Text()))
		for range r.Int() {
			e := entry{r.Int(), r.Number(), r.event()}
			l.entries = append(l.entries, e)
			if h.ends.isSet() {
				ageing = append(ageing, listed{e.time, l})
			}
		}
	}
	slices.SortFunc(ageing, func(a, b listed) int { return a.time.Compare(b.time) })
	store.ageing = queue[listed]{items: ageing}
}

func (r *restorer) tally(store *tallyStore) {
	for range r.Int() {
		t := store.totalOf([]byte(r.Text()))
		t.amount = r.Number()
		for range r.Int() {
			if t.values == nil {
				t.values = map[string]int{}
			}
			value := r.Text()
			t.values[value] = r.Int()
		}
	}
	for _, shares := range []*queue[share]{&store.early, &store.ageing} {
		for range r.Int() {
			one := share{total: store.totals[r.Text()]}
			one.time, one.amount, one.value = r.Number(), r.Number(), r.Text()
			one.total.queued++
			shares.push(one)
		}
	}
}

func (r *restorer) cell(m *machine) *cell {
	id := r.Int()
	if id != junctionMark {
		w := m.waits[id]
		for _, slot := range w.slots {
			m.names[slot] = binding{r.event(), r.Text()}
		}
		from, start, ends := r.event(), r.Number(), limit{r.Number(), r.Bool()}
		// A state may have a timer without its end.
		if w.isTimer {
			ends = w.ends.after(start)
		}
		return m.newWaiting(w, from, start, ends)
	}
	junction := &cell{isAll: r.Bool()}
	var children []*cell
	for r.Bool() {
		children = append(children, r.cell(m))
	}
	for _, child := range slices.Backward(children) {
		junction.adopt(child)
	}
	return junction
}

func (r *restorer) replays(c *caseState) {
	for range r.Int() {
		c.events = append(c.events, r.event())
	}
	for n := range c.progress {
		c.progress[n] = replayProgress{triggers: r.Int(), breached: map[int]bool{}}
		for range r.Int() {
			c.progress[n].breached[r.Int()] = true
		}
	}
}
