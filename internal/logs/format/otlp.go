package format

import (
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

var otlpFormat = Format{
	Name: "otlp", Title: "OTLP JSON", Open: openOTLP, Event: "event", Clock: otlpTime, Message: "body", HasKeys: true,
	// Exporters send in batches, and a span only once it has ended.
	IsUnordered: true,
	Canonical:   canonicalOTLP,
	begins:      func(start []byte, _ *Request) bool { return otlpStart.Match(start) },
}

// otlpStart allows for empty batches, for a list of batches, and for the wrappers of Jaeger and Tempo.
var otlpStart = regexp.MustCompile(`(?is)^(\{\s*\}\s*)*(\[\s*)?\{\s*("(result|trace)"\s*:\s*\{\s*)?` +
	`"(resource_?(logs|spans|metrics|profiles)"\s*:|batches"\s*:.*?"(scope|instrumentation_?library)_?spans")`)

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
	shared     [3]sharedPart // by level: what is known of the present resource and scope
	isInList   bool          // of batches
	isWrapped  bool
	records    int // so far, with those that were sent twice
	scopeStart int // its first record
	flushed    int // records before the pending ones
}

// sharedPart is a resource or a scope.
type sharedPart struct {
	pairs  []pair
	digest digest
}

type pendingRecord struct {
	line     int
	pairs    []pair
	defaults []pair // the values that protobuf leaves out
	span     Span
	// A record without an id of its own is told from others by all its text.
	hasID  bool
	digest digest
	nanos  int64 // its finest time, or 0
}

func (p *pendingRecord) share(part sharedPart) {
	p.pairs = append(p.pairs, part.pairs...)
	p.digest = p.digest.plus(part.digest)
}

func openOTLP(in *input.Buffer, request *Request) (Reader, error) {
	if request.Received == nil {
		request.Received = &Received{}
	}
	return pull(in, func(emit func(*Record) error) error {
		r := &otlpReader{recordBuilder: newRecordBuilder(request), stream: jsonStream{in}, emit: emit}
		return r.stop(cmp.Or(visitAll(r.stream.nextDocument, r.batch), io.EOF))
	}), nil
}

func (r *otlpReader) batch() error {
	if kind, _ := r.stream.peek(); kind == '[' && !r.isInList {
		r.isInList = true
		defer func() { r.isInList = false }()
		return r.stream.items(jsonArray, r.batch)
	}
	line, before := r.stream.Line, r.records
	r.Received.batches++
	err := r.group(0)
	if err == nil && r.records == before {
		r.Remarks.NoteLine(line, "begins a batch without log records or spans, which is passed over")
	}
	return err
}

// otlpLists are the keys of the lists at each level, folded: of a batch, a resource and a scope.
var otlpLists = [][]string{
	{"resourcelogs", "resourcespans", "batches"},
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
		if err == nil && kind == '{' && level == 0 && !r.isWrapped && (key == "result" || key == "trace") {
			r.isWrapped = true
			defer func() { r.isWrapped = false }()
			return r.group(level)
		}
		text, err := r.stream.take()
		if key != "resource" && key != "scope" {
			return err
		}
		r.shared[level] = sharedPart{r.parse(text, key+".", r.stream.Line).pairs, digestOf(text)}
		if r.flushed > first && r.shared[level].pairs != nil {
			return fault.LimitAt(r.stream.Line, "the %s comes after more than %d of its records, which is the limit", key, MostPending)
		}
		return err
	})
	for i := max(0, first-r.flushed); i < len(r.pending); i++ {
		r.pending[i].share(r.shared[level])
	}
	r.shared[level] = sharedPart{}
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
	for i := range r.pending {
		if r.flushed+i >= r.scopeStart {
			r.pending[i].share(r.shared[scope])
		}
		r.pending[i].share(r.shared[resource])
	}
	for _, record := range r.Received.withoutRepeats(r.pending, r.Remarks) {
		r.begin(record.line)
		r.offerAll(record.pairs)
		r.offerAll(record.defaults)
		r.record.Span = &record.span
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
	r.records++
	if record := r.parse(text, "", line); isSpan {
		r.addSpan(record, text, line)
	} else {
		r.addLogRecord(record, text, line)
	}
	return nil
}

func (r *otlpReader) addLogRecord(record otlpObject, text []byte, line int) {
	p := pendingRecord{line: line, pairs: record.pairs, defaults: r.zeros("severityNumber"), digest: digestOf(text)}
	p.span = Span{ID: record.spanID("spanid"), Phase: Logged}
	p.nanos = record.nanos("observedtimeunixnano")
	r.addPending(p, record.first("eventname", "@event.name", "@event", "body"), record.first("timeunixnano", "observedtimeunixnano"))
}

func (r *otlpReader) addSpan(record otlpObject, text []byte, line int) {
	name, start, end := string(record.first("name")), record.first("starttimeunixnano"), record.first("endtimeunixnano")
	p := pendingRecord{line: line, pairs: record.pairs, defaults: r.zeros("status.code", "kind"), digest: digestOf(text)}
	p.span = Span{record.spanID("spanid"), record.spanID("parentspanid"), Started, record.nanos("starttimeunixnano"), record.nanos("endtimeunixnano")}
	p.hasID = p.span.ID != SpanID{}
	if p.hasID && r.Received.repeatsSpan(p, name, len(record.inner), r.Remarks) {
		return
	}
	if !p.hasID {
		p.span.ID = SpanID(digestOf(fmt.Append(nil, r.Received.batches, r.records)))
	}
	r.addPending(p, []byte(name+" start"), start)
	for _, inner := range record.inner {
		event, offset := p, cap(text)-cap(inner)
		event.line += input.CountLineEnds(text[:offset])
		parsed := r.parse(inner, "", event.line)
		event.pairs, event.span.Phase = slices.Concat(parsed.pairs, record.pairs), Inside
		r.addPending(event, parsed.first("name"), parsed.first("timeunixnano"))
	}
	if end != nil {
		p.span.Phase = Ended
		r.addPending(p, []byte(name+" end"), end)
	}
}

// zeros returns the values of enums that a record leaves out, as protobuf does with every 0.
func (r *otlpReader) zeros(keys ...string) (pairs []pair) {
	for i := 0; i < len(keys) && !r.IsSurvey; i++ {
		pairs = r.keep(pairs, keys[i], []byte("0"), true)
	}
	return pairs
}

var phaseNames = [...]string{Started: "start", Inside: "event", Ended: "end", Logged: ""}

func (r *otlpReader) addPending(p pendingRecord, event, nanos []byte) {
	own := r.keep(r.keep(nil, "event", event, false), otlpTime, inSeconds(nanos), true)
	if phase := phaseNames[p.span.Phase]; phase != "" {
		own = r.keep(own, "phase", []byte(phase), false)
	}
	p.pairs = append(own, p.pairs...)
	if time := wholeNanos(nanos); precisionOf(time) > precisionOf(p.nanos) {
		p.nanos = time
	}
	r.pending = append(r.pending, p)
}
