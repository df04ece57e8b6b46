// Package value reads the values in a log as people and programs write them: texts in their encodings,
// truth words, numbers and times.
package value

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
)

// Reader reads one column of numbers or times. It keeps the column, because a later row can settle how an
// earlier one is meant: which of day and month comes first, or what the decimal mark is.
type Reader interface {
	// Add reads the next value. An error that is no *fault.Error says what the text is not, as in "not a number".
	Add(text []byte, line int) error
	// Skip adds a missing value.
	Skip()
	// Finish returns the values, or an error if the rows did not settle them.
	Finish() (*decimal.Column, error)
}

// Options settle what the rows may leave open.
type Options struct {
	DecimalMark byte
	TimeFormat  TimeFormat
}

// TimeFormat is what the option time-format says: a layout, a unit, or nothing.
type TimeFormat struct {
	layout *dates.Layout
	unit   string
}

// ParseTimeFormat takes a strftime notation, or a unit of time since 1970.
func ParseTimeFormat(notation string) (TimeFormat, error) {
	if notation == "%s" {
		notation = "s"
	}
	if slices.Contains(epochUnits, notation) {
		return TimeFormat{unit: notation}, nil
	}
	layout, err := dates.NewLayout(notation)
	return TimeFormat{layout: layout}, err
}

// NewNumberReader reads numbers. Errors call the column by that name.
func NewNumberReader(name string, options Options) Reader { return newNumberReader(name, options) }

// NewTimeReader reads times, into seconds.
func NewTimeReader(name string, options Options) Reader { return newTimeReader(name, options) }

// NewSortKeyReader reads times or numbers, whichever the column has.
func NewSortKeyReader(name string, options Options) Reader {
	reader := newTimeReader(name, options)
	reader.isSortKey = true
	return reader
}

func newNumberReader(name string, options Options) *numberReader {
	return &numberReader{name: name, values: &decimal.Column{}, mark: options.DecimalMark}
}

func newTimeReader(name string, options Options) *timeReader {
	return &timeReader{numberReader: *newNumberReader(name, options), format: options.TimeFormat}
}

// Kind is what all the values of a column are.
type Kind uint8

// The kinds.
const (
	AnyTexts Kind = iota
	AllNumbers
	AllDates
)

// KindOf looks at some values of one column.
func KindOf(values []string, options Options) Kind {
	reader := newTimeReader("", options)
	reader.isSortKey = true
	for _, text := range values {
		if reader.Add([]byte(text), 1) != nil {
			return AnyTexts
		}
	}
	switch {
	case reader.first.Line == 0:
		return AnyTexts
	case reader.dated:
		return AllDates
	}
	return AllNumbers
}
