package repair

import (
	"math/bits"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// An edit is chosen among hundreds, each judged on a few positions. So rules about events, flags and
// texts are compiled to operations on a word with a bit for each position. That only guides the
// search: the reference evaluator has the last word.

// wordSize is the longest trace that a compiled rule can take.
const wordSize = 64

// compiledRule returns where a part holds. It need be right only at the wanted positions.
type compiledRule func(wanted uint64) uint64

// masks is the positions that compiled rules are evaluated on.
type masks struct {
	items   []item
	all     uint64
	ofEvent []uint64 // by event; 0 between evaluations
	names   []int    // the position of each name, by its depth
}

// evaluate returns those of the wanted positions at which a rule fails.
func (m *masks) evaluate(rule compiledRule, items []item, everywhere bool) uint64 {
	m.items, m.all = items, 1<<len(items)-1
	for i, it := range items {
		m.ofEvent[it.event] |= 1 << i
	}
	wanted := uint64(1)
	if everywhere {
		wanted = m.all
	}
	wanted &^= rule(wanted)
	for _, it := range items {
		m.ofEvent[it.event] = 0
	}
	return wanted
}

// largestCompiled bounds the nodes of a rule, as compiling copies each shared part.
const largestCompiled = 500

// compile returns nil for a formula that it cannot serve.
func (s *LocalSearch) compile(f *logic.Formula) compiledRule {
	named, err := logic.UnfreezeAll(s.vocabulary.Order, f, func(*logic.Formula) bool { return true })
	if err != nil {
		return nil
	}
	c := compiler{LocalSearch: s, sizeLeft: largestCompiled}
	if compiled := c.part(named, nil); c.sizeLeft >= 0 {
		return compiled
	}
	return nil
}

type compiler struct {
	*LocalSearch
	sizeLeft int // negative once it has given up
}

func (c *compiler) part(f *logic.Formula, scope []string) compiledRule {
	c.sizeLeft--
	if f.Bound != nil || f.Op.IsComparison() && !c.vocabulary.Order.ComparesText(f) {
		c.sizeLeft = -1
	}
	m := &c.masks
	switch {
	case c.sizeLeft < 0:
		return nil
	case f.Op.IsComparison():
		return c.comparison(f, scope)
	case f.Op == logic.OpBind:
		return c.binding(c.part(f.Args[0], append(slices.Clip(scope), f.Name)), len(scope))
	case f.Op == logic.OpEvent:
		event := int32(c.events[f.Name])
		return func(uint64) uint64 { return m.ofEvent[event] }
	case f.Op == logic.OpFlag:
		return m.where(func(i int) bool { return slices.Contains(c.valuations.all[m.items[i].valuation].Flags, f.Name) })
	default: // it is made from its parts, by functions that reject an unknown operator
	}
	args := make([]compiledRule, len(f.Args))
	for n, arg := range f.Args {
		args[n] = c.part(arg, scope)
	}
	if f.Op.IsTemporal() {
		return m.temporal(f.Op, args)
	}
	return junction(f.Op, args)
}

func (m *masks) where(holds func(i int) bool) compiledRule {
	return func(wanted uint64) (mask uint64) {
		for wanted &= m.all; wanted != 0; wanted &= wanted - 1 {
			if i := bits.TrailingZeros64(wanted); holds(i) {
				mask |= 1 << i
			}
		}
		return mask
	}
}

func (c *compiler) binding(body compiledRule, depth int) compiledRule {
	m := &c.masks
	for len(m.names) <= depth {
		m.names = append(m.names, 0)
	}
	return m.where(func(i int) bool {
		m.names[depth] = i
		return body(1<<i)>>i&1 == 1
	})
}

func (c *compiler) comparison(f *logic.Formula, scope []string) compiledRule {
	m, valuations := &c.masks, &c.valuations
	var sides [2]func(i int) int32
	for n, term := range f.Args {
		attribute := c.indexOf(term.Name)
		switch term.Op {
		case logic.OpText:
			number := valuations.numberOf(term.Name)
			sides[n] = func(int) int32 { return number }
		case logic.OpValue:
			sides[n] = func(i int) int32 { return valuations.values[m.items[i].valuation][attribute] }
		case logic.OpField:
			depth := len(scope) - 1
			for scope[depth] != term.Names[0] {
				depth--
			}
			sides[n] = func(int) int32 { return valuations.values[m.items[m.names[depth]].valuation][attribute] }
		default:
			panic(logic.Unexpected(term.Op))
		}
	}
	equal := logic.WantsEqual(f.Op)
	left, right := f.Args[0], f.Args[1]
	if left.Op == logic.OpValue && right.Op != logic.OpValue {
		attribute := c.indexOf(left.Name)
		return func(wanted uint64) (mask uint64) {
			other := sides[1](0)
			for wanted &= m.all; wanted != 0; wanted &= wanted - 1 {
				i := bits.TrailingZeros64(wanted)
				if (valuations.values[m.items[i].valuation][attribute] == other) == equal {
					mask |= 1 << i
				}
			}
			return mask
		}
	}
	return m.where(func(i int) bool { return (sides[0](i) == sides[1](i)) == equal })
}

func (c *compiler) indexOf(attribute string) int {
	return slices.IndexFunc(c.vocabulary.Order.Attributes, func(a logic.Attribute) bool { return a.Name == attribute })
}

func junction(op logic.Op, args []compiledRule) compiledRule {
	switch op {
	case logic.OpNot:
		return func(wanted uint64) uint64 { return ^args[0](wanted) }
	case logic.OpIff:
		return func(wanted uint64) uint64 { return ^(args[0](wanted) ^ args[1](wanted)) }
	case logic.OpImplies:
		return func(wanted uint64) uint64 {
			condition := args[0](wanted)
			if wanted&condition == 0 {
				return ^condition
			}
			return ^condition | args[1](wanted&condition)
		}
	case logic.OpOr, logic.OpFalse:
		return func(wanted uint64) (mask uint64) {
			for _, arg := range args {
				mask |= arg(wanted &^ mask)
			}
			return mask
		}
	case logic.OpAnd, logic.OpTrue:
		return func(wanted uint64) uint64 {
			for n := 0; n < len(args) && wanted != 0; n++ {
				wanted &= args[n](wanted)
			}
			return wanted
		}
	default:
		panic(logic.Unexpected(op))
	}
}

func (m *masks) temporal(op logic.Op, args []compiledRule) compiledRule {
	row, last := op.Row(), args[len(args)-1]
	shifted := func(mask uint64, beyond bool) uint64 {
		edge := uint64(1)
		if row.Looks == logic.Future {
			mask, edge = mask&m.all>>1, m.all^m.all>>1
		} else {
			mask <<= 1
		}
		if beyond {
			mask |= edge
		}
		return mask
	}
	seenFrom := func(wanted uint64) uint64 {
		if row.Looks == logic.Future {
			return m.all & (wanted | -wanted)
		}
		return m.all & (1<<bits.Len64(wanted) - 1)
	}
	if op.IsStep() {
		return func(wanted uint64) uint64 { return shifted(last(seenFrom(wanted)), row.Weak) }
	}
	// Each operator is an until, or the negation of one.
	var flip uint64
	if row.Weak && op != logic.OpWeakUntil {
		flip = ^flip
	}
	return func(wanted uint64) uint64 {
		seen := seenFrom(wanted)
		meanwhile := seen
		if len(args) == 2 {
			meanwhile &= args[0](seen) ^ flip
		}
		mask := (last(seen) ^ flip) & seen
		mask |= meanwhile & shifted(0, op == logic.OpWeakUntil)
		// Each round doubles the stretch over which the goal is carried.
		for stride := 1; meanwhile != 0 && stride < wordSize; stride *= 2 {
			if row.Looks == logic.Future {
				mask, meanwhile = mask|meanwhile&(mask>>stride), meanwhile&(meanwhile>>stride)
			} else {
				mask, meanwhile = mask|meanwhile&(mask<<stride), meanwhile&(meanwhile<<stride)
			}
		}
		return mask ^ flip
	}
}
