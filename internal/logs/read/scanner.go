package read

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
)

// scanner cuts text into lines and rows without copying. Unlike encoding/csv it bounds a row's length,
// takes CR as a line end, and can be asked to try several delimiters on the same text.
type scanner struct {
	ctx    context.Context
	input  io.Reader // nil once it is used up
	buffer []byte
	data   []byte // the unread part of buffer
	line   int    // where data begins

	delimiter    byte
	special      [256]bool
	fields       [][]byte
	escaped      []int
	keepsMargins bool // in eachLine, where a tab at either end is an empty field
}

// chunk is how much is read at once. Tests make it small.
var chunk = 256 << 10

var errShort = errors.New("more input is needed")

func newScanner(ctx context.Context, input io.Reader) *scanner {
	return &scanner{ctx: ctx, input: input, line: 1}
}

func (s *scanner) setDelimiter(delimiter byte) {
	s.delimiter, s.special = delimiter, [256]bool{'\n': true, '\r': true}
	s.special[delimiter] = true
}

// head returns the first bytes, without consuming them.
func (s *scanner) head() ([]byte, error) {
	err := s.fill()
	return s.data, err
}

func (s *scanner) tooLong() error {
	return &Error{Line: s.line, Limit: true,
		Message: fmt.Sprintf("a row may have %d MiB and a log %d lines, which is the limit; is a quote left open?", MaxRow>>20, maxLines)}
}

func (s *scanner) fill() error {
	if len(s.data) > MaxRow || s.line > maxLines {
		return s.tooLong()
	}
	kept := len(s.data)
	if size := min(max(chunk, 2*kept), MaxRow+chunk); size > len(s.buffer) {
		s.buffer = make([]byte, size)
	}
	copy(s.buffer, s.data)
	for kept < len(s.buffer) && s.input != nil {
		if err := s.ctx.Err(); err != nil {
			return err
		}
		n, err := s.input.Read(s.buffer[kept:])
		if kept += n; errors.Is(err, io.EOF) {
			s.input = nil
		} else if err != nil {
			line := s.line + countLineEnds(s.buffer[:kept])
			return &Error{Line: line, Limit: errors.Is(err, errExpands), Message: "it cannot be read beyond this line: " + err.Error()}
		}
	}
	s.data = s.buffer[:kept]
	return nil
}

// nextLine returns a line and its number, or io.EOF. It is valid until the next call.
func (s *scanner) nextLine() ([]byte, int, error) {
	for {
		end := lineEnd(s.data)
		if end+1 < len(s.data) || s.input == nil {
			if len(s.data) == 0 {
				return nil, 0, io.EOF
			}
			line := s.data[:end]
			s.consume(end, 0)
			return line, s.line - 1, nil
		}
		if err := s.fill(); err != nil {
			return nil, 0, err
		}
	}
}

// lineEnd looks only a short way for each kind of line end, as a file may have none of one.
func lineEnd(data []byte) int {
	const stretch = 512
	for start := 0; start < len(data); start += stretch {
		part := data[start:min(start+stretch, len(data))]
		feed := bytes.IndexByte(part, '\n')
		if feed >= 0 {
			part = part[:feed]
		}
		if carriage := bytes.IndexByte(part, '\r'); carriage >= 0 {
			return start + carriage
		}
		if feed >= 0 {
			return start + feed
		}
	}
	return len(data)
}

// skipLine consumes the next line if it is just this text.
func (s *scanner) skipLine(text string) (bool, error) {
	for lineEnd(s.data)+1 >= len(s.data) && s.input != nil {
		if err := s.fill(); err != nil {
			return false, err
		}
	}
	end := lineEnd(s.data)
	// A spreadsheet pads the line to the width of the others.
	if len(s.data) == 0 || string(bytes.TrimSpace(s.data[:end])) != text && string(bytes.Trim(s.data[:end], ` "`+string(s.delimiter))) != text {
		return false, nil
	}
	s.consume(end, 0)
	return true, nil
}

func (s *scanner) consume(end, innerLines int) {
	if end+1 < len(s.data) && s.data[end] == '\r' && s.data[end+1] == '\n' {
		end++
	}
	s.data, s.line = s.data[min(end+1, len(s.data)):], s.line+innerLines+1
}

// nextRow returns a row's fields and first line, or io.EOF. They are valid until the next call.
func (s *scanner) nextRow() ([][]byte, int, error) {
	for {
		line := s.line
		if len(s.data) == 0 && s.input == nil {
			return nil, 0, io.EOF
		}
		err := s.cutRow()
		if err == nil {
			return s.fields, line, nil
		}
		if errors.Is(err, errShort) {
			err = s.fill()
		}
		if err != nil {
			return nil, line, err
		}
	}
}

func (s *scanner) cutRow() error {
	data, at, innerLines := s.data, 0, 0
	s.fields, s.escaped = s.fields[:0], s.escaped[:0]
	for {
		for at < len(data) && data[at] == ' ' && s.delimiter != ' ' {
			at++
		}
		var field []byte
		quoted := at < len(data) && data[at] == '"'
		if quoted && s.delimiter == '\t' {
			var decided bool
			quoted, decided = quotesTabbedField(data[at+1:], s.input == nil)
			if !decided {
				return errShort
			}
		}
		if quoted {
			length := s.quotedLength(data[at+1:])
			if length < 0 && s.input == nil {
				return errorAt(s.line+innerLines, "a quote is opened here and never closed")
			} else if length < 0 {
				return errShort
			}
			field, at = data[at+1:at+1+length], at+length+2
			innerLines += countLineEnds(field)
		}
		start := at
		for at < len(data) && !s.special[data[at]] {
			at++
		}
		if at+1 >= len(data) && s.input != nil {
			return errShort
		}
		if rest := trim(data[start:at]); !quoted {
			field = rest
		} else if len(rest) > 0 {
			return errorAt(
				s.line+innerLines,
				"field %d has text after its closing quote; a quote inside a field is written twice",
				len(s.fields)+1,
			)
		}
		if s.fields = append(s.fields, field); at == len(data) || data[at] != s.delimiter {
			break
		}
		at++
	}
	for _, i := range s.escaped {
		s.fields[i] = bytes.ReplaceAll(s.fields[i], []byte(`""`), []byte(`"`))
	}
	s.consume(at, innerLines)
	return nil
}

// quotedLength returns the offset of the closing quote, or -1.
func (s *scanner) quotedLength(data []byte) int {
	for at := 0; ; at += 2 {
		next := bytes.IndexByte(data[at:], '"')
		if next < 0 {
			return -1
		}
		if at += next; at+1 == len(data) || data[at+1] != '"' {
			return at
		}
		if !slices.Contains(s.escaped[max(0, len(s.escaped)-1):], len(s.fields)) {
			s.escaped = append(s.escaped, len(s.fields))
		}
	}
}

func countLineEnds(text []byte) int {
	return bytes.Count(text, []byte("\n")) + bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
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

func trim(field []byte) []byte {
	if n := len(field); n == 0 || field[0]-'!' < 0x5F && field[n-1]-'!' < 0x5F {
		return field
	}
	return bytes.TrimSpace(field)
}
