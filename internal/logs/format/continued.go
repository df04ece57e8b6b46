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

// MessageColumn is the one that templates read.
const MessageColumn = "message"

// entry is a line that has a header, with the lines that go on from it.
type entry struct {
	text     []byte
	line     int
	trace    *Trace
	envelope envelope

	parts       [partCount][]byte
	message     int   // where it begins
	starts      []int // of those parts of the header that may as well be the beginning of the message
	isContinued bool
	more        []pair // the values that are no part
	room        []byte // for values that the line does not have as they are
}

// entries joins each line that has no header to the one before it.
type entries struct {
	lines   lines
	request *Request
	// readHeader reports whether the text of an entry has one, and if so fills in the rest.
	readHeader func(*entry) bool

	current, next *entry
	hasNext       bool
	hasBegun      bool
	err           error // that came while the current entry waited for its end
}

func newEntries(in *input.Buffer, request *Request, readHeader func(*entry) bool) entries {
	return entries{lines: newLines(in, request), request: request, readHeader: readHeader, current: &entry{}, next: &entry{}}
}

// read returns the next entry, which is valid until the next call.
func (r *entries) read() (*entry, error) {
	if err := r.err; err != nil {
		r.err = nil
		return nil, err
	}
	for !r.hasNext {
		if err := r.readLine(); err != nil {
			return nil, err
		}
		if !r.hasNext {
			r.leaveOut()
		}
	}
	r.current, r.next, r.hasNext, r.hasBegun = r.next, r.current, false, true
	r.lines.IsImpatient = true
	err := r.readToNextHeader()
	r.lines.IsImpatient = false
	if !errors.Is(err, io.EOF) && !errors.Is(err, input.ErrSilent) {
		r.err = err
	}
	return r.current, nil
}

func (r *entries) readLine() error {
	text, line, err := r.lines.next()
	if err != nil {
		return err
	}
	e := r.next
	e.text, e.line, e.trace = appendWithoutColours(e.text[:0], text), line, r.lines.trace
	e.envelope.set(r.lines.envelope())
	e.reset()
	r.hasNext = r.readHeader(e)
	return nil
}

func (e *entry) reset() {
	clear(e.parts[:])
	e.message, e.starts, e.isContinued, e.more = 0, e.starts[:0], false, e.more[:0]
}

func (r *entries) readToNextHeader() error {
	for {
		if err := r.readLine(); err != nil || r.hasNext {
			return err
		}
		current, next := r.current, r.next
		switch {
		case !bytes.Equal(current.envelope.stream, next.envelope.stream) || !bytes.Equal(current.envelope.container, next.envelope.container):
			// Another stream or container has nothing to do with this record.
			next.reset()
			r.hasNext = true
			return nil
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

// looksLikeAMessage reports whether a template fits the next line, or what follows a header of another kind in it.
func (r *entries) looksLikeAMessage() bool {
	text, wanted := r.next.text, r.request.Wanted
	if isIndented(text) || wanted.KnowsMessage == nil {
		return false
	}
	return wanted.IsMessage(text) || slices.ContainsFunc(timeStyles, func(style timeStyle) bool {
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

// appendWithoutColours leaves out the sequences that steer a terminal.
func appendWithoutColours(into, text []byte) []byte {
	for {
		plain, rest, found := bytes.Cut(text, []byte("\x1b["))
		into = append(into, plain...)
		if !found {
			return into
		}
		rest = bytes.TrimLeft(rest, "0123456789;?")
		text = rest[min(1, len(rest)):]
	}
}

// entryBuilder makes records of entries.
type entryBuilder struct {
	*recordBuilder
	parts   [partCount]*keyUse // nil for those that the format lacks
	message *keyUse
	longer  [][]byte
}

func newEntryBuilder(request *Request, parts ...int) entryBuilder {
	b := entryBuilder{recordBuilder: newRecordBuilder(request)}
	for _, part := range parts {
		b.parts[part] = b.declare(partNames[part])
	}
	b.message = b.declare(MessageColumn)
	b.declareEnvelope()
	return b
}

func (b *entryBuilder) recordOf(e *entry, message []byte) (*Record, error) {
	b.begin(e.line)
	// A container's time is there for every line, and has its zone.
	if len(e.envelope.time) > 0 {
		e.parts[timePart] = e.envelope.time
	}
	for part, use := range b.parts {
		if use != nil && (use.isWanted() || b.IsSurvey) {
			b.set(use, e.parts[part], false)
		}
	}
	if !b.HasTemplates {
		message = trim(message)
	}
	b.set(b.message, message, false)
	b.offerAll(e.more)
	b.offerEnvelope(&e.envelope)
	b.longer = b.longer[:0]
	for i := len(e.starts) - 1; i >= 0 && b.HasTemplates; i-- {
		b.longer = append(b.longer, e.text[e.starts[i]:])
	}
	b.record.Longer, b.record.IsContinued = b.longer, e.isContinued
	return b.end(e.trace)
}
