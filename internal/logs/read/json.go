package read

import (
	"cmp"
	"fmt"
	"slices"
)

// jsonReader finds the events in JSON of any layout: objects one after another, in an array, or in
// arrays inside a wrapper. An object is an event if it has the event's key.
type jsonReader struct {
	*keyed
	stream  jsonStream
	records int
}

// deepestWrapper bounds the search for events, which walks a value anew at each level.
const deepestWrapper = 12

// siblings are the values of one list.
type siblings struct {
	depth     int
	inArray   bool
	hasEvents bool
	others    Skipped // left out, which matters only if the list has events
}

func readJSON(s *scanner, b *builder) error {
	r := &jsonReader{keyed: newKeyed(b), stream: jsonStream{s}}
	top := &siblings{}
	err := r.stream.documents(func() error { return r.value(top) })
	r.log.Skipped.add(top.others)
	return cmp.Or(err, r.checkKeys())
}

func (r *jsonReader) value(among *siblings) error {
	kind, err := r.stream.peek()
	line, before, skippedBefore := r.stream.line, r.records, r.log.Skipped.Count
	switch {
	case err != nil:
		return err
	case kind == '{':
		err = r.recordOrWrapper(among)
	case kind == '[' && among.depth < deepestWrapper:
		inner := &siblings{depth: among.depth + 1, inArray: true}
		err = r.stream.elements(func() error { return r.value(inner) })
		if r.records > before || among.depth == 0 {
			r.log.Skipped.add(inner.others)
		}
		return err
	default:
		err = r.stream.skipValue()
	}
	if r.records == before && r.log.Skipped.Count == skippedBefore {
		among.others.add(Skipped{Count: 1, Line: line, Reason: "has no event"})
	}
	return err
}

func (r *jsonReader) recordOrWrapper(among *siblings) error {
	line := r.stream.line
	text, err := r.stream.whole(func(j *jsonText) bool {
		r.begin(line)
		return r.object(j, r.path, 0)
	})
	if err != nil {
		return err
	}
	r.first = cmp.Or(r.first, line)
	mayBeEvent := text != nil && (among.inArray || among.depth == 0)
	if mayBeEvent && r.isEvent() && (among.depth > 0 || among.hasEvents || !r.isLoneWrapper(text)) {
		r.records++
		among.hasEvents = true
		r.stream.advance(len(text))
		return r.end()
	}
	if among.hasEvents || among.depth >= deepestWrapper {
		return r.stream.skipValue()
	}
	before := r.records
	err = r.stream.members(func(string) error { return r.value(&siblings{depth: among.depth + 1}) })
	if err == nil && text == nil && r.records == before {
		return &Error{Line: line, Limit: true, Message: fmt.Sprintf("this object has more than %d MiB, which is the limit for an event, "+
			"and no list in it has the event's key; name that with the option `map`", MaxRow>>20)}
	}
	return err
}

func (r *jsonReader) isEvent() bool {
	if r.event == none {
		return r.survey != nil || slices.ContainsFunc(r.given, func(s spelling) bool { return s != notGiven })
	}
	r.complete(r.values)
	return len(r.values[r.event]) > 0
}

// isLoneWrapper reports whether an object is all of the file and has a list of events, though it looks like one itself.
func (r *jsonReader) isLoneWrapper(text []byte) bool {
	rest := jsonText{data: r.stream.data[len(text):]}
	if r.stream.input != nil || !rest.atEnd() {
		return false
	}
	for _, span := range hasRecords.FindAllIndex(text, deepestWrapper) {
		if r.event == none || r.hasEvent(text[span[1]-1:]) {
			return true
		}
	}
	return false
}
