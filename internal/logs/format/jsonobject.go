package format

import (
	"bytes"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// object gives the record the values of a JSON object, under dotted paths. It reports whether that is valid.
func (b *recordBuilder) object(j *jsonText, prefix []byte, depth int) bool {
	return j.members(func(rawKey []byte) bool {
		path := append(prefix, unescaped(rawKey)...)
		return b.value(j, b.use(path), path, depth)
	})
}

// value gives the record the next value, which is that of a path. It reports whether that is valid.
func (b *recordBuilder) value(j *jsonText, use *keyUse, path []byte, depth int) bool {
	if b.collects && b.listUse(use).descend {
		ahead := *j
		b.collectAlone(use, ahead.rawValue())
	}
	switch kind := j.peek(); {
	case use.descend && kind == '{' && depth < maxJSONDepth:
		return b.object(j, append(path, '.'), depth+1)
	case kind == '{' || kind == '[':
		start := j.at
		if !j.skipValue(depth) {
			return false
		}
		b.rejectNested(use, kind)
		if kind == '[' && b.listUse(use).isWanted() {
			b.setList(use.list, j.data[start:j.at])
		}
		return true
	case !use.isWanted():
		return j.skipValue(depth)
	default:
		text, ok := j.scalar()
		b.setText(use, text, kind != '"')
		return ok
	}
}

// rejectNested is given the first byte of an object or an array.
func (b *recordBuilder) rejectNested(use *keyUse, kind byte) {
	if len(use.columns) == 0 || use.columns[0] == b.Wanted.Time || b.IsSurvey {
		return
	}
	if c := b.Wanted.All[use.columns[0]]; kind == '{' {
		b.reject(c, "%s holds an object, not a value; name a key inside it, as in a.b", value.Quote(use.path))
	} else if !c.IsSet {
		b.reject(c, "%s holds an array, not one value; %s", value.Quote(use.path), columns.ReadAsSet)
	}
}

// setText is set for a value that may hold JSON, in which a path goes on.
func (b *recordBuilder) setText(use *keyUse, value []byte, isLiteral bool) {
	holdsJSON := use.descend && isJSONObject(value)
	if holdsJSON {
		b.object(&jsonText{data: value}, []byte(use.path+"."), 0)
	}
	if strings.HasSuffix(use.path, columns.Elements) && bytes.HasPrefix(value, []byte("[")) {
		b.setList(use, value)
		return
	}
	if !holdsJSON || !b.IsSurvey {
		b.set(use, value, isLiteral)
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

// listAt returns the values under a dotted path in the text of an object or an array, or nil.
func listAt(text []byte, path string) []byte {
	if !strings.HasPrefix(path, columns.Elements) {
		path = "." + path
	}
	if list, found := collected(text, path); found {
		return list
	}
	return nil
}

// valueAt returns the scalar under a dotted path in the text of an object, or nil.
func valueAt(object []byte, path string) (value []byte, isLiteral bool) {
	j := &jsonText{data: object}
	j.members(func(rawKey []byte) bool {
		rest, leads := strings.CutPrefix(columns.Fold(path)+".", columns.Fold(string(unescaped(rawKey)))+".")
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
			value, isLiteral = valueAt(bytes.TrimSpace(inner), strings.TrimSuffix(rest, "."))
		case leads && kind != '{' && kind != '[':
			value, isLiteral = inner, kind != '"'
		}
		return value == nil
	})
	return value, isLiteral
}
