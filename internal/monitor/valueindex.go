package monitor

import (
	"math/bits"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// numbering gives each position a small number, equal where some value or values are. Rules share it.
type numbering struct {
	key   string
	ids   []int32
	count int32
	table *pairs     // finds the number of two parts, or of a numeric value's halves
	first *numbering // of a tuple: all parts but the last
}

// noKey is a key that no position has.
const noKey = -1

// numberingOf numbers an attribute. Each missing value gets a number of its own.
func (e *evaluation) numberingOf(attribute string) *numbering {
	if e.log.Order.Type(attribute).IsNumeric() {
		value := logic.LinearOf(logic.Value(attribute))
		return e.numberingOfValues(e.valuesOf(value, keyOf(value), e.numbers(attribute).Places))
	}
	return e.numberings.get("text "+attribute, func() *numbering {
		e.tables.Lock()
		defer e.tables.Unlock()
		ids := e.filledColumn(attribute)
		return &numbering{key: "text " + attribute, ids: ids, count: e.gaps.count}
	})
}

func (e *evaluation) numberingOfValues(v *values) *numbering {
	return e.numberings.get(v.key, func() *numbering {
		n := &numbering{key: v.key, ids: alloc.Make[int32](len(v.at), len(v.at)), table: &pairs{}}
		for i, value := range v.at {
			if value == decimal.Missing {
				n.ids[i] = n.table.fresh()
			} else {
				n.ids[i] = n.table.of(int32(value>>32), int32(value))
			}
		}
		n.count = n.table.count
		return n
	})
}

func (e *evaluation) tuples(parts []*numbering) *numbering {
	last := parts[len(parts)-1]
	if len(parts) == 1 {
		return last
	}
	first := e.tuples(parts[:len(parts)-1])
	key := first.key + "\n" + last.key
	return e.numberings.get(key, func() *numbering {
		n := &numbering{key: key, ids: alloc.Make[int32](len(last.ids), len(last.ids)), table: &pairs{}, first: first}
		for i := range n.ids {
			if ahead := i + pairsAhead; ahead < len(n.ids) {
				n.table.prefetch(first.ids[ahead], last.ids[ahead])
			}
			n.ids[i] = n.table.of(first.ids[i], last.ids[i])
		}
		n.count = n.table.count
		return n
	})
}

// keyOf returns the numbering of what some equalities read here, and the number that the names ask for.
func (e *evaluation) keyOf(keys []probe) (*numbering, func() int32) {
	var parts []*numbering
	var wanted []func() int32
	_, first := keys[0].field()
	sameAttributes := first != nil
	for _, p := range keys {
		attribute, field := p.field()
		sameAttributes = sameAttributes && p.text && field.Name == attribute && field.Names[0] == first.Names[0]
		part, want := e.keyPart(p)
		parts, wanted = append(parts, part), append(wanted, want)
	}
	all := e.tuples(parts)
	if sameAttributes {
		position := e.positionOf(first.Names[0])
		return all, func() int32 { return all.ids[*position] }
	}
	want := wanted[0]
	for n := 1; n < len(parts); n++ {
		table, before, next := e.tuples(parts[:n+1]).table, want, wanted[n]
		want = func() int32 { return table.find(before(), next()) }
	}
	return all, want
}

func (e *evaluation) keyPart(p probe) (*numbering, func() int32) {
	if p.text {
		attribute, field := p.field()
		stored := e.textOf(field)
		return e.numberingOf(attribute), func() int32 { return stored(0) }
	}
	here, threshold := e.sidesOf(p)
	n := e.numberingOfValues(here)
	return n, func() int32 {
		value := threshold()
		if value == decimal.Missing {
			return noKey
		}
		return n.table.find(int32(value>>32), int32(value))
	}
}

// lists holds, for each key, the positions that have it and at which a closed formula holds.
type lists struct {
	starts    []int32 // by key, and one more
	positions []int32
	// keysWithMembers numbers the keys of lists that have both an equality and a member of a set.
	keysWithMembers *pairs

	extremes memo[string, *extremes]
	totals   memo[string, *totals]
}

type listsKey struct {
	question
	keys string
	set  string // whose members are keys too, if any
}

func (e *evaluation) listsOf(c cube, o outlook) (*lists, func() int32) {
	keys, want := &numbering{count: 1}, func() int32 { return 0 }
	if len(c.keys) > 0 {
		keys, want = e.keyOf(c.keys)
	}
	if c.member != nil {
		set, member := c.member.Args[1].Name, e.textOf(c.member.Args[0])
		found := e.lists.get(listsKey{ask(c.closed, o), keys.key, set}, func() *lists { return e.listsOfMembers(e.evaluate(c.closed, o), set, keys) })
		if keys.ids == nil {
			return found, func() int32 { return member(0) }
		}
		return found, func() int32 { return found.keysWithMembers.find(want(), member(0)) }
	}
	found := e.lists.get(listsKey{question: ask(c.closed, o), keys: keys.key}, func() *lists {
		return newLists(e.evaluate(c.closed, o), e.log.Len(), keys)
	})
	if keys.ids != nil {
		e.lookups = append(e.lookups, lookup{found, keys.ids})
	}
	return found, want
}

func positionsIn(chosen tabular.Bits, length int) []int32 {
	positions := make([]int32, 0, chosen.Count(length))
	for w, word := range chosen {
		for ; word != 0 && len(positions) < cap(positions); word &= word - 1 {
			positions = append(positions, int32(w<<6+bits.TrailingZeros64(word)))
		}
	}
	return positions
}

func newLists(chosen tabular.Bits, length int, keys *numbering) *lists {
	inOrder := positionsIn(chosen, length)
	if keys.ids == nil {
		return &lists{starts: []int32{0, int32(len(inOrder))}, positions: inOrder}
	}
	return sortedByKey(inOrder, keys.count, func(entry int) int32 { return keys.ids[inOrder[entry]] })
}

// sortedByKey is a counting sort, whose counters lie one key ahead so that they end as the starts.
func sortedByKey(inOrder []int32, keys int32, keyOf func(entry int) int32) *lists {
	starts := alloc.Make[int32](int(keys)+2, int(keys)+2)
	for entry := range inOrder {
		starts[keyOf(entry)+2]++
	}
	for key := 2; key < len(starts); key++ {
		starts[key] += starts[key-1]
	}
	positions := alloc.Make[int32](len(inOrder), len(inOrder))
	for entry, position := range inOrder {
		next := &starts[keyOf(entry)+1]
		positions[*next] = position
		*next++
	}
	return &lists{starts: starts[:keys+1], positions: positions}
}

// span returns the entries of a key.
func (l *lists) span(key int32) (start, end int) {
	if key < 0 || int(key) >= len(l.starts)-1 {
		return 0, 0
	}
	return int(l.starts[key]), int(l.starts[key+1])
}
