package format

import (
	"bytes"
	"errors"
	"io"
	"slices"

	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// unwrapper gives the lines of a container's program, each once it is whole.
type unwrapper struct {
	wrapping
	in       *input.Buffer
	remarks  *fault.Remarks
	envelope envelope // of the last line
	begun    []*splitLine
	// endsLines says that some text had its line end. Other programs write Docker's keys too, and never one.
	endsLines bool
	wasCutOff bool
}

// splitLine is the parts of a line so far. Those of the two streams may come in turns.
type splitLine struct {
	envelope
	text []byte
	line int
}

// linePart is one line of the file.
type linePart struct {
	envelope
	text, after []byte // the latter is the rest of Docker's object
	isLast      bool
}

const dockerStart = `{"log":"`

func newUnwrapper(w wrapping, in *input.Buffer, remarks *fault.Remarks) *unwrapper {
	return &unwrapper{wrapping: w, in: in, remarks: remarks, endsLines: bytes.Contains(in.Data, []byte(`\n",`))}
}

func (u *unwrapper) next() (text []byte, line int, err error) {
	for {
		u.in.IsMidRecord = len(u.begun) > 0
		raw, line, err := u.in.ReadLine()
		if errors.Is(err, io.EOF) && len(u.begun) > 0 {
			u.wasCutOff = true
			u.remarks.Doubt(fault.OddValue, u.begun[0].line, "a line that the container's runtime has split has no last part in this file, "+
				"and is read as it stands")
			return u.finish(0, linePart{after: []byte(`"}`)})
		}
		if err != nil {
			return nil, 0, err
		}
		part, isPart := u.cut(raw)
		index := slices.IndexFunc(u.begun, func(s *splitLine) bool { return bytes.Equal(s.stream, part.stream) })
		switch {
		case !isPart && (u.wrapping == compose || u.wrapping == dockerAsJSON || !hasContent(trim(raw))):
			u.envelope = envelope{}
			return raw, line, nil
		case !isPart:
			u.remarks.Skip(line, "is not written like the other lines of the container's log")
		case part.isLast && index < 0:
			u.envelope = part.envelope
			u.overtake(part.time)
			return u.opened(part.text, part.after), line, nil
		case part.isLast:
			return u.finish(index, part)
		case index < 0:
			begun := &splitLine{text: bytes.Clone(part.text), line: line}
			begun.set(&part.envelope)
			u.begun = append(u.begun, begun)
		case len(u.begun[index].text) > input.MaxRow:
			u.begun = slices.Delete(u.begun, index, index+1)
			return nil, 0, u.in.TooLong()
		default:
			u.begun[index].text = append(u.begun[index].text, part.text...)
		}
	}
}

func (u *unwrapper) finish(index int, last linePart) (text []byte, line int, err error) {
	begun := u.begun[index]
	u.begun = slices.Delete(u.begun, index, index+1)
	u.envelope = begun.envelope
	u.overtake(begun.time)
	return u.opened(append(begun.text, last.text...), last.after), begun.line, nil
}

// overtake keeps the clock in order. A split line has the time of its first part, unless a line of the other stream is whole before it.
func (u *unwrapper) overtake(time []byte) {
	for _, begun := range u.begun {
		begun.time = append(begun.time[:0], time...)
	}
}

func (u *unwrapper) opened(text, after []byte) []byte {
	switch u.wrapping {
	case docker:
		return bytes.TrimRight(unescaped(text), "\r\n")
	case dockerAsJSON:
		return slices.Concat([]byte(dockerStart), text, after)
	default:
		return text
	}
}

func (u *unwrapper) cut(raw []byte) (part linePart, isPart bool) {
	switch u.wrapping {
	case kubernetes:
		fields := bytes.SplitN(raw, []byte(" "), 4)
		if len(fields) < 3 || string(fields[1]) != "stdout" && string(fields[1]) != "stderr" {
			return part, false
		}
		part.time, part.stream, part.isLast = fields[0], fields[1], !bytes.HasPrefix(fields[2], []byte("P"))
		if len(fields) > 3 {
			part.text = fields[3]
		}
		return part, true
	case compose:
		prefix := composePrefix.FindSubmatch(raw)
		if prefix == nil {
			return part, false
		}
		return linePart{envelope: envelope{container: prefix[1]}, text: raw[len(prefix[0]):], isLast: true}, true
	default:
		return u.cutDocker(raw)
	}
}

func (u *unwrapper) cutDocker(raw []byte) (part linePart, isPart bool) {
	const dockersChunk = 16 << 10
	j := &jsonText{data: raw}
	isObject := j.members(func(key []byte) (isValid bool) {
		switch {
		case string(key) == "log" && j.peek() == '"':
			part.text, isValid = j.rawString()
			part.after = raw[max(0, j.at-1):]
		case string(key) == "stream" && j.peek() == '"':
			part.stream, isValid = j.rawString()
		case string(key) == "time" && j.peek() == '"':
			part.time, isValid = j.rawString()
		default:
			isValid = j.skipValue(0)
		}
		return isValid
	})
	if !isObject || part.after == nil || !j.atEnd() {
		return part, false
	}
	body, endsInN := bytes.CutSuffix(part.text, []byte("n"))
	hasLineEnd := endsInN && (len(body)-len(bytes.TrimRight(body, `\`)))%2 == 1
	u.endsLines = u.endsLines || hasLineEnd || len(part.text) >= dockersChunk
	part.isLast = hasLineEnd || !u.endsLines
	return part, true
}
