package static

import (
	"slices"

	"github.com/fltl-lang/fltl/syntax"
)

// Checks are followed to their freezes through lets. A let passes on its free checks, and those pairs
// of freeze and check that depend on its arguments, so each pair is judged once, where it is complete.

// mention is an attribute or a placeholder, and where it is named. Its name is empty after an error.
type mention struct {
	name string
	Site
}

// freeCheck is a check that no freeze has bound yet, or a hole: a parameter that may bring some.
type freeCheck struct {
	attribute mention
	hole      bool
	immediate bool        // no temporal operator lies above it so far
	at        syntax.Span // the check in this declaration, or the use of a let that leads to it
	origin    Site        // the check itself
}

type binding struct {
	frozen mention
	check  freeCheck
}

func (m mention) in(args []argument) mention {
	if parameter, isParameter := parameterOf(m.name); isParameter {
		return args[parameter].attribute
	}
	return m
}

func (x *expander) passChecks(call *syntax.Expr, callee *definition, args []argument) {
	instantiate := func(check freeCheck, yield func(freeCheck)) {
		if !check.hole {
			check.attribute, check.at = check.attribute.in(args), call.Span
			yield(check)
			return
		}
		parameter, _ := parameterOf(check.attribute.name)
		for i := 0; i < len(args[parameter].free) && x.afford(call, 1); i++ {
			inner := args[parameter].free[i]
			inner.immediate = inner.immediate && check.immediate
			yield(inner)
		}
	}
	for _, check := range callee.free {
		instantiate(check, func(c freeCheck) { x.free = append(x.free, c) })
	}
	for _, b := range callee.pending {
		instantiate(b.check, func(c freeCheck) { x.made.pending = append(x.made.pending, binding{b.frozen.in(args), c}) })
	}
}

func (x *expander) finishChecks() {
	x.judgeFrom(0)
	x.made.pending = distinct(x.made.pending, false)

	unbound := make([]binding, len(x.free))
	for i, check := range x.free {
		unbound[i].check = check
	}
	for _, b := range distinct(unbound, x.Keyword != syntax.Let) {
		if x.Keyword == syntax.Let {
			x.made.free = append(x.made.free, b.check)
		} else if b.check.attribute.name != "" {
			x.report(unboundCheck(x.Decl, b.check))
		}
	}
	for i := 0; !x.made.Broken && i < len(x.freezes); i++ {
		x.report(unusedFreeze(x.Decl, x.freezes[i]))
	}
}

// judgeFrom judges the pending bindings from an index on, but for those that wait for arguments.
func (x *expander) judgeFrom(first int) {
	bindings := slices.Clone(distinct(x.made.pending[first:], true))
	x.made.pending = x.made.pending[:first]
	for _, b := range bindings {
		_, frozenWaits := parameterOf(b.frozen.name)
		_, checkWaits := parameterOf(b.check.attribute.name)
		if frozenWaits || checkWaits {
			x.made.pending = append(x.made.pending, b)
		} else if b.frozen.name != "" && b.check.attribute.name != "" {
			x.judge(b)
		}
	}
}

// distinct merges bindings that differ only in being immediate and, unless byPlace, in where they are used.
func distinct(bindings []binding, byPlace bool) (merged []binding) {
	if len(bindings) < 2 {
		return bindings
	}
	index := map[binding]int{}
	for _, b := range bindings {
		key := b
		key.check.immediate = false
		if !byPlace {
			key.check.at = syntax.Span{}
		}
		if i, seen := index[key]; seen {
			merged[i].check.immediate = merged[i].check.immediate && b.check.immediate
		} else {
			index[key], merged = len(merged), append(merged, b)
		}
	}
	return merged
}
