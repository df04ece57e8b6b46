package read

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
)

// readLogfmt reads lines of key=value pairs. A key on its own sets the flag of that name.
func readLogfmt(s *scanner, b *builder) error {
	k := newKeyed(b)
	err := b.eachLine(s, func(text []byte, line int) error {
		k.begin(line)
		pairs := 0
		closed := eachPair(text, func(key, value []byte) {
			if value != nil {
				pairs++
				k.setText(k.use(key), value)
			} else if len(k.flags) > 0 {
				k.raise(key)
			}
		})
		switch {
		case !closed:
			k.skip(line, "has a quote that is never closed")
		case pairs == 0:
			k.skip(line, "has no key=value pair")
		default:
			return k.end()
		}
		return nil
	})
	return cmp.Or(err, k.checkKeys())
}

func (k *keyed) raise(key []byte) {
	for _, flag := range k.flags {
		if k.columns[flag.column].name == string(key) {
			k.set(k.use(key), []byte("true"))
		}
	}
}

// eachPair gives a key on its own the value nil. It reports whether all quotes are closed.
func eachPair(text []byte, visit func(key, value []byte)) bool {
	for at := 0; at < len(text); {
		start := at
		for at < len(text) && text[at] > ' ' && text[at] != '=' && text[at] != '"' {
			at++
		}
		key, hasValue := text[start:at], at < len(text) && text[at] == '='
		if hasValue {
			at++
		}
		value, length := pairValue(text[at:])
		if length < 0 {
			return false
		}
		at += length + 1
		if !hasValue {
			value = nil
		}
		if len(key) > 0 {
			visit(key, value)
		}
	}
	return true
}

func pairValue(text []byte) (value []byte, length int) {
	if len(text) == 0 || text[0] != '"' {
		for length < len(text) && text[length] > ' ' {
			length++
		}
		return text[:length], length
	}
	j := jsonText{data: text}
	raw, closed := j.rawString()
	if !closed {
		return nil, -1
	}
	// Loggers written in Go use its escapes, and others those of JSON.
	if bytes.IndexByte(raw, '\\') >= 0 {
		if unquoted, err := strconv.Unquote(string(text[:j.at])); err == nil {
			return []byte(unquoted), j.at
		}
	}
	return unescaped(raw), j.at
}

// isLogfmt reports whether a line has the event's key, or is mostly pairs.
func (w *wishes) isLogfmt(line []byte) bool {
	pairs, words, namesEvent := 0, 0, false
	eachPair(line, func(key, value []byte) {
		if value == nil || slices.ContainsFunc(key, func(c byte) bool { return slices.Contains(delimiters, c) }) {
			words++
			return
		}
		pairs++
		namesEvent = namesEvent || w.event != none && bytes.EqualFold(key, []byte(w.columns[w.event].name))
	})
	return namesEvent || pairs > 1 && pairs >= words
}
