package monitor

import (
	"math"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// A count is a difference of ranks in a list, a sum one of running totals, and a distinct slides a
// window along the list. Anything else visits each position that counts.

// tally is a list that is added to an aggregate, or taken from it.
type tally struct {
	*lists
	from, to cursors
	key      func() int32
	sign     int64
}

func (t *tally) between(first, last int) (from, to int) {
	start, end := t.span(t.key())
	to = t.to.rank(start, end, last+1)
	if first == 0 {
		return start, to
	}
	return min(to, t.from.rank(start, end, first)), to
}

func (e *evaluation) aggregate(f *logic.Formula, o outlook) amount {
	w := e.newWindow(f.Bound, logic.Past)
	plan := e.tallies.get(f.Args[0].Digest, func() []signedCube { return e.inclusionExclusion(f.Args[0]) })
	if plan == nil || f.Op == logic.OpDistinct && len(plan) > 1 {
		return e.visiting(f, w, o)
	}
	tallies := make([]tally, len(plan))
	for n, c := range plan {
		tallies[n].lists, tallies[n].key = e.listsOf(c.cube, o)
		tallies[n].sign = c.sign
		tallies[n].from.lists, tallies[n].to.lists = tallies[n].lists, tallies[n].lists
	}
	switch f.Op {
	case logic.OpDistinct:
		return e.sliding(f, w, tallies[0])
	case logic.OpSum:
		return e.running(f.Name, w, tallies)
	case logic.OpCount:
		return e.counting(w, tallies)
	default:
		panic(logic.Unexpected(f.Op))
	}
}

func (e *evaluation) counting(w window, tallies []tally) amount {
	return smallAmount(0, float64(e.log.Len()), func(i int) (count int64) {
		last, first, _ := w.around(i)
		for n := range tallies {
			from, to := tallies[n].between(first, last)
			count += tallies[n].sign * int64(to-from)
		}
		return count
	})
}

type signedCube struct {
	cube
	sign int64
}

// inclusionExclusion writes a formula as lists that are added and subtracted, or returns nil.
func (m *Monitor) inclusionExclusion(f *logic.Formula) (plan []signedCube) {
	const mostLists = 64 // each `|` and `!=` doubles them
	type product struct {
		literals []*logic.Formula
		sign     int64
	}
	times := func(as, bs []product, sign int64) (products []product) {
		for _, a := range as {
			for _, b := range bs {
				products = append(products, product{slices.Concat(a.literals, b.literals), sign * a.sign * b.sign})
			}
		}
		return products
	}
	var union []product
	for _, c := range m.cubesOf(f) {
		own := []product{{[]*logic.Formula{c.closed}, 1}}
		for _, key := range c.keys {
			own[0].literals = append(own[0].literals, key.literal)
		}
		for _, p := range c.filters {
			if p.relation != logic.Different || len(own) > mostLists {
				return nil
			}
			own = append(own, times(own, []product{{[]*logic.Formula{logic.Signed(p.literal, false)}, 1}}, -1)...)
		}
		union = slices.Concat(union, own, times(union, own, -1))
		if len(c.rest)+len(c.facts) > 0 || len(union) > mostLists {
			return nil
		}
	}
	for _, p := range union {
		plan = append(plan, signedCube{newCube(m.log.Order, p.literals), p.sign})
	}
	return plan
}

// totals holds the sum of a list's values before each entry.
type totals struct {
	small []int64
	large []*big.Int
}

func (l *lists) totalsOf(attribute string, column *decimal.Column, small bool) *totals {
	return l.totals.get(attribute, func() *totals {
		if small {
			t := &totals{small: make([]int64, len(l.positions)+1)}
			for entry, position := range l.positions {
				t.small[entry+1] = t.small[entry]
				if column.Has(int(position)) {
					t.small[entry+1] += column.Small[position]
				}
			}
			return t
		}
		t := &totals{large: []*big.Int{new(big.Int)}}
		for entry, position := range l.positions {
			total := t.large[entry]
			if column.Has(int(position)) {
				total = new(big.Int).Add(total, column.Scaled(int(position)))
			}
			t.large = append(t.large, total)
		}
		return t
	})
}

func (e *evaluation) running(attribute string, w window, tallies []tally) amount {
	column := e.numbers(attribute)
	largest := float64(column.Largest) * float64(e.log.Len())
	small := column.Large == nil && isSmall(largest)
	sums := make([]*totals, len(tallies))
	for n, t := range tallies {
		sums[n] = t.totalsOf(attribute, column, small)
	}
	if small {
		// A partial result may overflow, but the whole comes out right.
		return smallAmount(column.Places, largest, func(i int) (total int64) {
			last, first, _ := w.around(i)
			for n := range tallies {
				from, to := tallies[n].between(first, last)
				total += tallies[n].sign * (sums[n].small[to] - sums[n].small[from])
			}
			return total
		})
	}
	return amount{places: column.Places, largest: math.Inf(1), exact: func(i int) *big.Int {
		total := new(big.Int)
		last, first, _ := w.around(i)
		for n := range tallies {
			from, to := tallies[n].between(first, last)
			part := new(big.Int).Sub(sums[n].large[to], sums[n].large[from])
			total.Add(total, part.Mul(part, big.NewInt(tallies[n].sign)))
		}
		return total
	}}
}

func (e *evaluation) hasValue(attribute string) test {
	if e.log.Order.Type(attribute) != logic.TextType {
		return e.numbers(attribute).Has
	}
	column := e.values(attribute)
	return func(i int) bool { return column[i] != tabular.Missing }
}

// sliding keeps a window for each key, and how often each value is in it. Triggers come in order, so it mostly moves forwards.
func (e *evaluation) sliding(f *logic.Formula, w window, t tally) amount {
	type state struct{ from, to, different int32 }
	states := make([]state, len(t.starts))
	ids, has := e.numberingOf(f.Name).ids, e.hasValue(f.Name)
	var keyedValues pairs
	valueOf := make([]int32, len(t.positions))
	for key := range len(t.starts) - 1 {
		states[key] = state{from: t.starts[key], to: t.starts[key]}
		for entry := t.starts[key]; entry < t.starts[key+1]; entry++ {
			valueOf[entry] = keyedValues.of(int32(key), ids[t.positions[entry]])
		}
	}
	occurrences := make([]int32, keyedValues.count)
	change := func(s *state, entry, by int32) {
		if e.step(f) && has(int(t.positions[entry])) {
			before := occurrences[valueOf[entry]]
			occurrences[valueOf[entry]] += by
			s.different += min(1, before+by) - min(1, before)
		}
	}
	return smallAmount(0, float64(e.log.Len()), func(i int) int64 {
		last, first, _ := w.around(i)
		from, to := t.between(first, last)
		if from == to {
			return 0
		}
		s := &states[t.key()]
		for ; int(s.to) < to; s.to++ {
			change(s, s.to, 1)
		}
		for ; int(s.from) > from; s.from-- {
			change(s, s.from-1, 1)
		}
		for ; int(s.from) < from; s.from++ {
			change(s, s.from, -1)
		}
		for ; int(s.to) > to; s.to-- {
			change(s, s.to-1, -1)
		}
		return int64(s.different)
	})
}

func (e *evaluation) visiting(f *logic.Formula, w window, o outlook) amount {
	counted := e.finder(f.Args[0], o)
	each := func(i int, visit func(j int)) {
		last, first, _ := w.around(i)
		for j := counted.seek(last, first, -1); j != nowhere && e.step(f); j = counted.seek(j-1, first, -1) {
			visit(j)
		}
	}
	if f.Op == logic.OpSum {
		column := e.numbers(f.Name)
		return amount{places: column.Places, largest: math.Inf(1), exact: func(i int) *big.Int {
			total := new(big.Int)
			each(i, func(j int) {
				if column.Has(j) {
					total.Add(total, column.Scaled(j))
				}
			})
			return total
		}}
	}
	if f.Op == logic.OpCount {
		return smallAmount(0, float64(e.log.Len()), func(i int) (count int64) {
			each(i, func(int) { count++ })
			return count
		})
	}
	ids, has := e.numberingOf(f.Name).ids, e.hasValue(f.Name)
	return smallAmount(0, float64(e.log.Len()), func(i int) int64 {
		seen := map[int32]bool{}
		each(i, func(j int) {
			if has(j) {
				seen[ids[j]] = true
			}
		})
		return int64(len(seen))
	})
}
