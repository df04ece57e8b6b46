// Package fault says what is wrong with a log, and where. Every stage of reading reports through it.
package fault

import "fmt"

// Error is a fault that ends the reading of a log.
type Error struct {
	Line           int // 0 for the file as a whole
	Message        string
	Limit          bool   // the log may be sound, but passes a limit of fltl
	Unsorted       bool   // the clock runs backwards, and sorting the rows would mend that
	IsOfSource     bool   // no more bytes can be read
	IsAtEnd        bool   // only the end of the file shows it, as a later row might have mended it
	NeedsOption    bool   // it is no fault of one row: until an option settles it, no later row can be trusted
	NeedsTemplates bool   // nothing says what the events of its lines are
	MayBeText      bool   // it is no table, and its lines are sentences
	Attribute      string // the one whose values cannot be read, if that is the fault
	Map            string // the value of an option `map` that would probably mend it
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return e.Message
	}
	return fmt.Sprintf("line %d: %s", e.Line, e.Message)
}

// At returns a fault on a line, or with 0 in the file as a whole.
func At(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...)}
}

// LimitAt is At for a log that passes a limit.
func LimitAt(line int, format string, args ...any) error {
	return &Error{Line: line, Message: fmt.Sprintf(format, args...), Limit: true}
}

// ErrNoEvents is the fault of an empty log.
var ErrNoEvents = At(0, "the log has no events, and a trace cannot be empty")

// FileError says which file has a fault.
type FileError struct {
	Name string
	Err  error
}

// In returns an error with its file, unless that is empty as the log has only one.
func In(file string, err error) error {
	if file == "" || err == nil {
		return err
	}
	return &FileError{Name: file, Err: err}
}

func (e *FileError) Error() string { return e.Name + ": " + e.Err.Error() }

func (e *FileError) Unwrap() error { return e.Err }

// Occurrence is a name or a value, and the first line that has it.
type Occurrence struct {
	Text string
	Line int
	File string // if the log has several
}

// Place words a line of a log, with its file if there are several.
func Place(file string, line int) string {
	if file == "" {
		return fmt.Sprint("line ", line)
	}
	return fmt.Sprint("line ", line, " of ", file)
}
