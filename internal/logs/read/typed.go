package read

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/fltl-lang/fltl/internal/logic"
	"github.com/fltl-lang/fltl/internal/monitor/tabular"
)

// typedColumn reads the values of an attribute that is no text. An error of add that is no *Error says what the text is not.
type typedColumn interface {
	add(text []byte, line int) error
	skip()
	finish() (*tabular.Numbers, error)
}

type typedTarget struct {
	target
	values typedColumn
	strict bool // a value that cannot be read is an error, and not just missing
}

func newTypedColumn(name string, kind logic.Type, options Options) typedColumn {
	numbers := numberColumn{name: name, values: &tabular.Numbers{}, mark: options.decimal}
	if kind == logic.NumberType {
		return &numbers
	}
	return &timeColumn{numberColumn: numbers, format: options.timeFormat}
}

// newSortColumn reads times or numbers, whichever the column has.
func newSortColumn(name string, options Options) *timeColumn {
	column := newTypedColumn(name, logic.TimeType, options).(*timeColumn)
	column.orders = true
	return column
}

func (b *builder) addTyped(t *typedTarget, text []byte, line int) error {
	err := t.values.add(text, line)
	if err == nil {
		return nil
	}
	if !t.strict {
		t.values.skip()
		b.log.noteUnreadable(Sighting{Text: t.name, Line: line})
		return nil
	}
	if _, isWorded := errors.AsType[*Error](err); isWorded {
		return err
	}
	name := t.name
	if name == sortKey {
		name = cmp.Or(b.options.sort, otlpTime)
	}
	return errorAt(line, "%s is %s, which is %v", quote(name), b.cite(text), err)
}

func (b *builder) finishTyped() error {
	for _, t := range b.typed {
		if !b.has(t.column) {
			continue
		}
		values, err := t.values.finish()
		if err == nil {
			b.log.Numbers[t.name] = values
			continue
		}
		if t.strict {
			return err
		}
		unreadable := Sighting{Text: t.name}
		if fault, isFault := errors.AsType[*Error](err); isFault {
			unreadable.Line = fault.Line
		}
		b.log.noteUnreadable(unreadable)
	}
	return nil
}

// settleClock gives a row without a time that of the row before it in its trace, and checks that time never runs backwards.
func (l *Log) settleClock() error {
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
	message := fmt.Sprintf("the clock %s runs backwards: this is earlier than %s. Order the rows with the option `sort`, "+
		"as in --sort %[1]s, or split the log with `case`", quote(l.Order.Clock), l.Place(backwards[0]))
	err := &Error{Line: l.Line(backwards[1]), Message: message, Backwards: true}
	if file := l.File(backwards[1]); file != "" {
		return &FileError{file, err}
	}
	return err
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
