package logic

import "slices"

// Most rules speak of a few events, and do not care what else happens between them.

// Local says that a closed formula's truth depends only on the positions that have the events it mentions.
type Local struct {
	Events []string
	IfNone bool // its truth on a trace without any
}

// conduct is how a part of a formula behaves at a position with an event that the formula does not mention.
type conduct struct {
	kind  conductKind
	value bool // of a constant one; for one that passes, its value where the trace ends first
	looks Direction
}

type conductKind uint8

const (
	disturbed conductKind = iota // its truth at the other positions depends on such a position
	arbitrary
	constant
	passing // it has the truth of the neighbouring position
)

// LocalityOf reports whether a formula is local, as far as its form shows.
func LocalityOf(f *Formula) (Local, bool) {
	var local Local
	conducts := map[Digest]conduct{}
	Rewrite(f, func(g *Formula, _ []*Formula) *Formula {
		args := make([]conduct, len(g.Args))
		for i, arg := range g.Args {
			args[i] = conducts[arg.Digest]
		}
		if g.Op == OpEvent {
			local.Events = append(local.Events, g.Name)
		}
		conducts[g.Digest] = conductOf(g, args)
		return g
	})
	top := conducts[f.Digest]
	local.IfNone = top.value
	return local, top.kind == passing && top.looks == Future || f.Op <= OpFalse
}

func conductOf(f *Formula, args []conduct) conduct {
	switch {
	case slices.ContainsFunc(args, func(c conduct) bool { return c.kind == disturbed }):
		return conduct{}
	case f.Op <= OpEvent:
		return conduct{kind: constant, value: f.Op == OpTrue}
	case f.Op == OpNot:
		return args[0].negated()
	case f.Op == OpImplies:
		return joined(false, []conduct{args[0].negated(), args[1]})
	case f.Op == OpAnd || f.Op == OpOr:
		return joined(f.Op == OpAnd, args)
	case (f.Op == OpFreeze || f.Op == OpBind) && args[0].kind == constant:
		return args[0]
	case f.Op.IsAggregate() && args[0] != conduct{kind: constant}:
		return conduct{}
	case f.Op.IsTemporal():
		return temporalConduct(f, args)
	}
	return conduct{kind: arbitrary}
}

func (c conduct) negated() conduct {
	c.value = !c.value
	return c
}

func joined(conjunction bool, args []conduct) conduct {
	result := conduct{kind: constant, value: conjunction}
	for _, arg := range args {
		switch {
		case arg.kind == constant && arg.value != conjunction:
			return arg
		case arg.kind == constant:
		case result.kind == constant:
			result = arg
		case arg.kind != passing || result.looks != arg.looks:
			result = conduct{kind: arbitrary}
		case arg.value != conjunction:
			result.value = arg.value
		}
	}
	return result
}

func temporalConduct(f *Formula, args []conduct) conduct {
	row := f.Op.Row()
	passes := conduct{passing, row.Weak, row.Looks}
	// An operand must not settle the operator at such a position.
	goesOn := row.Weak && f.Op != OpWeakUntil
	last := args[len(args)-1]
	switch {
	case f.Op.IsStep() && last == passes:
		return conduct{kind: arbitrary}
	case f.Op.IsStep(), len(args) == 2 && args[0] != conduct{kind: constant, value: !goesOn}:
	case last == conduct{kind: constant, value: goesOn} && f.Bound != nil:
		return conduct{kind: arbitrary}
	case last == conduct{kind: constant, value: goesOn}, len(args) == 1 && last == passes && f.Bound == nil:
		return passes
	}
	return conduct{}
}
