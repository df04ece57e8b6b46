package format

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/columns"
	"github.com/fltl-lang/fltl/internal/logs/fault"
	"github.com/fltl-lang/fltl/internal/logs/input"
)

// wrapping is what the runtime of a container puts around each line that its program writes.
type wrapping uint8

const (
	unwrapped wrapping = iota
	// docker is {"log":"text\n","stream":"stdout","time":"…"}. A text without the line end goes on in the next.
	docker
	// dockerAsJSON is the same for a reader that wants those objects, once they are joined.
	dockerAsJSON
	// kubernetes is 2026-03-01T10:00:00Z stdout F text, as its runtimes write it. With P for F, the text goes on in the next.
	kubernetes
	// compose is "shop-1  | text", as Docker Compose prints it.
	compose
)

var (
	dockerLine     = regexp.MustCompile(`^\{"log": ?".*", ?"stream": ?"std(out|err)",.*"time": ?"[^"]+"\}\s*$`)
	kubernetesLine = regexp.MustCompile(`^\d{4}-\d\d-\d\dT\S+ std(out|err) [FP](:\S*)?( |$)`)
	composePrefix  = regexp.MustCompile(`^(?:\x1b\[[\d;]*[mK])*([a-z][\w.-]*) +\|(?:\x1b\[0m)?(?: |$)`)
)

// wrappingOf goes by the first lines. The very first may have been cut off.
func wrappingOf(head []byte, r *Request) wrapping {
	lines := firstLines(head)
	isComposed := func(line []byte) bool {
		prefix := composePrefix.FindSubmatch(line)
		return prefix != nil && !isLevel(prefix[1]) && (isJSONObject(line[len(prefix[0]):]) || timeStyles[0].read(&entry{text: line[len(prefix[0]):]}))
	}
	switch first := lines[:min(len(lines), 2)]; {
	case r.Columns != nil || r.Delimiter != 0:
	case slices.ContainsFunc(first, dockerLine.Match) && r.wantsDockersKeys():
		return dockerAsJSON
	case slices.ContainsFunc(first, dockerLine.Match):
		return docker
	case slices.ContainsFunc(first, kubernetesLine.Match):
		return kubernetes
	case len(lines) > 0 && 2*countOf(lines, isComposed) >= len(lines):
		return compose
	}
	return unwrapped
}

// wantsDockersKeys reports whether the options or the rules speak of the objects, and not of what the program wrote.
func (r *Request) wantsDockersKeys() bool {
	if r.Name != "" || r.Wanted.Event == columns.None {
		return r.Name == jsonLinesName || r.Name == "" && !r.IsSurvey && !r.HasTemplates
	}
	return slices.ContainsFunc(r.Wanted.Sources(r.Wanted.Event), func(name string) bool {
		key, _, _ := strings.Cut(columns.Fold(name), ".")
		return key == "log" || key == "stream" || key == "attrs"
	})
}

func (w wrapping) hasTimes() bool { return w == docker || w == kubernetes }

// preview returns the first lines that the program has written, and consumes nothing.
func (w wrapping) preview(in *input.Buffer) (head []byte) {
	if w == unwrapped {
		return in.Preview().Data
	}
	u := newUnwrapper(w, in.Preview(), &fault.Remarks{})
	for range linesToJudge {
		text, _, err := u.next()
		if err != nil || in.IsLive() && u.in.Ended() && u.wasCutOff {
			break
		}
		head = append(append(head, text...), '\n')
	}
	return head
}

// envelope is what a wrapping says of a line.
type envelope struct{ time, stream, container []byte }

// set copies another, which may be nil.
func (e *envelope) set(other *envelope) {
	if other != nil {
		e.time, e.stream = append(e.time[:0], other.time...), append(e.stream[:0], other.stream...)
		e.container = append(e.container[:0], other.container...)
	}
}

// declareEnvelope is declare for the columns that the wrapping has.
func (b *recordBuilder) declareEnvelope() {
	if b.wrapping.hasTimes() {
		b.declare("time")
		b.declare("stream")
	} else if b.wrapping == compose {
		b.declare("container")
	}
}

// offerEnvelope gives a record those values that it lacks.
func (b *recordBuilder) offerEnvelope(e *envelope) {
	offer := func(name string, text []byte) {
		hasOwn := slices.ContainsFunc(b.record.Fields, func(f Field) bool { return f.Name == name })
		if len(text) > 0 && !hasOwn {
			b.offer(pair{use: b.use([]byte(name)), value: text})
		}
	}
	if b.wrapping != unwrapped && b.wrapping != dockerAsJSON {
		offer("time", e.time)
		offer("stream", e.stream)
		offer("container", e.container)
	}
}

// unwrapper gives the lines of a container's program, each once it is whole.
type unwrapper struct {
	wrapping
	in       *input.Buffer
	remarks  *fault.Remarks
	envelope envelope // of the last line
	begun    []*splitLine
	lastLine int // of the file, on which a whole line ended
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
			return u.finish(0, linePart{envelope: u.begun[0].envelope, after: []byte(`"}`)})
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
			u.envelope, u.lastLine = part.envelope, line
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

// finish gives a line the time of its first part, unless that would put it before a line of the other stream.
func (u *unwrapper) finish(index int, last linePart) (text []byte, line int, err error) {
	begun := u.begun[index]
	u.begun = slices.Delete(u.begun, index, index+1)
	u.envelope = begun.envelope
	if u.lastLine > begun.line {
		u.envelope = last.envelope
	}
	u.lastLine = u.in.Line - 1
	return u.opened(append(begun.text, last.text...), last.after), begun.line, nil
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
