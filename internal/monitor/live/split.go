package live

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// A rule can be split by an attribute if an event with another value of it changes nothing for a trigger. Each share of the
// stream then has just its own violations.

// SplitKeys returns the attributes by which a rule can be split. A rule that looks at one event at a time can be split in any way.
func SplitKeys(order *logic.Order, rule *logic.Formula) (keys []string, inAnyWay bool) {
	first, everywhere := logic.Demands(rule)
	if first.Digest != everywhere.Digest {
		return nil, false
	}
	everywhere, isPlain := withNames(order, everywhere)
	if !isPlain {
		return nil, false
	}
	if isStateless(everywhere) {
		return nil, true
	}
	for _, attribute := range order.Attributes {
		isID := attribute.Type == logic.TextType || attribute.Type == logic.NumberType
		if isID && (splitting{key: attribute.Name}).staysWithin(everywhere) {
			keys = append(keys, attribute.Name)
		}
	}
	return keys, false
}

// splitting is a walk through a rule. An *own* event has the trigger's value of the key, and a *foreign* one has not.
type splitting struct {
	key string
	own []string // the names of own events
}

func (s splitting) binding(name string, isOwn bool) splitting {
	s.own = slices.DeleteFunc(slices.Clone(s.own), func(other string) bool { return other == name })
	if isOwn {
		s.own = append(s.own, name)
	}
	return s
}

// staysWithin reports whether a part has the same value at an own event if all foreign ones are left out.
func (s splitting) staysWithin(f *logic.Formula) bool {
	switch {
	case f.Op.GivesName():
		return s.binding(f.Name, f.Op == logic.OpBind).staysWithin(f.Args[len(f.Args)-1])
	case f.Op.IsStep():
		atEnd, passes := s.passes(f.Args[0], f.Op.Row().Looks)
		return passes && atEnd == f.Op.Row().Weak && s.staysWithin(f.Args[0])
	case f.Op.IsAggregate() && !s.isAtForeign(f.Args[0], false), f.Op.IsTemporal() && !s.ignoresForeign(f):
		return false
	default: // it is as local as its parts
		return !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return !s.staysWithin(arg) })
	}
}

// ignoresForeign reports whether no foreign event can settle a temporal operator that is no step.
func (s splitting) ignoresForeign(f *logic.Formula) bool {
	goesOn := f.Op.Row().Weak && f.Op != logic.OpWeakUntil
	return s.isAtForeign(f.Args[len(f.Args)-1], goesOn) && (len(f.Args) == 1 || s.isAtForeign(f.Args[0], !goesOn))
}

// passes reports whether a part has, at a foreign event, its value at the nearest own one in a direction. It also returns its value if
// there is none. A bound would count from the foreign event.
func (s splitting) passes(f *logic.Formula, looks logic.Direction) (atEnd, passes bool) {
	switch f.Op {
	case logic.OpNot:
		atEnd, passes = s.passes(f.Args[0], looks)
		return !atEnd, passes
	case logic.OpAnd, logic.OpOr:
		isAll := f.Op == logic.OpAnd
		atEnd, passes = isAll, true
		for _, arg := range f.Args {
			argAtEnd, argPasses := s.passes(arg, looks)
			passes = passes && argPasses
			if argAtEnd != isAll {
				atEnd = argAtEnd
			}
		}
		return atEnd, passes
	default: // to say no is safe
		return f.Op.Row().Weak, f.Op.Row().Looks == looks && !f.Op.IsStep() && f.Bound == nil && s.ignoresForeign(f)
	}
}

// isAtForeign reports whether a part surely has some value at every foreign event.
func (s splitting) isAtForeign(f *logic.Formula, value bool) bool {
	hasValue := func(arg *logic.Formula) bool { return s.isAtForeign(arg, value) }
	switch {
	case f.Op == logic.OpTrue || f.Op == logic.OpFalse:
		return (f.Op == logic.OpTrue) == value
	case f.Op == logic.OpNot:
		return s.isAtForeign(f.Args[0], !value)
	case f.Op == logic.OpImplies:
		return hasValue(logic.Or(logic.Not(f.Args[0]), f.Args[1]))
	case f.Op == logic.OpBind:
		return s.binding(f.Name, false).isAtForeign(f.Args[0], value)
	case f.Op == logic.OpAnd && !value, f.Op == logic.OpOr && value:
		return slices.ContainsFunc(f.Args, hasValue)
	case f.Op == logic.OpAnd, f.Op == logic.OpOr:
		return !slices.ContainsFunc(f.Args, func(arg *logic.Formula) bool { return !hasValue(arg) })
	default: // to say no is safe
		t, isTie := tieOf(logic.Signed(f, !value))
		return isTie && !t.isMembership() && t.here.Name == s.key && t.stored.Name == s.key && slices.Contains(s.own, t.stored.Names[0])
	}
}
