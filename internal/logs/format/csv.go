package format

import (
	"bytes"
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/prose"
)

var (
	csvFormat = Format{Name: "csv", Title: "CSV", Extensions: []string{"csv"}, Open: openCSV, byLine: true, hasNoNames: true}
	tsvFormat = Format{Name: "tsv", Title: "TSV", Extensions: []string{"tsv"}, Open: openTSV, byLine: true, hasNoNames: true}
)

// delimiters are tried if nothing names one.
var delimiters = []byte{',', '\t', ';', '|'}

// csvReader reads delimited rows under a header, which may come again where logs were joined.
type csvReader struct {
	header
	lines   lines
	rows    *rowCutter
	outline outline // of the header's names
	hiding  int     // the line of the last row, if it seems to have swallowed others
}

func openCSV(in *input.Buffer, request *Request) (Reader, error) {
	return openDelimited(in, request, request.Delimiter)
}

func openTSV(in *input.Buffer, request *Request) (Reader, error) {
	return openDelimited(in, request, cmp.Or(request.Delimiter, '\t'))
}

func openDelimited(in *input.Buffer, request *Request, delimiter byte) (Reader, error) {
	candidates := delimiters
	// Excel names the delimiter in a first line of its own.
	if hint, ok := bytes.CutPrefix(bytes.TrimPrefix(in.Data, []byte(`"`)), []byte("sep=")); ok && len(hint) > 1 {
		candidates = []byte{hint[0]}
		if _, _, err := in.ReadLine(); err != nil {
			return nil, err
		}
	}
	if delimiter != 0 {
		candidates = []byte{delimiter}
	}
	r := &csvReader{header: newHeader(request), lines: newLines(in, request)}
	if err := r.start(candidates); err != nil {
		return nil, err
	}
	r.noteHeader()
	return r, nil
}

func (r *csvReader) noteHeader() {
	r.outline = outlineOf(r.names)
	if r.Inherited != nil {
		*r.Inherited = TableHeader{r.names, r.rows.delimiter}
	}
}

func (r *csvReader) setDelimiter(delimiter byte) {
	r.rows = newRowCutter(r.lines.Buffer, delimiter)
	r.lines.delimiter = delimiter
	if r.lines.IsLive() {
		r.rows.isRunaway = r.hidesManyRows
	}
}

func (r *csvReader) Read() (*Record, error) {
	for {
		// This waits until the row has been used, as a fault of its own says more.
		if r.hiding > 0 {
			r.Remarks.Skip(r.hiding, "has a quoted field that takes in what looks like further rows")
			r.hiding = 0
		}
		if err := r.lines.skipSeparators(); err != nil {
			return nil, err
		}
		fields, line, err := r.rows.next()
		if err != nil {
			return nil, err
		}
		record, err := r.readRow(fields, line)
		if err != nil {
			return nil, err
		}
		if r.lines.Line > line+1 && slices.ContainsFunc(fields, r.hidesRow) {
			r.hiding = line
		}
		if record != nil {
			return record, nil
		}
	}
}

// readRow returns nil for a row that is blank, or a header.
func (r *csvReader) readRow(fields [][]byte, line int) (*Record, error) {
	width, blank := len(r.names), isBlank(fields)
	switch {
	case blank && len(fields) > 1 && r.Wanted.Event == columns.None && !r.IsSurvey:
		return nil, fault.At(line, "all cells are empty, and without events this could be a blank row or a position; remove it, or fill a cell")
	case blank:
		return nil, nil
	case r.isAnotherHeader(fields):
		r.Remarks.NoteLine(line, "is a header, not an event")
		err := r.readNames(fields, line)
		r.noteHeader()
		return nil, err
	case r.Columns == nil && (len(fields) < width || !isBlank(fields[width:])):
		advice := ""
		if r.IsSurvey {
			advice = "; if the log has no header, name its columns with the option `columns`"
		}
		return nil, fault.At(line, "this row has %s, but the header has %d%s", prose.Count(len(fields), "field"), width, advice)
	}
	return r.recordOf(fields, line, r.lines.trace), nil
}

// isAnotherHeader recognises the header of a log that was appended. Its columns may differ, but most of them recur.
func (r *csvReader) isAnotherHeader(fields [][]byte) bool {
	if !r.outline.mayHaveAny(fields) || r.Wanted.IsEvent(r.Wanted.EventIn(r.recordOf(fields, 0, nil).Values)) {
		return false
	}
	shared := 0
	for _, name := range r.names {
		isName := func(field []byte) bool {
			field = bytes.TrimPrefix(field, byteOrderMark)
			return len(field) == len(name) && len(name) > 0 && strings.EqualFold(string(field), name)
		}
		if slices.ContainsFunc(fields, isName) {
			shared++
		}
	}
	const fewestShared = 2 // one can be chance
	isMost := 2*shared > min(len(fields), len(r.names))
	return shared >= min(fewestShared, len(r.names)) && isMost && !slices.ContainsFunc(fields, r.Wanted.IsEvent)
}

// outline has, for each last byte of some names, a bit for their lengths. It rules out nearly every row as a header
// at once. Without it, a log of twelve columns whose events are mostly undeclared takes three times as long.
type outline [256]uint64

func outlineOf(names []string) (o outline) {
	for _, name := range names {
		if name != "" {
			o[anyCase(name[len(name)-1])] |= lengthBit(len(name))
		}
	}
	return o
}

// mayHaveAny is false only if no field is one of the names.
func (o *outline) mayHaveAny(fields [][]byte) bool {
	for _, field := range fields {
		if len(field) == 0 {
			continue
		}
		last := field[len(field)-1]
		isASCII := field[0]|last < utf8.RuneSelf
		if !isASCII || o[anyCase(last)]&lengthBit(len(field)) != 0 {
			return true
		}
	}
	return false
}

// anyCase is the same for both cases of a letter.
func anyCase(c byte) byte { return c | ('a' - 'A') }

func lengthBit(length int) uint64 { return 1 << (uint(length) % 64) }

// hidesRow reports whether a later line of a field has an event where a row would.
func (r *csvReader) hidesRow(field []byte) bool { return r.hiddenRows(field) > 0 }

// hidesManyRows keeps a stray quote from holding up a live log, whose end would show the fault too late.
func (r *csvReader) hidesManyRows(field []byte) bool {
	const many, sample = 10, 64 << 10
	return r.hiddenRows(field[:min(len(field), sample)]) >= many
}

func (r *csvReader) hiddenRows(field []byte) (count int) {
	if r.Wanted.Event == columns.None || r.fieldOf == nil {
		return 0
	}
	for _, line := range bytes.Split(field, []byte("\n"))[1:] {
		if cells := bytes.Split(line, []byte{r.rows.delimiter}); len(cells) > 1 && r.Wanted.IsEvent(r.eventField(cells)) {
			count++
		}
	}
	return count
}
