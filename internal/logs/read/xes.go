package read

import (
	"bytes"
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	xesName      = "concept:name"
	xesLifecycle = "lifecycle:transition"
	maxXMLDepth  = 1000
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
}

// xesElement is a log, a trace, an event, or an attribute with its dotted path. All else has no owner.
type xesElement struct {
	name  xml.Name
	owner string
	path  string
	line  int
}

func readXES(s *scanner, b *builder) error {
	r, input := &xesReader{keyed: newKeyed(b)}, &xmlInput{scanner: s}
	decoder := xml.NewDecoder(input)
	decoder.CharsetReader = func(_ string, alreadyDecoded io.Reader) (io.Reader, error) { return alreadyDecoded, nil }
	for {
		line := s.line
		input.taken = 0
		token, err := decoder.RawToken()
		if errors.Is(err, io.EOF) {
			return r.finishLog(s.line)
		}
		if syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); isSyntax {
			return r.malformed(s.line, syntax.Msg)
		}
		switch token := token.(type) {
		case xml.StartElement:
			err = r.enter(token, line)
		case xml.EndElement:
			err = r.leave(token, line)
		case xml.Directive:
			if bytes.Contains(token, []byte("<!ENTITY")) {
				err = errorAt(line, "this declares an XML entity, which XES does not use and fltl does not expand")
			}
		}
		if err != nil {
			return err
		}
	}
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

func (r *xesReader) enter(start xml.StartElement, line int) error {
	element, kind := xesElement{name: start.Name, line: line}, start.Name.Local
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
	case kind == "event" || kind == "trace":
		return errorAt(line, "<%s> cannot stand inside <%s>", kind, parent.name.Local)
	case parent.owner == "trace" || parent.owner == "event":
		element.owner = parent.owner
		element.path, err = r.attribute(start, parent, line)
	}
	r.open = append(r.open, element)
	return err
}

// attribute returns the path for those nested in it. The members of a list have none.
func (r *xesReader) attribute(start xml.StartElement, parent xesElement, line int) (path string, err error) {
	const unreachable = "\n"
	var value []byte
	for _, a := range start.Attr {
		switch a.Name.Local {
		case "key":
			path = a.Value
		case "value":
			value = []byte(a.Value)
		}
	}
	if path == "" || parent.path == unreachable || parent.name.Local == "list" {
		return unreachable, nil
	}
	if parent.path != "" {
		path = parent.path + "." + path
	}
	switch {
	case value == nil:
	case parent.owner == "trace":
		err = r.inherit(path, value, line)
	default:
		use := r.use([]byte(path))
		r.setText(use, value)
		if path == xesLifecycle && len(use.columns) == 0 && len(r.transitions) < 10 && !slices.Contains(r.transitions, string(value)) {
			r.transitions = append(r.transitions, string(value))
		}
	}
	return path, err
}

func (r *xesReader) inherit(path string, value []byte, line int) error {
	before := len(r.inherited)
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

func (r *xesReader) leave(end xml.EndElement, line int) error {
	if len(r.open) == 0 || r.open[len(r.open)-1].name != end.Name {
		return r.malformed(line, "</"+end.Name.Local+"> closes nothing")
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

// xmlInput counts lines of every kind, and bounds the length of a token.
type xmlInput struct {
	*scanner
	taken int
	last  byte
}

func (x *xmlInput) ReadByte() (byte, error) {
	for len(x.data) == 0 {
		if x.input == nil {
			return 0, io.EOF
		}
		if x.taken > MaxRow {
			return 0, x.tooLong()
		}
		if err := x.fill(); err != nil {
			return 0, err
		}
	}
	c := x.data[0]
	if c == '\r' || c == '\n' && x.last != '\r' {
		x.line++
	}
	x.data, x.last = x.data[1:], c
	x.taken++
	return c, nil
}

func (x *xmlInput) Read(into []byte) (n int, err error) {
	into[0], err = x.ReadByte()
	if err != nil {
		return 0, err
	}
	return 1, nil
}
