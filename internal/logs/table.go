// Package logs is the table of columns that the readers of logs fill and the monitor evaluates on.
package logs

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Missing stands in a column for a value that equals no other.
const Missing = -1

// Table is a trace stored by column. Events and values are numbers, and equal values have equal numbers
// in all columns. A flag without a column is never set, and an attribute without one always missing.
type Table struct {
	Order      *logic.Order
	EventNames []string
	Events     []int32
	Flags      map[string]Bits
	Values     map[string][]int32
	Distinct   int // all values are below this
}

// Len returns the number of positions.
func (l *Table) Len() int { return len(l.Events) }

// FromTrace stores a trace by column.
func FromTrace(order *logic.Order, trace logic.Trace) *Table {
	log := &Table{Order: order, Flags: map[string]Bits{}, Values: map[string][]int32{}}
	events, values := map[string]int32{}, map[string]int32{}
	for i, position := range trace {
		if _, known := events[position.Event]; !known {
			events[position.Event] = int32(len(events))
			log.EventNames = append(log.EventNames, position.Event)
		}
		log.Events = append(log.Events, events[position.Event])
		for _, flag := range position.Flags {
			if log.Flags[flag] == nil {
				log.Flags[flag] = NewBits(len(trace))
			}
			log.Flags[flag].Set(i)
		}
		for attribute, value := range position.Data {
			if log.Values[attribute] == nil {
				log.Values[attribute] = slices.Repeat([]int32{Missing}, len(trace))
			}
			if _, known := values[value]; !known {
				values[value] = int32(len(values))
			}
			log.Values[attribute][i] = values[value]
		}
	}
	log.Distinct = len(values)
	return log
}

// Select returns the log of some positions.
func (l *Table) Select(positions []int) *Table {
	pick := func(column []int32) []int32 {
		picked := make([]int32, len(positions))
		for i, position := range positions {
			picked[i] = column[position]
		}
		return picked
	}
	part := &Table{Order: l.Order, EventNames: l.EventNames, Events: pick(l.Events), Distinct: l.Distinct,
		Flags: make(map[string]Bits, len(l.Flags)), Values: make(map[string][]int32, len(l.Values))}
	for attribute, column := range l.Values {
		part.Values[attribute] = pick(column)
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
	// Tables are indexed by value, which would make many small parts of a large log quadratic.
	if l.Distinct > 8*len(positions)*len(l.Values) {
		part.renumber()
	}
	return part
}

func (l *Table) renumber() {
	numbers := map[int32]int32{}
	for _, column := range l.Values {
		for i, value := range column {
			if value == Missing {
				continue
			}
			if _, known := numbers[value]; !known {
				numbers[value] = int32(len(numbers))
			}
			column[i] = numbers[value]
		}
	}
	l.Distinct = len(numbers)
}
