// Package alloc allocates the long tables of a log, whose cost is page faults and address translation.
package alloc

import "unsafe"

// hugePage is the size of one on x86-64 and on most ARM systems.
const hugePage = 2 << 20

// Make is make, in huge pages where the system offers them. Without those, the logs of bench/logs with
// ten million events take a tenth to a quarter longer.
func Make[T any](length, capacity int) []T {
	table := make([]T, length, capacity)
	if size := capacity * int(unsafe.Sizeof(*new(T))); size >= hugePage {
		preferHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(table))), size))
	}
	return table
}

// Push is append, with Grow.
func Push[T any](table []T, value T) []T { return append(Grow(table, 1), value) }

// Copying costs and untouched memory does not, so Grow reserves generously. With append's own growth, long logs take
// up to a third longer.
const growthFactor, leastRoom = 4, 16

// Grow is slices.Grow, with Make.
func Grow[T any](table []T, more int) []T {
	if len(table)+more <= cap(table) {
		return table
	}
	return append(Make[T](0, growthFactor*len(table)+more+leastRoom), table...)
}

// Pick returns the entries of a column at some positions.
func Pick[T any, P int | int32](column []T, positions []P) []T {
	picked := Make[T](len(positions), len(positions))
	for i, position := range positions {
		picked[i] = column[position]
	}
	return picked
}
