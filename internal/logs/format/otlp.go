package format

import (
	"bytes"
	"cmp"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

var otlpFormat = Format{
	Name: "otlp", Title: "OTLP JSON", Open: openOTLP, Event: "event", Clock: otlpTime, HasKeys: true,
	// Exporters send in batches, and a span only once it has ended.
	IsUnordered: true,
	begins:      func(start []byte, _ *Request) bool { return otlpStart.Match(start) },
}

var otlpStart = regexp.MustCompile(`^\{\s*"resource_?([Ll]ogs|[Ss]pans)"\s*:`)

const otlpTime = "time"

// MostPending bounds the memory for OTLP records that wait for their scope and resource. Exporters' batches are far smaller.
const MostPending = 100_000

// otlpReader reads OpenTelemetry's JSON. A record has its own fields and attributes, and then
// those of its scope and its resource, which JSON lets come after the records.
type otlpReader struct {
	*recordBuilder
	stream     jsonStream
	emit       func(*Record) error
	pending    []pendingRecord
	shared     [3][]pair // by level: what is known of the present resource and scope
	scopeStart int       // its first record
	flushed    int       // records before the pending ones
}

type pendingRecord struct {
	line  int
	pairs []pair
}

// otlpObject is a log record, a span, or an event in a span.
type otlpObject struct {
	pairs  []pair
	fields map[string][]byte
	inner  [][]byte // a span's events
}

func openOTLP(in *input.Buffer, request *Request) (Reader, error) {
	return pull(in, func(emit func(*Record) error) error {
		r := &otlpReader{recordBuilder: newRecordBuilder(request), stream: jsonStream{in}, emit: emit}
		return r.stop(cmp.Or(visitAll(r.stream.nextDocument, r.batch), io.EOF))
	}), nil
}

func (r *otlpReader) batch() error {
	line, before := r.stream.Line, r.flushed
	err := r.group(0)
	if err == nil && r.flushed == before {
		r.Remarks.NoteLine(line, "begins a batch without log records or spans")
	}
	return err
}

// otlpLists are the keys of the lists at each level, folded: of a batch, a resource and a scope.
var otlpLists = [][]string{
	{"resourcelogs", "resourcespans"},
	{"scopelogs", "scopespans", "instrumentationlibrarylogs", "instrumentationlibraryspans"},
	{"logrecords", "logs", "spans"},
}

// group reads a batch, a resource or a scope.
func (r *otlpReader) group(level int) error {
	first := r.flushed + len(r.pending)
	r.scopeStart = first
	err := r.stream.members(func(key string) error {
		key = columns.Fold(key)
		kind, err := r.stream.peek()
		if err == nil && kind == '[' && slices.Contains(otlpLists[level], key) {
			return r.stream.items(jsonArray, func() error { return r.member(level, key) })
		}
		text, err := r.stream.take()
		if key != "resource" && key != "scope" {
			return err
		}
		r.shared[level] = r.parse(text, key+".").pairs
		if r.flushed > first && r.shared[level] != nil {
			return fault.LimitAt(r.stream.Line, "the %s comes after more than %d of its records, which is the limit", key, MostPending)
		}
		return err
	})
	for i := max(0, first-r.flushed); i < len(r.pending); i++ {
		r.pending[i].pairs = append(r.pending[i].pairs, r.shared[level]...)
	}
	r.shared[level] = nil
	return err
}

func (r *otlpReader) member(level int, list string) (err error) {
	if level == len(otlpLists)-1 {
		err = r.readRecord(list == "spans")
	} else {
		err = r.group(level + 1)
	}
	if err != nil || level > 0 && len(r.pending) <= MostPending {
		return err
	}
	return r.flush()
}

// flush hands over the pending records. Those of a scope that has ended have its values already, and not the present one's.
func (r *otlpReader) flush() error {
	const resource, scope = 1, 2
	for i, record := range r.pending {
		r.begin(record.line)
		r.offerAll(record.pairs)
		if r.flushed+i >= r.scopeStart {
			r.offerAll(r.shared[scope])
		}
		r.offerAll(r.shared[resource])
		whole, err := r.end(nil)
		if err == nil {
			err = r.emit(whole)
		}
		if err != nil {
			return err
		}
	}
	r.flushed, r.pending = r.flushed+len(r.pending), r.pending[:0]
	return nil
}

func (r *otlpReader) readRecord(isSpan bool) error {
	if _, err := r.stream.peek(); err != nil {
		return err
	}
	line := r.stream.Line
	text, err := r.stream.take()
	if err != nil {
		return err
	}
	record := r.parse(text, "")
	if !isSpan {
		event := record.first("eventname", "@event.name", "@event", "body")
		r.addPending(line, event, "", record.first("timeunixnano", "observedtimeunixnano"), record.pairs)
		return nil
	}
	name := string(record.first("name"))
	r.addPending(line, []byte(name+" start"), "start", record.first("starttimeunixnano"), record.pairs)
	for _, inner := range record.inner {
		event, offset := r.parse(inner, ""), cap(text)-cap(inner)
		eventLine := line + input.CountLineEnds(text[:offset])
		r.addPending(eventLine, event.first("name"), "event", event.first("timeunixnano"), append(event.pairs, record.pairs...))
	}
	if end := record.first("endtimeunixnano"); end != nil {
		r.addPending(line, []byte(name+" end"), "end", end, record.pairs)
	}
	return nil
}

func (r *otlpReader) addPending(line int, event []byte, phase string, nanos []byte, pairs []pair) {
	own := r.keep(r.keep(nil, "event", event), otlpTime, inSeconds(nanos))
	if phase != "" {
		own = r.keep(own, "phase", []byte(phase))
	}
	r.pending = append(r.pending, pendingRecord{line, append(own, pairs...)})
}

func inSeconds(nanos []byte) []byte {
	if nanos == nil {
		return nil
	}
	if bytes.ContainsAny(nanos, ".eE") {
		number, err := decimal.Parse(string(nanos))
		if err != nil {
			return nanos
		}
		nanos = []byte(number.FloatString(0))
	}
	const places = 9
	digits := strings.Repeat("0", max(0, places+1-len(nanos))) + string(nanos)
	point := len(digits) - places
	return []byte(digits[:point] + "." + digits[point:])
}

// first returns the first of some fields that is set. A time of 0 is not.
func (o otlpObject) first(names ...string) []byte {
	for _, name := range names {
		if value := o.fields[name]; len(value) > 0 && (string(value) != "0" || !strings.HasSuffix(name, "unixnano")) {
			return value
		}
	}
	return nil
}

// parse takes valid JSON. Attributes go by their key, and also by that after "attributes." or the owner's prefix.
func (r *otlpReader) parse(text []byte, prefix string) otlpObject {
	record, j := otlpObject{fields: map[string][]byte{}}, &jsonText{data: text}
	var attributes []pair
	field := func(path string, value []byte) {
		record.fields[foldASCII(path)] = value
		if !r.IsSurvey || !strings.HasSuffix(foldASCII(path), "unixnano") {
			record.pairs = r.keep(record.pairs, prefix+path, value)
		}
	}
	attribute := func(path string, value []byte) {
		record.fields["@"+path] = value
		attributes = r.keep(attributes, path, value)
		if !r.IsSurvey {
			attributes = r.keep(attributes, cmp.Or(prefix, "attributes.")+path, value)
		}
	}
	j.members(func(rawKey []byte) bool {
		switch key, kind := string(rawKey), j.peek(); {
		case key == "attributes" && kind == '[':
			return j.keyValues("", attribute)
		case key == "body" && kind == '{':
			return j.anyValue(key, field)
		case key == "events" && kind == '[':
			return j.elements(func() bool {
				record.inner = append(record.inner, j.rawValue())
				return true
			})
		case key == "status" && kind == '{':
			return j.members(func(inner []byte) bool { return j.plain(key+"."+string(inner), field) })
		default:
			return j.plain(key, field)
		}
	})
	record.pairs = append(attributes, record.pairs...)
	return record
}

func foldASCII(name string) string { return strings.ToLower(strings.ReplaceAll(name, "_", "")) }

func (j *jsonText) rawValue() []byte {
	j.peek()
	start := j.at
	j.skipValue(0)
	return j.data[start:j.at]
}

// plain visits a scalar, and passes over anything else.
func (j *jsonText) plain(path string, visit func(string, []byte)) bool {
	if kind := j.peek(); kind == '{' || kind == '[' {
		return j.skipValue(0)
	}
	value, ok := j.scalar()
	visit(path, value)
	return ok
}

// keyValues walks a list of {"key": …, "value": …}.
func (j *jsonText) keyValues(prefix string, visit func(string, []byte)) bool {
	return j.elements(func() bool {
		var key []byte
		entry, value := &jsonText{data: j.rawValue()}, &jsonText{}
		entry.members(func(name []byte) bool {
			switch raw := entry.rawValue(); string(name) {
			case "key":
				key, _ = (&jsonText{data: raw}).scalar()
			case "value":
				value.data = raw
			}
			return true
		})
		value.anyValue(prefix+string(key), visit)
		return true
	})
}

// anyValue walks a value that is wrapped in an object that names its type. Arrays are passed over.
func (j *jsonText) anyValue(path string, visit func(string, []byte)) bool {
	const deepest = 16 // each level walks its text again
	return j.members(func(kind []byte) bool {
		if !bytes.HasPrefix(kind, []byte("kvlist")) || j.peek() != '{' || strings.Count(path, ".") > deepest {
			return j.plain(path, visit)
		}
		return j.members(func([]byte) bool {
			(&jsonText{data: j.rawValue()}).keyValues(path+".", visit)
			return true
		})
	})
}
