package logic

import "slices"

// Most rules speak of a few events, and do not care what else happens between them.

// Local says that a closed formula's truth depends only on the positions that have the events it mentions.
type Local struct {
	Events []string
	IfNone bool // its truth on a trace without any
}

// behaviour is how a part of a formula behaves at a position with an event that the formula does not mention.
type behaviour struct {
	kind  behaviourKind
	value bool // of a constant one; for one that passes, its value where the trace ends first
	looks Direction
}

type behaviourKind uint8

const (
	disturbed behaviourKind = iota // its truth at the other positions depends on such a position
	arbitrary
	constant
	passing // it has the truth of the neighbouring position
)

// LocalityOf reports whether a formula is local, as far as its form shows.
func LocalityOf(f *Formula) (Local, bool) {
	var local Local
	conducts := map[Digest]behaviour{}
	Rewrite(f, func(g *Formula, _ []*Formula) *Formula {
		args := make([]behaviour, len(g.Args))
		for i, arg := range g.Args {
			args[i] = conducts[arg.Digest]
		}
		if g.Op == OpEvent {
			local.Events = append(local.Events, g.Name)
		}
		conducts[g.Digest] = behaviourOf(g, args)
		return g
	})
	top := conducts[f.Digest]
	local.IfNone = top.value
	return local, top.kind == passing && top.looks == Future || isTruth(f)
}

func behaviourOf(f *Formula, args []behaviour) behaviour {
	switch {
	case slices.ContainsFunc(args, func(c behaviour) bool { return c.kind == disturbed }):
		return behaviour{}
	case isTruth(f) || f.Op == OpEvent:
		return behaviour{kind: constant, value: f.Op == OpTrue}
	case f.Op == OpNot:
		return args[0].negated()
	case f.Op == OpImplies:
		return joined(false, []behaviour{args[0].negated(), args[1]})
	case f.Op == OpAnd || f.Op == OpOr:
		return joined(f.Op == OpAnd, args)
	case (f.Op == OpFreeze || f.Op == OpBind) && args[0].kind == constant:
		return args[0]
	case f.Op.IsAggregate() && args[0] != behaviour{kind: constant}:
		return behaviour{}
	case f.Op.IsTemporal():
		return temporalBehaviour(f, args)
	default: // it looks at no other position, and nothing more is known
		return behaviour{kind: arbitrary}
	}
}

func (c behaviour) negated() behaviour {
	c.value = !c.value
	return c
}

func joined(conjunction bool, args []behaviour) behaviour {
	result := behaviour{kind: constant, value: conjunction}
	for _, arg := range args {
		switch {
		case arg.kind == constant && arg.value != conjunction:
			return arg
		case arg.kind == constant:
		case result.kind == constant:
			result = arg
		case arg.kind != passing || result.looks != arg.looks:
			result = behaviour{kind: arbitrary}
		case arg.value != conjunction:
			result.value = arg.value
		}
	}
	return result
}

func temporalBehaviour(f *Formula, args []behaviour) behaviour {
	row := f.Op.Row()
	passes := behaviour{passing, row.Weak, row.Looks}
	// An operand must not settle the operator at such a position.
	goesOn := row.Weak && f.Op != OpWeakUntil
	last := args[len(args)-1]
	switch {
	case f.Op.IsStep() && last == passes:
		return behaviour{kind: arbitrary}
	case f.Op.IsStep(), len(args) == 2 && args[0] != behaviour{kind: constant, value: !goesOn}:
	case last == behaviour{kind: constant, value: goesOn} && f.Bound != nil:
		return behaviour{kind: arbitrary}
	case last == behaviour{kind: constant, value: goesOn}, len(args) == 1 && last == passes && f.Bound == nil:
		return passes
	}
	return behaviour{}
}
