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
	if r.Pattern != nil && (r.Name != "" && r.Name != textFormat.Name || r.Columns != nil) {
		return nil, fault.At(0, "the option `pattern` says all about the form of a line, so leave out `columns`, and any `format` but \"text\"")
	}
	if r.Pattern != nil && r.Name == "" {
		return &patternFormat, nil
	}
	r.wrapping = wrappingOf(in.Preview().Data, r)
	chosen := Named(r.Name)
	if chosen == nil {
		var err error
		chosen, err = detectOrWait(in, r)
		if err != nil {
			return nil, err
		}
	}
	if !chosen.unwraps {
		r.wrapping = unwrapped
	}
	switch {
	case r.Columns != nil && !chosen.hasNoNames:
		return nil, fault.At(0, "the option `columns` is for CSV and TSV, and this is %s", chosen.Title)
	case r.Separator != nil && !chosen.byLine:
		return nil, fault.At(0, "the option `separator` is for logs with an event on each line, and this is %s", chosen.Title)
	}
	return chosen, nil
}

func detectOrWait(in *input.Buffer, r *Request) (*Format, error) {
	for {
		head := r.wrapping.preview(in)
		detected, raw := detectAny(head, r)
		if detected != nil {
			return detected, nil
		}
		if r.hasInherited() {
			return &csvFormat, nil
		}
		grown, err := in.GrowPreview(rowsAboveHeader)
		if !grown || err != nil {
			return fallback(head, raw, r), err
		}
	}
}

// detectAny returns nil if the text does not settle the format, and then perhaps a raw one that does not suit the options.
func detectAny(head []byte, r *Request) (detected, raw *Format) {
	detected, lines := detect(head, r), firstLines(head)
	isMostlyJSON := len(lines) > 0 && 2*countOf(lines, isJSONObject) >= len(lines)
	// A container's log is read line by line.
	if detected != nil && r.wrapping != unwrapped && !detected.unwraps {
		detected = nil
		if isMostlyJSON {
			detected = &jsonLinesFormat
		}
	}
	// A line of syslog may begin like XML.
	isDocument := detected != nil && !detected.byLine && !bytes.HasPrefix(head, []byte("<"))
	if isDocument || isMostlyJSON && detected != nil || detected == &w3cFormat || !r.prefersRaw(lines) {
		return detected, nil
	}
	raw = detectRaw(lines)
	// Without templates, a log that names its values is read by those. Only a request or a call may look like pairs by chance.
	isMistaken := detected == &logfmtFormat && raw != nil && raw.Event != ""
	mayBeRaw := detected == nil || isMistaken || r.IsSurvey || r.HasTemplates
	switch {
	case mayBeRaw && raw != nil && r.givesEvents(raw) && !r.hasInherited():
		return raw, nil
	case detected == nil && slices.ContainsFunc(lines, r.Wanted.IsMessage):
		return &textFormat, nil
	}
	return detected, raw
}

// fallback returns the format whose reader says best what is wrong with a file, or may even read it.
func fallback(head []byte, raw *Format, r *Request) *Format {
	lines := firstLines(head)
	isTable := r.Delimiter != 0 || beginsWithTable(lines)
	switch {
	case raw != nil:
		return raw
	case r.wrapping != unwrapped || r.HasTemplates && !isTable && len(lines) > 0:
		return &textFormat
	}
	return &csvFormat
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

// otherLinesPerRecord leaves room for the stack traces between the lines of a logger.
const otherLinesPerRecord = 4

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
	if logfmtLines > 0 && otherLinesPerRecord*logfmtLines >= others {
		return &logfmtFormat
	}
	return nil
}

func linesOf(text []byte) [][]byte {
	return bytes.FieldsFunc(text, func(r rune) bool { return r == '\n' || r == '\r' })
}
