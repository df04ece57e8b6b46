package monitor

import (
	"math"
	"math/big"

	"github.com/fltl-lang/fltl/internal/logic"
)

// A total that no index serves visits each position that counts. Triggers that are alike in all that it reads of
// them share a stretch of the log with its total, and each visits only the positions by which its window differs.

// stretch is the total of the positions from one up to another.
type stretch struct {
	from, to    int
	count       int64
	sum         big.Int
	occurrences map[int32]int32 // of each value
}

type visitor struct {
	*evaluation
	formula *logic.Formula
	window  window
	counted *finder
	change  func(s *stretch, position int, by int32)

	key       func() int32 // or nil
	stretches []*stretch
	held      int // bounds the entries of their maps
}

func (e *evaluation) visiting(f *logic.Formula, w window, o outlook) amount {
	v := &visitor{evaluation: e, formula: f, window: w, counted: e.finder(f.Args[0], o), key: e.keyOfNames(f)}
	switch f.Op {
	case logic.OpCount:
		v.change = func(s *stretch, _ int, by int32) { s.count += int64(by) }
		return smallAmount(0, float64(e.log.Len()), func(i int) int64 { return v.at(i).count })
	case logic.OpSum:
		return v.summing()
	case logic.OpDistinct:
		return v.tellingApart()
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func (v *visitor) summing() amount {
	column := v.numbers(v.formula.Name)
	v.change = func(s *stretch, position int, by int32) {
		switch {
		case !column.Has(position):
		case by > 0:
			s.sum.Add(&s.sum, column.Scaled(position))
		default:
			s.sum.Sub(&s.sum, column.Scaled(position))
		}
	}
	return amount{places: column.Places, largest: math.Inf(1), exact: func(i int) *big.Int { return new(big.Int).Set(&v.at(i).sum) }}
}

func (v *visitor) tellingApart() amount {
	ids, has := v.numberingOf(v.formula.Name).ids, v.hasValue(v.formula.Name)
	v.change = func(s *stretch, position int, by int32) {
		if !has(position) {
			return
		}
		if s.occurrences == nil {
			s.occurrences = map[int32]int32{}
		}
		id := ids[position]
		v.held += int(bit(s.occurrences[id] == 0))
		s.occurrences[id] += by
		if s.occurrences[id] == 0 {
			delete(s.occurrences, id)
		}
	}
	return smallAmount(0, float64(v.log.Len()), func(i int) int64 { return int64(len(v.at(i).occurrences)) })
}

// at returns the stretch that counts from a position.
func (v *visitor) at(i int) *stretch {
	last, first, _ := v.window.around(i)
	s, end := v.shared(), max(first, last+1)
	if abs(first-s.from)+abs(end-s.to) >= end-first {
		*s = stretch{from: first, to: first}
	}
	v.visit(s, s.to, end, 1)
	v.visit(s, first, s.from, 1)
	v.visit(s, s.from, first, -1)
	v.visit(s, end, s.to, -1)
	s.from, s.to = first, end
	return s
}

func abs(n int) int { return max(n, -n) }

// shared returns the stretch of the last trigger like this one, or a new one.
func (v *visitor) shared() *stretch {
	if v.key == nil {
		return &stretch{}
	}
	if v.held > v.log.Len() {
		v.stretches, v.held = nil, 0
	}
	slot := slotOf(&v.stretches, v.key())
	if *slot == nil {
		*slot = &stretch{}
	}
	return *slot
}

// visit adds the positions from one up to another that count, or takes them away.
func (v *visitor) visit(s *stretch, from, to int, by int32) {
	for j := v.counted.seek(to-1, from, -1); j != nowhere && v.step(v.formula); j = v.counted.seek(j-1, from, -1) {
		v.change(s, j, by)
	}
}
