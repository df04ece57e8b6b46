package format

import (
	"bytes"
	"slices"
	"unicode"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// Choose goes by the options, and else by the text that the buffer has, which it does not consume.
func Choose(in *input.Buffer, r *Request) (*Format, error) {
	if r.Pattern != nil && (r.Name != "" || r.Columns != nil) {
		return nil, fault.At(0, "the option `pattern` says all about the form of a log, so leave out `format` and `columns`")
	}
	if r.Pattern != nil {
		return &patternFormat, nil
	}
	chosen := Named(r.Name)
	if chosen == nil {
		var err error
		chosen, err = detectOrWait(in, r)
		if err != nil {
			return nil, err
		}
	}
	switch {
	case r.Columns != nil && !chosen.hasNoNames:
		return nil, fault.At(0, "the option `columns` is for CSV and TSV, and this is %s", chosen.Title)
	case r.Separator != nil && !chosen.byLine:
		return nil, fault.At(0, "the option `separator` is for logs with an event on each line, and this is %s", chosen.Title)
	}
	return chosen, nil
}

// detectOrWait falls back on CSV, whose reader says best what is wrong with a file.
func detectOrWait(in *input.Buffer, r *Request) (*Format, error) {
	for {
		if detected := detect(in.Preview().Data, r); detected != nil {
			return detected, nil
		}
		if r.hasInherited() {
			return &csvFormat, nil
		}
		grown, err := in.GrowPreview(rowsAboveHeader)
		if !grown || err != nil {
			return &csvFormat, err
		}
	}
}

// detect returns nil if nothing in the text speaks for a format.
func detect(head []byte, r *Request) *Format {
	start := bytes.TrimFunc(head, func(r rune) bool { return unicode.IsSpace(r) || r == recordSeparator })
	if len(start) == 0 {
		return nil
	}
	for _, f := range slices.Backward(All) {
		if f.begins != nil && f.begins(start, r) {
			return f
		}
	}
	if r.Columns != nil {
		return &csvFormat
	}
	return detectBelowBanner(head, r)
}

// otherLinesPerLogfmtLine leaves room for the stack traces between the lines of a logger.
const otherLinesPerLogfmtLine = 4

// detectBelowBanner looks past the first lines, for a header or for a line that names its own values.
func detectBelowBanner(head []byte, r *Request) *Format {
	logfmtLines, others, lines := 0, 0, linesOf(head)
	for i, line := range lines {
		switch {
		case isJSONObject(line):
			return &jsonLinesFormat
		case opensJSONArray(line):
			return &jsonFormat
		case isLogfmt(line, r.Wanted):
			logfmtLines++
		case others < rowsAboveHeader && isCompleteHeader(line, r.Wanted):
			return &csvFormat
		case i < rowsAboveHeader && logfmtLines == 0 && headsATable(line, lines[i+1:]):
			return &csvFormat
		default:
			others++
		}
	}
	if logfmtLines > 0 && otherLinesPerLogfmtLine*logfmtLines >= others {
		return &logfmtFormat
	}
	return nil
}

func linesOf(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}
