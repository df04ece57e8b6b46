package monitor

import (
	"math"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// A count is a difference of ranks in a list, and a sum one of running totals. With bounds on other numbers, they
// ask the region of those. A distinct has a file of its own, and so has a total that no index serves.

// tally is a list that is added to an aggregate, or taken from it.
type tally struct {
	*region
	from, to cursors
	key      func() int32
	sign     int64
	facts    []test
	choice   *choice // or nil
}

func (e *evaluation) newTally(c signedCube, o outlook) *tally {
	l, key := e.listsOf(c.cube, o)
	t := &tally{region: e.newRegion(l, c.filters), from: cursors{lists: l}, to: cursors{lists: l}, key: key, sign: c.sign}
	for _, fact := range c.facts {
		t.facts = append(t.facts, e.test(fact, o))
	}
	if c.choice != nil {
		t.choice = e.newChoice(c.choice.name, c.choice.set)
	}
	return t
}

// between returns the entries from one position to another, as far as the facts and the bounds on the clock allow.
func (t *tally) between(first, last int) (from, to int) {
	for _, holds := range t.facts {
		if !holds(0) {
			return 0, 0
		}
	}
	first, last = t.inTime(first, last)
	start, end := t.span(t.key())
	to = t.to.rank(start, end, last+1)
	if first == 0 {
		return start, to
	}
	return min(to, t.from.rank(start, end, first)), to
}

// each visits those entries: once, or for each member if it has a choice.
func (t *tally) each(first, last int, visit func(from, to int)) {
	if t.choice == nil {
		visit(t.between(first, last))
		return
	}
	t.choice.any(0, func() bool {
		visit(t.between(first, last))
		return false
	})
}

func (e *evaluation) aggregate(f *logic.Formula, o outlook) amount {
	w := e.newWindow(f.Bound, logic.Past)
	var indexed amount
	var isIndexed bool
	switch f.Op {
	case logic.OpDistinct:
		indexed, isIndexed = e.distinct(f, w, o)
	case logic.OpSum:
		indexed, isIndexed = e.running(f.Name, w, e.talliesOf(f.Args[0], o))
	case logic.OpCount:
		tallies := e.talliesOf(f.Args[0], o)
		indexed, isIndexed = smallAmount(0, float64(e.log.Len()), adding(w, tallies, nil)), tallies != nil
	default:
		panic(logic.Unexpected(f.Op))
	}
	if !isIndexed {
		return e.visiting(f, w, o)
	}
	return indexed
}

// talliesOf returns nil for a formula that no index serves.
func (e *evaluation) talliesOf(f *logic.Formula, o outlook) (tallies []*tally) {
	for _, c := range e.tallies.get(f.Digest, func() []signedCube { return e.inclusionExclusion(f) }) {
		t := e.newTally(c, o)
		if len(t.axes) > mostCoordinates {
			return nil
		}
		tallies = append(tallies, t)
	}
	return tallies
}

// adding adds up some tallies by their running totals, or with nil counts them. A partial result may overflow, but the whole comes out right.
func adding(w window, tallies []*tally, sums []*totals) func(i int) int64 {
	return func(i int) (total int64) {
		last, first, _ := w.around(i)
		for n, t := range tallies {
			t.each(first, last, func(from, to int) {
				switch {
				case len(t.axes) > 0:
					start, end := t.span(t.key())
					total += t.sign * t.total(start, end, from, to)
				case sums == nil:
					total += t.sign * int64(to-from)
				default:
					total += t.sign * (sums[n].small[to] - sums[n].small[from])
				}
			})
		}
		return total
	}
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

// running returns false for a sum that no index serves.
func (e *evaluation) running(attribute string, w window, tallies []*tally) (amount, bool) {
	column := e.numbers(attribute)
	largest := float64(column.Largest) * float64(e.log.Len())
	small := column.Large == nil && isSmall(largest)
	if tallies == nil || !small && slices.ContainsFunc(tallies, func(t *tally) bool { return len(t.axes) > 0 }) {
		return amount{}, false
	}
	sums := make([]*totals, len(tallies))
	for n, t := range tallies {
		sums[n] = t.totalsOf(attribute, column, small)
		t.weights = func(position int) int64 { return int64(bit(column.Has(position))) * column.Small[position] }
	}
	if small {
		return smallAmount(column.Places, largest, adding(w, tallies, sums)), true
	}
	return amount{places: column.Places, largest: math.Inf(1), exact: func(i int) *big.Int {
		total := new(big.Int)
		last, first, _ := w.around(i)
		for n, t := range tallies {
			t.each(first, last, func(from, to int) {
				part := new(big.Int).Sub(sums[n].large[to], sums[n].large[from])
				total.Add(total, part.Mul(part, big.NewInt(t.sign)))
			})
		}
		return total
	}}, true
}
