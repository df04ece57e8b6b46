package format

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// The parts of a header, in the order of partNames.
const (
	timePart = iota
	levelPart
	hostPart
	programPart
	pidPart
	threadPart
	loggerPart
	contextPart
	partCount
)

var partNames = [partCount]string{"time", "level", "host", "program", "pid", "thread", "logger", "context"}

// entry is a line that has a header, with the lines that go on from it.
type entry struct {
	text     []byte
	line     int
	trace    *Trace
	envelope envelope

	parts                  [partCount][]byte
	message                int   // where it begins
	starts                 []int // of those parts of the header that may as well be the beginning of the message
	hasHeader, isContinued bool
	more                   []namedValue // that are no part
	isDamaged              bool         // its header
	room                   []byte       // for values that the line does not have as they are
}

type namedValue struct{ name, text []byte }

// entries joins each line that has no header to the one before it.
type entries struct {
	source  *headerLines
	request *Request

	current, next *entry
	hasNext       bool
	hasBegun      bool
	err           error // that came while the current entry waited for its end
}

func newEntries(in *input.Buffer, request *Request, readHeader func(*entry) bool) entries {
	return entries{source: &headerLines{lines: newLines(in, request), readHeader: readHeader}, request: request, current: &entry{}, next: &entry{}}
}

// read returns the next entry, which is valid until the next call.
func (r *entries) read() (*entry, error) {
	if err := r.err; err != nil {
		r.err = nil
		return nil, err
	}
	for !r.hasNext {
		if err := r.readLine(false); err != nil {
			return nil, err
		}
		if !r.hasNext {
			r.leaveOut()
		}
	}
	r.current, r.next, r.hasNext, r.hasBegun = r.next, r.current, false, true
	err := r.readToNextHeader()
	if err != nil && !errors.Is(err, io.EOF) && !errors.Is(err, input.ErrSilent) {
		r.err = err
	}
	return r.current, nil
}

func (r *entries) readLine(isImpatient bool) (err error) {
	r.next, err = r.source.next(r.next, isImpatient)
	r.hasNext = err == nil && r.next.hasHeader
	return err
}

func (e *entry) reset() {
	clear(e.parts[:])
	e.message, e.starts, e.more = 0, e.starts[:0], e.more[:0]
	e.isContinued, e.isDamaged = false, false
}

func (r *entries) readToNextHeader() error {
	for {
		if err := r.readLine(true); err != nil || r.hasNext {
			return err
		}
		current, next := r.current, r.next
		switch {
		case !bytes.Equal(current.envelope.stream, next.envelope.stream) || !bytes.Equal(current.envelope.container, next.envelope.container):
			// Another stream or container has nothing to do with this record.
			next.reset()
			r.hasNext = true
			return nil
		case r.request.Pattern == nil && next.trace == current.trace && current.takeSecondLine(next.text):
		case next.trace != current.trace || r.looksLikeAMessage():
			r.request.Remarks.Skip(next.line, "has no header like the other lines")
		case len(current.text)+len(next.text) > input.MaxRow:
			r.request.Remarks.Skip(next.line, "has no header, and goes on from a record that has reached the limit of its size")
		default:
			current.text, current.isContinued = append(append(current.text, '\n'), next.text...), true
			r.request.Remarks.NoteLine(next.line, "has no header, so it goes on with the line before")
		}
	}
}

// takeSecondLine is for the loggers that write a header on one line and the message on the next. It reports whether a line is such.
// One kind has Shop.Orders[0] and then indents, and the other has com.shop.Orders run and then INFO:.
func (e *entry) takeSecondLine(line []byte) bool {
	source := trim(e.text[e.message:])
	if e.isContinued || e.parts[programPart] != nil || bytes.Count(source, []byte(" ")) > 1 {
		return false
	}
	name, number := cutPID(source)
	level, message, hasLevel := bytes.Cut(line, []byte(": "))
	switch {
	case isNumber(number) && isIndented(line) && isLabel(name):
		message = bytes.TrimLeft(line, " \t")
	case hasLevel && isLevel(level) && e.parts[levelPart] == nil:
		name, _, _ = bytes.Cut(source, []byte(" "))
		e.room = append(e.room[:0], level...)
		e.parts[levelPart] = e.room
	default:
		return false
	}
	e.parts[loggerPart], e.starts = name, e.starts[:0]
	e.message, e.text = len(e.text), append(e.text, message...)
	return true
}

// looksLikeAMessage reports whether a template fits the next line, or what follows a header of another kind in it.
func (r *entries) looksLikeAMessage() bool {
	text, wanted := r.next.text, r.request.Wanted
	if isIndented(text) || wanted.KnowsMessage == nil {
		return false
	}
	return wanted.IsMessage(text) || slices.ContainsFunc(append([]timeStyle{{}}, timeStyles...), func(style timeStyle) bool {
		e := entry{text: text}
		return style.read(&e) && wanted.IsMessage(text[e.message:])
	})
}

// leaveOut accounts for a line that has neither a header nor a record to go on with.
func (r *entries) leaveOut() {
	switch remarks, line := r.request.Remarks, r.next.line; {
	case r.looksLikeAMessage():
		remarks.Skip(line, "has no header like the other lines")
	case r.hasBegun:
		remarks.Doubt(fault.OddValue, line, "a record goes on after it has been checked, so its message lacks this line. "+
			"Have the program write each record at once")
	default:
		remarks.NoteLine(line, "has no header, nor has any line above it, and was skipped")
	}
}
