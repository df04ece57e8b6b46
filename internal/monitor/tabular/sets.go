package tabular

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
)

// Sets has the members of each set in a table. A column of sets holds the numbers of their values, like one of texts.
type Sets struct {
	starts  []int32 // by the number of a value, and one more
	members []int32
}

// Members returns the numbers of a set's members, sorted. A missing set has none.
func (s *Sets) Members(set int32) []int32 {
	if set < 0 || int(set)+1 >= len(s.starts) {
		return nil
	}
	return s.members[s.starts[set]:s.starts[set+1]]
}

// SplitSets numbers the members of the sets. The caller then sets Distinct, which that may have raised.
func (l *Table) SplitSets(text func(number int32) []byte, number func(text []byte) int32) {
	l.listMembers(func(members []int32, set int32) []int32 {
		for member := range logic.EachMember(text(set)) {
			members = alloc.Push(members, number(member))
		}
		return members
	})
}

// listMembers visits each set in the table's columns once.
func (l *Table) listMembers(appendMembers func(members []int32, set int32) []int32) {
	var isSet Bits
	for attribute, column := range l.Values {
		if l.Order.Type(attribute) != logic.SetType {
			continue
		}
		if isSet == nil {
			isSet = NewBits(l.Distinct)
		}
		for _, set := range column {
			if set != Missing {
				isSet.Set(int(set))
			}
		}
	}
	if isSet == nil {
		return
	}
	sets := Sets{starts: alloc.Make[int32](l.Distinct+1, l.Distinct+1)}
	for set := range l.Distinct {
		if isSet.At(set) {
			sets.members = appendMembers(sets.members, int32(set))
			slices.Sort(sets.members[sets.starts[set]:])
		}
		sets.starts[set+1] = int32(len(sets.members))
	}
	l.Sets = sets
}
