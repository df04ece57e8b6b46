package freeze

import (
	"cmp"
	"encoding/binary"
	"slices"
)

type termOp uint8

const (
	opTrue termOp = iota
	opFalse
	opEvent
	opFlag
	opCheck
	opLooseCheck // one that no tree of values can decide
	opFreeze
	opAnd
	opOr
	opNext
	opWeakNext
	opUntil
	opRelease
)

// term is a formula in negation normal form. Equal terms are one pointer.
type term struct {
	op       termOp
	negated  bool  // of an event, a flag or a check
	temporal bool  // it looks at later positions
	id       int32 // also its label in a state
	symbol   int   // the index of the event or flag
	place    *place
	reads    int // how deep its free checks read the stored path
	args     []*term
	negation *term // where it is known
}

// termTable makes terms, and simplifies them on the way.
type termTable struct {
	terms   []*term
	byKey   map[string]*term
	key     []byte
	yes, no *term
}

func newTermTable() termTable {
	t := termTable{byKey: map[string]*term{}}
	t.yes, t.no = t.intern(term{op: opTrue}), t.intern(term{op: opFalse})
	return t
}

func (t *termTable) intern(candidate term) *term {
	key := binary.AppendUvarint(append(t.key[:0], byte(candidate.op), 0), uint64(candidate.symbol))
	if candidate.negated {
		key[1] = 1
	}
	if candidate.place != nil {
		key = binary.AppendUvarint(binary.AppendUvarint(key, uint64(candidate.place.ID)), uint64(candidate.reads))
	}
	candidate.temporal = candidate.op >= opNext
	for _, arg := range candidate.args {
		key = binary.AppendUvarint(key, uint64(arg.id))
		candidate.temporal = candidate.temporal || arg.temporal
		if candidate.op != opFreeze {
			candidate.reads = max(candidate.reads, arg.reads)
		}
	}
	t.key = key
	if known := t.byKey[string(key)]; known != nil {
		return known
	}
	made := new(candidate)
	made.id = int32(len(t.terms))
	t.terms = append(t.terms, made)
	t.byKey[string(key)] = made
	return made
}

func (t *termTable) constant(value bool) *term {
	if value {
		return t.yes
	}
	return t.no
}

// junction builds a conjunction, or a disjunction. Terms about the present come first, and the
// SAT solver prefers them.
func (t *termTable) junction(conjunction bool, parts ...*term) *term {
	// Flattening a large shared part into each of its users would be quadratic.
	const largestFlattened = 100
	op, neutral, absorbing := opOr, t.no, t.yes
	if conjunction {
		op, neutral, absorbing = opAnd, t.yes, t.no
	}
	args := make([]*term, 0, len(parts))
	for _, part := range parts {
		switch {
		case part == absorbing:
			return absorbing
		case part.op == op && len(part.args) <= largestFlattened:
			args = append(args, part.args...)
		case part != neutral:
			args = append(args, part)
		}
	}
	slices.SortFunc(args, compareTerms)
	args = slices.Compact(args)
	for _, part := range parts {
		if part.negation == nil {
			continue
		}
		if _, found := slices.BinarySearchFunc(args, part.negation, compareTerms); found {
			return absorbing
		}
	}
	switch len(args) {
	case 0:
		return neutral
	case 1:
		return args[0]
	}
	return t.intern(term{op: op, args: args})
}

func compareTerms(a, b *term) int {
	switch {
	case a.temporal == b.temporal:
		return cmp.Compare(a.id, b.id)
	case a.temporal:
		return 1
	}
	return -1
}

func (t *termTable) next(strong bool, arg *term) *term {
	switch {
	case arg == t.constant(!strong):
		return arg
	case strong:
		return t.intern(term{op: opNext, args: []*term{arg}})
	}
	return t.intern(term{op: opWeakNext, args: []*term{arg}})
}

// until builds left U right, or left R right.
func (t *termTable) until(strong bool, left, right *term) *term {
	op := opRelease
	if strong {
		op = opUntil
	}
	if right == t.yes || right == t.no || left == right || left == t.constant(!strong) ||
		right.op == op && (right.args[0] == left || right.args[0] == t.constant(strong)) {
		return right
	}
	// On finite traces, F G a and G F a both say that a holds at the last position.
	if left == t.constant(strong) && right.op >= opUntil && right.op != op && right.args[0] == t.constant(!strong) {
		atLast := t.junction(false, t.next(true, t.yes), right.args[1])
		return t.until(false, t.no, atLast)
	}
	return t.intern(term{op: op, args: []*term{left, right}})
}
