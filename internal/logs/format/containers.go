package format

import (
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
