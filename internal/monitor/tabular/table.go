// Package tabular is the table of columns that the readers of logs fill and the monitor evaluates on.
package tabular

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/alloc"
	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logic"
)

// Missing stands in a column for a value that equals no other. The readers of logs rely on its being -1.
const Missing = -1

// Table is a trace stored by column. Events and values are numbers, and equal values have equal numbers
// in all columns. A flag without a column is never set, and an attribute without one always missing.
type Table struct {
	Order      *logic.Order
	EventNames []string
	Events     []int32
	Flags      map[string]Bits
	Values     map[string][]int32
	Distinct   int                        // all values are below this
	Numbers    map[string]*decimal.Column // the attributes that are numbers or times; the clock has no gaps
	Sets       Sets
	// NumberOf returns the number of a text that a rule mentions, or Missing if no column and no set has it.
	NumberOf func(text string) int32
	TextOf   func(number int32) string
}

// Len returns the number of positions.
func (l *Table) Len() int { return len(l.Events) }

// FromTrace stores a trace by column.
func FromTrace(order *logic.Order, trace logic.Trace) *Table {
	log := &Table{Order: order, Events: make([]int32, len(trace)), Flags: map[string]Bits{}, Values: map[string][]int32{}}
	events, values := numbering[string]{}, numbering[string]{}
	log.Numbers = map[string]*decimal.Column{}
	for _, attribute := range order.Attributes {
		if attribute.Type.IsNumeric() {
			log.Numbers[attribute.Name] = NumbersOf(order, trace, attribute.Name)
		}
	}
	for i, position := range trace {
		log.Events[i] = events.of(position.Event)
		for _, flag := range position.Flags {
			if log.Flags[flag] == nil {
				log.Flags[flag] = NewBits(len(trace))
			}
			log.Flags[flag].Set(i)
		}
		for attribute, value := range position.Data {
			column := log.Values[attribute]
			if column == nil && log.Numbers[attribute] == nil {
				column = slices.Repeat([]int32{Missing}, len(trace))
				log.Values[attribute] = column
			}
			if column != nil {
				column[i] = values.of(value)
			}
		}
	}
	log.EventNames, log.Distinct = events.keys, len(values.keys)
	log.SplitSets(func(set int32) []byte { return []byte(values.keys[set]) }, func(member []byte) int32 { return values.of(string(member)) })
	log.Distinct, log.NumberOf = len(values.keys), Among(values.numbers)
	log.TextOf = func(number int32) string { return values.keys[number] }
	return log
}

// numbering counts keys in the order in which they appear.
type numbering[K comparable] struct {
	numbers map[K]int32
	keys    []K
}

func (n *numbering[K]) of(key K) int32 {
	number, known := n.numbers[key]
	if !known {
		if n.numbers == nil {
			n.numbers = map[K]int32{}
		}
		number = int32(len(n.keys))
		n.numbers[key], n.keys = number, append(n.keys, key)
	}
	return number
}

// NumbersOf is logic.Trace.Numbers as a column, which is much quicker for plain decimals.
func NumbersOf(order *logic.Order, trace logic.Trace, attribute string) *decimal.Column {
	column, last := &decimal.Column{}, "0"
	for i := range trace {
		text, given := trace[i].Data[attribute]
		switch {
		case given:
			last = text
			column.AppendText(text)
		case attribute == order.Clock:
			column.AppendText(last)
		default:
			column.AppendExact(nil)
		}
	}
	return column
}

// Among looks numbers up in a map, which lacks those that are Missing.
func Among[K comparable](numbers map[K]int32) func(K) int32 {
	return func(key K) int32 {
		if number, found := numbers[key]; found {
			return number
		}
		return Missing
	}
}

// Select returns the log of some positions. It may number the values anew.
func (l *Table) Select(positions []int) *Table {
	part := l.Rearranged(positions)
	// Tables are indexed by value, which would make many small parts of a large log quadratic.
	const sparseFactor = 8 // up to this, renumbering costs more than it saves
	if l.Distinct > sparseFactor*len(positions)*len(l.Values) {
		part.renumber()
	}
	return part
}

// Rearranged returns the log of some positions, in their order.
func (l *Table) Rearranged(positions []int) *Table {
	part := &Table{Order: l.Order, EventNames: l.EventNames, Events: alloc.Pick(l.Events, positions), Distinct: l.Distinct, NumberOf: l.NumberOf,
		Sets: l.Sets, TextOf: l.TextOf, Flags: make(map[string]Bits, len(l.Flags)), Values: make(map[string][]int32, len(l.Values))}
	for attribute, column := range l.Values {
		part.Values[attribute] = alloc.Pick(column, positions)
	}
	part.Numbers = make(map[string]*decimal.Column, len(l.Numbers))
	for attribute, column := range l.Numbers {
		part.Numbers[attribute] = column.Select(positions)
	}
	for flag, column := range l.Flags {
		picked := NewBits(len(positions))
		for i, position := range positions {
			if column.At(position) {
				picked.Set(i)
			}
		}
		part.Flags[flag] = picked
	}
	return part
}

func (l *Table) renumber() {
	var now numbering[int32]
	for _, column := range l.Values {
		for i, value := range column {
			if value != Missing {
				column[i] = now.of(value)
			}
		}
	}
	sets, numberOf, textOf := l.Sets, l.NumberOf, l.TextOf
	l.Distinct = len(now.keys)
	l.listMembers(func(members []int32, set int32) []int32 {
		for _, member := range sets.Members(now.keys[set]) {
			members = append(members, now.of(member))
		}
		return members
	})
	l.Distinct = len(now.keys)
	l.NumberOf = func(text string) int32 { return Among(now.numbers)(numberOf(text)) }
	l.TextOf = func(number int32) string { return textOf(now.keys[number]) }
}
