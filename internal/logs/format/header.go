package format

import (
	"bytes"
	"fmt"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// header makes records for the formats in which one line names the fields of the rows below it.
type header struct {
	*Request
	names   []string
	fieldOf []int          // by wanted column; -1 for none
	inner   map[int]string // by wanted column: the path to it in the JSON that its field holds
	record  Record
}

func newHeader(r *Request) header {
	return header{Request: r, record: newRecord(len(r.Wanted.All))}
}

// readNames takes the names from a line of the file.
func (h *header) readNames(fields [][]byte, line int) error {
	for len(fields) > 0 && len(fields[len(fields)-1]) == 0 {
		fields = fields[:len(fields)-1]
	}
	var names []string
	for _, field := range fields {
		names = append(names, string(bytes.TrimPrefix(field, byteOrderMark)))
	}
	return h.setNames(names, line)
}

// setNames finds the field of each wanted column.
func (h *header) setNames(names []string, line int) error {
	h.names, h.fieldOf, h.inner = names, nil, nil
	h.Wanted.OfferTime(names...)
	for index, c := range h.Wanted.All {
		fields := h.fieldsNaming(c)
		c.Found = len(fields) > 0
		switch {
		case len(fields) > 1 && index != h.Wanted.Time && !h.IsSurvey:
			message := fmt.Sprintf("columns %d and %d could both be %s", fields[0]+1, fields[1]+1, value.Quote(c.Name))
			return &fault.Error{Line: line, Message: message, NeedsOption: true}
		case c.Found:
			h.fieldOf = append(h.fieldOf, fields[0])
		default:
			h.fieldOf = append(h.fieldOf, h.fieldAround(index))
		}
	}
	if c := h.Wanted.FirstLacking(); c != nil {
		return noSuchColumn(c, names, line)
	}
	return nil
}

// fieldsNaming returns the fields with a column's exact name, or else those with a variant of it.
func (h *header) fieldsNaming(c *columns.Column) []int {
	var exact, similar []int
	for i, name := range h.names {
		switch {
		case !h.Wanted.Matches(c, []byte(name)):
		case name == c.Name:
			exact = append(exact, i)
		default:
			similar = append(similar, i)
		}
	}
	if exact == nil {
		return similar
	}
	return exact
}

// fieldAround returns the field whose JSON a column's path leads into, or -1.
func (h *header) fieldAround(index int) int {
	c := h.Wanted.All[index]
	field := slices.IndexFunc(h.names, func(name string) bool { return c.PathInside(name) != "" })
	if field < 0 {
		return field
	}
	if h.inner == nil {
		h.inner = map[int]string{}
	}
	h.inner[index] = c.PathInside(h.names[field])
	c.Found = true
	return field
}

func noSuchColumn(c *columns.Column, names []string, line int) error {
	message := fmt.Sprintf("there is no column %s; the columns are %s. %s", value.Quote(c.Name), value.QuoteAll(names), c.Remedy(names))
	return &fault.Error{Line: line, Message: message, Map: c.LikelyMap(names), NeedsOption: true}
}

// recordOf picks the wanted values from a row.
func (h *header) recordOf(fields [][]byte, line int, trace *Trace) *Record {
	record := &h.record
	record.Line, record.Trace = line, trace
	for i, field := range h.fieldOf {
		var text []byte
		if field >= 0 && field < len(fields) {
			text = fields[field]
		}
		record.Values[i] = text
	}
	if h.inner != nil {
		for i, path := range h.inner {
			record.Values[i], record.IsLiteral[i] = h.inside(i, path)
		}
	}
	if h.IsSurvey {
		record.Fields = record.Fields[:0]
		for i := range min(len(fields), len(h.names)) {
			record.addField(value.Displayed([]byte(h.names[i])), fields[i])
		}
	}
	return record
}

// inside follows a column's path into the JSON of its field.
func (h *header) inside(column int, path string) (text []byte, isLiteral bool) {
	field := h.record.Values[column]
	text, isLiteral = valueAt(field, path)
	if text != nil || !h.Wanted.All[column].IsSet || len(field) == 0 {
		return text, isLiteral
	}
	if j := (jsonText{data: field}); j.skipValue(0) {
		return listAt(field, path), false
	}
	h.Remarks.Doubt(fault.OddValue, h.record.Line, "the cell that %s leads into is not JSON, so the set is empty there. Export the column as JSON",
		value.Quote(h.Wanted.All[column].Name))
	return nil, false
}

// eventField returns the field of a row that holds its event, if one alone does.
func (h *header) eventField(fields [][]byte) []byte {
	if h.Wanted.Event == columns.None {
		return nil
	}
	field := h.fieldOf[h.Wanted.Event]
	if field < 0 || field >= len(fields) {
		return nil
	}
	return fields[field]
}
