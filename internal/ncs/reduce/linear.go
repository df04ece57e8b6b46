// Package reduce holds the reductions between tree orders, chains and nested counter systems.
package reduce

import (
	"errors"
	"slices"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// ErrNotATree is why a reduction that needs a tree order refuses.
var ErrNotATree = errors.New("the attributes do not form a tree, and only tree orders can be reduced")

// Names hands out names that are not taken.
type Names struct{ Taken func(string) bool }

// Fresh returns stem, lengthened until it is free.
func (n Names) Fresh(stem string) string {
	for n.Taken != nil && n.Taken(stem) {
		stem += "_"
	}
	return stem
}

func (n Names) numbered(stem string, count int) []string {
	names := make([]string, count)
	for i := range names {
		names[i] = n.Fresh(stem + strconv.Itoa(i+1))
	}
	return names
}

func chain(names []string) *logic.Order {
	attributes := make([]logic.Attribute, len(names))
	for i, name := range names {
		attributes[i] = logic.Attribute{Name: name, DependsOn: names[max(0, i-1):i]}
	}
	return logic.NewOrder(attributes...)
}

// Linear is the frame encoding: a position becomes a frame with one position for each branch of the
// order, and a cycle becomes one attribute. Checks are resolved first, so levels of different shapes
// are never compared, and nothing needs to keep their values apart.
type Linear struct {
	Vocabulary *logic.Vocabulary
	// Frames holds on the traces that encode one.
	Frames *logic.Formula

	source   *logic.Order
	levels   []string // the new attributes
	markers  []string // a flag for each position of a frame, if there are several
	leaves   []*logic.Level
	branchOf map[*logic.Level]int // the first that has it
	done     map[step]*logic.Formula
}

type step struct {
	digest logic.Digest
	frozen *logic.Level
	now    bool // the freeze is at this position, and has yet to be made
}

// NewLinear encodes the levels that keep accepts, which must include all below them.
func NewLinear(vocabulary *logic.Vocabulary, keep func(*logic.Level) bool, names Names) (*Linear, error) {
	l := &Linear{source: vocabulary.Order, branchOf: map[*logic.Level]int{}, done: map[step]*logic.Formula{}}
	children, depth := map[*logic.Level][]*logic.Level{}, 0
	for _, level := range vocabulary.Order.Levels {
		if !keep(level) {
			continue
		}
		if !level.Chain {
			return nil, ErrNotATree
		}
		parent := level.Ancestor(level.Depth - 1)
		children[parent], depth = append(children[parent], level), max(depth, level.Depth)
	}
	var visit func(*logic.Level)
	visit = func(level *logic.Level) {
		l.branchOf[level] = len(l.leaves)
		if len(children[level]) == 0 {
			l.leaves = append(l.leaves, level)
		}
		for _, child := range children[level] {
			visit(child)
		}
	}
	visit(nil)
	l.levels = names.numbered("level", depth)
	if len(l.leaves) > 1 {
		l.markers = names.numbered("branch", len(l.leaves))
	}
	l.Vocabulary = logic.NewVocabulary(vocabulary.Events, slices.Concat(vocabulary.Flags, l.markers), chain(l.levels))
	l.Frames = l.frames()
	return l, nil
}

func (l *Linear) frames() *logic.Formula {
	if len(l.markers) == 0 {
		return logic.True
	}
	parts, later := []*logic.Formula{logic.Flag(l.markers[0])}, logic.False
	for i, marker := range slices.Backward(l.markers) {
		then := logic.WeakNext(logic.Flag(l.markers[0]))
		if i+1 < len(l.markers) {
			then = logic.And(logic.Not(later), logic.Next(logic.Flag(l.markers[i+1])))
			shared := l.leaves[i]
			for shared != nil && !l.leaves[i+1].Includes(shared) {
				shared = shared.Ancestor(shared.Depth - 1)
			}
			if shared != nil {
				attribute := l.levels[shared.Depth-1]
				then = logic.And(then, logic.Freeze(attribute, logic.Next(logic.Check(attribute))))
			}
		}
		parts, later = append(parts, logic.Always(logic.Implies(logic.Flag(marker), then))), logic.Or(logic.Flag(marker), later)
	}
	slices.Reverse(parts[1:])
	return logic.And(parts...)
}

// Translate returns the formula that holds on the encodings of the models of f.
func (l *Linear) Translate(f *logic.Formula) *logic.Formula { return l.translate(f, nil, false) }

// translate gives a formula for the first position of a frame.
func (l *Linear) translate(f *logic.Formula, frozen *logic.Level, now bool) *logic.Formula {
	if !f.Open {
		frozen, now = nil, false
	}
	key := step{f.Digest, frozen, now}
	if l.done[key] == nil {
		l.done[key] = l.rewrite(f, frozen, now)
	}
	return l.done[key]
}

func (l *Linear) rewrite(f *logic.Formula, frozen *logic.Level, now bool) *logic.Formula {
	switch {
	case f.Op == logic.OpCheck:
		return l.check(frozen, l.source.Level(f.Name), now)
	case f.Op == logic.OpFreeze:
		stored := l.storedPart(f)
		if stored != nil && len(l.markers) == 0 {
			return logic.Freeze(l.levels[stored.Depth-1], l.translate(f.Args[0], stored, false))
		}
		return l.translate(f.Args[0], stored, stored != nil)
	case f.Op == logic.OpNext || f.Op == logic.OpWeakNext:
		return l.nextFrame(f.Op, l.translate(f.Args[0], frozen, false), frozen, now)
	case f.Op.IsTemporal() && now:
		return l.translate(unfolded(f), frozen, true)
	default: // it keeps its operator
	}
	args := make([]*logic.Formula, len(f.Args))
	for i, arg := range f.Args {
		args[i] = l.translate(arg, frozen, now)
		if !f.Op.IsTemporal() || len(l.markers) == 0 {
			continue
		}
		// What must go on holding is skipped inside a frame, and what ends the wait cannot happen there.
		if persists := f.Op == logic.OpAlways || len(args) == 2 && (i == 0) != (f.Op == logic.OpRelease); persists {
			args[i] = logic.Implies(logic.Flag(l.markers[0]), args[i])
		} else {
			args[i] = logic.And(logic.Flag(l.markers[0]), args[i])
		}
	}
	return logic.New(f.Op, f.Name, args...)
}

// storedPart returns the deepest stored level that a check of the freeze reads, if any does.
func (l *Linear) storedPart(freeze *logic.Formula) (deepest *logic.Level) {
	logic.Visit(freeze.Args[0], func(f *logic.Formula) bool {
		if f.Op == logic.OpCheck {
			for _, target := range l.source.Targets(l.source.Level(freeze.Name), l.source.Level(f.Name)) {
				if deepest == nil || target.Depth > deepest.Depth {
					deepest = target
				}
			}
		}
		return f.Open
	})
	return deepest
}

func (l *Linear) check(frozen, checked *logic.Level, now bool) *logic.Formula {
	if frozen == nil || len(l.source.Targets(frozen, checked)) == 0 {
		return logic.False
	}
	attribute, stored := l.levels[checked.Depth-1], frozen.Ancestor(checked.Depth)
	if !now {
		return ahead(l.branchOf[checked], logic.Check(attribute))
	}
	if stored == checked {
		return logic.True
	}
	first, second := min(l.branchOf[stored], l.branchOf[checked]), max(l.branchOf[stored], l.branchOf[checked])
	return ahead(first, logic.Freeze(attribute, ahead(second-first, logic.Check(attribute))))
}

// nextFrame moves on, and makes a pending freeze on the way.
func (l *Linear) nextFrame(op logic.Op, f *logic.Formula, frozen *logic.Level, now bool) *logic.Formula {
	f = logic.New(op, "", f)
	if !now {
		return ahead(len(l.leaves)-1, f)
	}
	branch := l.branchOf[frozen]
	return ahead(branch, logic.Freeze(l.levels[frozen.Depth-1], ahead(len(l.leaves)-1-branch, f)))
}

func ahead(positions int, f *logic.Formula) *logic.Formula {
	for range positions {
		f = logic.Next(f)
	}
	return f
}

// unfolded is the expansion law of F, G, U, W or R.
func unfolded(f *logic.Formula) *logic.Formula {
	left, right := f.Args[0], f.Args[len(f.Args)-1]
	switch f.Op {
	case logic.OpEventually:
		return logic.Or(right, logic.Next(f))
	case logic.OpAlways:
		return logic.And(right, logic.WeakNext(f))
	case logic.OpUntil:
		return logic.Or(right, logic.And(left, logic.Next(f)))
	case logic.OpWeakUntil:
		return logic.Or(right, logic.And(left, logic.WeakNext(f)))
	case logic.OpRelease:
		return logic.And(right, logic.Or(left, logic.WeakNext(f)))
	default:
		panic(logic.Unexpected(f.Op))
	}
}
