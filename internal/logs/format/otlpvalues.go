package format

import (
	"bytes"
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/decimal"
	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/value"
)

// otlpObject is a log record, a span, an event in a span, a scope or a resource.
type otlpObject struct {
	pairs  []pair
	fields map[string][]byte // by their folded names, and the attributes after an @
	inner  [][]byte          // a span's events
}

// otlpEnums has the number of each value that protobuf's JSON may write by name.
var otlpEnums = func() map[string]string {
	numbers := map[string]string{}
	add := func(prefix string, names ...string) {
		for number, name := range names {
			numbers[prefix+name] = strconv.Itoa(number)
		}
	}
	add("STATUS_CODE_", "UNSET", "OK", "ERROR")
	add("SPAN_KIND_", "UNSPECIFIED", "INTERNAL", "SERVER", "CLIENT", "PRODUCER", "CONSUMER")
	severities := []string{"UNSPECIFIED"}
	for _, level := range []string{"TRACE", "DEBUG", "INFO", "WARN", "ERROR", "FATAL"} {
		severities = append(severities, level, level+"2", level+"3", level+"4")
	}
	add("SEVERITY_NUMBER_", severities...)
	return numbers
}()

var hexID = regexp.MustCompile(`^([[:xdigit:]]{16}){1,2}$`)

// canonicalOTLP returns an enum as its number, and an id in small letters.
func canonicalOTLP(text string) string {
	if strings.ContainsAny(text, "ABCDEF") && hexID.MatchString(text) {
		return strings.ToLower(text)
	}
	return cmp.Or(otlpEnums[text], text)
}

// canonicalField takes a folded name. An id of zeros is none.
func canonicalField(name string, text []byte) []byte {
	switch name {
	case "traceid", "spanid", "parentspanid":
		if len(text) >= len("0000000000000000") && len(bytes.Trim(text, "0")) == 0 {
			return nil
		}
		return []byte(canonicalOTLP(string(text)))
	case "status.code", "kind", "severitynumber":
		return []byte(canonicalOTLP(string(text)))
	}
	return text
}

func (o otlpObject) spanID(field string) SpanID {
	id := o.first(field)
	if id == nil {
		return SpanID{}
	}
	return SpanID(digestOf(fmt.Appendf(nil, "%s %s", o.first("traceid"), id)))
}

func (o otlpObject) nanos(field string) int64 { return wholeNanos(o.first(field)) }

// wholeNanos returns 0 for what is no time.
func wholeNanos(text []byte) int64 {
	nanos, _ := strconv.ParseInt(strings.Replace(string(inSeconds(text)), ".", "", 1), 10, 64)
	return nanos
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

// keyed is a value under its key.
type keyed struct {
	key   string
	value []byte
}

// parse takes valid JSON. Attributes go by their key, and also by that after "attributes." or the owner's prefix.
func (r *otlpReader) parse(text []byte, prefix string, line int) otlpObject {
	record, j := otlpObject{fields: map[string][]byte{}}, &jsonText{data: text}
	var fields, attributes []keyed
	field := func(path string, value []byte) {
		name := foldASCII(path)
		value = canonicalField(name, value)
		record.fields[name] = value
		if !r.IsSurvey || !strings.HasSuffix(name, "unixnano") {
			fields = append(fields, keyed{prefix + path, value})
		}
	}
	attribute := func(path string, value []byte) {
		record.fields["@"+path] = value
		attributes = append(attributes, keyed{path, value})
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
	record.pairs = r.pairsOf(fields, attributes, cmp.Or(prefix, "attributes."), line)
	return record
}

// pairsOf puts first what should win a column: a key that is spelled exactly, and then a field before an attribute.
func (r *otlpReader) pairsOf(fields, attributes []keyed, prefix string, line int) (pairs []pair) {
	for _, f := range fields {
		pairs = r.keep(pairs, f.key, f.value, true)
	}
	for _, a := range attributes {
		isHidden := slices.ContainsFunc(fields, func(f keyed) bool { return f.key == a.key && len(f.value) > 0 })
		if isHidden && !r.IsSurvey && r.use([]byte(a.key)).isWanted() {
			r.Remarks.NoteLine(line, fmt.Sprintf("has both a field and an attribute %s. The field is read, and the attribute is the column %s",
				value.Quote(a.key), value.Quote(prefix+a.key)))
		}
		if !isHidden {
			pairs = r.keep(pairs, a.key, a.value, true)
		}
		if isHidden || !r.IsSurvey {
			pairs = r.keep(pairs, prefix+a.key, a.value, true)
		}
	}
	rank := func(p pair) int {
		switch {
		case len(p.value) == 0:
			return 2
		case slices.Contains(p.use.fits, exactly):
			return 0
		}
		return 1
	}
	slices.SortStableFunc(pairs, func(a, b pair) int { return rank(a) - rank(b) })
	return pairs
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

// arrayValue lists the scalars of {"values": […]}.
func arrayValue(text []byte) []byte {
	list := []byte("[]")
	eachField(text, func(_ string, values []byte) {
		j := &jsonText{data: values}
		j.elements(func() bool {
			eachField(j.rawValue(), func(_ string, text []byte) {
				if member := scalarOf(text); member != nil {
					list = value.AppendMember(list, member)
				}
			})
			return true
		})
	})
	return list
}

// anyValue walks a value that is wrapped in an object that names its type.
func (j *jsonText) anyValue(path string, visit func(string, []byte)) bool {
	const deepest = 16 // each level walks its text again
	return j.members(func(kind []byte) bool {
		if bytes.HasPrefix(kind, []byte("array")) {
			visit(path+columns.Elements, arrayValue(j.rawValue()))
			return true
		}
		if !bytes.HasPrefix(kind, []byte("kvlist")) || j.peek() != '{' || strings.Count(path, ".") > deepest {
			return j.plain(path, visit)
		}
		return j.members(func([]byte) bool {
			(&jsonText{data: j.rawValue()}).keyValues(path+".", visit)
			return true
		})
	})
}
