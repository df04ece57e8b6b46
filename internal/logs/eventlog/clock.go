package eventlog

import (
	"fmt"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// settleClock gives a row without a time that of the row before it in its trace, and checks that time never runs backwards.
// A hazard is a reason not to advise sorting.
func (l *Log) settleClock(hazard *fault.Doubt) error {
	clock := l.Numbers[l.Order.Clock]
	if clock == nil {
		return nil
	}
	zero := clock.Len()
	clock.Append(0, 0)
	defer clock.Truncate(zero)
	var backwards [2]int
	l.eachStep(func(before, position int) {
		switch {
		case !clock.Has(position) && before < 0:
			l.Untimed = append(l.Untimed, position)
			clock.Copy(position, zero)
		case !clock.Has(position):
			l.Untimed = append(l.Untimed, position)
			clock.Copy(position, before)
		case before >= 0 && clock.Compare(position, before) < 0 && (backwards[1] == 0 || position < backwards[1]):
			backwards = [2]int{before, position}
		}
	})
	if backwards[1] == 0 {
		return nil
	}
	message := fmt.Sprintf("the clock %s runs backwards: this is earlier than %s. ", value.Quote(l.Order.Clock), l.Place(backwards[0]))
	err := &fault.Error{Line: l.Line(backwards[1]), Attribute: l.Order.Clock}
	if hazard == nil {
		hazard = l.repeatedRows(identity(l.Len()), clock)
	}
	if hazard != nil {
		err.Message = message + strings.TrimSuffix(hazard.Message(), ".")
	} else {
		err.Message = message + "If the rows are out of order, use the option `sort`, as in --sort " + value.Quote(l.Order.Clock)
		if l.Cases == nil {
			err.Message += ". If the clock starts anew, split the log with `case` or `separator`"
		}
		err.Unsorted = true
	}
	return fault.In(l.File(backwards[1]), err)
}

// eachStep visits each position, with the one before it in its trace or -1.
func (l *Log) eachStep(visit func(before, position int)) {
	for position := 0; l.Cases == nil && position < l.Len(); position++ {
		visit(position-1, position)
	}
	for _, c := range l.Cases {
		before := -1
		for _, position := range c.Positions {
			visit(before, position)
			before = position
		}
	}
}
