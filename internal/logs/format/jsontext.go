package format

import (
	"bytes"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logs/value"
)

// jsonText walks JSON as loggers write it. Unlike a library's decoder it takes NaN, Infinity and a last comma, and
// does not look inside a string that nobody reads, so a stray byte there costs nothing. That is its reason, and not
// speed: encoding/json/jsontext walks valid JSON nearly as fast.
type jsonText struct {
	data    []byte
	at      int
	tooDeep bool
}

// maxJSONDepth bounds the nesting of what is walked, and so the stack. No logger comes near it.
const maxJSONDepth = 1000

// recordSeparator begins each value of a JSON text sequence (RFC 7464). It counts as white space.
const recordSeparator = 0x1E

// peek returns the next byte that is no white space, or 0 at the end.
func (j *jsonText) peek() byte {
	for ; j.at < len(j.data); j.at++ {
		if c := j.data[j.at]; c > ' ' || c != ' ' && c != '\t' && c != '\n' && c != '\r' && c != recordSeparator {
			return c
		}
	}
	return 0
}

func (j *jsonText) accept(c byte) bool {
	found := j.peek() == c
	if found {
		j.at++
	}
	return found
}

func (j *jsonText) atEnd() bool {
	j.peek()
	return j.at == len(j.data)
}

// rawString returns what stands between a string's quotes.
func (j *jsonText) rawString() (raw []byte, ok bool) {
	if !j.accept('"') {
		return nil, false
	}
	data, start := j.data, j.at
	for at := start; at < len(data); at++ {
		switch data[at] {
		case '\\':
			at++
		case '"':
			j.at = at + 1
			return data[start:at], true
		}
	}
	j.at = len(data)
	return nil, false
}

var endsLiteral = [256]bool{' ': true, '\t': true, '\n': true, '\r': true, ',': true, ']': true, '}': true, recordSeparator: true}

// literal returns a number as it is written, or a word.
func (j *jsonText) literal() (text []byte, ok bool) {
	j.peek()
	start := j.at
	for j.at < len(j.data) && !endsLiteral[j.data[j.at]] {
		j.at++
	}
	text = j.data[start:j.at]
	switch string(text) {
	case "true", "false", "null", "NaN", "Infinity", "-Infinity":
		return text, true
	}
	digits := bytes.TrimPrefix(text, []byte("-"))
	for _, c := range digits {
		if c-'0' > 9 && c != '.' && c|0x20 != 'e' && c != '+' && c != '-' {
			return nil, false
		}
	}
	return text, len(digits) > 0 && digits[0]-'0' <= 9
}

// members calls visit with each raw key of an object, which must then consume the value.
func (j *jsonText) members(visit func(rawKey []byte) bool) bool {
	if !j.accept('{') {
		return false
	}
	for first := true; !j.accept('}'); first = false {
		if !first && !j.accept(',') {
			return false
		}
		if !first && j.accept('}') {
			break
		}
		key, ok := j.rawString()
		if !ok || !j.accept(':') || !visit(key) {
			return false
		}
	}
	return true
}

// elements calls visit for each element of an array, which must consume it.
func (j *jsonText) elements(visit func() bool) bool {
	if !j.accept('[') {
		return false
	}
	for first := true; !j.accept(']'); first = false {
		if !first && !j.accept(',') || !visit() {
			return false
		}
	}
	return true
}

func (j *jsonText) skipValue(depth int) (ok bool) {
	if depth >= maxJSONDepth {
		j.tooDeep = true
		return false
	}
	switch j.peek() {
	case '"':
		_, ok = j.rawString()
	case '{':
		ok = j.members(func([]byte) bool { return j.skipValue(depth + 1) })
	case '[':
		ok = j.elements(func() bool { return j.skipValue(depth + 1) })
	default:
		_, ok = j.literal()
	}
	return ok
}

func isJSONObject(text []byte) bool {
	j := jsonText{data: text}
	return j.peek() == '{' && j.skipValue(0) && j.atEnd()
}

var escapes = [256]byte{'"': '"', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}

// unescaped returns a string's text, which is raw itself unless it has an escape or a byte that is not
// UTF-8. An escape that stands for no character is kept as written, so different strings stay different.
func unescaped(raw []byte) []byte {
	plain := true
	for _, c := range raw {
		plain = plain && c != '\\' && c < utf8.RuneSelf
	}
	if plain {
		return raw
	}
	raw = []byte(value.Displayed(raw))
	text := make([]byte, 0, len(raw))
	for len(raw) > 0 {
		r, length := unicodeEscape(raw)
		switch {
		case length > 0:
			text = utf8.AppendRune(text, r)
		case raw[0] == '\\' && len(raw) > 1 && escapes[raw[1]] != 0:
			text, length = append(text, escapes[raw[1]]), 2
		default:
			text, length = append(text, raw[0]), 1
		}
		raw = raw[length:]
	}
	return text
}

// unicodeEscape reads \uXXXX or a pair of surrogates. The length is 0 if there is neither.
func unicodeEscape(raw []byte) (r rune, length int) {
	const size = len(`\uXXXX`)
	unit := func(at int) rune {
		if len(raw) < at+size || raw[at] != '\\' || raw[at+1] != 'u' {
			return -1
		}
		value, err := strconv.ParseUint(string(raw[at+2:at+size]), 16, 16)
		if err != nil {
			return -1
		}
		return rune(value)
	}
	first := unit(0)
	if first >= 0 && !utf16.IsSurrogate(first) {
		return first, size
	}
	if pair := utf16.DecodeRune(first, unit(size)); pair != utf8.RuneError {
		return pair, 2 * size
	}
	return 0, 0
}
