package read

import (
	"bytes"
	"errors"
	"io"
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
	fieldOf []int          // by column; -1 for none
	inner   map[int]string // by column: the path to it in the JSON that its field holds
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
		if err := b.skipSeparators(s); err != nil {
			return err
		}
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

func (t *table) pick(fields, values [][]byte) {
	t.survey.beginRow()
	for i := 0; t.survey != nil && i < min(len(fields), len(t.header)); i++ {
		t.survey.meet(displayed([]byte(t.header[i])), fields[i])
	}
	for i, field := range t.fieldOf {
		values[i] = nil
		if field >= 0 && field < len(fields) {
			values[i] = fields[field]
		}
	}
	if t.inner == nil {
		return
	}
	for i, path := range t.inner {
		values[i] = valueAt(values[i], path)
	}
}

// eventField returns the field of a row that holds its event, if one alone does.
func (t *table) eventField(fields [][]byte) []byte {
	if t.event == none || t.fieldOf[t.event] < 0 || t.fieldOf[t.event] >= len(fields) {
		return nil
	}
	return fields[t.fieldOf[t.event]]
}

func (t *table) addRow(fields [][]byte, line int, values [][]byte) error {
	t.pick(fields, values)
	if t.event != none && len(fields) == len(t.header) {
		if !t.complete(values) && !t.isAnotherHeader(fields) {
			t.leaveOut(line)
			return nil
		}
		if event := t.knownEvent(values[t.event]); event >= 0 {
			return t.addEvent(event, values, line)
		}
	}
	switch width := len(t.header); {
	case isBlank(fields) && len(fields) > 1 && t.event == none && t.survey == nil:
		return errorAt(line, "all cells are empty, and without events this could be a blank row or a position; remove it, or fill a cell")
	case isBlank(fields):
		return nil
	case t.isAnotherHeader(fields):
		t.note("is a header, not an event", line)
		return t.setHeader(fields, line)
	case t.options.columns == nil && (len(fields) < width || !isBlank(fields[width:])):
		advice := ""
		if t.survey != nil {
			advice = "; if the log has no header, name its columns with the option `columns`"
		}
		return errorAt(line, "this row has %s, but the header has %d%s", render.Count(len(fields), "field"), width, advice)
	}
	return t.add(values, line)
}

// isAnotherHeader recognises the header of a log that was appended, whose columns may differ.
func (t *table) isAnotherHeader(fields [][]byte) bool {
	if t.isEvent(t.eventField(fields)) {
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
		return len(cells) > 1 && t.isEvent(t.eventField(cells))
	})
}

func isBlank(fields [][]byte) bool {
	// Old Windows tools end a file with Ctrl-Z.
	return !slices.ContainsFunc(fields, func(field []byte) bool { return len(field) > 1 || len(field) == 1 && field[0] != 0x1A })
}
