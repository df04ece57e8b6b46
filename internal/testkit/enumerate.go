package testkit

import (
	"iter"
	"strconv"

	"github.com/fltl-lang/fltl/internal/logic"
)

// Traces yields every trace of a length, once for each pattern of equal values. It reuses the trace.
func Traces(vocabulary *logic.Vocabulary, length int) iter.Seq[logic.Trace] {
	return func(yield func(logic.Trace) bool) {
		attributes := vocabulary.Order.Attributes
		trace := make(logic.Trace, length)
		for i := range trace {
			trace[i].Data = map[string]string{}
		}
		var letters func(i, values int) bool
		var data func(i, attribute, values int) bool
		letters = func(i, values int) bool {
			if i == length {
				return yield(trace)
			}
			for choice := range len(vocabulary.Events) << len(vocabulary.Flags) {
				trace[i].Event, trace[i].Flags = vocabulary.Events[choice>>len(vocabulary.Flags)], nil
				for bit, flag := range vocabulary.Flags {
					if choice>>bit&1 == 1 {
						trace[i].Flags = append(trace[i].Flags, flag)
					}
				}
				if !data(i, 0, values) {
					return false
				}
			}
			return true
		}
		data = func(i, attribute, values int) bool {
			if attribute == len(attributes) {
				return letters(i+1, values)
			}
			for value := range values + 1 {
				trace[i].Data[attributes[attribute].Name] = strconv.Itoa(value)
				if !data(i, attribute+1, max(values, value+1)) {
					return false
				}
			}
			return true
		}
		letters(0, 0)
	}
}

// CountTraces returns how many traces Traces yields, roughly if they are very many.
func CountTraces(vocabulary *logic.Vocabulary, length int) float64 {
	row := []float64{1} // of Bell's triangle
	for range length * len(vocabulary.Order.Attributes) {
		next := []float64{row[len(row)-1]}
		for _, above := range row {
			next = append(next, next[len(next)-1]+above)
		}
		row = next
	}
	count := row[0]
	for range length {
		count *= float64(len(vocabulary.Events) << len(vocabulary.Flags))
	}
	return count
}
