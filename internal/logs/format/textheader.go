package format

import (
	"bytes"
)

// This file says where the header of a line of text ends. Each line is judged alone, so that a template fits the same lines in every
// file, however short, and while it is written.

const (
	// mostBeforeTime and mostAfterTime are how many parts a header may have.
	mostBeforeTime, mostAfterTime = 5, 12
	// mostPlainWords in a row may name a machine and a program. More are a sentence.
	mostPlainWords = 2
)

// read reports whether a line has a header of this style, and if so fills in the entry.
func (s timeStyle) read(e *entry) bool {
	h := headerScanner{cursor: cursor{text: e.text}, entry: e}
	if isIndented(e.text) {
		return false
	}
	if h.glog() {
		return true
	}
	if s.kind != timeless && !h.throughTime(s) {
		return false
	}
	h.afterTime()
	return true
}

// headerScanner reads the parts of one header.
type headerScanner struct {
	cursor
	entry *entry
	// pending is the parts that belong to the header only if something plainer follows them.
	pending struct {
		start, count, plainWords int
		number, name             []byte
	}
	hasSyslogTime bool
}

// part reads text in brackets, or else up to white space or a bar.
func (h *headerScanner) part() []byte {
	start := h.at
	if closing := closingBrackets[h.ahead(0)]; closing != 0 && h.brackets(h.ahead(0), closing) {
		return h.text[start:h.at]
	}
	rest, length := h.rest(), 0
	for length < len(rest) && rest[length] > ' ' && rest[length] != '|' {
		length++
	}
	h.at += length
	return rest[:length]
}

var closingBrackets = [256]byte{'[': ']', '(': ')', '<': '>', '{': '}'}

func (h *headerScanner) brackets(opening, closing byte) bool {
	const longest = 300
	depth := 0
	for i, c := range h.text[h.at:min(len(h.text), h.at+longest)] {
		switch c {
		case opening:
			depth++
		case closing:
			depth--
		}
		if depth == 0 {
			h.at += i + 1
			return true
		}
	}
	return false
}

func isBracketed(part []byte) bool {
	if len(part) < len("[]") {
		return false
	}
	first, last := part[0], part[len(part)-1]
	return first == '[' && last == ']' || first == '(' && last == ')' || first == '<' && last == '>'
}

func (h *headerScanner) takeBracketed(part []byte) {
	inside := trim(part[1 : len(part)-1])
	parts := &h.entry.parts
	switch last := inside[bytes.LastIndexByte(inside, ':')+1:]; {
	case parts[levelPart] == nil && isLevel(last):
		parts[levelPart] = last
	case parts[pidPart] == nil && isNumber(inside):
		parts[pidPart] = inside
	case parts[threadPart] == nil:
		parts[threadPart] = inside
	default:
		h.offer(contextPart, inside)
	}
}

// offer gives a column a value, unless it has one.
func (h *headerScanner) offer(column int, text []byte) {
	if len(h.entry.parts[column]) == 0 {
		h.entry.parts[column] = text
	}
}

func (h *headerScanner) has(column int) bool { return h.entry.parts[column] != nil }

// afterTime reads parts for as long as they are plainly those of a header.
func (h *headerScanner) afterTime() {
	h.ambiguousZone()
	h.acceptAny(",:")
	h.gap()
	h.entry.message = h.at
	for range mostAfterTime {
		if h.at == len(h.text) || !h.takePart() {
			return
		}
	}
}

// ambiguousZone passes over a name that stands for several zones. The time then counts as one without a zone.
func (h *headerScanner) ambiguousZone() {
	if h.ahead(0) != ' ' || h.ahead(3) != 'T' || h.ahead(4) != ' ' {
		return
	}
	switch string(h.text[h.at+1 : h.at+len(" IST")]) {
	case "IST", "CST", "CDT", "BST", "AST", "ADT", "SST", "GST":
		h.at += len(" IST")
	}
}

// gap reads the space between two parts. It reports whether that sets them apart like the columns of a table.
func (h *headerScanner) gap() (isWide bool) {
	start := h.at
	for c := h.ahead(0); c == ' ' || c == '\t' || c == '|'; c = h.ahead(0) {
		isWide = isWide || c != ' '
		h.at++
	}
	return isWide || h.at-start > len("  ")
}

// takePart reports whether the header may go on.
func (h *headerScanner) takePart() bool {
	start := h.at
	if h.pending.count == 0 {
		h.pending.start = start
	}
	if h.level() {
		return h.afterLevel(h.text[start:h.at])
	}
	// As in INFO in app:.
	if h.has(levelPart) && h.pending.count == 0 && h.acceptText("in ") {
		name, hasColon := bytes.CutSuffix(h.word(), []byte(":"))
		return hasColon && h.takeLabel(name)
	}
	part := h.part()
	isWide := h.gap()
	name, hasColon := bytes.CutSuffix(part, []byte(":"))
	switch {
	case len(part) == 0:
		return false
	case isSeparator(part):
		return h.mayName() && h.commit() && (!h.has(loggerPart) || !h.has(levelPart))
	case isBracketed(part):
		if h.pending.plainWords > 0 || h.pending.name != nil && !isLogger(h.pending.name) || !h.commit() {
			return false
		}
		h.takeBracketed(part)
		return true
	case hasColon:
		return h.takeLabel(name)
	case part[len(part)-1] == ']' && h.pending.count == 0:
		return h.takeProgram(part)
	case part[0] == '{' && (h.has(levelPart) || !isLogger(bytes.Trim(part, "{}"))):
		return false
	}
	h.hold(part)
	// What a logger writes after its message, as its last column, is JSON.
	isColumn := isWide && h.ahead(0) != '{' && h.pending.count == 1 && h.ahead(0) != ':' && h.ahead(0) != '-'
	if isColumn && (h.mayName() || h.text[h.at-1] != ' ') || h.pending.count == 1 && h.has(levelPart) && !h.has(loggerPart) && isLogger(part) {
		return h.commitName()
	}
	return h.pending.plainWords <= mostPlainWords && (!h.has(levelPart) || h.pending.count <= mostPlainWords)
}

// commitName is commit for a part that a separator may follow.
func (h *headerScanner) commitName() bool {
	if !h.commit() {
		return false
	}
	start := h.at
	if isSeparator(h.part()) {
		h.gap()
		h.pending.start = h.entry.message
		h.commit()
		return !h.has(levelPart)
	}
	h.at = start
	return true
}

// mayName reports whether the pending parts may be numbers and the name of a logger.
func (h *headerScanner) mayName() bool {
	return h.pending.name == nil || !h.has(loggerPart) && h.pending.plainWords <= 1 && h.pending.count <= mostPlainWords
}

func (h *headerScanner) hold(part []byte) {
	p := &h.pending
	p.count++
	switch {
	case isNumber(part) && p.number == nil:
		p.number = part
	case isNumber(part):
	case isPlainWord(part):
		p.plainWords++
		p.name = part
	case p.name == nil:
		p.name = part
	}
}

// commit makes all up to the cursor part of the header, unless no message would be left.
func (h *headerScanner) commit() bool {
	e, p := h.entry, &h.pending
	if h.at == len(h.text) {
		return false
	}
	h.offer(pidPart, p.number)
	h.offer(loggerPart, p.name)
	if !isSeparator(trim(h.text[p.start:h.at])) {
		e.starts = append(e.starts, p.start)
	}
	e.message = h.at
	p.count, p.plainWords, p.number, p.name = 0, 0, nil, nil
	return true
}

// level reads one, unless it is likelier the first word of a message, as in "Error reading the file".
func (h *headerScanner) level() bool {
	start := h.at
	if h.has(levelPart) {
		return false
	}
	word := h.letters()
	next, after := h.ahead(0), h.ahead(1)
	switch {
	case len(word) == 1 && isOneOf(word[0], "VDIWEF"):
		return next == '/' || next == ' ' && h.pending.number != nil && h.pending.name == nil || h.backTo(start)
	case next != ' ' && next != '\t' && next != ':' && next != '|' || !isLevel(word):
		return h.backTo(start)
	}
	isCapitals := word[len(word)-1] <= 'Z'
	isSetApart := next != ' ' || isOneOf(after, " |-[:")
	beginsNoSentence := string(word) == "info" || string(word) == "warn" || string(word) == "debug"
	return isCapitals || h.pending.plainWords == 0 && (isSetApart || beginsNoSentence) || h.backTo(start)
}

func (h *headerScanner) afterLevel(level []byte) bool {
	isJoined := h.acceptAny(":/") && h.ahead(0) != ' '
	if isJoined {
		h.joinedLogger()
	}
	h.gap()
	if !h.commit() {
		return false
	}
	h.entry.parts[levelPart] = level
	return !isJoined
}

// joinedLogger reads the one in INFO:shop:New order.
func (h *headerScanner) joinedLogger() {
	if name, _, hasName := bytes.Cut(h.rest(), []byte(":")); hasName && isLabel(name) {
		h.pending.name = name
		h.at += len(name) + 1
	}
}

// takeLabel takes a part that ends in a colon: a logger, or a program with the machine before it.
func (h *headerScanner) takeLabel(name []byte) bool {
	program, pid := cutPID(name)
	isProgram := pid != nil || h.hasSyslogTime && !h.has(levelPart)
	host := h.pending.name
	switch {
	case isProgram && h.pending.count <= 1:
		h.pending.name = nil
		if h.commit() {
			h.entry.parts[hostPart], h.entry.parts[programPart], h.entry.parts[pidPart] = host, program, pid
		}
		return false
	case host != nil || h.has(loggerPart) || !isLabel(name):
		return false
	case isDigit(name[0]):
		h.pending.number = name
	default:
		h.pending.name = name
	}
	return h.commit() && !h.has(levelPart)
}

// takeProgram takes app[4147] without a colon.
func (h *headerScanner) takeProgram(part []byte) bool {
	program, pid := cutPID(part)
	if !isNumber(pid) || !h.commit() {
		return false
	}
	h.entry.parts[programPart], h.entry.parts[pidPart] = program, pid
	return true
}
