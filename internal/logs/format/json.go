package format

import (
	"bytes"
	"cmp"
	"fmt"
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
	open    []container // the file, and then the arrays and wrappers around the next value
	records int
}

// container is something whose values are searched for events.
type container struct {
	items jsonList // the zero value for the file
	start progress

	isTooLong bool // to be an event itself
	hasEvents bool
	others    fault.Skipped // values that were left out, which matters only if it has events
}

// progress is how far the reader has come.
type progress struct{ line, records, skipped int }

// deepestWrapper bounds the search for events, which walks a value anew at each level.
const deepestWrapper = 12

func openJSON(in *input.Buffer, request *Request) (Reader, error) {
	return &jsonReader{recordBuilder: newRecordBuilder(request), stream: jsonStream{in}, open: make([]container, 1)}, nil
}

func (r *jsonReader) Read() (*Record, error) {
	for len(r.open) > 0 {
		found, err := r.findValue()
		if err != nil {
			return nil, err
		}
		var record *Record
		if found {
			record, err = r.readValue()
		} else {
			err = r.leave()
		}
		if record != nil || err != nil {
			return record, err
		}
	}
	return nil, io.EOF
}

// depth is how many arrays and wrappers lie around the next value.
func (r *jsonReader) depth() int { return len(r.open) - 1 }

func (r *jsonReader) innermost() *container { return &r.open[r.depth()] }

// findValue goes to the next value of the innermost container, and reports whether there is one.
func (r *jsonReader) findValue() (bool, error) {
	if r.depth() == 0 {
		return r.stream.nextDocument()
	}
	items := &r.innermost().items
	found, err := r.stream.nextItem(items)
	if found && !items.isArray() {
		_, err = r.stream.key()
	}
	return found, err
}

// readValue returns a record if the next value is an event. Otherwise it enters or skips that value.
func (r *jsonReader) readValue() (*Record, error) {
	kind, err := r.stream.peek()
	start := progress{r.stream.Line, r.records, r.Remarks.Skipped.Count}
	switch {
	case err != nil:
		return nil, err
	case kind == '{':
		return r.readObject(start)
	case kind == '[' && r.depth() >= deepestWrapper && !r.innermost().hasEvents:
		r.skipAsTooDeep(start)
	case kind == '[' && r.depth() < deepestWrapper:
		r.open = append(r.open, container{items: jsonArray, start: start})
		return nil, nil
	}
	r.noteIfFruitless(start)
	return nil, r.stream.skipValue()
}

func (r *jsonReader) readObject(start progress) (*Record, error) {
	text, err := r.stream.whole(func(j *jsonText) bool {
		r.begin(start.line)
		return r.object(j, r.path, 0)
	})
	if err != nil {
		return nil, err
	}
	r.firstLine = cmp.Or(r.firstLine, start.line)
	around := r.innermost()
	mayBeEvent := text != nil && (around.items.isArray() || r.depth() == 0)
	switch {
	case mayBeEvent && r.isEvent() && (r.depth() > 0 || around.hasEvents || !r.isWrapper(text)):
		r.records++
		around.hasEvents = true
		r.stream.advance(len(text))
		return r.end(nil)
	case around.hasEvents || r.depth() >= deepestWrapper:
		if !around.hasEvents && hasRecords.Match(text) {
			r.skipAsTooDeep(start)
		}
		r.noteIfFruitless(start)
		return nil, r.stream.skipValue()
	}
	r.open = append(r.open, container{items: jsonObject, start: start, isTooLong: text == nil})
	return nil, nil
}

func (r *jsonReader) skipAsTooDeep(start progress) {
	r.Remarks.Skip(start.line, fmt.Sprintf("has a list nested more than %d deep (the limit for finding events)", deepestWrapper))
}

// leave ends the innermost container.
func (r *jsonReader) leave() error {
	left := *r.innermost()
	r.open = r.open[:r.depth()]
	hadEvents := r.records > left.start.records
	switch {
	case len(r.open) == 0:
		r.Remarks.Skipped.Add(left.others)
		return r.stop(io.EOF)
	case left.items.isArray():
		if hadEvents || r.depth() == 0 {
			r.Remarks.Skipped.Add(left.others)
		}
	case left.isTooLong && !hadEvents:
		return fault.LimitAt(left.start.line, "this object has more than %d MiB, which is the limit for an event, "+
			"and no list in it has the event's key; name that with the option `map`", input.MaxRow>>20)
	default:
		r.noteIfFruitless(left.start)
	}
	return nil
}

// noteIfFruitless counts a value among the others if nothing has come of it.
func (r *jsonReader) noteIfFruitless(start progress) {
	if r.records == start.records && r.Remarks.Skipped.Count == start.skipped {
		r.innermost().others.Add(fault.Skipped{Count: 1, Line: start.line, Reason: "has no event"})
	}
}

func (r *jsonReader) isEvent() bool {
	if r.Wanted.Event == columns.None {
		return r.IsSurvey || slices.ContainsFunc(r.given, func(m match) bool { return m != notGiven })
	}
	return len(r.Wanted.EventIn(r.record.Values)) > 0
}

// isWrapper reports whether an object has a list of events, though it looks like one itself. It must be all of the file,
// or have nothing else that a survey could list.
func (r *jsonReader) isWrapper(text []byte) bool {
	if r.IsSurvey && isBareWrapper(text) {
		return true
	}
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

// isBareWrapper reports whether an object has a list of objects, and beside that at most what says where the next page is.
func isBareWrapper(object []byte) bool {
	j, hasList, hasValue := &jsonText{data: object}, false, false
	j.members(func(key []byte) bool {
		text := j.rawValue()
		isList := bytes.HasPrefix(text, []byte("["))
		hasList = hasList || isList && hasRecords.Match(text)
		hasValue = hasValue || !isList && !pagingKey.Match(key)
		return true
	})
	return hasList && !hasValue
}

var (
	pagingKey  = regexp.MustCompile(`(?i)next|token|cursor|page|total|count|offset|more`)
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
		if (line[0] == '{' || line[0] == recordSeparator) && isJSONObject(line) {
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
	case len(objects) == 1 && first.atEnd(), r.IsSurvey && isBareWrapper(lines[0]):
		return true
	}
	return r.Wanted.Event != columns.None && !slices.ContainsFunc(objects, isEvent)
}

func hasEventKey(object []byte, wanted *columns.Set) bool {
	event := wanted.All[wanted.Event]
	if event.Name == "" {
		return true
	}
	word, _ := valueAt(object, event.Name)
	return word != nil
}
