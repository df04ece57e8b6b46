package format

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// tag is what XES needs of one. Its key and value are valid until the next.
type tag struct {
	name          string // without a prefix
	key, value    []byte // nil if not given
	isForTraces   bool   // it has scope="trace"
	opens, closes bool
	line          int
}

// xmlTags cuts plain tags itself, and leaves all else to encoding/xml. With that package alone, XES takes eight times as long.
type xmlTags struct {
	*input.Buffer
	names      map[string]string
	taken      int
	last, prev byte
	is11       bool // the version of XML
}

// syntaxError has the decoder's cause, which may quote the file.
type syntaxError struct{ cause string }

func (e syntaxError) Error() string { return e.cause }

// next passes over text, comments and declarations. It returns io.EOF at the end.
func (x *xmlTags) next() (t tag, err error) {
	for !t.opens && !t.closes && err == nil {
		x.taken = 0
		if err := x.skipText(); err != nil {
			return t, err
		}
		var isPlain bool
		t, isPlain = x.plain()
		if !isPlain {
			t, err = x.decode()
		}
	}
	return t, err
}

var (
	inXMLName    = byteSet("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	endsXMLValue = byteSet("\"&<\r\n")
)

func byteSet(members string) (set [256]bool) {
	for _, c := range []byte(members) {
		set[c] = true
	}
	return set
}

// plain consumes a tag that is on one line, and has only simple names and no references.
func (x *xmlTags) plain() (t tag, ok bool) {
	data, at := x.Data, 1
	accept := func(text string) bool {
		found := len(data) >= at+len(text) && string(data[at:at+len(text)]) == text
		if found {
			at += len(text)
		}
		return found
	}
	run := func(set *[256]bool, member bool) []byte {
		end := at
		for end < len(data) && set[data[end]] == member {
			end++
		}
		text := data[at:end]
		at = end
		return text
	}
	t.closes = accept("/")
	name := run(&inXMLName, true)
	t.opens, t.line = !t.closes, x.Line
	for t.opens && accept(" ") {
		into := &t.value
		if accept(`key="`) {
			into = &t.key
		} else if !accept(`value="`) {
			break
		}
		*into = run(&endsXMLValue, false)
		if !accept(`"`) {
			return t, false
		}
	}
	t.closes = t.closes || accept("/")
	if len(name) == 0 || !accept(">") {
		return t, false
	}
	t.name, x.Data, x.last = x.intern(name), data[at:], '>'
	return t, true
}

func (x *xmlTags) intern(name []byte) string {
	const mostNames = 100 // XES has about fifteen
	if known, found := x.names[string(name)]; found {
		return known
	}
	text := string(name)
	if len(x.names) < mostNames {
		x.names[text] = text
	}
	return text
}

var (
	xml11            = regexp.MustCompile(`^<\?xml\s+version\s*=\s*["']1\.[1-9][^>]*>`)
	controlReference = regexp.MustCompile(`^&#(x0*1?[0-9a-fA-F]|0*([12]?\d|3[01]));`)
)

func (x *xmlTags) decode() (t tag, err error) {
	t.line = x.Line
	if declaration := xml11.Find(x.Data); declaration != nil {
		// The decoder refuses this version, which differs only in the characters that it allows.
		x.Data, x.is11 = x.Data[len(declaration):], true
		x.Line += input.CountLineEnds(declaration)
		return t, nil
	}
	decoder := xml.NewDecoder(x)
	if x.is11 {
		decoder = xml.NewDecoder(&controlMasker{xmlTags: x})
	}
	decoder.CharsetReader = func(_ string, alreadyDecoded io.Reader) (io.Reader, error) { return alreadyDecoded, nil }
	token, err := decoder.RawToken()
	if syntax, isSyntax := errors.AsType[*xml.SyntaxError](err); isSyntax {
		return t, syntaxError{syntax.Msg}
	}
	switch token := token.(type) {
	case xml.StartElement:
		t.name, t.opens, t.closes = token.Name.Local, true, x.prev == '/'
		for _, attribute := range token.Attr {
			if x.is11 {
				attribute.Value = strings.Map(unmaskControl, attribute.Value)
			}
			switch attribute.Name.Local {
			case "key":
				t.key = []byte(attribute.Value)
			case "value":
				t.value = []byte(attribute.Value)
			case "scope":
				t.isForTraces = attribute.Value == "trace"
			}
		}
	case xml.EndElement:
		t.name, t.closes = token.Name.Local, true
	case xml.Directive:
		if bytes.Contains(token, []byte("<!ENTITY")) {
			err = fault.At(t.line, "this declares an XML entity, which XES does not use and fltl does not expand")
		}
	}
	return t, err
}

func (x *xmlTags) skipText() error {
	for {
		if err := x.demand(); err != nil || x.Data[0] == '<' {
			return err
		}
		_, _ = x.ReadByte()
	}
}

// demand makes sure of another byte, and bounds the length of a token.
func (x *xmlTags) demand() error {
	for len(x.Data) == 0 {
		if x.Ended() {
			return io.EOF
		}
		if x.taken > input.MaxRow {
			return x.TooLong()
		}
		if err := x.Fill(); err != nil {
			return err
		}
	}
	return nil
}

// ReadByte counts lines of every kind.
func (x *xmlTags) ReadByte() (byte, error) {
	if err := x.demand(); err != nil {
		return 0, err
	}
	c := x.Data[0]
	if c == '\r' || c == '\n' && x.last != '\r' {
		x.Line++
	}
	x.Data, x.prev, x.last = x.Data[1:], x.last, c
	x.taken++
	return c, nil
}

func (x *xmlTags) Read(into []byte) (n int, err error) {
	into[0], err = x.ReadByte()
	if err != nil {
		return 0, err
	}
	return 1, nil
}

// controlMasker gets the references to control characters of XML 1.1 past the decoder, as characters that Unicode keeps for such use.
type controlMasker struct {
	*xmlTags
	mask []byte // what is left of one
}

const firstMask, masks = 0xFDD0, 32

func (m *controlMasker) ReadByte() (byte, error) {
	if len(m.mask) == 0 && bytes.HasPrefix(m.Data, []byte("&#")) {
		if reference := controlReference.FindSubmatch(m.Data); reference != nil {
			digits, base := string(reference[1]), 10
			if hex, isHex := strings.CutPrefix(digits, "x"); isHex {
				digits, base = hex, 16
			}
			control, _ := strconv.ParseUint(digits, base, 8)
			m.mask, m.Data = []byte(string(rune(firstMask+control))), m.Data[len(reference[0]):]
		}
	}
	if len(m.mask) == 0 {
		return m.xmlTags.ReadByte()
	}
	c := m.mask[0]
	m.mask = m.mask[1:]
	return c, nil
}

func unmaskControl(r rune) rune {
	if firstMask <= r && r < firstMask+masks {
		return r - firstMask
	}
	return r
}
