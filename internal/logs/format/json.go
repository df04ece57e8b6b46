package format

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

var jsonFormat = Format{
	Name: "json", Title: "JSON", Extensions: []string{"json"}, Open: openJSON,
	HasKeys: true, SharesLines: true, begins: beginsJSON,
}

// jsonReader finds the events in JSON of any layout: objects one after another, in an array, or in
// arrays inside a wrapper. An object is an event if it has the event's key.
type jsonReader struct {
	*recordBuilder
	stream  jsonStream
	emit    func(*Record) error
	records int
}

// deepestWrapper bounds the search for events, which walks a value anew at each level.
const deepestWrapper = 12

// siblings are the values of one list.
type siblings struct {
	depth     int
	inArray   bool
	hasEvents bool
	others    fault.Skipped // left out, which matters only if the list has events
}

func openJSON(in *input.Buffer, request *Request) (Reader, error) {
	return pull(in, func(emit func(*Record) error) error {
		r := &jsonReader{recordBuilder: newRecordBuilder(request), stream: jsonStream{in}, emit: emit}
		top := &siblings{}
		err := r.stream.documents(func() error { return r.value(top) })
		r.Remarks.Skipped.Add(top.others)
		return r.stop(cmp.Or(err, io.EOF))
	}), nil
}

func (r *jsonReader) value(among *siblings) error {
	kind, err := r.stream.peek()
	line, before, skippedBefore := r.stream.Line, r.records, r.Remarks.Skipped.Count
	switch {
	case err != nil:
		return err
	case kind == '{':
		err = r.recordOrWrapper(among)
	case kind == '[' && among.depth < deepestWrapper:
		inner := &siblings{depth: among.depth + 1, inArray: true}
		err = r.stream.elements(func() error { return r.value(inner) })
		if r.records > before || among.depth == 0 {
			r.Remarks.Skipped.Add(inner.others)
		}
		return err
	default:
		err = r.stream.skipValue()
	}
	if r.records == before && r.Remarks.Skipped.Count == skippedBefore {
		among.others.Add(fault.Skipped{Count: 1, Line: line, Reason: "has no event"})
	}
	return err
}

func (r *jsonReader) recordOrWrapper(among *siblings) error {
	line := r.stream.Line
	text, err := r.stream.whole(func(j *jsonText) bool {
		r.begin(line)
		return r.object(j, r.path, 0)
	})
	if err != nil {
		return err
	}
	r.firstLine = cmp.Or(r.firstLine, line)
	mayBeEvent := text != nil && (among.inArray || among.depth == 0)
	if mayBeEvent && r.isEvent() && (among.depth > 0 || among.hasEvents || !r.isLoneWrapper(text)) {
		r.records++
		among.hasEvents = true
		r.stream.advance(len(text))
		return r.endInto(r.emit)
	}
	if among.hasEvents || among.depth >= deepestWrapper {
		return r.stream.skipValue()
	}
	before := r.records
	err = r.stream.members(func(string) error { return r.value(&siblings{depth: among.depth + 1}) })
	if err == nil && text == nil && r.records == before {
		return fault.LimitAt(line, "this object has more than %d MiB, which is the limit for an event, "+
			"and no list in it has the event's key; name that with the option `map`", input.MaxRow>>20)
	}
	return err
}

func (r *jsonReader) isEvent() bool {
	if r.Wanted.Event == columns.None {
		return r.IsSurvey || slices.ContainsFunc(r.given, func(m match) bool { return m != notGiven })
	}
	return r.Wanted.HasValue(r.record.Values, r.Wanted.Event)
}

// isLoneWrapper reports whether an object is all of the file and has a list of events, though it looks like one itself.
func (r *jsonReader) isLoneWrapper(text []byte) bool {
	rest := jsonText{data: r.stream.Data[len(text):]}
	if !r.stream.Ended() || !rest.atEnd() {
		return false
	}
	for _, span := range hasRecords.FindAllIndex(text, deepestWrapper) {
		if r.Wanted.Event == columns.None || hasEventKey(text[span[1]-1:], r.Wanted) {
			return true
		}
	}
	return false
}

var (
	arrayStart = regexp.MustCompile(`^\[\s*(\[\s*)*(\{|\]\s*$|$)`)
	hasRecords = regexp.MustCompile(`\[\s*\{`)
)

func opensJSONArray(line []byte) bool {
	return bytes.Equal(bytes.TrimSpace(line), []byte("[")) || bytes.HasPrefix(line, []byte(`[{"`))
}

// beginsJSON leaves what it can to JSON Lines, in which a damaged line costs only itself.
func beginsJSON(start []byte, r *Request) bool {
	if start[0] != '{' {
		return arrayStart.Match(start)
	}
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
	isEvent := func(object []byte) bool { return hasEventKey(object, r.Wanted) }
	switch {
	case isDamaged && (len(objects) > 0 || len(lines) == 1 && !hasRecords.Match(start)):
		return false
	case !isJSONObject(lines[0]):
		return !isJSONObject(withoutLastComma(lines[0]))
	case !hasRecords.Match(start):
		return false
	case len(objects) == 1 && first.atEnd():
		return true
	}
	return r.Wanted.Event != columns.None && !slices.ContainsFunc(objects, isEvent)
}

func hasEventKey(object []byte, wanted *columns.Set) bool {
	event := wanted.All[wanted.Event]
	return event.Name == "" || valueAt(object, event.Name) != nil
}
