package tabular

import (
	"maps"
	"math/big"
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
)

// Gaps returns the first so many positions at which an attribute has no value.
func (l *Table) Gaps(attribute string, most int) (gaps []int) {
	numbers, texts := l.Numbers[attribute], l.Values[attribute]
	for i := 0; i < l.Len() && len(gaps) < most; i++ {
		isGiven := numbers != nil && numbers.Has(i) || texts != nil && texts[i] != Missing
		if !isGiven {
			gaps = append(gaps, i)
		}
	}
	return gaps
}

// Filled returns a table with some value of an attribute at each of some positions. It shares the other columns.
func (l *Table) Filled(attribute string, gaps []int) *Table {
	filled := *l
	if !l.Order.Type(attribute).IsNumeric() {
		column := slices.Clone(l.Values[attribute])
		if column == nil {
			column = slices.Repeat([]int32{Missing}, l.Len())
		}
		// A missing text equals no other, so each gets a new one.
		for _, i := range gaps {
			column[i] = int32(filled.Distinct)
			filled.Distinct++
		}
		filled.TextOf = func(number int32) string {
			if int(number) >= l.Distinct {
				return "?"
			}
			return l.TextOf(number)
		}
		filled.Values = maps.Clone(l.Values)
		filled.Values[attribute] = column
		return &filled
	}
	column := &decimal.Column{Small: slices.Repeat([]int64{decimal.Missing}, l.Len())}
	if own := l.Numbers[attribute]; own != nil {
		column = &decimal.Column{Places: own.Places, Small: slices.Clone(own.Small), Large: slices.Clone(own.Large), Largest: own.Largest}
	}
	column.AppendExact(new(big.Rat))
	for _, i := range gaps {
		column.Copy(i, l.Len())
	}
	column.Truncate(l.Len())
	filled.Numbers = maps.Clone(l.Numbers)
	filled.Numbers[attribute] = column
	return &filled
}
