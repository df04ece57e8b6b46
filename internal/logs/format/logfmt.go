package format

import (
	"bytes"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

var logfmtFormat = Format{
	Name: "logfmt", Title: "logfmt", Extensions: []string{"log"}, Open: openLogfmt, HasKeys: true, byLine: true, unwraps: true,
}

// logfmtReader reads lines of key=value pairs. A key on its own sets the flag of that name.
type logfmtReader struct {
	*recordBuilder
	lines  lines
	nested [][]byte // the values of this line that are in single quotes
}

func openLogfmt(in *input.Buffer, request *Request) (Reader, error) {
	return &logfmtReader{recordBuilder: newRecordBuilder(request), lines: newLines(in, request)}, nil
}

func (r *logfmtReader) Read() (*Record, error) {
	for {
		text, line, err := r.lines.next()
		if err != nil {
			return nil, r.stop(err)
		}
		r.begin(line)
		r.nested = r.nested[:0]
		pairs := 0
		closed := eachPair(trim(text), func(key, value []byte, inSingleQuotes bool) {
			if value == nil {
				r.setFlag(key)
				return
			}
			pairs++
			r.setText(r.use(key), value, false)
			if inSingleQuotes {
				r.nested = append(r.nested, value)
			}
		})
		switch {
		case !closed:
			r.Remarks.Skip(line, "has a quote that is never closed")
		case pairs == 0:
			r.Remarks.Skip(line, "has no key=value pair")
		default:
			r.offerNested()
			r.offerAuditStamp(text)
			r.offerEnvelope(r.lines.envelope())
			return r.end(r.lines.trace)
		}
	}
}

// offerNested reads the pairs in a value like msg='op=login res=failed', as Linux's audit log has them. The line's own come first.
func (r *logfmtReader) offerNested() {
	for _, text := range r.nested {
		if first, _, _ := bytes.Cut(text, []byte(" ")); bytes.IndexByte(first, '=') <= 0 {
			continue
		}
		eachPair(text, func(key, value []byte, _ bool) {
			if value != nil {
				r.offer(pair{use: r.use(key), value: value})
			}
		})
	}
}

// offerAuditStamp reads msg=audit(1772359200.123:58), in which Linux's audit log has the time and the number that its lines for one event share.
func (r *logfmtReader) offerAuditStamp(line []byte) {
	const latestStart = 100
	start := bytes.Index(line[:min(len(line), latestStart)], []byte("msg=audit("))
	if start < 0 {
		return
	}
	stamp, _, _ := bytes.Cut(line[start+len("msg=audit("):], []byte(")"))
	if time, serial, isStamp := bytes.Cut(stamp, []byte(":")); isStamp {
		r.offer(pair{r.use([]byte("time")), time, true})
		r.offer(pair{r.use([]byte("serial")), serial, true})
	}
}

func (r *logfmtReader) setFlag(key []byte) {
	for _, flag := range r.Wanted.Flags {
		if r.Wanted.All[flag].Name == string(key) {
			r.set(r.use(key), []byte("true"), false)
		}
	}
}

// eachPair gives a key on its own the value nil. It reports whether all quotes are closed.
func eachPair(text []byte, visit func(key, value []byte, inSingleQuotes bool)) bool {
	for at := 0; at < len(text); {
		start := at
		for at < len(text) && text[at] > ' ' && text[at] != '=' && text[at] != '"' {
			at++
		}
		key, hasValue := text[start:at], at < len(text) && text[at] == '='
		if hasValue {
			at++
		}
		value, length := pairValue(text[at:])
		inSingleQuotes := false
		if hasValue && length > 0 && text[at] == '\'' {
			if end := closingSingleQuote(text[at:]); end > 0 {
				value, length, inSingleQuotes = singleUnescaped(text[at+1:at+end]), end+1, true
			}
		}
		if length < 0 {
			return false
		}
		at += length + 1
		if !hasValue {
			value = nil
		}
		if len(key) > 0 {
			visit(key, value, inSingleQuotes)
		}
	}
	return true
}

// closingSingleQuote returns the offset of the first one that ends a word, or 0. Without one, the opening quote is an apostrophe.
func closingSingleQuote(text []byte) int {
	for at := 1; at < len(text); at++ {
		switch {
		case text[at] == '\\':
			at++
		case text[at] == '\'' && (at+1 == len(text) || text[at+1] <= ' '):
			return at
		case text[at] == '\'' && text[at-1] == '=':
			return 0
		}
	}
	return 0
}

var singleEscapes = strings.NewReplacer(`\'`, `'`, `\\`, `\`)

func singleUnescaped(raw []byte) []byte {
	if bytes.IndexByte(raw, '\\') < 0 {
		return raw
	}
	return []byte(singleEscapes.Replace(string(raw)))
}

func pairValue(text []byte) (value []byte, length int) {
	if len(text) == 0 || text[0] != '"' {
		for length < len(text) && text[length] > ' ' {
			length++
		}
		return text[:length], length
	}
	j := jsonText{data: text}
	raw, closed := j.rawString()
	if !closed {
		return nil, -1
	}
	// Loggers written in Go use its escapes, and others those of JSON.
	if bytes.IndexByte(raw, '\\') >= 0 {
		if unquoted, err := strconv.Unquote(string(text[:j.at])); err == nil {
			return []byte(unquoted), j.at
		}
	}
	return unescaped(raw), j.at
}

// isLogfmt reports whether a line has the event's key, or is mostly pairs.
func isLogfmt(line []byte, wanted *columns.Set) bool {
	pairs, words, namesEvent := 0, 0, false
	eachPair(line, func(key, value []byte, _ bool) {
		if value == nil || slices.ContainsFunc(key, func(c byte) bool { return slices.Contains(delimiters, c) }) {
			words++
			return
		}
		pairs++
		namesEvent = namesEvent || wanted.Event != columns.None && bytes.EqualFold(key, []byte(wanted.All[wanted.Event].Name))
	})
	return namesEvent || pairs > 1 && pairs >= words
}
