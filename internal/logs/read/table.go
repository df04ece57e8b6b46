package read

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/render"
)

var delimiters = []byte{',', '\t', ';', '|'}

// rowsAboveHeader is how far down a header is looked for.
const rowsAboveHeader = 50

// table maps the fields of rows to the builder's columns.
type table struct {
	*builder
	header  []string
	fieldOf []int // by column; -1 for none
}

func readTable(s *scanner, b *builder) error {
	t := table{builder: b}
	candidates := delimiters
	if hint, ok := bytes.CutPrefix(bytes.TrimPrefix(s.data, []byte(`"`)), []byte("sep=")); ok && len(hint) > 1 {
		candidates = []byte{hint[0]}
		if _, _, err := s.nextLine(); err != nil {
			return err
		}
	}
	if b.options.delimiter != 0 {
		candidates = []byte{b.options.delimiter}
	}
	locate := t.findHeader
	if b.options.columns != nil {
		locate = t.useGivenColumns
	}
	if err := locate(s, candidates); err != nil {
		return err
	}
	values := make([][]byte, len(t.columns))
	for {
		fields, line, err := s.nextRow()
		if errors.Is(err, io.EOF) {
			return nil
		}
		if err == nil {
			err = t.addRow(fields, line, values)
		}
		if err != nil {
			return err
		}
		if s.line > line+1 && slices.ContainsFunc(fields, func(field []byte) bool { return t.hidesRow(field, s.delimiter) }) {
			t.skip(line, "has a quoted field that takes in what looks like further rows")
		}
	}
}

func (t *table) addRow(fields [][]byte, line int, values [][]byte) error {
	for i, field := range t.fieldOf {
		values[i] = nil
		if field >= 0 && field < len(fields) {
			values[i] = fields[field]
		}
	}
	if t.event != none && len(fields) == len(t.header) {
		if event := t.knownEvent(values[t.event]); event >= 0 {
			return t.addEvent(event, values, line)
		}
	}
	switch width := len(t.header); {
	case isBlank(fields) && len(fields) > 1 && t.event == none:
		return errorAt(line, "all cells are empty, and without events this could be a blank row or a position; remove it, or fill a cell")
	case isBlank(fields):
		return nil
	case t.isAnotherHeader(fields):
		t.note("is a header, not an event", line)
		return t.setHeader(fields, line)
	case t.options.columns == nil && (len(fields) < width || !isBlank(fields[width:])):
		return errorAt(line, "this row has %s, but the header has %d", render.Count(len(fields), "field"), width)
	}
	return t.add(values, line)
}

// isAnotherHeader recognises the header of a log that was appended, whose columns may differ.
func (t *table) isAnotherHeader(fields [][]byte) bool {
	if t.event != none && t.fieldOf[t.event] < len(fields) && t.isEvent(fields[t.fieldOf[t.event]]) {
		return false
	}
	shared := 0
	for _, name := range t.header {
		if slices.ContainsFunc(fields, func(field []byte) bool {
			// Each log may bring its own byte-order mark.
			field = bytes.TrimPrefix(field, []byte("\uFEFF"))
			return len(field) == len(name) && len(name) > 0 && strings.EqualFold(string(field), name)
		}) {
			shared++
		}
	}
	return shared >= min(2, len(t.header)) && 2*shared > min(len(fields), len(t.header)) && !slices.ContainsFunc(fields, t.isEvent)
}

func (t *table) hidesRow(field []byte, delimiter byte) bool {
	return t.event != none && slices.ContainsFunc(bytes.Split(field, []byte("\n"))[1:], func(line []byte) bool {
		cells := bytes.Split(line, []byte{delimiter})
		return len(cells) > max(1, t.fieldOf[t.event]) && t.isEvent(cells[t.fieldOf[t.event]])
	})
}

func isBlank(fields [][]byte) bool {
	// Old Windows tools end a file with Ctrl-Z.
	return !slices.ContainsFunc(fields, func(field []byte) bool { return len(field) > 1 || len(field) == 1 && field[0] != 0x1A })
}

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
	for _, c := range w.columns {
		if slices.ContainsFunc(fields, c.isNamedBy) {
			named++
		} else if c.needed {
			missing++
		}
	}
	return named, missing
}

// noHeader lists the first row only if it reads as a header, since the file may be no log at all.
func (t *table) noHeader(s *scanner, candidates []byte, line int) error {
	wanted := t.columns[slices.IndexFunc(t.columns, func(c *column) bool { return c.needed })]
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
			"or all the columns of a log without a header with `columns`", quote(wanted.name))
	}
	return noSuchColumn(wanted, header, line)
}

var heading = regexp.MustCompile(`^([\pL_@#][\pL\pM\pN _.:()/#@%-]{0,59})?$`)

func (t *table) isNoHeading(field []byte) bool {
	return t.isEvent(field) || !heading.MatchString(displayed(field))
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
			if t.event != none && t.fieldOf[t.event] < len(fields) && t.isEvent(fields[t.fieldOf[t.event]]) {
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
		case len(exact) > 1 && index != t.time:
			return errorAt(line, "columns %d and %d could both be %s", exact[0]+1, exact[1]+1, quote(c.name))
		case c.found:
			t.fieldOf = append(t.fieldOf, exact[0])
		case c.needed:
			return noSuchColumn(c, t.header, line)
		default:
			t.fieldOf = append(t.fieldOf, -1)
		}
	}
	return nil
}
