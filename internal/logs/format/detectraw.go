package format

import (
	"bytes"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
)

// linesToJudge outnumber a banner, or a stack trace near the start of a file.
const linesToJudge = 200

// firstLines leaves out the blank ones, and the colours.
func firstLines(head []byte) (lines [][]byte) {
	for line := range bytes.FieldsFuncSeq(head, func(r rune) bool { return r == '\n' || r == '\r' }) {
		if plain := appendWithoutColours(nil, line); hasContent(trim(plain)) {
			lines = append(lines, plain)
		}
		if len(lines) == linesToJudge {
			break
		}
	}
	return lines
}

func countOf(lines [][]byte, has func([]byte) bool) (count int) {
	for _, line := range lines {
		if has(line) {
			count++
		}
	}
	return count
}

// detectRaw returns the format of lines that name none of their values, or nil if most of them have no header of any.
func detectRaw(lines [][]byte) *Format {
	lines = slices.DeleteFunc(slices.Clone(lines), func(line []byte) bool { return isIndented(line) || isStraceDetail(line) })
	style := styleOf(lines)
	timed := countOf(lines, func(line []byte) bool { return style.kind != timeless && style.read(&entry{text: line}) })
	isMost := func(has func([]byte) bool) bool {
		count := countOf(lines, has)
		return 2*count > timed && otherLinesPerRecord*count >= len(lines)-count
	}
	switch {
	case isMost(isAccess):
		return &accessFormat
	case isMost(isStrace):
		return &straceFormat
	case isMost(isSyslog):
		return &syslogFormat
	case timed > 0 && otherLinesPerRecord*timed >= len(lines)-timed:
		return &textFormat
	}
	return nil
}

// prefersRaw reports whether lines with a header are meant to be read as such, even if they also have pairs or delimiters.
func (r *Request) prefersRaw(lines [][]byte) bool {
	if r.Delimiter != 0 || r.Columns != nil || beginsWithTable(lines) {
		return false
	}
	namesItsEvent := func(line []byte) (isNamed bool) {
		eachPair(line, func(key, value []byte, _ bool) {
			isWanted := slices.ContainsFunc(r.eventKeys(), func(name string) bool { return columns.IsSpelling(name, key) })
			isNamed = isNamed || value != nil && isWanted
		})
		return isNamed
	}
	named := countOf(lines, namesItsEvent)
	if r.IsSurvey || r.HasTemplates {
		return 2*named <= len(lines)
	}
	return named == 0 && r.Wanted.Event != columns.None
}

// beginsWithTable reports whether the header of a table comes before any line that begins with a time.
func beginsWithTable(lines [][]byte) bool {
	for i, line := range lines[:min(len(lines), rowsAboveHeader)] {
		if timeStyles[0].read(&entry{text: line}) {
			return false
		}
		if headsATable(line, lines[i+1:]) {
			return true
		}
	}
	return false
}

func (r *Request) eventKeys() []string {
	if r.IsSurvey || r.Wanted.Event == columns.None {
		return []string{"event", "msg", MessageColumn}
	}
	return r.Wanted.Sources(r.Wanted.Event)
}

// givesEvents reports whether a raw format can tell the events with these options.
func (r *Request) givesEvents(f *Format) bool {
	if r.IsSurvey || r.HasTemplates || r.Wanted.Event == columns.None {
		return true
	}
	isOwn := func(name string) bool { return slices.Contains(f.Columns, name) || name == "event" && f.Event != "" }
	return slices.ContainsFunc(r.Wanted.Sources(r.Wanted.Event), isOwn)
}
