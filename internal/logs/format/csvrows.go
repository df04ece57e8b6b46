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
	in         *input.Buffer
	delimiter  byte
	endsField  [256]bool
	fields     [][]byte
	escaped    []int // the fields that have a doubled quote
	innerLines int   // the line ends inside the quotes of this row
	// isRunaway, if set, says of a field that has not ended yet that it never will.
	isRunaway func(field []byte) bool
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
	data, fields, at := c.in.Data, c.fields[:0], 0
	c.escaped, c.innerLines = c.escaped[:0], 0
	for {
		var field []byte
		if at < len(data) && data[at] != '"' && data[at] != ' ' {
			end := c.fieldEnd(data, at)
			field, at = data[at:end], end
			// This is trim, which the compiler does not inline. Most fields then need no call at all.
			if !isTrimmed(field) {
				field = bytes.TrimSpace(field)
			}
		} else {
			var err error
			field, at, err = c.cutMaybeQuoted(at, len(fields))
			if err != nil {
				return err
			}
		}
		fields = append(fields, field)
		if at == len(data) || data[at] != c.delimiter {
			break
		}
		at++
	}
	c.fields = fields
	if at == len(data) && !c.in.Ended() {
		return errShort
	}
	for _, i := range c.escaped {
		fields[i] = bytes.ReplaceAll(fields[i], []byte(`""`), []byte(`"`))
	}
	c.in.ConsumeRow(at, c.innerLines+1)
	return nil
}

// fieldEnd returns the offset of the next delimiter or line end, or the length of the data.
func (c *rowCutter) fieldEnd(data []byte, at int) int {
	for at < len(data) && !c.endsField[data[at]] {
		at++
	}
	return at
}

// cutMaybeQuoted cuts the field with that index, which may begin with spaces and a quote.
func (c *rowCutter) cutMaybeQuoted(at, index int) (field []byte, end int, err error) {
	data := c.in.Data
	for at < len(data) && data[at] == ' ' && c.delimiter != ' ' {
		at++
	}
	quoted := at < len(data) && data[at] == '"'
	if quoted && c.delimiter == '\t' {
		var decided bool
		quoted, decided = quotesTabbedField(data[at+1:], c.in.Ended())
		if !decided {
			return nil, 0, errShort
		}
	}
	if !quoted {
		end = c.fieldEnd(data, at)
		return trim(data[at:end]), end, nil
	}
	length := c.quotedLength(data[at+1:], index)
	switch {
	case length < 0 && (c.in.Ended() || c.isRunaway != nil && c.isRunaway(data[at+1:])):
		return nil, 0, fault.At(c.in.Line+c.innerLines, "a quote is opened here and never closed")
	case length < 0:
		return nil, 0, errShort
	}
	field = data[at+1 : at+1+length]
	at += length + len(`""`)
	c.innerLines += input.CountLineEnds(field)
	end = c.fieldEnd(data, at)
	switch {
	case end == len(data) && !c.in.Ended():
		return nil, 0, errShort
	case len(trim(data[at:end])) > 0:
		return nil, 0, fault.At(c.in.Line+c.innerLines, "field %d has text after its closing quote; a quote inside a field is written twice", index+1)
	}
	return field, end, nil
}

// quotedLength returns the offset of the closing quote, or -1. It notes a doubled quote under the index of its field.
func (c *rowCutter) quotedLength(data []byte, index int) int {
	for at := 0; ; at += 2 {
		next := bytes.IndexByte(data[at:], '"')
		if next < 0 {
			return -1
		}
		at += next
		if at+1 == len(data) || data[at+1] != '"' {
			return at
		}
		if !slices.Contains(c.escaped[max(0, len(c.escaped)-1):], index) {
			c.escaped = append(c.escaped, index)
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
