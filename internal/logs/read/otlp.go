package read

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logic"
)

const (
	otlpTime    = "time"
	mostPending = 100_000
)

// otlpReader reads OpenTelemetry's JSON. A row has the fields and attributes of its record, and then
// those of its scope and its resource, which JSON lets come after the records.
type otlpReader struct {
	*keyed
	stream     jsonStream
	pending    []otlpRow
	shared     [3][]pair // by level: what is known of the present resource and scope
	scopeStart int       // its first row
	flushed    int       // rows before the pending ones
}

type otlpRow struct {
	line  int
	pairs []pair
}

// otlpRecord is a log record, a span, or an event in a span.
type otlpRecord struct {
	pairs  []pair
	fields map[string][]byte
	inner  [][]byte // a span's events
}

func readOTLP(s *scanner, b *builder) error {
	r := &otlpReader{keyed: newKeyed(b), stream: jsonStream{s}}
	err := r.stream.documents(func() error {
		line, before := s.line, r.flushed
		err := r.group(0)
		if err == nil && r.flushed == before {
			r.note("begins a batch without log records or spans", line)
		}
		return err
	})
	return cmp.Or(err, r.checkKeys())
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
		key = fold(key)
		kind, err := r.stream.peek()
		if err == nil && kind == '[' && slices.Contains(otlpLists[level], key) {
			return r.stream.elements(func() error { return r.member(level, key) })
		}
		text, err := r.stream.take()
		if key != "resource" && key != "scope" {
			return err
		}
		r.shared[level] = r.parse(text, key+".").pairs
		if r.flushed > first && r.shared[level] != nil {
			return &Error{Line: r.stream.line, Limit: true,
				Message: fmt.Sprintf("the %s comes after more than %d of its records, which is the limit", key, mostPending)}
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
		err = r.record(list == "spans")
	} else {
		err = r.group(level + 1)
	}
	if err != nil || level > 0 && len(r.pending) <= mostPending {
		return err
	}
	return r.flush()
}

// flush adds the pending rows. Those of a scope that has ended have its values already, and not the present one's.
func (r *otlpReader) flush() error {
	const resource, scope = 1, 2
	for i, row := range r.pending {
		r.begin(row.line)
		r.offerAll(row.pairs)
		if r.flushed+i >= r.scopeStart {
			r.offerAll(r.shared[scope])
		}
		r.offerAll(r.shared[resource])
		if err := r.end(); err != nil {
			return err
		}
	}
	r.flushed, r.pending = r.flushed+len(r.pending), r.pending[:0]
	return nil
}

func (r *otlpReader) record(isSpan bool) error {
	_, err := r.stream.peek()
	line := r.stream.line
	text, failure := r.stream.take()
	if err = cmp.Or(err, failure); err != nil {
		return err
	}
	record := r.parse(text, "")
	if !isSpan {
		event := record.first("eventname", "@event.name", "@event", "body")
		r.emit(line, event, "", record.first("timeunixnano", "observedtimeunixnano"), record.pairs)
		return nil
	}
	name := string(record.first("name"))
	r.emit(line, []byte(name+" start"), "start", record.first("starttimeunixnano"), record.pairs)
	for _, inner := range record.inner {
		event, offset := r.parse(inner, ""), cap(text)-cap(inner)
		r.emit(
			line+countLineEnds(text[:offset]),
			event.first("name"),
			"event",
			event.first("timeunixnano"),
			append(event.pairs, record.pairs...),
		)
	}
	if end := record.first("endtimeunixnano"); end != nil {
		r.emit(line, []byte(name+" end"), "end", end, record.pairs)
	}
	return nil
}

func (r *otlpReader) emit(line int, event []byte, phase string, nanos []byte, pairs []pair) {
	own := r.keep(r.keep(nil, "event", event), otlpTime, inSeconds(nanos))
	if phase != "" {
		own = r.keep(own, "phase", []byte(phase))
	}
	r.pending = append(r.pending, otlpRow{line, append(own, pairs...)})
}

func inSeconds(nanos []byte) []byte {
	if nanos == nil {
		return nil
	}
	if bytes.ContainsAny(nanos, ".eE") {
		number, err := logic.ParseNumber(string(nanos))
		if err != nil {
			return nanos
		}
		nanos = []byte(number.FloatString(0))
	}
	digits := strings.Repeat("0", max(0, 10-len(nanos))) + string(nanos)
	return []byte(digits[:len(digits)-9] + "." + digits[len(digits)-9:])
}

// first returns the first of some fields that is set. A time of 0 is not.
func (o otlpRecord) first(names ...string) []byte {
	for _, name := range names {
		if value := o.fields[name]; len(value) > 0 && (string(value) != "0" || !strings.HasSuffix(name, "unixnano")) {
			return value
		}
	}
	return nil
}

// parse takes valid JSON. Attributes go by their key, and also by that after "attributes." or the owner's prefix.
func (r *otlpReader) parse(text []byte, prefix string) otlpRecord {
	record, j := otlpRecord{fields: map[string][]byte{}}, &jsonText{data: text}
	var attributes []pair
	field := func(path string, value []byte) {
		record.fields[foldASCII(path)] = value
		if r.survey == nil || !strings.HasSuffix(foldASCII(path), "unixnano") {
			record.pairs = r.keep(record.pairs, prefix+path, value)
		}
	}
	attribute := func(path string, value []byte) {
		record.fields["@"+path] = value
		attributes = r.keep(attributes, path, value)
		if r.survey == nil {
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
	const deepest = 16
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
