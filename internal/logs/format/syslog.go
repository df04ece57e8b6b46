package format

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

var syslogFormat = Format{
	Name: "syslog", Title: "syslog", Extensions: []string{"syslog"}, Open: openSyslog, Clock: "time",
	Columns: strings.Fields("time level host program pid message facility msgid"), Continues: true, byLine: true, unwraps: true,
}

// syslogReader reads RFC 3164 and RFC 5424, and the files of syslog daemons, which leave out the priority.
type syslogReader struct {
	entryBuilder
	entries         entries
	facility, msgid *keyUse
	// A daemon writes a notice in place of messages that repeat the last.
	last, repeated entry
	repeats        int // how many more records the notice stands for
}

var (
	facilities = strings.Fields("kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock " +
		"local0 local1 local2 local3 local4 local5 local6 local7")
	severities = strings.Fields("emerg alert crit err warning notice info debug")
)

func openSyslog(in *input.Buffer, request *Request) (Reader, error) {
	r := &syslogReader{entryBuilder: newEntryBuilder(request, timePart, levelPart, hostPart, programPart, pidPart)}
	r.facility, r.msgid = r.declare("facility"), r.declare("msgid")
	r.entries = newEntries(in, request, func(e *entry) bool { return syslogScanner{cursor{text: e.text}, e, r}.read() })
	// Structured data may bring any other column.
	return r, r.checkEvent("a line of syslog")
}

// isSyslog reports whether a line is plainly one, and not just any that begins with a time.
func isSyslog(line []byte) bool {
	e := &entry{text: line}
	if !(syslogScanner{cursor{text: line}, e, nil}).read() {
		return false
	}
	when, host, program := e.parts[timePart], e.parts[hostPart], e.parts[programPart]
	switch {
	case e.parts[levelPart] != nil:
		return true
	case program == nil || host == nil || isLevel(host) || !isLetter(host[0]) && !isDigit(host[0]):
		return false
	}
	return e.parts[pidPart] != nil || isLetter(when[0]) || bytes.IndexByte(when, 'T') > 0 && !isLevel(program) && host[0] > 'Z'
}

// syslogScanner reads one header.
type syslogScanner struct {
	cursor
	entry  *entry
	reader *syslogReader // nil if the values are of no use
}

func (s syslogScanner) read() bool {
	hasPriority := s.priority()
	if hasPriority && s.acceptText("1 ") {
		return s.version1()
	}
	start := s.at
	if s.time() != aDateToo {
		// RFC 3164 takes all that follows the priority for the message.
		s.entry.message = start
		return hasPriority
	}
	s.entry.parts[timePart] = s.text[start:s.at]
	s.accept(':')
	if !s.spaces() && s.at < len(s.text) {
		return false
	}
	if !s.tag(1) {
		s.entry.parts[hostPart] = s.word()
		s.writtenPriority()
		s.tag(mostWordsInTag)
	}
	s.entry.message = s.at
	return true
}

// priority reads <34>, after the length that RFC 6587 may put before it.
func (s *syslogScanner) priority() bool {
	if s.ahead(0) != '<' && (s.digits() == 0 || !s.accept(' ')) || !s.accept('<') {
		return s.backTo(0)
	}
	start := s.at
	s.digits()
	number, err := strconv.Atoi(string(s.text[start:s.at]))
	if err != nil || number >= len(facilities)*len(severities) || !s.accept('>') {
		return s.backTo(0)
	}
	s.setPriority([]byte(facilities[number/len(severities)]), []byte(severities[number%len(severities)]))
	return true
}

// writtenPriority reads daemon.info, which some daemons put after the host.
func (s *syslogScanner) writtenPriority() {
	start := s.at
	s.letters()
	s.digits()
	facility := s.text[start:s.at]
	if !s.accept('.') || !slices.Contains(facilities, string(facility)) {
		s.at = start
		return
	}
	severity := s.word()
	if !isLevel(severity) {
		s.at = start
		return
	}
	s.setPriority(facility, severity)
}

func (s *syslogScanner) setPriority(facility, severity []byte) {
	s.entry.parts[levelPart] = severity
	if s.reader != nil {
		s.entry.more = append(s.entry.more, pair{use: s.reader.facility, value: facility})
	}
}

// mostWordsInTag is for a program whose name has spaces. Only its pid shows that it is one.
const mostWordsInTag = 3

// tag reads app[4147]: or app:.
func (s *syslogScanner) tag(mostWords int) bool {
	start := s.at
	for words := 1; words <= mostWords && s.at < len(s.text); words++ {
		end := s.at
		end += len(s.word())
		tag, hasColon := bytes.CutSuffix(s.text[start:end], []byte(":"))
		program, pid := cutPID(tag)
		if len(program) > 0 && (hasColon && words == 1 || isNumber(pid)) {
			s.entry.parts[programPart], s.entry.parts[pidPart] = program, pid
			return hasColon || s.subsystem()
		}
		if hasColon {
			break
		}
	}
	return s.backTo(start)
}

// subsystem passes over what follows the pid in app[4147] (name):, and so never fails.
func (s *syslogScanner) subsystem() bool {
	start := s.at
	if word := s.word(); !bytes.HasSuffix(word, []byte(":")) || !isBracketed(word[:len(word)-1]) {
		s.at = start
	}
	return true
}

// version1 reads the header of RFC 5424, in which - is a missing value.
func (s *syslogScanner) version1() bool {
	field := func() []byte {
		if word := s.word(); string(word) != "-" {
			return word
		}
		return nil
	}
	e := s.entry
	for _, part := range [...]int{timePart, hostPart, programPart, pidPart} {
		e.parts[part] = field()
	}
	if id := field(); s.reader != nil {
		e.more = append(e.more, pair{use: s.reader.msgid, value: id})
	}
	if !s.accept('-') && !s.structuredData() && s.reader != nil {
		s.reader.Remarks.Doubt(fault.OddValue, e.line, "the structured data is not as RFC 5424 has it, so it counts as part of the message")
	}
	s.accept(' ')
	s.acceptText(string(byteOrderMark))
	e.message = s.at
	return true
}

// structuredData reads [id name="value"]…, whose values are the columns id.name and name.
func (s *syslogScanner) structuredData() bool {
	start, values := s.at, len(s.entry.more)
	for s.accept('[') {
		id := s.name()
		for s.accept(' ') && s.parameter(id) {
		}
		if !s.accept(']') {
			s.entry.more = s.entry.more[:values]
			return s.backTo(start)
		}
	}
	return s.at > start
}

func (s *syslogScanner) name() []byte {
	start := s.at
	for s.at < len(s.text) && strings.IndexByte(`= ]"`, s.text[s.at]) < 0 {
		s.at++
	}
	return s.text[start:s.at]
}

var parameterEscapes = strings.NewReplacer(`\"`, `"`, `\\`, `\`, `\]`, `]`)

func (s *syslogScanner) parameter(id []byte) bool {
	name := s.name()
	if !s.accept('=') {
		return false
	}
	text, isClosed := s.quoted()
	if !isClosed || s.reader == nil {
		return isClosed
	}
	if bytes.IndexByte(text, '\\') >= 0 {
		text = []byte(parameterEscapes.Replace(string(text)))
	}
	s.entry.more = append(s.entry.more, pair{use: s.reader.use(name), value: text})
	if !s.reader.IsSurvey {
		s.entry.more = append(s.entry.more, pair{use: s.reader.use(slices.Concat(id, []byte("."), name)), value: text})
	}
	return true
}

func (r *syslogReader) Read() (*Record, error) {
	for r.repeats == 0 {
		e, err := r.entries.read()
		if err != nil {
			return nil, r.stop(err)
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
	for _, p := range other.more {
		e.more = append(e.more, pair{use: p.use, value: keep(p.value)})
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

var repeatNotice = regexp.MustCompile(`(?s)^(?:--- )?(?:last )?message repeated (\d+) times?(?:: \[ ?(.*)\]| ---)?\s*$`)

// mostRepeats keeps one line from taking all memory.
const mostRepeats = 1_000_000

// takeNotice reports whether an entry is a notice that stands for further records, and prepares those.
func (r *syslogReader) takeNotice(e *entry, message []byte) bool {
	const latestStart = len("--- last message repeated")
	message = bytes.TrimLeft(message, " ")
	if !bytes.Contains(message[:min(len(message), latestStart)], []byte("repeated")) {
		return false
	}
	notice := repeatNotice.FindSubmatch(message)
	if notice == nil || r.KeepsNotices {
		return false
	}
	count, err := strconv.Atoi(string(notice[1]))
	repeated := notice[2]
	if repeated == nil {
		repeated = r.last.text[r.last.message:]
	}
	switch {
	case r.Wanted.IsMessage(message):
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
