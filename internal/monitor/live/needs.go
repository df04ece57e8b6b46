package live

import (
	"errors"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Growth is what the memory of a rule depends on. A greater one is worse.
type Growth uint8

// The growths.
const (
	Fixed    Growth = iota
	Window          // the events within a bound in time
	OpenIDs         // what has begun and not ended
	AllIDs          // every id that was ever seen
	WholeLog        // every event of some kind
)

// Reason says why the memory of a rule is that of the whole log.
type Reason uint8

// The reasons. With any but the first two, the rule is replayed.
const (
	EachCompared    Reason = iota // the names are compared with each earlier event
	NeverEnds                     // each trigger leaves an obligation that no event fulfils
	FutureInThePast               // an operator of the past, or a count, has one of the future inside
	NestedNames                   // an operator inside one of the past reads a name in another way than by its key
	TooIntricate
)

// Needs is what it takes to check a rule on a stream, as far as its form shows.
type Needs struct {
	Growth     Growth
	Part       *logic.Formula // that is the cause, unless the growth is Fixed
	Reason     Reason         // of WholeLog
	IsReplayed bool
	// Scanned is an aggregate that goes through the earlier events of its key each time, or nil.
	Scanned *logic.Formula
}

// IsUnbounded reports whether memory grows even if all that begins also ends.
func (n Needs) IsUnbounded() bool { return n.Growth >= AllIDs }

// NeedsOf takes a closed formula.
func NeedsOf(vocabulary *logic.Vocabulary, rule *logic.Formula) (needs Needs) {
	m, err := compile(NewLayout(vocabulary), rule)
	if failure, isReplayed := errors.AsType[unsummarised](err); isReplayed {
		return Needs{Growth: WholeLog, Part: failure.part, Reason: failure.reason, IsReplayed: true}
	}
	for _, h := range m.histories {
		needs.raise(h.growth(), h.part, EachCompared)
		if h.covers == nil {
			needs.Scanned = h.part
		}
	}
	for _, t := range m.tallies {
		needs.raise(t.growth(), t.aggregate, EachCompared)
	}
	seen := map[repetition]bool{}
	needs.addWaits(repetition{m.everywhere, true}, seen)
	needs.addWaits(repetition{m.first, false}, seen)
	return needs
}

func (n *Needs) raise(growth Growth, part *logic.Formula, reason Reason) {
	if growth > n.Growth {
		n.Growth, n.Part, n.Reason = growth, part, reason
	}
}

func (h *history) growth() Growth {
	hasKey, isSifted := h.here != nil, h.covers != nil && h.rest == nil
	switch {
	case h.ends.isSet():
		return Window
	case !h.isShort && !isSifted:
		return WholeLog
	case hasKey && h.hasEnd:
		return OpenIDs
	case hasKey:
		return AllIDs
	case !h.isShort:
		return Window
	}
	return Fixed
}

func (t *tally) growth() Growth {
	switch {
	case t.ends.isSet():
		return Window
	case t.here != nil || t.aggregate.Op == logic.OpDistinct:
		return AllIDs
	case t.begins.isSet():
		return Window
	}
	return Fixed
}

// repetition is a part of a rule, and whether it can be opened at any number of events.
type repetition struct {
	*node
	isRepeated bool
}

func (n *Needs) addWaits(r repetition, seen map[repetition]bool) {
	if r.holds != nil || seen[r] {
		return
	}
	seen[r] = true
	for _, arg := range r.args {
		n.addWaits(repetition{arg, r.isRepeated}, seen)
	}
	w := r.wait
	if w == nil {
		return
	}
	if r.isRepeated {
		n.raise(w.growth(), w.formula, NeverEnds)
	}
	for _, operand := range []*node{w.left, w.right} {
		if operand != nil {
			n.addWaits(repetition{operand, r.isRepeated || !w.isStep()}, seen)
		}
	}
}

func (w *wait) growth() Growth {
	hasKey := len(w.wakers) > 0 && w.wakers[0].here != nil
	switch {
	case w.isStep():
		return Fixed
	case w.ends.isSet() || w.deadline != nil:
		return Window
	case w.isUntil || w.left != nil:
		return OpenIDs
	case hasKey:
		return AllIDs
	}
	return WholeLog
}
