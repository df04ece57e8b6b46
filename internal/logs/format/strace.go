package format

import (
	"bytes"
	"cmp"
	"errors"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fltl-lang/fltl/internal/logs/input"
)

var straceFormat = Format{
	Name: "strace", Title: "the output of strace", Extensions: []string{"strace"}, Open: openStrace, Event: "syscall", Clock: "time",
	Columns: strings.Fields("time pid syscall arg1 arg2 arg3 arg4 arg5 arg6 arg7 result error duration message"), byLine: true,
}

// mostArguments is one more than any system call has on most machines.
const mostArguments = 7

// straceReader reads a record for each system call, once that has returned.
type straceReader struct {
	*recordBuilder
	lines                                                lines
	time, pid, syscall, result, errno, duration, message *keyUse
	arguments                                            [mostArguments]*keyUse

	unfinished map[string]straceLine // by pid
	abandoned  []straceLine          // calls that never return
	lastTime   []byte
	broken     straceLine // the start of a line in which strace has put a message of its own
}

// straceLine is a line without the prefixes that options add.
type straceLine struct {
	number          int
	pid, time, text []byte
}

func (l straceLine) kept() straceLine {
	return straceLine{l.number, bytes.Clone(l.pid), bytes.Clone(l.time), bytes.Clone(l.text)}
}

func openStrace(in *input.Buffer, request *Request) (Reader, error) {
	r := &straceReader{recordBuilder: newRecordBuilder(request), lines: newLines(in, request), unfinished: map[string]straceLine{}}
	r.time, r.pid, r.syscall = r.declare("time"), r.declare("pid"), r.declare("syscall")
	for i := range r.arguments {
		r.arguments[i] = r.declare("arg" + strconv.Itoa(i+1))
	}
	r.result, r.errno, r.duration, r.message = r.declare("result"), r.declare("error"), r.declare("duration"), r.declare(MessageColumn)
	return r, r.checkColumns("the output of strace")
}

// cutPrefixes reads the pid of -f, with the name of -Y, the time of -t, and the brackets of -n and -i.
func cutPrefixes(text []byte, number int) straceLine {
	l, c := straceLine{number: number}, cursor{text: trim(text)}
	isBracketed := c.acceptText("[pid ")
	c.spaces()
	start := c.at
	if c.digits() > 0 && (c.ahead(0) == ' ' || c.ahead(0) == '<' || isBracketed) && c.at-start < len("1772359200") {
		l.pid = c.text[start:c.at]
		if c.ahead(0) == '<' {
			c.at += bytes.IndexByte(c.rest(), '>') + 1
		}
		c.accept(']')
		c.spaces()
		start = c.at
	}
	c.at = start
	if c.time() != timeless {
		l.time = c.text[start:c.at]
	} else if c.digits() == 0 || !c.accept('.') || c.digits() == 0 {
		// The time since the last call, of -r, is no clock.
		c.at = start
	}
	for c.spaces(); c.ahead(0) == '[' || c.ahead(0) == '('; c.spaces() {
		length := bytes.IndexAny(c.rest(), "])")
		if length < 0 {
			break
		}
		c.at += length + 1
	}
	l.text = c.rest()
	return l
}

var (
	straceCall = regexp.MustCompile(`^[a-z_][a-z_0-9]*\(.*(\) += (-?\d|\?)|<unfinished \.\.\.>$)|^<\.\.\. \w+ resumed>`)
	// straceExtra is a stack of -k, a dump, a line of the summary of -c, or a message of strace's own.
	straceExtra = regexp.MustCompile(`^(> |\| |\* \d+ bytes|% time|-{6}|\d+\.\d\d +\d+\.\d+ |System call usage|\S*strace: |\[ Process )`)
	attachment  = regexp.MustCompile(`(\.?(/[\w.-]+)*/)?strace: Process \d+ (at|de)tached( with \d+ threads)?$`)
	interrupted = regexp.MustCompile(` ?<(unfinished|detached|pid changed to (\d+)) \.\.\.>$`)
)

// isStraceDetail reports whether a line is part of a stack or a dump, of which there may be far more than calls.
func isStraceDetail(line []byte) bool {
	return bytes.HasPrefix(line, []byte(" > ")) || bytes.HasPrefix(line, []byte(" | "))
}

func isStrace(line []byte) bool { return straceCall.Match(cutPrefixes(line, 0).text) }

func (r *straceReader) Read() (*Record, error) {
	for {
		if len(r.abandoned) > 0 {
			l := r.abandoned[0]
			r.abandoned, l.time = r.abandoned[1:], r.lastTime
			return r.recordOf(l, splitCall(l.text))
		}
		r.lines.IsMidRecord = len(r.unfinished) > 0 || r.broken.text != nil
		text, number, err := r.lines.next()
		if errors.Is(err, io.EOF) && r.abandonAll() {
			continue
		}
		if err != nil {
			return nil, err
		}
		record, err := r.readLine(text, number)
		if record != nil || err != nil {
			return record, err
		}
	}
}

// abandonAll reports whether any call has not returned.
func (r *straceReader) abandonAll() bool {
	r.abandoned = slices.SortedFunc(maps.Values(r.unfinished), func(a, b straceLine) int { return cmp.Compare(a.number, b.number) })
	clear(r.unfinished)
	if r.broken.text != nil {
		r.abandoned, r.broken = append(r.abandoned, r.broken), straceLine{}
	}
	return len(r.abandoned) > 0
}

// readLine returns nil for a line that ends no record.
func (r *straceReader) readLine(text []byte, number int) (*Record, error) {
	l := cutPrefixes(text, number)
	if start := r.broken; start.text != nil {
		l, r.broken = start, straceLine{}
		l.text = append(l.text, text...)
	}
	if l.time != nil {
		r.lastTime = append(r.lastTime[:0], l.time...)
	}
	if bytes.Contains(l.text, []byte("strace: ")) && callName(l.text) != nil && attachment.Match(l.text) {
		l.text = attachment.ReplaceAll(l.text, nil)
		r.broken = l.kept()
		return nil, nil
	}
	if rest, isResumed := bytes.CutPrefix(l.text, []byte("<... ")); isResumed {
		l = r.resume(l, rest)
	}
	var c call
	if callName(l.text) != nil {
		c = splitCall(l.text)
	}
	switch {
	case bytes.HasPrefix(l.text, []byte("--- ")) || bytes.HasPrefix(l.text, []byte("+++ ")):
		return r.recordOfNews(l)
	case c.name != nil && bytes.HasSuffix(l.text, []byte("...>")) && r.suspend(l):
	case c.result != nil:
		return r.recordOf(l, c)
	case straceExtra.Match(trim(text)):
		r.Remarks.NoteLine(number, "is no system call, and was skipped")
	default:
		r.Remarks.Skip(number, "is no whole system call")
	}
	return nil, nil
}

// suspend reports whether a line ends before its call does.
func (r *straceReader) suspend(l straceLine) bool {
	mark := interrupted.FindSubmatchIndex(l.text)
	if mark == nil {
		return false
	}
	l = l.kept()
	pid := l.pid
	// A thread that calls execve goes on under the pid of its process.
	if start, end := mark[4], mark[5]; start >= 0 {
		pid = l.text[start:end]
	}
	if earlier, isThere := r.unfinished[string(pid)]; isThere {
		r.abandoned = append(r.abandoned, earlier)
	}
	l.text = l.text[:mark[0]:mark[0]]
	r.unfinished[string(pid)] = l
	return true
}

// resume returns the whole of a call. It has the line of its start, and the time of its end, which keeps the clock in order.
func (r *straceReader) resume(l straceLine, rest []byte) straceLine {
	name, rest, _ := bytes.Cut(rest, []byte(" resumed>"))
	pid, isKnown := r.callerOf(l.pid, name)
	if !isKnown {
		l.text = nil
		return l
	}
	start := r.unfinished[pid]
	delete(r.unfinished, pid)
	if l.pid == nil {
		l.pid = start.pid
	}
	l.number, l.text = start.number, append(start.text, rest...)
	return l
}

// callerOf allows for standard error, on which a line has no pid while there is just one process.
func (r *straceReader) callerOf(pid, name []byte) (string, bool) {
	candidates := []string{string(pid), ""}
	if pid == nil && len(r.unfinished) == 1 {
		candidates = slices.Collect(maps.Keys(r.unfinished))
	}
	for _, candidate := range candidates {
		if start, isThere := r.unfinished[candidate]; isThere && bytes.Equal(callName(start.text), name) {
			return candidate, true
		}
	}
	return "", false
}

// recordOfNews reads a signal, or the end of a process. These are events only for a specification that declares them.
func (r *straceReader) recordOfNews(l straceLine) (*Record, error) {
	c := cursor{text: l.text[len("--- "):]}
	event, argument := c.word(), []byte(nil)
	if bytes.HasPrefix(event, []byte("SIG")) {
		event, argument = []byte("signalled"), event
	} else {
		c.word()
		argument = c.word()
	}
	if !r.Wanted.IsEvent(event) && !r.Wanted.IsMessage(l.text) {
		r.Remarks.NoteLine(l.number, "tells of a signal or the end of a process, and was skipped. Declare `signalled`, `exited` or `killed` to read it")
		return nil, nil
	}
	return r.recordOf(l, call{name: event, arguments: [][]byte{argument}})
}

func (r *straceReader) recordOf(l straceLine, c call) (*Record, error) {
	r.begin(l.number)
	r.set(r.time, l.time, true)
	r.set(r.pid, l.pid, true)
	r.set(r.syscall, c.name, true)
	for i, argument := range c.arguments[:min(len(c.arguments), mostArguments)] {
		if r.arguments[i].isWanted() {
			r.set(r.arguments[i], plainArgument(argument), true)
		}
	}
	if string(c.result) != "?" {
		r.set(r.result, plainArgument(c.result), true)
	}
	r.set(r.errno, c.errno, true)
	r.set(r.duration, c.duration, true)
	r.set(r.message, l.text, true)
	return r.end(r.lines.trace)
}
