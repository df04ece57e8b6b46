package format

import (
	"bytes"
	"slices"
	"time"
)

// These read a header up to the end of its time.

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
