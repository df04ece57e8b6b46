package value

import (
	"bytes"
	"errors"
	"slices"
	"strconv"
	"unicode/utf16"
	"unicode/utf8"
)

// SetReader reads the cells of one column of sets.
type SetReader struct {
	Separator []byte // of the members of a cell that is not in brackets; or nil

	members [][]byte
}

// What a cell is instead of a set.
var (
	errMalformedList = errors.New("not a well-formed list; if its members are just separated by something, give that with the option `split`")
	errUnendedList   = errors.New("a list that does not end; the cell may have been cut short")
	errNestedList    = errors.New("a list of objects or of lists; name a key inside them with the option `map`, as in lines[].sku")
)

// Members returns those of a cell that is not empty, sorted and distinct. They are valid until the next call.
// It reports whether it has taken all the cell for one member, although that may be several.
func (r *SetReader) Members(cell []byte) (members [][]byte, isDoubtful bool, err error) {
	cell, r.members = bytes.TrimSpace(cell), r.members[:0]
	inner, isList := insideBrackets(cell)
	if isList {
		err = r.readList(inner)
	}
	switch {
	case !isList && (bytes.HasPrefix(cell, []byte(`["`)) || bytes.HasPrefix(cell, []byte(`['`))):
		err = errUnendedList
	case isList && (err == nil || r.Separator == nil):
	case r.Separator != nil:
		r.members, err = r.members[:0], nil
		r.cut(cell)
	case len(cell) > 0:
		r.members, isDoubtful = append(r.members, cell), bytes.ContainsAny(cell, ",;| \t\n[")
	}
	slices.SortFunc(r.members, bytes.Compare)
	return slices.CompactFunc(r.members, bytes.Equal), isDoubtful, err
}

func (r *SetReader) cut(cell []byte) {
	for member := range bytes.SplitSeq(cell, r.Separator) {
		if member := bytes.TrimSpace(member); len(member) > 0 {
			r.members = append(r.members, member)
		}
	}
}

// insideBrackets knows the lists of JSON and Python, Python's sets and tuples, and PostgreSQL's arrays.
func insideBrackets(cell []byte) (inner []byte, isList bool) {
	for _, call := range [...]string{"set(", "frozenset("} {
		if rest, found := bytes.CutPrefix(cell, []byte(call)); found && bytes.HasSuffix(rest, []byte(")")) {
			inner, isList = insideBrackets(rest[:len(rest)-1])
			return inner, isList || len(rest) == 1
		}
	}
	if len(cell) < 2 {
		return nil, false
	}
	inner = cell[1 : len(cell)-1]
	switch [2]byte{cell[0], cell[len(cell)-1]} {
	case [2]byte{'[', ']'}, [2]byte{'{', '}'}:
		return inner, true
	case [2]byte{'(', ')'}:
		// A tuple of one has a comma too, and (none) is a word.
		return inner, len(inner) == 0 || bytes.Contains(inner, []byte(","))
	}
	return nil, false
}

func (r *SetReader) readList(rest []byte) error {
	for rest = bytes.TrimSpace(rest); len(rest) > 0; rest = bytes.TrimSpace(bytes.TrimPrefix(rest, []byte(","))) {
		var member []byte
		// Python may put a letter before a string.
		if bytes.HasPrefix(rest, []byte("u'")) || bytes.HasPrefix(rest, []byte("b'")) {
			rest = rest[1:]
		}
		switch rest[0] {
		case '[', '{', '(':
			return errNestedList
		case '"', '\'':
			member, rest = cutQuoted(rest)
			rest = bytes.TrimSpace(rest)
			// NumPy writes no commas.
			if member == nil || len(rest) > 0 && !slices.Contains([]byte(`,"'`), rest[0]) {
				return errMalformedList
			}
		default:
			member, rest, _ = bytes.Cut(rest, []byte(","))
			member = bytes.TrimSpace(member)
			if bytes.ContainsAny(member, `"[]`) {
				return errMalformedList
			}
			if isNull(member) {
				continue
			}
		}
		r.members = append(r.members, member)
	}
	return nil
}

func isNull(word []byte) bool {
	switch string(word) {
	case "", "null", "None", "NULL", "nan", "NaN":
		return true
	}
	return false
}

// cutQuoted returns nil for a string that does not end.
func cutQuoted(text []byte) (member, rest []byte) {
	isPlain := true
	for at := 1; at < len(text); at++ {
		switch {
		case text[at] == '\\':
			at++
			isPlain = false
		case text[at] == text[0] && isPlain:
			return text[1:at], text[at+1:]
		case text[at] == text[0]:
			return unescaped(text[1:at]), text[at+1:]
		}
	}
	return nil, nil
}

// unescaped reads the escapes of JSON and of Python. One that stands for no character is kept as it is written.
func unescaped(raw []byte) []byte {
	text := make([]byte, 0, len(raw))
	for len(raw) > 0 {
		r, length := escapeAt(raw)
		if length == 0 {
			text, raw = append(text, raw[0]), raw[1:]
			continue
		}
		if second, more := escapeAt(raw[length:]); utf16.DecodeRune(r, second) != utf8.RuneError {
			r, length = utf16.DecodeRune(r, second), length+more
		}
		if utf8.ValidRune(r) {
			text = utf8.AppendRune(text, r)
		} else {
			text = append(text, raw[:length]...)
		}
		raw = raw[length:]
	}
	return text
}

var (
	simpleEscapes = map[byte]rune{'"': '"', '\'': '\'', '\\': '\\', '/': '/', 'b': '\b', 'f': '\f', 'n': '\n', 'r': '\r', 't': '\t'}
	hexDigits     = map[byte]int{'x': 2, 'u': 4, 'U': 8}
)

func escapeAt(raw []byte) (r rune, length int) {
	if len(raw) < 2 || raw[0] != '\\' {
		return 0, 0
	}
	if r, isSimple := simpleEscapes[raw[1]]; isSimple {
		return r, 2
	}
	length = 2 + hexDigits[raw[1]]
	code, err := strconv.ParseUint(string(raw[2:min(len(raw), length)]), 16, 31)
	if err != nil || length > len(raw) {
		return 0, 0
	}
	return rune(code), length
}

// AppendMember adds a text to a list that a [SetReader] reads back. The list is whole after each call.
func AppendMember(list, member []byte) []byte {
	if len(list) <= len("[]") {
		list = append(list[:0], '[')
	} else {
		list[len(list)-1] = ','
	}
	list = append(list, '"')
	for _, c := range member {
		if c == '"' || c == '\\' {
			list = append(list, '\\')
		}
		list = append(list, c)
	}
	return append(list, '"', ']')
}

// LowerSet is [Lower] for a cell of a set. In a list it reads the escapes first, which may stand for capitals.
func LowerSet(into, cell []byte) []byte {
	var r SetReader
	inner, isList := insideBrackets(bytes.TrimSpace(cell))
	if !isList || r.readList(inner) != nil {
		return Lower(into, cell)
	}
	list := []byte("[]")
	for _, member := range r.members {
		list = AppendMember(list, Lower(nil, member))
	}
	return append(into, list...)
}

// LooksLikeLists reports whether some cells are lists, and not just words in brackets. They may be cut short at a length.
func LooksLikeLists(cells []string, cutAt int) bool {
	var r SetReader
	isPlain := false
	for _, cell := range cells {
		inner, isList := insideBrackets([]byte(cell))
		if len(cell) >= cutAt && (cell[0] == '[' || cell[0] == '{') {
			continue
		}
		if !isList || r.readList(inner) != nil {
			return false
		}
		isPlain = isPlain || bytes.ContainsAny(inner, `"'`) || cell[0] != '(' && bytes.Contains(inner, []byte(","))
	}
	return isPlain
}
