package format

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/value"
	"github.com/fltl-lang/fltl/internal/logs/value/dates"
	"github.com/fltl-lang/fltl/internal/prose"
)

var w3cFormat = Format{
	Name: "w3c", Title: "a W3C or Zeek log", Open: openW3C, UTCColumns: []string{"date", "time"}, byLine: true, begins: beginsW3C,
}

var w3cStart = regexp.MustCompile(`^(#[^\r\n]*[\r\n]+)*#((?i: ?Fields:)|fields\s|separator )`)

func beginsW3C(start []byte, r *Request) bool { return r.Columns == nil && w3cStart.Match(start) }

// w3cReader reads the W3C extended format of IIS and CloudFront, and Zeek's. Lines that begin with #
// are directives, and may name other columns at any time.
type w3cReader struct {
	header
	lines         lines
	zeekSeparator []byte
	unset, empty  string
	setSeparator  []byte
	isContainer   []bool // by field, in Zeek's log: it is a set or a vector
	raw           [][]byte
	fields        [][]byte
	commas        *rowCutter // if the #Fields line has commas between its names
}

func openW3C(in *input.Buffer, request *Request) (Reader, error) {
	r := &w3cReader{header: newHeader(request), lines: newLines(in, request), unset: "-", empty: "-", setSeparator: []byte(",")}
	for column := range r.record.IsLiteral {
		r.record.IsLiteral[column] = true
	}
	return r, nil
}

func (r *w3cReader) Read() (*Record, error) {
	for {
		text, line, err := r.lines.next()
		if err != nil {
			return nil, err
		}
		if text[0] != '#' {
			return r.readRow(text, line)
		}
		if err := r.directive(text[1:], line); err != nil {
			return nil, err
		}
	}
}

func (r *w3cReader) readRow(text []byte, line int) (*Record, error) {
	if r.names == nil {
		return nil, fault.At(line, "this row comes before any #Fields line, which names the columns")
	}
	if err := r.cut(text, line); err != nil {
		return nil, err
	}
	if len(r.fields) != len(r.names) {
		return nil, fault.At(line, "this row has %s, but the #Fields line has %d", prose.Count(len(r.fields), "field"), len(r.names))
	}
	r.raw = append(r.raw[:0], r.fields...)
	for i, field := range r.fields {
		if string(field) == r.unset || string(field) == r.empty {
			r.fields[i] = nil
		} else if r.zeekSeparator != nil {
			r.fields[i] = withoutHexEscapes(field)
		}
	}
	record := r.recordOf(r.fields, line, r.lines.trace)
	if r.zeekSeparator != nil {
		r.listContainers(record)
	}
	return record, nil
}

// listContainers cuts Zeek's sets and vectors before their escapes are read, which hide a separator inside a member.
func (r *w3cReader) listContainers(record *Record) {
	for column, field := range r.fieldOf {
		if field < 0 || !r.Wanted.All[column].IsSet || r.inner[column] != "" || string(r.raw[field]) == r.unset {
			continue
		}
		members := [][]byte{r.raw[field]}
		if field >= len(r.isContainer) || r.isContainer[field] {
			members = bytes.Split(r.raw[field], r.setSeparator)
		} else if string(r.raw[field]) != r.empty {
			continue
		}
		record.Values[column] = []byte("[]")
		for _, member := range members {
			if string(member) != r.unset && string(member) != r.empty {
				record.Values[column] = value.AppendMember(record.Values[column], withoutHexEscapes(member))
			}
		}
	}
	for i := range min(len(record.Fields), len(r.isContainer)) {
		record.Fields[i].IsSet = r.isContainer[i] && record.Fields[i].Value != ""
	}
}

func (r *w3cReader) directive(text []byte, line int) error {
	if separator, found := bytes.CutPrefix(text, []byte("separator ")); found && len(separator) > 0 {
		r.zeekSeparator, r.empty = bytes.Clone(withoutHexEscapes(separator)), "(empty)"
		return nil
	}
	words := bytes.Fields(text)
	if r.zeekSeparator != nil {
		words = bytes.Split(text, r.zeekSeparator)
	} else if name, rest, found := bytes.Cut(text, []byte(":")); found && len(bytes.Fields(name)) == 1 {
		return r.w3cDirective(strings.ToLower(string(trim(name))), trim(rest), line)
	}
	if len(words) < 2 {
		return nil
	}
	switch strings.ToLower(string(words[0])) {
	case "fields":
		r.Remarks.IsLog, r.isContainer = true, nil
		return r.readNames(words[1:], line)
	case "types":
		r.isContainer = nil
		for _, name := range words[1:] {
			r.isContainer = append(r.isContainer, bytes.Contains(name, []byte("[")))
		}
	case "set_separator":
		r.setSeparator = bytes.Clone(withoutHexEscapes(words[1]))
	case "unset_field":
		r.unset = string(words[1])
	case "empty_field":
		r.empty = string(words[1])
	}
	return nil
}

func (r *w3cReader) w3cDirective(name string, text []byte, line int) error {
	switch name {
	case "date", "start-date":
		date, isDate := dates.Parse(text)
		// A remark may follow the date and the time.
		if words := bytes.Fields(text); !isDate && len(words) > 2 {
			date, isDate = dates.Parse(bytes.Join(words[:2], []byte(" ")))
		}
		date.Offset = 0
		if seconds, exists := date.Seconds(); isDate && exists && date.Form == dates.Full {
			r.record.Heading = &seconds
		}
	case "fields":
		r.Remarks.IsLog, r.commas = true, nil
		names := bytes.Fields(text)
		if commas := bytes.Count(text, []byte(",")); commas > 0 && commas+1 >= len(names) {
			r.commas = newRowCutter(&input.Buffer{}, ',')
			if err := r.cut(text, line); err != nil {
				return err
			}
			names = r.fields
		}
		if len(names) > 0 {
			return r.readNames(names, line)
		}
	}
	return nil
}

func (r *w3cReader) cut(text []byte, line int) (err error) {
	if r.commas == nil {
		r.cutAtSpaces(text)
		return nil
	}
	r.commas.in.Data, r.commas.in.Line = text, line
	r.fields, _, err = r.commas.next()
	return err
}

func (r *w3cReader) cutAtSpaces(text []byte) {
	separator := r.zeekSeparator
	if separator == nil && bytes.Count(text, []byte("\t")) == len(r.names)-1 && len(r.names) > 1 {
		separator = []byte("\t")
	}
	r.fields = r.fields[:0]
	if separator != nil {
		r.fields = slices.AppendSeq(r.fields, bytes.SplitSeq(text, separator))
		return
	}
	for text = bytes.TrimLeft(text, " \t"); len(text) > 0; text = bytes.TrimLeft(text, " \t") {
		end := bytes.IndexAny(text, " \t")
		if end < 0 {
			end = len(text)
		}
		field := text[:end]
		if text[0] == '"' {
			if quoted := w3cString.Find(text); quoted != nil {
				field, end = bytes.ReplaceAll(quoted[1:len(quoted)-1], []byte(`""`), []byte(`"`)), len(quoted)
			}
		}
		r.fields, text = append(r.fields, field), text[end:]
	}
}

var (
	w3cString = regexp.MustCompile(`^"([^"]|"")*"`)
	hexEscape = regexp.MustCompile(`\\(\\|x[0-9a-fA-F]{2})`)
)

func withoutHexEscapes(field []byte) []byte {
	if bytes.IndexByte(field, '\\') < 0 {
		return field
	}
	return hexEscape.ReplaceAllFunc(field, func(escape []byte) []byte {
		value, err := strconv.ParseUint(string(escape[2:]), 16, 8)
		if err != nil {
			return escape[:1]
		}
		return []byte{byte(value)}
	})
}
