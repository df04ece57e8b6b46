package live

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor"
)

// since is any of O, H and S, written with S or as the negation of that. It holds if the last goal comes no earlier than the last stop.
type since struct {
	goal, meanwhile *logic.Formula
	negated         bool
	goals           []*history
	// A stop that ends the goals of just its own key, or all, does so at once. Any other has a history too.
	enders []selector
	stops  []*history
	ended  recentKeys
}

func (m *machine) since(f *logic.Formula, delay int) *since {
	key := nodeKey{f.Digest, true, delay}
	if m.sinces[key] != nil {
		return m.sinces[key]
	}
	s, w := &since{}, windowOf(f.Bound)
	s.goal, s.meanwhile, s.negated = monitor.AsUntil(f)
	goals := cubesOf(monitor.Ways(s.goal))
	for _, stop := range cubesOf(monitor.Ways(logic.Signed(s.meanwhile, false))) {
		hasOtherKey := func(goal cube) bool { return !slices.EqualFunc(goal.ties, stop.ties, tie.isLike) }
		if stop.rest == nil && (stop.ties == nil || !slices.ContainsFunc(goals, hasOtherKey)) {
			s.enders = append(s.enders, m.newSelector(stop, delay))
			continue
		}
		h := m.newHistory(f, stop, window{noLimit, w.ends}, delay)
		h.keepsEvents = true
		h.setCovering(stop.rest)
		s.stops = append(s.stops, h)
	}
	for _, goal := range goals {
		h := m.newHistory(f, goal, w, delay)
		h.isTimeless, h.hasEnd = s.stops == nil && !w.ends.isSet(), s.enders != nil
		h.keepsEvents = h.keepsEvents || s.negated
		h.setCovering(goal.rest)
		s.goals = append(s.goals, h)
	}
	m.updates, m.sinces[key] = append(m.updates, update{delay, s.update}), s
	return s
}

func (s *since) update(at *Event) {
	for i := range s.enders {
		ender := &s.enders[i]
		ender.eachKey(at, func(key []byte) { s.end(ender, key, at) })
	}
	for _, h := range s.stops {
		h.update(at)
	}
	for _, h := range s.goals {
		h.update(at)
	}
}

func (s *since) end(ender *selector, key []byte, at *Event) {
	hasEnded := false
	for _, h := range s.goals {
		if store := h.store(); ender.hasNoKey() {
			hasEnded = hasEnded || len(store.lists) > 0
			*store = historyStore{}
		} else {
			hasEnded = h.remove(key) || hasEnded
		}
	}
	if hasEnded && !ender.hasNoKey() {
		s.ended.add(key, at)
	}
}

func (s *since) holds(at *Event) bool {
	goal := latestOf(s.goals, at, 0)
	return goal != nil && latestOf(s.stops, at, goal.serial) == nil
}

func latestOf(histories []*history, at *Event, afterSerial int) (latest *entry) {
	for _, h := range histories {
		if e := h.latest(at.Time, afterSerial); e != nil {
			latest, afterSerial = e, e.serial
		}
	}
	return latest
}

// recentKeys remembers the last events that ended a key, so that a use after a close can be explained by that close.
type recentKeys struct {
	slots  []recentKey
	count  int
	hasGap bool // an earlier run may have seen others
}

// recentKey reuses its memory, as most are never looked at.
type recentKey struct {
	key   []byte
	event Event
	texts []byte // of the event
	ends  []int  // of those
}

// mostRecentKeys costs a tenth of a mebibyte or so.
const mostRecentKeys = 256

func (r *recentKeys) add(key []byte, at *Event) {
	if len(r.slots) < mostRecentKeys {
		r.slots = append(r.slots, recentKey{})
	}
	slot := &r.slots[r.count%mostRecentKeys]
	r.count++
	numbers := append(slot.event.Numbers[:0], at.Numbers...)
	slot.key, slot.event = append(slot.key[:0], key...), *at
	slot.event.Texts, slot.event.Numbers, slot.event.kept = nil, numbers, nil
	slot.texts, slot.ends = slot.texts[:0], slot.ends[:0]
	for _, text := range at.Texts {
		slot.texts = append(slot.texts, text...)
		slot.ends = append(slot.ends, len(slot.texts))
	}
}

// isComplete reports whether it has every key that was ever ended.
func (r *recentKeys) isComplete() bool { return r.count <= mostRecentKeys && !r.hasGap }

// find returns the last event of a case that ended a key, or nil.
func (r *recentKeys) find(key []byte, c Case) *Event {
	for age := range len(r.slots) {
		slot := &r.slots[(r.count-1-age)%mostRecentKeys]
		if string(slot.key) != string(key) || slot.event.Case != c {
			continue
		}
		event, start := slot.event, 0
		for _, end := range slot.ends {
			event.Texts, start = append(event.Texts, string(slot.texts[start:end])), end
		}
		return event.Keep()
	}
	return nil
}
