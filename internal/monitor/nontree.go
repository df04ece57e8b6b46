package monitor

import (
	"encoding/binary"
	"errors"
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// Without a tree, each distinct stored valuation is indexed by the parts that checks read. An event
// then costs as much as the number of valuations that it matches.

var errIrregular = errors.New("the attribute order has too many symmetries to check a trace against")

// comparison is one way for a check to match: with one stored level.
type comparison struct {
	stored, checked *valuation
	isomorphisms    [][]logic.Pairing
}

// valuation is the columns of a closure, with each missing value made unique.
type valuation struct {
	columns map[string][]int32
	members []member
}

type member struct {
	column []int32
	shape  int
}

func (m *Monitor) comparisons(frozen, checked *logic.Level) (all []comparison) {
	const mostIsomorphisms = 100_000 // their number grows with the factorial of an irregular order
	for _, target := range m.log.Order.Targets(frozen, checked) {
		found, complete := m.log.Order.Isomorphisms(target, checked, mostIsomorphisms)
		if !complete {
			m.fail(errIrregular)
		}
		all = append(all, comparison{m.valuation(target), m.valuation(checked), found})
	}
	return all
}

func (m *Monitor) valuation(top *logic.Level) *valuation {
	v := &valuation{columns: map[string][]int32{}}
	for _, level := range m.log.Order.LevelsOf(top) {
		for _, name := range level.Members {
			v.columns[name] = m.filledColumn(name)
			v.members = append(v.members, member{v.columns[name], level.Shape})
		}
	}
	return v
}

// filledColumn gives each missing value a number of its own. The caller holds the lock of the tables.
func (m *Monitor) filledColumn(attribute string) []int32 {
	if m.filled == nil {
		m.filled, m.gaps.count = map[string][]int32{}, int32(m.log.Distinct)
	}
	if m.filled[attribute] == nil {
		m.filled[attribute] = m.gaps.fillGaps(m.values(attribute))
	}
	return m.filled[attribute]
}

// hash is equal for isomorphic valuations.
func (v *valuation) hash(i int) (sum uint64) {
	for _, m := range v.members {
		sum += mix(mix(uint64(m.shape)<<32 | uint64(m.column[i])))
	}
	return sum
}

func (c comparison) matches(storedAt, i int) bool {
	sorted := func(v *valuation, names []string, at int, values []int32) []int32 {
		for _, name := range names {
			values = append(values, v.columns[name][at])
		}
		slices.Sort(values)
		return values
	}
	var stored, current [8]int32
	differs := func(p logic.Pairing) bool {
		return !slices.Equal(sorted(c.stored, p.From, storedAt, stored[:0]), sorted(c.checked, p.To, i, current[:0]))
	}
	return slices.ContainsFunc(c.isomorphisms, func(pairings []logic.Pairing) bool { return !slices.ContainsFunc(pairings, differs) })
}

// storedValue is a distinct valuation of the frozen closure.
type storedValue struct {
	first        int // the first position that stores it; it is of no interest before
	group        int32
	state, input int32
	touchedAt    int
}

type indexedCheck struct {
	comparison
	symbol int
	byHash map[uint64][]int32
}

func (s *freezeSweep) index(values []storedValue) (checks []indexedCheck) {
	for n, level := range s.checks {
		for _, c := range s.comparisons(s.frozen, level) {
			check := indexedCheck{c, len(s.leaves) + n, map[uint64][]int32{}}
			for id, value := range values {
				hash := c.stored.hash(value.first)
				check.byHash[hash] = append(check.byHash[hash], int32(id))
			}
			checks = append(checks, check)
		}
	}
	return checks
}

func (s *freezeSweep) overIndex(values []storedValue, valueAt []int32, checks []indexedCheck, truth tabular.Bits) {
	var touched []*storedValue
	for i := s.log.Len() - 1; i >= 0 && s.ctx.Err() == nil; i-- {
		letter := s.letter(i)
		touched = touched[:0]
		visit := func(value *storedValue) *storedValue {
			if value.touchedAt != i {
				value.touchedAt, value.state, value.input = i, s.stateOf(value.group), letter
				touched = append(touched, value)
			}
			return value
		}
		for _, check := range checks {
			for _, id := range check.byHash[check.checked.hash(i)] {
				if value := &values[id]; value.first > i {
					break
				} else if check.matches(value.first, i) {
					value.input = s.withOnce(visit(value).input, check.symbol)
				}
			}
		}
		stored := visit(&values[valueAt[i]])
		if _, holds := s.move(stored.state, stored.input); holds {
			truth.Set(i)
		}
		s.advanceRoot(letter)
		for _, value := range touched {
			state, _ := s.move(value.state, value.input)
			value.group = s.join(nil, state)
		}
	}
}

func (s *freezeSweep) withOnce(in int32, symbol int) int32 {
	if in != 0 && int(s.inputs[in].symbol) == symbol {
		return in
	}
	return s.with(in, symbol)
}

func (s *freezeSweep) storedValues() (values []storedValue, valueAt []int32) {
	var members []member
	if len(s.checks) > 0 {
		members = s.valuation(s.frozen).members
	}
	ids := map[string]int32{}
	valueAt = make([]int32, s.log.Len())
	var key []byte
	for i := range valueAt {
		key = key[:0]
		for _, m := range members {
			key = binary.AppendUvarint(key, uint64(m.column[i]))
		}
		id, known := ids[string(key)]
		if !known {
			id, values = int32(len(values)), append(values, storedValue{first: i, group: s.root.unseen, touchedAt: -1})
			ids[string(key)] = id
		}
		valueAt[i] = id
	}
	return values, valueAt
}
