package mapping

import (
	"cmp"
	"encoding/binary"
	"fmt"
	"iter"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/format"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// Case is a trace of a log that is split: by the values of the case columns, by the file itself, or both.
type Case struct {
	values  []string
	trace   *format.Trace
	ordinal int // of that among the traces that have an event
}

// Name is final once the trace has been read.
func (c Case) Name() string {
	if c.trace == nil {
		return strings.Join(c.values, ", ")
	}
	name := cmp.Or(c.trace.Name, strconv.Itoa(c.ordinal))
	return strings.Join(append([]string{name}, c.values...), ", ")
}

// Value returns that of a case column, by its index.
func (c Case) Value(column int) string { return c.values[column] }

// IsDelimited reports whether the file says where the case ends, so that it cannot go on in another.
func (c Case) IsDelimited() bool { return c.trace != nil }

// Key is equal for cases with the same values, also in different files and code pages.
func (c Case) Key() string { return fmt.Sprintf("%d %q", c.ordinal, c.values) }

// caseOf returns the index of a record's case, and whether the record has all that makes one.
func (r *Reader) caseOf(record *format.Record) (index int, found bool) {
	r.caseKey = r.caseKey[:0]
	if record.Trace != nil {
		r.caseKey = binary.AppendUvarint(r.caseKey, uint64(record.Trace.Number))
	}
	for _, column := range r.cases {
		part := record.Values[column]
		if len(part) == 0 {
			return NoCase, false
		}
		r.caseKey = binary.AppendUvarint(r.caseKey, uint64(len(part)))
		r.caseKey = append(r.caseKey, part...)
	}
	if r.in.IsLive() {
		return NoCase, true
	}
	index = int(r.caseKeys.Number(r.caseKey))
	if index == len(r.Cases) {
		r.Cases = append(r.Cases, r.newCase(record))
	}
	return index, true
}

// CaseValues yields those of an event's case columns.
func (r *Reader) CaseValues(event *Event) iter.Seq[[]byte] {
	return func(yield func([]byte) bool) {
		for _, column := range r.cases {
			if !yield(event.Values[column]) {
				return
			}
		}
	}
}

func (r *Reader) newCase(record *format.Record) Case {
	c := Case{trace: record.Trace}
	var last Case
	if len(r.Cases) > 0 {
		last = r.Cases[len(r.Cases)-1]
	}
	c.ordinal = last.ordinal
	if c.trace != last.trace {
		c.ordinal++
	}
	for _, column := range r.cases {
		c.values = append(c.values, value.Displayed(record.Values[column]))
	}
	return c
}
