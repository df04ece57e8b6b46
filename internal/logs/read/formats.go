package read

import (
	"bytes"
	"regexp"
	"slices"
)

// format is a way in which logs are written.
type format struct {
	name, title string
	read        func(*scanner, *builder) error
	// The columns that hold its own event and clock, if it has such.
	event, clock string
	byLine       bool
}

var formats = []format{
	{name: "csv", title: "CSV", read: readTable, byLine: true},
	{name: "tsv", title: "TSV", read: readTable, byLine: true},
	{name: "jsonl", title: "JSON Lines", read: readJSONLines, byLine: true},
	{name: "json", title: "JSON", read: readJSON},
	{name: "xes", title: "XES", read: readXES, event: xesName, clock: "time:timestamp"},
	{name: "otlp", title: "OTLP JSON", read: readOTLP, event: "event", clock: otlpTime},
	{name: "logfmt", title: "logfmt", read: readLogfmt, byLine: true},
	{name: "w3c", title: "a W3C or Zeek log", read: readW3C, byLine: true},
}

var patterned = format{name: "text", title: "plain text", read: readByPattern, byLine: true}

func formatNamed(name string) (format, bool) {
	index := slices.IndexFunc(formats, func(f format) bool { return f.name == name })
	return formats[max(index, 0)], index >= 0
}

// chooseFormat goes by the options, and else by the first bytes.
func (w *wishes) chooseFormat(head []byte, options Options) (chosen format, err error) {
	if options.pattern != nil && (options.format != "" || options.columns != nil) {
		return chosen, errorAt(0, "the option `pattern` says all about the form of a log, so leave out `format` and `columns`")
	}
	if options.pattern != nil {
		return patterned, nil
	}
	name := options.format
	if name == "" {
		name = w.detect(head, options)
	}
	chosen, _ = formatNamed(name)
	switch {
	case options.columns != nil && name != "csv" && name != "tsv":
		err = errorAt(0, "the option `columns` is for CSV and TSV, and this is %s", chosen.title)
	case options.separator != nil && !chosen.byLine:
		err = errorAt(0, "the option `separator` is for logs with an event on each line, and this is %s", chosen.title)
	}
	return chosen, err
}

var (
	xmlStart   = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?log[\s>])`)
	otlpStart  = regexp.MustCompile(`^\{\s*"resource_?([Ll]ogs|[Ss]pans)"\s*:`)
	arrayStart = regexp.MustCompile(`^\[\s*(\[\s*)*(\{|\]\s*$|$)`)
	w3cStart   = regexp.MustCompile(`^(#[^\r\n]*[\r\n]+)*#(Fields:|fields\s|separator )`)
	hasRecords = regexp.MustCompile(`\[\s*\{`)
)

func (w *wishes) detect(head []byte, options Options) string {
	start := bytes.TrimSpace(head)
	switch {
	case xmlStart.Match(start):
		return "xes"
	case otlpStart.Match(start):
		return "otlp"
	case arrayStart.Match(start):
		return "json"
	case bytes.HasPrefix(start, []byte("{")):
		return w.detectJSON(start)
	case options.columns != nil:
		return "csv"
	case w3cStart.Match(start):
		return "w3c"
	}
	return w.detectByLines(head)
}

// detectJSON prefers JSON Lines, in which a damaged line costs only itself.
func (w *wishes) detectJSON(start []byte) string {
	first := jsonText{data: start}
	complete := first.skipValue(0)
	lines := linesOf(start)
	var objects [][]byte
	for _, line := range lines {
		if line[0] == '{' && isJSONObject(line) {
			objects = append(objects, line)
		}
	}
	isDamaged := !complete && !first.atEnd()
	switch {
	case isDamaged && (len(objects) > 0 || len(lines) == 1 && !hasRecords.Match(start)):
		return "jsonl"
	case len(objects) == 0 || &objects[0][0] != &start[0]:
		return unlessCommasEndLines(lines[0])
	case len(objects) == 1 && first.atEnd() && hasRecords.Match(start):
		return "json"
	case hasRecords.Match(start) && w.event != none && !slices.ContainsFunc(objects, w.hasEvent):
		return "json"
	}
	return "jsonl"
}

// unlessCommasEndLines recognises the lines of an array whose brackets were cut off.
func unlessCommasEndLines(firstLine []byte) string {
	if isJSONObject(bytes.TrimSuffix(bytes.TrimSpace(firstLine), []byte(","))) {
		return "jsonl"
	}
	return "json"
}

func (w *wishes) hasEvent(object []byte) bool {
	event := w.columns[w.event]
	return event.name == "" || valueAt(object, event.name) != nil
}

func linesOf(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}

// detectByLines looks past a banner, for a header or for a line that names its own values.
func (w *wishes) detectByLines(head []byte) string {
	isDelimiter := func(r rune) bool { return r == '"' || bytes.ContainsRune(delimiters, r) }
	pairs, others := 0, 0
	for _, line := range linesOf(head) {
		if isJSONObject(line) {
			return "jsonl"
		}
		if bytes.Equal(bytes.TrimSpace(line), []byte("[")) || bytes.HasPrefix(line, []byte(`[{"`)) {
			return "json"
		}
		if w.isLogfmt(line) {
			pairs++
			continue
		}
		others++
		if others > rowsAboveHeader {
			continue
		}
		named, missing := w.countNamed(bytes.FieldsFunc(line, isDelimiter))
		if named > 0 && missing == 0 {
			return "csv"
		}
	}
	if pairs > 0 && 4*pairs >= others {
		return "logfmt"
	}
	return "csv"
}
