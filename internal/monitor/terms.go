package monitor

import (
	"cmp"
	"fmt"
	"math"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// amount is a numeric term, as a whole multiple of a power of ten.
type amount struct {
	places  int
	largest float64              // no value is greater in size
	small   func(i int) int64    // decimal.Missing for a missing one; nil unless all values are small
	exact   func(i int) *big.Int // nil for a missing one
}

var zero = new(big.Rat)

func smallAmount(places int, largest float64, small func(int) int64) amount {
	return amount{places, largest, small, func(i int) *big.Int {
		value := small(i)
		if value == decimal.Missing {
			return nil
		}
		return big.NewInt(value)
	}}
}

// floatMargin leaves room for the rounding of floats.
const floatMargin = 0.99

func isSmall(largest float64) bool { return largest < floatMargin*decimal.SmallLimit }

func (m *Monitor) numbers(attribute string) *decimal.Column {
	if column := m.log.Numbers[attribute]; column != nil {
		return column
	}
	return &decimal.Column{Small: slices.Repeat([]int64{decimal.Missing}, m.log.Len())}
}

func (e *evaluation) amountOf(term *logic.Formula) amount {
	if term.Op.IsAggregate() {
		return e.aggregate(term, asWritten)
	}
	if term.Op == logic.OpSize {
		return e.size(term.Args[0])
	}
	column := e.numbers(term.Name)
	a := amount{column.Places, float64(column.Largest), func(i int) int64 { return column.Small[i] }, column.Scaled}
	if term.Op == logic.OpField {
		position := e.positionOf(term.Names[0])
		a.small = func(int) int64 { return column.Small[*position] }
		a.exact = func(int) *big.Int { return column.Scaled(*position) }
	}
	if column.Large != nil {
		a.small, a.largest = nil, math.Inf(1)
	}
	return a
}

// placesOf returns how many places make all parts of some sums whole.
func (e *evaluation) placesOf(sums ...logic.Linear) (places int) {
	for _, sum := range sums {
		own, _ := sum.Constant.FloatPrec()
		places = max(places, own)
		for _, m := range sum.Terms {
			if column := e.log.Numbers[m.Term.Name]; column != nil && m.Term.Op != logic.OpDistinct {
				places = max(places, column.Places)
			}
		}
	}
	return places
}

func (e *evaluation) sum(sum logic.Linear, places int) amount {
	scaled := new(big.Rat).Mul(sum.Constant, new(big.Rat).SetInt(decimal.Power(places)))
	largest, _ := new(big.Rat).Abs(scaled).Float64()
	parts, factors := make([]amount, len(sum.Terms)), make([]*big.Int, len(sum.Terms))
	for n, m := range sum.Terms {
		parts[n] = e.amountOf(m.Term)
		factors[n] = new(big.Int).Mul(big.NewInt(int64(m.Factor)), decimal.Power(places-parts[n].places))
		factor, _ := factors[n].Float64()
		largest += max(1, math.Abs(factor)) * max(1, parts[n].largest)
	}
	if isSmall(largest) {
		return smallAmount(places, largest, smallSum(scaled.Num().Int64(), parts, factors))
	}
	return amount{places: places, largest: math.Inf(1), exact: func(i int) *big.Int {
		total := new(big.Int).Set(scaled.Num())
		for n, part := range parts {
			value := part.exact(i)
			if value == nil {
				return nil
			}
			total.Add(total, new(big.Int).Mul(value, factors[n]))
		}
		return total
	}}
}

func smallSum(constant int64, parts []amount, exactFactors []*big.Int) func(int) int64 {
	factors := make([]int64, len(parts))
	for n, factor := range exactFactors {
		factors[n] = factor.Int64()
	}
	return func(i int) int64 {
		total := constant
		for n := range parts {
			value := parts[n].small(i)
			if value == decimal.Missing {
				return value
			}
			total += factors[n] * value
		}
		return total
	}
}

// values is a closed sum at every position. Where it is not small, it has ranks in place of values.
type values struct {
	key    string
	at     []int64
	sorted []*big.Int // rank 2n is the nth of these
}

func (e *evaluation) valuesOf(sum logic.Linear, key string, places int) *values {
	key = fmt.Sprint(places, " ", key)
	return e.vectors.get(key, func() *values {
		if first := sum.Terms[0]; len(sum.Terms) == 1 && first.Factor == 1 && first.Term.Op == logic.OpValue {
			if column := e.numbers(first.Term.Name); column.Large == nil && column.Places == places {
				return &values{key: key, at: column.Small}
			}
		}
		a, v := e.sum(sum, places), &values{key: key, at: alloc.Make[int64](e.log.Len(), e.log.Len())}
		if a.small == nil {
			v.rank(a)
			return v
		}
		for i := range v.at {
			v.at[i] = a.small(i)
		}
		return v
	})
}

func (v *values) rank(a amount) {
	exact := make([]*big.Int, len(v.at))
	for i := range exact {
		exact[i] = a.exact(i)
	}
	v.sorted = slices.DeleteFunc(slices.Clone(exact), func(value *big.Int) bool { return value == nil })
	slices.SortFunc(v.sorted, (*big.Int).Cmp)
	for i, value := range exact {
		v.at[i] = v.standIn(value)
	}
}

// standIn returns a number that compares with those in at as a value does with theirs.
func (v *values) standIn(value *big.Int) int64 {
	switch {
	case value == nil:
		return decimal.Missing
	case v.sorted != nil:
		rank, found := slices.BinarySearchFunc(v.sorted, value, (*big.Int).Cmp)
		if !found {
			return int64(2*rank - 1)
		}
		return int64(2 * rank)
	case value.CmpAbs(big.NewInt(decimal.SmallLimit)) >= 0:
		return int64(value.Sign()) * decimal.SmallLimit
	}
	return value.Int64()
}

// sidesOf returns what a numeric probe reads at each position, and what the names fix.
func (e *evaluation) sidesOf(p probe) (here *values, threshold func() int64) {
	places := e.placesOf(p.here, p.stored)
	here = e.valuesOf(p.here, p.key, places)
	stored := e.sum(p.stored, places)
	if here.sorted == nil && stored.small != nil {
		return here, func() int64 { return stored.small(0) }
	}
	return here, func() int64 { return here.standIn(stored.exact(0)) }
}

func (e *evaluation) comparison(f *logic.Formula, o outlook) test {
	if e.log.Order.ComparesText(f) {
		return e.textComparison(f)
	}
	sum := logic.Difference(f)
	difference, ifMissing := e.sum(sum, e.placesOf(sum)), logic.RelationOf(f.Op).Has(logic.Unordered)
	accepts := [3]bool{f.Op.Accepts(-1), f.Op.Accepts(0), f.Op.Accepts(1)}
	holds := func(i int) bool {
		value := difference.exact(i)
		return value == nil && ifMissing || value != nil && accepts[value.Sign()+1]
	}
	if difference.small != nil {
		holds = func(i int) bool {
			value := difference.small(i)
			return value == decimal.Missing && ifMissing || value != decimal.Missing && accepts[cmp.Compare(value, 0)+1]
		}
	}
	for _, m := range sum.Terms {
		if m.Term.Ahead && o != asWritten {
			holds = e.unlessUnsettled(holds, m.Term, o == optimistic)
		}
	}
	return holds
}

// unlessUnsettled gives a comparison a fixed value while later events can still change what it counts.
func (e *evaluation) unlessUnsettled(holds test, aggregate *logic.Formula, value bool) test {
	count := logic.Within(aggregate.Bound, logic.OpCount, "", aggregate.Args...)
	most, fewest := e.aggregate(count, optimistic).small, e.aggregate(count, pessimistic).small
	return func(i int) bool {
		if most(i) != fewest(i) {
			return value
		}
		return holds(i)
	}
}

func (e *evaluation) textComparison(f *logic.Formula) test {
	equal, left, right := logic.WantsEqual(f.Op), f.Args[0], f.Args[1]
	if left.Op == logic.OpText && right.Op == logic.OpText {
		return func(int) bool { return (left.Name == right.Name) == equal }
	}
	a, b := e.textOf(left), e.textOf(right)
	return func(i int) bool { return (a(i) == b(i)) == equal }
}

func (e *evaluation) textOf(term *logic.Formula) func(int) int32 {
	if term.Op == logic.OpText {
		number := e.log.NumberOf(term.Name)
		return func(int) int32 { return number }
	}
	if term.Op == logic.OpMember {
		chosen := e.positionOf(term.Names[0])
		return func(int) int32 { return int32(*chosen) }
	}
	ids := e.numberingOf(term.Name).ids
	if term.Op == logic.OpValue {
		return func(i int) int32 { return ids[i] }
	}
	position := e.positionOf(term.Names[0])
	return func(int) int32 { return ids[*position] }
}
