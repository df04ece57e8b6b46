package read

import (
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	xesName       = "concept:name"
	xesLifecycle  = "lifecycle:transition"
	mostInherited = 10_000
	maxXMLDepth   = 1000
)

// xesReader reads IEEE 1849. An event also has the attributes of its trace: as case:KEY, and as KEY
// unless it has one of its own.
type xesReader struct {
	*keyed
	open        []xesElement
	inherited   []pair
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

func readXES(s *scanner, b *builder) error {
	r, tags := &xesReader{keyed: newKeyed(b)}, &xmlTags{scanner: s, names: map[string]string{}}
	for {
		t, err := tags.next()
		if err != nil {
			return r.stop(err, s.line)
		}
		if t.opens {
			err = r.enter(t)
		}
		if t.closes && err == nil {
			err = r.leave(t)
		}
		if err != nil {
			return err
		}
	}
}

func (r *xesReader) stop(cause error, line int) error {
	if syntax, isSyntax := errors.AsType[syntaxError](cause); isSyntax {
		return r.malformed(line, syntax.cause)
	}
	if errors.Is(cause, io.EOF) {
		return r.finishLog(line)
	}
	return cause
}

func (r *xesReader) malformed(line int, cause string) error {
	if cause == "unexpected EOF" {
		return errorAt(line, "the file ends in the middle of the XML; it may have been cut off")
	}
	if len(r.open) == 0 {
		return errorAt(line, "this is not valid XML")
	}
	return errorAt(line, "this is not valid XML: %s", quote(cause))
}

func (r *xesReader) finishLog(line int) error {
	if len(r.open) > 0 {
		return r.malformed(line, "unexpected EOF")
	}
	if len(r.transitions) > 1 {
		r.log.Notes = append(r.log.Notes, fmt.Sprintf("Each of the lifecycle steps %s counts as an event. "+
			"To keep one, use the option `where`, as in --where %s=complete.", quoteAll(r.transitions), xesLifecycle))
	}
	return r.checkKeys()
}

func (r *xesReader) enter(start tag) error {
	kind, line := start.name, start.line
	element := xesElement{name: kind, line: line}
	var parent xesElement
	if len(r.open) > 0 {
		parent = r.open[len(r.open)-1]
	}
	var err error
	switch isPart := parent.path == ""; {
	case len(r.open) == maxXMLDepth:
		return &Error{Line: line, Limit: true, Message: fmt.Sprintf("the XML is nested more than %d deep, which is the limit", maxXMLDepth)}
	case len(r.open) == 0 && kind != "log":
		return errorAt(line, "this is XML but not XES, whose outermost element is <log>")
	case len(r.open) == 0:
		element.owner = kind
	case kind == "trace" && parent.owner == "log" && isPart:
		element.owner, r.inherited, r.traceName, r.traceEvents = kind, nil, "", 0
	case kind == "event" && (parent.owner == "trace" || parent.owner == "log") && isPart:
		element.owner = kind
		r.begin(line)
		r.texts = r.texts[:0]
	case kind == "event" || kind == "trace":
		return errorAt(line, "<%s> cannot stand inside <%s>", kind, parent.name)
	case parent.owner == "trace" || parent.owner == "event":
		element.owner = parent.owner
		element.path, err = r.attribute(start, parent)
	}
	r.open = append(r.open, element)
	return err
}

// attribute returns the path for those nested in it. The members of a list have none.
func (r *xesReader) attribute(start tag, parent xesElement) (path string, err error) {
	const unreachable = "\n"
	key := start.key
	if len(key) == 0 || parent.path == unreachable || parent.name == "list" || len(parent.path) > maxXMLDepth {
		return unreachable, nil
	}
	if parent.path != "" {
		key = []byte(parent.path + "." + string(key))
	}
	if parent.owner == "trace" && start.value != nil {
		return string(key), r.inherit(string(key), start.value, start.line)
	}
	if start.value == nil {
		return string(key), nil
	}
	use := r.use(key)
	if len(use.columns) > 0 || use.descend {
		r.texts = append(r.texts, start.value...)
		r.setText(use, r.texts[len(r.texts)-len(start.value):])
	} else if use.path == xesLifecycle {
		r.meetTransition(start.value)
	}
	if len(r.texts) > MaxRow {
		return "", &Error{Line: r.line, Limit: true, Message: fmt.Sprintf("an event may have %d MiB, which is the limit", MaxRow>>20)}
	}
	return use.path, nil
}

func (r *xesReader) meetTransition(value []byte) {
	const mostListed = 10
	if len(r.transitions) < mostListed && !slices.Contains(r.transitions, string(value)) {
		r.transitions = append(r.transitions, string(value))
	}
}

func (r *xesReader) inherit(path string, value []byte, line int) error {
	before := len(r.inherited)
	if before > mostInherited {
		return &Error{Line: line, Limit: true, Message: fmt.Sprintf("a trace may have %d attributes that are read, which is the limit", mostInherited)}
	}
	if r.survey == nil || path == xesName {
		r.inherited = r.keep(r.inherited, "case:"+path, value)
	}
	if path == xesName {
		r.nameTrace(string(value))
	} else {
		r.inherited = r.keep(r.inherited, path, value)
	}
	if r.traceEvents > 0 && len(r.inherited) > before && r.survey == nil {
		return errorAt(line, "the trace's attribute %s comes after its events, and XES puts it before them", quote(path))
	}
	return nil
}

func (r *xesReader) nameTrace(name string) {
	r.traceName = name
	if r.traceEvents > 0 && r.log.delimited && len(r.log.Cases) > 0 && r.lastSegment == r.segment {
		r.log.Cases[len(r.log.Cases)-1].Name = name
	}
}

func (r *xesReader) leave(end tag) error {
	if len(r.open) == 0 || r.open[len(r.open)-1].name != end.name {
		return r.malformed(end.line, "</"+end.name+"> closes nothing")
	}
	element := r.open[len(r.open)-1]
	r.open = r.open[:len(r.open)-1]
	switch {
	case element.path != "":
	case element.owner == "event":
		return r.endEvent()
	case element.owner == "trace":
		if r.traceEvents == 0 {
			r.note("begins a trace without events, which was left out", element.line)
		}
		r.inherited, r.traceName, r.traceEvents = nil, "", 0
	}
	return nil
}

func (r *xesReader) endEvent() error {
	if _, overridden := r.options.given["case"]; r.traceEvents == 0 && !overridden {
		r.log.delimited, r.segmentName = true, r.traceName
		r.segment++
	}
	r.traceEvents++
	r.offerAll(r.inherited)
	return r.end()
}
