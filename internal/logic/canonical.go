package logic

import (
	"bytes"
	"slices"
	"strconv"
)

// SameMeaning reports whether two closed formulas, each under its order, plainly say the same: they differ at most
// in the spelling of named events and freezes, and in the arrangement of `&` and `|`.
func SameMeaning(order *Order, f *Formula, otherOrder *Order, other *Formula) bool {
	if order.Digest == otherOrder.Digest && f.Digest == other.Digest {
		return true
	}
	first, second := canonical(order, f), canonical(otherOrder, other)
	return first != nil && second != nil && first.Digest == second.Digest
}

// canonical returns nil if a check cannot be spelled out.
func canonical(order *Order, f *Formula) *Formula {
	named, err := UnfreezeAll(order, f, func(*Formula) bool { return true })
	if err != nil {
		return nil
	}
	renamed := Rewrite(sorted(named), func(g *Formula, args []*Formula) *Formula {
		if !g.Op.GivesName() {
			return g.With(args...)
		}
		// No name inside it has the same height, and no name of a user has a line break.
		name := "\n" + strconv.Itoa(int(g.Height))
		if g.Op.IsQuantifier() {
			return Quantify(g.Op, name, args[0], ReplaceMember(args[1], g.Name, Member(name)))
		}
		return Bind(name, ReplaceFields(args[0], g.Name, func(attribute string) *Formula { return Field(name, attribute) }))
	})
	return sorted(renamed)
}

func sorted(f *Formula) *Formula {
	return Rewrite(f, func(g *Formula, args []*Formula) *Formula {
		if g.Op != OpAnd && g.Op != OpOr {
			return g.With(args...)
		}
		flat := Junction(g.Op == OpAnd, args...)
		if flat.Op != g.Op {
			return flat
		}
		members := slices.SortedFunc(slices.Values(flat.Args), func(a, b *Formula) int { return bytes.Compare(a.Digest[:], b.Digest[:]) })
		return New(g.Op, "", members...)
	})
}
