package monitor

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// pathTable numbers the values of chains. Two levels of one shape match where their numbers are equal.
type pathTable struct {
	columns map[*logic.Level][]int32
	shapes  map[int]*pairs
}

func (m *Monitor) pathsOf(level *logic.Level) []int32 {
	if column := m.paths.columns[level]; column != nil {
		return column
	}
	if m.paths.columns == nil {
		m.paths = pathTable{map[*logic.Level][]int32{}, map[int]*pairs{}}
	}
	plain := len(level.Parents) == 0 && len(level.Members) == 1
	numbers := m.paths.shapes[level.Shape]
	if numbers == nil {
		numbers = &pairs{}
		m.paths.shapes[level.Shape] = numbers
		if plain {
			numbers.count = int32(m.log.Distinct)
		}
	}
	var column []int32
	if plain {
		column = numbers.fillGaps(m.values(level.Members[0]))
	} else {
		column = m.extendPaths(level, numbers)
	}
	m.paths.columns[level] = column
	return column
}

func (m *Monitor) values(attribute string) []int32 {
	if column := m.log.Values[attribute]; column != nil {
		return column
	}
	return slices.Repeat([]int32{tabular.Missing}, m.log.Len())
}

func (m *Monitor) extendPaths(level *logic.Level, numbers *pairs) []int32 {
	column := alloc.Make[int32](m.log.Len(), m.log.Len())
	m.work.Add(int64(workPerLookup * len(column)))
	if len(level.Parents) > 0 {
		copy(column, m.pathsOf(level.Parents[0]))
	}
	var members [][]int32
	for _, member := range level.Members {
		members = append(members, m.values(member))
	}
	values := make([]int32, len(members))
	for i, path := range column {
		if ahead := i + pairsAhead; ahead < len(column) {
			numbers.prefetch(column[ahead], members[0][ahead])
		}
		for n, member := range members {
			values[n] = member[i]
		}
		if len(values) > 1 {
			slices.Sort(values)
		}
		if values[0] == tabular.Missing {
			column[i] = numbers.fresh()
			continue
		}
		for n, value := range values {
			// A prefix of a multiset is negated, so that it is never taken for a parent.
			if n > 0 {
				path = ^path
			}
			path = numbers.of(path, value)
		}
		column[i] = path
	}
	return column
}

// pairs numbers pairs of numbers. It is an open-addressed table: a map takes twice the time and memory.
type pairs struct {
	slots []pairSlot
	used  int
	count int32
}

type pairSlot struct{ a, b, numberPlusOne int32 }

func (p *pairs) fresh() int32 {
	p.count++
	return p.count - 1
}

func (p *pairs) fillGaps(values []int32) []int32 {
	if !slices.Contains(values, tabular.Missing) {
		return values
	}
	values = slices.Clone(values)
	for i, value := range values {
		if value == tabular.Missing {
			values[i] = p.fresh()
		}
	}
	return values
}

func (p *pairs) of(a, b int32) int32 {
	isTwoThirdsFull := 3*p.used >= 2*len(p.slots)
	if isTwoThirdsFull {
		old := p.slots
		const fewestSlots = 16 // a power of two, like every size
		size := max(fewestSlots, 2*len(old))
		p.slots = alloc.Make[pairSlot](size, size)
		for _, slot := range old {
			if slot.numberPlusOne != 0 {
				*p.slot(slot.a, slot.b) = slot
			}
		}
	}
	slot := p.slot(a, b)
	if slot.numberPlusOne == 0 {
		*slot = pairSlot{a, b, p.fresh() + 1}
		p.used++
	}
	return slot.numberPlusOne - 1
}

// find returns the number of a pair, or noKey.
func (p *pairs) find(a, b int32) int32 {
	if len(p.slots) == 0 {
		return noKey
	}
	return p.slot(a, b).numberPlusOne - 1
}

func (p *pairs) slot(a, b int32) *pairSlot {
	for at := home(a, b); ; at++ {
		if slot := &p.slots[at&(len(p.slots)-1)]; slot.numberPlusOne == 0 || slot.a == a && slot.b == b {
			return slot
		}
	}
}

func home(a, b int32) int { return int(mix(uint64(uint32(a))<<32|uint64(uint32(b))) >> 1) }

func mix(x uint64) uint64 {
	x = (x ^ x>>31) * 0x9E3779B97F4A7C15
	return x ^ x>>29
}
