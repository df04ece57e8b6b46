package monitor

import (
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// The name of a member stands for the number of a text, where that of an event stands for a position.

// membersOf returns the members of a set, by their numbers and sorted.
func (e *evaluation) membersOf(set *logic.Formula) func(i int) []int32 {
	column, sets := e.values(set.Name), &e.log.Sets
	if set.Op == logic.OpValue {
		return func(i int) []int32 { return sets.Members(column[i]) }
	}
	position := e.positionOf(set.Names[0])
	return func(int) []int32 { return sets.Members(column[*position]) }
}

func (e *evaluation) membership(f *logic.Formula) test {
	text, members := e.textOf(f.Args[0]), e.membersOf(f.Args[1])
	return func(i int) bool {
		_, found := slices.BinarySearch(members(i), text(i))
		return found
	}
}

func (e *evaluation) size(set *logic.Formula) amount {
	members := e.membersOf(set)
	return smallAmount(0, float64(e.log.Distinct), func(i int) int64 { return int64(len(members(i))) })
}

// choice gives a name to each member of a set in turn.
type choice struct {
	*evaluation
	members func(i int) []int32
	chosen  *int
}

func (e *evaluation) newChoice(name string, set *logic.Formula) *choice {
	return &choice{e, e.membersOf(set), e.positionOf(name)}
}

// any reports whether visit returns true for some member. It stops there.
func (c *choice) any(i int, visit func() bool) (found bool) {
	outer := *c.chosen
	for _, member := range c.members(i) {
		*c.chosen = int(member)
		c.bindings++
		found = visit()
		if found {
			break
		}
	}
	*c.chosen = outer
	c.bindings++
	return found
}

func (e *evaluation) quantifier(f *logic.Formula, o outlook) test {
	each, body, decisive := e.newChoice(f.Name, f.Args[0]), e.test(f.Args[1], o), f.Op == logic.OpSome
	// A member of each of two sets can take quadratic time. One alone only takes as long as reading it did.
	costs := !f.IsClosed()
	return func(i int) bool {
		return each.any(i, func() bool { return costs && !e.step(f) || body(i) == decisive }) == decisive
	}
}

// numberingOfMembers numbers the texts as they are.
func (e *evaluation) numberingOfMembers() *numbering {
	return e.numberings.get("members", func() *numbering {
		n := &numbering{key: "members", ids: alloc.Make[int32](e.log.Distinct, e.log.Distinct), count: int32(e.log.Distinct)}
		for number := range n.ids {
			n.ids[number] = int32(number)
		}
		return n
	})
}

// listsOfMembers lists each position under each member of its set, together with its key if it has one.
func (e *evaluation) listsOfMembers(chosen tabular.Bits, set string, keys *numbering) *lists {
	column, table := e.values(set), &pairs{}
	var positions, keyOfEntry []int32
	for _, position := range positionsIn(chosen, e.log.Len()) {
		for _, member := range e.log.Sets.Members(column[position]) {
			if keys.ids != nil {
				member = table.of(keys.ids[position], member)
			}
			positions, keyOfEntry = alloc.Push(positions, position), alloc.Push(keyOfEntry, member)
		}
	}
	count := table.count
	if keys.ids == nil {
		count = int32(e.log.Distinct)
	}
	made := sortedByKey(positions, count, func(entry int) int32 { return keyOfEntry[entry] })
	made.keysWithMembers = table
	return made
}

// choicesIn returns the members of a set in the order of their texts, which is how people see them.
func (e *evaluation) choicesIn(set *logic.Formula, i int) (choices []logic.Choice) {
	for _, member := range e.membersOf(set)(i) {
		choices = append(choices, logic.Choice{Set: set.Name, Text: e.log.TextOf(member), Number: member})
	}
	slices.SortFunc(choices, func(a, b logic.Choice) int { return strings.Compare(a.Text, b.Text) })
	return choices
}
