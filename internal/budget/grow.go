package budget

import "unsafe"

// Append is append for a table that can grow large. Copying one at a stroke would put off a
// cancellation, and hold up the collector and so every other goroutine.
func Append[T any](m *Meter, table []T, values ...T) []T {
	if len(table)+len(values) > cap(table) {
		table = grow(m, table, len(values))
	}
	return append(table, values...)
}

func grow[T any](m *Meter, table []T, more int) []T {
	const stepBytes = 256 << 10 // copying this takes about half a turn
	step := stepBytes / int(unsafe.Sizeof(table[0]))
	if len(table) <= step {
		return table
	}
	const spareDivisor = 3 // doubling would waste too much of the memory budget
	grown := make([]T, len(table), len(table)+len(table)/spareDivisor+more)
	for at := 0; at < len(table); at += step {
		copy(grown[at:], table[at:min(at+step, len(table))])
		m.Spend(turn / 2)
	}
	return grown
}
