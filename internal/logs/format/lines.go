package format

import (
	"bytes"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/input"
)

// byteOrderMark may come again in the middle, where files were joined.
var byteOrderMark = []byte("\uFEFF")

// lines is the text of a format with a record on each line. It applies the option `separator`.
type lines struct {
	*input.Buffer
	separator *string
	trace     *Trace // the present one, if there is a separator
	delimiter byte   // with which a spreadsheet pads a separator to the width of the other rows
	isThinned bool
	nextGap   int        // the line on which it begins
	unwrapper *unwrapper // if it is a container's log
}

func newLines(in *input.Buffer, r *Request) lines {
	l := lines{Buffer: in, separator: r.Separator, isThinned: r.IsThinned, nextGap: unthinnedLines}
	if l.separator != nil {
		l.trace = &Trace{}
	}
	if r.wrapping != unwrapped {
		l.unwrapper = newUnwrapper(r.wrapping, in, r.Remarks)
	}
	return l
}

// envelope returns that of the last line, or nil if the log is no container's.
func (l *lines) envelope() *envelope {
	if l.unwrapper == nil {
		return nil
	}
	return &l.unwrapper.envelope
}

// skipSeparators consumes the lines that end one trace and start the next. It may return io.EOF.
func (l *lines) skipSeparators() error {
	for l.separator != nil {
		text, err := l.PeekLine()
		if err != nil {
			return err
		}
		unpadded := bytes.Trim(text, ` "`+string(l.delimiter))
		if string(bytes.TrimSpace(text)) != *l.separator && string(unpadded) != *l.separator {
			return nil
		}
		l.ConsumeRow(len(text), 1)
		l.trace = &Trace{Number: l.trace.Number + 1}
	}
	return nil
}

// next returns the next line that is neither blank nor a separator, with its margins, or io.EOF.
func (l *lines) next() (text []byte, line int, err error) {
	for {
		if l.isThinned && l.Line > l.nextGap {
			l.skipGap()
		}
		if err := l.skipSeparators(); err != nil {
			return nil, 0, err
		}
		if l.unwrapper == nil {
			text, line, err = l.ReadLine()
		} else {
			text, line, err = l.unwrapper.next()
		}
		text = bytes.TrimPrefix(text, byteOrderMark)
		if err != nil || hasContent(trim(text)) {
			return text, line, err
		}
	}
}

// unthinnedLines are all read at the start of a log that is thinned.
const unthinnedLines = 20_000

// skipGap leaves ever longer gaps, so that a log of any length has some hundred stretches read. An error shows at the next line.
func (l *lines) skipGap() {
	const linesPerStretch, linesPerSkipped = 250, 40
	for range l.Line / linesPerSkipped {
		if l.SkipLine() != nil {
			break
		}
	}
	l.nextGap = l.Line + linesPerStretch
}

func hasContent(field []byte) bool {
	const controlZ = 0x1A // old Windows tools end a file with it
	return len(field) > 1 || len(field) == 1 && field[0] != controlZ && field[0] != recordSeparator
}

func isBlank(fields [][]byte) bool { return !slices.ContainsFunc(fields, hasContent) }

// trim is bytes.TrimSpace, with a short cut for the usual field that has nothing to trim.
func trim(field []byte) []byte {
	if isTrimmed(field) {
		return field
	}
	return bytes.TrimSpace(field)
}

// isTrimmed is true only if there is nothing to trim.
func isTrimmed(field []byte) bool {
	const visibleASCII = 0x80 - '!'
	n := len(field)
	return n == 0 || field[0]-'!' < visibleASCII && field[n-1]-'!' < visibleASCII
}
