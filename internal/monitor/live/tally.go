package live

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// tally keeps a running count, sum or set of values for each key.
type tally struct {
	selector
	window
	measure
	index int // of its store in a trace
}

// measure is what an aggregate takes from each event.
type measure struct {
	aggregate *logic.Formula
	value     *operand // nil for a count
}

type tallyStore struct {
	totals map[string]*total
	// The shares that do not count yet, and those that will leave the window.
	early, ageing queue[share]
}

type total struct {
	key    string
	amount decimal.Number
	values map[string]int // how often each counts, for `distinct`
	queued int            // its shares in the queues
}

// share is what one event adds to a total.
type share struct {
	time   decimal.Number
	total  *total
	amount decimal.Number
	value  string
}

func (m *machine) aggregate(f *logic.Formula, delay int) amount {
	by := measure{aggregate: f}
	if f.Op != logic.OpCount {
		by.value = m.operand(logic.Value(f.Name))
	}
	c := oneCube(cubesOf(monitor.Ways(f.Args[0])))
	readsTheEvent := func(literal *logic.Formula) bool { return !isStateless(literal) || readHere(literal) != nil }
	if slices.ContainsFunc(c.rest, readsTheEvent) {
		return m.scannedAggregate(by, c, delay)
	}
	t := &tally{selector: m.newSelector(c, delay), window: windowOf(f.Bound), measure: by}
	t.index = len(m.tallies)
	m.tallies, m.updates = append(m.tallies, t), append(m.updates, update{delay, t.update})
	applies := m.test(logic.And(c.rest...), 0)
	return func(at *Event) decimal.Number {
		if !applies(at) {
			return decimal.Number{}
		}
		key, canMatch := t.wantedKey()
		if found := t.store().totals[string(key)]; canMatch && found != nil {
			return found.amount
		}
		return decimal.Number{}
	}
}

// oneCube joins cubes under the ties that all have, as an event that fits two must count once.
func oneCube(cubes []cube) cube {
	if len(cubes) == 0 {
		return cube{guard: []*logic.Formula{logic.False}}
	}
	if len(cubes) == 1 {
		return cubes[0]
	}
	shared := slices.Clone(cubes[0].ties)
	for _, c := range cubes[1:] {
		shared = slices.DeleteFunc(shared, func(t tie) bool { return !slices.ContainsFunc(c.ties, t.equals) })
	}
	var guards, rests []*logic.Formula
	for _, c := range cubes {
		guards, rests = append(guards, logic.And(c.guard...)), append(rests, logic.And(c.literalsWithout(shared)...))
	}
	return cube{[]*logic.Formula{logic.Or(guards...)}, shared, []*logic.Formula{logic.Or(rests...)}}
}

// scannedAggregate goes through the events of a key, where the names decide about each.
func (m *machine) scannedAggregate(by measure, c cube, delay int) amount {
	h := m.newHistory(by.aggregate, c, windowOf(by.aggregate.Bound), delay)
	m.updates = append(m.updates, update{delay, h.update})
	h.keepsEvents = true
	return func(at *Event) decimal.Number {
		var sum total
		for _, e := range h.counted(at.Time) {
			if !h.rest(e.event) {
				continue
			}
			if s, counts := by.shareOf(e.event); counts {
				sum.add(s, 1)
			}
		}
		return sum.amount
	}
}

func (by measure) shareOf(at *Event) (s share, counts bool) {
	s = share{time: at.Time, amount: whole(1)}
	switch {
	case by.value == nil:
	case by.value.isMissing(at):
		return s, false
	case by.aggregate.Op == logic.OpSum:
		s.amount = by.value.number(at)
	default:
		value, _ := by.value.appendKey(nil, at)
		s.value = string(value)
	}
	return s, true
}

// add counts a share, or with -1 takes it back.
func (t *total) add(s share, times int) {
	if s.value == "" {
		t.amount = t.amount.Plus(s.amount.Times(times))
		return
	}
	if t.values == nil {
		t.values = map[string]int{}
	}
	t.values[s.value] += times
	if t.values[s.value] == 0 {
		delete(t.values, s.value)
	}
	t.amount = whole(len(t.values))
}

func (t *tally) store() *tallyStore { return &t.m.trace.tallies[t.index] }

func (t *tally) update(at *Event) {
	store := t.store()
	t.eachKey(at, func(key []byte) {
		s, counts := t.shareOf(at)
		if !counts {
			return
		}
		s.total = store.totalOf(key)
		s.total.queued++
		if t.begins.isSet() {
			store.early.push(s)
		} else {
			t.count(store, s)
		}
	})
	for !store.early.isEmpty() && t.hasBegun(store.early.first().time, at.Time) {
		t.count(store, store.early.pop())
	}
	for !store.ageing.isEmpty() && t.hasEnded(store.ageing.first().time, at.Time) {
		s := store.ageing.pop()
		s.total.add(s, -1)
		store.release(s.total)
	}
}

func (t *tally) count(store *tallyStore, s share) {
	s.total.add(s, 1)
	if t.ends.isSet() {
		store.ageing.push(s)
	} else {
		store.release(s.total)
	}
}

func (s *tallyStore) totalOf(key []byte) *total {
	found := s.totals[string(key)]
	if found != nil {
		return found
	}
	if s.totals == nil {
		s.totals = map[string]*total{}
	}
	found = &total{key: string(key)}
	s.totals[found.key] = found
	return found
}

// release says that a share has left the queues. A total that is back at 0 goes with its last.
func (s *tallyStore) release(t *total) {
	t.queued--
	if t.queued == 0 && t.amount.Sign() == 0 {
		delete(s.totals, t.key)
	}
}
