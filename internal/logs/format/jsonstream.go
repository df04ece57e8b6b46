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
		cutOff := !s.Ended() && s.needsMore(j, valid)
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

// needsMore reports whether further bytes could change what a walk has found.
func (s jsonStream) needsMore(walked jsonText, valid bool) bool {
	const longestWord = len("-Infinity")
	switch {
	case !valid:
		return walked.at+longestWord > len(s.Data)
	case s.IsLive() || len(s.Data) > input.MaxRow:
		// A number may go on.
		return walked.at == len(s.Data)
	}
	// An object may be a wrapper if it is the last in the file.
	return walked.atEnd()
}

func (s jsonStream) faultAt(j jsonText) error {
	line := s.Line + input.CountLineEnds(s.Data[:j.at])
	switch {
	case j.tooDeep:
		return nestedTooDeep(line)
	case j.atEnd() && s.Ended():
		return fault.At(line, "the file ends in the middle of the JSON; it may have been cut off")
	}
	return fault.At(line, "this is not valid JSON: a comma, a colon, a quote or a bracket is missing, or is one too many")
}

func nestedTooDeep(line int) error {
	return fault.LimitAt(line, "the JSON is nested more than %d deep, which is the limit", maxJSONDepth)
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

// jsonList is an array or an object that is being read.
type jsonList struct {
	separator byte // that comes next: the opening bracket, or a comma
	closing   byte
}

var jsonArray, jsonObject = jsonList{'[', ']'}, jsonList{'{', '}'}

func (l jsonList) isArray() bool { return l.closing == jsonArray.closing }

// nextItem goes to the next item of a list, or past the list's end. The item before must have been consumed.
func (s jsonStream) nextItem(l *jsonList) (found bool, err error) {
	separated, err := s.accept(l.separator)
	if err != nil {
		return false, err
	}
	closed, err := s.accept(l.closing)
	switch {
	case err != nil, closed && (separated || l.separator == ','):
		return false, err
	case !separated:
		return false, s.faultAt(jsonText{data: s.Data})
	}
	l.separator = ','
	return true, nil
}

// key consumes that of a member, with its colon.
func (s jsonStream) key() (key string, err error) {
	text, err := s.whole(func(j *jsonText) bool {
		raw, ok := j.rawString()
		key = string(unescaped(raw))
		return ok && j.accept(':')
	})
	if text == nil {
		return "", cmp.Or(err, s.TooLong())
	}
	s.advance(len(text))
	return key, nil
}

// nextDocument goes to the next value at the top, and reports whether there is one.
func (s jsonStream) nextDocument() (found bool, err error) {
	for {
		_, err := s.accept(',')
		if err == nil {
			_, err = s.peek()
		}
		if err != nil || len(s.Data) == 0 {
			return false, err
		}
		switch {
		case bytes.HasPrefix(s.Data, byteOrderMark):
			s.Data = s.Data[len(byteOrderMark):]
		case s.Ended() || !bytes.HasPrefix(byteOrderMark, s.Data):
			return true, nil
		default:
			if err := s.Fill(); err != nil {
				return false, err
			}
		}
	}
}

// visitAll calls visit, which must consume it, for each value that next finds.
func visitAll(next func() (bool, error), visit func() error) error {
	for {
		found, err := next()
		if !found {
			return err
		}
		if err := visit(); err != nil {
			return err
		}
	}
}

func (s jsonStream) items(l jsonList, visit func() error) error {
	return visitAll(func() (bool, error) { return s.nextItem(&l) }, visit)
}

func (s jsonStream) members(visit func(key string) error) error {
	return s.items(jsonObject, func() error {
		key, err := s.key()
		if err != nil {
			return err
		}
		return visit(key)
	})
}
