package read

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"github.com/go-json-experiment/json/jsontext"
)

type jsonReader struct {
	*builder
	input   bytes.Buffer
	decoder jsontext.Decoder
	keys    map[string]keyUse // by dotted path
	values  [][]byte
	given   []int  // by source: the last line that had its key
	exact   []bool // by source: how it was spelled there
	line    int
}

type keyUse struct {
	sources []int
	descend bool
}

func readJSONLines(s *scanner, b *builder) error {
	if b.options.columns != nil {
		return errorAt(0, "the option `columns` is for CSV and TSV, and this is JSON Lines")
	}
	r := jsonReader{builder: b, keys: map[string]keyUse{}, values: make([][]byte, len(b.sources)), given: make([]int, len(b.sources)), exact: make([]bool, len(b.sources))}
	path := make([]byte, 0, 256)
	for {
		text, line, err := s.nextLine()
		if errors.Is(err, io.EOF) {
			return r.checkKeys()
		} else if err != nil {
			return err
		}
		if text = bytes.TrimSpace(bytes.TrimPrefix(text, []byte("\uFEFF"))); isBlank([][]byte{text}) {
			continue
		}
		if !utf8.Valid(text) {
			text = []byte(displayed(text))
		}
		r.line, r.input = line, *bytes.NewBuffer(text)
		r.decoder.Reset(&r.input)
		for i := range r.values {
			r.values[i] = r.values[i][:0]
		}
		if err := r.object(path); err != nil {
			return r.located(err)
		}
		if _, err := r.decoder.ReadToken(); !errors.Is(err, io.EOF) {
			return errorAt(line, "there is more after the JSON object; a log has one on each line")
		}
		for i, source := range b.sources {
			if r.given[i] != line && (source.kind == eventSource || source.kind == caseSource) {
				return errorAt(line, "there is no key %s. Name another with the option %s", quote(source.column), source.remedy())
			}
		}
		b.recognised = true
		if err := b.add(r.values, line); err != nil {
			return err
		}
	}
}

func (r *jsonReader) located(err error) error {
	if _, ours := errors.AsType[*Error](err); ours {
		return err
	}
	switch {
	case errors.Is(err, jsontext.ErrDuplicateName):
		return errorAt(r.line, "an object has the same key twice")
	case errors.Is(err, io.ErrUnexpectedEOF):
		return errorAt(r.line, "the JSON object is not closed on its line")
	}
	return errorAt(r.line, "this is not valid JSON, after byte %d", r.decoder.InputOffset())
}

func (r *jsonReader) object(prefix []byte) error {
	if r.decoder.PeekKind() != '{' {
		return errorAt(r.line, "this is not a JSON object")
	}
	for _, _ = r.decoder.ReadToken(); r.decoder.PeekKind() != '}'; {
		key, err := r.decoder.ReadValue()
		if err != nil {
			return err
		}
		path, _ := jsontext.AppendUnquote(prefix, key)
		if use := r.use(path); use.descend && r.decoder.PeekKind() == '{' {
			err = r.object(append(path, '.'))
		} else {
			err = r.value(use.sources, path)
		}
		if err != nil {
			return err
		}
	}
	_, err := r.decoder.ReadToken()
	return err
}

// value keeps a number as it is written. A key that is spelled exactly wins over one that is not.
func (r *jsonReader) value(sources []int, key []byte) error {
	value, err := r.decoder.ReadValue()
	for _, i := range sources {
		exact, again := string(key) == r.sources[i].column, r.given[i] == r.line
		if again && r.exact[i] && !exact {
			continue
		}
		r.values[i] = r.values[i][:0]
		switch kind := value.Kind(); {
		case err != nil:
		case again && r.exact[i] == exact:
			return errorAt(r.line, "two keys could both be %s", quote(r.sources[i].column))
		case kind == '{' || kind == '[':
			return errorAt(r.line, "%s holds an object or an array, not a value; name a key inside it, as in a.b", quote(r.sources[i].column))
		case kind == '"':
			r.values[i], err = jsontext.AppendUnquote(r.values[i], value)
		case kind != 'n':
			r.values[i] = append(r.values[i], value...)
		}
		r.given[i], r.exact[i] = r.line, exact
	}
	return err
}

func (r *jsonReader) use(path []byte) keyUse {
	use, known := r.keys[string(path)]
	if known {
		return use
	}
	for i, source := range r.sources {
		if source.column == string(path) || source.isNamedBy(path) && !r.isColumnOfSome(string(path)) {
			use.sources = append(use.sources, i)
		}
		use.descend = use.descend || strings.HasPrefix(source.folded, fold(string(path))+".")
	}
	if len(r.keys) < 10_000 {
		r.keys[string(path)] = use
	}
	return use
}

func (r *jsonReader) checkKeys() error {
	for i, source := range r.sources {
		switch {
		case r.given[i] != 0 || !source.needed || r.rows == 0:
		case source.kind == flagSource:
			r.log.Notes = append(r.log.Notes, fmt.Sprintf("No line has the key %s, so that flag is never set.", quote(source.column)))
		default:
			return errorAt(r.log.Line(0), "neither this line nor any other has the key %s. Name another with the option %s",
				quote(source.column), source.remedy())
		}
	}
	return nil
}
