package read

import (
	"bytes"
	"strings"
)

// object gives the row the values of a JSON object, under dotted paths. It reports whether that is valid.
func (k *keyed) object(j *jsonText, prefix []byte, depth int) bool {
	return j.members(func(rawKey []byte) bool {
		path := append(prefix, unescaped(rawKey)...)
		use := k.use(path)
		switch kind := j.peek(); {
		case use.descend && kind == '{' && depth < maxJSONDepth:
			return k.object(j, append(path, '.'), depth+1)
		case len(use.columns) == 0 && !use.descend:
			return j.skipValue(depth)
		case kind == '{' || kind == '[':
			if len(use.columns) > 0 && use.columns[0] != k.time && k.survey == nil {
				k.fault = errorAt(k.line, "%s holds an object or an array, not a value; name a key inside it, as in a.b", quote(use.path))
			}
			return j.skipValue(depth)
		}
		value, ok := j.scalar()
		k.setText(use, value)
		return ok
	})
}

// setText is set for a value that may hold JSON, in which a path goes on.
func (k *keyed) setText(use *keyUse, value []byte) {
	holdsJSON := use.descend && isJSONObject(value)
	if holdsJSON {
		k.object(&jsonText{data: value}, []byte(use.path+"."), 0)
	}
	if !holdsJSON || k.survey == nil {
		k.set(use, value)
	}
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

// valueAt returns the scalar under a dotted path in the text of an object, or nil.
func valueAt(object []byte, path string) (value []byte) {
	j := &jsonText{data: object}
	j.members(func(rawKey []byte) bool {
		rest, leads := strings.CutPrefix(fold(path)+".", fold(string(unescaped(rawKey)))+".")
		kind, start := j.peek(), j.at
		if !j.skipValue(0) {
			return false
		}
		inner := object[start:j.at]
		if leads && kind != '{' && kind != '[' {
			inner, _ = (&jsonText{data: inner}).scalar()
		}
		switch {
		case leads && rest != "":
			value = valueAt(bytes.TrimSpace(inner), strings.TrimSuffix(rest, "."))
		case leads && kind != '{' && kind != '[':
			value = inner
		}
		return value == nil
	})
	return value
}
