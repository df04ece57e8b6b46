package format

import (
	"bytes"
	"cmp"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// jsonStream walks JSON of any size. Only a value that is taken whole must fit in a row.
type jsonStream struct {
	*input.Buffer
}

// peek returns the next byte that is no white space, or 0 at the end.
func (s jsonStream) peek() (byte, error) {
	for {
		j := jsonText{data: s.Data}
		c := j.peek()
		// A CR at the end may be half of a line end.
		if j.at == len(s.Data) && !s.Ended() {
			j.at = len(bytes.TrimSuffix(s.Data, []byte("\r")))
		}
		s.advance(j.at)
		if c != 0 || len(s.Data) > 1 || s.Ended() {
			return c, nil
		}
		if err := s.Fill(); err != nil {
			return 0, err
		}
	}
}

func (s jsonStream) advance(length int) {
	if length > 0 {
		s.Line += input.CountLineEnds(s.Data[:length])
		s.Data = s.Data[length:]
	}
}

func (s jsonStream) accept(c byte) (bool, error) {
	next, err := s.peek()
	if next == c {
		s.Data = s.Data[1:]
	}
	return next == c, err
}

// whole returns the next value without consuming it, or nil if it is longer than a row. Walk checks it.
func (s jsonStream) whole(walk func(*jsonText) bool) ([]byte, error) {
	if _, err := s.peek(); err != nil {
		return nil, err
	}
	for {
		j := jsonText{data: s.Data}
		valid := walk(&j)
		// A valid number may go on, and an invalid word may be the start of a valid one.
		const longestWord = len("-Infinity")
		mayGoOn := j.at == len(s.Data) || !valid && j.at+longestWord > len(s.Data)
		cutOff := mayGoOn && !s.Ended()
		switch {
		case cutOff && len(s.Data) > input.MaxRow:
			return nil, nil
		case cutOff:
			if err := s.Fill(); err != nil {
				return nil, err
			}
		case valid:
			return s.Data[:j.at], nil
		default:
			return nil, s.faultAt(j)
		}
	}
}

func (s jsonStream) faultAt(j jsonText) error {
	line := s.Line + input.CountLineEnds(s.Data[:j.at])
	switch {
	case j.tooDeep:
		return fault.LimitAt(line, "the JSON is nested more than %d deep, which is the limit", maxJSONDepth)
	case j.atEnd() && s.Ended():
		return fault.At(line, "the file ends in the middle of the JSON; it may have been cut off")
	}
	return fault.At(line, "this is not valid JSON: a comma, a colon, a quote or a bracket is missing, or is one too many")
}

func anyValue(j *jsonText) bool { return j.skipValue(0) }

// take consumes the next value. It is valid until the stream is used again.
func (s jsonStream) take() ([]byte, error) {
	value, err := s.whole(anyValue)
	if value == nil && err == nil {
		err = s.TooLong()
	}
	s.advance(len(value))
	return value, err
}

func (s jsonStream) skipValue() error {
	_, err := s.take()
	return err
}

// list calls visit for each item between two brackets, which must consume it.
func (s jsonStream) list(opening, closing byte, visit func() error) error {
	for separator := opening; ; separator = ',' {
		found, err := s.accept(separator)
		if err != nil {
			return err
		}
		closed, err := s.accept(closing)
		switch {
		case err != nil, closed && (found || separator == ','):
			return err
		case !found:
			return s.faultAt(jsonText{data: s.Data})
		}
		if err := visit(); err != nil {
			return err
		}
	}
}

func (s jsonStream) elements(visit func() error) error { return s.list('[', ']', visit) }

func (s jsonStream) members(visit func(key string) error) error {
	return s.list('{', '}', func() error {
		var key string
		text, err := s.whole(func(j *jsonText) bool {
			raw, ok := j.rawString()
			key = string(unescaped(raw))
			return ok && j.accept(':')
		})
		if text == nil {
			return cmp.Or(err, s.TooLong())
		}
		s.advance(len(text))
		return visit(key)
	})
}

// documents calls visit for each value at the top, which must consume it.
func (s jsonStream) documents(visit func() error) error {
	for {
		_, err := s.accept(',')
		if err == nil {
			_, err = s.peek()
		}
		if err != nil || len(s.Data) == 0 {
			return err
		}
		if rest, marked := bytes.CutPrefix(s.Data, byteOrderMark); marked {
			s.Data = rest
			continue
		}
		if err := visit(); err != nil {
			return err
		}
	}
}
