package format

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
)

var (
	facilities = strings.Fields("kern user mail daemon auth syslog lpr news uucp cron authpriv ftp ntp audit alert clock " +
		"local0 local1 local2 local3 local4 local5 local6 local7")
	severities = strings.Fields("emerg alert crit err warning notice info debug")

	facilityName, msgidName = []byte("facility"), []byte("msgid")
)

// isSyslog reports whether a line is plainly one, and not just any that begins with a time.
func isSyslog(line []byte) bool {
	e := &entry{text: line}
	if !readSyslogHeader(e) {
		return false
	}
	when, host, program := e.parts[timePart], e.parts[hostPart], e.parts[programPart]
	switch {
	case e.parts[levelPart] != nil:
		return true
	case program == nil || host == nil || isLevel(host) || !isLetter(host[0]) && !isDigit(host[0]):
		return false
	}
	// Without these, the line might be "2026-03-01T10:00:00Z starting server: port 80".
	hasOffset := bytes.IndexByte(when, 'T') > 0 && bytes.ContainsAny(when[len(when)-min(len(when), len("+00:00")):], "+-")
	return e.parts[pidPart] != nil || isLetter(when[0]) || hasOffset && !isLevel(program) && host[0] > 'Z'
}

// syslogScanner reads one header.
type syslogScanner struct {
	cursor
	entry *entry
}

func readSyslogHeader(e *entry) bool {
	s := syslogScanner{cursor{text: e.text}, e}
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
	s.entry.more = append(s.entry.more, namedValue{facilityName, facility})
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
	e.more = append(e.more, namedValue{msgidName, field()})
	e.isDamaged = !s.accept('-') && !s.structuredData()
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
		isValid := true
		for isValid && s.accept(' ') {
			isValid = s.parameter(id)
		}
		if !isValid || !s.accept(']') {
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
	if bytes.IndexByte(text, '\\') >= 0 {
		text = []byte(parameterEscapes.Replace(string(text)))
	}
	s.entry.more = append(s.entry.more, namedValue{name, text}, namedValue{slices.Concat(id, []byte("."), name), text})
	return isClosed
}
