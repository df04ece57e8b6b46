package value

import (
	"bytes"
	"errors"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/logs/value/timeline"
)

const secondsPerDay = 24 * 60 * 60

// timeReader reads a column of times. They are all numbers, or all dates of one form.
type timeReader struct {
	numberReader
	options   Options
	isSortKey bool // it only orders the rows, so it may hold any numbers
	first     fault.Occurrence
	dates     *dateColumn // nil for numbers
	isPadded  bool        // some number has a zero in front
	inDigits  bool        // its dates may be digits alone
	// Busy logs have many rows to a second. Not reading the same text again saves a fifth of the time for a syslog.
	lastText []byte
	lastDate dates.Date
}

var errNoTime = errors.New("not a time that fltl knows; describe it with the option `time-format`, " +
	"in a notation like \"%Y-%m-%d %H:%M:%S\"")

func isNothing(text []byte) bool {
	return slices.Contains(wordsForNothing, strings.ToLower(string(text)))
}

func (r *timeReader) Add(text []byte, line int, isLiteral bool) error {
	if len(text) == 0 {
		r.Skip()
		return nil
	}
	if r.first.Line == 0 && !isNothing(text) {
		r.begin(text, line)
	}
	if r.dates == nil {
		if len(text) > 1 && text[0] == '0' && text[1]-'0' <= 9 {
			r.isPadded = true
		}
		err := r.numberReader.Add(text, line, isLiteral)
		if errors.Is(err, errNoNumber) {
			return r.unlikeTheFirst(line)
		}
		return err
	}
	if bytes.Equal(text, r.lastText) {
		return r.dates.add(r.lastDate, text, line)
	}
	date, isDate := r.parse(text)
	switch {
	case isDate && date.Form == r.dates.form:
		r.lastText, r.lastDate = append(r.lastText[:0], text...), date
		return r.dates.add(date, text, line)
	case isNothing(text):
		r.Skip()
		return nil
	case r.isDescribed():
		return errors.New("not what the option `time-format` describes")
	}
	return r.unlikeTheFirst(line)
}

// isDescribed reports whether the option time-format says how the dates are written.
func (r *timeReader) isDescribed() bool {
	return r.options.TimeFormat.layout != nil || r.options.TimeFormat.count != nil
}

// begin takes the form of the column from its first value.
func (r *timeReader) begin(text []byte, line int) {
	r.first = fault.Occurrence{Text: Displayed(text), Line: line}
	r.inDigits = isPlainlyADate(bytes.TrimSpace(text))
	date, isDate := r.parse(text)
	if given := r.options.TimeFormat; !isDate && r.options.MayNotFit {
		r.options.TimeFormat = TimeFormat{}
		date, isDate = r.parse(text)
		if !isDate {
			r.options.TimeFormat.unit = given.unit
		}
	}
	if isDate || r.isDescribed() {
		r.dates = newDateColumn(r.name, date.Form, r.options.Zone != nil)
		for range r.values.Len() {
			r.dates.skip()
		}
	}
}

func (r *timeReader) parse(text []byte) (dates.Date, bool) {
	text = bytes.TrimSpace(text)
	switch format := r.options.TimeFormat; {
	case format.layout != nil:
		return format.layout.Parse(text)
	case format.count != nil:
		return format.count.parse(text)
	case format.unit != "" || !r.inDigits && isNumeral(text):
		return dates.Date{}, false
	}
	return dates.Parse(text)
}

// isNumeral reports whether a text is digits, with at most a minus and a decimal mark.
func isNumeral(text []byte) bool {
	hasMark := false
	for i, c := range text {
		switch {
		case c-'0' <= 9, c == '-' && i == 0:
		case (c == '.' || c == ',') && !hasMark:
			hasMark = true
		default:
			return false
		}
	}
	return true
}

func (r *timeReader) unlikeTheFirst(line int) error {
	if line == r.first.Line && r.isSortKey {
		return errors.New("not a time or a number, as `sort` needs. If it is a time, describe it with the option `time-format`")
	}
	if line == r.first.Line {
		return errNoTime
	}
	return errors.New("no time of the form that the column began with, " + Quote(r.first.Text))
}

func (r *timeReader) Skip() {
	if r.dates == nil {
		r.numberReader.Skip()
	} else {
		r.dates.skip()
	}
}

func (r *timeReader) Finish() (*timeline.Column, error) {
	if r.dates == nil {
		return r.finishNumbers()
	}
	return r.dates.finish()
}
