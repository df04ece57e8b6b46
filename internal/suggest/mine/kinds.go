package mine

import (
	"iter"
	"math/bits"
)

// kinds is a set of events. Each of the commonest has a bit, and the rest share the last one.
type kinds uint64

const (
	mostKinds        = 64
	unlisted   kinds = 1 << (mostKinds - 1) // no rule names these; `_` is among them
	everyKind        = ^kinds(0)
	mostListed       = mostKinds - 1
)

func (k kinds) has(other kinds) bool { return k&other != 0 }

func (k kinds) size() int { return bits.OnesCount64(uint64(k)) }

// index is the number of a single kind. The commonest has 0.
func (k kinds) index() int { return bits.TrailingZeros64(uint64(k)) }

// each lists the members, the commonest first.
func (k kinds) each() iter.Seq[kinds] {
	return func(yield func(kinds) bool) {
		for rest := k; rest != 0; rest &= rest - 1 {
			if !yield(rest & -rest) {
				return
			}
		}
	}
}

// commonest keeps at most so many members.
func (k kinds) commonest(most int) (kept kinds) {
	for kind := range k.each() {
		if kept.size() < most {
			kept |= kind
		}
	}
	return kept
}

func kindsOf(group []step) (all kinds) {
	for _, s := range group {
		all |= s.kind
	}
	return all
}
