package format

import (
	"errors"
	"io"
	"regexp"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

var xesFormat = Format{
	Name: "xes", Title: "XES", Extensions: []string{"xes"}, Open: openXES, Event: xesName, Clock: "time:timestamp",
	HasTraces: true, HasKeys: true, begins: func(start []byte, _ *Request) bool { return xmlStart.Match(start) },
}

var xmlStart = regexp.MustCompile(`^<(\?xml|!--|!DOCTYPE|(\w+:)?log[\s>])`)

const (
	xesName      = "concept:name"
	xesLifecycle = "lifecycle:transition"

	// These bound the memory and the time that one event can take. Real logs stay far below them.
	mostInherited = 10_000
	maxXMLDepth   = 1000
)

// xesReader reads IEEE 1849. An event also has the attributes of its trace: as case:KEY, and as KEY
// unless it has one of its own.
type xesReader struct {
	*recordBuilder
	tags        *xmlTags
	open        []xesElement
	trace       *Trace // of the last event
	traces      int
	inherited   []pair
	defaults    xesDefaults
	traceName   string
	traceEvents int
	transitions []string
	texts       []byte // of the present event
}

// xesElement is a log, a trace, an event, or an attribute with its dotted path. All else has no owner.
type xesElement struct {
	name  string
	owner string
	path  string
	line  int
}

func openXES(in *input.Buffer, request *Request) (Reader, error) {
	return &xesReader{recordBuilder: newRecordBuilder(request), tags: &xmlTags{Buffer: in, names: map[string]string{}}}, nil
}

func (r *xesReader) Read() (*Record, error) {
	for {
		t, err := r.tags.next()
		if err != nil {
			return nil, r.stopAt(r.tags.Line, err)
		}
		if t.opens {
			if err := r.enter(&t); err != nil {
				return nil, err
			}
		}
		if t.closes {
			record, err := r.leave(&t)
			if record != nil || err != nil {
				return record, err
			}
		}
	}
}

func (r *xesReader) stopAt(line int, cause error) error {
	syntax, isSyntax := errors.AsType[syntaxError](cause)
	switch {
	case isSyntax:
		return r.malformed(line, syntax.cause)
	case !errors.Is(cause, io.EOF):
		return cause
	case len(r.open) > 0:
		return r.malformed(line, "unexpected EOF")
	case len(r.transitions) > 1:
		r.Remarks.Note("Each of the lifecycle steps %s counts as an event. "+
			"To keep one, use the option `where`, as in --where %s=complete.", value.QuoteAll(r.transitions), xesLifecycle)
	}
	return r.stop(cause)
}

func (r *xesReader) malformed(line int, cause string) error {
	if cause == "unexpected EOF" {
		return fault.At(line, "the file ends in the middle of the XML; it may have been cut off")
	}
	if len(r.open) == 0 {
		return fault.At(line, "this is not valid XML")
	}
	return fault.At(line, "this is not valid XML: %s", value.Quote(cause))
}

func (r *xesReader) enter(start *tag) error {
	kind, line := start.name, start.line
	element := xesElement{name: kind, line: line}
	var parent xesElement
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	}
	var err error
	switch isPart := parent.path == ""; {
	case len(r.open) == maxXMLDepth:
		return fault.LimitAt(line, "the XML is nested more than %d deep, which is the limit", maxXMLDepth)
	case len(r.open) == 0 && kind != "log":
		return fault.At(line, "this is XML but not XES, whose outermost element is <log>")
	case len(r.open) == 0:
		element.owner = kind
	case kind == "trace" && parent.owner == "log" && isPart:
		element.owner = kind
		r.resetTrace()
	case kind == "event" && (parent.owner == "trace" || parent.owner == "log") && isPart:
		element.owner = kind
		r.begin(line)
		r.texts = r.texts[:0]
	case kind == "event" || kind == "trace":
		return fault.At(line, "<%s> cannot stand inside <%s>", kind, parent.name)
	case parent.owner == "trace" || parent.owner == "event":
		element.owner = parent.owner
		element.path, err = r.attribute(start, parent)
	case kind == "global" && parent.owner == "log" && isPart:
		element.owner = kind
		r.defaults.areForTraces = start.isForTraces
	case parent.owner == "global" && isPart:
		element.path = string(start.key)
		r.addDefault(start)
	}
	r.open = append(r.open, element)
	return err
}

// attribute returns the path for those nested in it. The members of a list have none.
func (r *xesReader) attribute(start *tag, parent xesElement) (path string, err error) {
	const unreachable = "\n"
	key := start.key
	if len(key) == 0 || parent.path == unreachable || parent.name == "list" || len(parent.path) > maxXMLDepth {
		return unreachable, nil
	}
	if parent.path != "" {
		key = []byte(parent.path + "." + string(key))
	}
	if parent.owner == "trace" && start.value != nil {
		return string(key), r.inherit(string(key), start)
	}
	if start.value == nil {
		return string(key), nil
	}
	use := r.use(key)
	if use.isWanted() {
		r.texts = append(r.texts, start.value...)
		r.setText(use, r.texts[len(r.texts)-len(start.value):], start.isNumber())
	} else if use.path == xesLifecycle {
		r.noteTransition(start.value)
	}
	if len(r.texts) > input.MaxRow {
		return "", fault.LimitAt(r.record.Line, "an event may have %d MiB, which is the limit", input.MaxRow>>20)
	}
	return use.path, nil
}

func (r *xesReader) noteTransition(value []byte) {
	const mostListed = 10 // in the note
	if len(r.transitions) < mostListed && !slices.Contains(r.transitions, string(value)) {
		r.transitions = append(r.transitions, string(value))
	}
}

func (t *tag) isNumber() bool { return t.name == "float" || t.name == "int" }

func (r *xesReader) inherit(path string, start *tag) error {
	text, line, before := start.value, start.line, len(r.inherited)
	if before > mostInherited {
		return fault.LimitAt(line, "a trace may have %d attributes that are read, which is the limit", mostInherited)
	}
	if !r.IsSurvey || path == xesName {
		r.inherited = r.keep(r.inherited, "case:"+path, text, start.isNumber())
	}
	if path == xesName {
		r.nameTrace(string(text))
	} else {
		r.inherited = r.keep(r.inherited, path, text, start.isNumber())
	}
	if r.traceEvents > 0 && len(r.inherited) > before && !r.IsSurvey {
		return fault.At(line, "the trace's attribute %s comes after its events, and XES puts it before them", value.Quote(path))
	}
	return nil
}

func (r *xesReader) nameTrace(name string) {
	r.traceName = name
	if r.traceEvents > 0 && r.trace != nil {
		r.trace.Name = name
	}
}

func (r *xesReader) resetTrace() { r.inherited, r.traceName, r.traceEvents = nil, "", 0 }

// leave returns a record at the end of an event.
func (r *xesReader) leave(end *tag) (*Record, error) {
	if len(r.open) == 0 || r.open[len(r.open)-1].name != end.name {
		return nil, r.malformed(end.line, "</"+end.name+"> closes nothing")
	}
	element := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	switch {
	case element.path != "":
	case element.owner == "event":
		return r.endEvent()
	case element.owner == "trace":
		if r.traceEvents == 0 && r.IgnoresTraces {
			r.Remarks.NoteLine(element.line, "begins a trace without events, which was left out")
		} else if r.traceEvents == 0 {
			r.Remarks.Skip(element.line, "begins a trace without events, on which no rule can be checked")
		}
		r.resetTrace()
	}
	return nil, nil
}

func (r *xesReader) endEvent() (*Record, error) {
	if r.traceEvents == 0 && !r.IgnoresTraces {
		r.traces++
		r.trace = &Trace{Number: r.traces, Name: r.traceName}
	}
	r.traceEvents++
	r.offerAll(r.inherited)
	r.offerDefaults()
	return r.end(r.trace)
}
