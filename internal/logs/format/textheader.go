package format

import (
	"bytes"
	"slices"
	"time"
)

// This file says where the header of a line of text ends. Each line is judged alone, so that a template fits the same lines in every
// file, however short, and while it is written.

// timeStyle is how the lines of a file have their time. It tells them from a continued line that merely mentions one.
type timeStyle struct {
	kind       timeKind
	afterWords bool // any words may stand before it, and not only a level, a number or brackets
}

// timeStyles has the likeliest first.
var timeStyles = []timeStyle{{aDateToo, false}, {aClock, false}, {aDateToo, true}, {aCount, false}, {aClock, true}, {aCount, true}}

// styleOf returns the likeliest style that has more than half as many lines as any, or the zero value.
func styleOf(lines [][]byte) timeStyle {
	lines = slices.DeleteFunc(slices.Clone(lines), isIndented)
	counts := make([]int, len(timeStyles))
	for i, style := range timeStyles {
		for _, line := range lines {
			if style.read(&entry{text: line}) {
				counts[i]++
			}
		}
		// A date at the start is plain enough on any line. The others may be part of a message.
		if i > 0 && 2*counts[i] <= len(lines) {
			counts[i] = 0
		}
	}
	most := slices.Max(counts)
	if most == 0 {
		return timeStyle{}
	}
	return timeStyles[slices.IndexFunc(counts, func(count int) bool { return 2*count > most })]
}

// isIndented allows for a level that is padded on its left.
func isIndented(line []byte) bool {
	return bytes.HasPrefix(line, []byte("\t")) || bytes.HasPrefix(line, []byte("  "))
}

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

// glog reads I0301 10:00:00.000000 4147 flow.go:12], whose letter shows that the month comes first.
func (h *headerScanner) glog() bool {
	if !isDigit(h.ahead(1)) || !h.acceptAny("IWEF") || !h.number(4, 4) && !h.number(8, 8) || !h.accept(' ') || !h.clock(':', true) {
		return h.backTo(0)
	}
	e, when := h.entry, h.text[1:h.at]
	h.spaces()
	thread, source := h.word(), h.word()
	if !bytes.HasSuffix(source, []byte("]")) {
		return h.backTo(0)
	}
	if month := time.Month(10*(when[0]-'0') + when[1] - '0'); when[len("0301")] == ' ' {
		e.room = append(append(append(e.room[:0], month.String()...), ' '), when[len("03"):]...)
		when = e.room
	}
	e.parts[timePart], e.parts[levelPart], e.parts[threadPart], e.parts[loggerPart] = when, h.text[:1], thread, source[:len(source)-1]
	e.message = h.at
	return true
}

// throughTime reads the time, and all that stands before it.
func (h *headerScanner) throughTime(style timeStyle) bool {
	h.spaces()
	plainWords := 0
	mayBeSentence := isLetter(h.ahead(0))
	for range mostBeforeTime + 1 {
		start := h.at
		isEnclosed := h.acceptAny("[(")
		from := h.at
		if kind := h.time(); kind == style.kind || kind == aDateToo {
			h.entry.parts[timePart] = trim(h.text[from:h.at])
			h.hasSyslogTime = isLetter(h.text[from]) && !isEnclosed
			return !isEnclosed || h.closeAfterTime()
		}
		h.at = start
		part := h.partBeforeTime()
		isPlain := h.takeBeforeTime(part)
		if !isPlain && isPlainWord(bytes.TrimSuffix(part, []byte(":"))) {
			plainWords++
		}
		if len(part) == 0 || !isPlain && !style.afterWords || mayBeSentence && plainWords > mostPlainWords || introducesTime(part) {
			break
		}
		for h.acceptAny(" \t|") {
		}
	}
	return false
}

// introducesTime reports whether a word is how a sentence mentions a time.
func introducesTime(word []byte) bool {
	return slices.Contains([]string{"at", "on", "since", "until", "from", "to", "by", "before", "after"}, string(word))
}

// closeAfterTime reads the rest of the brackets around a time, as in [10:00:00 INFO shop] or [10:00:00 #4147].
func (h *headerScanner) closeAfterTime() bool {
	length := bytes.IndexAny(h.rest(), "])")
	if length < 0 {
		return false
	}
	for word := range bytes.FieldsSeq(h.rest()[:length]) {
		word = bytes.Trim(word, "#:,")
		switch {
		case isLevel(word):
			h.offer(levelPart, word)
		case isNumber(word):
			h.offer(pidPart, word)
		default:
			h.offer(loggerPart, word)
		}
	}
	h.at += length + 1
	return true
}

func (h *headerScanner) partBeforeTime() []byte {
	start := h.at
	if word := h.letters(); isLevel(word) && (h.acceptText("::") || h.accept(':') || h.ahead(0) == '[') {
		return word
	}
	h.at = start
	part := h.part()
	if name, _, isJoined := bytes.Cut(part, []byte("::")); isJoined && !isBracketed(part) {
		h.at = start + len(name) + len("::")
		return name
	}
	return part
}

// takeBeforeTime reports whether a part is plainly one of a header.
func (h *headerScanner) takeBeforeTime(part []byte) bool {
	const shortMark = len("I,")
	number, mark, _ := bytes.Cut(part, []byte(":"))
	switch {
	case isBracketed(part):
		h.takeBracketed(part)
	case isLevel(part):
		h.offer(levelPart, part)
	case isNumber(number) && len(mark) <= 1:
		h.offer(pidPart, number)
	default:
		return len(part) == 1 || len(part) == shortMark && part[1] == ','
	}
	return true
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
	h.acceptAny(",:")
	h.gap()
	h.entry.message = h.at
	for range mostAfterTime {
		if h.at == len(h.text) || !h.takePart() {
			return
		}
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

// cutPID takes app[4147] apart.
func cutPID(tag []byte) (program, pid []byte) {
	opening := bytes.LastIndexByte(tag, '[')
	if opening <= 0 || tag[len(tag)-1] != ']' {
		return tag, nil
	}
	return tag[:opening], tag[opening+1 : len(tag)-1]
}

func isSeparator(part []byte) bool {
	switch string(part) {
	case "-", "--", "---", ":", "::", "*", "#", ">", ">>", "=>", "—":
		return true
	}
	return false
}

func isPlainWord(part []byte) bool {
	c := cursor{text: part}
	return len(part) > 0 && len(c.letters()) == len(part)
}

// isLabel reports whether a text before a colon may be the name of a logger, or the number of a process.
func isLabel(name []byte) bool {
	switch {
	case len(name) == 0:
		return false
	case isDigit(name[0]):
		return len(bytes.Trim(name, "0123456789#")) == 0
	}
	for _, c := range name {
		// Android pads the pid in Shop( 4147).
		if c == '(' {
			break
		}
		if c <= ' ' || c == '"' || c == '\'' || c == '=' || c == ',' {
			return false
		}
	}
	return isLetter(name[0]) || name[0] == '_'
}

// isLogger reports whether a part is plainly a name in a program, such as com.shop.Flow, shop::flow or flow.go:12.
func isLogger(part []byte) bool {
	hasPath := bytes.IndexByte(part, '.') > 0 || bytes.Contains(part, []byte("::"))
	return hasPath && !isDigit(part[0]) && bytes.IndexByte(part, '(') < 0 && part[len(part)-1] != '.' && isLabel(part)
}

func isLevel(word []byte) bool {
	var upper [len("INFORMATION")]byte
	if len(word) > len(upper) {
		return false
	}
	for i, c := range word {
		upper[i] = c &^ ' '
	}
	switch string(upper[:len(word)]) {
	case "TRACE", "DEBUG", "INFO", "NOTICE", "WARN", "WARNING", "ERROR", "FATAL", "CRITICAL", "CRIT", "ALERT", "EMERG", "PANIC", "SEVERE",
		"FINE", "FINER", "FINEST", "VERBOSE", "INFORMATION", "NOTE", "LOG", "DETAIL", "HINT", "STATEMENT", "CONTEXT",
		"TRC", "VRB", "DBG", "INF", "WRN", "ERR", "FTL", "DEBU", "ERRO", "FATA":
		return true
	}
	return false
}
