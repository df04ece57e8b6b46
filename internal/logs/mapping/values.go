package mapping

import (
	"bytes"
	"errors"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// A table and a stream read the values of an event alike, and word their faults alike.

// MembersOf returns those of the set in a cell, which are valid until the next call.
func (r *Reader) MembersOf(t *TextTarget, cell []byte, line int) ([][]byte, error) {
	members, isDoubtful, err := t.Sets.Members(cell)
	if err != nil {
		message := fmt.Sprintf("%s is %s, which is %v", value.Quote(t.Name), r.Cite(cell), err)
		return nil, &fault.Error{Line: line, Attribute: t.Name, Message: message}
	}
	if isDoubtful && !t.isDoubted {
		t.isDoubted = true
		text := fmt.Sprintf("the set %s is %s, which counts as one member. Say what stands between the members with the option `split`, as in %s",
			value.Quote(t.Name), r.Cite(cell), value.Quote(t.Name+"="+likelySeparator(cell)))
		r.Remarks.Doubts = append(r.Remarks.Doubts, fault.Doubt{Kind: fault.OddValue, Text: text, Line: line, Attribute: t.Name})
	}
	return members, nil
}

func likelySeparator(cell []byte) string {
	for _, separator := range []string{";", "|", ","} {
		if bytes.Contains(cell, []byte(separator)) {
			return separator
		}
	}
	return "space"
}

// FlagOf reads a flag.
func (r *Reader) FlagOf(t Target, event *Event) (isSet bool, err error) {
	isSet, known := value.Truth(event.Values[t.Column])
	if !known {
		err = fault.At(event.Line, "the flag %s is %s, which is neither true nor false", value.Quote(t.Name), r.Cite(event.Values[t.Column]))
	}
	return isSet, err
}

// Unreadable words the error of a reader of numbers or times.
func (r *Reader) Unreadable(t *NumberTarget, event *Event, cause error) error {
	if _, isWorded := errors.AsType[*fault.Error](cause); !isWorded {
		cause = fault.At(event.Line, "%s is %s, which is %v", value.Quote(t.Title), r.Cite(event.Values[t.Column]), cause)
	}
	return t.Blame(cause)
}

// Blame says in a fault which attribute it is about.
func (t *NumberTarget) Blame(err error) error {
	if inLog, isInLog := errors.AsType[*fault.Error](err); isInLog {
		inLog.Attribute = t.Title
	}
	return err
}

// IsInUTC reports whether the standard of the format puts the times of a column in UTC.
func (r *Reader) IsInUTC(t *NumberTarget) bool {
	isLocal := func(name string) bool { return !slices.Contains(r.Format.UTCColumns, columns.Fold(name)) }
	return !slices.ContainsFunc(r.Columns.Origins(t.Column), isLocal)
}
