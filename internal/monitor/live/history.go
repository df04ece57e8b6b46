package live

import (
	"slices"
	"sort"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// history lists, for each key, the earlier events of one cube that can still matter.
type history struct {
	selector
	window
	index int            // of its store in a trace
	part  *logic.Formula // that it serves
	rest  test           // or nil
	// covers reports whether one event passes the rest wherever another does. It is nil if every event counts.
	covers func(a, b *Event) bool
	// needsTwo says that the rest is one `!=`, which one of any two different values passes.
	needsTwo bool
	// isTimeless says that it does not matter which event is the latest.
	isTimeless bool
	hasEnd     bool // some event removes a key
	isShort    bool // each key has a list of bounded length
	// keepsEvents is for entries that will be tested, added up, or blamed.
	keepsEvents bool
}

type historyStore struct {
	lists  map[string]*list
	ageing queue[listed] // if the window ends
}

type list struct {
	key     string
	entries []entry
	room    [1]entry
}

type entry struct {
	serial int
	time   decimal.Number
	event  *Event // if the history keeps them
}

type listed struct {
	time decimal.Number
	list *list
}

func (m *machine) newHistory(part *logic.Formula, c cube, w window, delay int) *history {
	h := &history{selector: m.newSelector(c, delay), window: w, part: part}
	h.index = len(m.histories)
	if rest := logic.And(c.rest...); rest != logic.True {
		if !isStateless(rest) {
			panic(unsummarised{part, NestedNames})
		}
		h.rest, h.keepsEvents = m.test(rest, 0), true
	}
	m.histories = append(m.histories, h)
	return h
}

func (h *history) store() *historyStore { return &h.m.trace.histories[h.index] }

func (h *history) update(at *Event) {
	h.add(at)
	h.age(at.Time)
}

func (h *history) add(at *Event) {
	h.eachKey(at, func(key []byte) {
		store, e := h.store(), entry{serial: at.serial, time: at.Time}
		l := store.listOf(key)
		if h.keepsEvents {
			e.event = at.Keep()
		}
		if h.covers != nil && !h.makeRoom(l, e) {
			return
		}
		l.entries = append(l.entries, e)
		if h.ends.isSet() {
			store.ageing.push(listed{at.Time, l})
		}
	})
}

func (s *historyStore) listOf(key []byte) *list {
	l := s.lists[string(key)]
	if l != nil {
		return l
	}
	if s.lists == nil {
		s.lists = map[string]*list{}
	}
	l = &list{key: string(key)}
	l.entries, s.lists[l.key] = l.room[:0], l
	return l
}

// makeRoom drops the entries that a new one makes needless, and reports whether that one is needed itself.
func (h *history) makeRoom(l *list, e entry) bool {
	last := len(l.entries) - 1
	if h.isTimeless && last >= 0 && h.covers(l.entries[last].event, e.event) {
		return false
	}
	if h.begins.isSet() {
		// A new event does not count yet, so only one that does can stand in for the one before it.
		for len(l.entries) > 1 && h.hasBegun(l.entries[1].time, e.time) && h.covers(l.entries[1].event, l.entries[0].event) {
			l.entries[0], l.entries = entry{}, l.entries[1:]
		}
		return true
	}
	for ; last >= 0 && h.covers(e.event, l.entries[last].event); last-- {
		l.entries[last], l.entries = entry{}, l.entries[:last]
	}
	if h.needsTwo && last > 0 {
		l.entries = slices.Delete(l.entries, 0, last)
	}
	return true
}

// age drops what has left the window.
func (h *history) age(now decimal.Number) {
	store := h.store()
	for !store.ageing.isEmpty() && h.hasEnded(store.ageing.first().time, now) {
		l := store.ageing.pop().list
		if len(l.entries) == 0 {
			continue
		}
		for len(l.entries) > 0 && h.hasEnded(l.entries[0].time, now) {
			l.entries[0], l.entries = entry{}, l.entries[1:]
		}
		if len(l.entries) == 0 {
			delete(store.lists, l.key)
		}
	}
}

// remove reports whether there was such a key.
func (h *history) remove(key []byte) bool {
	store := h.store()
	l := store.lists[string(key)]
	if l != nil {
		delete(store.lists, l.key)
		l.entries, l.room = nil, [1]entry{}
	}
	return l != nil
}

// counted returns the entries of the names' key that lie in the window.
func (h *history) counted(now decimal.Number) []entry {
	key, canMatch := h.wantedKey()
	l := h.store().lists[string(key)]
	if !canMatch || l == nil {
		return nil
	}
	if !h.begins.isSet() {
		return l.entries
	}
	return l.entries[:sort.Search(len(l.entries), func(i int) bool { return !h.hasBegun(l.entries[i].time, now) })]
}

// latest returns the last entry that fits the names and comes after an event, or nil.
func (h *history) latest(now decimal.Number, afterSerial int) *entry {
	entries := h.counted(now)
	for i := len(entries) - 1; i >= 0 && entries[i].serial > afterSerial; i-- {
		if h.rest == nil || h.rest(entries[i].event) {
			return &entries[i]
		}
	}
	return nil
}
