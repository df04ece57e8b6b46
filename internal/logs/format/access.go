package format

import (
	"bytes"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/input"
)

var accessFormat = Format{
	Name: "access", Title: "the access log of a web server", Open: openAccess, Event: "method", Clock: "time",
	Columns: accessNames[:], byLine: true, unwraps: true,
}

// The columns of an access log, in the order of accessNames.
const (
	accessTime = iota
	accessHost
	accessClient
	accessIdent
	accessUser
	accessMethod
	accessPath
	accessQuery
	accessProtocol
	accessStatus
	accessBytes
	accessReferer
	accessAgent
	accessExtra
	accessMessage
	accessColumns
)

var accessNames = [accessColumns]string{
	"time", "host", "client", "ident", "user", "method", "path", "query", "protocol", "status", "bytes", "referer", "agent", "extra", MessageColumn,
}

// noMethod is the method of a request that is not HTTP, or was never finished.
const noMethod = "INVALID"

type accessLine [accessColumns][]byte

// accessReader reads the common and the combined log format, with or without a virtual host in front.
type accessReader struct {
	*recordBuilder
	lines lines
	uses  [accessColumns]*keyUse
}

func openAccess(in *input.Buffer, request *Request) (Reader, error) {
	r := &accessReader{recordBuilder: newRecordBuilder(request), lines: newLines(in, request)}
	for i, name := range accessNames {
		r.uses[i] = r.declare(name)
	}
	r.declareEnvelope()
	return r, r.checkColumns("an access log")
}

func (r *accessReader) Read() (*Record, error) {
	for {
		text, line, err := r.lines.next()
		if err != nil {
			return nil, err
		}
		var values accessLine
		if !values.read(text) {
			r.Remarks.Skip(line, "is not in the common or the combined log format")
			continue
		}
		r.begin(line)
		for i, text := range values {
			if string(text) != "-" && r.uses[i].isWanted() {
				r.set(r.uses[i], withoutEscapes(text), true)
			}
		}
		r.offerEnvelope(r.lines.envelope())
		return r.end(r.lines.trace)
	}
}

func isAccess(line []byte) bool { return new(accessLine).read(line) }

func (l *accessLine) read(line []byte) bool {
	c := cursor{text: trim(line)}
	if !l.readThroughTime(&c) {
		return false
	}
	request, isQuoted := c.quoted()
	c.spaces()
	l[accessStatus], l[accessBytes] = c.word(), c.word()
	isCount := func(text []byte) bool { return isNumber(text) || string(text) == "-" }
	if !isQuoted || !isCount(l[accessStatus]) || !isCount(l[accessBytes]) {
		return false
	}
	// The format writes a dash for an answer without a body.
	if string(l[accessBytes]) == "-" {
		l[accessBytes] = []byte("0")
	}
	l.readRequest(request)
	for _, column := range [...]int{accessReferer, accessAgent} {
		l[column], _ = c.quoted()
		c.spaces()
	}
	l[accessExtra] = c.rest()
	return true
}

// readThroughTime looks for the time first, as the name of a user may hold anything.
func (l *accessLine) readThroughTime(c *cursor) bool {
	for {
		offset := bytes.Index(c.rest(), []byte(" ["))
		if offset < 0 {
			return false
		}
		c.at += offset + len(" [")
		start := c.at
		if c.time() == aDateToo && c.acceptText("] ") && c.ahead(0) == '"' {
			l[accessTime] = c.text[start : c.at-len("] ")]
			return l.readParties(c.text[:start-len(" [")])
		}
	}
}

func (l *accessLine) readParties(text []byte) bool {
	c := cursor{text: text}
	l[accessClient], l[accessIdent] = c.firstOfList(), c.firstOfList()
	if string(l[accessIdent]) != "-" && bytes.IndexByte(c.rest(), ' ') > 0 {
		l[accessHost], l[accessClient], l[accessIdent] = l[accessClient], l[accessIdent], c.word()
	}
	l[accessUser] = c.rest()
	if string(l[accessUser]) == `""` {
		l[accessUser] = nil
	}
	return len(c.rest()) > 0 && len(l[accessClient]) > 0
}

// firstOfList reads a word, or a client with the proxies that it came through, as in "10.0.0.1, 10.0.0.2".
func (c *cursor) firstOfList() []byte {
	first := c.word()
	for last := first; bytes.HasSuffix(last, []byte(",")); {
		last = c.word()
	}
	return bytes.TrimSuffix(first, []byte(","))
}

func (l *accessLine) readRequest(request []byte) {
	l[accessMessage] = request
	method, target, hasTarget := bytes.Cut(request, []byte(" "))
	if !hasTarget || len(method) == 0 || len(bytes.Trim(method, "ABCDEFGHIJKLMNOPQRSTUVWXYZ-_")) > 0 {
		l[accessMethod] = []byte(noMethod)
		return
	}
	if space := bytes.LastIndex(target, []byte(" HTTP/")); space >= 0 {
		target, l[accessProtocol] = target[:space], target[space+1:]
	}
	l[accessMethod] = method
	l[accessPath], l[accessQuery], _ = bytes.Cut(target, []byte("?"))
	// With its query, a request would miss the template for its path.
	if start := len(method) + len(" "); len(l[accessPath]) < len(target) {
		l[accessMessage] = slices.Concat(request[:start], l[accessPath], request[start+len(target):])
	}
}
