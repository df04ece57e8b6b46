package format

import (
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// An array is under its key and "[]". A set reads it whole, and a path such as lines[].sku collects from its elements.

// listUse returns what the array under a key is good for.
func (b *recordBuilder) listUse(use *keyUse) *keyUse {
	if use.list == nil {
		use.list = b.use([]byte(use.path + columns.Elements))
	}
	return use.list
}

// setList takes a well-formed array.
func (b *recordBuilder) setList(use *keyUse, array []byte) {
	if b.IsSurvey {
		b.surveyList(use.path, array)
		return
	}
	b.set(use, array, false)
	b.collect(use, array)
}

// collectAlone gives the paths that go on below an array a lone object in its place, or either of the two in a string.
func (b *recordBuilder) collectAlone(use *keyUse, text []byte) {
	if !b.IsSurvey && len(text) > 0 && (text[0] == '{' || text[0] == '"') {
		b.collect(b.listUse(use), text)
	}
}

func (b *recordBuilder) collect(use *keyUse, array []byte) {
	for i := 0; use.descend && i < len(b.Wanted.All); i++ {
		c := b.Wanted.All[i]
		if !c.IsBelow(use.path) {
			continue
		}
		// The path of an array has no other array before its own end.
		_, rest, _ := strings.Cut(c.Name, columns.Elements)
		if list, found := collected(array, columns.Elements+rest); found {
			b.setColumn(i, exactly, list, false)
		}
	}
}

// collected returns the list of the values that a path leads to, which begins with "[]" or a dot. It reports whether there are
// any, or nothing that could have had one.
func collected(array []byte, path string) (list []byte, found bool) {
	list = []byte("[]")
	var walk func(text []byte, path string)
	walk = func(text []byte, path string) {
		j := &jsonText{data: text}
		rest := strings.TrimPrefix(path, columns.Elements)
		switch kind := j.peek(); {
		case kind == '"' && rest != "":
			if inner, _ := j.scalar(); len(inner) > 0 && (inner[0] == '[' || inner[0] == '{') {
				walk(inner, path)
			}
		case kind == '[':
			found = found || j.isEmptyArray()
			j.elements(func() bool {
				walk(j.rawValue(), rest)
				return true
			})
		case kind == '{' && path != "":
			j.membersOnPath(strings.TrimPrefix(rest, "."), walk)
		case kind != '{' && kind != '[' && rest == "":
			found = true
			if member, _ := j.scalar(); member != nil {
				list = value.AppendMember(list, member)
			}
		}
	}
	walk(array, path)
	return list, found
}

func (j *jsonText) isEmptyArray() bool {
	ahead := *j
	return ahead.accept('[') && ahead.accept(']')
}

// membersOnPath visits the members of an object that a path goes through, with the rest of that.
func (j *jsonText) membersOnPath(path string, visit func(text []byte, rest string)) {
	j.members(func(rawKey []byte) bool {
		key, text := unescaped(rawKey), j.rawValue()
		for end := 1; end <= len(path); end++ {
			isEndOfKey := end == len(path) || path[end] == '.' || path[end] == '['
			if isEndOfKey && columns.IsSpelling(path[:end], key) {
				visit(text, path[end:])
			}
		}
		return len(text) > 0
	})
}

// surveyList lists an array of values, or each value of the objects in one.
func (b *recordBuilder) surveyList(path string, array []byte) {
	const mostElements = 8 // they nearly always have the same keys
	j, left := &jsonText{data: array}, mostElements
	j.elements(func() bool {
		element := &jsonText{data: j.rawValue()}
		if kind := element.peek(); kind != '{' && kind != '[' {
			b.record.addSet(strings.TrimSuffix(path, columns.Elements))
			return false
		}
		element.members(func(rawKey []byte) bool {
			if kind := element.peek(); kind != '{' && kind != '[' {
				b.record.addSet(path + "." + string(unescaped(rawKey)))
			}
			return element.skipValue(0)
		})
		left--
		return left > 0
	})
}
