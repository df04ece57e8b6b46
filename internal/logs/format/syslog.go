package format

import (
	"bytes"
	"regexp"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

var syslogFormat = Format{
	Name: "syslog", Title: "syslog", Extensions: []string{"syslog"}, Open: openSyslog, Clock: "time",
	Columns: strings.Fields("time level host program pid message headline facility msgid"), byLine: true, unwraps: true,
}

// syslogReader reads RFC 3164 and RFC 5424, and the files of syslog daemons, which leave out the priority.
type syslogReader struct {
	entryBuilder
	entries entries
	// A daemon writes a notice in place of messages that repeat the last.
	last, repeated entry
	repeats        int // how many more records the notice stands for
}

func openSyslog(in *input.Buffer, request *Request) (Reader, error) {
	r := &syslogReader{entryBuilder: newEntryBuilder(request, timePart, levelPart, hostPart, programPart, pidPart)}
	r.declare(string(facilityName))
	r.declare(string(msgidName))
	r.entries = newEntries(in, request, readSyslogHeader)
	// Structured data may bring any other column.
	return r, r.checkEvent("a line of syslog")
}

func (r *syslogReader) Read() (*Record, error) {
	for r.repeats == 0 {
		e, err := r.entries.read()
		if err != nil {
			return nil, r.stop(err)
		}
		if e.isDamaged {
			r.Remarks.Doubt(fault.OddValue, e.line, "the structured data is not as RFC 5424 has it, so it counts as part of the message")
		}
		e.restoreLineEnds()
		if message := e.text[e.message:]; !r.takeNotice(e, message) {
			r.last.copyFrom(e)
			return r.recordOf(e, message)
		}
	}
	r.repeats--
	return r.recordOf(&r.repeated, r.repeated.text[r.repeated.message:])
}

// copyFrom keeps the parts and the message of an entry.
func (e *entry) copyFrom(other *entry) {
	e.text = e.text[:0]
	keep := func(text []byte) []byte {
		e.text = append(e.text, text...)
		return e.text[len(e.text)-len(text):]
	}
	for i, part := range other.parts {
		e.parts[i] = keep(part)
	}
	e.more = e.more[:0]
	for _, v := range other.more {
		e.more = append(e.more, namedValue{keep(v.name), keep(v.text)})
	}
	e.message, e.line, e.isContinued = len(e.text), other.line, other.isContinued
	keep(other.text[other.message:])
}

var (
	// escapedLineEnd is not a number such as #0123, which follows a space or goes on.
	escapedLineEnd = regexp.MustCompile(`[^ ]#012(\D|$)`)
	octalEscapes   = strings.NewReplacer("#015#012", "\n", "#012", "\n", "#011", "\t")
)

// restoreLineEnds undoes what a daemon does to keep a message on one line.
func (e *entry) restoreLineEnds() {
	if message := e.text[e.message:]; bytes.IndexByte(message, '#') >= 0 && escapedLineEnd.Match(message) {
		e.text, e.isContinued = append(e.text[:e.message], octalEscapes.Replace(string(message))...), true
	}
}

var repeatNotice = regexp.MustCompile(`(?s)^ ?(?:--- )?(?:last )?message repeated (\d+) times?(?:: \[ ?(.*)\]| ---)?\s*$`)

// mostRepeats keeps one line from taking all memory.
const mostRepeats = 1_000_000

// takeNotice reports whether an entry is a notice that stands for further records, and prepares those.
func (r *syslogReader) takeNotice(e *entry, message []byte) bool {
	const latestStart = len(" --- last message repeated")
	if !bytes.Contains(message[:min(len(message), latestStart)], []byte("repeated")) {
		return false
	}
	firstLine, _, _ := bytes.Cut(message, []byte("\n"))
	notice := repeatNotice.FindSubmatch(message)
	if notice == nil {
		notice = repeatNotice.FindSubmatch(firstLine)
	}
	if notice == nil || r.KeepsNotices {
		return false
	}
	count, err := strconv.Atoi(string(notice[1]))
	repeated := notice[2]
	if repeated == nil {
		repeated = r.last.text[r.last.message:]
	}
	switch {
	case r.Wanted.IsMessage(notice[0]):
		if r.Wanted.IsMessage(repeated) {
			r.Remarks.Doubt(fault.RepeatedRows, e.line, "a template takes a notice of repeated messages for one event. "+
				"To count each of the messages that it stands for, remove that template")
		}
		return false
	case err != nil || count > mostRepeats || notice[2] == nil && r.last.line == 0:
		r.Remarks.Skip(e.line, "stands for repeated messages that are too many, or not in this file")
		return true
	case notice[2] == nil:
		r.repeated.copyFrom(&r.last)
		r.repeated.parts[timePart] = bytes.Clone(e.parts[timePart])
	default:
		r.repeated.copyFrom(e)
		r.repeated.text = append(r.repeated.text[:r.repeated.message], repeated...)
	}
	r.repeated.line, r.repeated.trace, r.repeats = e.line, e.trace, count
	r.Remarks.NoteLine(e.line, "stands for repeated messages, each of which is an event with the time of that line")
	return true
}
