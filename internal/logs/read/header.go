package read

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

// preview yields the first rows as a delimiter cuts them, without consuming them.
func preview(s *scanner, delimiter byte, visit func(fields [][]byte, line int) bool) {
	trial := scanner{data: s.data, line: s.line}
	trial.setDelimiter(delimiter)
	for rows := 0; rows < rowsAboveHeader; {
		fields, line, err := trial.nextRow()
		if errors.Is(err, io.EOF) {
			return
		}
		if err != nil {
			_, _, _ = trial.nextLine()
		} else if isBlank(fields) {
			continue
		} else if !visit(fields, line) {
			return
		}
		rows++
	}
}

// findHeader takes the first row that names all that is needed, or else the most of it, and the
// delimiter that makes it do so.
func (t *table) findHeader(s *scanner, candidates []byte) error {
	if t.survey != nil {
		line, err := t.findPlainHeader(s, candidates)
		if err != nil {
			return err
		}
		return t.takeHeader(s, line)
	}
	var best []int
	bestLine, firstLine := 0, 0
	for _, delimiter := range candidates {
		preview(s, delimiter, func(fields [][]byte, line int) bool {
			firstLine = cmp.Or(firstLine, line)
			named, missing := t.countNamed(fields)
			faults := []int{missing, line, -named, -len(fields)}
			if (named > 0 || missing == 0) && (best == nil || slices.Compare(faults, best) < 0) {
				best, bestLine = faults, line
				s.setDelimiter(delimiter)
			}
			return missing > 0
		})
	}
	switch {
	case firstLine == 0:
		return errNoEvents
	case bestLine == 0:
		return t.noHeader(s, candidates, firstLine)
	}
	return t.takeHeader(s, bestLine)
}

func (t *table) takeHeader(s *scanner, bestLine int) error {
	for s.line < bestLine {
		text, line, err := s.nextLine()
		if err != nil {
			return err
		}
		fields := bytes.Split(text, []byte{s.delimiter})
		if slices.ContainsFunc(fields, func(field []byte) bool { return t.isEvent(bytes.Trim(field, `" `)) }) {
			return errorAt(line, "this looks like an event, but the header only comes on line %d", bestLine)
		}
		if len(bytes.Trim(text, " \t"+string(s.delimiter))) > 0 {
			t.note("is above the header, and was skipped", line)
		}
	}
	fields, line, err := s.nextRow()
	if err != nil {
		return err
	}
	t.recognised = true
	return t.setHeader(fields, line)
}

// countNamed says how many columns a row names, and how many needed ones it does not.
func (w *wishes) countNamed(fields [][]byte) (named, missing int) {
	var isNamed func(index int) bool
	isNamed = func(index int) bool {
		c := w.columns[index]
		names := func(field []byte) bool { return c.isNamedBy(field) || c.pathInside(string(field)) != "" }
		return slices.ContainsFunc(fields, names) || slices.ContainsFunc(slices.Concat(c.from, c.parts), isNamed)
	}
	for index, c := range w.columns {
		if isNamed(index) {
			named++
		} else if c.needed {
			missing++
		}
	}
	return named, missing
}

// noHeader lists the first row only if it reads as a header, since the file may be no log at all.
func (t *table) noHeader(s *scanner, candidates []byte, line int) error {
	wanted := t.lacking(slices.IndexFunc(t.columns, func(c *column) bool { return c.needed }))
	var header []string
	for _, delimiter := range candidates {
		preview(s, delimiter, func(fields [][]byte, at int) bool {
			names := texts(fields)
			isPlausible := len(names) > 1 || firstAmong(eventNames, names) != ""
			if isPlausible && len(names) > len(header) && !slices.ContainsFunc(fields, t.isNoHeading) {
				header, line = names, at
			}
			return header == nil && len(fields) == 1
		})
	}
	if header == nil {
		return errorAt(line, "no row is a header with a column %s; name another column with the option `map`, "+
			"or all the columns of a log without a header with `columns`, or describe a plain text log with `pattern`", quote(wanted.name))
	}
	return noSuchColumn(wanted, header, line)
}

var heading = regexp.MustCompile(`^([\pL_@#][\pL\pM\pN _.:()/#@%-]*)?$`)

func (t *table) isNoHeading(field []byte) bool {
	const longest = 60
	name := displayed(field)
	return t.isEvent(field) || utf8.RuneCountInString(name) > longest || !heading.MatchString(name)
}

func texts(fields [][]byte) []string {
	result := make([]string, len(fields))
	for i, field := range fields {
		result[i] = string(field)
	}
	return result
}

func noSuchColumn(c *column, header []string, line int) error {
	return errorAt(line, "there is no column %s; the columns are %s. %s", quote(c.name), quoteAll(header), c.remedy(header))
}

func (t *table) setHeader(fields [][]byte, line int) error {
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	t.header, t.fieldOf = nil, nil
	for _, field := range fields {
		t.header = append(t.header, strings.TrimPrefix(string(field), "\uFEFF"))
	}
	return t.mapColumns(line)
}

// useGivenColumns takes the delimiter under which the first rows have declared events, or most fields.
func (t *table) useGivenColumns(s *scanner, candidates []byte) error {
	for _, name := range t.options.columns {
		t.header = append(t.header, strings.TrimSpace(name))
	}
	if err := t.mapColumns(0); err != nil {
		return err
	}
	best := -1
	for _, delimiter := range candidates {
		score := 0
		preview(s, delimiter, func(fields [][]byte, _ int) bool {
			score += min(len(fields), len(t.header))
			if t.isEvent(t.eventField(fields)) {
				score += len(t.header)
			}
			return true
		})
		if score > best {
			best = score
			s.setDelimiter(delimiter)
		}
	}
	return nil
}

func (t *table) mapColumns(line int) error {
	t.offerTime(t.header)
	t.inner = nil
	for index, c := range t.columns {
		var exact, similar []int
		for i, name := range t.header {
			if !t.matches(c, []byte(name)) {
				continue
			}
			if name == c.name {
				exact = append(exact, i)
			} else {
				similar = append(similar, i)
			}
		}
		if exact == nil {
			exact = similar
		}
		c.found = len(exact) > 0
		switch {
		case len(exact) > 1 && index != t.time && t.survey == nil:
			return errorAt(line, "columns %d and %d could both be %s", exact[0]+1, exact[1]+1, quote(c.name))
		case c.found:
			t.fieldOf = append(t.fieldOf, exact[0])
		default:
			t.fieldOf = append(t.fieldOf, t.fieldAround(index))
		}
	}
	for index := range t.columns {
		if c := t.lacking(index); c != nil {
			return noSuchColumn(c, t.header, line)
		}
	}
	return nil
}

// fieldAround returns the field whose JSON a column's path leads into, or -1.
func (t *table) fieldAround(index int) int {
	c := t.columns[index]
	field := slices.IndexFunc(t.header, func(name string) bool { return c.pathInside(name) != "" })
	if field < 0 {
		return field
	}
	if t.inner == nil {
		t.inner = map[int]string{}
	}
	t.inner[index], c.found = c.pathInside(t.header[field]), true
	return field
}

func (c *column) pathInside(name string) string {
	path, inside := strings.CutPrefix(c.name, name+".")
	if !inside {
		return ""
	}
	return path
}
