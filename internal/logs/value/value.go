// Package value reads the values in a log as people and programs write them: texts in their encodings,
// truth words, numbers and times.
package value

import (
	"slices"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

// Reader reads one column of numbers or times. It keeps the column, because a later row can settle how an
// earlier one is meant: which of day and month comes first, or what the decimal mark is.
type Reader interface {
	// Add reads the next value. A literal is one that its format marks as a number, so that its point is a decimal point.
	// An error that is no *fault.Error says what the text is not, as in "not a number".
	Add(text []byte, line int, isLiteral bool) error
	// Skip adds a missing value.
	Skip()
	// Finish returns the column, or an error if the rows did not settle how it is written. Times may still lack a year, a day or a zone.
	Finish() (*timeline.Column, error)
}

// Options settle what the rows may leave open.
type Options struct {
	DecimalMark byte
	TimeFormat  TimeFormat
	timeline.Options
	// MayNotFit says that TimeFormat may be meant for other columns, so that it counts only if the first value fits it.
	MayNotFit bool
}

// TimeFormat is what the option time-format says: a layout, a unit, or nothing.
type TimeFormat struct {
	layout *dates.Layout
	unit   string
	count  *dateCount
}

// ParseTimeFormat takes a strftime notation, a unit of time since 1970, or the name of another count.
func ParseTimeFormat(notation string) (TimeFormat, error) {
	if notation == "%s" {
		notation = "s"
	}
	if slices.Contains(epochUnits, notation) {
		return TimeFormat{unit: notation}, nil
	}
	if count := dateCounts[notation]; count != nil {
		return TimeFormat{count: count}, nil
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
	options.MayNotFit = true
	reader := newTimeReader(name, options)
	reader.isSortKey = true
	return reader
}

func newNumberReader(name string, options Options) *numberReader {
	return &numberReader{name: name, values: &decimal.Column{}, mark: options.DecimalMark}
}

func newTimeReader(name string, options Options) *timeReader {
	return &timeReader{numberReader: *newNumberReader(name, options), options: options}
}
