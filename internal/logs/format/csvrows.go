package format

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// rowCutter cuts text into rows without copying. Unlike encoding/csv it bounds a row's length,
// takes CR as a line end, and can try several delimiters on the same text.
type rowCutter struct {
	in        *input.Buffer
	delimiter byte
	endsField [256]bool
	fields    [][]byte
	escaped   []int // the fields that have a doubled quote
}

var errShort = errors.New("more input is needed")

func newRowCutter(in *input.Buffer, delimiter byte) *rowCutter {
	c := &rowCutter{in: in, delimiter: delimiter, endsField: [256]bool{'\n': true, '\r': true}}
	c.endsField[delimiter] = true
	return c
}

// next returns a row's fields and first line, or io.EOF. They are valid until the next call.
func (c *rowCutter) next() (fields [][]byte, line int, err error) {
	for {
		line := c.in.Line
		if len(c.in.Data) == 0 && c.in.Ended() {
			return nil, 0, io.EOF
		}
		err := c.cut()
		if err == nil {
			return c.fields, line, nil
		}
		if errors.Is(err, errShort) {
			err = c.in.Fill()
		}
		if err != nil {
			return nil, line, err
		}
	}
}

func (c *rowCutter) cut() error {
	data, at, innerLines := c.in.Data, 0, 0
	c.fields, c.escaped = c.fields[:0], c.escaped[:0]
	for {
		for at < len(data) && data[at] == ' ' && c.delimiter != ' ' {
			at++
		}
		var field []byte
		quoted := at < len(data) && data[at] == '"'
		if quoted && c.delimiter == '\t' {
			var decided bool
			quoted, decided = quotesTabbedField(data[at+1:], c.in.Ended())
			if !decided {
				return errShort
			}
		}
		if quoted {
			length := c.quotedLength(data[at+1:])
			if length < 0 && c.in.Ended() {
				return fault.At(c.in.Line+innerLines, "a quote is opened here and never closed")
			} else if length < 0 {
				return errShort
			}
			field = data[at+1 : at+1+length]
			at += length + len(`""`)
			innerLines += input.CountLineEnds(field)
		}
		start := at
		for at < len(data) && !c.endsField[data[at]] {
			at++
		}
		if at == len(data) && !c.in.Ended() {
			return errShort
		}
		if rest := trim(data[start:at]); !quoted {
			field = rest
		} else if len(rest) > 0 {
			return fault.At(c.in.Line+innerLines, "field %d has text after its closing quote; a quote inside a field is written twice", len(c.fields)+1)
		}
		c.fields = append(c.fields, field)
		if at == len(data) || data[at] != c.delimiter {
			break
		}
		at++
	}
	for _, i := range c.escaped {
		c.fields[i] = bytes.ReplaceAll(c.fields[i], []byte(`""`), []byte(`"`))
	}
	c.in.ConsumeRow(at, innerLines+1)
	return nil
}

// quotedLength returns the offset of the closing quote, or -1.
func (c *rowCutter) quotedLength(data []byte) int {
	for at := 0; ; at += 2 {
		next := bytes.IndexByte(data[at:], '"')
		if next < 0 {
			return -1
		}
		at += next
		if at+1 == len(data) || data[at+1] != '"' {
			return at
		}
		if !slices.Contains(c.escaped[max(0, len(c.escaped)-1):], len(c.fields)) {
			c.escaped = append(c.escaped, len(c.fields))
		}
	}
}

// quotesTabbedField tells the quotes that a spreadsheet puts around a field from those in plain TSV,
// where they are text. The former close at the end of a field, and take in no further row.
func quotesTabbedField(rest []byte, final bool) (quoted, decided bool) {
	var hasTab, hasLineEnd bool
	for at := 0; at < len(rest) && (!hasTab || !hasLineEnd); at++ {
		hasTab = hasTab || rest[at] == '\t'
		hasLineEnd = hasLineEnd || rest[at] == '\n' || rest[at] == '\r'
		if rest[at] != '"' {
			continue
		}
		if at+1 < len(rest) && rest[at+1] == '"' {
			at++
			continue
		}
		after := bytes.TrimLeft(rest[at+1:], " ")
		if len(after) == 0 {
			return true, final
		}
		return after[0] == '\t' || after[0] == '\n' || after[0] == '\r', true
	}
	return false, final || hasTab && hasLineEnd
}
