package read

import (
	"bytes"
	"errors"
	"io"
)

// jsonReader makes a row of each JSON object.
type jsonReader struct {
	*keyed
	path  []byte
	fault error // in an object that is valid JSON so far
}

func readJSONLines(s *scanner, b *builder) error {
	if b.options.columns != nil {
		return errorAt(0, "the option `columns` is for CSV and TSV, and this is JSON Lines")
	}
	r := jsonReader{keyed: newKeyed(b), path: make([]byte, 0, 256)}
	for {
		text, line, err := s.nextLine()
		if errors.Is(err, io.EOF) {
			return r.checkKeys()
		}
		if err != nil {
			return err
		}
		text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\uFEFF")))
		if isBlank([][]byte{text}) {
			continue
		}
		if err := r.row(text, line); err != nil {
			return err
		}
	}
}

func (r *jsonReader) row(text []byte, line int) error {
	r.begin(line)
	r.fault = nil
	j := jsonText{data: text}
	if !r.object(&j, r.path, 0) || !j.atEnd() {
		r.skip(line, "is not one JSON object")
		return nil
	}
	if r.fault != nil {
		return r.fault
	}
	return r.end()
}

func (r *jsonReader) object(j *jsonText, prefix []byte, depth int) bool {
	return j.members(func(rawKey []byte) bool {
		path := append(prefix, unescaped(rawKey)...)
		use := r.use(path)
		switch kind := j.peek(); {
		case use.descend && kind == '{':
			return r.object(j, append(path, '.'), depth+1)
		case len(use.columns) == 0:
			return j.skipValue(depth)
		case kind == '{' || kind == '[':
			if use.columns[0] != r.time {
				r.fault = errorAt(r.line, "%s holds an object or an array, not a value; name a key inside it, as in a.b", quote(use.path))
			}
			return j.skipValue(depth)
		}
		value, ok := j.scalar()
		if err := r.set(use, value); err != nil {
			r.fault = err
		}
		return ok
	})
}

// scalar returns a string's text, a number as it is written, and nothing for null.
func (j *jsonText) scalar() (value []byte, ok bool) {
	if j.peek() == '"' {
		raw, ok := j.rawString()
		return unescaped(raw), ok
	}
	value, ok = j.literal()
	if string(value) == "null" {
		return nil, ok
	}
	return value, ok
}
