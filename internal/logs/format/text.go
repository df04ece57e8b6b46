package format

import (
	"bytes"
	"errors"
	"io"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// TextName is that of the format for any lines of prose.
const TextName = "text"

var textFormat = Format{
	Name: TextName, Title: "text", Open: openText, Clock: "time",
	Columns: append(partNames[:], MessageColumn, HeadlineColumn), byLine: true, unwraps: true,
}

// textReader reads what loggers write for people: a header with a time, and a message.
type textReader struct {
	entryBuilder
	entries entries
	style   timeStyle
	// needsTime says that a line without one is no record, even before any has had one.
	needsTime bool
}

func openText(in *input.Buffer, request *Request) (Reader, error) {
	if request.Pattern != nil {
		return openTextWithPattern(in, request)
	}
	r := &textReader{entryBuilder: newEntryBuilder(request, timePart, levelPart, hostPart, programPart, pidPart, threadPart, loggerPart, contextPart)}
	r.entries = newEntries(in, request, r.readHeader)
	r.style = styleOf(firstLines(request.wrapping.preview(in)))
	r.needsTime = r.isNeeded(r.parts[timePart]) && !request.wrapping.hasTimes()
	return r, r.checkColumns("a line of text")
}

func (r *textReader) readHeader(e *entry) bool {
	if r.style.kind != timeless {
		return r.style.read(e)
	}
	// So far no line has had a time, but those may all have been a banner.
	if dated := timeStyles[0]; dated.read(e) {
		r.style = dated
		return true
	}
	e.reset()
	if r.needsTime {
		r.style = styleOf([][]byte{e.text})
		return r.style.kind != timeless && r.style.read(e)
	}
	return !beginsStackTrace(e.text) && r.style.read(e)
}

// beginsStackTrace knows the lines of one that are not indented, for a log in which any line may be a record.
func beginsStackTrace(line []byte) bool {
	return bytes.HasPrefix(line, []byte("Caused by: ")) || bytes.HasPrefix(line, []byte("Traceback (most recent call last)"))
}

func (r *textReader) Read() (*Record, error) {
	e, err := r.entries.read()
	if errors.Is(err, io.EOF) && r.firstLine == 0 && len(r.Remarks.LineNotes()) > 0 {
		return nil, &fault.Error{IsAtEnd: true, Message: "no line begins with a time that fltl knows; say where the time and the message are " +
			"with the option `pattern`, or declare no clock"}
	}
	if err != nil {
		return nil, err
	}
	return r.recordOf(e, e.text[e.message:])
}

// textPatternReader is for headers that a regular expression describes.
type textPatternReader struct {
	*recordBuilder
	entries entries
	names   [][]byte // of the groups
	message *keyUse
}

func openTextWithPattern(in *input.Buffer, request *Request) (Reader, error) {
	r := &textPatternReader{recordBuilder: newRecordBuilder(request)}
	r.entries = newEntries(in, request, r.readHeader)
	r.declareGroups()
	r.message = r.declare(MessageColumn)
	for _, name := range r.Pattern.SubexpNames() {
		r.names = append(r.names, []byte(name))
	}
	r.declareEnvelope()
	return r, r.checkGroups()
}

// readHeader takes all after the match for the message, if no group has that name.
func (r *textPatternReader) readHeader(e *entry) bool {
	spans := r.Pattern.FindSubmatchIndex(e.text)
	if spans == nil {
		return false
	}
	message := e.text[spans[1]:]
	for group, name := range r.names {
		switch start, end := spans[2*group], spans[2*group+1]; {
		case len(name) == 0 || start < 0:
		case string(name) == MessageColumn:
			message = e.text[start:end]
		default:
			e.more = append(e.more, namedValue{name, trim(e.text[start:end])})
		}
	}
	e.room, e.message = append(e.room[:0], message...), len(e.text)
	return true
}

func (r *textPatternReader) Read() (*Record, error) {
	e, err := r.entries.read()
	if err != nil {
		return nil, err
	}
	r.begin(e.line)
	r.offerNamed(e.more)
	e.room = append(e.room, e.text[e.message:]...)
	message := bytes.TrimLeft(e.room, " \t")
	if !r.HasTemplates {
		message = trim(message)
	}
	r.set(r.message, message, false)
	r.offerEnvelope(&e.envelope)
	r.record.IsContinued = e.isContinued
	return r.end(e.trace)
}
