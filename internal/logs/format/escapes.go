package format

import (
	"bytes"
	"strconv"
)

// withoutEscapes reads those of C, which web servers and strace write. A backslash that begins none stays.
func withoutEscapes(text []byte) []byte {
	if bytes.IndexByte(text, '\\') < 0 {
		return text
	}
	plain := make([]byte, 0, len(text))
	for at := 0; at < len(text); {
		c, length := escapeAt(text[at:])
		plain, at = append(plain, c), at+length
	}
	return plain
}

func escapeAt(text []byte) (c byte, length int) {
	if text[0] != '\\' || len(text) == 1 {
		return text[0], 1
	}
	if index := bytes.IndexByte([]byte(`"\abfnrtv`), text[1]); index >= 0 {
		return "\"\\\a\b\f\n\r\t\v"[index], len(`\n`)
	}
	const longest = len(`\x22`)
	digits, base := text[1:min(len(text), longest)], 8
	if digits[0] == 'x' {
		digits, base = digits[1:], 16
	} else {
		digits = digits[:len(digits)-len(bytes.TrimLeft(digits, "01234567"))]
	}
	number, err := strconv.ParseUint(string(digits), base, 8)
	if err != nil {
		return text[0], 1
	}
	if base == 16 {
		return byte(number), len(`\x`) + len(digits)
	}
	return byte(number), len(`\`) + len(digits)
}
